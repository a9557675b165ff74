package fevar

import (
	"context"
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

var errPeriodsAhead = errors.New("a model with period effects cannot forecast, " +
	"as the effects of later times are " +
	"unknown; fit it with period = FALSE")

func (m *Model) checkPeriod(o Options) error {
	switch {
	case !o.Period:
		return nil
	case len(m.Units) < 2:
		return errors.New("period effects need at least two units, or they fit every row exactly; " +
			"leave out period")
	case o.Trend != NoTrend:
		return errors.New("period effects take the place of a trend; leave out period or trend")
	case o.Bias == Jackknife:
		return errors.New(`the jackknife does not allow for period effects; use bias = "dj" or "none"`)
	}
	return nil
}

// times lists the distinct times of some rows, in order.
func (p *Panel) times(rows []int) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(gather(p.Time, rows))))
}

// periodEffects counts those that an equation on some rows has beside its other effects.
func (m *Model) periodEffects(effects Effects, rows []int) int {
	switch {
	case !m.Period:
		return 0
	case effects == NoEffects:
		return len(m.times(rows))
	}
	return len(m.times(rows)) - 1
}

// periods sweeps a dummy for each time out of a design, after any unit effects. With
// D those dummies less their unit means, it holds the root of D'D, which is small beside the data.
type periods struct {
	parts [][]int // the rows of each unit
	// dummy gives that of each row. They run from the last time to the first, so that
	// the first is the one that unit effects make redundant.
	dummy []int
	means [][]float64 // for each unit, its mean of each dummy; zeros without unit effects
	root  [][]float64
	rank  int
}

func (d *design) newPeriods(ctx context.Context) (p *periods, err error) {
	times := d.times(d.rows)
	count := len(times)
	if err := work.Reserve(ctx, 16*float64(count)*float64(count+len(d.Units))); err != nil {
		return nil, err
	}
	p = &periods{parts: d.byUnit(d.rows), dummy: make([]int, len(d.Time))}
	p.means = lsq.NewMatrix(count, len(d.Units))
	p.root = lsq.NewMatrix(count, count)
	for u, rows := range p.parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, r := range rows {
			position, _ := slices.BinarySearch(times, d.Time[r])
			j := count - 1 - position
			p.dummy[r] = j
			p.root[j][j]++
			if d.effects != NoEffects {
				p.means[u][j] = 1 / float64(len(rows))
			}
		}
		for _, r := range rows {
			kernel.Axpy(-1, p.means[u], p.root[p.dummy[r]])
		}
	}
	p.rank, err = linalg.Root(ctx, p.root, 1e-8)
	return p, err
}

// sweep takes the period effects out of a column that is free of unit effects, and out of those effects.
func (p *periods) sweep(column, unitEffects []float64) {
	effects := make([]float64, len(p.root))
	for _, rows := range p.parts {
		for _, r := range rows {
			effects[p.dummy[r]] += column[r]
		}
	}
	linalg.Forward(p.root, effects)
	linalg.Backward(p.root, effects)
	for u, rows := range p.parts {
		mean := kernel.Dot(p.means[u], effects)
		for _, r := range rows {
			column[r] -= effects[p.dummy[r]] - mean
		}
		if mean != 0 {
			unitEffects[u] -= mean
		}
	}
}

// whitened returns R'⁻¹ times each vector, for the root R. It stops short if ctx is done.
func (p *periods) whitened(ctx context.Context, vectors [][]float64) [][]float64 {
	out := lsq.NewMatrix(len(p.root), len(vectors))
	for i := 0; i < len(out) && ctx.Err() == nil; i++ {
		copy(out[i], vectors[i])
		linalg.Forward(p.root, out[i])
	}
	return out
}

// periodHat returns the elements of the period effects' hat matrix for two rows of one unit.
func (d *design) periodHat(ctx context.Context) func(unit, a, b int) float64 {
	p := d.periods
	if p == nil {
		return func(_, _, _ int) float64 { return 0 }
	}
	dummies := p.whitened(ctx, linalg.Identity(len(p.root), len(p.root)).Columns())
	means := p.whitened(ctx, p.means)
	return func(unit, a, b int) float64 {
		x, y, mean := dummies[p.dummy[a]], dummies[p.dummy[b]], means[unit]
		return kernel.Dot(x, y) - kernel.Dot(x, mean) - kernel.Dot(y, mean) + kernel.Dot(mean, mean)
	}
}

// SharesShocks reports whether the units' residuals in the equation of y move together: the
// squares of each time's sum add to more than twice those of the residuals.
func (m *Model) SharesShocks(y int) bool {
	if y < 0 || y >= len(m.Equations) {
		return false
	}
	e := &m.Equations[y]
	times := m.times(e.Rows)
	sums := make([]float64, len(times))
	for i, r := range e.Rows {
		position, _ := slices.BinarySearch(times, m.Time[r])
		sums[position] += e.Residuals[i]
	}
	return kernel.Dot(sums, sums) > 2*e.RSS
}
