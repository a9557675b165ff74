package qardl

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// ThinTails lists the quantiles beyond which fewer observations are expected than 5, or
// than there are coefficients. Intervals there cover far less often than they claim.
func (m *Model) ThinTails() []float64 {
	var thin []float64
	for _, tau := range m.Tau {
		if beyond := float64(len(m.Y)) * min(tau, 1-tau); beyond+1e-9 < float64(max(5, len(m.Z))) {
			thin = append(thin, tau)
		}
	}
	return thin
}

// CentralSpread is the standard deviation of the residuals at the quantile nearest
// 0.5. The errors of CKS hold only if it is near 1.
func (m *Model) CentralSpread() float64 {
	if len(m.Fits) == 0 {
		return math.NaN()
	}
	central := 0
	for i, tau := range m.Tau {
		if math.Abs(tau-0.5) < math.Abs(m.Tau[central]-0.5) {
			central = i
		}
	}
	return math.Sqrt(numeric.Variance(m.Fits[central].Residuals))
}
