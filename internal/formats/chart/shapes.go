package chart

import (
	"cmp"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
)

// Segments are separate straight lines. All slices are recycled to the longest.
type Segments struct {
	X0, Y0, X1, Y1 []float64
	Styles         []Style
	Label          string
}

// corners visits the recycled pairs of points.
func corners(x0, y0, x1, y1 []float64, visit func(i int, x0, y0, x1, y1 float64)) {
	if min(len(x0), len(y0), len(x1), len(y1)) > 0 {
		for i := range max(len(x0), len(y0), len(x1), len(y1)) {
			visit(i, at(x0, i), at(y0, i), at(x1, i), at(y1, i))
		}
	}
}

func (l Segments) extend(x, y *span) { Boxes{X0: l.X0, Y0: l.Y0, X1: l.X1, Y1: l.Y1}.extend(x, y) }

func (l Segments) draw(v *view) {
	corners(l.X0, l.Y0, l.X1, l.Y1, func(i int, x0, y0, x1, y1 float64) {
		v.segment(v.point(x0, y0), v.point(x1, y1), at(l.Styles, i))
	})
}

func (l Segments) entry() Entry {
	style := at(l.Styles, 0)
	return Entry{Label: l.Label, Line: &style}
}

// Boxes are filled rectangles. All slices are recycled to the longest, and an
// infinite side reaches the frame. With no Borders there are none.
type Boxes struct {
	X0, Y0, X1, Y1 []float64
	Fills          []Color
	Borders        []Style
	Label          string
}

func (l Boxes) extend(x, y *span) {
	x.add(l.X0...)
	x.add(l.X1...)
	y.add(l.Y0...)
	y.add(l.Y1...)
}

func (l Boxes) draw(v *view) {
	corners(l.X0, l.Y0, l.X1, l.Y1, func(i int, x0, y0, x1, y1 float64) {
		v.poll()
		a := point{v.x.clamped(x0), v.y.clamped(y0)}
		b := point{v.x.clamped(x1), v.y.clamped(y1)}
		if !a.finite() || !b.finite() || a.x == b.x && x0 != x1 || a.y == b.y && y0 != y1 {
			return
		}
		r := box{min(a.x, b.x), min(a.y, b.y), max(a.x, b.x), max(a.y, b.y)}
		// A border would blot out a narrow bar.
		if len(l.Borders) == 0 || at(l.Fills, i) != None && min(r.width(), r.height()) < 2 &&
			max(len(l.X0), len(l.Y0)) > 100 {
			v.fill(r.outline(), orColor(at(l.Fills, i), LightGray))
			return
		}
		r = v.snapBox(r)
		v.fill(r.outline(), orColor(at(l.Fills, i), LightGray))
		v.strokeClosed(r.outline(), at(l.Borders, i))
	})
}

func (l Boxes) entry() Entry { return Entry{Label: l.Label, Fill: orColor(at(l.Fills, 0), LightGray)} }

// Polygon is filled shapes, set apart by NaN. Fills and Borders are recycled over the shapes.
type Polygon struct {
	X, Y    []float64
	Fills   []Color
	Borders []Style
}

func (l Polygon) extend(x, y *span) { extendBoth(x, y, l.X, l.Y) }

// mostCorners is the limit for a filled shape, once it is thinned.
const mostCorners = 200000

func (l Polygon) draw(v *view) {
	corner := func(i int) point { return v.point(abscissa(l.X, i), l.Y[i]) }
	for from, shapes := 0, 0; from < len(l.Y); from++ {
		end := from
		fill := orColor(at(l.Fills, shapes), None)
		outline := thinner{grain: v.grain}
		for ; end < len(l.Y) && corner(end).finite(); end++ {
			if fill.A > 0 {
				outline.add(corner(end))
			}
			if len(outline.kept) > mostCorners {
				check(work.Limitf("a filled polygon passes the limit of %d corners that can be told apart; "+
					"give them in their order round the shape", mostCorners))
			}
		}
		if end == from {
			continue
		}
		outline.flush()
		v.fill(v.clipPolygon(outline.kept), fill)
		if len(l.Borders) > 0 {
			t := v.tracer(at(l.Borders, shapes))
			for i := from; i < end; i++ {
				t.to(corner(i))
			}
			t.to(corner(from))
			t.lift()
		}
		from = end
		shapes++
	}
}

// Anchor is the point of a text that lies at its place, as shares of its width
// and height from its middle: X = -0.5 is the left end, Y = 0.5 the top.
type Anchor struct{ X, Y float64 }

// Text writes labels at places. All slices but Y are recycled. A label at the
// edge is moved in, so that it stays whole.
type Text struct {
	X, Y    []float64
	Labels  []string
	Anchors []Anchor
	Offset  float64 // from the place, in letters, away from an anchor at the edge
	Colors  []Color
	Sizes   []float64 // 0 is 1
	Angle   float64   // in degrees
}

func (l Text) extend(x, y *span) { extendBoth(x, y, l.X, l.Y) }

func (l Text) draw(v *view) {
	for i, y := range l.Y {
		p := v.point(abscissa(l.X, i), y)
		anchor := at(l.Anchors, i)
		if !p.finite() || !v.grown(v.em).holds(p) {
			continue
		}
		t := label{
			text:  at(l.Labels, i),
			size:  v.em * 0.9 * cmp.Or(at(l.Sizes, i), 1),
			color: at(l.Colors, i),
			angle: l.Angle,
		}
		p = point{p.x - 2*anchor.X*l.Offset*v.em, p.y - 2*anchor.Y*l.Offset*v.em}
		if w, h := t.width(), t.height(); l.Angle == 0 && w < v.width() && h < v.height() {
			p.x = min(max(p.x, v.left+w*(0.5+anchor.X)+1), v.right-w*(0.5-anchor.X)-1)
			p.y = min(max(p.y, v.bottom+h*(0.5+anchor.Y)), v.top-h*(0.5-anchor.Y))
		}
		v.write(t, p, anchor)
	}
}

// Names writes a few labels beside their points, each on a side where it meets
// neither another of them nor the frame.
type Names struct {
	X, Y   []float64
	Labels []string
}

func (Names) extend(_, _ *span) {}

func (l Names) draw(v *view) {
	var taken []box
	for i, y := range l.Y {
		p := v.point(abscissa(l.X, i), y)
		taken = append(taken, box{p.x, p.y, p.x, p.y}.grown(0.25*v.em))
	}
	for i := range l.Y {
		p := taken[i].middle()
		name := label{text: at(l.Labels, i), size: 0.75 * v.em}
		w := name.width() / 2
		h := name.height() / 2
		for _, side := range []point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}} {
			middle := point{p.x + side.x*(w+0.4*v.em), p.y + side.y*(h+0.3*v.em)}
			room := box{middle.x - w, middle.y - h, middle.x + w, middle.y + h}
			if v.grown(0.1*v.em).contains(room) && !slices.ContainsFunc(taken, room.meets) {
				v.write(name, middle, Anchor{})
				taken = append(taken, room)
				break
			}
		}
	}
}

// Extent draws nothing, but the limits take its values in.
type Extent struct{ X, Y []float64 }

// Covering gives the least and the greatest finite value, which stand for all of xs in an Extent.
func Covering(xs []float64) []float64 {
	s := newSpan(false)
	s.add(xs...)
	return []float64{s.lo, s.hi}
}

func (l Extent) extend(x, y *span) {
	x.add(l.X...)
	y.add(l.Y...)
}

func (Extent) draw(*view) {}
