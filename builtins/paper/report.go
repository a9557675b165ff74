package paper

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/release"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

type reportArgs struct {
	Results args.Arg `arg:"..."`
	File    *string  `arg:"file = NULL"`
	Title   *string  `arg:"title = NULL"`
	Labels  labels   `arg:"labels = TRUE"`
}

func report(c *eval.Call, a reportArgs) value.Value {
	file := args.Or(a.File, "")
	medium := "text"
	if a.File != nil {
		medium = mediumOf(file)
		if medium == "" || medium == "csv" || medium == "xlsx" {
			panic(value.Errorf("file must end in .docx, .html, .tex or .md, but is %q; "+
				"for one table in a spreadsheet use etable()", file))
		}
		value.Check(c.Files().CheckWritable(c.Files().Abs(file)))
	}
	w := &writer{
		c:        c,
		labels:   a.Labels,
		medium:   medium,
		file:     file,
		progress: work.NewProgress(c.Context(), "report", 1),
	}
	defer w.progress.Done()

	all := items(c)
	var parts record.Named[value.Value]
	for i, item := range all {
		w.share = 1 / float64(len(all))
		if len(all) > 1 {
			w.Heading(cmp.Or(item.Name, titleOf(c, item.Value, i)))
		}
		name := cmp.Or(item.Name, strconv.Itoa(i+1))
		switch own := w.write(item.Value, i); {
		case own.Len() == 0:
			parts.Add(name, item.Value)
		case len(all) == 1:
			parts = own
		default:
			parts.Add(name, record.Encode(own))
		}
	}
	w.Title = "Results"
	if len(all) == 1 {
		w.Title = cmp.Or(all[0].Name, shortTitle(w.text(titleOf(c, all[0].Value, 0))))
	}
	w.Title = args.Or(a.Title, w.Title)
	w.Say("Computed with tsl " + release.Version + ".")
	w.save()
	return c.Invisible(w.doubts.Attach(record.Encode(parts)))
}

// shortTitle leaves the regressors out of a title that is too long with them.
func shortTitle(title string) string {
	const longest = 90
	if at := strings.LastIndex(title, " on "); len(title) > longest && at > 0 {
		return title[:at]
	}
	return title
}

// methodNames title the results that print as in R, and so have no heading of their own.
var methodNames = map[string]string{
	"lm": "Linear regression", "dynlm": "Dynamic linear regression", "tsls": "Two-stage least squares",
	"rq": "Quantile regression", "summary.rq": "Quantile regression",
	"rqs": "Quantile regressions", "summary.rqs": "Quantile regressions", "qardl": "Quantile ARDL model",
	"feVAR": "Panel VAR with fixed effects", "equation.feVAR": "One equation of a panel VAR",
	"coeftest": "Tests of the coefficients", "anova": "Comparison of models", "ardlBound": "ARDL bounds test",
}

// titleOf names item i of a report.
func titleOf(c *eval.Call, x value.Value, i int) string {
	if known := slices.IndexFunc(value.Class(x),
		func(class string) bool { return methodNames[class] != "" }); known >= 0 {
		return methodNames[value.Class(x)[known]]
	}
	if doc := summaryOf(c, x); doc != nil {
		if doc.Title == "" && len(doc.Tables) > 0 && len(doc.Tables[0].Title) > 0 {
			return strings.TrimSuffix(doc.Tables[0].Title[0], ":")
		}
		return cmp.Or(doc.Title, "Result "+strconv.Itoa(i+1))
	}
	if f, ok := fit.Of[fit.Fit](c, x); ok {
		return fit.Headline(c, f).Title
	}
	return "Result " + strconv.Itoa(i+1)
}

// summaryOf is the document of a result that is no table of coefficients with their errors, or else nil.
func summaryOf(c *eval.Call, x value.Value) *document.Document {
	if forecaster, ok := fit.Of[onestep.Forecaster](c, x); ok {
		doc := forecaster.Printout(c, true)
		doc.Cautions = fit.CautionsOf(x)
		return doc
	}
	return alone(c, []value.Field{value.F("", x)})
}

// write adds item i. For a fit that is a whole study it returns the parts.
func (w *writer) write(x value.Value, i int) record.Named[value.Value] {
	f, isARDL := fit.Of[*levels.Fit](w.c, new(levels.Fit).Within(x))
	if isARDL && len(f.Regressors()) > 0 && f.Model.Order(0) > 0 {
		x = f.Within(x)
		return w.study(x, ardlStudy(w, f, x))
	}
	if value.Inherits(x, "pardl") {
		return w.study(x, panelStudy(w, x))
	}
	doc := w.documentOf(x)
	w.doubts.Add(doc.Cautions...)
	w.table(titleOf(w.c, x, i), doc)
	w.ownFigure(x, titleOf(w.c, x, i))
	w.progress.Add(w.share)
	return record.Named[value.Value]{}
}

// documentOf is the summary of a fit, or the table of any other result.
func (w *writer) documentOf(x value.Value) *document.Document {
	item := []value.Field{value.F("", x)}
	if doc := summaryOf(w.c, x); doc != nil {
		doc.Round(reportDigits)
		return doc
	}
	doc := w.style(item).sideBySide(w.c, item)
	if f, ok := fit.Of[fit.Fit](w.c, x); ok {
		doc.Facts = fit.Headline(w.c, f).Facts
	}
	return doc
}

// writer collects a report.
type writer struct {
	document.Paper
	labels
	c               *eval.Call
	medium, file    string
	tables, figures int
	beside          record.Named[string] // the files of the charts
	doubts          fit.Doubts
	progress        *work.Progress
	share           float64 // of all the work, that the current item has
}

// reportDigits are the usual decimals.
const reportDigits = 3

// style is that of a table of some fits. It has more decimals if a
// coefficient and its error would show only one digit.
func (w *writer) style(fits []value.Field) style {
	const mostDigits = 6
	s := style{labels: w.labels, statistic: "se", digits: reportDigits}
	for i, f := range fits {
		for _, column := range columnsOf(w.c, f.Value, itemName(fits, i)) {
			for _, t := range column.Terms {
				if size := max(math.Abs(t.Estimate), t.SE); size > 0 && numeric.Finite(size) {
					s.digits = max(s.digits, min(1-int(math.Floor(math.Log10(size))), mostDigits))
				}
			}
		}
	}
	return s
}

// say adds a paragraph, with the variables renamed.
func (w *writer) say(format string, args ...any) { w.Say(w.text(fmt.Sprintf(format, args...))) }

// table adds a document under a numbered caption, which takes the place of its title.
func (w *writer) table(caption string, doc *document.Document) {
	w.tables++
	doc.Title = ""
	doc.Reword(w.text)
	tables := doc.ForPaper()
	if title := tables[0].Title; len(title) > 0 && strings.TrimSuffix(title[0], ":") == w.text(caption) {
		tables[0].Title = title[1:]
	}
	for _, t := range tables {
		t.Ruled = len(t.Columns) > 0
		for j, column := range t.Columns {
			t.Columns[j].Head = cmp.Or(paperHeads[column.Head], column.Head)
		}
	}
	tables[0].Caption = fmt.Sprintf("Table %d. %s", w.tables, w.text(caption))
	w.Add(tables...)
}

// paperHeads spell out the names of columns that are made for code.
var paperHeads = map[string]string{
	"mean":        "Mean",
	"median":      "Median",
	"sd":          "SD",
	"min":         "Min",
	"max":         "Max",
	"skewness":    "Skewness",
	"kurtosis":    "Kurtosis",
	"jarque.bera": "Jarque-Bera",
	"test":        "Test",
	"statistic":   "Statistic",
	"p.value":     "p-value",
	"p.adjusted":  "Adjusted p",
	"variable":    "Variable",
	"term":        "Term",
	"horizon":     "Horizon",
	"difference":  "Difference",
	"se":          "Std. error",
	"mean.abs.r":  "Mean |r|",
	"scaled.LM":   "Scaled LM",
	"LM.p.value":  "p-value",
}

// save prints the report, or writes it. No file changes until all is ready.
func (w *writer) save() {
	c := w.c
	switch w.medium {
	case "text":
		c.Print(w.Render(c, w.medium))
	case "docx":
		writeBinary(c, w.file, func(out io.Writer) error { return w.WriteDocx(c, out) })
	default:
		text := w.Render(c, w.medium)
		for i, file := range w.beside.Names {
			writeText(c, file, w.beside.Values[i])
		}
		writeText(c, w.file, text)
	}
}
