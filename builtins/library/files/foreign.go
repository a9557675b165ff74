package files

import (
	"bytes"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/stata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/xls"
	"github.com/tsl-lang/tsl/internal/formats/datafile/xlsx"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func foreignBuiltins() []*eval.Builtin {
	excel := &eval.Builtin{
		Name: "read_excel",
		Params: `path, sheet = NULL, range = NULL, col_names = TRUE, na = "", skip = 0, n_max = Inf, ` +
			`col_types = NULL`,
		Lacks: "trim_ws guess_max progress .name_repair",
		Doc: `Reads a sheet of an xlsx or xls workbook as readxl does, to a tibble. ` +
			`sheet is a name or a position, by default the first; range is like "B4:C20" ` +
			`or "Sheet!B4:C20". Dates become Date. Title rows are not skipped: give skip, or use read_data. ` +
			`col_types, one for all columns or one for each, is "guess", "numeric", "text", ` +
			`"date" or "skip"; a cell that does not fit is NA, with a warning.`,
		Example: `if (file.exists("prices.xlsx")) read_excel("prices.xlsx", sheet = 2, skip = 3)`,
		Fn:      readExcel,
	}
	return []*eval.Builtin{excel, excel.Alias("read_xlsx"), excel.Alias("read_xls"), {
		Name:    "excel_sheets",
		Params:  "path",
		Doc:     "The names of the sheets of an xlsx or xls workbook, in its order.",
		Example: `if (file.exists("prices.xlsx")) excel_sheets("prices.xlsx")`,
		Fn: func(c *eval.Call) value.Value {
			return value.New(openAs(c, c.String("path"), datafile.Workbook).workbook().Names())
		},
	}, {
		Name:   "read_dta",
		Params: "file",
		Lacks:  "encoding col_select skip n_max .name_repair",
		Doc: "Reads a Stata file of format 105 to 119 as haven does, to a tibble. " +
			"Numbers are double, every missing code is NA, and %td columns " +
			"are dates. Months and quarters stay counts from 1960; read_data makes dates of them.",
		Value:   "Each column has the attributes label, format.stata, and labels if it has value labels.",
		Example: `if (file.exists("macro.dta")) read_dta("macro.dta")`,
		Fn: func(c *eval.Call) value.Value {
			s := openAs(c, c.String("file"), datafile.Stata)
			return datafile.Tibble(s.table(stata.Read(c.Context(), s.data, false)))
		},
	}, {
		Name:   "as_factor",
		Params: "x",
		Lacks:  "levels ordered only_labelled",
		Doc: "Makes a factor of a column with Stata's value labels, or of each such column of a frame. " +
			"The levels are in the order of the codes, " +
			"and a code without a label stands for itself.",
		Example: "as_factor(structure(c(2, 1, 9), labels = c(tight = 1, easy = 2)))",
		Fn:      asFactor,
	}}
}

func (s *source) workbook() (book datafile.Book) {
	var err error
	if bytes.HasPrefix(s.data, []byte("PK")) {
		book, err = xlsx.Open(s.c.Context(), s.data, sizeLimit(s.c))
	} else {
		book, err = xls.Open(s.c.Context(), s.data)
	}
	s.check(err)
	return book
}

// sheet reads the sheet of a name, or else the one that the argument sheet gives.
func (s *source) sheet(book datafile.Book, name string) *datafile.Sheet {
	var (
		at  int
		err error
	)
	switch which := s.c.Opt("sheet"); {
	case name != "":
		at, err = book.Find(name)
	case which == nil:
	case which.Kind() == value.KindCharacter:
		at, err = book.Find(s.c.String("sheet"))
	default:
		at = s.c.Int("sheet") - 1
	}
	s.check(err)
	sheet, err := book.Sheet(s.c.Context(), at)
	s.check(err)
	return sheet
}

func readExcel(c *eval.Call) value.Value {
	opt := datafile.SheetOptions{NA: c.Strings("na"), Skip: c.AtLeast("skip", 0), MaxRows: rowLimit(c, "n_max")}
	opt.Header, opt.ColNames = headerOrNames(c)
	opt.Types = value.Map(c.Strings("col_types"), func(name string) datafile.ColumnType {
		return datafile.ColumnType(eval.Choose("col_types", name,
			[]string{"guess", "numeric", "text", "date", "skip"}))
	})
	s := openAs(c, c.String("path"), datafile.Workbook)
	sheetName := ""
	if c.Opt("range") != nil {
		name, area, err := datafile.ParseRange(c.String("range"))
		s.check(err)
		sheetName, opt.Area = name, &area
	}
	return s.table(datafile.ReadSheet(c.Context(), s.sheet(s.workbook(), sheetName), opt))
}

func asFactor(c *eval.Call) value.Value {
	x := c.Arg("x")
	if !value.IsFrame(x) {
		return labelledFactor(c, x)
	}
	return value.New(value.Map(x.(*value.List).Data, func(column value.Value) value.Value {
		if value.GetAttr(column, "labels") == nil {
			return column
		}
		return labelledFactor(c, column)
	})).Like(x)
}

func labelledFactor(c *eval.Call, x value.Value) value.Value {
	switch {
	case value.IsFactor(x):
		return x
	case x.Kind() == value.KindCharacter:
		return c.Invoke("factor", x, c.Invoke("unique", x))
	case !value.IsNumeric(x):
		panic(c.Refuse("x", "a column of codes, or a data frame"))
	}
	values := value.AsFloats(c, x)
	labelOf := map[float64]string{}
	codes := slices.Clone(values)
	if labels := value.GetAttr(x, "labels"); labels != nil && value.Names(labels) != nil {
		for i, code := range value.AsFloats(c, labels) {
			codes = append(codes, code)
			labelOf[code] = value.Names(labels)[i]
		}
	}
	codes = slices.DeleteFunc(codes, math.IsNaN)
	value.SortFloats(c, codes)
	var levels []string
	levelOf := map[string]int32{}
	codeLevel := map[float64]int32{}
	for _, code := range slices.Compact(codes) {
		value.Step(c, 0)
		label, labelled := labelOf[code]
		if !labelled {
			label = value.NumberText(code, value.TextDigits, c.Scipen())
		}
		if levelOf[label] == 0 {
			levels = append(levels, label)
			levelOf[label] = int32(len(levels))
		}
		codeLevel[code] = levelOf[label]
	}
	factor := value.Factor(value.MapSlowly(c, values, func(code float64) int32 {
		if math.IsNaN(code) {
			return value.NAInt
		}
		return codeLevel[code]
	}), levels)
	value.CopyAttrs(factor, x, "label")
	return factor
}
