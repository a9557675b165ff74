package lanes

import "math"

// Exp sets dst[i] to exp(scale (src[i] - origin)), and returns their sum. No
// exponent may be above 0. From about -700 down the result is 0.
func Exp(dst, src []float64, scale, origin float64) float64 {
	var sum Lanes
	whole := len(src) &^ (Width - 1)
	if whole > 0 {
		exp(dst[:whole], src[:whole], scale, origin, &sum)
	}
	if whole < len(src) {
		rest := filled(math.Inf(-1), src[whole:])
		exp(rest[:], rest[:], scale, origin, &sum)
		copy(dst[whole:len(src)], rest[:])
	}
	return Total(&sum)
}

// Log forms w = scale src[i] + shift, which must be positive and not subnormal.
// It sets dst[i] to log(w) + row[i] and row[i] to w, and returns the largest of dst.
func Log(dst, row, src []float64, scale, shift float64) float64 {
	top := filled(math.Inf(-1), nil)
	whole := len(src) &^ (Width - 1)
	if whole > 0 {
		log(dst[:whole], row[:whole], src[:whole], scale, shift, &top)
	}
	if whole < len(src) {
		rest := filled(src[whole], src[whole:])
		restRow := filled(row[whole], row[whole:len(src)])
		log(rest[:], restRow[:], rest[:], scale, shift, &top)
		copy(dst[whole:len(src)], rest[:])
		copy(row[whole:len(src)], restRow[:])
	}
	return max(top[0], top[1], top[2], top[3], top[4], top[5], top[6], top[7])
}

// filled returns the numbers of first, and then x.
func filled(x float64, first []float64) Lanes {
	out := Lanes{x, x, x, x, x, x, x, x}
	copy(out[:], first)
	return out
}

// Total adds the lanes.
func Total(x *Lanes) float64 {
	return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]))
}

// Sums gathers, for one column and period, the weighted coefficients and the
// weights of the models that have the column. Only the Total of each has a meaning.
type Sums struct{ Coef, Share Lanes }

// Weigh adds to sums, which has an entry for each period of the latest run, the
// i-th of its k columns under the weights w. has is 1 in the lanes that have it.
// The run must have been traced.
func (r *Runner) Weigh(sums []Sums, i, k int, w Rows, has *Lanes) {
	n := len(r.Outcomes)
	weigh(sums[:n], r.Thetas[i:i+(n-1)*k+1], k, w.first(n), has)
}
