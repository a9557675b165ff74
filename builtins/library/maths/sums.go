package maths

import (
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// added sums n terms in pieces, side by side. The pieces are joined in order,
// so the number of cores changes nothing.
func added(h value.Host, n int, piece func(lo, hi int) numeric.Total) (total numeric.Total) {
	parts := make([]numeric.Total, (n-1)/work.Chunk+1)
	value.InPieces(h, n, func(lo, hi int) { parts[lo/work.Chunk] = piece(lo, hi) })
	for _, part := range parts {
		total = total.Join(part)
	}
	return total
}

func totalOf(h value.Host, xs []float64) numeric.Total {
	return added(h, len(xs), func(lo, hi int) numeric.Total { return numeric.TotalOf(xs[lo:hi]) })
}

func sumOf(h value.Host, xs []float64) float64 {
	if len(xs) <= work.Chunk {
		return numeric.Sum(xs)
	}
	return totalOf(h, xs).Value()
}

func meanOf(h value.Host, xs []float64) float64 {
	if len(xs) <= work.Chunk {
		return numeric.Mean(xs)
	}
	return totalOf(h, xs).Over(float64(len(xs)))
}

// covarianceOf is the sample covariance about these means.
func covarianceOf(h value.Host, xs, ys []float64, meanX, meanY float64) float64 {
	if len(xs) <= work.Chunk {
		return numeric.Covariance(xs, ys, meanX, meanY)
	}
	return added(h, len(xs), func(lo, hi int) numeric.Total {
		return numeric.CrossDeviations(xs[lo:hi], ys[lo:hi], meanX, meanY)
	}).Over(float64(len(xs) - 1))
}

// wholeSum adds logicals or integers. It gives ok false for anything
// else, for an NA, and for a sum that a double might round.
func wholeSum(x value.Value) (sum float64, ok bool) {
	switch x := x.(type) {
	case *value.Logical:
		return float64(value.CountTrue(x.Data)), !value.Holds(x.Data, value.NABool)
	case *value.Integer:
		var total int64
		for _, e := range x.Data {
			if e == value.NAInt {
				return 0, false
			}
			total += int64(e)
		}
		return float64(total), max(total, -total) < 1<<53
	}
	return 0, false
}
