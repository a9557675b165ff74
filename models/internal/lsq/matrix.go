package lsq

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// NewMatrix returns cols columns of zeros that share one allocation.
func NewMatrix(rows, cols int) [][]float64 {
	cells, m := make([]float64, rows*cols), make([][]float64, cols)
	for j := range m {
		m[j] = cells[j*rows : (j+1)*rows : (j+1)*rows]
	}
	return m
}

// Rows shares the rows from..to-1 of some columns.
func Rows(cols [][]float64, from, to int) [][]float64 {
	out := make([][]float64, len(cols))
	for j, col := range cols {
		out[j] = col[from:to]
	}
	return out
}

// Block shares the rows and columns from..to-1 of a square matrix.
func Block(m [][]float64, from, to int) [][]float64 { return Rows(m[from:to], from, to) }

// Products returns the inner products of some columns, times scale.
func Products(ctx context.Context, cols [][]float64, scale float64) ([][]float64, error) {
	out := NewMatrix(len(cols), len(cols))
	for j, col := range cols {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i := range j + 1 {
			out[j][i] = scale * kernel.Dot(cols[i], col)
			out[i][j] = out[j][i]
		}
	}
	return out, nil
}
