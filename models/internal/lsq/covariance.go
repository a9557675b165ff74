package lsq

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
)

// Covariance returns s2 (X'WX)⁻¹.
func (f *Fit) Covariance(ctx context.Context, s2 float64) ([][]float64, error) {
	k := len(f.Kept)
	middle := NewMatrix(k, k)
	for j := range middle {
		middle[j][j] = s2
	}
	return f.sandwich(ctx, middle)
}

// CovarianceOf returns s2 J (X'WX)⁻¹ J' for the rows of J. It works from R, so
// unlike Transform it keeps its digits when the terms of a combination cancel.
func (f *Fit) CovarianceOf(ctx context.Context, rows [][]float64, s2 float64) ([][]float64, error) {
	g, err := f.whiten(ctx, rows)
	if err != nil {
		return nil, err
	}
	return Products(ctx, g, s2)
}

// Spread is the root of g'(X'WX)⁻¹g: the standard error of g'b over that of the residuals.
func (f *Fit) Spread(g []float64) float64 {
	z := slices.Clone(g)
	linalg.Forward(f.R, z)
	return math.Sqrt(kernel.Dot(z, z))
}

// whiten returns R'⁻¹ times each of rows.
func (f *Fit) whiten(ctx context.Context, rows [][]float64) ([][]float64, error) {
	g := NewMatrix(len(f.Kept), len(rows))
	for j, row := range rows {
		if stopped(ctx, j) {
			return nil, ctx.Err()
		}
		copy(g[j], row)
		linalg.Forward(f.R, g[j])
	}
	return g, nil
}

// SolveColumns replaces the square m by the transpose of R⁻¹ m.
func (f *Fit) SolveColumns(ctx context.Context, m [][]float64) error {
	for j, col := range m {
		if stopped(ctx, j) {
			return ctx.Err()
		}
		f.BackSolve(col)
	}
	for j := range m {
		for i := range j {
			m[i][j], m[j][i] = m[j][i], m[i][j]
		}
	}
	return nil
}

// sandwich replaces the symmetric m by R⁻¹ m R'⁻¹.
func (f *Fit) sandwich(ctx context.Context, m [][]float64) ([][]float64, error) {
	for range 2 {
		if err := f.SolveColumns(ctx, m); err != nil {
			return nil, err
		}
	}
	for j := range m {
		for i := range j {
			m[i][j] = m[j][i]
		}
	}
	return m, nil
}

// Quadratic returns x'(X'WX)⁻¹x for each of the n rows x of a design. On the
// fitted design, without weights, these are the leverages.
func (f *Fit) Quadratic(ctx context.Context, x [][]float64, n int) ([]float64, error) {
	h := make([]float64, n)
	q := NewMatrix(min(n, blockRows), len(f.Kept))
	for lo := 0; lo < n; lo += blockRows {
		if err := f.basis(ctx, q, x, lo, min(lo+blockRows, n)); err != nil {
			return nil, err
		}
		for _, col := range q {
			for t, v := range col {
				h[lo+t] += v * v
			}
		}
	}
	return h, nil
}

// Transform returns J V J' for the rows of the Jacobian J.
func Transform(ctx context.Context, jacobian, v [][]float64) ([][]float64, error) {
	out := NewMatrix(len(jacobian), len(jacobian))
	vj := make([]float64, len(v))
	for j, row := range jacobian {
		if stopped(ctx, j) {
			return nil, ctx.Err()
		}
		for i := range v {
			vj[i] = kernel.Dot(v[i], row)
		}
		for i := range j + 1 {
			out[i][j] = kernel.Dot(jacobian[i], vj)
			out[j][i] = out[i][j]
		}
	}
	return out, nil
}

// Variance returns g'V g, the variance of a function with gradient g.
func Variance(g []float64, v [][]float64) float64 {
	sum := 0.0
	for i, col := range v {
		sum += g[i] * kernel.Dot(col, g)
	}
	return max(sum, 0)
}
