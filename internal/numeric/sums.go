// Package numeric holds the arithmetic behind the language's mathematical and
// summary functions.
//
//	sums.go        compensated sums, means and covariances
//	rounding.go    round, signif, and functions that Go's math has less exactly
//	explog.go      exp and log, by tables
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
func Sum(xs []float64) float64 { return TotalOf(xs).Value() }

// Mean is NaN for no values.
func Mean(xs []float64) float64 { return TotalOf(xs).Over(float64(len(xs))) }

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
	return CrossDeviations(xs, xs, mean, mean).Over(float64(len(xs) - 1))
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
		a.sum, a.count = a.sum+x, a.count+1
	}
}

// Mean is NaN for no values.
func (a *Average) Mean() float64 { return a.sum / a.count }
