package cointreg

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// covariances are those of a vector series u of n rows, indexed [a][b]. With G(j) = Σ u(t) u(t-j)' / n:
type covariances struct {
	short    [][]float64 // G(0)
	oneSided [][]float64 // L, the sum of (1 - j/b) G(j) over 0 <= j < b
	long     [][]float64 // L + L' - G(0)
}

// covariancesOf sets the model's bandwidth if it has none, and uses it.
func (m *Model) covariancesOf(ctx context.Context, u [][]float64) (covariances, error) {
	n, k := len(u[0]), len(u)
	if m.Bandwidth == 0 {
		m.Bandwidth = float64(lsq.HACLags(n) + 1)
	}
	c := covariances{lsq.NewMatrix(k, k), lsq.NewMatrix(k, k), lsq.NewMatrix(k, k)}
	for a := range u {
		for b := range u {
			c.short[a][b] = kernel.Dot(u[a], u[b]) / float64(n)
			for j := 0; j < n && float64(j) < m.Bandwidth; j++ {
				if err := ctx.Err(); err != nil {
					return c, err
				}
				c.oneSided[a][b] += (1 - float64(j)/m.Bandwidth) * kernel.Dot(u[a][j:], u[b]) / float64(n)
			}
		}
	}
	for a := range u {
		for b := range u {
			c.long[a][b] = c.oneSided[a][b] + c.oneSided[b][a] - c.short[a][b]
		}
	}
	return c, nil
}
