package inference

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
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
	d := Description{
		Mean:     numeric.Mean(sorted),
		Variance: numeric.Variance(sorted),
		Median:   numeric.Quantile(sorted, 0.5, 7),
		Min:      sorted[0],
		Max:      sorted[len(sorted)-1],
		Kurtosis: -3,
	}
	d.SD = math.Sqrt(d.Variance)
	d.Variation = d.SD / d.Mean
	for _, x := range sorted {
		z := (x - d.Mean) / d.SD
		d.Skew += z * z * z / n
		d.Kurtosis += z * z * z * z / n
	}
	return d
}

// Shape holds the moments of a sample that a paper's first table shows. What the sample cannot tell is NaN.
type Shape struct {
	Mean, SD           float64 // the variance divides by n - 1
	Skewness, Kurtosis float64 // from moments that divide by n; the kurtosis of a normal is 3
	JarqueBera, P      float64 // the test of normality
}

// ShapeOf takes at least one value, and none that is missing.
func ShapeOf(x []float64) Shape {
	n := float64(len(x))
	s := Shape{Mean: numeric.Mean(x)}
	spread := slices.Max(x) - slices.Min(x)
	var second, third, fourth float64 // in units of the spread, so that they cannot overflow
	for _, v := range x {
		d := (v - s.Mean) / spread
		second += d * d / n
		third += d * d * d / n
		fourth += d * d * d * d / n
	}
	s.Skewness = third / math.Pow(second, 1.5)
	if math.Abs(s.Skewness) < 1e-13 { // only rounding, as in a column of years
		s.Skewness = 0
	}
	s.Kurtosis = fourth / (second * second)
	s.JarqueBera = n / 6 * (s.Skewness*s.Skewness + (s.Kurtosis-3)*(s.Kurtosis-3)/4)
	s.P = dist.PChisq(s.JarqueBera, 2, dist.Upper)
	if spread == 0 {
		second = 0
	}
	s.SD = spread * math.Sqrt(second*n/(n-1))
	return s
}
