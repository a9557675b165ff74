package lsq

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Basis returns orthogonal columns of the given norm that span the kept columns
// of x, which have n rows. The coefficient of kept column i is the product of
// jacobian[i] with the coefficients on the basis. An optimiser that works there
// is indifferent to the units of x, and to its collinearity.
func (f *Fit) Basis(ctx context.Context, x [][]float64, n int, norm float64) (basis, jacobian [][]float64, err error) {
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
