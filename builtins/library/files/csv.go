package files

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	tableParams = `row.names, col.names, as.is, na.strings = "NA", colClasses = NA, nrows = -1, skip = 0, ` +
		`check.names = TRUE, ` +
		`strip.white = FALSE, blank.lines.skip = TRUE, stringsAsFactors = FALSE, fileEncoding = "", ` +
		`encoding = "unknown", text`
	tibbleParams = `col_names = TRUE, na = c("", "NA"), skip = 0, n_max = Inf, show_col_types = NULL`
	tibbleLacks  = "col_types col_select id locale quoted_na quote comment guess_max name_repair num_threads " +
		"progress skip_empty_rows lazy"
	tableLacks = "numerals allowEscapes flush skipNul"
)

func delimitedReader(name, sep, dec, doc string) *eval.Builtin {
	return &eval.Builtin{
		Name: name,
		Params: fmt.Sprintf(`file, header = TRUE, sep = %q, quote = "\"", dec = %q, fill = TRUE, `+
			`comment.char = "", %s`, sep, dec, tableParams),
		Lacks: tableLacks,
		Doc: doc + " A clean file gives R's result. Another encoding, separator or decimal mark, " +
			"title rows and stray blanks are mended, " +
			"with a note; an argument that is given is obeyed, and switches its mend off. See also read_data.",
		Example: fmt.Sprintf("%s(text = %q)", name,
			"year"+sep+"rate\n1974"+sep+"9"+dec+"4\n1975"+sep+"8"+dec+"9"),
		Fn: func(c *eval.Call) value.Value { return readTable(c, datafile.MendAll) },
	}
}

func csvBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		delimitedReader("read.csv", ",", ".", "Reads a file of comma-separated values."),
		delimitedReader("read.csv2", ";", ",", "Reads a file with semicolons and decimal commas."),
		delimitedReader("read.delim", "\t", ".", "Reads a file with tabs."),
		delimitedReader("read.delim2", "\t", ",", "Reads a file with tabs and decimal commas."),
		{
			Name: "read.table",
			Params: `file, header = FALSE, sep = "", quote = "\"'", dec = ".", ` +
				tableParams + `, fill = !blank.lines.skip, comment.char = "#"`,
			Lacks: tableLacks,
			Doc: "Reads a table whose cells are set apart by blanks, or by sep. " +
				"It finds the encoding, and mends nothing else.",
			Example: `read.table(text = "year rate\n1974 9.4\n1975 8.9", header = TRUE)`,
			Fn:      func(c *eval.Call) value.Value { return readTable(c, 0) },
		}, {
			Name:   "read_csv",
			Params: "file, " + tibbleParams,
			Lacks:  tibbleLacks + " trim_ws",
			Doc: "Reads a CSV file as readr does, to a tibble. It is read.csv with the names as they stand, " +
				"empty cells missing, " +
				"all numbers double, 1,650 as a number, and columns of YYYY-MM-DD as dates. " +
				"show_col_types is ignored.",
			Example: "path <- tempfile()\nwriteLines(c(\"date,bond rate\", \"1974-01-01,15.5\"), " +
				"path)\nread_csv(path)",
			Fn: func(c *eval.Call) value.Value { return readTibble(c, ',', '.', datafile.MendAll) },
		}, {
			Name: "read_csv2", Params: "file, " + tibbleParams, Lacks: tibbleLacks + " trim_ws",
			Doc:     "Is read_csv for semicolons and decimal commas, in which 1.234,5 is a number.",
			Example: "path <- tempfile()\nwriteLines(c(\"year;rate\", \"1974;15,5\"), path)\nread_csv2(path)",
			Fn: func(c *eval.Call) value.Value {
				return readTibble(c, ';', ',', datafile.MendAll&^datafile.MendDec)
			},
		}, {
			Name:   "read_delim",
			Params: "file, delim = NULL, " + tibbleParams + ", trim_ws = FALSE, escape_double = TRUE",
			Lacks:  tibbleLacks,
			Doc: "Is read_csv for any separator, which is found if delim is not given. " +
				"trim_ws drops the blanks round cells. " +
				"Two quotes within quotes are always one, so with escape_double = FALSE they are an error.",
			Example: "path <- tempfile()\nwriteLines(c(\"year|rate\", \"1974|15.5\"), " +
				"path)\nread_delim(path, \"|\")",
			Fn: readDelimited,
		}, {
			Name:   "readLines",
			Params: `con, n = -1, ok = TRUE, warn = TRUE, encoding = "unknown"`,
			Lacks:  "skipNul",
			Doc: "Reads the lines of a text file, in any encoding and with any line ends. con is a path. " +
				"A last line without an end is no cause for a warning.",
			Example: "path <- tempfile()\nwriteLines(c(\"one\", \"two\"), path)\nreadLines(path)",
			Fn:      readLines,
		},
	}
}

func encodingOf(c *eval.Call) string {
	if c.Declares("fileEncoding") && c.String("fileEncoding") != "" {
		return c.String("fileEncoding")
	}
	return strings.TrimPrefix(c.String("encoding"), "unknown")
}

// mendSwitches are the arguments that switch a mend off.
var mendSwitches = map[string]datafile.Mend{
	"sep":         datafile.MendSep,
	"dec":         datafile.MendDec,
	"skip":        datafile.MendTitles,
	"strip.white": datafile.MendBlanks,
	"row.names":   datafile.MendTrailing,
	"quote":       datafile.MendQuotes,
	"text":        datafile.MendAll,
}

func readTable(c *eval.Call, mends datafile.Mend) value.Value {
	opt := datafile.CSVOptions{
		Header:         c.Bool("header"),
		GuessHeader:    c.Name() == "read.table" && !c.Has("header"),
		Sep:            character(c, "sep"),
		Dec:            decimalMark(c),
		Quote:          optString(c, "quote"),
		Comment:        character(c, "comment.char"),
		Skip:           max(c.Int("skip"), 0),
		MaxRows:        rowLimit(c, "nrows"),
		NA:             c.Strings("na.strings"),
		Factor:         factorRule(c),
		CheckNames:     c.Bool("check.names"),
		StripWhite:     c.Bool("strip.white"),
		Fill:           c.Bool("fill"),
		KeepBlankLines: !c.Bool("blank.lines.skip"),
		Mends:          mends,
	}
	if opt.MaxRows == 0 { // R reads all
		opt.MaxRows = -1
	}
	if strings.ContainsFunc(opt.Quote, func(r rune) bool { return r > '~' || r <= ' ' }) {
		panic(c.Refuse("quote", `the ASCII characters that quote, or ""`))
	}
	for name, mend := range mendSwitches {
		if c.Has(name) {
			opt.Mends &^= mend
		}
	}
	if c.Has("row.names") {
		opt.RowNames = c.Arg("row.names")
	}
	if c.Has("col.names") {
		opt.ColNames = slices.Clone(c.Strings("col.names"))
	}
	if c.Has("colClasses") {
		opt.Classes = c.Strings("colClasses")
		opt.ClassNames = value.Names(c.Arg("colClasses"))
	}
	if c.Has("text") && !c.Has("file") {
		lines := value.MapSlowly(c, c.Strings("text"), func(line string) string {
			return strings.TrimPrefix(line, "\x00")
		})
		return (&source{c: c, name: "text"}).table(datafile.ReadCSV(c.Context(),
			strings.Join(lines, "\n")+"\n", opt))
	}
	s := openAs(c, c.String("file"), datafile.Text)
	return s.table(datafile.ReadCSV(c.Context(), s.text(encodingOf(c)), opt))
}

// factorRule reads stringsAsFactors, and as.is, which picks the columns that stay text.
func factorRule(c *eval.Call) func(col int, name string) bool {
	if !c.Has("as.is") {
		all := c.Bool("stringsAsFactors")
		return func(int, string) bool { return all }
	}
	switch kept := c.Arg("as.is").(type) {
	case *value.Character:
		return func(_ int, name string) bool { return !slices.Contains(kept.Data, name) }
	case *value.Logical:
		return func(col int, _ string) bool {
			return kept.Len() == 0 || kept.Data[col%kept.Len()] != value.True
		}
	}
	positions := c.Ints("as.is")
	return func(col int, _ string) bool { return !slices.Contains(positions, col+1) }
}

func readDelimited(c *eval.Call) value.Value {
	sep := byte(',')
	mends := datafile.MendAll
	if c.Opt("delim") != nil {
		sep = character(c, "delim")
		mends = mends &^ datafile.MendSep
	}
	if !c.Bool("trim_ws") {
		mends &^= datafile.MendBlanks
	}
	if !c.Bool("escape_double") && doubledQuote().Match(open(c, c.String("file")).data) {
		panic(value.Errorf("%s has two quotes within a cell, which tsl reads as one; leave out escape_double",
			c.String("file")))
	}
	return readTibble(c, sep, '.', mends)
}

var doubledQuote = lazy.Regexp(`\pL""|""\pL`)

func readTibble(c *eval.Call, sep, dec byte, mends datafile.Mend) value.Value {
	opt := datafile.CSVOptions{
		Sep:     sep,
		Dec:     dec,
		Quote:   `"`,
		Skip:    c.AtLeast("skip", 0),
		MaxRows: rowLimit(c, "n_max"),
		NA:      c.Strings("na"),
		Fill:    true,
		Mends:   mends,
		Dates:   true,
		Doubles: true,
		Grouped: true,
	}
	opt.Header, opt.ColNames = headerOrNames(c)
	if c.Has("skip") {
		opt.Mends &^= datafile.MendTitles
	}
	opt.ColNames = slices.Clone(opt.ColNames)
	s := openAs(c, c.String("file"), datafile.Text)
	frame := s.table(datafile.ReadCSV(c.Context(), s.text(""), opt))
	if !opt.Header && opt.ColNames == nil {
		labels := []string{}
		for j := 1; j <= frame.Len(); j++ {
			labels = append(labels, "X"+strconv.Itoa(j))
		}
		frame.Named(labels...)
	}
	return datafile.Tibble(frame)
}

func readLines(c *eval.Call) value.Value {
	s := open(c, c.String("con"))
	n := rowLimit(c, "n")
	if format, err := datafile.Detect(s.data); err == nil && format != datafile.Text {
		s.check(datafile.Expect(s.data, datafile.Text))
	}
	rest := s.text(encodingOf(c), textenc.UTF8BOM)
	var lines []string
	for rest != "" && len(lines) != n {
		var line string
		c.Reserve(1, value.KindCharacter.Size())
		line, rest = textenc.CutLine(rest)
		lines = append(lines, line)
	}
	if len(lines) < n && !c.Bool("ok") {
		s.check(fmt.Errorf("it has only %d of the %d lines asked for", len(lines), n))
	}
	s.tell(nil)
	return value.New(lines)
}
