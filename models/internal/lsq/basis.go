package lsq

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Basis returns orthogonal columns of the given norm that span the kept columns
// of x, which have n rows. The coefficient of kept column i is the product of
// jacobian[i] with the coefficients on the basis. An optimiser that works there
// is indifferent to the units of x, and to its collinearity.
func (f *Fit) Basis(
	ctx context.Context, x [][]float64, n int, norm float64,
) (basis, jacobian [][]float64, err error) {
	k := len(f.Kept)
	basis, jacobian = NewMatrix(n, k), NewMatrix(k, k)
	for j := range k {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		v := make([]float64, j+1)
		v[j] = norm
		f.BackSolve(v)
		for i, weight := range v {
			jacobian[i][j] = weight
			kernel.Axpy(weight, x[f.Kept[i]][:n], basis[j])
		}
	}
	return basis, jacobian, nil
}

// Orthonormal returns X R⁻¹ for the n rows of the kept columns of x.
func (f *Fit) Orthonormal(ctx context.Context, x [][]float64, n int) ([][]float64, error) {
	q := NewMatrix(n, len(f.Kept))
	return q, f.basis(ctx, q, x, 0, n)
}

// basis fills q with rows lo..hi-1 of X R⁻¹, whose columns are orthonormal.
func (f *Fit) basis(ctx context.Context, q, x [][]float64, lo, hi int) error {
	for j, col := range f.Kept {
		if err := ctx.Err(); err != nil {
			return err
		}
		q[j] = q[j][:hi-lo]
		copy(q[j], x[col][lo:hi])
		for i := range j {
			kernel.Axpy(-f.R[j][i], q[i], q[j])
		}
		inv := 1 / f.R[j][j]
		for t := range q[j] {
			q[j][t] *= inv
		}
	}
	return nil
}
