package paper

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/value"
)

// The size of a figure, in points.
const (
	figureWidth   = 450
	panelsHeight  = 115 // of each row of panels
	tickHeight    = 11  // of each name on the y axis
	marginsHeight = 85
	tallestPage   = 560
)

// figure adds the charts of some results side by side, under a
// numbered caption, which takes the place of their title.
func (w *writer) figure(caption string, results ...value.Value) {
	if page := w.chartOf(results...); page != nil {
		page.Untitle()
		w.addFigure(caption, page)
	}
}

// ownFigure adds the chart of a result, if it has one. Its title is the caption, or else the fallback is.
func (w *writer) ownFigure(x value.Value, fallback string) {
	_, isShares := graphics.SharesOf(w.c, x)
	isResult := fit.Known(x) || value.IsObject(x) && !value.IsFrame(x) && x.Kind() == value.KindList
	if !isShares && !isResult && !slices.Contains(fit.Applicable(w.c, x), "plot") {
		return
	}
	var page *chart.Page
	_ = w.c.Try(func() { page = w.chartOf(x) }) // not every result has a chart
	if page != nil {
		w.addFigure(cmp.Or(page.Untitle(), fallback), page)
	}
}

// chartOf joins the charts of some results if each has one panel, and otherwise gives the first. Text has none.
func (w *writer) chartOf(results ...value.Value) *chart.Page {
	if w.medium == "text" {
		return nil
	}
	pages := graphics.Capture(w.c.Thread, func() {
		for _, x := range results {
			w.c.Invoke(".quietly_plot", x)
		}
	})
	if len(pages) == 0 {
		return nil
	}
	if len(pages) == 1 ||
		slices.ContainsFunc(pages, func(page *chart.Page) bool { return len(page.Panels) != 1 }) {
		return pages[0]
	}
	all := &chart.Page{Cols: 2}
	for _, page := range pages {
		all.Panels = append(all.Panels, page.Panels...)
	}
	return all
}

func (w *writer) addFigure(caption string, page *chart.Page) {
	page.Reword(w.chartText)
	w.figures++
	f := &document.Figure{Caption: fmt.Sprintf("Figure %d. %s", w.figures, w.text(caption)), Width: figureWidth}
	forPanels := marginsHeight + panelsHeight*float64(page.RowCount())
	forTicks := marginsHeight + tickHeight*float64(page.MostTicks())
	f.Height = min(max(forPanels, forTicks), tallestPage)
	w.draw(f, page)
	w.Blocks = append(w.Blocks, document.Block{Figure: f})
}

// chartText is text for the font of the charts, which has no raised signs.
func (w *writer) chartText(text string) string {
	return strings.NewReplacer("⁺", "+", "⁻", "−").Replace(w.text(text))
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
