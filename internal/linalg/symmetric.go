package linalg

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// EigenSymmetric returns the eigenvalues, largest first, and if asked their
// vectors, from the lower triangle of a.
func EigenSymmetric(
	ctx context.Context, a Matrix, withVectors bool,
) (values []float64, vectors Matrix, err error) {
	if a.Rows <= gonumOrder && withVectors { // for values alone, gonum 0.17 panics on very small elements
		var eigen mat.EigenSym
		if !eigen.Factorize(mat.NewSymDense(a.Rows, a.Data), true) {
			return nil, vectors, errNoConvergence
		}
		values = eigen.Values(nil)
		vectors = fromDense(eigen.RawQ())
	} else if values, vectors, err = symmetricQR(ctx, a, withVectors); err != nil {
		return nil, vectors, err
	}
	order := orderBy(len(values), func(j int) float64 { return values[j] })
	slices.Reverse(order)
	slices.Sort(values)
	slices.Reverse(values)
	if withVectors {
		vectors = vectors.pick(order)
	}
	return values, vectors, nil
}

// orderBy lists 0 to n-1 by ascending key, with ties in their order.
func orderBy(n int, key func(int) float64) []int {
	order := make([]int, n)
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(key(i), key(j)) })
	return order
}

// symmetricQR reduces a to its Hessenberg form, which is tridiagonal, and takes
// implicit QR steps on that.
func symmetricQR(ctx context.Context, a Matrix, withVectors bool) (d []float64, z Matrix, err error) {
	n, h := a.Rows, a.T()
	for j := range n {
		copy(h.Column(j)[j:], a.Column(j)[j:])
	}
	scale := h.normalize()
	s := newSimilarity(h, withVectors)
	if err := s.hessenberg(ctx); err != nil {
		return nil, z, err
	}
	d, e := make([]float64, n), make([]float64, n) // e[j] lies between d[j-1] and d[j]
	for j := range n {
		d[j] = h.at(j, j)
		if j > 0 {
			e[j] = h.at(j, j-1)
		}
	}
	for hi, steps := n-1, 0; hi > 0; steps++ {
		lo := hi
		for lo > 0 && !negligible(e[lo], d[lo-1], d[lo], steps) {
			lo--
		}
		switch e[lo] = 0; {
		case ctx.Err() != nil:
			return nil, z, ctx.Err()
		case lo == hi:
			hi--
			steps = 0
		case steps > maxSteps:
			return nil, z, errNoConvergence
		default:
			s.tridiagonalStep(d, e, lo, hi)
		}
	}
	floats.Scale(scale, d)
	return d, s.vectors, nil
}

// tridiagonalStep is one QR step on rows lo to hi, with Wilkinson's shift.
func (s similarity) tridiagonalStep(d, e []float64, lo, hi int) {
	half := (d[hi-1] - d[hi]) / 2
	x := d[lo] - d[hi] + e[hi]*e[hi]/(half+math.Copysign(math.Hypot(half, e[hi]), half))
	bulge := e[lo+1]
	for k := lo; k < hi; k++ {
		cos, sin, r := lapackGo.Dlartg(x, bulge)
		if k > lo {
			e[k] = r
		}
		mixed := sin*(d[k+1]-d[k]) + 2*cos*e[k+1]
		d[k], d[k+1], e[k+1] = d[k]+sin*mixed, d[k+1]-sin*mixed, cos*mixed-e[k+1]
		if k+1 < hi {
			x, bulge, e[k+2] = e[k+1], sin*e[k+2], cos*e[k+2]
		}
		if s.z != nil {
			rotate(s.z[k], s.z[k+1], cos, sin)
		}
	}
}

// rotate replaces (x, y) by (cos x + sin y, cos y - sin x), where cos is not
// negative. It takes three shears, for which there is a vector kernel.
func rotate(x, y []float64, cos, sin float64) {
	kernel.Axpy(sin/(1+cos), y, x)
	kernel.Axpy(-sin, x, y)
	kernel.Axpy(sin/(1+cos), y, x)
}
