package panel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/nulldist"
	"gonum.org/v1/gonum/floats"
)

// seed is that of every bootstrap, so that a test repeats and leaves the user's random stream alone.
const seed = 1999

// Test is one statistic. Z is its distance from the mean of the draws,
// in their standard deviations. What is unknown is NaN.
type Test struct {
	Name            string
	Statistic, Z, P float64
}

// recursion rebuilds a series of one unit from a fit on its own lags and on other columns.
type recursion struct {
	observed  []float64
	first     int       // the first entry in the regression
	own       []float64 // the coefficients of its lags
	rest      []float64 // what the other columns give
	residuals []float64
	start     int // the period of entry 0
}

// newRecursion regresses the entries of z from lags up to end on its own lags and some columns.
// The first silent columns are left out of the series that it rebuilds.
func newRecursion(
	ctx context.Context, z []float64, lags, end int, others [][]float64, silent int,
) (recursion, error) {
	columns := slices.Clone(others)
	for lag := 1; lag <= lags; lag++ {
		columns = append(columns, z[lags-lag:end-lag])
	}
	fit, err := lsq.Regress(ctx, columns, z[lags:end], nil)
	if err != nil {
		return recursion{}, err
	}
	coef := make([]float64, len(columns))
	for i, j := range fit.Kept {
		coef[j] = fit.Coef[i]
	}
	r := recursion{
		observed:  z,
		first:     lags,
		own:       coef[len(others):],
		rest:      make([]float64, end-lags),
		residuals: fit.Residuals(columns, z[lags:end]),
	}
	for j := silent; j < len(others); j++ {
		floats.AddScaled(r.rest, coef[j], others[j])
	}
	return r, nil
}

// draw rebuilds the series in z, with each residual times the sign of its
// period. Entries outside the regression stay as observed.
func (r recursion) draw(z, signs []float64) {
	copy(z, r.observed)
	for i, residual := range r.residuals {
		t := r.first + i
		x := r.rest[i] + signs[r.start+t]*residual
		for lag, coef := range r.own {
			x += coef * z[t-1-lag]
		}
		z[t] = x
	}
}

// changeRecursion is the model of a run's dy without cointegration.
func changeRecursion(ctx context.Context, r run, c bounds.Case, lags, leads int) (recursion, error) {
	dy := difference(make([]float64, len(r.y)), r.y)
	end := len(dy) - leads
	intercept := deterministic(min(c, bounds.Intercept), end-lags)
	rec, err := newRecursion(ctx, dy, lags, end,
		slices.Concat(intercept, r.changesOfX(lags, leads, lags, end)), len(intercept))
	rec.start = r.start + 1
	return rec, err
}

// statistics writes those of a panel whose runs have other values of y. It may keep a workspace.
type statistics func(y [][]float64, out []float64)

// bootstrap keeps x, and rebuilds y with one random sign for each
// period. All units share it, which keeps their correlation.
type bootstrap struct {
	runs       []run
	recursions []recursion
	ofChanges  bool // the recursions give dy, which is summed from the first y
	statistics func() statistics
}

// Sampler implements nulldist.Design.
func (b bootstrap) Sampler(context.Context) nulldist.Sampler {
	periods, _ := extent(b.runs)
	signs := make([]float64, periods)
	compute := b.statistics()
	y := make([][]float64, len(b.runs))
	for i, r := range b.runs {
		y[i] = slices.Clone(r.y)
	}
	return func(rng *rand.Rand, out []float64) {
		for t := range signs {
			signs[t] = float64(2*rng.IntN(2) - 1)
		}
		for i, r := range b.recursions {
			if !b.ofChanges {
				r.draw(y[i], signs)
				continue
			}
			r.draw(y[i][1:], signs)
			floats.CumSum(y[i], y[i])
		}
		compute(y, out)
	}
}

// test gives the named statistics of the data with their p-values.
// They reject in the lower tail, but for the first so many.
func (b bootstrap) test(ctx context.Context, names []string, upper, draws int) ([]Test, error) {
	y := make([][]float64, len(b.runs))
	for i, r := range b.runs {
		y[i] = r.y
	}
	observed := make([]float64, len(names))
	b.statistics()(y, observed)
	if at := numeric.FirstNotFinite(observed); at >= 0 {
		return nil, fmt.Errorf("%s is undefined, as the series are collinear or fit exactly; check the formula",
			names[at])
	}
	tests := make([]Test, len(names))
	for i, name := range names {
		tests[i] = Test{name, observed[i], math.NaN(), math.NaN()}
	}
	if draws == 0 {
		return tests, nil
	}
	null, err := nulldist.Run(ctx, b, nulldist.Plan{Task: "bootstrap", Draws: draws, Statistics: len(names)},
		seed)
	if err != nil {
		return nil, err
	}
	for i, sorted := range null {
		t := &tests[i]
		t.Z = (t.Statistic - numeric.Mean(sorted)) / math.Sqrt(numeric.Variance(sorted))
		t.P = sorted.Lower(t.Statistic)
		if i < upper {
			t.P = sorted.Upper(t.Statistic)
		}
	}
	return tests, nil
}

// CointOptions specify a test whose null is no cointegration.
type CointOptions struct {
	Lags      []int       // one for all units; or for Westerlund one for each
	Leads     int         // for Westerlund
	Case      bounds.Case // 1, 3 or 5
	Bandwidth int         // of the long-run variances
	Draws     int         // of the bootstrap; 0 for none
}

// lagsOf gives those of a run's unit.
func (o CointOptions) lagsOf(r run) int { return o.Lags[min(r.unit, len(o.Lags)-1)] }

// prepare checks the options, takes the runs that are usable, and fits their recursions.
func (o CointOptions) prepare(ctx context.Context, d Data, usable func(run) bool) (bootstrap, Sample, error) {
	switch {
	case len(d.X) == 0:
		return bootstrap{}, Sample{}, needRegressor(d)
	case len(o.Lags) != 1 && len(o.Lags) != len(d.Units) || len(o.Lags) == 0:
		return bootstrap{}, Sample{}, fmt.Errorf("lags has %d values; "+
			"give one, or one for each of the %d units", len(o.Lags), len(d.Units))
	case min(slices.Min(o.Lags), o.Leads, o.Bandwidth, o.Draws) < 0:
		return bootstrap{}, Sample{},
			errors.New("the lags, the leads, the bandwidth and the draws cannot be negative")
	case o.Case != bounds.NoIntercept && o.Case != bounds.Intercept && o.Case != bounds.Trend:
		return bootstrap{}, Sample{}, fmt.Errorf("case is %d, but must be 1, 3 or 5", o.Case)
	}
	k := len(d.X)
	runs, s, err := longestRuns(ctx, d, (k+2)*(slices.Max(o.Lags)+2)+(k+1)*o.Leads+2, usable)
	b := bootstrap{runs: runs, ofChanges: true, recursions: make([]recursion, len(runs))}
	for i := 0; i < len(runs) && err == nil; i++ {
		b.recursions[i], err = changeRecursion(ctx, runs[i], o.Case, o.lagsOf(runs[i]), o.Leads)
	}
	return b, s, err
}
