package ardl

import (
	"context"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Triple holds a number for each statistic of the bootstrap test: F and T of the
// bounds test, and Fx, the F statistic of the regressors' levels alone.
type Triple struct{ F, T, Fx float64 }

// Bootstrap is the outcome of the bootstrap bounds test.
type Bootstrap struct {
	Statistic Triple
	P         Triple // (1 + the resamples at least as extreme) / (resamples + 1)

	f, t, fx []float64 // the resampled statistics, sorted
}

// Critical returns sample quantiles at a level such as 0.05: upper for F and Fx, lower for T.
func (b *Bootstrap) Critical(level float64) Triple {
	if check.Level(level) != nil || len(b.f) == 0 {
		return Triple{math.NaN(), math.NaN(), math.NaN()}
	}
	return Triple{numeric.Quantile(b.f, 1-level, 7), numeric.Quantile(b.t, level, 7), numeric.Quantile(b.fx, 1-level, 7)}
}

// Decision rejects if all three p-values are at most the level. A level outside (0, 1) gives the empty Decision.
func (b *Bootstrap) Decision(level float64) bounds.Decision {
	if check.Level(level) != nil {
		return ""
	}
	if max(b.P.F, b.P.T, b.P.Fx) <= level*(1+1e-12) { // a p-value may equal the level but for rounding
		return bounds.Rejection
	}
	return bounds.NoRejection
}

const resamplesPerTask = 16 * kernel.Width

// Bootstrap runs a bounds test with no inconclusive zone, after McNown, Sam and Goh
// (2018). y is generated from the model under all the restrictions of F. The change
// in each regressor is generated from the intercept, trend and exogenous columns,
// the regressors' levels, and the lagged changes of all variables. Whole rows of
// centred and rescaled residuals are drawn with replacement, and the model is
// fitted again with the same lags. A seed gives one result on any number of cores.
func (m *Model) Bootstrap(ctx context.Context, resamples int, seed uint64) (*Bootstrap, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	if resamples < 1 {
		return nil, fmt.Errorf("the bootstrap needs at least 1 resample, not %d", resamples)
	}
	p, err := m.nullProcess(ctx)
	if err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 24*float64(resamples)+float64(work.Workers(ctx))*p.bytes()); err != nil {
		return nil, err
	}
	b, draws := &Bootstrap{}, lsq.NewMatrix(resamples, 3)
	if b.Statistic, err = p.statisticsByQR(ctx, p.observed); err != nil {
		return nil, err
	}
	b.f, b.t, b.fx = draws[0], draws[1], draws[2]
	workers := make([]*resampler, work.Workers(ctx))
	err = work.Each(ctx, "bootstrapping", (resamples+resamplesPerTask-1)/resamplesPerTask, func(worker, task int) (err error) {
		if workers[worker] == nil {
			if workers[worker], err = newResampler(ctx, p); err != nil {
				return err
			}
		}
		random, end := work.Stream(seed, task), min((task+1)*resamplesPerTask, resamples)
		for at := task * resamplesPerTask; at < end; at += kernel.Width {
			batch, err := workers[worker].draw(ctx, random)
			if err != nil {
				return err
			}
			for i, s := range batch[:min(end-at, kernel.Width)] {
				b.f[at+i], b.t[at+i], b.fx[at+i] = s.F, s.T, s.Fx
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, sample := range draws {
		if err := numeric.Sort(ctx, sample); err != nil {
			return nil, err
		}
	}
	share := func(draws []float64, statistic, direction float64) float64 {
		return float64(1+floats.Count(func(v float64) bool { return direction*(v-statistic) >= 0 }, draws)) / float64(resamples+1)
	}
	b.P = Triple{share(b.f, b.Statistic.F, 1), share(b.t, b.Statistic.T, -1), share(b.fx, b.Statistic.Fx, 1)}
	return b, nil
}
