package lsq

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
)

// Wald returns b'V⁻¹b by Cholesky's method, so the units of b do not matter.
// It is NaN if V is singular.
func Wald(ctx context.Context, b []float64, v [][]float64) (float64, error) {
	root := NewMatrix(len(b), len(b))
	for j, col := range root {
		copy(col, v[j][:j+1])
	}
	if rank, err := linalg.Root(ctx, root, 1e-14); err != nil || rank < len(b) {
		return math.NaN(), err
	}
	z := slices.Clone(b)
	linalg.Forward(root, z)
	return kernel.Dot(z, z), nil
}

// Restriction returns the rise in RSS when the combinations of coefficients in
// rows are forced to differ from their estimates by gap. Over sigma² it is the
// classical Wald statistic, found from R alone, without forming a covariance.
func (f *Fit) Restriction(ctx context.Context, rows [][]float64, gap []float64) (float64, error) {
	g, err := f.whiten(ctx, rows)
	if err != nil {
		return 0, err
	}
	inner, err := solve(ctx, append(g, make([]float64, len(f.Kept))))
	if err != nil || len(inner.Aliased) > 0 {
		return math.NaN(), err
	}
	z := slices.Clone(gap)
	linalg.Forward(inner.R, z)
	return kernel.Dot(z, z), nil
}
