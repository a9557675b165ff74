package ardl

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"gonum.org/v1/gonum/floats"
)

// scheme is the one way in which a model is resampled: a wild bootstrap that repeats
// the search. y is made again over the sample, in time order, from some coefficients
// and each period's own residual times a random sign. All else stays as observed.
//
// It works with the departure of the new y from the observed one, which is 0 outside
// the sample and follows u(t) = Σ φ_l u(t-l) ± shock(t) - gap(t).
type scheme struct {
	family
	largest *Model
	layout  layout
	phi     []float64 // by lag, from 0
	shocks  []float64 // the residuals, times the root of n over their degrees of freedom
	gaps    []float64 // what the coefficients leave of the observed y
}

// newScheme resamples from coefficients in levels of m, with residuals that have df degrees of freedom.
func (m *Model) newScheme(ctx context.Context, coef, residuals []float64, df int) (*scheme, error) {
	if m.Scope.Foreign && m.exceedsSearch() { // no search can be repeated on these rows
		fixed := *m
		fixed.Scope = Scope{}
		m = &fixed
	}
	largest, err := m.candidate(ctx, m.highestOrders())
	if err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 8*float64(m.N())*float64(len(largest.columns)+4)); err != nil {
		return nil, err
	}
	s := &scheme{
		largest: largest,
		layout:  largest.layout(m.Scope.Lags),
		phi:     m.polynomial(0, coef),
		shocks:  slices.Clone(residuals),
		gaps:    m.residualsOf(coef),
	}
	s.family = newFamily(ctx, largest, s.layout, true)
	floats.Scale(math.Sqrt(float64(m.N())/float64(df)), s.shocks)
	return s, ctx.Err()
}

// residualsOf is y less the columns in levels times some coefficients.
func (m *Model) residualsOf(coef []float64) []float64 {
	e := slices.Clone(m.y)
	for j, column := range m.columns {
		kernel.Axpy(-coef[j], column, e)
	}
	return e
}

// statistic computes some numbers from the resample that r holds.
type statistic func(ctx context.Context, r *resample, rng *rand.Rand, out []float64)

// run returns the sorted draws of so many statistics.
func (s *scheme) run(
	ctx context.Context, resamples, statistics int, seed uint64, f statistic,
) ([]nulldist.Sorted, error) {
	if resamples < 1 {
		return nil, fmt.Errorf("the bootstrap needs at least 1 resample, not %d", resamples)
	}
	plan := nulldist.Plan{Task: "bootstrapping", Draws: resamples, Statistics: statistics, Workspace: s.bytes()}
	return nulldist.Run(ctx, resampling{s, f}, plan, seed)
}

type resampling struct {
	scheme    *scheme
	statistic statistic
}

// Sampler implements nulldist.Design.
func (d resampling) Sampler(ctx context.Context) nulldist.Sampler {
	r := d.scheme.newResample()
	return func(rng *rand.Rand, out []float64) {
		r.draw(rng)
		d.statistic(ctx, r, rng, out)
	}
}

// resample is one worker's current draw.
type resample struct {
	*scheme
	runner    *runner
	departure [][]float64 // one series
}

func (s *scheme) newResample() *resample {
	return &resample{s, s.newRunner(), [][]float64{make([]float64, s.length())}}
}

func (r *resample) draw(rng *rand.Rand) {
	u, phi := r.departure[0], r.phi
	var signs uint64
	for t, slot := range r.slots {
		if t%64 == 0 {
			signs = rng.Uint64()
		}
		next := float64(int(signs&2)-1)*r.shocks[t] - r.gaps[t]
		signs = signs>>1 | signs<<63
		for lag := len(phi) - 1; lag > 0; lag-- {
			next += phi[lag] * u[slot-lag]
		}
		u[slot] = next
	}
}

// refit repeats the search, lets amend change its orders if that is not nil, and fits
// the result to the resample. It returns nil if that cannot be done. The model's
// columns are those of the resample, but its series remain the observed ones.
func (r *resample) refit(ctx context.Context, amend func(orders []int) []int) *Model {
	orders := r.largest.orders()
	if len(r.groups) > 0 {
		r.layout.setOrders(orders, r.runner.search(ctx, r.departure))
	}
	if amend != nil {
		orders = amend(orders)
	}
	m, err := r.largest.candidate(ctx, orders)
	if err != nil {
		return nil
	}
	rebuilt := func(column []float64, weights []LagWeight) []float64 {
		column = slices.Clone(column)
		r.addLags(column, weights, r.departure)
		return column
	}
	m.y = rebuilt(m.y, []LagWeight{{0, 0, 1}})
	for j, weights := range m.lagWeights() {
		if ofY(weights) {
			m.columns[j] = rebuilt(m.columns[j], weights)
		}
	}
	if m.solve(ctx) != nil {
		return nil
	}
	return m
}

// ofY reports whether a column with these weights is made from y.
func ofY(weights []LagWeight) bool { return len(weights) > 0 && weights[0].Variable == 0 }
