// Package lsq is the least-squares core of every estimator.
//
// A design is a slice of columns, so a lagged series can be a view of the data
// and costs no memory. Compress (qr.go) reduces any number of rows to a square
// triangle, in which every regression among the columns can be run. Regress and
// Solve (fit.go) fit one, and leave out aliased columns. covariance.go has the
// classical and robust covariances and the Wald statistic, criteria.go the
// information criteria, and refine.go a step that polishes hard problems.
//
// A matrix is a [][]float64 of columns. No function changes its arguments.
package lsq

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// blockRows is the number of rows handled at a time, which stay in the cache.
const blockRows = 256

// ErrRange reports data whose sums of squares are not representable.
var ErrRange = errors.New("the data hold a value that is missing, infinite, or too large or small to be squared; rescale the variables")

// NewMatrix returns cols columns of zeros that share one allocation.
func NewMatrix(rows, cols int) [][]float64 {
	cells, m := make([]float64, rows*cols), make([][]float64, cols)
	for j := range m {
		m[j] = cells[j*rows : (j+1)*rows : (j+1)*rows]
	}
	return m
}

// Compress returns the columns of R in the thin QR factorisation of cols, with
// each row scaled by the root of its weight if weights is not nil. They have
// the same inner products as cols, so they can stand for the data in any
// regression among them or their linear combinations.
//
// It applies Householder reflections to R stacked on one block of rows after
// another: 2 n m² operations for m columns, and memory that does not grow with n.
func Compress(ctx context.Context, cols [][]float64, weights []float64) ([][]float64, error) {
	m := len(cols)
	if m == 0 {
		return nil, nil
	}
	n := len(cols[0])
	if err := work.Reserve(ctx, 8*float64(m)*float64(m+blockRows)); err != nil {
		return nil, err
	}
	r, block := NewMatrix(m, m), NewMatrix(min(n, blockRows), m)
	for lo := 0; lo < n; lo += blockRows {
		load(block, cols, weights, lo, min(lo+blockRows, n))
		for j := range m {
			if j%64 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			h, ok := newReflector(&r[j][j], block[j])
			for c := j + 1; ok && c < m; c++ {
				h.apply(&r[c][j], block[c])
			}
		}
	}
	for j, col := range r {
		if ss := kernel.Dot(col, col); !(ss < 1e300) || ss < 1e-290 && hasValue(cols[j], weights) {
			return nil, ErrRange
		}
	}
	return r, nil
}

func hasValue(col, weights []float64) bool {
	for i, v := range col {
		if v != 0 && (weights == nil || weights[i] != 0) {
			return true
		}
	}
	return false
}

// load copies rows lo..hi-1 of cols into block, times the roots of the weights.
func load(block, cols [][]float64, weights []float64, lo, hi int) {
	for j, col := range cols {
		block[j] = block[j][:hi-lo]
		copy(block[j], col[lo:hi])
	}
	if weights == nil {
		return
	}
	for i, w := range weights[lo:hi] {
		root := math.Sqrt(w)
		for _, col := range block {
			col[i] *= root
		}
	}
}

// reflector is the Householder matrix I - tau u u', with u = (1, scale * tail).
type reflector struct {
	tau, scale float64
	tail       []float64
}

// newReflector finds the reflection that takes (head, tail) to (±norm, 0), and
// stores that first entry in head. It reports false if tail is zero already.
func newReflector(head *float64, tail []float64) (reflector, bool) {
	ss := kernel.Dot(tail, tail)
	if ss == 0 {
		return reflector{}, false
	}
	a := *head
	norm := -math.Copysign(math.Sqrt(a*a+ss), a)
	*head = norm
	return reflector{tau: (norm - a) / norm, scale: 1 / (a - norm), tail: tail}, true
}

func (h reflector) apply(head *float64, tail []float64) {
	s := h.tau * (*head + h.scale*kernel.Dot(h.tail, tail))
	*head -= s
	kernel.Axpy(-s*h.scale, h.tail, tail)
}
