package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// White is n R² of e² on all products of two columns of (1, X) (White 1980). The
// products are those of an orthonormal basis, whose rank does not depend on units.
func (r *Regression) White(ctx context.Context) (Test, error) {
	z, basis, err := r.excess()
	if err != nil {
		return Test{}, err
	}
	cols, err := products(ctx, basis, z)
	if err != nil {
		return Test{}, err
	}
	m := len(cols) - 1
	p, sure := projectByPivots(ctx, cols[:m], cols[m])
	if err := ctx.Err(); err != nil {
		return Test{}, err
	}
	if !sure {
		if err := work.Reserve(ctx, 64*float64(m)*float64(len(cols[m]))); err != nil {
			return Test{}, err
		}
		if p, err = projectBySVD(ctx, cols[:m], cols[m]); err != nil {
			return Test{}, err
		}
	}
	if p.rank >= r.n() {
		return Test{}, fmt.Errorf("the %d products of the regressors fit all %d rows, "+
			"so White's test needs more rows; bptest() needs fewer", m, r.n())
	}
	return chiSquared(float64(r.n())*p.explained/kernel.Dot(z, z), p.rank-1), nil
}

// projection is the rank of some columns, and the sum of squares that they explain.
type projection struct {
	rank      int
	explained float64
}

// projectBySVD counts the singular values above 1e-9 times the largest.
func projectBySVD(ctx context.Context, x [][]float64, y []float64) (p projection, err error) {
	d, u, _, err := linalg.SVD(ctx, linalg.FromColumns(x), false)
	for ; err == nil && p.rank < len(d) && d[p.rank] > 1e-9*d[0]; p.rank++ {
		p.explained += math.Pow(kernel.Dot(u.Column(p.rank), y), 2)
	}
	return p, err
}

// projectByPivots is many times faster: Gram-Schmidt, always on the longest column
// that is left. Its rank is sure if no pivot comes near the threshold of projectBySVD.
func projectByPivots(ctx context.Context, x [][]float64, y []float64) (p projection, sure bool) {
	left := lsq.NewMatrix(len(y), len(x))
	norms := make([]float64, len(x))
	largest := 0.0
	for j, col := range x {
		copy(left[j], col)
		norms[j] = length(col)
		largest = max(largest, norms[j])
	}
	for y = slices.Clone(y); len(left) > 0; p.rank++ {
		j := floats.MaxIdx(norms)
		if norms[j] < 1e-6*largest || ctx.Err() != nil {
			return p, norms[j] < 1e-12*largest
		}
		q := left[j]
		floats.Scale(1/norms[j], q)
		left = slices.Delete(left, j, j+1)
		norms = norms[1:]
		for i, col := range left {
			kernel.Axpy(-kernel.Dot(q, col), q, col)
			norms[i] = length(col)
		}
		effect := kernel.Dot(q, y)
		kernel.Axpy(-effect, q, y)
		p.explained += effect * effect
	}
	return p, true
}

// products returns the products of the columns of b, and then z, with their rows
// compressed block by block to no more than there are columns.
func products(ctx context.Context, b basis, z []float64) ([][]float64, error) {
	m := len(b)*(len(b)+1)/2 + 1
	block := min(len(z), max(4*m, 4096))
	if err := work.Reserve(ctx, 8*float64(m)*float64(block+4*min(m, block))); err != nil {
		return nil, err
	}
	cols := lsq.NewMatrix(min(block+m, len(z)), m)
	var done [][]float64
	for from := 0; from < len(z); from += block {
		to := min(from+block, len(z))
		at := 0
		for i := range b {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, other := range b[:i+1] {
				cols[at] = floats.MulTo(cols[at][:to-from], b[i][from:to], other[from:to])
				at++
			}
		}
		cols[at] = append(cols[at][:0], z[from:to]...)
		if len(z) <= m {
			return cols, nil
		}
		for j, earlier := range done {
			cols[j] = append(cols[j], earlier...)
		}
		var err error
		if done, err = lsq.Compress(ctx, cols, nil); err != nil {
			return nil, err
		}
	}
	return done, nil
}
