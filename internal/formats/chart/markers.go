package chart

import (
	"cmp"
	"math"

	"gonum.org/v1/plot/vg"
)

// Marker is a plotting symbol, numbered as R's pch: 0 to 25 are shapes, and
// from 33 it is the character with that code.
type Marker rune

// Some of the markers.
const (
	NoMarker      Marker = -1
	Circle        Marker = 1
	filledSquare  Marker = 15
	Dot           Marker = 16
	FilledDiamond Marker = 18
	bullet        Marker = 20
	speck         Marker = '.'
)

// Symbol is a marker with its look.
type Symbol struct {
	Marker Marker
	Color  Color
	Fill   Color   // of the markers 21 to 25
	Size   float64 // 0 is 1
	Width  float64 // of its lines
}

// figure is one stroke of a marker of radius 1. Without points it is a circle.
type figure struct {
	points []point
	open   bool
}

var (
	circle   = figure{}
	square   = figure{points: box{-0.9, -0.9, 0.9, 0.9}.outline()}
	diamond  = figure{points: []point{{0, -1.25}, {1.25, 0}, {0, 1.25}, {-1.25, 0}}}
	upward   = figure{points: []point{{0, 1.4}, {-1.2, -0.7}, {1.2, -0.7}}}
	downward = figure{points: []point{{0, -1.4}, {-1.2, 0.7}, {1.2, 0.7}}}
	level    = figure{[]point{{-1.2, 0}, {1.2, 0}}, true}
	upright  = figure{[]point{{0, -1.2}, {0, 1.2}}, true}
	rising   = figure{[]point{{-0.9, -0.9}, {0.9, 0.9}}, true}
	falling  = figure{[]point{{-0.9, 0.9}, {0.9, -0.9}}, true}
	roof     = figure{[]point{{-0.9, -0.9}, {0, 0.9}, {0.9, -0.9}}, true}

	markerFigures = [...][]figure{
		{square}, {circle}, {upward}, {level, upright}, {rising, falling}, {diamond}, {downward},
		{square, rising, falling},
		{level, upright, rising, falling}, {diamond, level, upright},
		{circle, level, upright}, {upward, downward},
		{square, level, upright}, {circle, rising, falling}, {square, roof},
		{square}, {circle}, {upward}, {diamond}, {circle}, {circle},
		{circle}, {square}, {diamond}, {upward}, {downward},
	}
)

func (s Symbol) radius(em float64) float64 {
	r := 0.23 * em * min(cmp.Or(s.Size, 1), 100)
	if s.Marker == bullet {
		return 0.75 * r
	}
	return r
}

func (f figure) path(at point, r float64) (path vg.Path) {
	move := func(p point) vg.Point { return point{at.x + r*p.x, at.y + r*p.y}.vg() }
	if f.points == nil {
		const k = 0.5523 // four cubic curves make a circle
		path.Move(move(point{1, 0}))
		for _, d := range []point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			path.CubeTo(move(point{d.x - k*d.y, d.y + k*d.x}), move(point{k*d.x - d.y, k*d.y + d.x}),
				move(point{-d.y, d.x}))
		}
	} else {
		path.Move(move(f.points[0]))
		for _, p := range f.points[1:] {
			path.Line(move(p))
		}
	}
	if !f.open {
		path.Close()
	}
	return path
}

func (v *view) mark(at point, s Symbol) {
	ink := orColor(s.Color, Black)
	switch {
	case s.Marker == speck:
		v.fill(box{at.x, at.y, at.x, at.y}.grown(max(0.4*min(cmp.Or(s.Size, 1), 100), v.pixel/2)).outline(),
			ink)
	case s.Marker > ' ':
		v.write(label{text: string(rune(s.Marker)), size: 4 * s.radius(v.em), color: ink}, at, Anchor{})
	case s.Marker >= 0 && int(s.Marker) < len(markerFigures):
		for _, f := range markerFigures[s.Marker] {
			path := f.path(at, s.radius(v.em))
			solid := s.Marker >= filledSquare && s.Marker <= bullet
			inner := s.Fill
			if solid {
				inner = ink
			}
			if s.Marker >= filledSquare && inner.A > 0 {
				v.canvas.SetColor(inner)
				v.canvas.Fill(path)
			}
			if !solid && v.setStyle(Style{Color: ink, Width: s.Width}, 0) {
				v.canvas.Stroke(path)
			}
		}
	}
}

// mostPlaces bounds the memory of where marks already lie.
const mostPlaces = 400000

// marker returns the way to draw one of n marks. Many are stamped on a raster,
// and elsewhere left out where the same opaque one already lies.
func (v *view) marker(n int) func(point, Symbol) {
	const many = 2000
	if n < many {
		return v.mark
	}
	if r, ok := v.canvas.(*raster); ok {
		return r.stamper(v)
	}
	drawn := map[[2]int32]Symbol{}
	return func(at point, s Symbol) {
		spacing := max(v.grain, s.radius(v.em)/4)
		place := [2]int32{int32(math.Round(at.x / spacing)), int32(math.Round(at.y / spacing))}
		if earlier, found := drawn[place]; !found || earlier != s || orColor(s.Color, Black).A < 255 {
			if found || len(drawn) < mostPlaces {
				drawn[place] = s
			}
			v.mark(at, s)
		}
	}
}
