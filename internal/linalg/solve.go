package linalg

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// lu is LAPACK's factorisation of the transpose, a' = P L U, stored by rows.
type lu struct {
	Matrix
	swaps []int
}

// factorLU overwrites a. It makes the calls that LAPACK's Dgetrf makes.
func factorLU(ctx context.Context, a Matrix) (lu, error) {
	n := a.Rows
	f := lu{a, make([]int, a.Rows)}
	bi := blas64.Implementation()
	from := func(row, col int) []float64 { return a.Data[row*n+col:] }
	for lo := 0; lo < n; lo += panel {
		hi := min(lo+panel, n)
		lapackGo.Dgetf2(n-lo, hi-lo, from(lo, lo), n, f.swaps[lo:hi])
		for i := lo; i < hi; i++ {
			f.swaps[i] += lo
		}
		lapackGo.Dlaswp(lo, a.Data, n, lo, hi-1, f.swaps[:hi], 1)
		if hi == n {
			break
		}
		lapackGo.Dlaswp(n-hi, from(0, hi), n, lo, hi-1, f.swaps[:hi], 1)
		bi.Dtrsm(blas.Left, blas.Lower, blas.NoTrans, blas.Unit, panel,
			n-hi, 1, from(lo, lo), n, from(lo, hi), n)
		err := inPieces(ctx, hi, n, panel*(n-hi), func(top, end int) {
			bi.Dgemm(blas.NoTrans, blas.NoTrans, end-top, n-hi, panel, -1,
				from(top, lo), n, from(lo, hi), n, 1, from(top, hi), n)
		})
		if err != nil {
			return f, err
		}
	}
	return f, nil
}

// divide replaces each column v of x by (L U)'⁻¹ v, or with transpose by (L U)⁻¹ v.
func (f lu) divide(ctx context.Context, x Matrix, transpose bool) error {
	first := f.triangle(blas.Upper, blas.NonUnit)
	second := f.triangle(blas.Lower, blas.Unit)
	operation := blas.NoTrans
	if transpose {
		first, second, operation = second, first, blas.Trans
	}
	if err := substitute(ctx, first, operation, x); err != nil {
		return err
	}
	return substitute(ctx, second, operation, x)
}

func (m Matrix) triangle(half blas.Uplo, diagonal blas.Diag) blas64.Triangular {
	return blas64.Triangular{Uplo: half, Diag: diagonal, N: m.Rows, Stride: m.Rows, Data: m.Data}
}

// substitute replaces x' by x' t⁻¹, or by x' t'⁻¹.
func substitute(ctx context.Context, t blas64.Triangular, operation blas.Transpose, x Matrix) error {
	return inPieces(ctx, 0, x.Cols, t.N*t.N, func(lo, hi int) {
		blas64.Trsm(blas.Right, operation, 1, t, x.general(lo, hi))
	})
}

// inverseNorm estimates the 1-norm of a⁻¹ from a few solutions (Higham 1988).
func (f lu) inverseNorm(ctx context.Context) (norm float64, err error) {
	x := New(f.Rows, 1)
	v := make([]float64, f.Rows)
	signs := make([]int, f.Rows)
	request := 0
	var state [3]int
	for {
		norm, request = lapackGo.Dlacn2(f.Rows, v, x.Data, signs, norm, request, &state)
		if request == 0 {
			return norm, nil
		}
		if err := f.divide(ctx, x, request == 2); err != nil || !x.Finite() {
			return math.Inf(1), err
		}
	}
}

// inverseNormBound is at least the 1-norm of a⁻¹. It takes one solution, with the
// signs of the factors set so that nothing cancels (Higham 2002, section 8.3).
func (f lu) inverseNormBound() (bound float64) {
	x := make([]float64, f.Rows)
	for i := range x {
		x[i] = 1
		for k, l := range f.Column(i)[:i] {
			x[i] += math.Abs(l) * x[k]
		}
	}
	for i := f.Rows - 1; i >= 0; i-- {
		row := f.Column(i)
		for k := i + 1; k < len(x); k++ {
			x[i] += math.Abs(row[k]) * x[k]
		}
		x[i] /= math.Abs(row[i])
		bound = max(bound, x[i])
	}
	return bound
}

// checkCondition fails if the reciprocal condition number of a, which has this norm, is below tolerance.
func (f lu) checkCondition(ctx context.Context, norm, tolerance float64) error {
	// Most matrices are so far from singular that a crude bound shows it.
	if reciprocal := 1 / f.inverseNormBound() / norm; reciprocal > 100*max(tolerance, epsilon) &&
		reciprocal <= 2 {
		return nil
	}
	inverseNorm, err := f.inverseNorm(ctx)
	if err != nil {
		return err
	}
	reciprocal := 1 / inverseNorm / max(norm, math.SmallestNonzeroFloat64)
	if !(reciprocal >= tolerance) || reciprocal == 0 {
		return fmt.Errorf("the matrix is singular (reciprocal condition number %.6g); "+
			"look for collinear or badly scaled columns", reciprocal)
	}
	return nil
}

// Solve returns x with a x = b. It fails if the reciprocal condition number of
// a, in the 1-norm, is below tolerance.
func Solve(ctx context.Context, a, b Matrix, tolerance float64) (Matrix, error) {
	norm := 0.0
	for j := range a.Cols {
		norm = max(norm, floats.Norm(a.Column(j), 1))
	}
	f, err := factorLU(ctx, a.Corner(a.Rows, a.Cols))
	if err != nil {
		return Matrix{}, err
	}
	if err := f.checkCondition(ctx, norm, tolerance); err != nil {
		return Matrix{}, err
	}
	x := b.Corner(b.Rows, b.Cols)
	if err := f.divide(ctx, x, false); err != nil {
		return Matrix{}, err
	}
	for j := range x.Cols {
		lapackGo.Dlaswp(1, x.Column(j), 1, 0, x.Rows-1, f.swaps, -1)
	}
	return x, nil
}

// LogDet returns the logarithm of the absolute determinant, and its sign.
func LogDet(ctx context.Context, a Matrix) (modulus, sign float64, err error) {
	f, err := factorLU(ctx, a.T())
	sign = 1
	for i, swap := range f.swaps {
		modulus += math.Log(math.Abs(f.at(i, i)))
		if (f.at(i, i) < 0) != (swap != i) {
			sign = -sign
		}
	}
	if math.IsInf(modulus, -1) {
		sign = 1
	}
	return modulus, sign, err
}

// SolveTriangular returns x with r x = b, or r'x = b, from one triangle of r.
func SolveTriangular(ctx context.Context, r, b Matrix, upper, transpose bool) (Matrix, error) {
	for i := range r.Rows {
		if r.at(i, i) == 0 {
			return Matrix{}, fmt.Errorf("the matrix is singular: element %d of its diagonal is zero", i+1)
		}
	}
	half, operation := blas.Upper, blas.NoTrans
	if upper {
		half = blas.Lower
	}
	if transpose {
		operation = blas.Trans
	}
	x := b.Corner(b.Rows, b.Cols)
	return x, substitute(ctx, r.triangle(half, blas.NonUnit), operation, x)
}
