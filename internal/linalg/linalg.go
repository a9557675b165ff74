// Package linalg is dense linear algebra on matrices stored column by column,
// as the language keeps them. gonum stores rows, so to it each is its transpose.
package linalg

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Matrix has at least one row and one column, except where a function says otherwise.
type Matrix struct {
	Rows, Cols int
	Data       []float64
}

// New makes a matrix of zeros.
func New(rows, cols int) Matrix { return Matrix{rows, cols, make([]float64, rows*cols)} }

// Column returns column j, which it shares.
func (m Matrix) Column(j int) []float64 { return m.Data[j*m.Rows : (j+1)*m.Rows] }

func (m Matrix) dense() mat.Matrix { return mat.NewDense(m.Cols, m.Rows, m.Data).T() }

func fromDense(a mat.Matrix) Matrix {
	rows, cols := a.Dims()
	return Matrix{rows, cols, mat.DenseCopyOf(a.T()).RawMatrix().Data}
}

// T returns the transpose, of any matrix.
func (m Matrix) T() Matrix {
	out := New(m.Cols, m.Rows)
	for j := range m.Cols {
		for i, x := range m.Column(j) {
			out.Data[i*m.Cols+j] = x
		}
	}
	return out
}

// Finite reports whether no element is NaN or infinite.
func (m Matrix) Finite() bool {
	return !slices.ContainsFunc(m.Data, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) })
}

// Multiply returns a b, for any matrices that conform. poll runs between pieces
// of the work, and may stop it with a panic.
func Multiply(a, b Matrix, poll func()) Matrix {
	out := New(a.Rows, b.Cols)
	if len(out.Data) == 0 || a.Cols == 0 {
		return out
	}
	// BLAS skips zeros, which would hide 0 * Inf and 0 * NA.
	if len(a.Data)*b.Cols < 1<<12 || b.Cols == 1 || !a.Finite() || !b.Finite() {
		for j := range b.Cols {
			poll()
			for k, x := range b.Column(j) {
				floats.AddScaled(out.Column(j), x, a.Column(k))
			}
		}
		return out
	}
	general := func(m Matrix, lo, hi int) blas64.General {
		return blas64.General{Rows: hi - lo, Cols: m.Rows, Stride: m.Rows, Data: m.Data[lo*m.Rows:]}
	}
	for lo, step := 0, max(1<<28/len(a.Data), 1); lo < b.Cols; lo += step {
		poll()
		hi := min(lo+step, b.Cols)
		blas64.Gemm(blas.NoTrans, blas.NoTrans, 1, general(b, lo, hi), general(a, 0, a.Cols), 0, general(out, lo, hi))
	}
	return out
}

// Cross returns a'b, for any matrices with as many rows.
func Cross(a, b Matrix, poll func()) Matrix {
	out := New(a.Cols, b.Cols)
	for j := range b.Cols {
		poll()
		for i := range a.Cols {
			out.Data[j*a.Cols+i] = floats.Dot(a.Column(i), b.Column(j))
		}
	}
	return out
}

// Solve returns x with a x = b. It fails if the reciprocal condition number of
// a, in the 1-norm, is below tolerance.
func Solve(a, b Matrix, tolerance float64) (Matrix, error) {
	// gonum estimates the condition in the infinity norm, which is the 1-norm of the transpose.
	var lu mat.LU
	lu.Factorize(a.dense().T())
	if reciprocal := 1 / lu.Cond(); !(reciprocal >= tolerance) || reciprocal == 0 {
		return Matrix{}, fmt.Errorf("the matrix is singular (reciprocal condition number %.6g); look for collinear or badly scaled columns", reciprocal)
	}
	var x mat.Dense
	if err := lu.SolveTo(&x, true, b.dense()); err != nil && !errors.As(err, new(mat.Condition)) {
		return Matrix{}, err
	}
	return fromDense(&x), nil
}

// LogDet returns the logarithm of the absolute determinant, and its sign.
func LogDet(a Matrix) (modulus, sign float64) {
	if modulus, sign = mat.LogDet(a.dense()); math.IsInf(modulus, -1) {
		sign = 1
	}
	return modulus, sign
}

// symmetric reads the upper triangle of a, or the lower.
func symmetric(a Matrix, upper bool) *mat.SymDense {
	if upper {
		a = a.T()
	}
	return mat.NewSymDense(a.Rows, a.Data)
}

// Cholesky returns the upper triangle r with r'r = a, from the upper triangle of a.
func Cholesky(a Matrix) (Matrix, error) {
	var factor mat.Cholesky
	if !factor.Factorize(symmetric(a, true)) {
		return Matrix{}, errors.New("the matrix is not positive definite")
	}
	return fromDense(factor.RawU()), nil
}

// SolveTriangular returns x with r x = b, or r'x = b, from one triangle of r.
func SolveTriangular(r, b Matrix, upper, transpose bool) (Matrix, error) {
	for i := range r.Rows {
		if r.Data[i*r.Rows+i] == 0 {
			return Matrix{}, fmt.Errorf("the matrix is singular: element %d of its diagonal is zero", i+1)
		}
	}
	triangle, operation := blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: r.Rows, Stride: r.Rows, Data: r.Data}, blas.NoTrans
	if upper {
		triangle.Uplo = blas.Lower
	}
	if transpose {
		operation = blas.Trans
	}
	x := Matrix{b.Rows, b.Cols, slices.Clone(b.Data)}
	blas64.Trsm(blas.Right, operation, 1, triangle, blas64.General{Rows: x.Cols, Cols: x.Rows, Stride: x.Rows, Data: x.Data})
	return x, nil
}

var errNoConvergence = errors.New("the decomposition did not converge")

// EigenSymmetric returns the eigenvalues, largest first, and if asked their
// vectors, from the lower triangle of a.
func EigenSymmetric(a Matrix, withVectors bool) (values []float64, vectors Matrix, err error) {
	var eigen mat.EigenSym
	if !eigen.Factorize(symmetric(a, false), withVectors) {
		return nil, vectors, errNoConvergence
	}
	values = eigen.Values(nil)
	if slices.Reverse(values); withVectors {
		rising := fromDense(eigen.RawQ())
		vectors = New(a.Rows, a.Rows)
		for j := range a.Rows {
			copy(vectors.Column(j), rising.Column(a.Rows-1-j))
		}
	}
	return values, vectors, nil
}

// Eigen returns the eigenvalues, largest modulus first, and if asked their
// vectors, one after another.
func Eigen(a Matrix, withVectors bool) (values, vectors []complex128, err error) {
	var eigen mat.Eigen
	kind := mat.EigenNone
	if withVectors {
		kind = mat.EigenRight
	}
	if !eigen.Factorize(a.dense(), kind) {
		return nil, nil, errNoConvergence
	}
	found, order := eigen.Values(nil), make([]int, a.Rows)
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(cmplx.Abs(found[j]), cmplx.Abs(found[i])) })
	var all mat.CDense
	if withVectors {
		eigen.VectorsTo(&all)
	}
	for _, j := range order {
		values = append(values, found[j])
		for i := 0; withVectors && i < a.Rows; i++ {
			vectors = append(vectors, all.At(i, j))
		}
	}
	return values, vectors, nil
}

// SVD returns the singular values and vectors; full asks for square u and v.
func SVD(a Matrix, full bool) (d []float64, u, v Matrix, err error) {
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

// Roots returns the zeros of the polynomial with these coefficients, constant
// first, smallest modulus first. They are the eigenvalues of its companion matrix.
func Roots(coefficients []float64) ([]complex128, error) {
	n := len(coefficients) - 1
	for n > 0 && coefficients[n] == 0 {
		n--
	}
	if n <= 0 {
		return nil, nil
	}
	companion := New(n, n)
	for j := range n {
		if companion.Column(j)[0] = -coefficients[n-1-j] / coefficients[n]; j < n-1 {
			companion.Column(j)[j+1] = 1
		}
	}
	if !companion.Finite() {
		return nil, errors.New("the coefficients must be finite, and not too far apart in size")
	}
	roots, _, err := Eigen(companion, false)
	slices.SortStableFunc(roots, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	return roots, err
}
