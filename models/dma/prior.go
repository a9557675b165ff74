package dma

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// priors gives the first variance of each coefficient of each of a list of models.
type priors struct {
	fixed    float64   // Filter.W; the rest is for 0
	varY     float64   // 0 for one row
	varX     []float64 // by variable; 0 for one that never changes
	constant []float64 // by model
}

// newPriors works from the first n rows. It is quickest on sorted models.
func (p *problem) newPriors(ctx context.Context, models *Models, n int) (*priors, error) {
	if p.W > 0 {
		return &priors{fixed: p.W}, nil
	}
	if err := work.Reserve(ctx, 8*float64(p.vars)*float64(p.vars+3*n)); err != nil {
		return nil, err
	}
	r := newRegressions(p.Data, n)
	pr := &priors{varX: make([]float64, p.vars), constant: make([]float64, models.Len())}
	if n > 1 {
		pr.varY = r.squares[0] / float64(n-1)
		for j, x := range p.X {
			if varies(x[:n]) {
				pr.varX[j+1] = r.squares[j+1] / float64(n-1)
			}
		}
	}
	r.compress = models.Len() > 4*p.vars && n > 2*p.vars
	for i := range pr.constant {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if m := models.at(i); m.has(0) {
			b := r.intercept(ctx, m)
			pr.constant[i] = b*b + pr.varY
		}
	}
	return pr, ctx.Err()
}

func varies(x []float64) bool {
	return slices.ContainsFunc(x, func(v float64) bool { return v != x[0] })
}

// variance is that of variable j in m, the i-th model, which has it.
func (pr *priors) variance(i int, m model, j int) float64 {
	switch {
	case pr.fixed > 0:
		return pr.fixed
	case j == 0:
		return pr.constant[i]
	case pr.varX[j] > 0:
		return pr.varY / pr.varX[j]
	}
	return pr.varY / math.Ldexp(0.001, int(m[0]&1)-m.size())
}

// regressions finds the intercepts of y on subsets of the regressors. It keeps
// the Cholesky factor of the last subset, highest variable first, so the next in
// a sorted list costs about one new row. Index 0 stands for y, and j for regressor j.
type regressions struct {
	raw, centred   [][]float64
	means, squares []float64
	cross          [][]float64 // lower triangle; NaN until needed
	path           []factorRow
	wanted         []int

	compress bool        // whether QR would serve often enough to shorten the columns first
	short    [][]float64 // the columns for QR: the constant, the regressors, y
}

// factorRow is one regressor's row of the factor L of the centred cross-products.
type factorRow struct {
	variable  int
	l         []float64
	mean, y   float64 // its entries of L⁻¹ means and L⁻¹ X'y
	intercept float64 // with the regressors so far
}

func newRegressions(d Data, n int) *regressions {
	r := &regressions{centred: lsq.NewMatrix(n, len(d.X)+1), cross: make([][]float64, len(d.X)+1)}
	for j, x := range append([][]float64{d.Y}, d.X...) {
		mean := numeric.Mean(x[:n])
		for t, v := range x[:n] {
			r.centred[j][t] = v - mean
		}
		r.raw = append(r.raw, x[:n])
		r.means = append(r.means, mean)
		r.squares = append(r.squares, kernel.Dot(r.centred[j], r.centred[j]))
	}
	return r
}

// product is the centred cross-product of columns i > j.
func (r *regressions) product(i, j int) float64 {
	if r.cross[i] == nil {
		r.cross[i] = slices.Repeat([]float64{math.NaN()}, i)
	}
	if math.IsNaN(r.cross[i][j]) {
		r.cross[i][j] = kernel.Dot(r.centred[i], r.centred[j])
	}
	return r.cross[i][j]
}

// intercept is that of m, which has the constant, or NaN if ctx is done.
func (r *regressions) intercept(ctx context.Context, m model) float64 {
	r.wanted = r.wanted[:0]
	for j := range m.variables() {
		r.wanted = append(r.wanted, j)
	}
	b, depth := r.means[0], 0
	for _, j := range slices.Backward(r.wanted[1:]) {
		if depth%16 == 15 && ctx.Err() != nil {
			return math.NaN()
		}
		if (depth == len(r.path) || r.path[depth].variable != j) && !r.extend(depth, j, b) {
			return r.byQR(ctx)
		}
		b = r.path[depth].intercept
		depth++
	}
	return b
}

// extend puts regressor j after the first depth rows of the factor, whose
// intercept is b. It gives up if j is so nearly explained by them and the
// constant that digits would be lost, or that it might count as aliased.
func (r *regressions) extend(depth, j int, b float64) bool {
	r.path = slices.Grow(r.path[:depth], 1)
	row := &r.path[:depth+1][depth]
	row.variable, row.l = j, row.l[:0]
	pivot, mean, y := r.squares[j], r.means[j], r.product(j, 0)
	for i := range r.path {
		above := &r.path[i]
		x := r.product(above.variable, j)
		for k, v := range row.l {
			x -= v * above.l[k]
		}
		x /= above.l[i]
		row.l = append(row.l, x)
		pivot -= x * x
		mean -= x * above.mean
		y -= x * above.y
	}
	if !(pivot > 1e-6*r.squares[j] && pivot > 1e-11*float64(len(r.raw[j]))*r.means[j]*r.means[j]) {
		return false
	}
	root := math.Sqrt(pivot)
	row.l = append(row.l, root)
	row.mean = mean / root
	row.y = y / root
	row.intercept = b - row.mean*row.y
	r.path = r.path[:depth+1]
	return true
}

// byQR fits the wanted variables from left to right, without those that are aliased.
func (r *regressions) byQR(ctx context.Context) float64 {
	if r.short == nil {
		r.short = slices.Concat([][]float64{numeric.Ones(len(r.raw[0]))}, r.raw[1:], r.raw[:1])
		if r.compress {
			// Data that cannot be compressed stay as they are, and the filter reports them.
			if short, err := lsq.Compress(work.Serial(ctx), r.short, nil); err == nil {
				r.short = short
			}
		}
	}
	x := make([][]float64, len(r.wanted))
	for i, j := range r.wanted {
		x[i] = r.short[j]
	}
	if fit, err := lsq.Solve(ctx, x, r.short[len(r.raw)]); err == nil && len(fit.Coef) > 0 {
		return fit.Coef[0]
	}
	return math.NaN()
}
