package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"gonum.org/v1/gonum/floats"
)

// JarqueBera tests for normality by n (skewness²/6 + (kurtosis - 3)²/24), with
// moments divided by n (Jarque and Bera 1980).
func JarqueBera(x []float64) (Test, error) {
	z, err := standardized(x, 2)
	if err != nil {
		return Test{}, err
	}
	n, skewness, excess := float64(len(z)), 0.0, -3.0
	for _, v := range z {
		skewness += v * v * v / n
		excess += v * v * v * v / n
	}
	return chiSquared(n*(skewness*skewness/6+excess*excess/24), 2), nil
}

// ShapiroWilk tests 3 to 5,000 values for normality by W, the squared correlation
// of the sorted values with weights a. The weights and the p-value are the
// approximations of Royston (1992, 1995).
func ShapiroWilk(x []float64) (Test, error) {
	if len(x) > 5000 {
		return Test{}, fmt.Errorf("x has %d values, but the Shapiro-Wilk test takes at most 5000; "+
			"use jarque.bera.test()", len(x))
	}
	z, err := standardized(x, 3)
	if err != nil {
		return Test{}, err
	}
	slices.Sort(z)
	n := float64(len(z))
	w := min(math.Pow(floats.Dot(shapiroWeights(len(z)), z), 2)/n, 1)
	if n == 3 {
		return Test{Statistic: w, P: min(max(6/math.Pi*(math.Asin(math.Sqrt(w))-math.Pi/3), 0), 1)}, nil
	}
	v := math.Log1p(-w)
	at := math.Log(n)
	mean := []float64{-1.5861, -0.31082, -0.083751, 0.0038915}
	logSD := []float64{-0.4803, -0.082676, 0.0030302}
	if n <= 11 {
		v = -math.Log(max(0.459*n-2.273-v, 0))
		at = n
		mean = []float64{0.544, -0.39978, 0.025054, -0.0006714}
		logSD = []float64{1.3822, -0.77857, 0.062767, -0.0020322}
	}
	return Test{
		Statistic: w,
		P: dist.PNorm((v-numeric.Polynomial(mean, at))/math.Exp(numeric.Polynomial(logSD, at)),
			dist.Upper),
	}, nil
}

func shapiroWeights(n int) []float64 {
	a := make([]float64, n)
	for i := range a {
		a[i] = dist.QNorm((float64(i)+0.625)/(float64(n)+0.25), dist.Lower)
	}
	floats.Scale(1/length(a), a)
	if n == 3 {
		return a
	}
	corrections := [][]float64{
		{0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056},
		{0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633},
	}
	if n <= 5 {
		corrections = corrections[:1]
	}
	left := 1.0
	for i, correction := range corrections {
		a[n-1-i] += numeric.Polynomial(correction, 1/math.Sqrt(float64(n)))
		a[i] = -a[n-1-i]
		left -= 2 * a[i] * a[i]
	}
	inner := a[len(corrections) : n-len(corrections)]
	floats.Scale(math.Sqrt(left)/length(inner), inner)
	return a
}
