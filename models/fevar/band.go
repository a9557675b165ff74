package fevar

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// band is a symmetric matrix whose row i is kept from the diagonal to its last
// element that may not be zero. No row ends before the one above it.
type band [][]float64

// like returns zeros in the shape of b.
func (b band) like() band {
	out := make(band, len(b))
	for i, row := range b {
		out[i] = make([]float64, len(row))
	}
	return out
}

func (b band) at(i, j int) float64 { return b[min(i, j)][max(i-j, j-i)] }

// factor replaces b by the upper triangle with U'U = b, and returns log det b.
func (b band) factor(ctx context.Context) (logDet float64, err error) {
	for i, row := range b {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if !(row[0] > 0) {
			return 0, errUndetermined
		}
		logDet += math.Log(row[0])
		root := math.Sqrt(row[0])
		for j := range row {
			row[j] /= root
		}
		for j := 1; j < len(row); j++ {
			kernel.Axpy(-row[j], row[j:], b[i+j])
		}
	}
	return logDet, nil
}

// solve replaces x by (U'U)⁻¹ x, for the factor U.
func (b band) solve(x []float64) {
	for i, row := range b {
		x[i] /= row[0]
		kernel.Axpy(-x[i], row[1:], x[i+1:])
	}
	for i := len(b) - 1; i >= 0; i-- {
		x[i] = (x[i] - kernel.Dot(b[i][1:], x[i+1:])) / b[i][0]
	}
}

// inverse returns the band of (U'U)⁻¹, which needs no element outside it (Takahashi, Fagan and Chen 1973).
func (b band) inverse(ctx context.Context) band {
	out := b.like()
	for i := len(b) - 1; i >= 0 && ctx.Err() == nil; i-- {
		row := b[i]
		for j := len(row) - 1; j >= 0; j-- {
			sum := 0.0
			if j == 0 {
				sum = 1 / row[0]
			}
			for k := 1; k < len(row); k++ {
				sum -= row[k] * out.at(i+k, i+j)
			}
			out[i][j] = sum / row[0]
		}
	}
	return out
}
