package files

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/formats/datafile/eviews"
	"github.com/tsl-lang/tsl/internal/formats/datafile/rdata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/stata"
	"github.com/tsl-lang/tsl/internal/formats/datafile/textenc"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func tidyBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "read_data",
		Params: "path, sheet = NULL, skip = 0, sep = NULL, dec = NULL, na = NULL, date_format = NULL, " +
			"encoding = NULL, " +
			"frequency = NULL, panel = FALSE",
		Doc: "Reads a text, Excel, Stata, EViews or R file to a table that is ready for a model. " +
			"It finds the format, the encoding, the separator and the " +
			"decimal mark; drops titles, units, totals and footnotes; turns the layouts of the World Bank, " +
			"Eurostat and SDMX; reads quarters, months " +
			"and days as dates; and sorts the rows by time. A note says what it assumed. " +
			"sheet is a name or a position; skip counts lines; " +
			`na adds marks for missing values; date_format, such as "%d/%m/%Y", settles dates that could be ` +
			`read in two ways. ` +
			"Where years, quarters and months are stacked in one column, frequency (1, " +
			"4 or 12) says which to keep. " +
			"panel = TRUE turns a provider's layout into a long panel: country, the time, " +
			"and a column for each series.",
		Value: `A data frame. If the rows are months, quarters or years, attr(x, "frequency") is 12, 4 or 1.`,
		Example: `path <- tempfile()
writeLines(c("Danish interest rates", "Quarter;Bond;Deposit", "1974Q2;17,8;9,55", "1974Q1;15,5;..", "Source: Nationalbanken"), path)
read_data(path)`,
		Fn: readData,
	}}
}

// argumentsFor lists the arguments of read_data that have a meaning for a format.
var argumentsFor = map[datafile.Format][]string{
	datafile.Text:     {"skip", "sep", "dec", "na", "date_format", "encoding", "frequency", "panel"},
	datafile.Workbook: {"sheet", "skip", "dec", "na", "date_format", "frequency", "panel"},
}

func tidyOptions(c *eval.Call) datafile.TidyOptions {
	opt := datafile.TidyOptions{
		Skip:       c.AtLeast("skip", 0),
		NA:         c.Strings("na"),
		DateFormat: optString(c, "date_format"),
	}
	opt.SepGiven = c.Opt("sep") != nil
	if opt.SepGiven {
		opt.Sep = character(c, "sep")
		if opt.Sep == ' ' {
			opt.Sep = datafile.Blanks
		}
	}
	if c.Opt("dec") != nil {
		opt.Dec = decimalMark(c)
	}
	if c.Opt("frequency") != nil {
		opt.Frequency = c.Int("frequency")
		if !slices.Contains([]int{1, 4, 12}, opt.Frequency) {
			panic(c.Refuse("frequency", "1, 4 or 12"))
		}
	}
	opt.Panel = c.Bool("panel")
	return opt
}

func readData(c *eval.Call) value.Value {
	opt := tidyOptions(c)
	s := open(c, c.String("path"))
	s.check(datafile.RefuseLock(s.name))
	format, err := datafile.Detect(s.data)
	s.check(err)
	for _, name := range []string{
		"sheet", "skip", "sep", "dec", "na", "date_format", "encoding", "frequency", "panel",
	} {
		given := c.Opt(name) != nil && (name != "skip" || opt.Skip > 0) && (name != "panel" || opt.Panel)
		if given && !slices.Contains(argumentsFor[format], name) {
			s.notes = append(s.notes, fmt.Sprintf("%s has no meaning for %s", name, format))
		}
	}
	var result *datafile.Result
	switch format {
	case datafile.RObject, datafile.RWorkspace:
		return s.storedData(format)
	case datafile.Workbook:
		result, err = datafile.TidySheet(c.Context(), s.tableSheet(), opt)
	case datafile.Stata:
		result, err = stata.Read(c.Context(), s.data, true)
	case datafile.EViews:
		result, err = eviews.Read(c.Context(), s.data)
	default:
		result, err = s.tidyText(opt)
	}
	s.check(err)
	putInTimeOrder(c, result)
	if found := value.GetAttr(result.Frame, "frequency"); opt.Frequency != 0 && (found == nil && !opt.Panel ||
		found != nil && value.AsFloats(c, found)[0] != float64(opt.Frequency)) {
		result.Warnf("the rows do not have frequency = %d; "+
			"it only picks among years, quarters and months stacked in one column", opt.Frequency)
	}
	return s.table(result, nil)
}

func (s *source) tidyText(opt datafile.TidyOptions) (*datafile.Result, error) {
	text := s.text(optString(s.c, "encoding"), textenc.UTF8BOM)
	result, err := datafile.TidyText(s.c.Context(), text, opt)
	if err == nil && s.guess == textenc.Western {
		if word, codePage := textenc.OtherCodePage(text); word != "" {
			result.Warnf("%.40q may be misread, since the encoding is a guess; "+
				"Turkish text needs encoding = \"CP1254\" and "+
				"Central European text \"CP1250\", and this looks like %s", word, codePage)
		}
	}
	return result, err
}

// storedData reads the one object of an R file. A data frame gets numbers
// for its 64-bit integers, and is sorted if it is out of order.
func (s *source) storedData(format datafile.Format) value.Value {
	object, warnings := s.onlyObject(format)
	if !value.IsFrame(object) {
		s.tell(warnings)
		return object
	}
	frame := object.(*value.List)
	result := &datafile.Result{Frame: value.New(slices.Clone(frame.Data)).Like(frame), Warnings: warnings}
	for i, column := range value.Fields(frame) {
		if bits, ok := column.Value.(*value.Double); ok && value.Inherits(bits, "integer64") {
			result.Frame.Data[i] = value.New(value.Map(bits.Data, fromInteger64))
			result.Notef("made numbers of the 64-bit integers in column %s", column.Name)
		}
	}
	if isOutOfOrder(s.c, result.Frame) {
		putInTimeOrder(s.c, result)
	}
	return s.table(result, nil)
}

func (s *source) onlyObject(format datafile.Format) (object value.Value, warnings []string) {
	if format == datafile.RObject {
		object, warnings, err := rdata.ReadObject(s.c.Context(), s.data)
		s.check(err)
		return object, warnings
	}
	objects, warnings, err := rdata.ReadWorkspace(s.c.Context(), s.data)
	s.check(err)
	if len(objects) != 1 {
		s.tell(warnings)
		names := value.Map(objects, func(f value.Field) string { return f.Name })
		s.check(fmt.Errorf("the workspace holds %d objects, not one (%s); read them with load",
			len(objects), strings.Join(names, ", ")))
	}
	return objects[0].Value, warnings
}

// fromInteger64 reads a number of the package bit64, which keeps the bits of an integer in a double.
func fromInteger64(bits float64) float64 {
	if n := int64(math.Float64bits(bits)); n != math.MinInt64 {
		return float64(n)
	}
	return value.NAReal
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
