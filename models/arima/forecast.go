package arima

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// Forecast returns the expectation of the next h values given the sample, and
// their standard errors, sqrt(Sigma2 (1 + psi(1)² + ... + psi(h-1)²)). psi are the
// moving-average weights of the whole model. x continues the columns of X. It
// uses only Spec, Y, Coef and Sigma2.
//
// An estimate by CSS may not be stationary. Its forecasts rest on the conditional errors.
func (m *Model) Forecast(ctx context.Context, h int, x [][]float64) (mean, se []float64, err error) {
	n := len(m.Y)
	if err := errors.Join(m.Check(m.Y), work.Reserve(ctx, 80*(float64(n)+float64(h)))); err != nil {
		return nil, nil, err
	}
	switch {
	case h < 1 || len(m.Coef) != len(m.Names()):
		return nil, nil,
			errors.New("a forecast needs at least one step, and a coefficient for each term of the model")
	case len(x) != len(m.X):
		return nil, nil, fmt.Errorf("the new regressors have %d columns, but the model has %d",
			len(x), len(m.X))
	}
	if err := complete("the new xreg", h, x...); err != nil {
		return nil, nil, err
	}
	parts, beta := m.parts(m.Coef)
	u := slices.Clone(m.Y)
	for j, column := range m.design(0, n, m.X) {
		kernel.Axpy(-beta[j], column, u)
	}
	w := m.difference(u)
	f := newFilter(ctx, m.Spec, len(w))
	f.set(parts)
	if mean, err = f.ahead(w, h); err != nil {
		return nil, nil, err
	}
	se = make([]float64, h+f.q)
	spread(se[1:], f.ma)
	se[0], se = 1, se[:h]
	if err := f.continueAR(se, 0); err != nil {
		return nil, nil, err
	}
	// The differences are undone from the innermost out.
	lags := append(slices.Repeat([]int{m.Period}, m.Seasonal.D), slices.Repeat([]int{1}, m.Order.D)...)
	for i, lag := range slices.Backward(lags) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		past := difference(difference(u, m.Period, min(i, m.Seasonal.D)), 1, max(i-m.Seasonal.D, 0))
		for t := range mean {
			if t < lag {
				mean[t] += past[len(past)+t-lag]
			} else {
				mean[t], se[t] = mean[t]+mean[t-lag], se[t]+se[t-lag]
			}
		}
	}
	for j, column := range m.design(n, n+h, x) {
		kernel.Axpy(beta[j], column, mean)
	}
	sum := 0.0
	for t, psi := range se {
		sum += psi * psi
		se[t] = math.Sqrt(m.Sigma2 * sum)
	}
	return mean, se, nil
}

// continueAR adds to each x from some period on its autoregression on the earlier ones.
func (f *filter) continueAR(x []float64, from int) error {
	for t := from; t < len(x); t++ {
		if t%pollPeriods == 0 && f.ctx.Err() != nil {
			break
		}
		x[t] += recur(f.ar, x, t)
	}
	return f.ctx.Err()
}

// ahead forecasts h values of w.
func (f *filter) ahead(w []float64, h int) ([]float64, error) {
	n := len(w)
	if meanSquare, _ := f.exact(w, false); !math.IsNaN(meanSquare) {
		path := append(f.state[n:], make([]float64, h)...)
		return path[:h], f.continueAR(path, f.r)
	}
	if n <= f.p {
		return nil, errors.New("the model is not stationary, and the series is too short to forecast from")
	}
	f.conditional(w)
	path := append(w, make([]float64, h)...)
	shocks := append(f.errors, make([]float64, f.q)...)
	for t := n; t < n+min(h, f.q); t++ {
		path[t] = recur(f.ma, shocks, t)
	}
	return path[n:], f.continueAR(path, n)
}
