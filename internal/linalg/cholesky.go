package linalg

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// ErrNotDefinite reports a matrix that has no Cholesky factor.
var ErrNotDefinite = errors.New("the matrix is not positive definite")

// Cholesky returns the upper triangle r with r'r = a, from the upper triangle of a.
func Cholesky(ctx context.Context, a Matrix) (Matrix, error) {
	r := a.Corner(a.Rows, a.Cols)
	rank, err := Root(ctx, r.Columns(), 0)
	if err == nil && rank < a.Cols {
		err = ErrNotDefinite
	}
	return r, err
}

// Root replaces the columns of a semidefinite matrix by those of the upper triangle
// with R'R = a, and returns its rank. A column is dependent, and leaves a row of
// zeros, if its pivot is not above tolerance times its diagonal element.
func Root(ctx context.Context, a [][]float64, tolerance float64) (rank int, err error) {
	for lo := 0; lo < len(a); lo += panel {
		hi := min(lo+panel, len(a))
		for i, col := range a[:hi] {
			if i%panel == panel-1 && ctx.Err() != nil {
				return 0, ctx.Err()
			}
			if i >= lo {
				left := col[i] - kernel.Dot(col[:i], col)
				independent := left > tolerance*col[i]
				clear(col[i:])
				if independent && left > 0 {
					col[i] = math.Sqrt(left)
					rank++
				}
			}
			for _, later := range a[max(lo, i+1):hi] {
				eliminate(col, i, later)
			}
		}
	}
	return rank, nil
}

// Forward replaces x by R'⁻¹ x, for the columns of an upper triangle such as Root leaves.
func Forward(r [][]float64, x []float64) {
	for i, col := range r {
		eliminate(col, i, x)
	}
}

// Backward replaces x by R⁻¹ x. After Forward, that solves R'R b = x, with 0 for a dependent column.
func Backward(r [][]float64, x []float64) {
	for i := len(r) - 1; i >= 0; i-- {
		if r[i][i] != 0 {
			x[i] /= r[i][i]
			kernel.Axpy(-x[i], r[i][:i], x)
		}
	}
}

// eliminate is step i of a forward substitution.
func eliminate(col []float64, i int, x []float64) {
	if col[i] == 0 {
		x[i] = 0
	} else {
		x[i] = (x[i] - kernel.Dot(col[:i], x)) / col[i]
	}
}
