package linalg

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"gonum.org/v1/gonum/floats"
)

// reflector v stands for the Householder matrix I - v v'/v[0], or for I if v[0] is 0.
type reflector []float64

// newReflector overwrites x with the reflector that takes it to (head, 0, ...).
func newReflector(x []float64) (v reflector, head float64) {
	norm := math.Copysign(floats.Norm(x, 2), x[0])
	if math.Abs(norm) < 0x1p-1022 { // its reciprocal could overflow
		head, x[0] = x[0], 0
		return x, head
	}
	floats.Scale(1/norm, x)
	x[0]++
	return x, -norm
}

// apply reflects each of cols, from row k down.
func (v reflector) apply(ctx context.Context, cols [][]float64, k int) error {
	if v[0] == 0 {
		return nil
	}
	return inPieces(ctx, 0, len(cols), 4*len(v), func(lo, hi int) {
		for _, col := range cols[lo:hi] {
			kernel.Axpy(-kernel.Dot(v, col[k:])/v[0], v, col[k:])
		}
	})
}

// applyRight reflects rows from..to-1 of the first cols. sum is a workspace.
func (v reflector) applyRight(cols [][]float64, from, to int, sum []float64) {
	if v[0] == 0 {
		return
	}
	sum = sum[from:to]
	clear(sum)
	for j, weight := range v {
		kernel.Axpy(weight, cols[j][from:to], sum)
	}
	for j, weight := range v {
		kernel.Axpy(-weight/v[0], sum, cols[j][from:])
	}
}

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
// If tolerance is negative it moves none.
func Decompose(ctx context.Context, a Matrix, tolerance float64) (QR, error) {
	q := QR{Matrix: New(a.Rows, a.Cols), Aux: make([]float64, a.Cols), Pivot: make([]int, a.Cols), Rank: a.Cols}
	columns := q.Columns()
	sizes := make([]float64, a.Cols)
	err := inPieces(ctx, 0, a.Cols, 16*a.Rows, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			copy(columns[j], a.Column(j))
			sizes[j], q.Pivot[j] = floats.Norm(columns[j], 2), j
		}
	})
	for k := 0; k < min(a.Rows, a.Cols) && err == nil; k++ {
		for tolerance >= 0 && k < q.Rank && !(floats.Norm(columns[k][k:], 2) > tolerance*sizes[q.Pivot[k]]) {
			if err := ctx.Err(); err != nil {
				return q, err
			}
			moveToEnd(columns[k:])
			moveToEnd(q.Pivot[k:])
			q.Rank--
		}
		if k == a.Rows-1 {
			q.Aux[k] = math.Abs(columns[k][k])
			break
		}
		v, head := newReflector(columns[k][k:])
		err = v.apply(ctx, columns[k+1:], k)
		q.Aux[k], v[0] = v[0], head
	}
	if err == nil && q.Rank < a.Cols {
		q.Matrix = FromColumns(columns)
	}
	q.Rank = min(q.Rank, a.Rows)
	return q, err
}

func moveToEnd[T any](s []T) {
	first := s[0]
	s[copy(s, s[1:])] = first
}

// Rotate returns Q y, or with transpose Q'y.
func (q QR) Rotate(ctx context.Context, y Matrix, transpose bool) (Matrix, error) {
	out := y.Corner(y.Rows, y.Cols)
	steps := min(q.Rank, q.Rows-1)
	columns := out.Columns()
	for step := range steps {
		k := steps - 1 - step
		if transpose {
			k = step
		}
		v := reflector(slices.Clone(q.Column(k)[k:]))
		v[0] = q.Aux[k]
		if err := v.apply(ctx, columns, k); err != nil {
			return out, err
		}
	}
	return out, nil
}
