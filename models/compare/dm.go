package compare

import (
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
)

// Variant is a form of the Diebold-Mariano test.
type Variant int

// The variants; see DieboldMariano.
const (
	Plain    Variant = iota // A(1), normal
	Modified                // A(1) B(1), t with N - 1 degrees of freedom
	Lagged                  // A(h) B(h) with h = 1 + floor(N^(1/3) / 2), t likewise
)

// Test is the outcome of DieboldMariano.
type Test struct {
	Statistic float64
	// The p-values. Greater is the upper tail, and is small when the rival is more accurate.
	Different, Greater, Less float64
	// FellBack says that the variance under Lagged was not positive, so h is 1.
	FellBack bool
}

// DieboldMariano compares the squared errors of two forecasts, over the N periods
// that have both and y (Diebold and Mariano 1995; Harvey, Leybourne and Newbold
// 1997). With u = (y - first)² - (y - rival)² and its autocovariances g,
//
//	A(h) = mean(u) / sqrt((g(0) + 2 g(1) + ... + 2 g(h-1)) / N)
//	B(h) = sqrt((N + 1 - 2 h + h (h - 1) / N) / N)
func DieboldMariano(y, first, rival []float64, variant Variant) (Test, error) {
	if len(first) != len(y) || len(rival) != len(y) {
		return Test{}, errors.New("the forecasts must be as long as y")
	}
	var u []float64
	size := 0.0
	for t := range y {
		if a, b := y[t]-first[t], y[t]-rival[t]; !math.IsNaN(y[t]) &&
			!math.IsNaN(first[t]) && !math.IsNaN(rival[t]) {
			u = append(u, a*a-b*b)
			size = max(size, a*a, b*b)
		}
	}
	if len(u) < 2 {
		return Test{}, errors.New("fewer than 2 periods have y and both forecasts")
	}
	n := float64(len(u))
	mean := numeric.Mean(u)
	h := 1
	for t := range u {
		u[t] = (u[t] - mean) / size
	}
	g0 := numeric.LaggedProduct(u, u, 0)
	if math.IsNaN(size - size) {
		return Test{}, errors.New("a value is infinite, or too large to be squared")
	} else if !(g0 > 1e-28) {
		return Test{}, errors.New("the squared errors differ by the same amount in every period, " +
			"so there is nothing to test; is a forecast repeated?")
	}
	variance := g0
	for ; variant == Lagged && 8*h*h*h <= len(u); h++ {
		variance += 2 * numeric.LaggedProduct(u, u, h)
	}
	var test Test
	if !(variance > 0) {
		test.FellBack, variance, h = true, g0, 1
	}
	test.Statistic = mean / size / math.Sqrt(variance/n)
	df := math.Inf(1)
	if variant != Plain {
		test.Statistic *= math.Sqrt((n + 1 - float64(2*h) + float64(h*(h-1))/n) / n)
		df = n - 1
	}
	test.Greater = dist.PT(test.Statistic, df, dist.Upper)
	test.Less = dist.PT(test.Statistic, df, dist.Lower)
	test.Different = 2 * min(test.Greater, test.Less)
	return test, nil
}
