package inference

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Description sums up a sample. The variance divides by n - 1, and the central moments m3 and m4 by n.
type Description struct {
	Mean, SD, Variance, Median, Min, Max float64
	Skew, Kurtosis                       float64 // m3 / SD³ and m4 / SD⁴ - 3
	Variation                            float64 // SD / Mean
}

// Describe takes at least one value, in ascending order.
func Describe(sorted []float64) Description {
	n := float64(len(sorted))
	d := Description{Mean: numeric.Mean(sorted), Variance: numeric.Variance(sorted), Median: numeric.Quantile(sorted, 0.5, 7),
		Min: sorted[0], Max: sorted[len(sorted)-1], Kurtosis: -3}
	d.SD = math.Sqrt(d.Variance)
	d.Variation = d.SD / d.Mean
	for _, x := range sorted {
		z := (x - d.Mean) / d.SD
		d.Skew, d.Kurtosis = d.Skew+z*z*z/n, d.Kurtosis+z*z*z*z/n
	}
	return d
}
