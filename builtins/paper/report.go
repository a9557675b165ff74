package paper

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/lazy"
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
	file, medium := args.Or(a.File, ""), "text"
	if a.File != nil {
		if medium = mediumOf(file); medium == "" || medium == "csv" || medium == "xlsx" {
			panic(value.Errorf("file must end in .docx, .html, .tex or .md, but is %q; for one table in a spreadsheet use etable()", file))
		}
		value.Check(c.Files().CheckWritable(c.Files().Abs(file)))
	}
	w := &writer{c: c, labels: a.Labels, medium: medium, file: file, progress: work.NewProgress(c.Context(), "report", 1)}
	defer w.progress.Done()

	all := items(c)
	var parts record.Named[value.Value]
	for i, item := range all {
		w.share = 1 / float64(len(all))
		if len(all) > 1 {
			w.Heading(cmp.Or(item.Name, titleOf(c, item.Value, i)))
		}
		if own := w.write(item.Value, i); own.Len() > 0 && len(all) == 1 {
			parts = own
		} else if own.Len() > 0 {
			parts.Add(cmp.Or(item.Name, strconv.Itoa(i+1)), record.Encode(own))
		} else {
			parts.Add(cmp.Or(item.Name, strconv.Itoa(i+1)), item.Value)
		}
	}
	w.Title = "Results"
	if len(all) == 1 {
		w.Title = cmp.Or(all[0].Name, w.text(titleOf(c, all[0].Value, 0)))
	}
	w.Title = args.Or(a.Title, w.Title)
	w.Say("Computed with tsl " + release.Version + ".")
	w.save()
	return c.Invisible(w.doubts.Attach(record.Encode(parts)))
}

// titleOf names item i of a report.
func titleOf(c *eval.Call, x value.Value, i int) string {
	if f, ok := fit.Of[fit.Fit](c, x); ok {
		return fit.Headline(c, f).Title
	}
	if doc := alone(c, []value.Field{value.F("", x)}); doc != nil && doc.Title != "" {
		return doc.Title
	}
	return "Result " + strconv.Itoa(i+1)
}

// write adds item i. For a fit that is a whole study it returns the parts.
func (w *writer) write(x value.Value, i int) record.Named[value.Value] {
	if f, ok := fit.Of[*levels.Fit](w.c, new(levels.Fit).Within(x)); ok && len(f.Regressors()) > 0 && f.Model.Order(0) > 0 {
		x = f.Within(x)
		return w.study(x, ardlStudy(w, f, x))
	}
	if value.Inherits(x, "pardl") {
		return w.study(x, panelStudy(w, x))
	}
	doc := w.documentOf(x)
	w.doubts.Add(doc.Cautions...)
	w.table(titleOf(w.c, x, i), doc)
	if fit.Known(x) || value.IsObject(x) && !value.IsFrame(x) && x.Kind() == value.KindList || slices.Contains(fit.Applicable(w.c, x), "plot") {
		_ = w.c.Try(func() { w.figure(titleOf(w.c, x, i), x) }) // not every result has a chart
	}
	w.progress.Add(w.share)
	return record.Named[value.Value]{}
}

// documentOf is the summary of a fit, or the table of any other result.
func (w *writer) documentOf(x value.Value) *document.Document {
	item := []value.Field{value.F("", x)}
	if doc := alone(w.c, item); doc != nil {
		return doc
	}
	doc := w.style().sideBySide(w.c, item)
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

func (w *writer) style() style { return style{labels: w.labels, statistic: "se", digits: 3} }

// say adds a paragraph, with the variables renamed.
func (w *writer) say(format string, args ...any) { w.Say(w.text(fmt.Sprintf(format, args...))) }

// table adds a document under a numbered caption, which takes the place of its title.
func (w *writer) table(caption string, doc *document.Document) {
	w.tables++
	doc.Title = ""
	doc.Round(3)
	doc.Reword(w.text)
	tables := doc.ForPaper()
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
	"p.value": "p-value", "p.adjusted": "Adjusted p", "jarque.bera": "Jarque-Bera", "mean.abs.r": "Mean |r|", "scaled.LM": "Scaled LM", "LM.p.value": "p-value",
	"mean": "Mean", "median": "Median", "sd": "SD", "min": "Min", "max": "Max", "skewness": "Skewness", "kurtosis": "Kurtosis", "test": "Test",
	"statistic": "Statistic", "variable": "Variable", "term": "Term", "horizon": "Horizon", "difference": "Difference", "se": "Std. error",
	"form": "Form", "lags": "Lags", "conclusion": "Order", "from": "From", "to": "To", "chisq": "Chi-squared", "p.chisq": "p-value",
}

// The size of a figure, in points.
const (
	figureWidth  = 450
	panelsHeight = 190 // of each row of panels
	tallestPage  = 560
)

// figure adds the charts of some results side by side, under a numbered caption. Text has none.
func (w *writer) figure(caption string, results ...value.Value) {
	if w.medium == "text" {
		return
	}
	pages := graphics.Capture(w.c.Thread, func() {
		for _, x := range results {
			w.c.Invoke(".quietly_plot", x)
		}
	})
	if len(pages) == 0 {
		return
	}
	page := pages[0]
	if len(results) > 1 {
		page = &chart.Page{Cols: len(pages)}
		for _, own := range pages {
			page.Panels = append(page.Panels, own.Panels...)
		}
	}
	page.Title = ""
	page.Reword(func(text string) string { return w.renamed(strings.ReplaceAll(text, "`", "")) })
	w.figures++
	f := &document.Figure{Caption: fmt.Sprintf("Figure %d. %s", w.figures, w.text(caption)), Width: figureWidth}
	f.Height = min(max(50+panelsHeight*float64(page.RowCount()), 11*float64(page.MostTicks())+70), tallestPage)
	w.draw(f, page)
	w.Blocks = append(w.Blocks, document.Block{Figure: f})
}

var unsafeInName = lazy.Regexp(`[^A-Za-z0-9-]+`)

// draw gives a figure its picture, or a file beside the report.
func (w *writer) draw(f *document.Figure, page *chart.Page) {
	sheet := chart.Sheet{Width: f.Width, Height: f.Height, DPI: 200, FontSize: 9}
	write, extension := page.WritePNG, ".png"
	if w.medium == "latex" {
		write, extension = page.WritePDF, ".pdf"
	}
	var picture bytes.Buffer
	value.Check(write(w.c.Context(), &picture, sheet))
	if w.medium == "docx" || w.medium == "html" {
		f.PNG = picture.Bytes()
		return
	}
	stem := strings.TrimSuffix(filepath.Base(w.file), filepath.Ext(w.file))
	f.File = fmt.Sprintf("%s-figure%d%s", unsafeInName().ReplaceAllString(stem, "-"), w.figures, extension)
	w.beside.Add(filepath.Join(filepath.Dir(w.file), f.File), picture.String())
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
