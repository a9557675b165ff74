package ardl

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Contrast is a difference with its delta-method error, and the F test that it is zero.
type Contrast struct{ Difference, SE, F, P float64 }

// Symmetry compares regressor j, counted from 0, with the next, as for a pair of
// partial sums: their long-run coefficients, and the sums of their short-run
// coefficients in form EC1. It uses the model's covariance, and takes the lags as
// given. F and P are NaN for an equality that a Split imposes.
func (m *Model) Symmetry(j int) (long, short Contrast, err error) {
	if err := m.pair(j); err != nil {
		return long, short, err
	}
	contrast := func(t term, imposed bool) Contrast {
		if imposed {
			return Contrast{F: math.NaN(), P: math.NaN()}
		}
		c := Contrast{Difference: t.value, SE: math.Sqrt(lsq.Variance(t.gradient, m.Cov))}
		c.F = c.Difference * c.Difference / (c.SE * c.SE)
		c.P = dist.PF(c.F, 1, float64(m.DF), dist.Upper)
		return c
	}
	theta := m.longRunTerms(EC)
	long = contrast(m.difference(theta[j:j+1], theta[j+1:j+2]), m.tie(j+1) == InShort)
	short = contrast(m.shortRunGap(j), m.tie(j+1) == InLong)
	return long, short, nil
}

// difference is the sum of some terms less the sum of others.
func (m *Model) difference(plus, minus []term) term {
	d := term{gradient: make([]float64, len(m.Coef))}
	for _, t := range plus {
		d.value += t.value
		floats.Add(d.gradient, t.gradient)
	}
	for _, t := range minus {
		d.value -= t.value
		floats.Sub(d.gradient, t.gradient)
	}
	return d
}

// shortRunGap is the sum of the short-run coefficients of regressor j, less that of the next.
func (m *Model) shortRunGap(j int) term {
	return m.difference(m.changeTerms(EC1, j+1, ""), m.changeTerms(EC1, j+2, ""))
}

// levelGap is the sum of the coefficients of regressor j, less that of the next. Unlike
// the difference of their long-run coefficients, it is linear.
func (m *Model) levelGap(j int) term {
	sums := m.levelTerms(EC)
	return m.difference(sums[j:j+1], sums[j+1:j+2])
}

// AdjustedSymmetry holds p-values of symmetry that allow for the lag search and for a short sample.
type AdjustedSymmetry struct {
	Matters     bool      // whether the model was searched or has under 200 observations
	Resamples   int       // 0 if there were none, and then no p-values
	Long, Short []float64 // for each Split; NaN for an equality that it imposes
}

const (
	symmetryResamples = 1999
	symmetrySeed      = 20140101
)

// AdjustSymmetry tests each Split by resampling under each hypothesis of symmetry, and
// repeating the search. The tested model raises a searched partial sum to order 1 and
// to its partner's order. The seed is fixed.
func (m *Model) AdjustSymmetry(ctx context.Context, a Adjust) (*AdjustedSymmetry, error) {
	if err := m.CheckLongRun(); err != nil {
		return nil, err
	}
	largest, err := m.candidate(ctx, m.highestOrders())
	if err != nil {
		return nil, err
	}
	result := &AdjustedSymmetry{Matters: m.Searched() || m.N() < 200}
	work := largest.drawWork(largest.layout(m.Scope.Lags)) * float64(max(len(m.Splits), 1))
	if result.Resamples, err = a.draws(result.Matters, symmetryResamples, work); err != nil {
		return nil, err
	}
	if result.Resamples == 0 || m.Scope.Foreign || m.Exact() {
		result.Resamples = 0
		return result, nil
	}
	tested, err := m.fitCandidate(ctx, m.raisePairs(m.orders()))
	if err != nil {
		return nil, err
	}
	for _, s := range m.Splits {
		long, short := math.NaN(), math.NaN()
		if s.In != InShort {
			long, err = tested.resampledP(ctx, result.Resamples, func(m *Model) term {
				return m.levelGap(s.Rises)
			})
		}
		if s.In != InLong && err == nil {
			short, err = tested.resampledP(ctx, result.Resamples, func(m *Model) term {
				return m.shortRunGap(s.Rises)
			})
		}
		if err != nil {
			return nil, err
		}
		result.Long = append(result.Long, long)
		result.Short = append(result.Short, short)
	}
	return result, nil
}

// raisePairs is raise, and then lifts each searched partial sum to its partner's order, within its highest.
func (m *Model) raisePairs(orders []int) []int {
	orders = m.raise(orders)
	for _, s := range m.Splits {
		higher := max(orders[s.Rises+1], orders[s.Rises+2])
		for v := s.Rises + 1; v <= s.Rises+2; v++ {
			if m.searches(v) {
				orders[v] = min(higher, m.Scope.Lags[v].Order)
			}
		}
	}
	return orders
}

// resampledP tests that a linear function of the coefficients is 0. m has the classical covariance.
func (m *Model) resampledP(ctx context.Context, resamples int, restriction func(*Model) term) (float64, error) {
	fOf := func(m *Model) float64 {
		t := restriction(m)
		return math.Pow(t.value/m.classicalSE(t.gradient), 2)
	}
	observed := fOf(m)
	if math.IsNaN(observed) { // the model has no terms to compare
		return observed, nil
	}
	// Least squares under g'b = 0 is b - V g (g'b) / (g'V g).
	t := restriction(m)
	step := t.value / lsq.Variance(t.gradient, m.Cov)
	coef := make([]float64, len(m.Coef))
	for j := range coef {
		coef[j] = m.Coef[j] - step*kernel.Dot(m.Cov[j], t.gradient)
	}
	s, err := m.newScheme(ctx, coef, m.residualsOf(coef), m.DF+1)
	if err != nil {
		return 0, err
	}
	draws, err := s.run(ctx, resamples, 1, symmetrySeed,
		func(ctx context.Context, r *resample, _ *rand.Rand, out []float64) {
			out[0] = math.NaN()
			if again := r.refit(ctx, m.raisePairs); again != nil {
				out[0] = fOf(again)
			}
		})
	if err != nil {
		return 0, err
	}
	return draws[0].Upper(observed), nil
}
