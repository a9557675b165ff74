package unitroot

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
	"gonum.org/v1/gonum/floats"
)

// Terms are the deterministic terms of a Dickey-Fuller regression.
type Terms int

// The choices.
const (
	Constant   Terms = iota
	NoConstant       // none
	Trend            // an intercept and a trend
	Drift            // an intercept that is not zero under the null, so that the statistic is t distributed
)

// Options specify a Dickey-Fuller regression.
type Options struct {
	Terms     Terms
	Lags      int            // the lagged changes, or the most to try
	Search    bool           // whether to choose them from 0 to Lags, on one sample
	Criterion ardl.Criterion // of the search; BIC if empty
	Subset    []bool         // the rows that may be in the sample; nil for all
	Grid      timegrid.Grid  // of the rows; no lag crosses a gap in it
}

// Result is the outcome of DickeyFuller.
type Result struct {
	Statistic, P float64
	Critical     [3]float64 // at 10%, 5% and 1%
	Lags         int
	Model        *ardl.Model // the autoregression, of order Lags + 1
}

// null is a distribution of the statistic: its table, and the polynomials of
// MacKinnon (1994), Journal of Business and Economic Statistics 12.
type null struct {
	regression    bounds.Case
	table         percentiles
	min, cut, max float64
	below, above  []float64
}

var nulls = map[Terms]null{
	NoConstant: {
		bounds.NoIntercept, tauNone, -19.04, -1.04, math.Inf(1), []float64{0.6344, 1.2378, 0.032496},
		[]float64{0.4797, 0.93557, -0.06999, 0.033066},
	},
	Constant: {
		bounds.Intercept, tauConstant, -18.83, -1.61, 2.74, []float64{2.1659, 1.4412, 0.038269},
		[]float64{1.7339, 0.93202, -0.12745, -0.010368},
	},
	Trend: {
		bounds.Trend, tauTrend, -16.18, -2.89, 0.70, []float64{3.2512, 1.6047, 0.049588},
		[]float64{2.5261, 0.61654, -0.37956, -0.060285},
	},
	Drift: {regression: bounds.Intercept},
}

func (d null) p(z float64) float64 {
	switch {
	case z < d.min:
		return 0
	case z > d.max:
		return 1
	case z <= d.cut:
		return dist.PNorm(numeric.Polynomial(d.below, z), dist.Lower)
	}
	return dist.PNorm(numeric.Polynomial(d.above, z), dist.Lower)
}

// DickeyFuller tests for a unit root by the t value of x(t-1) when the change in
// x is regressed on it, the deterministic terms and lagged changes (Dickey and
// Fuller 1979). A missing value drops the periods that need it.
func DickeyFuller(ctx context.Context, x ardl.Series, o Options) (*Result, error) {
	d, known := nulls[o.Terms]
	if !known || o.Lags < 0 {
		return nil, errors.New("the terms must be one of the four choices, and the lags 0 or more")
	}
	if present := numeric.Present(x.Values); len(present) > 1 && floats.Min(present) == floats.Max(present) {
		return nil, fmt.Errorf("%s is constant, so there is nothing to test", x.Name)
	}
	m, err := ardl.Fit(ctx, ardl.Data{Y: x, Subset: o.Subset, Grid: o.Grid}, ardl.Options{
		Lags:       []ardl.Lags{{Order: o.Lags + 1, Search: o.Search}},
		Case:       d.regression,
		Criterion:  o.Criterion,
		Covariance: ardl.Covariance{Kind: ardl.OLS},
	})
	switch short := new(ardl.SampleError); {
	case errors.As(err, &short):
		return nil, fmt.Errorf("%s is too short for %d lags: %w", x.Name, o.Lags, err)
	case errors.As(err, new(*lsq.CollinearError)) || err == nil && m.Exact():
		return nil, fmt.Errorf("%s follows a line or its own past exactly, so there is nothing to test", x.Name)
	case err != nil:
		return nil, err
	}
	r := &Result{Statistic: m.AdjustmentT(), Lags: m.Order(0) - 1, Model: m}
	if o.Terms != Drift {
		r.P = d.p(r.Statistic)
		r.Critical = d.table.critical(m.N())
		return r, nil
	}
	r.P = dist.PT(r.Statistic, float64(m.DF), dist.Lower)
	for i, level := range levels {
		r.Critical[i] = dist.QT(level, float64(m.DF), dist.Lower)
	}
	return r, nil
}
