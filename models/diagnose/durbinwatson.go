package diagnose

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/inference"
	"gonum.org/v1/gonum/floats"
)

// DurbinWatson tests by d = e'Ce / e'e, the sum of squared changes of e over its
// sum of squares (Durbin and Watson 1950). Greater stands for positive
// autocorrelation. If exact, the p-value is Imhof's integral over the n - K
// eigenvalues of MCM, with M the residual maker; otherwise d is taken as normal
// with its exact mean and variance. Neither holds if X has lags of the response.
func (r *Regression) DurbinWatson(
	ctx context.Context, alternative inference.Alternative, exact bool,
) (Test, error) {
	if r.df() < 2 {
		return Test{}, errors.New("the Durbin-Watson test needs at least 2 residual degrees of freedom")
	}
	d := kernel.Dot(r.e, secondDifference(r.e)) / r.rss
	tails := r.normalTails
	if exact {
		tails = r.exactTails
	}
	lower, upper, err := tails(ctx, d)
	p := min(2*lower, 2*upper, 1)
	switch alternative {
	case inference.Greater:
		p = lower
	case inference.Less:
		p = upper
	}
	return Test{Statistic: d, P: p}, err
}

// secondDifference returns C v.
func secondDifference(v []float64) []float64 {
	out := make([]float64, len(v))
	for i := 1; i < len(v); i++ {
		out[i-1] -= v[i] - v[i-1]
		out[i] += v[i] - v[i-1]
	}
	return out
}

// normalTails takes the traces of MC and its square from those of C, by M = I - QQ'.
func (r *Regression) normalTails(ctx context.Context, d float64) (lower, upper float64, err error) {
	n, df := float64(r.n()), float64(r.df())
	sum, squares := 2*n-2, 6*n-8
	for _, q := range r.basis {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		cq := secondDifference(q)
		sum -= kernel.Dot(q, cq)
		squares -= 2 * kernel.Dot(cq, cq)
		for _, other := range r.basis {
			squares += math.Pow(kernel.Dot(other, cq), 2)
		}
	}
	z := (d - sum/df) / math.Sqrt(2*(squares-sum*sum/df)/(df*(df+2)))
	return dist.PNorm(z, dist.Lower), dist.PNorm(z, dist.Upper), nil
}

// maxExact bounds the rows of the exact test, whose work grows as their cube.
const maxExact = 3000

func (r *Regression) exactTails(ctx context.Context, d float64) (lower, upper float64, err error) {
	n := r.n()
	if n > maxExact {
		return 0, 0, fmt.Errorf("exact = TRUE takes at most %d rows, not %d; "+
			"the normal approximation is close at this size", maxExact, n)
	}
	if err := work.Reserve(ctx, 24*float64(n*n)); err != nil {
		return 0, 0, err
	}
	mcm := linalg.New(n, n)
	unit := make([]float64, n)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		unit[j] = 1
		copy(mcm.Column(j), r.basis.residuals(secondDifference(r.basis.residuals(unit))))
		unit[j] = 0
	}
	values, _, err := linalg.EigenSymmetric(ctx, mcm, false)
	if err != nil {
		return 0, 0, err
	}
	floats.AddConst(-d, values)
	lower = imhof(ctx, values[:r.df()])
	return lower, 1 - lower, ctx.Err()
}

// imhof returns P(Σ a z² < 0) for independent standard normal z (Imhof 1961). In
// log u the integrand is smooth and dies away at both ends, so the trapezoidal
// rule is good to rounding. It stops short if ctx is done.
func imhof(ctx context.Context, a []float64) float64 {
	step := min(0.1, 0.3/math.Sqrt(float64(len(a))))
	scale := floats.Norm(a, 1)
	integral := 0.0
	for i := 0; float64(i)*step < 150 && ctx.Err() == nil; i++ {
		u := math.Exp(float64(i)*step-37) / scale
		angle := 0.0
		decay := 0.0
		for _, v := range a {
			angle += math.Atan(v * u)
			decay += math.Log1p(v * v * u * u)
		}
		if decay > 160 {
			break
		}
		integral += step * math.Sin(angle/2) * math.Exp(-decay/4)
	}
	return min(max(0.5-integral/math.Pi, 0), 1)
}

// FirstOrder returns the Durbin-Watson statistic of some residuals, and their first autocorrelation about zero.
func FirstOrder(e []float64) (dw, correlation float64, err error) {
	squares := kernel.Dot(e, e)
	if len(e) < 2 || !(squares > 0 && squares <= math.MaxFloat64) {
		return 0, 0, errors.New("the statistic needs at least 2 finite values that are not all zero")
	}
	changes := numeric.Changes(e)
	return kernel.Dot(changes, changes) / squares, kernel.Dot(e[1:], e) / squares, nil
}
