package chart

import "math"

// span collects the range of the numbers that an axis can show.
type span struct {
	lo, hi   float64
	positive bool // only those above zero count
}

func newSpan(positive bool) span { return span{math.Inf(1), math.Inf(-1), positive} }

func (s *span) empty() bool { return s.lo > s.hi }

func (s *span) add(xs ...float64) {
	for _, x := range xs {
		if x-x != 0 || s.positive && x <= 0 {
			continue
		}
		if x < s.lo {
			s.lo = x
		}
		if x > s.hi {
			s.hi = x
		}
	}
}

// limits gives two different ends: the axis's own, or those of the data.
func (a Axis) limits(data span) (lo, hi float64) {
	switch lo, hi = a.Min, a.Max; {
	case lo != hi && lo-lo == 0 && hi-hi == 0 && (!a.Log || min(lo, hi) > 0):
	case data.empty() && a.Log:
		return 1, 10
	case data.empty():
		return 0, 1
	default:
		lo, hi = data.lo, data.hi
	}
	// Keep clear of overflow and underflow, and of a range that rounding alone has made.
	const largest, smallest = 1e307, 1e-300
	lo = min(max(lo, -largest), largest)
	hi = min(max(hi, -largest), largest)
	switch size := max(math.Abs(lo), math.Abs(hi)); {
	case math.Abs(hi-lo) > 1e-13*size && size > smallest:
		return lo, hi
	case a.Log:
		return lo / 2, lo * 2
	case size <= smallest || a.Kind != Numbers && size < 1e9:
		return lo - 1, lo + 1
	default:
		return lo - 0.4*size, lo + 0.4*size
	}
}

// scale maps data from lo to hi, in powers of ten if log, onto the page from from to to.
type scale struct {
	lo, hi   float64
	from, to float64
	log      bool
}

func (a Axis) scale(data span) scale {
	lo, hi := a.limits(data)
	if a.Log {
		lo, hi = math.Log10(lo), math.Log10(hi)
	}
	if room := 0.04 * (hi - lo); !a.Tight {
		lo -= room
		hi += room
	}
	return scale{lo: lo, hi: hi, log: a.Log}
}

func (s scale) length() float64 { return s.to - s.from }

// at is the place of x. It is not finite for a number that the axis cannot show.
func (s scale) at(x float64) float64 {
	if s.log {
		x = math.Log10(x)
	}
	return s.place(x)
}

func (s scale) place(x float64) float64 { return s.from + (x-s.lo)/(s.hi-s.lo)*(s.to-s.from) }

// clamped is at, held within the frame. On a logarithmic axis zero lies at the frame.
func (s scale) clamped(x float64) float64 {
	if s.log {
		x = max(x, 0)
	}
	return min(max(s.at(x), s.from), s.to)
}

// reach is at, but puts an infinite place at the frame.
func (s scale) reach(x float64) float64 {
	if place := s.at(x); place-place == 0 {
		return place
	}
	return s.clamped(x)
}

func (s scale) shows(x float64) bool {
	place := s.at(x)
	return place >= s.from-1e-6 && place <= s.to+1e-6
}
