package linalg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// maxSteps bounds the QR steps for one eigenvalue, which takes two or three as a rule.
const maxSteps = 300

// negligible reports whether an element below the diagonal of a normalized matrix
// counts as zero: beside its neighbours on the diagonal, or, once many steps have
// failed to make it so small, beside the whole matrix.
func negligible(below, left, right float64, steps int) bool {
	floor := 0x1p-400
	if steps > 30 {
		floor = epsilon
	}
	return math.Abs(below) <= max(epsilon*(math.Abs(left)+math.Abs(right)), floor)
}

// similarity transforms a square matrix A in place to H, with A Z = Z H.
type similarity struct {
	Matrix
	vectors Matrix      // Z, if it is wanted
	h, z    [][]float64 // the columns of both
	sum     []float64   // a workspace
}

func newSimilarity(a Matrix, withVectors bool) similarity {
	s := similarity{Matrix: a, h: a.Columns(), sum: make([]float64, a.Rows)}
	if withVectors {
		s.vectors = Identity(a.Rows, a.Rows)
		s.z = s.vectors.Columns()
	}
	return s
}

// row and column share the elements from..to-1 of one row or column of H.
func (s similarity) row(i, from, to int) blas64.Vector {
	return blas64.Vector{N: to - from, Inc: s.Rows, Data: s.Data[min(from*s.Rows+i, len(s.Data)):]}
}

func (s similarity) column(j, from, to int) blas64.Vector { return vector(s.h[j][from:to]) }

func vector(x []float64) blas64.Vector { return blas64.Vector{N: len(x), Inc: 1, Data: x} }

// isolate moves to the two ends the eigenvalues that the zeros of H give away, so
// that they stay exact. The others are those of rows and columns lo..hi-1.
func (s similarity) isolate(ctx context.Context) (lo, hi int, err error) {
	n := s.Rows
	alone := func(line func(i, from, to int) blas64.Vector, i int) bool {
		return blas64.Asum(line(i, lo, i)) == 0 && blas64.Asum(line(i, i+1, hi)) == 0
	}
	lo, hi = 0, n
	for before := 0; hi-lo != before; {
		before = hi - lo
		for i := lo; i < hi; i++ {
			to := lo
			switch {
			case ctx.Err() != nil:
				return 0, 0, ctx.Err()
			case alone(s.column, i):
				lo++
			case alone(s.row, i):
				hi--
				to = hi
			default:
				continue
			}
			blas64.Swap(s.row(i, 0, n), s.row(to, 0, n))
			blas64.Swap(vector(s.h[i]), vector(s.h[to]))
			if s.z != nil {
				blas64.Swap(vector(s.z[i]), vector(s.z[to]))
			}
		}
	}
	return lo, hi, nil
}

// balance isolates what it can, and then scales by powers of two until each row
// has about the norm of its column (Parlett and Reinsch 1969).
func (s similarity) balance(ctx context.Context) error {
	lo, hi, err := s.isolate(ctx)
	for changed := err == nil; changed; {
		changed = false
		for i := lo; i < hi; i++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			column := blas64.Nrm2(s.column(i, lo, hi))
			row := blas64.Nrm2(s.row(i, lo, hi))
			if f := math.Exp2(math.Round(math.Log2(row/column) / 2)); column*f+row/f < 0.95*(column+row) {
				changed = true
				blas64.Scal(1/f, s.row(i, 0, s.Rows))
				floats.Scale(f, s.h[i])
				if s.z != nil {
					floats.Scale(f, s.z[i])
				}
			}
		}
	}
	return err
}

// hessenberg clears H below its first subdiagonal.
func (s similarity) hessenberg(ctx context.Context) error {
	n := s.Rows
	for k := 1; k < n-1; k++ {
		below := s.h[k-1][k:]
		if floats.Norm(below[1:], 1) == 0 {
			continue
		}
		v, head := newReflector(below)
		if err := v.apply(ctx, s.h[k:], k); err != nil {
			return err
		}
		v.applyRight(s.h[k:], 0, n, s.sum)
		if s.z != nil {
			v.applyRight(s.z[k:], 0, n, s.sum)
		}
		clear(below)
		below[0] = head
	}
	return nil
}

// schur returns the eigenvalues of a Hessenberg matrix. If Z is wanted it leaves H
// triangular, but for a block of two rows for each complex pair.
func (s similarity) schur(ctx context.Context) ([]complex128, error) {
	values := make([]complex128, s.Rows)
	for hi, steps := s.Rows-1, 0; hi >= 0; steps++ {
		lo := hi
		for lo > 0 && !negligible(s.at(lo, lo-1), s.at(lo-1, lo-1), s.at(lo, lo), steps) {
			lo--
		}
		if lo > 0 {
			s.h[lo-1][lo] = 0
		}
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case lo == hi:
			values[hi] = complex(s.at(hi, hi), 0)
			hi--
			steps = 0
		case lo == hi-1:
			values[lo], values[hi] = s.standardize(lo)
			hi -= 2
			steps = 0
		case steps > maxSteps:
			return nil, errNoConvergence
		default:
			s.francisStep(lo, hi, steps%10 == 9)
		}
	}
	return values, nil
}

// standardize gives the block of rows k and k+1 LAPACK's standard form, and returns its eigenvalues.
func (s similarity) standardize(k int) (first, second complex128) {
	left, right := s.h[k], s.h[k+1]
	a, b, c, d, re1, im1, re2, im2, cos, sin := lapackGo.Dlanv2(left[k], right[k], left[k+1], right[k+1])
	left[k], right[k], left[k+1], right[k+1] = a, b, c, d
	if s.z != nil {
		blas64.Rot(s.row(k, k+2, s.Rows), s.row(k+1, k+2, s.Rows), cos, sin)
		blas64.Rot(vector(left[:k]), vector(right[:k]), cos, sin)
		blas64.Rot(vector(s.z[k]), vector(s.z[k+1]), cos, sin)
	}
	return complex(re1, im1), complex(re2, im2)
}

// francisStep is one implicit QR step on rows lo to hi. Its two shifts are the
// eigenvalues of the last two rows, or exceptional ones that break a cycle.
func (s similarity) francisStep(lo, hi int, exceptional bool) {
	a := s.at(hi-1, hi-1)
	d := s.at(hi, hi)
	bc := s.at(hi-1, hi) * s.at(hi, hi-1)
	if exceptional {
		size := math.Abs(s.at(hi, hi-1)) + math.Abs(s.at(hi-1, hi-2))
		a = d + 0.75*size
		d += 0.75 * size
		bc = -0.4375 * size * size
	}
	top, end := lo, hi+1 // the rest of H matters only to the vectors
	if s.z != nil {
		top, end = 0, s.Rows
	}
	corner, below := s.at(lo, lo), s.at(lo+1, lo)
	x := []float64{
		((corner-a)*(corner-d)-bc)/below + s.at(lo, lo+1),
		(corner - a) + (s.at(lo+1, lo+1) - d), s.at(lo+2, lo+1),
	}
	for k := lo; k < hi; k++ {
		rows := min(3, hi+1-k)
		if k > lo {
			copy(x, s.h[k-1][k:k+rows])
		}
		v, head := newReflector(x[:rows])
		if k > lo {
			clear(s.h[k-1][k : k+rows])
			s.h[k-1][k] = head
		}
		v.applyShort(s.h[k:end], k)
		v.applyRight(s.h[k:], top, min(k+3, hi)+1, s.sum)
		if s.z != nil {
			v.applyRight(s.z[k:], 0, s.Rows, s.sum)
		}
	}
}

// applyShort is apply for a reflector of two or three rows, where a kernel does not pay.
func (v reflector) applyShort(cols [][]float64, k int) {
	if v[0] == 0 {
		return
	}
	v0, v1, v2, last := v[0], v[1], 0.0, len(v)-1
	if last == 2 {
		v2 = v[2]
	}
	u1, u2 := v1/v0, v2/v0
	for _, col := range cols {
		x := col[k:]
		sum := v0*x[0] + v1*x[1] + v2*x[last]
		x[0] -= sum
		x[1] -= sum * u1
		x[last] -= sum * u2
	}
}
