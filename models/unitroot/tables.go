package unitroot

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// percentiles is a printed table: for each probability, a value at each of sizes.
type percentiles []struct {
	p      float64
	values []float64
}

var sizes = []float64{25, 50, 100, 250, 500, 100000}

// The Dickey-Fuller t and coefficient statistics, from Fuller (1976), Introduction
// to Statistical Time Series, tables 8.5.2 and 8.5.1.
var (
	tauNone = percentiles{
		{0.01, []float64{-2.66, -2.62, -2.6, -2.58, -2.58, -2.58}},
		{0.05, []float64{-1.95, -1.95, -1.95, -1.95, -1.95, -1.95}},
		{0.1, []float64{-1.6, -1.61, -1.61, -1.62, -1.62, -1.62}},
	}
	tauConstant = percentiles{
		{0.01, []float64{-3.75, -3.58, -3.51, -3.46, -3.44, -3.43}},
		{0.05, []float64{-3, -2.93, -2.89, -2.88, -2.87, -2.86}},
		{0.1, []float64{-2.63, -2.6, -2.58, -2.57, -2.57, -2.57}},
	}
	tauTrend = percentiles{
		{0.01, []float64{-4.38, -4.15, -4.04, -3.99, -3.98, -3.96}},
		{0.025, []float64{-3.95, -3.8, -3.73, -3.69, -3.68, -3.66}},
		{0.05, []float64{-3.6, -3.5, -3.45, -3.43, -3.42, -3.41}},
		{0.1, []float64{-3.24, -3.18, -3.15, -3.13, -3.13, -3.12}},
		{0.9, []float64{-1.14, -1.19, -1.22, -1.23, -1.24, -1.25}},
		{0.95, []float64{-0.8, -0.87, -0.9, -0.92, -0.93, -0.94}},
		{0.975, []float64{-0.5, -0.58, -0.62, -0.64, -0.65, -0.66}},
		{0.99, []float64{-0.15, -0.24, -0.28, -0.31, -0.32, -0.33}},
	}
	alphaTrend = percentiles{
		{0.01, []float64{-22.5, -25.7, -27.4, -28.4, -28.9, -29.5}},
		{0.025, []float64{-19.9, -22.4, -23.6, -24.4, -24.8, -25.1}},
		{0.05, []float64{-17.9, -19.8, -20.7, -21.3, -21.5, -21.8}},
		{0.1, []float64{-15.6, -16.8, -17.5, -18, -18.1, -18.3}},
		{0.9, []float64{-3.66, -3.71, -3.74, -3.75, -3.76, -3.77}},
		{0.95, []float64{-2.51, -2.6, -2.62, -2.64, -2.65, -2.66}},
		{0.975, []float64{-1.53, -1.66, -1.73, -1.78, -1.78, -1.79}},
		{0.99, []float64{-0.43, -0.65, -0.75, -0.82, -0.84, -0.87}},
	}
)

// Upper tails of KPSS, from Kwiatkowski, Phillips, Schmidt and Shin (1992), Journal
// of Econometrics 54, table 1.
var (
	kpssTails = []float64{0.1, 0.05, 0.025, 0.01}
	kpssLevel = []float64{0.347, 0.463, 0.574, 0.739}
	kpssTrend = []float64{0.119, 0.146, 0.176, 0.216}
)

// at interpolates the table for n observations.
func (t percentiles) at(n float64) (values, ps []float64) {
	for _, row := range t {
		values = append(values, numeric.Lookup(sizes, row.values, n))
		ps = append(ps, row.p)
	}
	return values, ps
}

// critical gives the 10%, 5% and 1% points: above 500 observations, their limits.
func (t percentiles) critical(n int) (cv [3]float64) {
	if n > 500 {
		n = 100000
	}
	values, ps := t.at(float64(n))
	for i, level := range levels {
		cv[i] = values[slices.Index(ps, level)]
	}
	return cv
}

var levels = [3]float64{0.1, 0.05, 0.01}
