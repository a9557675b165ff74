// Package chart draws the figures of every plot, on the canvases of gonum/plot.
//
// A Page holds panels, and a Panel holds layers. Nothing is measured until the
// page is written, so one page can go to PNG, SVG and PDF at any size:
//
//	p := chart.NewPanel("Forecast", "", "GDP")
//	p.X.Kind = chart.Dates
//	p.Add(chart.Band{X: ahead, Low: low, High: high, Label: "95% band"},
//		chart.Line{X: days, Y: y, Label: "observed"})
//	err := chart.NewPage(p).WritePNG(ctx, w, chart.Sheet{})
//
// The defaults need no tuning. Limits cover the data, ticks fall on round numbers
// and dates, margins fit their labels, colours can be told apart, and a legend
// of the labelled layers goes where it hides nothing. NaN breaks a line.
//
//	chart.go                 pages, panels and axes
//	layers.go, shapes.go     what a panel can hold: series; segments, boxes, polygons and text
//	reference.go             lines to read the data by
//	heat.go, histogram.go    coloured grids; bins
//	diagnostic.go            Q-Q plots, and a trend through a scatter
//	shares.go                stacked bars
//	monochrome.go            a page in one colour
//	color.go                 palettes and the names of colours
//	scale.go, ticks.go       from data to the page; round numbers and dates
//	layout.go, axes.go       margins; drawing the frame and its labels
//	legend.go, ink.go        legends; the search for free space
//	painter.go               strokes and fills, which stop when the context is cancelled
//	clip.go, thin.go         leaving out what is beyond the frame, or too fine to see
//	markers.go, text.go      plotting symbols; fonts
//	sheet.go                 the size of a page, and painting it
//	png.go, photo.go, svg.go PNG; JPEG and TIFF; SVG
//	pdf.go, pdfcanvas.go     PDF: a file of pages; the operators of one
package chart

import (
	"math"
	"slices"
)

// Page is a grid of panels.
type Page struct {
	Title  string
	Panels []*Panel // a nil one leaves its cell empty
	// Rows and Cols give the grid. One that is zero follows from the number of panels.
	Rows, Cols int
	ByColumn   bool // fill the grid down the columns
	// Areas, if not nil, gives the cells that each panel covers.
	Areas []Area
	// SharedX leaves the labels of the x axis to the lowest panel of each column.
	SharedX bool
	// Heights, if there is one for each row, gives their shares of the page.
	Heights []float64
	// Margins is room round the page, in lines of text: below, left, above, right.
	Margins [4]float64
}

// Area is a block of cells in the grid of a page: its first and last row and column, from 0.
type Area struct{ Top, Bottom, Left, Right int }

// NewPage lays panels out in a grid that suits their number.
func NewPage(panels ...*Panel) *Page { return &Page{Panels: panels} }

// Stack sets panels one above another, on one x axis.
func Stack(panels ...*Panel) *Page { return &Page{Panels: panels, Cols: 1, SharedX: true} }

// grid is the number of rows and columns.
func (p *Page) grid() (rows, cols int) {
	if p.Areas != nil {
		return p.Rows, p.Cols
	}
	n := max(len(p.Panels), 1)
	cols = p.Cols
	switch {
	case cols > 0:
	case p.Rows > 0:
		cols = (n + p.Rows - 1) / p.Rows
	case n <= 3:
		cols = 1
	case n <= 8:
		cols = 2
	default:
		cols = int(math.Ceil(math.Sqrt(float64(n)) - 0.2))
	}
	return max(p.Rows, (n+cols-1)/cols), cols
}

// Panel is one frame with its axes.
type Panel struct {
	Title, Sub string
	X, Y       Axis
	// Legends are drawn as given. With none, the labelled layers make one.
	Legends []Legend
	Rulers  []Ruler // more axes
	// Remarks are lines of text beside the frame, by side, just beyond the labels of the ticks.
	Remarks [4]string
	NoFrame bool
	// Margins is the least room round the frame, as for a Page.
	Margins [4]float64

	layers []Layer
	series int // automatic colours given out
	frozen bool
}

// NewPanel makes an empty panel.
func NewPanel(title, xLabel, yLabel string) *Panel {
	return &Panel{Title: title, X: Axis{Label: xLabel}, Y: Axis{Label: yLabel}}
}

// Kind says what the numbers along an axis are.
type Kind uint8

// The kinds of axis.
const (
	Numbers  Kind = iota
	Whole         // lags, rows or years: no tick between whole numbers
	Dates         // days from 1970-01-01
	Quarters      // years with fractions, as in a ts of frequency 4
	Months        // the same, of frequency 12
)

// Axis describes one direction of a panel. The zero value follows the data.
type Axis struct {
	Label string
	Kind  Kind
	// Min and Max are the limits, unless they are equal. Min above Max turns the axis round.
	Min, Max float64
	Tight    bool // no room beyond the limits; otherwise 4% at each end
	Log      bool
	Hidden   bool   // no ticks
	Ticks    []Tick // in place of round numbers
}

// Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Categories labels the places 1, 2, 3 and so on.
func Categories(labels ...string) []Tick {
	ticks := make([]Tick, len(labels))
	for i, label := range labels {
		ticks[i] = Tick{float64(i + 1), label}
	}
	return ticks
}

// Side is an edge of a frame.
type Side int

// The sides, in the order of Margins.
const (
	Bottom Side = iota
	Left
	Top
	Right
)

func (s Side) isHorizontal() bool { return s == Bottom || s == Top }

// Ruler is a row of ticks on one side. Nil Ticks are round numbers or dates.
type Ruler struct {
	Side   Side
	Ticks  []Tick
	NoText bool
}

// Add puts layers on top of the earlier ones. A Line or Points with no
// colour takes the next of the palette, and a Band takes a tint of it. The
// panel keeps the slices, so they must not change afterwards.
func (p *Panel) Add(layers ...Layer) *Panel {
	for _, layer := range layers {
		if colored, ok := layer.(interface{ colored(*Panel) Layer }); ok {
			layer = colored.colored(p)
		}
		p.layers = append(p.layers, layer)
	}
	return p
}

func (p *Panel) nextStyle() Style {
	p.series++
	return Series(p.series - 1)
}

// Zero adds a thin line at y = 0, which shows if it is within the limits.
func (p *Panel) Zero() *Panel { return p.Add(Slope{Style: Style{Color: Gray, Width: 0.7}}) }

// Restyle changes the look of each Line, which it numbers from 0.
func (p *Panel) Restyle(change func(i int, s Style) Style) {
	n := 0
	for i, layer := range p.layers {
		if line, ok := layer.(Line); ok {
			line.Style = change(n, line.Style)
			p.layers[i], n = line, n+1
		}
	}
}

// Freeze fixes the limits at those of the layers so far, so that later ones do
// not widen them. It reports whether both axes had limits or data.
func (p *Panel) Freeze() bool {
	x, y := p.extent()
	found := (p.X.Min != p.X.Max || !x.empty()) && (p.Y.Min != p.Y.Max || !y.empty())
	p.X.Min, p.X.Max = p.X.limits(x)
	p.Y.Min, p.Y.Max = p.Y.limits(y)
	p.frozen = true
	return found
}

// Edges gives the data coordinates of the frame: left, right, bottom, top. Those
// of a logarithmic axis are powers of ten.
func (p *Panel) Edges() [4]float64 {
	x, y := p.scales()
	return [4]float64{x.lo, x.hi, y.lo, y.hi}
}

func (p *Panel) extent() (x, y span) {
	x, y = newSpan(p.X.Log), newSpan(p.Y.Log)
	if p.frozen {
		return x, y
	}
	for _, layer := range p.layers {
		layer.extend(&x, &y)
	}
	return x, y
}

func (p *Panel) scales() (x, y scale) {
	xs, ys := p.extent()
	return p.X.scale(xs), p.Y.scale(ys)
}

// Untitle removes the title of a page, and returns it. If it has none, a title on its
// first panel alone counts as the page's.
func (p *Page) Untitle() (title string) {
	title, p.Title = p.Title, ""
	titled := func(panel *Panel) bool { return panel != nil && panel.Title != "" }
	if title == "" && slices.IndexFunc(p.Panels, titled) == 0 && !slices.ContainsFunc(p.Panels[1:], titled) {
		title, p.Panels[0].Title = p.Panels[0].Title, ""
	}
	return title
}

// Reword changes the titles of a page's panels, and the labels of their axes and lines.
func (p *Page) Reword(change func(string) string) {
	for _, panel := range p.Panels {
		if panel == nil {
			continue
		}
		panel.Title = change(panel.Title)
		panel.X.Label = change(panel.X.Label)
		panel.Y.Label = change(panel.Y.Label)
		for i, layer := range panel.layers {
			switch l := layer.(type) {
			case Line:
				l.Label = change(l.Label)
				panel.layers[i] = l
			case share:
				l.Label = change(l.Label)
				panel.layers[i] = l
			}
		}
	}
}

// RowCount is the number of rows of panels.
func (p *Page) RowCount() int {
	rows, _ := p.grid()
	return rows
}

// MostTicks is the most labels that a panel has set on its y axis, each of which needs a line of height.
func (p *Page) MostTicks() (most int) {
	for _, panel := range p.Panels {
		if panel != nil {
			most = max(most, len(panel.Y.Ticks))
		}
	}
	return most
}

// RoundTicks are a few ticks at round numbers between two limits, in either order.
func RoundTicks(a, b float64) []Tick {
	const length, em = 200, 10 // of an axis with room for about five
	return scale{lo: min(a, b), hi: max(a, b), to: length}.ticks(Numbers, em, false)
}
