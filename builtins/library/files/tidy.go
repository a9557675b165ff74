package files

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/stata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func tidyBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name:   "read_data",
		Params: "path, sheet = NULL, skip = 0, sep = NULL, dec = NULL, na = NULL, date_format = NULL, encoding = NULL",
		Doc: "Reads a text, xlsx, Stata or R file to a table that is ready for a model. It finds the format, the encoding, the separator and the " +
			"decimal mark; drops titles, units, totals and footnotes; turns the layouts of the World Bank, Eurostat and SDMX; reads quarters, months " +
			"and days as dates; and sorts the rows by time. A note says what it assumed. sheet is a name or a position; skip counts lines; " +
			`na adds marks for missing values; date_format, such as "%d/%m/%Y", settles dates that could be read in two ways.`,
		Value: `A data frame. If the rows are months, quarters or years, attr(x, "frequency") is 12, 4 or 1.`,
		Example: `path <- tempfile()
writeLines(c("Danish interest rates", "Quarter;Bond;Deposit", "1974Q2;17,8;9,55", "1974Q1;15,5;..", "Source: Nationalbanken"), path)
read_data(path)`,
		Fn: readData,
	}}
}

// argumentsFor lists the arguments of read_data that have a meaning for a format.
var argumentsFor = map[datafile.Format][]string{
	datafile.Text:     {"skip", "sep", "dec", "na", "date_format", "encoding"},
	datafile.Workbook: {"sheet", "skip", "dec", "na", "date_format"},
}

func readData(c *eval.Call) value.Value {
	opt := datafile.TidyOptions{Skip: c.AtLeast("skip", 0), NA: c.Strings("na"), DateFormat: optString(c, "date_format")}
	if opt.SepGiven = c.Opt("sep") != nil; opt.SepGiven {
		if opt.Sep = character(c, "sep"); opt.Sep == ' ' {
			opt.Sep = datafile.Blanks
		}
	}
	if c.Opt("dec") != nil {
		opt.Dec = decimalMark(c)
	}
	s := open(c, c.String("path"))
	format, err := datafile.Detect(s.data)
	s.check(err)
	for _, name := range []string{"sheet", "skip", "sep", "dec", "na", "date_format", "encoding"} {
		if c.Opt(name) != nil && (name != "skip" || opt.Skip > 0) && !slices.Contains(argumentsFor[format], name) {
			s.notes = append(s.notes, fmt.Sprintf("%s has no meaning for %s", name, format))
		}
	}
	switch format {
	case datafile.Workbook:
		return s.table(datafile.TidySheet(c.Context(), s.tableSheet(), opt))
	case datafile.Stata:
		frame, err := stata.Read(c.Context(), s.data, true)
		s.check(err)
		result := &datafile.Result{Frame: frame}
		result.PutInTimeOrder()
		return s.table(result, nil)
	case datafile.RObject:
		return s.object()
	case datafile.RWorkspace:
		objects := s.workspace()
		if len(objects) != 1 {
			names := value.Map(objects, func(f value.Field) string { return f.Name })
			s.check(fmt.Errorf("the workspace holds %d objects, not one (%s); read them with load", len(objects), strings.Join(names, ", ")))
		}
		return objects[0].Value
	}
	return s.table(datafile.TidyText(c.Context(), s.text(optString(c, "encoding"), textenc.UTF8BOM), opt))
}

// tableSheet reads the sheet that was asked for, or else the first that holds a table.
func (s *source) tableSheet() *datafile.Sheet {
	book := s.workbook()
	if s.c.Opt("sheet") != nil {
		return s.sheet(book, "")
	}
	sheet, err := book.FirstTable(s.c.Context())
	s.check(err)
	if sheet.Name != book.Names()[0] {
		s.notes = append(s.notes, fmt.Sprintf("sheet = %q", sheet.Name))
	}
	return sheet
}
