package linalg

import (
	"cmp"
	"context"
	"errors"
	"math/cmplx"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/mat"
)

// Eigen returns the eigenvalues, largest modulus first, and if asked their
// vectors, one after another. Each has length 1, and its largest element is real.
func Eigen(ctx context.Context, a Matrix, withVectors bool) (values, vectors []complex128, err error) {
	decompose := eigenByGonum
	if a.Rows > gonumOrder {
		decompose = eigenBySchur
	}
	found, columns, err := decompose(ctx, a, withVectors)
	if err != nil {
		return nil, nil, err
	}
	vectors = make([]complex128, 0, len(columns)*a.Rows)
	for _, j := range orderBy(a.Rows, func(j int) float64 { return -cmplx.Abs(found[j]) }) {
		values = append(values, found[j])
		if withVectors {
			vectors = append(vectors, columns[j]...)
		}
	}
	return values, vectors, nil
}

func eigenByGonum(
	_ context.Context, a Matrix, withVectors bool,
) (values []complex128, vectors [][]complex128, err error) {
	var eigen mat.Eigen
	kind := mat.EigenNone
	if withVectors {
		kind = mat.EigenRight
	}
	if !eigen.Factorize(a.dense(), kind) {
		return nil, nil, errNoConvergence
	}
	if withVectors {
		var all mat.CDense
		eigen.VectorsTo(&all)
		for j := range a.Rows {
			vectors = append(vectors, make([]complex128, a.Rows))
			for i := range a.Rows {
				vectors[j][i] = all.At(i, j)
			}
		}
	}
	return eigen.Values(nil), vectors, nil
}

func eigenBySchur(
	ctx context.Context, a Matrix, withVectors bool,
) (values []complex128, vectors [][]complex128, err error) {
	s := newSimilarity(a.Corner(a.Rows, a.Cols), withVectors)
	if err := s.balance(ctx); err != nil {
		return nil, nil, err
	}
	scale := s.normalize()
	if err := s.hessenberg(ctx); err != nil {
		return nil, nil, err
	}
	if values, err = s.schur(ctx); err == nil && withVectors {
		vectors, err = s.eigenvectors(ctx, values)
	}
	cmplxs.ScaleReal(scale, values)
	return values, vectors, err
}

// eigenvectors are Z times those of the Schur form H, which LAPACK finds one at a time.
func (s similarity) eigenvectors(ctx context.Context, values []complex128) (vectors [][]complex128, err error) {
	n, byRows := s.Rows, s.T().Data
	space := make([]float64, 3*n)
	for j := 0; j < n; j = len(vectors) {
		parts := 1
		if imag(values[j]) != 0 {
			parts = 2
		}
		rows := j + parts // the vector is zero below these
		x := New(parts, rows)
		selected := make([]bool, rows)
		selected[j] = true
		lapackGo.Dtrevc3(lapack.EVRight, lapack.EVSelected, selected, rows,
			byRows, n, nil, 1, x.Data, parts, parts, space, len(space))
		y, err := Multiply(ctx, Matrix{n, rows, s.vectors.Data[:n*rows]}, x.T())
		if err != nil {
			return nil, err
		}
		floats.Scale(1/floats.Norm(y.Data, 2), y.Data)
		y = y.Corner(n, 2)
		v := cmplxs.Complex(make([]complex128, n), y.Column(0), y.Column(1))
		vectors = append(vectors, v)
		if parts == 2 {
			largest := cmplxs.MaxAbsIdx(v)
			size := complex(cmplx.Abs(v[largest]), 0)
			cmplxs.Scale(size/v[largest], v)
			v[largest] = size
			conjugate := make([]complex128, n)
			for i, z := range v {
				conjugate[i] = cmplx.Conj(z)
			}
			vectors = append(vectors, conjugate)
		}
	}
	return vectors, nil
}

// Roots returns the zeros of the polynomial with these coefficients, constant
// first, smallest modulus first. They are the eigenvalues of its companion matrix.
func Roots(ctx context.Context, coefficients []float64) ([]complex128, error) {
	n := len(coefficients) - 1
	for n > 0 && coefficients[n] == 0 {
		n--
	}
	if n <= 0 {
		return nil, nil
	}
	if err := work.Reserve(ctx, 16*float64(n)*float64(n)); err != nil {
		return nil, err
	}
	companion := New(n, n)
	for j := range n {
		companion.Column(j)[0] = -coefficients[n-1-j] / coefficients[n]
		if j < n-1 {
			companion.Column(j)[j+1] = 1
		}
	}
	if !companion.Finite() {
		return nil, errors.New("the coefficients must be finite, and not too far apart in size")
	}
	roots, _, err := Eigen(ctx, companion, false)
	slices.SortStableFunc(roots, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	return roots, err
}
