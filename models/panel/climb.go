package panel

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The limits of one climb.
const (
	maxSteps  = 5000
	tolerance = 1e-10
)

// moments are the cross-products of a unit's levels Z = (y(t-1), x(t)) and its dy, cleared of its short run.
type moments struct {
	a [][]float64 // Z'Z
	c []float64   // Z'dy
	s float64     // dy'dy
	n float64
}

func (u moments) clone() moments {
	a := lsq.NewMatrix(len(u.a), len(u.a))
	for j := range a {
		copy(a[j], u.a[j])
	}
	return moments{a, slices.Clone(u.c), u.s, u.n}
}

// at gives the unit's adjustment and variance when its long-run relation is b = (1, -θ).
func (u moments) at(b []float64) (phi, variance float64) {
	var bab, bc float64
	for j, column := range u.a {
		var ab float64
		for i, x := range column {
			ab += x * b[i]
		}
		bab += b[j] * ab
		bc += b[j] * u.c[j]
	}
	phi = bc / bab
	return phi, (u.s - phi*bc) / u.n
}

// likelihood is that of the pooled mean group, with all but the long run concentrated out.
type likelihood []moments

func (l likelihood) at(b []float64) (logLik float64) {
	for _, u := range l {
		_, variance := u.at(b)
		logLik -= u.n * (math.Log(2*math.Pi*variance) + 1) / 2
	}
	return logLik
}

// step gives the best b for the adjustments and variances at the old one, so it never lowers the likelihood.
func (l likelihood) step(b []float64, system *products) []float64 {
	k := len(b)
	system.reset(k + 1)
	for _, u := range l {
		phi, variance := u.at(b)
		weight := phi / variance
		for j, column := range u.a {
			row := system.row(j)
			for i := range row {
				row[i] += weight * phi * column[i]
			}
			system.row(k)[j] += weight * u.c[j]
		}
	}
	if system.factor(0) < k {
		return nil
	}
	next := system.coefficients(make([]float64, k))
	floats.Scale(1/next[0], next)
	return next
}

// summit is where a climb has ended.
type summit struct {
	b         []float64
	logLik    float64
	converged bool
}

func (l likelihood) climb(ctx context.Context, b []float64) summit {
	var system products
	converged := false
	for i := 0; i < maxSteps && !converged && ctx.Err() == nil; i++ {
		next := l.step(b, &system)
		if next == nil || numeric.FirstNotFinite(next) >= 0 {
			break
		}
		converged = slices.EqualFunc(b, next, func(old, x float64) bool {
			return math.Abs(x-old) <= tolerance*(1+math.Abs(x))
		})
		b = next
	}
	return summit{b, l.at(b), converged}
}

// covariance is the inverse of the information on θ at b.
func (l likelihood) covariance(b []float64) ([][]float64, error) {
	k := len(b) - 1
	information := mat.NewSymDense(k, nil)
	ab := make([]float64, k+1)
	for _, u := range l {
		phi, variance := u.at(b)
		for j, column := range u.a {
			ab[j] = floats.Dot(column, b)
		}
		bab := floats.Dot(ab, b)
		for i := range k {
			for j := i; j < k; j++ {
				information.SetSym(i, j,
					information.At(i, j)+phi*phi/variance*(u.a[i+1][j+1]-ab[i+1]*ab[j+1]/bab))
			}
		}
	}
	var root mat.Cholesky
	var inverse mat.SymDense
	if !root.Factorize(information) || root.InverseTo(&inverse) != nil {
		return nil, errors.New(`the common long run is not identified, as no unit adjusts to it; ` +
			`try model = "mg", or other regressors`)
	}
	cov := make([][]float64, k)
	for j := range cov {
		cov[j] = mat.Col(nil, j, &inverse)
	}
	return cov, nil
}
