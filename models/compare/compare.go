// Package compare measures forecasts, and tests whether two are equally accurate.
//
//	compare.go   Errors, HitRatio and the scale of the MASE
//	dm.go        the test of Diebold and Mariano
//
// A forecast is as long as its series, and NaN marks a missing value in either.
package compare

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Measures describe the errors e = y - forecast. Each is over its terms that are not NaN.
type Measures struct {
	ME, RMSE, MAE float64 // the mean, the root mean square and the mean absolute value
	MPE, MAPE     float64 // the mean and the mean absolute value of 100 e / y
}

// meanOf is the mean of the terms that are not NaN.
func meanOf(n int, term func(t int) float64) float64 {
	var a numeric.Average
	for t := range n {
		a.Add(term(t))
	}
	return a.Mean()
}

// Errors measures a forecast of y.
func Errors(y, forecast []float64) Measures {
	of := func(term func(e, y float64) float64) float64 {
		return meanOf(len(y), func(t int) float64 { return term(y[t]-forecast[t], y[t]) })
	}
	return Measures{
		ME:   of(func(e, _ float64) float64 { return e }),
		RMSE: math.Sqrt(of(func(e, _ float64) float64 { return e * e })),
		MAE:  of(func(e, _ float64) float64 { return math.Abs(e) }),
		MPE:  of(func(e, y float64) float64 { return 100 * e / y }),
		MAPE: of(func(e, y float64) float64 { return math.Abs(100 * e / y) }),
	}
}

// NaiveMAE is the mean of |y(t) - y(t-period)|. An MAE over it is the MASE of
// Hyndman and Koehler (2006).
func NaiveMAE(y []float64, period int) float64 {
	return meanOf(len(y)-period, func(t int) float64 { return math.Abs(y[t+period] - y[t]) })
}

// Autocorrelation is the first of the errors y - forecast.
func Autocorrelation(y, forecast []float64) float64 {
	e := make([]float64, len(y))
	mean := Errors(y, forecast).ME
	for t := range e {
		e[t] = y[t] - forecast[t] - mean
	}
	if len(e) < 2 {
		return math.NaN()
	}
	return numeric.LaggedProduct(e, e, 1) / numeric.LaggedProduct(e, e, 0)
}

// HitRatio is the share of the periods from the second on in which the forecast
// lies on the same side of the last y as y does. If y holds changes, it is the
// share of all periods in which they have the same sign. A missing value is a miss.
func HitRatio(y, forecast []float64, changes bool) float64 {
	return meanOf(len(y), func(t int) float64 {
		base := 0.0
		if !changes && t == 0 {
			return math.NaN()
		} else if !changes {
			base = y[t-1]
		}
		if a, b := y[t]-base, forecast[t]-base; a > 0 && b > 0 || a < 0 && b < 0 || a == 0 && b == 0 {
			return 1
		}
		return 0
	})
}
