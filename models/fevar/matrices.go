package fevar

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
)

// bilinear returns x' m y, for the columns of m.
func bilinear(x []float64, m [][]float64, y []float64) (sum float64) {
	for j, col := range m {
		sum += kernel.Dot(col, x) * y[j]
	}
	return sum
}

// pivotTolerance is the share of its variance that a column of a
// covariance matrix must keep, not to be dependent.
const pivotTolerance = 1e-13

// rootOf returns the columns of the upper triangle with R'R = s, or errSingular.
func rootOf(ctx context.Context, s [][]float64) ([][]float64, error) {
	root := linalg.FromColumns(s).Columns()
	rank, err := linalg.Root(ctx, root, pivotTolerance)
	if err == nil && rank < len(s) {
		err = errSingular
	}
	return root, err
}
