package dma

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Standardize replaces each v of x by (v - mean) / sd. If x never changes, it
// becomes NaN, and ok is false. A NaN in x makes all of it NaN.
func Standardize(x []float64) (ok bool) {
	return rescale(x, numeric.Mean(x), math.Sqrt(numeric.Variance(x)))
}

// Normalize is as Standardize, with (v - min) / (max - min).
func Normalize(x []float64) (ok bool) {
	return len(x) == 0 || rescale(x, slices.Min(x), slices.Max(x)-slices.Min(x))
}

func rescale(x []float64, origin, unit float64) bool {
	flat := len(x) > 0 && slices.Min(x) == slices.Max(x)
	if flat {
		unit = math.NaN()
	}
	for i, v := range x {
		x[i] = (v - origin) / unit
	}
	return !flat
}

// Shares divides each v of x by their sum. If that is 0, x becomes NaN, and ok is false.
func Shares(x []float64) (ok bool) {
	sum := numeric.Sum(x)
	if ok = sum != 0; !ok {
		sum = math.NaN()
	}
	for i := range x {
		x[i] /= sum
	}
	return ok || len(x) == 0
}
