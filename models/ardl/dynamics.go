package ardl

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// filter replaces v by A v, where (A v)(s) = v(s) + Σ φ_l (A v)(s-l) from zeros, and phi
// starts at lag 1. Like impulse and delay, it stops short if ctx is done.
func filter(ctx context.Context, phi, v []float64) []float64 {
	for s := range v {
		if s%1024 == 1023 && ctx.Err() != nil {
			break
		}
		for i, weight := range phi[:min(s, len(phi))] {
			v[s] += weight * v[s-1-i]
		}
	}
	return v
}

// impulse returns the first n responses of y to a shock of 1.
func (m *Model) impulse(ctx context.Context, n int) []float64 {
	psi := make([]float64, n)
	psi[0] = 1
	return filter(ctx, m.Phi(), psi)
}

// delay returns the delay multipliers of variable v for as many steps as psi, the
// impulse responses, has. gradient gives that of one step, in a slice that it reuses.
func (m *Model) delay(
	ctx context.Context, v int, psi []float64,
) (delay []float64, gradient func(s int) []float64) {
	return m.delayOf(ctx, m.lagWeights(), v, psi)
}

// delayOf is delay under some reading of the columns as lags of the variables.
func (m *Model) delayOf(
	ctx context.Context, byColumn [][]LagWeight, v int, psi []float64,
) (delay []float64, gradient func(s int) []float64) {
	delay = make([]float64, len(psi))
	copy(delay, polynomialOf(byColumn, v, m.Coef))
	filter(ctx, m.Phi(), delay)
	// The gradient is psi shifted by l in β_l, and A delay shifted by l in φ_l.
	inPhi := filter(ctx, m.Phi(), slices.Clone(delay))
	step := make([]float64, len(m.Coef))
	return delay, func(s int) []float64 {
		clear(step)
		for j, weights := range byColumn {
			for _, w := range weights {
				switch {
				case w.Lag > s:
				case w.Variable == v:
					step[j] += w.Weight * psi[s-w.Lag]
				case w.Variable == 0:
					step[j] += w.Weight * inPhi[s-w.Lag]
				}
			}
		}
		return step
	}
}

// Multipliers are the responses of y to one regressor, from step 0 on: to a
// rise of 1 for one period (Delay), and for good (Interim).
type Multipliers struct {
	Name                               string
	Delay, DelaySE, Interim, InterimSE []float64
}

// Multipliers returns steps 0 to h for each regressor, with standard errors by
// the delta method. The interim multipliers of a stable model tend to the long run.
func (m *Model) Multipliers(ctx context.Context, h int) ([]Multipliers, error) {
	if err := cmp.Or(check.Horizon(h, 0), m.CheckLongRun()); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 48*float64(h+1)*float64(len(m.Lags))); err != nil {
		return nil, err
	}
	psi := m.impulse(ctx, h+1)
	all := make([]Multipliers, len(m.Data.X))
	for j, x := range m.Data.X {
		delay, gradient := m.delay(ctx, j+1, psi)
		cols := lsq.NewMatrix(h+1, 3)
		sum := make([]float64, len(m.Coef))
		out := Multipliers{x.Name, delay, cols[0], floats.CumSum(cols[1], delay), cols[2]}
		for s := range h + 1 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			step := gradient(s)
			floats.Add(sum, step)
			out.DelaySE[s], out.InterimSE[s] = math.Sqrt(lsq.Variance(step, m.Cov)),
				math.Sqrt(lsq.Variance(sum, m.Cov))
		}
		all[j] = out
	}
	return all, nil
}
