package chart

import (
	"cmp"
	"context"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
)

// point is a place on the page, in points from its lower left corner.
type point struct{ x, y float64 }

func (p point) vg() vg.Point { return vg.Point{X: vg.Length(p.x), Y: vg.Length(p.y)} }

func (p point) finite() bool { return p.x-p.x == 0 && p.y-p.y == 0 }

type box struct{ left, bottom, right, top float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.top - b.bottom }
func (b box) middle() point   { return point{(b.left + b.right) / 2, (b.bottom + b.top) / 2} }

func (b box) holds(p point) bool {
	const slack = 1e-6
	return p.x >= b.left-slack && p.x <= b.right+slack && p.y >= b.bottom-slack && p.y <= b.top+slack
}

func (b box) contains(o box) bool {
	return b.holds(point{o.left, o.bottom}) && b.holds(point{o.right, o.top})
}

func (b box) meets(o box) bool {
	return b.left < o.right && o.left < b.right && b.bottom < o.top && o.bottom < b.top
}

func (b box) grown(by float64) box { return box{b.left - by, b.bottom - by, b.right + by, b.top + by} }

// inset takes margins off, in the order of the sides. It always leaves some room.
func (b box) inset(m [4]float64) box {
	across := min(1, 0.85*b.width()/(m[Left]+m[Right]))
	up := min(1, 0.85*b.height()/(m[Bottom]+m[Top]))
	return box{b.left + across*m[Left], b.bottom + up*m[Bottom], b.right - across*m[Right], b.top - up*m[Top]}
}

func (b box) outline() []point {
	return []point{{b.left, b.bottom}, {b.right, b.bottom}, {b.right, b.top}, {b.left, b.top}}
}

// painter draws on a canvas. To stop, it panics with an interruption, which paint recovers.
type painter struct {
	ctx    context.Context
	canvas vg.Canvas
	pixel  float64 // the side of one, or 0 if there are none
	grain  float64 // the finest detail worth drawing
	// missing is the first character that the font lacks.
	missing rune
}

// interruption carries the reason why a page cannot be finished.
type interruption struct{ error }

func check(err error) {
	if err != nil {
		panic(interruption{err})
	}
}

// poll stops the drawing once the context is cancelled. Every loop over data or texts reaches it.
func (p *painter) poll() { check(p.ctx.Err()) }

// snap moves a coordinate to the middle of a pixel, so that a thin line is sharp.
func (p *painter) snap(x float64) float64 {
	if p.pixel == 0 {
		return x
	}
	return (math.Floor(x/p.pixel) + 0.5) * p.pixel
}

func (p *painter) snapBox(b box) box {
	return box{p.snap(b.left), p.snap(b.bottom), p.snap(b.right), p.snap(b.top)}
}

func pathOf(points []point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0].vg())
	for _, p := range points[1:] {
		path.Line(p.vg())
	}
	return path
}

func (p *painter) lineWidth(s Style) float64 { return max(min(cmp.Or(s.Width, 1), 200)*0.75, p.pixel) }

// setStyle prepares a stroke that starts some way into its dashes. It reports whether it would show.
func (p *painter) setStyle(s Style, travelled float64) bool {
	ink := orColor(s.Color, Black)
	width := p.lineWidth(s)
	p.poll()
	if ink.A == 0 {
		return false
	}
	var dashes []vg.Length
	period := 0.0
	for _, digit := range strings.ToUpper(string(s.Dash)) {
		length := float64(max(strings.IndexRune("0123456789ABCDEF", digit), 1)) * max(width, 0.9)
		dashes = append(dashes, vg.Length(length))
		period += length
	}
	p.canvas.SetColor(ink)
	p.canvas.SetLineWidth(vg.Length(width))
	p.canvas.SetLineDash(dashes, vg.Length(math.Mod(travelled, max(period, 1))))
	return true
}

// stroke draws a long line in pieces, none of which keeps the canvas busy for long.
func (p *painter) stroke(points []point, s Style) {
	segments, travelled := vectorPiece, 0.0
	if r, ok := p.canvas.(*raster); ok && len(points) > tangle {
		r.strokeCoarse(p, points, s)
		return
	} else if ok && len(points) > 2*rasterPiece {
		segments = rasterPiece
	}
	for from := 0; from < len(points)-1 && p.setStyle(s, travelled); from += segments {
		piece := points[from:min(from+segments+1, len(points))]
		p.canvas.Stroke(pathOf(piece))
		for i, to := range piece[1:] {
			travelled += math.Hypot(to.x-piece[i].x, to.y-piece[i].y)
		}
	}
}

func (p *painter) strokeClosed(points []point, s Style) {
	if p.setStyle(s, 0) {
		path := pathOf(points)
		path.Close()
		p.canvas.Stroke(path)
	}
}

func (p *painter) fill(points []point, c Color) {
	p.poll()
	if raster, ok := p.canvas.(*raster); ok && len(points) > 16*rasterPiece && c.A > 0 {
		raster.fillLong(p, points, c)
	} else if len(points) > 2 && c.A > 0 {
		path := pathOf(points)
		path.Close()
		p.canvas.SetColor(c)
		p.canvas.Fill(path)
	}
}

// view is a painter within the frame of one panel.
type view struct {
	*painter
	box
	x, y           scale
	xTicks, yTicks []Tick
	em             float64 // the size of letters
}

func (v *view) point(x, y float64) point {
	v.poll()
	return point{v.x.at(x), v.y.at(y)}
}

func (v *view) segment(a, b point, s Style) {
	v.poll()
	if a, b, ok := v.clipSegment(a, b); ok {
		v.stroke([]point{a, b}, s)
	}
}
