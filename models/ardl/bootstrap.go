package ardl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
)

// Triple holds a number for each of three statistics: F and T of the bounds test,
// and Fx, the F statistic of the regressors' levels alone.
type Triple struct{ F, T, Fx float64 }

func (t Triple) write(out []float64) { out[0], out[1], out[2] = t.F, t.T, t.Fx }

// tripleDraws holds the draws of F, T and Fx.
type tripleDraws [3]nulldist.Sorted

func (d tripleDraws) p(x Triple) Triple {
	return Triple{d[0].Upper(x.F), d[1].Lower(x.T), d[2].Upper(x.Fx)}
}

func (d tripleDraws) critical(level float64) Triple {
	if check.Level(level) != nil || len(d[0]) == 0 {
		return Triple{math.NaN(), math.NaN(), math.NaN()}
	}
	return Triple{d[0].Quantile(1 - level), d[1].Quantile(level), d[2].Quantile(1 - level)}
}

// Bootstrap is the outcome of the bootstrap bounds test.
type Bootstrap struct {
	Statistic Triple
	Resamples int
	P         Triple // (1 + the resamples at least as extreme) / (resamples + 1)

	draws tripleDraws
}

// Critical returns sample quantiles at a level such as 0.05: upper for F and Fx, lower for T.
func (b *Bootstrap) Critical(level float64) Triple { return b.draws.critical(level) }

// Decision rejects if all three p-values are at most the level.
// A level outside (0, 1) gives the empty Decision.
func (b *Bootstrap) Decision(level float64) bounds.Decision {
	if check.Level(level) != nil {
		return ""
	}
	if max(b.P.F, b.P.T, b.P.Fx) <= level*(1+1e-12) { // a p-value may equal the level but for rounding
		return bounds.Rejection
	}
	return bounds.NoRejection
}

// Bootstrap runs a bounds test with no inconclusive zone, with the three statistics of
// McNown, Sam and Goh (2018). It tests the fit with each searched order of 0 raised to 1.
//
// y is made again from that model under all the restrictions of F, with each residual
// given a random sign, and the lag search is repeated. The regressors stay as observed,
// and y gets no drift: estimates of either would be noise that does not fade, and make
// T reject too often. A seed gives one result on any number of cores.
func (m *Model) Bootstrap(ctx context.Context, resamples int, seed uint64) (*Bootstrap, error) {
	switch {
	case m.fit == nil:
		return nil, check.ErrNotFitted
	case m.Order(0) == 0:
		return nil, m.noOwnLag("the bootstrap")
	case len(m.Data.X) == 0:
		return nil, errors.New("the bootstrap needs at least one regressor; for one series use dfuller()")
	case m.Gaps > 0:
		return nil,
			errors.New("the bootstrap needs a sample without gaps; use subset to keep one unbroken stretch")
	}
	m, err := m.onCommonSample(ctx)
	if err != nil {
		return nil, err
	}
	tested, err := m.fitCandidate(ctx, m.raise(m.orders()))
	if err != nil {
		return nil, err
	}
	b := &Bootstrap{Resamples: resamples}
	if b.Statistic, err = tested.statistics(ctx); err != nil {
		return nil, err
	}
	s, err := tested.nullScheme(ctx)
	if err != nil {
		return nil, err
	}
	draws, err := s.run(ctx, resamples, 3, seed,
		func(ctx context.Context, r *resample, _ *rand.Rand, out []float64) {
			r.runner.test(ctx, r.departure).write(out)
		})
	if err != nil {
		return nil, err
	}
	b.draws = tripleDraws(draws)
	b.P = b.draws.p(b.Statistic)
	return b, nil
}

// nullScheme resamples from the fit without levels, less its deterministic and exogenous terms.
func (m *Model) nullScheme(ctx context.Context) (*scheme, error) {
	l := m.layout(nil)
	columns := mix(slices.Concat(l.changes, l.outside), m.columns)
	change := numeric.Minus(m.y, m.columns[m.first[0]])
	fit, err := lsq.Regress(ctx, columns, change, nil)
	if err != nil {
		return nil, err
	}
	if len(fit.Aliased) > 0 {
		return nil, nulldist.ErrDegenerate
	}
	coef := m.inLevels(l.changes, fit.Coef)
	coef[m.first[0]]++
	return m.newScheme(ctx, coef, fit.Residuals(columns, change), m.N()-len(columns))
}
