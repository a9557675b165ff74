// Package markov fits a regression that switches between two regimes by a Markov
// chain (Hamilton 1989, Econometrica 57).
//
// In regime j, y(t) is normal with mean z(t)'b_j and standard deviation s_j, and
// P(i, j) is the chance of moving from i to j. From a(1) = (1/2, 1/2) the filter is
//
//	u_j(t) = a_j(t) density_j(t) / L(t)     a(t+1) = u(t) P
//
// where L(t) makes the two u sum to 1. The log likelihood is the sum of log L(t).
package markov

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/optim"
)

const (
	maxRounds = 5000
	leastGain = 1e-10
	// leastSigma is the share of the least-squares error below which a regime has collapsed.
	leastSigma = 0.001
)

// ErrAbandoned reports that neither start led to two regimes.
var ErrAbandoned = errors.New("both starts of the Markov switching regression were abandoned, " +
	"since a regime was singular or fitted exactly; " +
	"give more training rows, or fewer regressors")

// Model is a fit. The regime with the smaller Sigma is the first.
type Model struct {
	Coef  [2][]float64
	Sigma [2]float64
	Stay  [2]float64 // P(j, j)
	// SE and PValues come from the numerical Hessian and from t with N - k degrees
	// of freedom. They are nil if the Hessian is not positive definite.
	SE, PValues [2][]float64
	LogLik      float64
	Converged   bool
}

// Fit estimates by the EM algorithm, from two starts that split the least-squares
// residuals at their median: by size, and by value. z holds any constant.
func Fit(ctx context.Context, z [][]float64, y []float64) (*Model, error) {
	n := len(y)
	if err := work.Reserve(ctx, 8*float64(n)*float64(len(z)+30)); err != nil {
		return nil, err
	}
	ols, err := lsq.Regress(ctx, z, y, nil)
	if err != nil {
		return nil, err
	}
	scale := math.Sqrt(ols.RSS / float64(n))
	if len(ols.Aliased) > 0 || n <= len(z) || !(scale > 1e-14*math.Sqrt(kernel.Dot(y, y)/float64(n))) {
		return nil, ErrAbandoned
	}
	// The work is done on the scaled residuals and an orthonormal basis, which have no units.
	basis, jacobian, err := ols.Basis(ctx, z, n, math.Sqrt(float64(n)))
	if err != nil {
		return nil, err
	}
	e := ols.Residuals(z, y)
	sizes := make([]float64, n)
	for t := range e {
		e[t] /= scale
		sizes[t] = math.Abs(e[t])
	}
	starts := [2][]float64{sizes, e}
	var fits [2]*Model
	err = work.Each(ctx, "", 2, func(_, i int) error {
		fits[i] = newFilter(basis, e).maximise(work.Serial(ctx), starts[i])
		return ctx.Err()
	})
	m := fits[0]
	if m == nil || fits[1] != nil && fits[1].LogLik > m.LogLik {
		m = fits[1]
	}
	if err != nil {
		return nil, err
	} else if m == nil {
		return nil, ErrAbandoned
	}
	if m.Sigma[0] > m.Sigma[1] {
		slices.Reverse(m.Coef[:])
		slices.Reverse(m.Sigma[:])
		slices.Reverse(m.Stay[:])
	}
	covariances := newFilter(basis, e).covariances(ctx, m)
	for j, b := range m.Coef {
		m.Coef[j], m.Sigma[j] = nil, scale*m.Sigma[j]
		for i, row := range jacobian {
			m.Coef[j] = append(m.Coef[j], ols.Coef[i]+scale*kernel.Dot(row, b))
			if covariances[j] != nil {
				m.SE[j] = append(m.SE[j], scale*math.Sqrt(lsq.Variance(row, covariances[j])))
				m.PValues[j] = append(m.PValues[j],
					2*dist.PT(math.Abs(m.Coef[j][i]/m.SE[j][i]), float64(n-len(z)), dist.Upper))
			}
		}
	}
	m.LogLik -= float64(n) * math.Log(scale)
	return m, ctx.Err()
}

// Forecast runs the filter over some data, and returns the sum of a_j(t) z(t)'b_j, which has not seen y(t).
func (m *Model) Forecast(z [][]float64, y []float64) []float64 {
	f := newFilter(z, y)
	out := make([]float64, len(y))
	f.run(m)
	for t, a := range f.prior {
		out[t] = a[0]*f.means[0][t] + a[1]*f.means[1][t]
	}
	return out
}

// filter is the data, and what the latest run gave.
type filter struct {
	z, means         [][]float64
	y                []float64
	prior, posterior [][2]float64 // a and u
}

func newFilter(z [][]float64, y []float64) *filter {
	return &filter{
		z:         z,
		y:         y,
		means:     lsq.NewMatrix(len(y), 2),
		prior:     make([][2]float64, len(y)),
		posterior: make([][2]float64, len(y)),
	}
}

// run returns the log likelihood.
func (f *filter) run(m *Model) float64 {
	for j, mean := range f.means {
		clear(mean)
		for i, column := range f.z {
			kernel.Axpy(m.Coef[j][i], column, mean)
		}
	}
	a, sum := [2]float64{0.5, 0.5}, 0.0
	for t, y := range f.y {
		e0, e1 := (y-f.means[0][t])/m.Sigma[0], (y-f.means[1][t])/m.Sigma[1]
		// The larger exponent is taken out, since both densities may underflow.
		u := [2]float64{a[0] / m.Sigma[0], a[1] / m.Sigma[1]}
		gap := (e0*e0 - e1*e1) / 2
		if u[0] > 0 && u[1] > 0 {
			if gap > 0 {
				u[0] *= numeric.Exp(-gap)
			} else {
				u[1] *= numeric.Exp(gap)
			}
			sum -= min(e0*e0, e1*e1) / 2
		} else {
			sum -= (a[0]*e0*e0 + a[1]*e1*e1) / 2
		}
		total := u[0] + u[1]
		sum += numeric.Ln(total)
		u = [2]float64{u[0] / total, u[1] / total}
		f.prior[t], f.posterior[t] = a, u
		a = [2]float64{u[0]*m.Stay[0] + u[1]*(1-m.Stay[1]), u[0]*(1-m.Stay[0]) + u[1]*m.Stay[1]}
	}
	return sum - float64(len(f.y))*math.Log(2*math.Pi)/2
}

// maximise starts with the periods of small v in the first regime. It returns nil if the start is abandoned.
func (f *filter) maximise(ctx context.Context, v []float64) *Model {
	g := lsq.NewMatrix(len(v), 2)
	median := numeric.Quantile(slices.Sorted(slices.Values(v)), 0.5, 7)
	for t := range v {
		g[0][t], g[1][t] = 0.9, 0.1
		if v[t] > median {
			g[0][t], g[1][t] = 0.1, 0.9
		}
	}
	m := &Model{Stay: [2]float64{0.9, 0.9}, LogLik: math.Inf(-1)}
	for round := 1; ; round++ {
		for j, weights := range g {
			fit, err := lsq.Regress(ctx, f.z, f.y, weights)
			if err != nil || ctx.Err() != nil || len(fit.Aliased) > 0 {
				return nil
			}
			m.Coef[j], m.Sigma[j] = fit.Coef, math.Sqrt(fit.RSS/numeric.Sum(weights))
			if !(m.Sigma[j] >= leastSigma) {
				return nil
			}
		}
		before := m.LogLik
		m.LogLik = f.run(m)
		if math.IsNaN(m.LogLik) {
			return nil
		}
		m.Converged = m.LogLik-before < leastGain
		if m.Converged || round == maxRounds {
			return m
		}
		m.Stay = f.smooth(m.Stay, g)
	}
}

// smooth sets g to the chances of the regimes given all the data (Kim 1994), and returns the new P(j, j).
func (f *filter) smooth(stay [2]float64, g [][]float64) [2]float64 {
	last := len(f.y) - 1
	p := [2][2]float64{{stay[0], 1 - stay[0]}, {1 - stay[1], stay[1]}}
	g[0][last], g[1][last] = f.posterior[last][0], f.posterior[last][1]
	var moves [2][2]float64
	for t := last - 1; t >= 0; t-- {
		for i, u := range f.posterior[t] {
			g[i][t] = 0
			for j, a := range f.prior[t+1] {
				if a > 0 {
					x := u * p[i][j] / a * g[j][t+1]
					g[i][t], moves[i][j] = g[i][t]+x, moves[i][j]+x
				}
			}
		}
	}
	return [2]float64{moves[0][0] / (moves[0][0] + moves[0][1]), moves[1][1] / (moves[1][0] + moves[1][1])}
}

// covariances are those of each regime's coefficients, from the Hessian in (b, log s, logit P(j, j)).
func (f *filter) covariances(ctx context.Context, m *Model) (out [2][][]float64) {
	k := len(f.z)
	at := slices.Concat(m.Coef[0], m.Coef[1])
	for j := range 2 {
		at = append(at, math.Log(m.Sigma[j]), math.Log(m.Stay[j]/(1-m.Stay[j])))
	}
	inverse, definite := optim.InverseHessian(ctx, func(x []float64) float64 {
		var trial Model
		for j := range 2 {
			trial.Coef[j], trial.Sigma[j], trial.Stay[j] = x[j*k:(j+1)*k],
				math.Exp(x[2*(k+j)]), 1/(1+math.Exp(-x[2*(k+j)+1]))
		}
		return -f.run(&trial)
	}, at)
	for j := 0; j < 2 && definite; j++ {
		for _, row := range inverse[j*k : (j+1)*k] {
			out[j] = append(out[j], row[j*k:(j+1)*k])
		}
	}
	return out
}
