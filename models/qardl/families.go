package qardl

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// Family names some functions of the coefficients.
type Family string

// The families. The last three belong to the error-correction form
//
//	Δy[t] = c + rho (y[t-1] - beta'x[t-1]) + Σ phi*[j] Δy[t-j] + theta'Δx[t] + Σ theta[j]'Δx[t-j]
const (
	Beta      Family = "beta"       // -GammaSum / Rho; NaN if |Rho| < 1e-10
	Phi       Family = "phi"        // the lags of y
	Gamma     Family = "gamma"      // g[0]
	GammaSum  Family = "gamma_sum"  // g[0] + ... + g[q-1]
	Rho       Family = "rho"        // sum(phi) - 1
	PhiStar   Family = "phi_star"   // -(phi[j+1] + ... + phi[p]), j = 1..p-1
	Theta     Family = "theta"      // g[0]
	ThetaLags Family = "theta_lags" // -(g[j+1] + ... + g[q-1]), j = 1..q-2
	// Ratio is the two sides of Beta: the rows of GammaSum, then Rho.
	Ratio Family = "ratio"
)

// sum is a signed sum of count coefficients, stride apart.
type sum struct {
	first, stride, count int
	sign                 float64
}

// sums lists the rows of a family that is linear in the coefficients, for k
// covariates. Rho lacks its -1, and Beta gives those of Ratio.
func (o Orders) sums(f Family, k int) (rows []sum) {
	y, x := o.first(), o.first()+o.P
	add := func(n int, row func(i int) sum) {
		rows = make([]sum, 0, max(n, 0)+1)
		for i := range n {
			rows = append(rows, row(i))
		}
	}
	switch f {
	case Phi:
		add(o.P, func(i int) sum { return sum{y + i, 1, 1, 1} })
	case Gamma, Theta:
		add(k, func(i int) sum { return sum{x + i, k, 1, 1} })
	case GammaSum:
		add(k, func(i int) sum { return sum{x + i, k, o.Q, 1} })
	case Rho:
		rows = []sum{{y, 1, o.P, 1}}
	case PhiStar:
		add(o.P-1, func(i int) sum { return sum{y + i + 1, 1, o.P - 1 - i, -1} })
	case ThetaLags:
		add((o.Q-2)*k, func(i int) sum { return sum{x + 2*k + i, k, o.Q - 2 - i/k, -1} })
	case Beta, Ratio:
		rows = append(o.sums(GammaSum, k), sum{y, 1, o.P, 1})
	}
	return rows
}

// Values returns a family at the coefficients b of a model with k covariates.
func (o Orders) Values(f Family, k int, b []float64) []float64 {
	return appendValues(nil, f, o.sums(f, k), b)
}

func appendValues(dst []float64, f Family, sums []sum, b []float64) []float64 {
	for _, s := range sums {
		total := 0.0
		for j := range s.count {
			total += s.sign * b[s.first+j*s.stride]
		}
		dst = append(dst, total)
	}
	last := len(dst) - 1
	if f == Rho || f == Beta || f == Ratio {
		dst[last]--
	}
	if f != Beta {
		return dst
	}
	rho := dst[last]
	if math.Abs(rho) < 1e-10 {
		rho = math.NaN()
	}
	for i := len(dst) - len(sums); i < last; i++ {
		dst[i] /= -rho
	}
	return dst[:last]
}

// combine applies sums to the rows of a root, whose first stands for coefficient offset.
func combine(sums []sum, root quantreg.Root, offset int) quantreg.Root {
	out := lsq.NewMatrix(len(root[0]), len(sums))
	for i, s := range sums {
		for j := range s.count {
			kernel.Axpy(s.sign, root[s.first-offset+j*s.stride], out[i])
		}
	}
	return out
}

// familyRoot applies the delta method at quantile number i. The gradient of beta
// is -(that of gamma_sum + beta times that of rho) / rho.
func (m *Model) familyRoot(f Family, sums []sum, i int) quantreg.Root {
	if m.cks != nil && f != Gamma && f != Theta && f != ThetaLags && f != Ratio {
		return m.cksRoot(f, i)
	}
	root := combine(sums, m.roots[i], 0)
	if f != Beta {
		return root
	}
	b := m.Fits[i].Coef
	rho := appendValues(nil, Rho, sums[m.K:], b)[0]
	for j, beta := range appendValues(make([]float64, 0, len(sums)), Beta, sums, b) {
		for l, g := range root[j] {
			root[j][l] = -(g + beta*root[m.K][l]) / rho
		}
	}
	return root[:m.K]
}

// Estimates is a family at all quantiles.
type Estimates struct {
	Rows  int       // at each quantile
	Value []float64 // quantile by quantile, so the row runs fastest
	Cov   []float64 // the joint covariance of Value, which is square
}

// At is the covariance of the elements i and j of Value.
func (e Estimates) At(i, j int) float64 { return e.Cov[i*len(e.Value)+j] }

// StdErrors returns one for each element of Value.
func (e Estimates) StdErrors() []float64 {
	se := make([]float64, len(e.Value))
	for i := range se {
		se[i] = math.Sqrt(e.At(i, i))
	}
	return se
}

// Estimates returns a family with its joint covariance. For the coefficients
// themselves, block (i, j) is (min(tau[i], tau[j]) - tau[i] tau[j]) H[i]⁻¹ Z'Z H[j]⁻¹.
func (m *Model) Estimates(ctx context.Context, f Family) (Estimates, error) {
	if len(m.Fits) == 0 {
		return Estimates{}, check.ErrNotFitted
	}
	sums := m.sums(f, m.K)
	e := Estimates{Value: make([]float64, 0, len(sums)*len(m.Tau))}
	rows := make([][]float64, 0, len(sums)*len(m.Tau))
	for i, fit := range m.Fits {
		e.Value = appendValues(e.Value, f, sums, fit.Coef)
		rows = append(rows, m.familyRoot(f, sums, i)...)
	}
	n := len(rows)
	e.Rows = n / len(m.Tau)
	e.Cov = make([]float64, n*n)
	for i, a := range rows {
		if err := ctx.Err(); err != nil {
			return e, err
		}
		tau := m.Tau[i/e.Rows]
		for at, first := 0, 0; first <= i; at, first = at+1, first+e.Rows {
			overlap := quantreg.Overlap(tau, m.Tau[at])
			for j := first; j < min(first+e.Rows, i+1); j++ {
				v := overlap * kernel.Dot(a, rows[j])
				e.Cov[i*n+j], e.Cov[j*n+i] = v, v
			}
		}
	}
	return e, nil
}

// LeastSquares returns the coefficients of the same model fitted to the mean.
func (m *Model) LeastSquares() []float64 {
	if len(m.Fits) == 0 {
		return nil
	}
	return m.problem.LeastSquares()
}
