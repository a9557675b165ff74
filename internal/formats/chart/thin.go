package chart

import "math"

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
		t.kept = append(t.kept, p)
		t.column = column
		t.low = p
		t.high = p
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
		first := t.kept[len(t.kept)-1]
		rest := [3]point{t.high, t.low, t.last}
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
	t.previous, t.down = p, true
	if !wasDown {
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
	t.run.add(end)
	if !t.v.holds(p) || len(t.run.kept) > longestRun {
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
