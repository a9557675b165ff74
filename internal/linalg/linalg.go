// Package linalg is dense linear algebra that stops when its context is done.
//
//	linalg.go      the matrix, and products
//	solve.go       linear systems and determinants, by LU
//	cholesky.go    the Cholesky factor
//	qr.go          Householder reflections, and the QR decomposition
//	symmetric.go   the symmetric eigenvalue problem
//	eigen.go       the general one, and the roots of a polynomial
//	schur.go       its steps: balancing, and the Hessenberg and Schur forms
//	svd.go         singular values
//
// Nothing can interrupt a call of gonum, so it gets only pieces that take a few
// hundredths of a second. Its eigenvalue and singular value routines cannot be cut
// into pieces: they serve up to gonumOrder, and larger matrices take the methods
// of Golub and Van Loan, "Matrix Computations".
//
// A matrix is stored column by column, as the language keeps it. gonum stores rows,
// so to it each is its transpose.
package linalg

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"
)

const (
	gonumOrder = 128     // the rows of the largest square matrix that gonum decomposes
	pieceWork  = 1 << 26 // the multiplications between two checks of the context
	panel      = 64      // the columns that a factorisation works on together
	epsilon    = 0x1p-52
)

var lapackGo gonum.Implementation

var errNoConvergence = errors.New("the decomposition did not converge")

// Matrix has at least one row and one column, except where a function says otherwise.
type Matrix struct {
	Rows, Cols int
	Data       []float64
}

// New makes a matrix of zeros.
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]float64, rows*cols)} }

// Identity makes a matrix with ones on its diagonal.
func Identity(rows, cols int) Matrix {
	m := New(rows, cols)
	for j := range min(rows, cols) {
		m.Column(j)[j] = 1
	}
	return m
}

// FromColumns copies columns of one length into a matrix.
func FromColumns(cols [][]float64) Matrix {
	m := New(len(cols[0]), len(cols))
	for j, col := range cols {
		copy(m.Column(j), col)
	}
	return m
}

// Column returns column j, which it shares.
func (m Matrix) Column(j int) []float64 { return m.Data[j*m.Rows : (j+1)*m.Rows : (j+1)*m.Rows] }

// Columns returns all the columns, which it shares.
func (m Matrix) Columns() [][]float64 {
	cols := make([][]float64, m.Cols)
	for j := range cols {
		cols[j] = m.Column(j)
	}
	return cols
}

// Corner copies the first rows and columns, and pads them with zeros if m has fewer.
func (m Matrix) Corner(rows, cols int) Matrix {
	out := New(rows, cols)
	for j := range min(cols, m.Cols) {
		copy(out.Column(j), m.Column(j))
	}
	return out
}

func (m Matrix) at(i, j int) float64 { return m.Data[j*m.Rows+i] }

// pick copies the columns in some order.
func (m Matrix) pick(order []int) Matrix {
	out := New(m.Rows, len(order))
	for j, from := range order {
		copy(out.Column(j), m.Column(from))
	}
	return out
}

// T returns the transpose, of any matrix.
func (m Matrix) T() Matrix {
	out := New(m.Cols, m.Rows)
	for lo := 0; lo < m.Rows; lo += panel { // a strip of rows at a time stays in the cache
		for j := range m.Cols {
			for i, x := range m.Column(j)[lo:min(lo+panel, m.Rows)] {
				out.Data[(lo+i)*m.Cols+j] = x
			}
		}
	}
	return out
}

// Finite reports whether no element is NaN or infinite.
func (m Matrix) Finite() bool { return numeric.FirstNotFinite(m.Data) < 0 }

// normalize scales m by a power of two, so that its elements are about 1 at most
// and their squares cannot overflow. It returns the factor that undoes this.
func (m Matrix) normalize() float64 {
	_, exponent := math.Frexp(m.Data[blas64.Iamax(blas64.Vector{N: len(m.Data), Inc: 1, Data: m.Data})])
	exponent = min(max(exponent, -1000), 1000)
	floats.Scale(math.Ldexp(1, -exponent), m.Data)
	return math.Ldexp(1, exponent)
}

func (m Matrix) dense() mat.Matrix { return mat.NewDense(m.Cols, m.Rows, m.Data).T() }

func fromDense(a mat.Matrix) Matrix {
	rows, cols := a.Dims()
	return Matrix{rows, cols, mat.DenseCopyOf(a.T()).RawMatrix().Data}
}

// general shares columns lo..hi-1 as the rows of a matrix of gonum's.
func (m Matrix) general(lo, hi int) blas64.General {
	return blas64.General{Rows: hi - lo, Cols: m.Rows, Stride: m.Rows, Data: m.Data[lo*m.Rows:]}
}

// inPieces calls do on ranges that cover from..to-1, where each index costs so many multiplications.
func inPieces(ctx context.Context, from, to, cost int, do func(lo, hi int)) error {
	for lo, step := from, max(pieceWork/max(cost, 1), 1); lo < to; lo += step {
		if err := ctx.Err(); err != nil {
			return err
		}
		do(lo, min(lo+step, to))
	}
	return nil
}

// Multiply returns a b, for any matrices that conform.
func Multiply(ctx context.Context, a, b Matrix) (Matrix, error) {
	out := New(a.Rows, b.Cols)
	return out, MultiplyInto(ctx, out, a, b)
}

// MultiplyInto is Multiply for a result that the caller has made. Every way adds the terms in the same order.
func MultiplyInto(ctx context.Context, out, a, b Matrix) error {
	const cached = 1 << 16 // the elements of a matrix that stays in the cache
	switch {
	case len(out.Data) == 0:
		return nil
	case a.Rows < 4 && len(b.Data) <= pieceWork/4:
		multiplyFewRows(out, a, b)
		return nil
	case len(a.Data) <= cached || a.Cols <= 8:
		return inPieces(ctx, 0, b.Cols, len(a.Data), func(lo, hi int) {
			for j := lo; j < hi; j++ {
				kernel.Combine(out.Column(j), a.Data, b.Column(j))
			}
		})
	}
	clear(out.Data)
	// BLAS skips zeros, which would hide 0 * Inf and 0 * NA.
	if b.Cols == 1 || !a.Finite() || !b.Finite() {
		return inPieces(ctx, 0, b.Cols, len(a.Data), func(lo, hi int) {
			for j := lo; j < hi; j++ {
				for k, x := range b.Column(j) {
					floats.AddScaled(out.Column(j), x, a.Column(k))
				}
			}
		})
	}
	// Gemm is faster than the other routines, and needs many rows to use all cores.
	return inPieces(ctx, 0, b.Cols, len(a.Data)/2, func(lo, hi int) {
		blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, b.general(lo, hi),
			a.general(0, a.Cols), 0, out.general(lo, hi))
	})
}

// multiplyFewRows takes three cells at a time, so that no addition waits for the one before.
func multiplyFewRows(out, a, b Matrix) {
	if b.Cols == 1 {
		for i := range out.Data {
			sum := 0.0
			for k, x := range b.Data {
				sum += float64(x * a.Data[k*a.Rows+i])
			}
			out.Data[i] = sum
		}
		return
	}
	last := b.Cols - 1
	for j := 0; j <= last; j += 3 {
		second, third := min(j+1, last), min(j+2, last)
		u := b.Column(j)
		v := b.Column(second)[:len(u)]
		w := b.Column(third)[:len(u)]
		for i := range a.Rows {
			var sumU, sumV, sumW float64
			for k := range u {
				x := a.Data[k*a.Rows+i]
				sumU += float64(u[k] * x)
				sumV += float64(v[k] * x)
				sumW += float64(w[k] * x)
			}
			out.Data[j*a.Rows+i] = sumU
			out.Data[second*a.Rows+i] = sumV
			out.Data[third*a.Rows+i] = sumW
		}
	}
}

// Cross returns a'b, for any matrices with as many rows.
func Cross(ctx context.Context, a, b Matrix) (Matrix, error) {
	out := New(a.Cols, b.Cols)
	return out, CrossInto(ctx, out, a, b)
}

// CrossInto is Cross for a result that the caller has made.
func CrossInto(ctx context.Context, out, a, b Matrix) error {
	symmetric := len(a.Data) > 0 && a.Cols == b.Cols && &a.Data[0] == &b.Data[0]
	return inPieces(ctx, 0, len(out.Data), a.Rows+8, func(lo, hi int) {
		i, j := lo%a.Cols, lo/a.Cols
		for cell := lo; cell < hi; cell++ {
			if symmetric && i < j {
				out.Data[cell] = out.at(j, i)
			} else {
				out.Data[cell] = floats.Dot(a.Column(i), b.Column(j))
			}
			i++
			if i == a.Cols {
				i = 0
				j++
			}
		}
	})
}
