package dist

import "math"

// invert finds the x > 0 with the tails want. logSlope is the logarithm of x
// times the density. It runs Newton's method on the logarithm of the smaller
// tail against log x, inside a bracket that it halves when Newton is slow.
func invert(want tails, x float64, at func(float64) tails, logSlope func(float64) float64) float64 {
	switch {
	case math.IsNaN(want.lower):
		return math.NaN()
	case math.IsInf(want.lower, -1):
		return 0
	case math.IsInf(want.upper, -1):
		return math.Inf(1)
	}
	tail, sign := Lower|Log, 1.0
	if want.upper < want.lower {
		tail, sign = Upper|Log, -1
	}
	const least, most = 0x1p-1022, 0x1p1022
	lo, hi, last := least, most, math.Inf(1)
	for range 300 {
		logP := at(x).as(tail)
		excess := sign * (logP - want.as(tail))
		switch {
		case math.IsNaN(excess):
			return excess
		case excess > 0:
			hi = x
		default:
			lo = x
		}
		step := -excess * math.Exp(logP-logSlope(x))
		next := x * math.Exp(step)
		// What Newton's method leaves is of the order of step times the larger of the two.
		if math.Abs(step)*max(math.Abs(step), math.Abs(excess)) < 1e-15 && math.Abs(excess) < 1e-3 {
			return next
		}
		if !(next > lo && next < hi) || math.Abs(step) > 0.9*last {
			next = math.Sqrt(lo) * math.Sqrt(hi)
			step = math.Inf(1)
		}
		if hi/lo < 1+1e-15 {
			break
		}
		x = next
		last = math.Abs(step)
	}
	switch {
	case hi < 2*least:
		return 0
	case lo > most/2:
		return math.Inf(1)
	}
	return x
}
