package fevar

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// design is the least-squares problem of the equations that have the same terms
// and rows. Its columns have the effects swept out, and are 0 on the other rows
// of the panel, so a dot product of two designs runs over the rows they share.
type design struct {
	*Panel
	effects      Effects
	k            int    // the regressors
	terms        []Term // those, lag by lag, then the responses
	rows         []int
	groups       []group
	timed        bool     // whether there are period effects
	periods      *periods // nil if not
	cols         [][]float64
	level, slope [][]float64 // by column and group: the mean, and the coefficient of the centred trend
	squares      []float64   // of each column before the sweep
	observed     triangle    // from the filled data
	expected     triangle    // with the uncertainty of what was filled in
}

// group describes the trend on the rows that share a constant.
type group struct{ n, mean, squares float64 }

// triangle is the factor R of all columns, and the inverse of its regressors' part.
type triangle struct{ r, inverse [][]float64 }

// view is one equation's use of a design.
type view struct {
	*design
	at       []int // the column of each of its terms
	response int
}

func byLag(a, b Term) int { return cmp.Or(a.Lag-b.Lag, a.Var-b.Var, a.Level-b.Level) }

// views factors the designs of some equations, each once. gaps may be nil.
func (p *Panel) views(ctx context.Context, equations []Equation, gaps *holes) ([]view, error) {
	views := make([]view, len(equations))
	var designs []*design
	bytes := 0.0
	for i, e := range equations {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		terms := slices.SortedFunc(slices.Values(e.Terms), byLag)
		j := slices.IndexFunc(designs, func(d *design) bool {
			return d.effects == e.Effects && slices.Equal(d.terms[:d.k], terms) && slices.Equal(d.rows, e.Rows)
		})
		if j < 0 {
			j = len(designs)
			designs = append(designs, &design{
				Panel:   p,
				effects: e.Effects,
				timed:   e.PeriodEffects > 0,
				k:       len(terms),
				terms:   terms,
				rows:    e.Rows,
			})
			bytes += 8 * float64(len(terms)+p.M) * float64(len(p.Time)+4*len(terms))
		}
		d := designs[j]
		views[i] = view{d, make([]int, d.k), len(d.terms)}
		for a, t := range e.Terms {
			views[i].at[a], _ = slices.BinarySearchFunc(terms, t, byLag)
		}
		d.terms = append(d.terms, Term{Var: e.Var})
	}
	if err := work.Reserve(ctx, bytes); err != nil {
		return nil, err
	}
	if len(designs) == 1 {
		return views, designs[0].factor(ctx, gaps)
	}
	return views, work.Each(ctx, "", len(designs), func(_, j int) error {
		return designs[j].factor(work.Serial(ctx), gaps)
	})
}

func (d *design) factor(ctx context.Context, gaps *holes) error {
	if err := d.sweep(ctx); err != nil {
		return err
	}
	r, err := lsq.Compress(ctx, d.cols, nil)
	if err != nil {
		return err
	}
	if d.observed, err = d.invert(ctx, r); err != nil || gaps == nil {
		d.expected = d.observed
		return err
	}
	// The root of the conditional covariances stands in as extra rows.
	extra := gaps.covariance(ctx, d.terms, d.rows)
	if _, err := linalg.Root(ctx, extra, pivotTolerance); err != nil {
		return err
	}
	for j := range extra {
		d.squares[j] += kernel.Dot(extra[j], extra[j])
		extra[j] = slices.Concat(r[j], extra[j])
	}
	if r, err = lsq.Compress(ctx, extra, nil); err == nil {
		d.expected, err = d.invert(ctx, r)
	}
	return err
}

// sweep builds the columns, less their regressions on the effects.
func (d *design) sweep(ctx context.Context) (err error) {
	if d.timed {
		if d.periods, err = d.newPeriods(ctx); err != nil {
			return err
		}
	}
	parts := d.byUnit(d.rows)
	constants, _ := d.effects.Counts(len(parts))
	d.groups = make([]group, max(constants, 1))
	for u, rows := range parts {
		g := &d.groups[d.effects.group(u)]
		g.n += float64(len(rows))
		if d.effects != UnitTrends {
			continue
		}
		if len(rows) < 2 {
			return fmt.Errorf("the trend%s is collinear with its constant, as it has fewer than two rows",
				d.within(u))
		}
		for _, r := range rows {
			g.mean += float64(r - d.Start[u])
		}
		g.mean /= g.n
		for _, r := range rows {
			t := float64(r-d.Start[u]) - g.mean
			g.squares += t * t
		}
	}
	d.cols = lsq.NewMatrix(len(d.Time), len(d.terms))
	d.squares = make([]float64, len(d.terms))
	d.level = lsq.NewMatrix(len(d.groups), len(d.terms))
	d.slope = lsq.NewMatrix(len(d.groups), len(d.terms))
	return work.Each(ctx, "", len(d.terms), func(_, j int) error {
		col, level, slope := d.cols[j], d.level[j], d.slope[j]
		for u, rows := range parts {
			sum := 0.0
			for _, r := range rows {
				col[r] = d.value(d.terms[j], d.W, r, r-d.Start[u])
				sum += col[r]
			}
			if g := d.effects.group(u); constants > 0 {
				level[g] += sum / d.groups[g].n
			}
		}
		d.squares[j] = kernel.Dot(col, col)
		for u, rows := range parts {
			g := d.effects.group(u)
			for _, r := range rows {
				col[r] -= level[g]
			}
			if d.effects != UnitTrends {
				continue
			}
			centre := float64(d.Start[u]) + d.groups[g].mean
			for _, r := range rows {
				slope[g] += (float64(r) - centre) * col[r]
			}
			slope[g] /= d.groups[g].squares
			for _, r := range rows {
				col[r] -= slope[g] * (float64(r) - centre)
			}
		}
		if d.timed {
			d.periods.sweep(col, level)
		}
		return nil
	})
}

// negligible is the share of a column's sum of squares that may be left by rounding alone.
const negligible = 1e-22

func (d *design) invert(ctx context.Context, r [][]float64) (triangle, error) {
	inverse := lsq.NewMatrix(d.k, d.k)
	for j, col := range inverse {
		if left := r[j][j] * r[j][j]; !(left > max(lsq.Tolerance*lsq.Tolerance*kernel.Dot(r[j], r[j]),
			negligible*d.squares[j])) {
			like := "constant within units"
			if d.timed {
				like += ", or the same for all of them,"
			}
			return triangle{}, fmt.Errorf("%s is collinear with the other regressors, as one that is %s is; "+
				"drop it or use fewer lags", d.describe(d.terms[j]), like)
		}
		for i := range j {
			kernel.Axpy(-r[j][i]/r[j][j], inverse[i][:i+1], col)
		}
		col[j] = 1 / r[j][j]
		if ctx.Err() != nil {
			return triangle{}, ctx.Err()
		}
	}
	return triangle{r, inverse}, nil
}

// solve returns R⁻¹ y, from the first k elements of y.
func (t triangle) solve(y []float64) []float64 {
	b := make([]float64, len(t.inverse))
	for j, col := range t.inverse {
		kernel.Axpy(y[j], col[:j+1], b)
	}
	return b
}

// whiten writes R'⁻¹ x to out.
func (t triangle) whiten(out, x []float64) []float64 {
	for j, col := range t.inverse {
		out[j] = kernel.Dot(col[:j+1], x)
	}
	return out
}

// unscaled returns (R'R)⁻¹ for the columns at, in their order.
func (t triangle) unscaled(ctx context.Context, at []int) ([][]float64, error) {
	roots := t.roots(at)
	w := lsq.NewMatrix(len(at), len(at))
	for a := range w {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for b := range a + 1 {
			first := max(at[a], at[b])
			w[a][b] = kernel.Dot(roots[a][first:], roots[b][first:])
			w[b][a] = w[a][b]
		}
	}
	return w, nil
}

// roots returns some rows of R⁻¹.
func (t triangle) roots(at []int) [][]float64 {
	rows := lsq.NewMatrix(len(t.inverse), len(at))
	for a, i := range at {
		for j := i; j < len(t.inverse); j++ {
			rows[a][j] = t.inverse[j][i]
		}
	}
	return rows
}

// rss is the expected residual sum of squares of least squares on the first k columns.
func (v view) rss(k int) float64 {
	tail := v.expected.r[v.response][k:]
	return kernel.Dot(tail, tail)
}

// own picks an equation's elements from a vector in the order of its design.
func (v view) own(x []float64) []float64 { return gather(x, v.at) }

// bases is views for a fitted model, with the regressors made orthonormal.
func (m *Model) bases(ctx context.Context) ([]view, error) {
	views, err := m.views(ctx, m.Equations, nil)
	for _, v := range views {
		// The first equation of each design does the work.
		for j := 0; err == nil && v.response == v.k && j < v.k; j++ {
			col, r := v.cols[j], v.observed.r[j]
			for i := range j {
				kernel.Axpy(-r[i], v.cols[i], col)
			}
			for i := range col {
				col[i] /= r[j]
			}
			err = ctx.Err()
		}
	}
	return views, err
}

// overlap returns the products of the regressors of two designs: one slice for each of b's.
// It stops short if ctx is done.
func overlap(ctx context.Context, a, b *design) [][]float64 {
	out := lsq.NewMatrix(a.k, b.k)
	for j, col := range out {
		if ctx.Err() != nil {
			break
		}
		for i := range col {
			col[i] = kernel.Dot(a.cols[i], b.cols[j])
		}
	}
	return out
}
