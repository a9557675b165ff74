package maths

import (
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/value"
)

// added sums n terms in pieces, side by side. The pieces are joined in order,
// so the number of cores changes nothing.
func added(h value.Host, n int, piece func(lo, hi int) numeric.Total) (total numeric.Total) {
	if n <= work.Chunk {
		return piece(0, n)
	}
	parts := make([]numeric.Total, (n-1)/work.Chunk+1)
	value.InPieces(h, n, func(lo, hi int) { parts[lo/work.Chunk] = piece(lo, hi) })
	for _, part := range parts {
		total = total.Join(part)
	}
	return total
}

func totalOf(h value.Host, xs []float64) numeric.Total {
	if len(xs) <= work.Chunk { // with no closure to allocate
		return numeric.TotalOf(xs)
	}
	return added(h, len(xs), func(lo, hi int) numeric.Total { return numeric.TotalOf(xs[lo:hi]) })
}

func meanOf(h value.Host, xs []float64) float64 { return totalOf(h, xs).Over(float64(len(xs))) }

// covarianceOf is the sample covariance about these means.
func covarianceOf(h value.Host, xs, ys []float64, meanX, meanY float64) float64 {
	return added(h, len(xs), func(lo, hi int) numeric.Total {
		return numeric.CrossDeviations(xs[lo:hi], ys[lo:hi], meanX, meanY)
	}).Over(float64(len(xs) - 1))
}
