package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Finite reports whether x is neither NaN nor infinite.
func Finite(x float64) bool { return x*0 == 0 }

// FirstNotFinite returns the position of the first NaN or infinity in xs, or -1.
func FirstNotFinite(xs []float64) int {
	for i, x := range xs {
		if !Finite(x) {
			return i
		}
	}
	return -1
}

// Present returns a copy of xs without its NaNs.
func Present(xs []float64) []float64 { return slices.DeleteFunc(slices.Clone(xs), math.IsNaN) }

// Minus returns xs - ys, which have one length.
func Minus(xs, ys []float64) []float64 { return floats.SubTo(make([]float64, len(xs)), xs, ys) }

// Changes returns the first differences of xs, which has at least one value. Entry t is xs[t+1] - xs[t].
func Changes(xs []float64) []float64 { return Minus(xs[1:], xs[:len(xs)-1]) }

// Ones returns n ones, the column of an intercept.
func Ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// Pick returns the elements of xs at some positions.
func Pick[T any](xs []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, at := range positions {
		picked[i] = xs[at]
	}
	return picked
}

// HasNaN reports whether some value is NaN.
func HasNaN(xs []float64) bool {
	for _, x := range xs {
		if math.IsNaN(x) {
			return true
		}
	}
	return false
}

// Sequence returns the whole numbers from first to last, which are none if last is the smaller.
func Sequence(first, last int) []float64 {
	xs := make([]float64, max(last-first+1, 0))
	for i := range xs {
		xs[i] = float64(first + i)
	}
	return xs
}
