package files

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func writeBuiltins() []*eval.Builtin {
	const (
		params = `x, file = "", append = FALSE, quote = TRUE, sep = " ", eol = "\n", na = "NA", dec = ".", ` +
			`row.names = TRUE, col.names = TRUE, ` +
			`qmethod = c("escape", "double"), fileEncoding = "", escape_formulas = TRUE`
		csvParams = `x, file = "", append, quote = TRUE, sep, eol = "\n", na = "NA", dec, row.names = TRUE, ` +
			`col.names, qmethod, ` +
			`fileEncoding = "", escape_formulas = TRUE`
		doc = ` file = "" prints it. The old file stays whole if writing fails. ` +
			`fileEncoding = "UTF-8-BOM" suits Excel. Text that a spreadsheet ` +
			`would run as a formula gets a ' in front, unless escape_formulas = FALSE; ` +
			`the readers take it off again.`
		fixed   = " As in R, append, sep, dec, col.names and qmethod are fixed; write.table takes them."
		example = `(data.frame(year = 1974:1975, rate = c(9.4, NA)), row.names = FALSE)`
	)
	return []*eval.Builtin{{
		Name: "write.csv", Params: csvParams, Example: "write.csv" + example,
		Doc: "Writes a frame, a matrix or a vector as comma-separated values." + doc + fixed,
		Fn:  func(c *eval.Call) value.Value { return writeCSV(c, ",", '.') },
	}, {
		Name: "write.csv2", Params: csvParams, Example: "write.csv2" + example,
		Doc: "Writes a table with semicolons and decimal commas." + doc + fixed,
		Fn:  func(c *eval.Call) value.Value { return writeCSV(c, ";", ',') },
	}, {
		Name: "write.table", Params: params, Example: "write.table" + example,
		Doc: "Writes a table with any separator." + doc,
		Fn: func(c *eval.Call) value.Value {
			opt := datafile.WriteOptions{
				Sep:       c.String("sep"),
				Dec:       decimalMark(c),
				Backslash: c.Choice("qmethod") == "escape",
			}
			return writeTable(c, opt, c.Arg("col.names"), c.Bool("append"))
		},
	}}
}

func writeCSV(c *eval.Call, sep string, dec byte) value.Value {
	for _, name := range []string{"append", "col.names", "sep", "dec", "qmethod"} {
		if c.Has(name) {
			c.Warnf("%s cannot be set here, and is left as it is; write.table takes it", name)
		}
	}
	if path := c.String("file"); slices.Contains([]string{".xlsx", ".xls", ".dta"}, extension(path)) {
		c.Warnf("%s is written as text, whatever its name says; write_data writes Excel and Stata files", path)
	}
	return writeTable(c, datafile.WriteOptions{Sep: sep, Dec: dec}, nil, false)
}

// sheet is a value laid out for writing.
type sheet struct {
	rows      int
	names     []string
	columns   []datafile.Column
	originals []value.Value // the same columns, with factors and attributes kept
	rowNames  value.Value   // nil numbers the rows
}

// writeTable writes x. A nil colNames heads every column, that of the row names too.
func writeTable(c *eval.Call, opt datafile.WriteOptions, colNames value.Value, appending bool) value.Value {
	opt.EOL = c.String("eol")
	opt.NA = c.String("na")
	opt.Guard = c.Bool("escape_formulas")
	opt.Scipen = c.Scipen()
	s := layOut(c, c.Arg("x"))
	// for the cells that are written at one time
	c.Reserve(min(s.rows*(len(s.columns)+1), 1<<18), len(opt.Sep)+len(opt.NA)+len(opt.EOL))
	opt.QuoteHeader = s.quote(c)
	hasRowNames := s.addRowNames(c, opt.QuoteHeader)
	switch flag, _ := colNames.(*value.Logical); {
	case colNames == nil && !hasRowNames:
		opt.Header = s.names
	case colNames == nil || flag != nil && flag.Len() == 1 && flag.IsNA(0):
		if !hasRowNames {
			panic(value.Errorf("col.names = NA heads the row names, so it needs row.names = TRUE"))
		}
		opt.Header = append([]string{""}, s.names...)
	case flag != nil:
		if c.Bool("col.names") {
			opt.Header = s.names
		}
	default:
		opt.Header = c.Strings("col.names")
		if len(opt.Header) != len(s.names) {
			panic(c.Refuse("col.names", "TRUE, FALSE, NA or a name for each column"))
		}
	}
	if appending && opt.Header != nil {
		c.Warnf("the column names are appended too; give col.names = FALSE to leave them out")
	}
	var guarded bool
	path := output(c, appending, func(w io.Writer) (err error) {
		guarded, err = datafile.Write(c.Context(), w, s.rows, s.columns, opt)
		return err
	})
	if guarded {
		c.Notef("%s: %s: %s (escape_formulas = FALSE writes it as it is)", c.Name(), path, guardNote)
	}
	return nil
}

const guardNote = "put ' before text that a spreadsheet would run as a formula"

// output sends a table to the argument file, and returns a name for it.
func output(c *eval.Call, appending bool, write func(io.Writer) error) string {
	path, mark := c.String("file"), ""
	switch strings.ToUpper(c.String("fileEncoding")) {
	case "", "UTF-8", "UTF8":
	case "UTF-8-BOM":
		if info, err := c.Files().Stat(path); !appending || err != nil || info.Size() == 0 {
			mark = "\uFEFF"
		}
	default:
		panic(c.Refuse("fileEncoding", `"UTF-8", or "UTF-8-BOM" for Excel`))
	}
	marked := func(w io.Writer) error {
		if _, err := io.WriteString(w, mark); err != nil {
			return err
		}
		return write(w)
	}
	switch {
	case path == "":
		value.Check(write(c.Out()))
		return "output"
	case appending:
		file := value.Must(c.Files().OpenWriter(path, true))
		value.Check(errors.Join(marked(file), file.Close()))
	default:
		value.Check(c.Files().WriteFile(path, marked))
	}
	return path
}

func layOut(c *eval.Call, x value.Value) *sheet {
	s := &sheet{names: []string{}}
	switch {
	case value.IsFrame(x):
		s.rows = value.FrameRows(x)
		if !value.HasAutoRowNames(x) {
			s.rowNames = value.GetAttr(x, "row.names")
		}
		for j, column := range x.(*value.List).Data {
			s.add(c, value.Names(x)[j], column)
		}
	case value.IsMatrix(x):
		if names := value.RowNames(x); names != nil {
			s.rowNames = value.New(names)
		}
		s.rows, _ = value.Shape(x)
		s.add(c, "", x)
		for j := range s.names {
			s.names[j] = "V" + strconv.Itoa(j+1)
		}
		copy(s.names, value.ColNames(x))
	case x == value.Null:
	case value.IsAtomic(x) && len(value.Dim(x)) < 3 &&
		(!value.IsObject(x) || value.HasElementClass(x) || value.Inherits(x, "ts")):
		s.rows = x.Len()
		if names := value.Names(x); names != nil && slices.Equal(names, value.MakeUnique(names, ".")) {
			s.rowNames = value.New(names)
		}
		s.add(c, "x", x)
	default:
		frame := c.Invoke("as.data.frame", x)
		if !value.IsFrame(frame) {
			panic(c.Refuse("x", "a data frame, a matrix or a vector"))
		}
		s = layOut(c, frame)
		if value.Inherits(x, "zoo") {
			s.names[0] = "x"
		}
	}
	return s
}

func (s *sheet) add(c *eval.Call, name string, column value.Value) {
	if value.IsMatrix(column) {
		_, cols := value.Shape(column)
		names := value.ExpandedNames(name, column)
		for j := range cols {
			s.add(c, names[j], column.(value.Vector).Slice(j*s.rows, (j+1)*s.rows))
		}
		return
	}
	if _, isVector := column.(value.Vector); !isVector || value.IsFrame(column) || column.Len() != s.rows {
		panic(value.Errorf("column %s is %s, which does not fit in one column of a file",
			name, value.Describe(column)))
	}
	out := datafile.Column{
		Values: column,
		Quote:  column.Kind() == value.KindCharacter || value.IsFactor(column),
	}
	isPeriod := value.Inherits(column, "yearqtr") || value.Inherits(column, "yearmon")
	if isPeriod || column.Kind() == value.KindList || column.Kind() == value.KindComplex {
		out.Values = value.New(value.AsStrings(c, c.Invoke("as.character", column)))
		out.Bare = column.Kind() != value.KindList
	}
	s.originals = append(s.originals, out.Values)
	if out.Quote {
		out.Values = value.New(value.AsStrings(c, column))
	}
	s.names = append(s.names, name)
	s.columns = append(s.columns, out)
}

// quote applies the argument quote to the columns, and reports whether names are quoted.
func (s *sheet) quote(c *eval.Call) bool {
	if c.Arg("quote").Kind() == value.KindLogical {
		all := c.Bool("quote")
		for j := range s.columns {
			s.columns[j].Quote = s.columns[j].Quote && all
		}
		return all
	}
	positions := c.Ints("quote")
	if slices.ContainsFunc(positions, func(j int) bool { return j < 0 || j > len(s.columns) }) {
		panic(c.Refuse("quote", "TRUE, FALSE or positions of columns"))
	}
	for j := range s.columns {
		s.columns[j].Quote = slices.Contains(positions, j+1)
	}
	return true
}

// addRowNames puts the row names, if they are wanted, before the columns.
func (s *sheet) addRowNames(c *eval.Call, quote bool) bool {
	if given := c.Arg("row.names"); given.Kind() != value.KindLogical {
		s.rowNames = given
		if given.Len() != s.rows {
			panic(c.Refuse("row.names", "TRUE, FALSE or a name for each row"))
		}
	} else if !c.Bool("row.names") {
		return false
	}
	if s.rowNames == nil {
		c.Reserve(s.rows, 12)
		s.rowNames = value.Positions(value.Span(0, s.rows))
	}
	labels := value.AsStrings(c, s.rowNames)
	s.columns = slices.Insert(s.columns, 0, datafile.Column{Values: value.New(labels), Quote: quote})
	return true
}
