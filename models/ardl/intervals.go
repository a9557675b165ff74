package ardl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/check"
)

// LongRunLimits returns bootstrap limits for the coefficients of LongRun, which allow
// for the lag search. They are θ ± c se, with the classical se, where c is the level
// quantile of |θ* - θ| / se* over resamples from the fit. They are NaN if the fit is not Stable.
func (m *Model) LongRunLimits(
	ctx context.Context, level float64, resamples int, seed uint64,
) (lower, upper []float64, err error) {
	if err := errors.Join(check.Level(level), m.CheckLongRun()); err != nil {
		return nil, nil, err
	}
	theta := m.longRunTerms(EC)
	lower = slices.Repeat([]float64{math.NaN()}, len(theta))
	upper = slices.Clone(lower)
	if !m.Stable() || len(theta) == 0 {
		return lower, upper, nil
	}
	widths, err := m.studentised(ctx, level, resamples, len(theta), seed,
		func(ctx context.Context, r *resample, _ *rand.Rand, out []float64) {
			again := r.refit(ctx, nil)
			if again == nil {
				out[0] = math.NaN()
				return
			}
			for i, t := range again.longRunTerms(EC) {
				out[i] = math.Abs(t.value-theta[i].value) / again.classicalSE(t.gradient)
			}
		})
	if err != nil {
		return nil, nil, err
	}
	for i, t := range theta {
		half := widths[i] * m.classicalSE(t.gradient)
		lower[i], upper[i] = t.value-half, t.value+half
	}
	return lower, upper, nil
}

// studentised resamples from the fit itself, and returns the level quantile of each of so many statistics.
func (m *Model) studentised(
	ctx context.Context, level float64, resamples, count int, seed uint64, f statistic,
) ([]float64, error) {
	if m.Exact() {
		return nil,
			errors.New("the model fits exactly, so there are no residuals to resample; leave out bootstrap")
	}
	s, err := m.newScheme(ctx, m.Coef, m.Residuals, m.DF)
	if err != nil {
		return nil, err
	}
	draws, err := s.run(ctx, resamples, count, seed, f)
	if err != nil {
		return nil, err
	}
	quantiles := make([]float64, count)
	for i, d := range draws {
		quantiles[i] = d.Quantile(level)
	}
	return quantiles, nil
}

// forecastWidths returns, for each step, how many standard errors the bootstrap limits lie from the
// forecast. The true path continues each resample by the fit's coefficients, with residuals drawn
// at random and given random signs. It is set against the resample's own forecast and error.
func (m *Model) forecastWidths(ctx context.Context, o ForecastOptions, ahead future) ([]float64, error) {
	return m.studentised(ctx, o.Level, o.Resamples, o.H, o.Seed,
		func(ctx context.Context, r *resample, rng *rand.Rand, out []float64) {
			out[0] = math.NaN()
			again := r.refit(ctx, nil)
			if again == nil {
				return
			}
			resampled := ahead
			resampled.past = r.recent(ahead.past)
			shocks := make([]float64, o.H)
			for s := range shocks {
				shocks[s] = r.shocks[rng.IntN(len(r.shocks))] * float64(2*rng.IntN(2)-1)
			}
			truth, _, err := m.run(ctx, resampled, shocks)
			if err != nil {
				return
			}
			mean, se, err := again.project(ctx, resampled, o.H, again.Cov)
			if err != nil {
				return
			}
			for s := range out {
				out[s] = math.Abs(truth[s]-mean[s]) / se[s]
			}
		})
}

// recent turns the observed y of the periods up to the end of the sample into that of the resample.
func (r *resample) recent(observed []float64) []float64 {
	y := slices.Clone(observed)
	u := r.departure[0]
	for back := 1; back <= len(y); back++ {
		y[len(y)-back] += u[len(u)-back]
	}
	return y
}
