package fevar

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Prediction is that of one variable in its original units. After a Box-Cox transformation, Centre is a median.
type Prediction struct{ Centre, Lower, Upper []float64 }

// predictions turns centres and variances of z, which it overwrites, into t intervals.
func (m *Model) predictions(centres, variances [][]float64, level float64) ([]Prediction, error) {
	if err := check.Level(level); err != nil {
		return nil, err
	}
	out := make([]Prediction, m.M)
	for y := range out {
		x := &m.Vars[y]
		t := dist.QT((1-level)/2, float64(m.Equations[y].DF()), dist.Upper)
		p := Prediction{centres[y], variances[y], make([]float64, len(centres[y]))}
		for i, z := range p.Centre {
			half := t * math.Sqrt(variances[y][i])
			p.Centre[i], p.Lower[i], p.Upper[i] = x.Inverse(z), x.Inverse(z-half), x.Inverse(z+half)
		}
		out[y] = p
	}
	return out, nil
}

// InSample predicts each row of the panel one step ahead, with the variance s² (1 + leverage).
func (m *Model) InSample(ctx context.Context, level float64) ([]Prediction, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	variances, err := m.leverages(ctx)
	if err != nil {
		return nil, err
	}
	centres := make([][]float64, m.M)
	for y := range centres {
		centres[y] = m.Residuals(y)
		for r, e := range centres[y] {
			centres[y][r], variances[y][r] = m.Z[y][r]-e, m.Equations[y].Variance()*(1+variances[y][r])
		}
	}
	return m.predictions(centres, variances, level)
}

// leverages returns those of each equation for all rows of the panel, or NaN.
func (m *Model) leverages(ctx context.Context) ([][]float64, error) {
	views, err := m.bases(ctx)
	if err != nil {
		return nil, err
	}
	out := make([][]float64, m.M)
	for y, v := range views {
		h := slices.Repeat([]float64{math.NaN()}, len(m.Time))
		periodHat := v.periodHat(ctx)
		for u, rows := range m.byUnit(v.rows) {
			for _, r := range rows {
				constant, trend := v.effectsAt(u, r-m.Start[u])
				h[r] = constant*constant + trend*trend + periodHat(u, r, r)
			}
		}
		for _, q := range v.cols[:v.k] {
			for r, x := range q {
				h[r] += x * x
			}
		}
		out[y] = h
	}
	return out, ctx.Err()
}

// effectsAt returns the values of a unit's constant and trend, made orthonormal, at a step of the trend.
func (d *design) effectsAt(unit, steps int) (constant, trend float64) {
	g := d.groups[d.effects.group(unit)]
	if d.effects != NoEffects {
		constant = 1 / math.Sqrt(g.n)
	}
	if d.effects == UnitTrends {
		trend = (float64(steps) - g.mean) / math.Sqrt(g.squares)
	}
	return constant, trend
}

// Forecast goes on from the last row of each of some units; their forecasts follow
// one another. future has, for each of them, the next values of each exogenous
// variable; if it is nil they stay at their last level. The variance is that of
// the future errors, plus that of the coefficients by the delta method.
func (m *Model) Forecast(
	ctx context.Context, units []int, horizon int, future [][][]float64, level float64,
) ([]Prediction, error) {
	if m.Panel == nil {
		return nil, check.ErrNotFitted
	}
	if m.Period {
		return nil, errPeriodsAhead
	}
	if horizon < 1 || future != nil && len(future) != len(units) ||
		slices.ContainsFunc(units, func(u int) bool { return u < 0 || u >= len(m.Units) }) {
		return nil, errors.New("a forecast needs a horizon from 1, units of the model, " +
			"and future values for all of them or none")
	}
	if err := work.Reserve(ctx,
		8*float64(horizon)*float64(len(m.Vars))*float64(3*len(units)+m.M*(m.Lags()+2))); err != nil {
		return nil, err
	}
	f, err := m.newForecaster(ctx, horizon)
	if err != nil {
		return nil, err
	}
	centres := lsq.NewMatrix(horizon*len(units), m.M)
	variances := lsq.NewMatrix(horizon*len(units), m.M)
	err = work.Each(ctx, "forecasts", len(units), func(_, i int) (err error) {
		var given [][]float64
		if future != nil {
			if given, err = m.transformFuture(future[i], horizon); err != nil {
				return err
			}
		}
		p := m.newPath(horizon)
		p.run(units[i], m.Start[units[i]+1]-1, horizon, given)
		own := make([][]float64, m.M)
		for y := range own {
			copy(centres[y][i*horizon:], p.z[y][p.back:])
			own[y] = variances[y][i*horizon:][:horizon]
		}
		return f.variances(ctx, p, own)
	})
	if err != nil {
		return nil, err
	}
	return m.predictions(centres, variances, level)
}

func (m *Model) transformFuture(values [][]float64, horizon int) ([][]float64, error) {
	z := lsq.NewMatrix(horizon, len(m.Vars)-m.M)
	for j, x := range m.Vars[m.M:] {
		if j >= len(values) || len(values[j]) < horizon {
			return nil, fmt.Errorf("%s needs %d future values", x.Name, horizon)
		}
		for s, y := range values[j][:horizon] {
			if x.Levels != nil && !slices.Contains(m.Z[m.M+j], y) {
				return nil,
					fmt.Errorf("future value %d of %s is missing, or not a level that the model has seen",
						s+1, x.Name)
			}
			z[j][s] = x.Forward(y)
			if math.IsNaN(z[j][s]) || math.IsInf(z[j][s], 0) {
				return nil, fmt.Errorf("future value %d of %s is missing, "+
					"infinite or outside the range of its transformation", s+1, x.Name)
			}
		}
	}
	return z, nil
}

// forecaster holds what the variances of all units share. It works in each design's
// orthonormal basis of k+2 columns: the regressors, a unit's constant and its trend.
type forecaster struct {
	*Model
	designs  []*design
	of       []int          // the design of each equation
	psi      Responses      // of z
	shocks   [][]float64    // by variable and horizon: the variance from future errors
	overlaps map[pair]cross // of two different designs
}

type pair struct{ a, b int }

// cross holds the products of two bases that do not depend on the unit.
type cross struct {
	slopes [][]float64
	shared [][]int     // for each unit, the rows of both
	common [][]float64 // the products with an intercept that all units share
}

func (m *Model) newForecaster(ctx context.Context, horizon int) (*forecaster, error) {
	views, err := m.bases(ctx)
	if err != nil {
		return nil, err
	}
	f := &forecaster{Model: m, shocks: lsq.NewMatrix(horizon, m.M), overlaps: map[pair]cross{}}
	for _, v := range views {
		if !slices.Contains(f.designs, v.design) {
			f.designs = append(f.designs, v.design)
		}
		f.of = append(f.of, slices.Index(f.designs, v.design))
	}
	if f.psi, err = m.Responses(ctx, Impulse{Steps: horizon - 1}); err != nil {
		return nil, err
	}
	a := make([]float64, m.M)
	for y, x := range m.Vars[:m.M] {
		for range x.Diff {
			for i := m.M*m.M + y; i < len(f.psi.Data); i += m.M {
				f.psi.Data[i] += f.psi.Data[i-m.M*m.M]
			}
		}
		sum := 0.0
		for h := range horizon {
			for i := range a {
				a[i] = f.psi.At(h, i, y)
			}
			sum += lsq.Variance(a, m.Sigma)
			f.shocks[y][h] = sum
		}
	}
	for i, a := range f.designs {
		for l, b := range f.designs[:i] {
			shared := slices.DeleteFunc(slices.Clone(a.rows), func(r int) bool {
				_, found := slices.BinarySearch(b.rows, r)
				return !found
			})
			c := cross{overlap(ctx, a, b), m.byUnit(shared), lsq.NewMatrix(a.k+2, b.k+2)}
			for u, rows := range c.shared {
				addEffects(c.common, a, b, u, rows, true)
			}
			f.overlaps[pair{i, l}] = c
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
	}
	return f, nil
}

// addEffects adds, over rows of a unit, the products of two bases in which a constant
// or a trend takes part: those that run over all units if common, or else the others.
func addEffects(out [][]float64, a, b *design, unit int, rows []int, common bool) {
	wideA, wideB := a.effects < UnitEffects, b.effects < UnitEffects
	for _, r := range rows {
		var ea, eb [2]float64
		ea[0], ea[1] = a.effectsAt(unit, r-a.Start[unit])
		eb[0], eb[1] = b.effectsAt(unit, r-a.Start[unit])
		for e := range 2 {
			for j := 0; j < b.k && wideA == common; j++ {
				out[j][a.k+e] += ea[e] * b.cols[j][r]
			}
			for i := 0; i < a.k && wideB == common; i++ {
				out[b.k+e][i] += a.cols[i][r] * eb[e]
			}
			if (wideA && wideB) == common {
				kernel.Axpy(eb[e], ea[:], out[b.k+e][a.k:])
			}
		}
	}
}

// coordinates returns the regressors of each step of a path in the design's basis.
func (d *design) coordinates(p *path, horizon int) [][]float64 {
	out := lsq.NewMatrix(d.k+2, horizon)
	x := make([]float64, d.k)
	g := d.effects.group(p.unit)
	for s, q := range out {
		for j := range x {
			trend := d.slope[j][g] * (float64(p.steps+s) - d.groups[g].mean)
			x[j] = d.value(d.terms[j], p.w, p.back+s, p.steps+s) - d.level[j][g] - trend
		}
		d.observed.whiten(q, x)
		q[d.k], q[d.k+1] = d.effectsAt(p.unit, p.steps+s)
	}
	return out
}

// variances writes those of a path, by variable and horizon.
func (f *forecaster) variances(ctx context.Context, p *path, out [][]float64) error {
	horizon := len(out[0])
	products := make(map[pair][][]float64, len(f.overlaps))
	for key, c := range f.overlaps {
		a, b := f.designs[key.a], f.designs[key.b]
		all := lsq.NewMatrix(a.k+2, b.k+2)
		for j := range all {
			copy(all[j], c.common[j])
			if j < b.k {
				copy(all[j], c.slopes[j])
			}
		}
		addEffects(all, a, b, p.unit, c.shared[p.unit], false)
		products[key] = all
	}
	x, g := make([][][]float64, len(f.designs)), make([][]float64, f.M)
	for i, d := range f.designs {
		x[i] = d.coordinates(p, horizon)
	}
	for i := range g {
		g[i] = make([]float64, f.designs[f.of[i]].k+2)
	}
	for y := range out {
		for h := range horizon {
			for i := range g {
				clear(g[i])
				for s := range h + 1 {
					if a := f.psi.At(h-s, i, y); a != 0 {
						kernel.Axpy(a, x[f.of[i]][s], g[i])
					}
				}
			}
			sum := f.shocks[y][h]
			for i, a := range f.of {
				for l, b := range f.of {
					if a == b {
						sum += f.Sigma[i][l] * kernel.Dot(g[i], g[l])
					} else if a > b {
						sum += 2 * f.Sigma[i][l] * bilinear(g[i], products[pair{a, b}], g[l])
					}
				}
			}
			out[y][h] = sum
			if ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}
