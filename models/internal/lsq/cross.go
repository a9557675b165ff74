package lsq

import "github.com/tsl-lang/tsl/internal/kernel"

// Cross is the lower triangle of the cross-products of some columns, packed by
// rows. It serves simulations, whose columns are well conditioned and whose draws
// cannot afford QR. Its methods write in place and allocate nothing.
//
// Eliminating the last column leaves the cross-products of the others' residuals
// as a prefix. So with the response first, entry 0 is the residual sum of squares
// on all that has been eliminated.
type Cross []float64

// NewCross returns zeros for so many columns.
func NewCross(columns int) Cross { return make(Cross, columns*(columns+1)/2) }

// Row shares the products of column i with columns 0 to i.
func (c Cross) Row(i int) []float64 { return c[i*(i+1)/2:][:i+1] }

// At is the product of columns i and j.
func (c Cross) At(i, j int) float64 { return c.Row(max(i, j))[min(i, j)] }

// Fill computes the products of columns of one length.
func (c Cross) Fill(columns [][]float64) {
	for i, column := range columns {
		row := c.Row(i)
		for j := range row {
			row[j] = kernel.Dot(column, columns[j])
		}
	}
}

// Pick sets c to the products of the listed columns of from, in that order.
func (c Cross) Pick(from Cross, columns []int) {
	for i, column := range columns {
		row := c.Row(i)
		for j := range row {
			row[j] = from.At(column, columns[j])
		}
	}
}

// Eliminate sets c to the products of the first p columns of from, less their
// regressions on its column p. from may be c. A column lost to rounding changes nothing.
func (c Cross) Eliminate(from Cross, p int) {
	pivot := from.Row(p)
	scale := 0.0
	if pivot[p] > 0 {
		scale = -1 / pivot[p]
	}
	kernel.PackedRankOne(c, from, scale, pivot[:p])
}
