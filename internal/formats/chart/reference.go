package chart

// HLine is a level across the panel, such as a critical value. The limits take it in.
type HLine struct {
	Y float64
	Style
	Label string
}

func (l HLine) extend(_, y *span) { y.add(l.Y) }

func (l HLine) draw(v *view) {
	y := v.snap(v.y.at(l.Y))
	v.segment(point{v.left, y}, point{v.right, y}, l.Style)
}

func (l HLine) entry() Entry { return Entry{Label: l.Label, Line: &l.Style} }

// VLine is an upright line across the panel. The limits take it in.
type VLine struct {
	X float64
	Style
	Label string
}

func (l VLine) extend(x, _ *span) { x.add(l.X) }

func (l VLine) draw(v *view) {
	x := v.snap(v.x.at(l.X))
	v.segment(point{x, v.bottom}, point{x, v.top}, l.Style)
}

func (l VLine) entry() Entry { return Entry{Label: l.Label, Line: &l.Style} }

// Slope is the line y = A + B x; on a logarithmic axis, in powers of ten. It does not widen the limits.
type Slope struct {
	A, B float64
	Style
	Label string
}

func (Slope) extend(_, _ *span) {}

func (l Slope) draw(v *view) {
	a := point{v.left, v.y.place(l.A + l.B*v.x.lo)}
	b := point{v.right, v.y.place(l.A + l.B*v.x.hi)}
	if l.B == 0 {
		a.y, b.y = v.snap(a.y), v.snap(b.y)
	}
	v.segment(a, b, l.Style)
}

func (l Slope) entry() Entry { return Entry{Label: l.Label, Line: &l.Style} }

// Guides are lines across the panel, drawn under the data. NX and NY count the
// cells between them: 0 follows the ticks, and 1 gives no lines.
type Guides struct {
	NX, NY int
	Style
}

func (Guides) extend(_, _ *span) {}

func (l Guides) draw(v *view) {
	l.Color = orColor(l.Color, LightGray)
	places := func(n int, s scale, ticks []Tick) (out []float64) {
		for i := 1; i < min(n, 1000); i++ {
			out = append(out, s.from+(s.to-s.from)*float64(i)/float64(n))
		}
		for i := 0; n == 0 && i < len(ticks); i++ {
			out = append(out, s.at(ticks[i].At))
		}
		return out
	}
	for _, x := range places(l.NX, v.x, v.xTicks) {
		v.segment(point{v.snap(x), v.bottom}, point{v.snap(x), v.top}, l.Style)
	}
	for _, y := range places(l.NY, v.y, v.yTicks) {
		v.segment(point{v.left, v.snap(y)}, point{v.right, v.snap(y)}, l.Style)
	}
}

// isReference reports whether a layer is a line to read the data by, and not data.
func isReference(layer Layer) bool {
	switch l := layer.(type) {
	case Guides:
		return true
	case Slope:
		return l.A == 0 && l.B == 0 && l.Label == ""
	}
	return false
}
