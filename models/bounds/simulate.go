package bounds

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds/internal/null"
	"github.com/tsl-lang/tsl/models/internal/check"
	"gonum.org/v1/gonum/floats"
)

const (
	simulationSeed = 20200820
	drawsPerTask   = 128 * kernel.Width
)

// Design describes one regression in full.
type Design struct {
	Case Case
	N    int
	Lags [][]int // the kept lags, ascending: of y (1 or more), then of each regressor
	// Changes, if not nil, adds first differences of each variable at these lags.
	Changes [][]int
	Exog    [][]float64 // further columns, as observed
	Trend   []float64   // the trend as observed; nil for 1..N
}

// Simulate returns the distribution of reps draws from d. In each, y is a
// random walk whose step is its lowest lag, and the regressors are independent
// normal noise for I(0) and its running sums for I(1). Walks start 50 periods
// early. The seed is fixed, and the number of cores does not matter.
func Simulate(ctx context.Context, d Design, reps int) (Distribution, error) {
	design, err := d.errorCorrection()
	if err != nil {
		return nil, err
	}
	if reps < 1 {
		return nil, fmt.Errorf("reps is %d, but must be at least 1", reps)
	}
	if err := work.Reserve(ctx, 32*float64(reps)+float64(work.Workers(ctx))*design.Bytes()); err != nil {
		return nil, err
	}
	var s sample
	for b := range 2 {
		s.f[b], s.t[b] = make([]float64, reps), make([]float64, reps)
	}
	samplers := make([]*null.Sampler, work.Workers(ctx))
	f := null.F(int(d.Case))
	t := null.T(int(d.Case))
	err = work.Each(ctx, "simulating bounds", (reps+drawsPerTask-1)/drawsPerTask, func(worker, task int) error {
		if samplers[worker] == nil {
			samplers[worker] = null.NewSampler(ctx, design)
		}
		rng := work.Stream(simulationSeed, task)
		batch := [2][]null.Statistics{make([]null.Statistics, 1), make([]null.Statistics, 1)}
		for at := task * drawsPerTask; at < min((task+1)*drawsPerTask, reps); at += kernel.Width {
			if err := samplers[worker].Draw(ctx, rng, batch); err != nil {
				return err
			}
			for b := range 2 {
				copy(s.f[b][at:], batch[b][0][f][:])
				copy(s.t[b][at:], batch[b][0][t][:])
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc([][]float64{s.f[0], s.f[1]}, floats.HasNaN) {
		return nil, errors.New("the design is too close to collinear to be simulated")
	}
	return &s, nil
}

// errorCorrection writes each variable's lags as one level and the changes
// between them. The hypothesis is then about the levels alone.
func (d Design) errorCorrection() (null.Design, error) {
	out := null.Design{N: d.N}
	if err := d.Case.Check(); err != nil {
		return out, err
	}
	if len(d.Lags) == 0 || slices.Contains(d.Lags[0], 0) {
		return out, errors.New("the first lags must be those of y, from 1 up")
	}
	for v, lags := range d.Lags {
		if len(lags) == 0 || lags[0] < 0 {
			return out, fmt.Errorf("variable %d needs at least one lag, and none below 0", v)
		}
		out.Levels = append(out.Levels, null.Term{Var: v, Lag: lags[0]})
		for i, older := range lags[1:] {
			if older <= lags[i] {
				return out, fmt.Errorf("the lags of variable %d must ascend", v)
			}
			out.Short = append(out.Short, null.Term{Var: v, Lag: lags[i], Span: older - lags[i]})
		}
	}
	for v, lags := range d.Changes {
		for _, lag := range lags {
			if v >= len(d.Lags) || lag < 0 || v == 0 && lag == 0 {
				return out,
					errors.New("changes must be of the variables, from lag 1 for y and from 0 for a regressor")
			}
			out.Short = append(out.Short, null.Term{Var: v, Lag: lag, Span: 1})
		}
	}
	short := len(d.Exog) + len(out.Short)
	if k := short + len(d.Lags) + d.Case.Terms(); d.N <= k {
		return out, fmt.Errorf("%d observations are too few for %d coefficients", d.N, k)
	}
	observed := slices.Clone(d.Exog)
	if d.Trend != nil {
		observed = append(observed, d.Trend)
	}
	for j, col := range observed {
		if len(col) != d.N {
			return out, fmt.Errorf("an observed column has %d values for %d observations", len(col), d.N)
		}
		if d.Case >= Intercept { // both regressions have an intercept, so centring only gains digits
			observed[j] = slices.Clone(col)
			floats.AddConst(-floats.Sum(col)/float64(d.N), observed[j])
		}
	}
	out.Fixed = observed[:len(d.Exog)]
	out.Stops = []int{short}
	if d.Trend != nil {
		out.Trend = observed[len(d.Exog)]
	}
	return out, nil
}

// sample holds the draws of each statistic at each bound.
type sample struct{ f, t [2][]float64 }

func (s *sample) Critical(level float64) Values {
	if check.Level(level) != nil {
		return Values{F: missing(), T: missing()}
	}
	var v Values
	for b := range 2 {
		v.F[b] = null.Quantiles(s.f[b], []float64{1 - level})[0]
		v.T[b] = null.Quantiles(s.t[b], []float64{level})[0]
	}
	return v
}

func (s *sample) P(f, t float64) Values {
	return Values{F: shares(s.f, f, 1), T: shares(s.t, t, -1)}
}

// shares finds how often the draws reach the statistic, in the given direction.
func shares(draws [2][]float64, statistic, direction float64) Pair {
	if math.IsNaN(statistic) {
		return missing()
	}
	var p Pair
	for b, x := range draws {
		beyond := floats.Count(func(v float64) bool { return direction*(v-statistic) >= 0 }, x)
		p[b] = float64(beyond) / float64(len(x))
	}
	return p
}
