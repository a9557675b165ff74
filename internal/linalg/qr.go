package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// QR is a Householder decomposition in the compact form that R's qr() returns:
// R on and above the diagonal, and each reflector below it, with its first
// element in Aux. LAPACK's form and pivoting differ, so gonum cannot serve.
type QR struct {
	Matrix
	Aux   []float64
	Pivot []int // the column of the input that each column was
	Rank  int
}

// Decompose takes the columns in order, and moves to the end each one whose
// norm, after the earlier ones are taken out, is below tolerance times its own.
func Decompose(a Matrix, tolerance float64, poll func()) QR {
	columns, sizes := make([][]float64, a.Cols), make([]float64, a.Cols)
	q := QR{Aux: make([]float64, a.Cols), Pivot: make([]int, a.Cols), Rank: a.Cols}
	for j := range columns {
		columns[j], sizes[j], q.Pivot[j] = slices.Clone(a.Column(j)), floats.Norm(a.Column(j), 2), j
	}
	for k := range min(a.Rows, a.Cols) {
		poll()
		for k < q.Rank && !(floats.Norm(columns[k][k:], 2) > tolerance*sizes[q.Pivot[k]]) {
			columns = append(slices.Delete(slices.Clone(columns), k, k+1), columns[k])
			q.Pivot = append(slices.Delete(slices.Clone(q.Pivot), k, k+1), q.Pivot[k])
			q.Rank--
		}
		v := columns[k][k:]
		norm := math.Copysign(floats.Norm(v, 2), v[0])
		if k == a.Rows-1 || norm == 0 {
			q.Aux[k] = math.Abs(norm)
			continue
		}
		floats.Scale(1/norm, v)
		v[0]++
		for _, column := range columns[k+1:] {
			floats.AddScaled(column[k:], -floats.Dot(v, column[k:])/v[0], v)
		}
		q.Aux[k], v[0] = v[0], -norm
	}
	q.Matrix, q.Rank = Matrix{a.Rows, a.Cols, slices.Concat(columns...)}, min(q.Rank, a.Rows)
	return q
}

// Rotate returns Q y, or with transpose Q'y.
func (q QR) Rotate(y Matrix, transpose bool, poll func()) Matrix {
	out, steps := Matrix{y.Rows, y.Cols, slices.Clone(y.Data)}, min(q.Rank, q.Rows-1)
	for step := range steps {
		poll()
		k := steps - 1 - step
		if transpose {
			k = step
		}
		v := slices.Clone(q.Column(k)[k:])
		v[0] = q.Aux[k]
		for j := 0; j < y.Cols && v[0] != 0; j++ {
			part := out.Column(j)[k:]
			floats.AddScaled(part, -floats.Dot(v, part)/v[0], v)
		}
	}
	return out
}
