package rivals

import (
	"cmp"
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Criterion measures a fit. With N rows, r columns kept, l = r + 1 and
// D = N (log(2 pi MSE) + 1), the first three add to D the usual penalty for l parameters.
type Criterion int

// The criteria.
const (
	AIC Criterion = iota
	AICc
	BIC
	MSE // RSS / N
	criteria
)

// Rolling forecasts each period by least squares on the window periods before it.
// A window of all periods makes that recursive. A collinear column is left out.
// A fit with as many columns as rows is unusable: it has no coefficients or
// criteria and makes no forecast, and its fitted value is y.
func (r Race) Rolling(ctx context.Context, window int) (*Forecast, error) {
	if err := r.check(ctx, 0, window); err != nil {
		return nil, err
	}
	return r.rolling(ctx, r.fullDesign(), window, true)
}

// rolling leaves the p-values at 1 unless tests is set; they are half of the work.
func (r Race) rolling(ctx context.Context, d design, window int, tests bool) (*Forecast, error) {
	n := len(r.Y)
	f := newRegression(n, n, d.width, r.InSample)
	return f, lsq.Slide(ctx, d.columns, r.Y, window, func(t int, fit *lsq.Fit) error {
		usable := f.record(ctx, t, d, fit, min(t+1, window), tests)
		at := t + 1
		if r.InSample {
			at, f.Values[t] = t, r.Y[t]
		}
		if usable && at < n {
			f.Values[at] = 0
			for i, j := range fit.Kept {
				f.Values[at] += fit.Coef[i] * d.columns[j][at]
			}
		}
		return ctx.Err()
	})
}

// once fits the first rows, and applies that fit to all.
func (r Race) once(ctx context.Context, d design, rows int, fitted bool) (*Forecast, error) {
	f := newRegression(len(r.Y), 1, d.width, fitted)
	if rows < 1 {
		return f, nil
	}
	fit, err := lsq.Regress(ctx, lsq.Rows(d.columns, 0, rows), r.Y[:rows], nil)
	if err == nil && f.record(ctx, 0, d, fit, rows, true) {
		clear(f.Values)
		for i, j := range fit.Kept {
			kernel.Axpy(fit.Coef[i], d.columns[j], f.Values)
		}
	}
	return f, cmp.Or(err, ctx.Err())
}

// newRegression has only unusable fits.
func newRegression(periods, fits, width int, fitted bool) *Forecast {
	return &Forecast{
		Values:   missing(periods),
		Fitted:   fitted,
		Coef:     lsq.NewMatrix(fits, width),
		P:        matrixOf(1, fits, width),
		Criteria: matrixOf(math.NaN(), fits, int(criteria)),
	}
}

// record writes a fit on n rows to row t, if it is usable. It stops short if ctx is done.
func (f *Forecast) record(ctx context.Context, t int, d design, fit *lsq.Fit, n int, tests bool) (usable bool) {
	rank := len(fit.Kept)
	if n <= rank {
		return false
	}
	deviance := lsq.Deviance(fit.RSS, n)
	for c, penalty := range [...]lsq.Penalty{AIC: lsq.AIC, AICc: lsq.AICc, BIC: lsq.BIC} {
		f.Criteria[c][t] = penalty(rank+1, n)
		if !math.IsInf(f.Criteria[c][t], 1) {
			f.Criteria[c][t] += deviance
		}
	}
	f.Criteria[MSE][t] = fit.RSS / float64(n)
	var covariance [][]float64
	if tests {
		var err error
		if covariance, err = fit.Covariance(ctx, fit.RSS/float64(n-rank)); err != nil {
			return false
		}
	}
	for i, j := range fit.Kept {
		f.Coef[d.variables[j]][t] = fit.Coef[i]
		if tests && fit.Coef[i] != 0 {
			f.P[d.variables[j]][t] = 2 * dist.PT(math.Abs(fit.Coef[i])/math.Sqrt(covariance[i][i]),
				float64(n-rank), dist.Upper)
		}
	}
	return true
}
