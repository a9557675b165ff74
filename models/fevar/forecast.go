package fevar

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// path holds z and w of every variable for some rows up to an origin, and for the steps after it.
type path struct {
	*Model
	back        int // the rows up to the origin
	z, w        [][]float64
	weights     [][]float64 // for each variable, of its z in its w, oldest first
	unit, steps int         // steps is the trend at the first forecast
}

func (m *Model) newPath(horizon int) *path {
	back := max(m.Lags(), maxDiff(m.Vars), 1)
	p := &path{
		Model: m,
		back:  back,
		z:     lsq.NewMatrix(back+horizon, len(m.Vars)),
		w:     lsq.NewMatrix(back+horizon, len(m.Vars)),
	}
	for _, x := range m.Vars {
		weights := differenceWeights(x.Diff)
		slices.Reverse(weights)
		p.weights = append(p.weights, weights)
	}
	return p
}

// run iterates the equations from a row of a unit. future has z of each exogenous
// variable for the steps ahead; if it is nil, they stay at the origin's level.
func (p *path) run(unit, origin, horizon int, future [][]float64) {
	p.unit, p.steps = unit, origin+1-p.Start[unit]
	for v := range p.Vars {
		for i := range p.back {
			if r := origin + 1 - p.back + i; r >= p.Start[unit] {
				p.z[v][i], p.w[v][i] = p.Z[v][r], p.W[v][r]
			} else {
				p.z[v][i], p.w[v][i] = math.NaN(), math.NaN()
			}
		}
	}
	for s := range horizon {
		at := p.back + s
		for v := p.M; v < len(p.Vars); v++ {
			p.z[v][at] = p.Z[v][origin]
			if future != nil {
				p.z[v][at] = future[v-p.M][s]
			}
			p.w[v][at] = kernel.Dot(p.weights[v], p.z[v][at-p.Vars[v].Diff:])
		}
		for y := range p.M {
			e, d := &p.Equations[y], p.Vars[y].Diff
			w := e.constant(unit) + p.slopesPart(e, p.w, at, p.steps+s)
			if e.Effects == UnitTrends {
				w += e.Trends[unit] * float64(p.steps+s)
			}
			p.w[y][at], p.z[y][at] = w, w-kernel.Dot(p.weights[y][:d], p.z[y][at-d:])
		}
	}
}

// Accuracy measures the forecasts of one variable at one horizon, in its original units.
type Accuracy struct {
	RMSE, MAE   float64
	RMSSE, MASE float64 // relative to the forecast of no change
	MAPE        float64 // NaN unless the variable is positive
}

// CommonSpan returns the fewest and the most common rows that a unit has.
func (m *Model) CommonSpan() (fewest, most int) {
	if m.Panel == nil {
		return 0, 0
	}
	fewest = len(m.Time)
	for _, rows := range m.byUnit(m.commonRows()) {
		fewest = min(fewest, len(rows))
		most = max(most, len(rows))
	}
	return fewest, most
}

// Accuracy scores forecasts from each row that comes just before a common row,
// as [horizon-1][variable]. Nothing is estimated again, and exogenous variables
// stay at the origin's level. Origin and target must both have been observed.
func (m *Model) Accuracy(ctx context.Context, horizon int) ([][]Accuracy, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	if m.Period {
		return nil, errPeriodsAhead
	}
	if horizon < 1 || horizon > len(m.Time) {
		return nil, errors.New("the horizon must be from 1 to the number of rows")
	}
	type sums struct{ n, squares, absolute, naiveSquares, naiveAbsolute, relative float64 }
	totals := make([]sums, horizon*m.M)
	p := m.newPath(horizon)
	observed := make([][]float64, m.M)
	for y := range observed {
		observed[y] = slices.Clone(m.Vars[y].Values)
		for r := range observed[y] {
			if m.EM != nil && m.EM.Imputed[y][r] {
				observed[y][r] = math.NaN()
			}
		}
	}
	common := m.commonRows()
	progress := work.NewProgress(ctx, "forecast errors", float64(len(common)))
	defer progress.Done()
	for u, rows := range m.byUnit(common) {
		for _, first := range rows {
			progress.Add(1)
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if first == m.Start[u] {
				continue
			}
			ahead := min(horizon, m.Start[u+1]-first)
			p.run(u, first-1, ahead, nil)
			for y, x := range observed {
				for s, target := range x[first : first+ahead] {
					miss := math.Abs(target - m.Vars[y].Inverse(p.z[y][p.back+s]))
					naive := math.Abs(target - x[first-1])
					if t := &totals[s*m.M+y]; present(miss) && present(naive) {
						*t = sums{
							t.n + 1, t.squares + miss*miss, t.absolute + miss, t.naiveSquares + naive*naive,
							t.naiveAbsolute + naive, t.relative + miss/target,
						}
					}
				}
			}
		}
	}
	out := make([][]Accuracy, horizon)
	for y, x := range observed {
		percent := 100.0
		if slices.ContainsFunc(x, func(v float64) bool { return v <= 0 }) {
			percent = math.NaN()
		}
		for s := range out {
			t := totals[s*m.M+y]
			out[s] = append(out[s], Accuracy{math.Sqrt(t.squares / t.n), t.absolute / t.n,
				math.Sqrt(t.squares / t.naiveSquares), t.absolute / t.naiveAbsolute,
				percent * t.relative / t.n})
		}
	}
	return out, nil
}
