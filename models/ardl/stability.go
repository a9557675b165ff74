package ardl

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
)

// Phi returns the coefficients of y at lags 1 and up, own terms included.
func (m *Model) Phi() []float64 { return m.polynomial(0, m.Coef)[1:] }

// PhiOfChanges gives the coefficients in levels of an autoregression that is written as
// the change in y on y(t-1) and on its changes at lags 1 and up.
func PhiOfChanges(adjustment float64, changes []float64) []float64 {
	phi := append([]float64{1 + adjustment}, make([]float64, len(changes))...)
	for i, psi := range changes {
		phi[i] += psi
		phi[i+1] -= psi
	}
	return phi
}

// Stable reports whether y settles after a shock. If not, the model has no long run.
func (m *Model) Stable() bool { return Stable(m.Phi()) }

// Roots returns the eigenvalues of the companion matrix of an autoregression with
// the coefficients phi at lags 1 and up, largest modulus first.
func Roots(ctx context.Context, phi []float64) ([]complex128, error) {
	p := len(phi)
	if p == 0 {
		return nil, nil
	}
	if err := work.Reserve(ctx, 24*float64(p)*float64(p)); err != nil {
		return nil, err
	}
	companion := linalg.New(p, p)
	for j, coefficient := range phi {
		column := companion.Column(j)
		column[0] = coefficient
		if j+1 < p {
			column[j+1] = 1
		}
	}
	values, _, err := linalg.Eigen(ctx, companion, false)
	return values, err
}

// Stable reports whether all the Roots of phi have a modulus below 1. That is so if
// every partial autocorrelation has, and Levinson's recursion run backwards gives those.
func Stable(phi []float64) bool {
	a := slices.Clone(phi)
	shorter := make([]float64, len(phi))
	for p := len(a) - 1; p >= 0; p-- {
		partial := a[p]
		if !(math.Abs(partial) < 1) {
			return false
		}
		for i := range p {
			shorter[i] = (a[i] + partial*a[p-1-i]) / (1 - partial*partial)
		}
		a, shorter = shorter, a
	}
	return true
}
