package chart

import (
	"cmp"
	"math"
)

// Layer is something drawn in a panel: a Line, Points, Band, ErrorBars,
// Segments, Boxes, Polygon, Text, Names, HLine, VLine, Slope, Guides or Extent.
type Layer interface {
	// extend widens the spans to what the layer needs to be seen.
	extend(x, y *span)
	draw(v *view)
}

// Dash is a pattern of strokes and gaps, as pairs of hexadecimal digits in line widths.
type Dash string

// The patterns.
const (
	Solid    Dash = ""
	Dashed   Dash = "44"
	Dotted   Dash = "13"
	DotDash  Dash = "1343"
	LongDash Dash = "73"
	TwoDash  Dash = "2262"
)

// Style is the look of a line. The zero value is thin, black and solid.
type Style struct {
	Color Color
	Width float64 // 1 is 1/96 inch
	Dash  Dash
}

// at picks from a slice that is recycled, or gives the zero value from an empty one.
func at[T any](xs []T, i int) (x T) {
	if len(xs) > 0 {
		x = xs[i%len(xs)]
	}
	return x
}

// abscissa is xs[i]. Nil xs count from 1.
func abscissa(xs []float64, i int) float64 {
	switch {
	case xs == nil:
		return float64(i + 1)
	case i >= len(xs):
		return math.NaN()
	}
	return xs[i]
}

func extendBoth(x, y *span, xs, ys []float64) {
	y.add(ys...)
	if xs == nil && len(ys) > 0 {
		x.add(1, float64(len(ys)))
	}
	x.add(xs...)
}

// Shape says how a Line goes through its points.
type Shape uint8

// The shapes.
const (
	Straight Shape = iota
	Steps          // across, then up or down
	Risers         // up or down, then across
	Spikes         // from zero, which Extent can keep within the limits, to each point
)

// Line joins points. A nil X counts from 1. A point between two gaps shows as a dot.
type Line struct {
	X, Y []float64
	Style
	Shape  Shape
	Marked bool // a dot at each point
	Label  string
}

func (l Line) colored(p *Panel) Layer {
	if l.Color == (Color{}) {
		next := p.nextStyle()
		l.Style = Style{next.Color, cmp.Or(l.Width, next.Width), cmp.Or(l.Dash, next.Dash)}
	}
	return l
}

func (l Line) extend(x, y *span) { extendBoth(x, y, l.X, l.Y) }

func (l Line) draw(v *view) {
	t := v.tracer(l.Style)
	base := v.y.clamped(0)
	var last point
	run := 0
	endRun := func() {
		t.lift()
		if run == 1 && l.Shape != Spikes && v.holds(last) {
			v.mark(last, Symbol{Marker: bullet, Color: l.Color, Size: 0.5})
		}
		run = 0
	}
	for i, y := range l.Y {
		p := v.point(abscissa(l.X, i), y)
		switch {
		case !p.finite():
			endRun()
			continue
		case l.Shape == Spikes:
			// Spikes that crowd into one stroke are joined, so that they can be thinned.
			if run == 0 || math.Abs(p.x-last.x) > v.grain {
				t.lift()
			}
			t.to(point{p.x, base})
			t.to(p)
			last = p
			run++
			continue
		case run > 0 && l.Shape == Steps:
			t.to(point{p.x, last.y})
		case run > 0 && l.Shape == Risers:
			t.to(point{last.x, p.y})
		}
		t.to(p)
		last = p
		run++
	}
	endRun()
	if l.Marked {
		Points{X: l.X, Y: l.Y, Symbols: []Symbol{{Marker: bullet, Color: l.Color}}}.draw(v)
	}
}

func (l Line) entry() Entry {
	e := Entry{Label: l.Label, Line: &l.Style}
	if l.Marked {
		e.Symbol = &Symbol{Marker: bullet, Color: l.Color}
	}
	return e
}

// Points marks places. A nil X counts from 1. Symbols are recycled; with none, they are dots.
type Points struct {
	X, Y    []float64
	Symbols []Symbol
	Label   string
}

func (l Points) colored(p *Panel) Layer {
	if len(l.Symbols) == 0 {
		l.Symbols = []Symbol{{Marker: bullet, Color: p.nextStyle().Color}}
	}
	return l
}

func (l Points) extend(x, y *span) { extendBoth(x, y, l.X, l.Y) }

func (l Points) draw(v *view) {
	mark := v.marker(len(l.Y))
	for i, y := range l.Y {
		if p := v.point(abscissa(l.X, i), y); v.holds(p) {
			mark(p, at(l.Symbols, i))
		}
	}
}

func (l Points) entry() Entry { return Entry{Label: l.Label, Symbol: &l.Symbols[0]} }

// Band shades the room between two curves. Add it before the lines that it lies under.
type Band struct {
	X, Low, High []float64
	Color        Color
	Label        string
}

func (l Band) colored(p *Panel) Layer {
	l.Color = orColor(l.Color, Tint(Series(p.series).Color, 0.2))
	return l
}

func (l Band) extend(x, y *span) {
	extendBoth(x, y, l.X, l.Low)
	y.add(l.High...)
}

func (l Band) draw(v *view) {
	var low, high []point
	flush := func() {
		if len(low) == 1 { // a band of one period still needs a width
			widened := func(p point) []point { return []point{{p.x - 3, p.y}, {p.x + 3, p.y}} }
			low, high = widened(low[0]), widened(high[0])
		}
		for i := range high {
			low = append(low, high[len(high)-1-i])
		}
		v.fill(v.clipPolygon(low), l.Color)
		low, high = low[:0], high[:0]
	}
	for i := range min(len(l.Low), len(l.High)) {
		v.poll()
		x := v.x.at(abscissa(l.X, i))
		a := point{x, v.y.reach(l.Low[i])}
		b := point{x, v.y.reach(l.High[i])}
		switch n := len(low) - 1; {
		case !a.finite() || !b.finite():
			flush()
		case n > 0 && math.Abs(x-low[n].x) < v.grain:
			low[n].y, high[n].y = min(low[n].y, a.y, b.y), max(high[n].y, a.y, b.y)
		default:
			low = append(low, point{x, min(a.y, b.y)})
			high = append(high, point{x, max(a.y, b.y)})
		}
	}
	flush()
}

func (l Band) entry() Entry { return Entry{Label: l.Label, Fill: l.Color} }

// ErrorBars are upright lines with caps.
type ErrorBars struct {
	X, Low, High []float64
	Style
	Label string
}

func (l ErrorBars) extend(x, y *span) { Band{X: l.X, Low: l.Low, High: l.High}.extend(x, y) }

func (l ErrorBars) draw(v *view) {
	half := min(v.em/4, v.width()/float64(3*len(l.Low)+1))
	for i := range min(len(l.Low), len(l.High)) {
		x := abscissa(l.X, i)
		a, b := v.point(x, l.Low[i]), v.point(x, l.High[i])
		v.segment(a, b, l.Style)
		v.segment(point{a.x - half, a.y}, point{a.x + half, a.y}, l.Style)
		v.segment(point{b.x - half, b.y}, point{b.x + half, b.y}, l.Style)
	}
}

func (l ErrorBars) entry() Entry { return Entry{Label: l.Label, Line: &l.Style} }
