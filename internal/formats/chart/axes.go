package chart

import (
	"cmp"
	"math"
	"slices"
)

var frameStyle = Style{Color: rgb(0x222222), Width: 0.8}

// Distances beside a frame, in letters.
const (
	tickLength = 0.35
	tickGap    = 0.25 // from a tick to its label
	labelGap   = 0.45 // between blocks of text
	cellGap    = 0.6  // round a panel
)

// slant is the angle of labels that do not fit side by side.
const slant = 45

// ruler is a Ruler fitted to a frame.
type ruler struct {
	side   Side
	scale  scale
	ticks  []Tick
	labels []label // one for each tick; empty where it is left out
	em     float64
}

// newRuler fits labels along a scale, within depth of the frame. Labels that
// would collide are slanted if they are words, and then thinned.
func newRuler(pen *painter, r Ruler, s scale, em, depth float64) ruler {
	ticks := slices.DeleteFunc(slices.Clone(r.Ticks), func(t Tick) bool { return !s.shows(t.At) })
	pen.poll()
	slices.SortStableFunc(ticks, func(a, b Tick) int {
		pen.poll()
		return cmp.Compare(s.at(a.At), s.at(b.At))
	})
	if crowd := len(ticks) / int(s.length()/3+1); crowd > 0 {
		ticks = every(ticks, crowd+1)
	}
	fit := ruler{side: r.Side, scale: s, ticks: ticks, labels: make([]label, len(ticks)), em: em}
	if r.NoText {
		return fit
	}
	horizontal := r.Side.isHorizontal()
	size := tickSize * em
	angle := 0.0
	measure := em
	if horizontal && s.crowded(ticks, em, true) {
		measure = 0.85 * em
		if !s.crowded(ticks, measure, true) {
			size = tickSize * measure
		} else if measure = em; slices.ContainsFunc(ticks,
			func(t Tick) bool { return label{text: t.Label, size: size}.width() > 2.6*size }) {
			angle, measure = slant, 1.25*em
		}
	}
	stride := 1
	for s.crowded(every(ticks, stride), measure, horizontal && angle == 0) {
		stride++
	}
	for i := 0; i < len(ticks); i += stride {
		pen.poll()
		fit.labels[i] = (label{text: ticks[i].Label, size: size, angle: angle})
		if !horizontal || angle != 0 {
			fit.labels[i] = fit.labels[i].shortened(depth)
		} else {
			fit.labels[i] = fit.labels[i].shortened(s.length())
		}
	}
	return fit
}

func every(ticks []Tick, stride int) (kept []Tick) {
	for i := 0; i < len(ticks); i += stride {
		kept = append(kept, ticks[i])
	}
	return kept
}

// depth is the room that the ruler takes from the frame outwards.
func (r ruler) depth() float64 {
	if len(r.ticks) == 0 {
		return 0
	}
	text := 0.0
	for _, l := range r.labels {
		switch {
		case l.angle != 0:
			text = max(text, (l.width()+l.height())*math.Sqrt2/2)
		case r.side.isHorizontal():
			text = max(text, l.height())
		default:
			text = max(text, l.width())
		}
	}
	if text > 0 {
		text += tickGap * r.em
	}
	return tickLength*r.em + text
}

// overhang is how far labels reach past the two ends of the frame.
func (r ruler) overhang() (before, after float64) {
	for i, l := range r.labels {
		back := l.height() / 2
		forth := l.height() / 2
		switch {
		case l.angle != 0 && r.side == Top:
			forth = l.width() * math.Sqrt2 / 2
		case l.angle != 0:
			back = l.width() * math.Sqrt2 / 2
		case r.side.isHorizontal():
			back = l.width() / 2
			forth = l.width() / 2
		}
		place := r.scale.at(r.ticks[i].At)
		before = max(before, r.scale.from-place+back)
		after = max(after, place+forth-r.scale.to)
	}
	return before, after
}

func (r ruler) draw(v *view, withLine bool) {
	// out gives the point at a distance outside the frame.
	out := func(along, distance float64) point {
		switch r.side {
		case Bottom:
			return point{along, v.bottom - distance}
		case Left:
			return point{v.left - distance, along}
		case Top:
			return point{along, v.top + distance}
		}
		return point{v.right + distance, along}
	}
	s := v.y
	if r.side.isHorizontal() {
		s = v.x
	}
	for i, tick := range r.ticks {
		along := v.snap(s.at(tick.At))
		l := r.labels[i]
		v.stroke([]point{out(along, 0), out(along, tickLength*r.em)}, frameStyle)
		anchor := [...]Anchor{{Y: 0.5}, {X: 0.5}, {Y: -0.5}, {X: -0.5}}[r.side]
		distance := (tickLength + tickGap) * r.em
		if l.angle != 0 {
			anchor = Anchor{X: anchor.Y}
			distance += l.height() / 4
		}
		v.write(l, out(along, distance), anchor)
	}
	if withLine && len(r.ticks) > 0 {
		v.stroke([]point{out(s.from, 0), out(s.to, 0)}, frameStyle)
	}
}
