// Package lsq is the least-squares core of every estimator.
//
// A design is a slice of columns, so a lagged series can be a view of the data
// and costs no memory.
//
//	qr.go           Compress: any number of rows to a triangle, in which every regression among the columns can be run
//	fit.go          Regress and Solve, which leave out aliased columns
//	refine.go       a step that polishes hard problems
//	update.go       a fit that grows row by row; slide.go has those of a moving window
//	basis.go        orthonormal columns
//	covariance.go   the classical covariance, leverages and the delta method
//	robust.go       HC and HAC covariances; prewhiten.go has one more
//	wald.go         tests of restrictions
//	cross.go        cross-products, for simulations
//	sweep.go        residuals by Gram-Schmidt, for simulations
//	criteria.go     information criteria
//	matrix.go       making and cutting matrices; inner products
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

const (
	blockRows   = 256     // handled at a time, so that they stay in the cache
	segmentRows = 1 << 16 // in one task of a long factorisation
)

// ErrRange reports data whose sums of squares are not representable.
var ErrRange = errors.New("the data hold a value that is missing, infinite, or too large or small to be " +
	"squared; rescale the variables")

// Compress returns the columns of R in the thin QR factorisation of cols, with
// each row scaled by the root of its weight if weights is not nil. They have
// the same inner products as cols, so they can stand for the data in any
// regression among them or their linear combinations.
//
// It applies Householder reflections to R stacked on one block of rows after
// another: 2 n m² operations for m columns, and no copy of the data. Long data
// are cut into fixed segments for the cores, whose triangles merge in order.
func Compress(ctx context.Context, cols [][]float64, weights []float64) ([][]float64, error) {
	m := len(cols)
	if m == 0 {
		return nil, nil
	}
	n := len(cols[0])
	size := max(segmentRows, 64*m)
	parts := make([][][]float64, max((n+size-1)/size, 1))
	if err := work.Reserve(ctx, 8*float64(m)*float64(m+blockRows)*float64(len(parts))); err != nil {
		return nil, err
	}
	factor := func(_, i int) error {
		parts[i] = NewMatrix(m, m)
		return absorb(ctx, parts[i], cols, weights, i*size, min((i+1)*size, n))
	}
	var err error
	if len(parts) == 1 {
		err = factor(0, 0)
	} else {
		err = work.Each(ctx, "", len(parts), factor)
	}
	r := parts[0]
	for i := 1; i < len(parts) && err == nil; i++ {
		err = absorb(ctx, r, parts[i], nil, 0, m)
	}
	if err != nil {
		return nil, err
	}
	for j, col := range r {
		if ss := kernel.Dot(col, col); !(ss < 1e300) || ss < 1e-290 && hasValue(cols[j], weights) {
			return nil, ErrRange
		}
	}
	return r, nil
}

// absorb updates the triangle r with rows from..to-1 of cols.
func absorb(ctx context.Context, r, cols [][]float64, weights []float64, from, to int) error {
	return absorbBy(ctx, NewMatrix(min(to-from, blockRows), len(r)), r, cols, weights, from, to)
}

// Compressor is Compress for one design after another of the same size, with no allocation.
type Compressor struct{ r, block [][]float64 }

// NewCompressor serves designs of so many rows and columns.
func NewCompressor(rows, cols int) *Compressor {
	return &Compressor{NewMatrix(cols, cols), NewMatrix(min(rows, blockRows), cols)}
}

// Compress returns the triangle, which holds until the next call. It does not check the range of the data.
func (c *Compressor) Compress(ctx context.Context, cols [][]float64) ([][]float64, error) {
	for _, col := range c.r {
		clear(col)
	}
	return c.r, absorbBy(ctx, c.block, c.r, cols, nil, 0, len(cols[0]))
}

func absorbBy(ctx context.Context, block, r, cols [][]float64, weights []float64, from, to int) error {
	for lo := from; lo < to; lo += blockRows {
		load(block, cols, weights, lo, min(lo+blockRows, to))
		for j := range r {
			if j%64 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			h, ok := newReflector(&r[j][j], block[j])
			for c := j + 1; ok && c < len(r); c++ {
				h.apply(&r[c][j], block[c])
			}
		}
	}
	return nil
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
