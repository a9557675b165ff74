package chart

import "math"

// clipSegment cuts a segment to a box (Liang and Barsky, 1984).
func (b box) clipSegment(from, to point) (_, _ point, ok bool) {
	if b.holds(from) && b.holds(to) {
		return from, to, true
	}
	dx, dy := to.x-from.x, to.y-from.y
	enter, leave := 0.0, 1.0
	for _, edge := range [4][2]float64{{-dx, from.x - b.left}, {dx, b.right - from.x}, {-dy, from.y - b.bottom}, {dy, b.top - from.y}} {
		switch toward, room := edge[0], edge[1]; {
		case toward < 0:
			enter = max(enter, room/toward)
		case toward > 0:
			leave = min(leave, room/toward)
		case !(room >= 0):
			return from, to, false
		}
	}
	along := func(t float64) point {
		return point{min(max(from.x+t*dx, b.left), b.right), min(max(from.y+t*dy, b.bottom), b.top)}
	}
	start, end := along(enter), along(leave)
	return start, end, enter <= leave && start.finite() && end.finite()
}

// clipPolygon cuts a polygon to a box (Sutherland and Hodgman, 1974).
func (b box) clipPolygon(points []point) []point {
	for _, inside := range []func(point) float64{
		func(p point) float64 { return p.x - b.left }, func(p point) float64 { return b.right - p.x },
		func(p point) float64 { return p.y - b.bottom }, func(p point) float64 { return b.top - p.y },
	} {
		var kept []point
		for i, to := range points {
			from := points[(i+len(points)-1)%len(points)]
			if was, is := inside(from), inside(to); was < 0 != (is < 0) {
				t := was / (was - is)
				kept = append(kept, point{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)})
			}
			if inside(to) >= 0 {
				kept = append(kept, to)
			}
		}
		points = kept
	}
	for i, p := range points {
		if !p.finite() {
			return nil
		}
		points[i] = point{min(max(p.x, b.left), b.right), min(max(p.y, b.bottom), b.top)}
	}
	return points
}

// thinner keeps, of the consecutive points within one grain across, only the
// first, the lowest, the highest and the last. The picture stays the same.
type thinner struct {
	grain           float64
	kept            []point
	column          float64
	count           int // of points in the column
	low, high, last point
	lowFirst        bool
}

func (t *thinner) add(p point) {
	if column := math.Floor(p.x / t.grain); t.count == 0 || column != t.column {
		t.flush()
		t.kept, t.column, t.low, t.high = append(t.kept, p), column, p, p
	} else if p.y < t.low.y {
		t.low, t.lowFirst = p, false
	} else if p.y > t.high.y {
		t.high, t.lowFirst = p, true
	}
	t.last = p
	t.count++
}

func (t *thinner) flush() {
	if t.count > 1 {
		first, rest := t.kept[len(t.kept)-1], [3]point{t.high, t.low, t.last}
		if t.lowFirst {
			rest[0], rest[1] = t.low, t.high
		}
		for i, p := range rest {
			if p != t.kept[len(t.kept)-1] && (p != first || i == 2) {
				t.kept = append(t.kept, p)
			}
		}
	}
	t.count = 0
}

// tracer strokes a line point by point, clipped to the frame and thinned.
type tracer struct {
	v        *view
	style    Style
	run      thinner
	previous point
	down     bool
}

func (v *view) tracer(s Style) *tracer { return &tracer{v: v, style: s, run: thinner{grain: v.grain}} }

func (t *tracer) to(p point) {
	t.v.poll()
	from, wasDown := t.previous, t.down
	if t.previous, t.down = p, true; !wasDown {
		return
	}
	start, end, ok := t.v.clipSegment(from, p)
	if !ok {
		return
	}
	if t.run.count == 0 {
		t.run.add(start)
	}
	const longestRun = 1 << 19
	if t.run.add(end); !t.v.holds(p) || len(t.run.kept) > longestRun {
		t.finishRun()
	}
}

// lift ends the stroke; the next point starts a new one.
func (t *tracer) lift() {
	t.finishRun()
	t.down = false
}

func (t *tracer) finishRun() {
	t.run.flush()
	t.v.stroke(t.run.kept, t.style)
	t.run.kept = t.run.kept[:0]
}
