package dlm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Equation is any of the models, written in lags of the regressors and of y.
type Equation struct {
	Intercept float64
	X         [][]float64 // the weights of each regressor, from lag 0
	Y         []float64   // those of y, from lag 1
	Variance  float64     // of the errors
}

// Forecast runs the equation on for h periods after the last row of past, with
// earlier forecasts for the lags of y. future holds at least h values of each
// regressor. A value with weight 0 may be missing.
//
// The variance at step s is σ² times the sum of the first s squared impulse
// responses, and the limits are normal. They take the coefficients and the
// regressors as known, and the errors as uncorrelated.
func (e Equation) Forecast(
	ctx context.Context, past Data, future [][]float64, h int, level float64,
) (*ardl.Forecast, error) {
	if err := cmp.Or(check.Horizon(h, 1), check.Level(level)); err != nil {
		return nil, err
	}
	if len(future) != len(e.X) || len(past.X) != len(e.X) {
		return nil, fmt.Errorf("the forecast needs the past and the future of %d regressors", len(e.X))
	}
	for j, path := range future {
		if len(path) < h {
			return nil, fmt.Errorf("h is %d, but x has only %d values of %s; give more, or lower h",
				h, len(path), past.X[j].Name)
		}
	}
	cols := lsq.NewMatrix(h, 5)
	f := &ardl.Forecast{Mean: cols[0], SE: cols[1], Lower: cols[2], Upper: cols[3]}
	psi := cols[4]
	all := past.all()
	paths := append([][]float64{f.Mean}, future...)
	weights := append([][]float64{slices.Concat([]float64{0}, e.Y)}, e.X...)
	z := dist.QNorm((1-level)/2, dist.Upper)
	variance := 0.0
	psi[0] = 1
	for s := range h {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		mean := e.Intercept
		for v, byLag := range weights {
			for lag, w := range byLag {
				if w == 0 {
					continue
				}
				x, err := valueAt(all[v], paths[v], s-lag)
				if err != nil {
					return nil, err
				}
				mean += w * x
			}
		}
		for l, a := range e.Y[:min(s, len(e.Y))] {
			psi[s] += a * psi[s-l-1]
		}
		if !numeric.Finite(mean) {
			return nil, fmt.Errorf("the forecast overflows at step %d, as the model is explosive; lower h", s+1)
		}
		variance += e.Variance * psi[s] * psi[s]
		f.Mean[s], f.SE[s] = mean, math.Sqrt(variance)
		f.Lower[s], f.Upper[s] = mean-z*f.SE[s], mean+z*f.SE[s]
	}
	return f, nil
}

// valueAt returns a series at a step counted from 0; a negative one lies in its past.
func valueAt(past Series, future []float64, step int) (float64, error) {
	if step >= 0 {
		if !numeric.Finite(future[step]) {
			return 0, &ardl.MissingError{Name: past.Name, Step: step + 1}
		}
		return future[step], nil
	}
	row := len(past.Values) + step
	if row < 0 || math.IsNaN(past.Values[row]) {
		return 0, fmt.Errorf("the forecast needs %s in row %d of the data, where it is missing; "+
			"fit on data that end with complete rows", past.Name, row+1)
	}
	return past.Values[row], nil
}
