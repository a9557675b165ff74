package linalg

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// SVD returns the singular values and vectors; full asks for square u and v.
func SVD(ctx context.Context, a Matrix, full bool) (d []float64, u, v Matrix, err error) {
	short := min(a.Rows, a.Cols)
	long := max(a.Rows, a.Cols)
	width := short // of u
	if full {
		width = long
	}
	switch {
	case short*long*width <= gonumOrder*gonumOrder*gonumOrder:
		return svdByGonum(a, full)
	case a.Rows < a.Cols:
		d, v, u, err = SVD(ctx, a.T(), full)
		return d, u, v, err
	}
	// With a = Q R, the left vectors are Q times those of R.
	q, err := Decompose(ctx, a, -1)
	if err != nil {
		return nil, u, v, err
	}
	r := New(short, short)
	for j := range short {
		copy(r.Column(j), q.Column(j)[:j+1])
	}
	if short <= gonumOrder {
		d, u, v, err = svdByGonum(r, false)
	} else {
		d, v, u, err = svdByJacobi(ctx, r.T()) // the rows of R are nearer to orthogonal than its columns
	}
	if err != nil {
		return nil, u, v, err
	}
	u = u.Corner(long, width)
	for j := short; j < width; j++ {
		u.Column(j)[j] = 1
	}
	u, err = q.Rotate(ctx, u, false)
	return d, u, v, err
}

func svdByGonum(a Matrix, full bool) (d []float64, u, v Matrix, err error) {
	var svd mat.SVD
	kind := mat.SVDThin
	if full {
		kind = mat.SVDFull
	}
	if !svd.Factorize(a.dense(), kind) {
		return nil, u, v, errNoConvergence
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	return svd.Values(nil), fromDense(&left), fromDense(&right), nil
}

// svdByJacobi overwrites the square a with a V = U D, by rotating pairs of columns
// until all are orthogonal (Hestenes 1958). A QR decomposition of those gives U,
// which is then orthogonal even where D is zero.
func svdByJacobi(ctx context.Context, a Matrix) (d []float64, u, v Matrix, err error) {
	n, scale := a.Cols, a.normalize()
	v = Identity(n, n)
	for sweep, rotated := 0, true; rotated; sweep++ {
		if sweep > 100 {
			return nil, u, v, errNoConvergence
		}
		squares := make([]float64, n)
		for j, col := range a.Columns() {
			squares[j] = kernel.Dot(col, col)
		}
		order := orderBy(n, func(j int) float64 { return -squares[j] })
		a = a.pick(order)
		v = v.pick(order)
		slices.Sort(squares)
		slices.Reverse(squares)
		if rotated, err = jacobiSweep(ctx, a.Columns(), v.Columns(), squares); err != nil {
			return nil, u, v, err
		}
	}
	q, err := Decompose(ctx, a, -1)
	if err != nil {
		return nil, u, v, err
	}
	signs := New(n, n)
	for j := range n {
		d = append(d, floats.Norm(a.Column(j), 2)*scale)
		signs.Column(j)[j] = math.Copysign(1, q.at(j, j))
		d[j] = min(d[j], d[max(j-1, 0)]) // values that differ only by rounding may be out of order
	}
	u, err = q.Rotate(ctx, signs, false)
	return d, u, v, err
}

// jacobiSweep makes each pair of columns of a orthogonal in turn, and rotates v with them.
// It keeps up squares, the sum of squares of each column, which come largest first.
func jacobiSweep(ctx context.Context, a, v [][]float64, squares []float64) (rotated bool, err error) {
	noise := epsilon * epsilon * squares[0] // of a column that is as good as zero
	tolerance := epsilon * math.Sqrt(float64(len(a)))
	for lo := 0; lo < len(a); lo += panel / 4 {
		for j := lo + 1; j < len(a); j++ {
			if err := ctx.Err(); err != nil {
				return false, err
			}
			for i := lo; i < min(lo+panel/4, j); i++ {
				x, y, xx, yy := a[i], a[j], squares[i], squares[j]
				if min(xx, yy) <= noise {
					continue
				}
				xy := kernel.Dot(x, y)
				if math.Abs(xy) <= tolerance*math.Sqrt(xx*yy) {
					continue
				}
				cot := (xx - yy) / (2 * xy) // of twice the angle
				tan := 1 / (cot + math.Copysign(math.Sqrt(1+cot*cot), cot))
				cos := 1 / math.Sqrt(1+tan*tan)
				rotate(x, y, cos, cos*tan)
				rotate(v[i], v[j], cos, cos*tan)
				squares[i], squares[j], rotated = xx+tan*xy, yy-tan*xy, true
				if squares[i] < xx/2 || squares[j] < yy/2 { // the subtraction lost digits
					squares[i], squares[j] = kernel.Dot(x, x), kernel.Dot(y, y)
				}
			}
		}
	}
	return rotated, nil
}
