package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// bilinear returns x' m y, for the columns of m.
func bilinear(x []float64, m [][]float64, y []float64) (sum float64) {
	for j, col := range m {
		sum += kernel.Dot(col, x) * y[j]
	}
	return sum
}

// cholesky replaces the columns of a semidefinite matrix by those of the upper
// triangle with R'R = a, and returns its rank. A dependent column leaves a row of zeros.
func cholesky(a [][]float64) (rank int) {
	for j, col := range a {
		forward(a[:j], col)
		left := col[j] - kernel.Dot(col[:j], col)
		independent := left > 1e-13*col[j]
		if clear(col[j:]); independent {
			col[j] = math.Sqrt(left)
			rank++
		}
	}
	return rank
}

// forward replaces x by R'⁻¹ x, for a result of cholesky.
func forward(r [][]float64, x []float64) {
	for i, col := range r {
		if col[i] == 0 {
			x[i] = 0
		} else {
			x[i] = (x[i] - kernel.Dot(col[:i], x)) / col[i]
		}
	}
}

// scaled returns a square matrix times a number.
func scaled(a [][]float64, by float64) [][]float64 {
	out := lsq.NewMatrix(len(a), len(a))
	for j, col := range a {
		kernel.Axpy(by, col, out[j])
	}
	return out
}

// meanProducts returns the products of some columns, divided by n.
func meanProducts(cols [][]float64, n int) [][]float64 {
	s := lsq.NewMatrix(len(cols), len(cols))
	for i := range s {
		for l := range i + 1 {
			s[i][l] = kernel.Dot(cols[i], cols[l]) / float64(n)
			s[l][i] = s[i][l]
		}
	}
	return s
}

func square(columns [][]float64) linalg.Matrix {
	return linalg.Matrix{Rows: len(columns), Cols: len(columns), Data: slices.Concat(columns...)}
}
