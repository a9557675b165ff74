// Package numeric holds the arithmetic behind the language's mathematical and
// summary functions.
//
//	sums.go        compensated sums, means and covariances
//	rounding.go    round, signif, and functions that Go's math has less exactly
//	explog.go      exp and log, by tables
//	fours_*        the same sums, exp and log, four numbers at a time
//	quantile.go    sample quantiles
//	select.go      order statistics without a sort, and a sort that can be cancelled
//	density.go     kernel density estimates
//	serial.go      autocorrelations and linear filters
//	vectors.go     missing and infinite values; differences
//	lookup.go      polynomials, and interpolation in printed tables
package numeric

import "math"

// Total is a sum that carries its rounding error along (Knuth's two-sum). It
// stands in for the extended precision in which R adds.
type Total struct{ sum, lost float64 }

// Plus returns the total with x added.
func (t Total) Plus(x float64) Total {
	sum := t.sum + x
	part := sum - t.sum
	return Total{sum, t.lost + ((t.sum - (sum - part)) + (x - part))}
}

// Join returns the total with another added.
func (t Total) Join(other Total) Total {
	t = t.Plus(other.sum)
	t.lost += other.lost
	return t
}

// Value is the sum.
func (t Total) Value() float64 {
	if math.IsNaN(t.lost) { // the sum is infinite or missing
		return t.sum
	}
	return t.sum + t.lost
}

// Over is the sum divided by n, rounded once.
func (t Total) Over(n float64) float64 {
	q := t.sum / n
	if math.IsNaN(t.lost) || math.IsNaN(q) || math.IsInf(q, 0) {
		return q
	}
	return q + (math.FMA(-q, n, t.sum)+t.lost)/n
}

// TotalOf adds xs.
func TotalOf(xs []float64) (t Total) {
	for _, x := range xs {
		t = t.Plus(x)
	}
	return t
}

// Sum adds xs.
func Sum(xs []float64) float64 {
	if sum, ok := inAnyOrder(xs, nil, 0, 0, 1); ok {
		return sum
	}
	return TotalOf(xs).Value()
}

// Mean is NaN for no values.
func Mean(xs []float64) float64 {
	n := float64(len(xs))
	if mean, ok := inAnyOrder(xs, nil, 0, 0, n); ok {
		return mean
	}
	return TotalOf(xs).Over(n)
}

// Covariance is the sample covariance about these means.
func Covariance(xs, ys []float64, meanX, meanY float64) float64 {
	df := float64(len(xs) - 1)
	if covariance, ok := inAnyOrder(xs, ys, meanX, meanY, df); ok {
		return covariance
	}
	return CrossDeviations(xs, ys, meanX, meanY).Over(df)
}

// laneSums are four Totals side by side, with the sums of the sizes of their terms.
type laneSums struct{ sum, lost, size [4]float64 }

// inAnyOrder is the Total of xs, or with ys their CrossDeviations, over a divisor.
// It adds four terms at a time, and so in another order than theirs. But in any
// order the error of a Total of n terms is at most (n u)² times the sum of their
// sizes, with u = 2⁻⁵³ (Ogita, Rump and Oishi 2005). If the whole of that margin
// rounds to one double, the order does not matter. Otherwise ok is false.
func inAnyOrder(xs, ys []float64, meanX, meanY, divisor float64) (result float64, ok bool) {
	const shortest = 32
	if len(xs) < shortest {
		return 0, false
	}
	var lanes laneSums
	done := sumInFours(&lanes, xs, ys, meanX, meanY)
	if done == 0 {
		return 0, false
	}
	lane := func(k int) Total { return Total{lanes.sum[k], lanes.lost[k]} }
	total := lane(0).Join(lane(1)).Join(lane(2).Join(lane(3)))
	size := lanes.size[0] + lanes.size[1] + lanes.size[2] + lanes.size[3]
	for i := done; i < len(xs); i++ {
		term := xs[i]
		if ys != nil {
			term = float64((term - meanX) * (ys[i] - meanY))
		}
		total = total.Plus(term)
		size += math.Abs(term)
	}
	nu := float64(len(xs)) * 0x1p-53
	margin := 4 * nu * nu * size // for both orders, and the rounding in Over
	below := Total{total.sum, total.lost - margin}.Over(divisor)
	above := Total{total.sum, total.lost + margin}.Over(divisor)
	return below, below == above && size > 1e-200 && size < 1e300
}

// RowTotals sets out to the sums, or the means, of the rows of a matrix that is stored by columns.
func RowTotals(out, data []float64, skipNaN, mean bool) {
	const strip = 64 // so many rows at a time stay in the cache
	for lo := 0; lo < len(out); lo += strip {
		var totals [strip]Total
		var skipped [strip]int
		part := out[lo:min(lo+strip, len(out))]
		for start := lo; start < len(data); start += len(out) {
			for i, x := range data[start : start+len(part)] {
				if skipNaN && math.IsNaN(x) {
					skipped[i%strip]++
				} else {
					totals[i%strip] = totals[i%strip].Plus(x)
				}
			}
		}
		cols := len(data) / len(out)
		for i := range part {
			part[i] = totals[i].Value()
			if mean {
				part[i] = totals[i].Over(float64(cols - skipped[i]))
			}
		}
	}
}

// CrossDeviations is the sum of (x - meanX)(y - meanY).
func CrossDeviations(xs, ys []float64, meanX, meanY float64) (t Total) {
	for i, x := range xs {
		t = t.Plus(float64((x - meanX) * (ys[i] - meanY)))
	}
	return t
}

// Variance is the sample variance, in two passes.
func Variance(xs []float64) float64 {
	mean := Mean(xs)
	return Covariance(xs, xs, mean, mean)
}

// KendallCovariance is the sum over ordered pairs of the product of the signs
// of their differences. poll runs now and then, and may stop it with a panic.
func KendallCovariance(xs, ys []float64, poll func()) (sum float64) {
	for i := range xs {
		poll()
		for j := range i {
			sum += 2 * Sign(xs[i]-xs[j]) * Sign(ys[i]-ys[j])
		}
	}
	return sum
}

// Average is a running mean that leaves out NaN.
type Average struct{ sum, count float64 }

// Add takes in one value.
func (a *Average) Add(x float64) {
	if !math.IsNaN(x) {
		a.sum += x
		a.count++
	}
}

// Mean is NaN for no values.
func (a *Average) Mean() float64 { return a.sum / a.count }
