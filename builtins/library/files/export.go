package files

import (
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/rdata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/stata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/xlsx"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func exportBuiltins() []*eval.Builtin {
	const (
		tables = " The data is a frame, a matrix or a dated series, whose time comes first, as date. " +
			"Numbers keep every digit, " +
			"and row names are not written. The file appears only when it is complete."
		workbook = "Writes an Excel workbook. A named list of tables gives a sheet each. " +
			"Factors become text, and text is never a formula."
		rates = "rates <- ts(cbind(bond = c(15.5, 17.8), deposit = c(9.4, NA)), start = 1974, " +
			"frequency = 4)\n"
	)
	example := func(name, extension string) string {
		return rates + `path <- tempfile(fileext = "` + extension +
			`")` + "\n" + name + "(rates, path)\nread_data(path)"
	}
	return []*eval.Builtin{{
		Name: "write_data", Params: "x, file", Example: example("write_data", ".csv"),
		Doc: "Writes x in the format that the extension of file names: .csv, .xlsx, .dta or .rds." + tables,
		Fn:  writeData,
	}, {
		Name:    "write_csv",
		Params:  `x, file, na = "NA"`,
		Lacks:   "append col_names quote escape eol",
		Example: example("write_csv", ".csv"),
		Doc: "Writes comma-separated values as readr does, with quotes only where they are needed." +
			tables,
		Fn: func(c *eval.Call) value.Value {
			export(c, c.String("file"),
				asCSV(c, c.Arg("x"), datafile.WriteOptions{NA: c.String("na"), FewQuotes: true}))
			return c.Invisible(c.Arg("x"))
		},
	}, {
		Name:    "write_xlsx",
		Params:  "x, path",
		Lacks:   "col_names format_headers use_zip64",
		Example: example("write_xlsx", ".xlsx"),
		Doc:     workbook + tables,
		Fn: func(c *eval.Call) value.Value {
			return export(c, c.String("path"), asWorkbook(c, c.Arg("x")))
		},
	}, {
		Name:    "write.xlsx",
		Params:  "x, file, sheetName = NULL, rowNames = FALSE, overwrite = TRUE",
		Lacks:   "row.names colNames col.names append asTable",
		Example: example("write.xlsx", ".xlsx"),
		Doc: workbook + tables + " sheetName names the sheets, and rowNames = TRUE does write row names, " +
			"as a first column.",
		Fn: writeOpenXLSX,
	}, {
		Name:    "write_dta",
		Params:  "data, path",
		Lacks:   "version label strl_threshold",
		Example: example("write_dta", ".dta"),
		Doc: "Writes a Stata file of format 118. Factors become labelled codes, logicals 0 and 1, " +
			"and what a name may not hold becomes _. " +
			"The labels that read_dta gave are kept." + tables,
		Fn: func(c *eval.Call) value.Value { return export(c, c.String("path"), asStata(c, c.Arg("data"))) },
	}}
}

// encoder writes a file's bytes, and says what it could not keep as it was.
type encoder func(io.Writer) (notes []string, err error)

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func writeData(c *eval.Call) value.Value {
	x := c.Arg("x")
	path := c.String("file")
	switch extension(path) {
	case ".csv":
		return export(c, path, asCSV(c, x, datafile.WriteOptions{}))
	case ".xlsx":
		return export(c, path, asWorkbook(c, x))
	case ".dta":
		return export(c, path, asStata(c, x))
	case ".rds":
		if isDated(x) || value.IsMatrix(x) {
			x = tableOf(c, x)
		}
		return store(c, func(w io.Writer) ([]string, error) { return rdata.WriteObject(c.Context(), w, x) })
	}
	panic(value.Errorf("%s: the extension names no format that tsl writes; "+
		"end the name in .csv, .xlsx, .dta or .rds", path))
}

func writeOpenXLSX(c *eval.Call) value.Value {
	path := c.String("file")
	sheets := sheetsOf(c.Arg("x"))
	if _, err := c.Files().Stat(path); err == nil && !c.Bool("overwrite") {
		panic(value.Errorf("%s exists already; give another name, or overwrite = TRUE", path))
	}
	names := c.Strings("sheetName")
	if len(names) > 0 && len(names) != len(sheets) {
		panic(c.Refuse("sheetName", "a name for each table"))
	}
	for i := range sheets {
		if len(names) > 0 {
			sheets[i].Name = names[i]
		}
		if c.Bool("rowNames") && !isDated(sheets[i].Value) {
			sheets[i].Value = c.Invoke("rownames_to_column",
				c.Invoke("as.data.frame", sheets[i].Value), value.Str(" "))
		}
	}
	return export(c, path, asWorkbook(c, value.Record(sheets...)))
}

func export(c *eval.Call, path string, encode encoder) value.Value {
	s := &source{c: c, name: path}
	var failure error
	err := c.Files().WriteFile(path, func(w io.Writer) error {
		s.notes, failure = encode(w)
		return failure
	})
	s.check(failure)
	value.Check(err)
	s.tell(nil)
	return nil
}

// asCSV takes from opt only how to write NA and quotes.
func asCSV(c *eval.Call, x value.Value, opt datafile.WriteOptions) encoder {
	s := layOutDated(c, x)
	opt = datafile.WriteOptions{
		Header:      s.names,
		QuoteHeader: true,
		Sep:         ",",
		EOL:         "\n",
		Dec:         '.',
		Guard:       true,
		AllDigits:   true,
		Scipen:      10,
		NA:          opt.NA,
		FewQuotes:   opt.FewQuotes,
	}
	if len(s.names) == 1 && opt.NA == "" {
		opt.NA = "NA" // an empty cell would be a blank line, which readers skip
	}
	return func(w io.Writer) (notes []string, err error) {
		guarded, err := datafile.Write(c.Context(), w, s.rows, s.columns, opt)
		if guarded {
			notes = append(notes, guardNote)
		}
		return notes, err
	}
}

// sheetsOf reads one table, or a list of them.
func sheetsOf(x value.Value) []value.Field {
	if list, ok := x.(*value.List); ok && !value.IsObject(list) && list.Len() > 0 {
		return value.Fields(list)
	}
	return []value.Field{{Value: x}}
}

func asWorkbook(c *eval.Call, x value.Value) encoder {
	sheets := sheetsOf(x)
	tables := make([]xlsx.Table, len(sheets))
	for i, sheet := range sheets {
		tables[i] = (xlsx.Table{Name: sheet.Name, Frame: tableOf(c, sheet.Value)})
		if sheet.Name == "" {
			tables[i].Name = "Sheet" + strconv.Itoa(i+1)
		}
	}
	return func(w io.Writer) ([]string, error) { return xlsx.Write(c.Context(), w, tables) }
}

func asStata(c *eval.Call, x value.Value) encoder {
	frame := tableOf(c, x)
	value.CopyAttrs(frame, x, "label")
	return func(w io.Writer) ([]string, error) { return stata.Write(c.Context(), w, frame) }
}

// tableOf makes a frame of plain columns: logical, integer, double, text, factors and dates.
func tableOf(c *eval.Call, x value.Value) *value.List {
	s := layOutDated(c, x)
	return value.Frame(s.names, s.originals)
}

func isDated(x value.Value) bool { return value.Inherits(x, "ts") || value.Inherits(x, "zoo") }

// layOutDated is layOut with the time of a series as the first column.
func layOutDated(c *eval.Call, x value.Value) *sheet {
	if hasColumns := value.IsAtomic(x) && (isDated(x) || value.IsMatrix(x)); !hasColumns && !value.IsFrame(x) {
		panic(value.Errorf("the data must be a data frame, a matrix or a dated series, not %s; "+
			"make one with data.frame()", value.Describe(x)))
	}
	if !isDated(x) {
		return layOut(c, x)
	}
	values := layOut(c, c.Invoke("coredata", x))
	s := &sheet{rows: values.rows}
	s.add(c, "date", datesOf(c, x))
	for j, column := range values.originals {
		s.add(c, values.names[j], column)
	}
	return s
}

// datesOf gives the day on which each period of a series starts.
// Times that are not the calendar's stay as they are.
func datesOf(c *eval.Call, series value.Value) value.Value {
	times := c.Invoke("index", series)
	if value.Inherits(times, "Date") || !value.IsAtomic(times) || times.Kind() == value.KindCharacter {
		return times
	}
	years := value.AsFloats(c, times)
	days := make([]float64, len(years))
	for i, year := range years {
		month := math.Round(12 * year)
		if !(year >= 1000 && year < 3000 && math.Abs(12*year-month) < 1e-4) {
			return value.New(years)
		}
		days[i] = value.DayOf(time.Date(0, time.Month(month+1), 1, 0, 0, 0, 0, time.UTC))
	}
	return value.Dates(days...)
}
