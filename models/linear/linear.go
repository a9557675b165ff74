// Package linear holds the tools that serve any regression once it is fitted:
// robust covariances, variance inflation, and Wald tests of linear hypotheses.
//
//	linear.go      Regression: its covariances, and variance inflation
//	hypothesis.go  Wald tests for any estimates with a covariance
//
// A matrix is a slice of columns.
package linear

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Regression is a least-squares fit whose rows are consecutive periods.
type Regression struct {
	x         [][]float64
	e         []float64
	fit       *lsq.Fit
	intercept int // the column of ones, or -1
}

// New regresses y on the columns x, which must not be collinear.
// weights may be nil; a row of weight 0 is left out.
func New(ctx context.Context, x [][]float64, y, weights []float64) (*Regression, error) {
	r := &Regression{x: x, intercept: slices.IndexFunc(x, func(column []float64) bool {
		return !slices.ContainsFunc(column, func(v float64) bool { return v != 1 })
	})}
	if weights != nil {
		r.x = make([][]float64, len(x))
		y = weighted(y, weights)
		for j, column := range x {
			r.x[j] = weighted(column, weights)
		}
	}
	if len(x) == 0 || len(y) <= len(x) {
		return nil,
			errors.New("the fit needs at least one coefficient, and more observations than coefficients")
	}
	var err error
	if r.fit, err = lsq.Regress(ctx, r.x, y, nil); err != nil {
		return nil, err
	}
	if len(r.fit.Aliased) > 0 {
		return nil, errors.New("the regressors are collinear; drop one")
	}
	r.e, err = r.fit.Refine(ctx, r.x, y, nil)
	return r, err
}

func weighted(column, weights []float64) (out []float64) {
	for i, w := range weights {
		if w > 0 {
			out = append(out, column[i]*math.Sqrt(w))
		}
	}
	return out
}

// Intercept is the column that holds only ones, or -1.
func (r *Regression) Intercept() int { return r.intercept }

// Classical returns s² (X'X)⁻¹.
func (r *Regression) Classical(ctx context.Context) ([][]float64, error) {
	return r.fit.Covariance(ctx, r.fit.RSS/float64(len(r.e)-len(r.x)))
}

// HC returns the heteroskedasticity-consistent covariance of a kind from 0 to 4
// (MacKinnon and White 1985; Cribari-Neto 2004).
func (r *Regression) HC(ctx context.Context, kind int) ([][]float64, error) {
	if kind < 0 || kind > 4 {
		return nil, errors.New("the kind of HC covariance must be from 0 to 4")
	}
	return r.fit.HC(ctx, r.x, r.e, kind)
}

// HAC holds the choices of a covariance that allows for autocorrelation too.
type HAC struct {
	Prewhiten bool // filter the scores by a VAR(1) (Andrews and Monahan 1992)
	Adjust    bool // multiply by n/(n - k)
}

// Automatic, as a lag, leaves it to the data.
const Automatic = -1

// NeweyWest uses Bartlett weights up to a lag, which may be Automatic (Newey and West 1987, 1994).
func (r *Regression) NeweyWest(ctx context.Context, lag int, o HAC) ([][]float64, error) {
	return r.kernel(ctx, o, func(scores [][]float64, n int) []float64 {
		if lag == Automatic {
			return lsq.Bartlett(lsq.NeweyWestLag(scores, n), n)
		}
		return lsq.Bartlett(float64(lag), n)
	})
}

// Andrews uses the quadratic spectral kernel, with the bandwidth
// that an AR(1) for each score implies (Andrews 1991).
func (r *Regression) Andrews(ctx context.Context, o HAC) ([][]float64, error) {
	return r.kernel(ctx, o, func(scores [][]float64, _ int) (weights []float64) {
		const negligible = 1e-7
		bandwidth := andrewsBandwidth(scores)
		last := 0
		for lag := 1; lag < len(scores[0]) && bandwidth > 0; lag++ {
			z := 6 * math.Pi / 5 * float64(lag) / bandwidth
			w := 3 / (z * z) * (math.Sin(z)/z - math.Cos(z))
			weights = append(weights, w)
			if math.Abs(w) > negligible {
				last = lag
			}
		}
		return weights[:last]
	})
}

func andrewsBandwidth(scores [][]float64) float64 {
	n, curvature, level := len(scores[0]), 0.0, 0.0
	for _, u := range scores {
		before, now := slices.Clone(u[:n-1]), slices.Clone(u[1:])
		floats.AddConst(-numeric.Mean(before), before)
		floats.AddConst(-numeric.Mean(now), now)
		rho := kernel.Dot(before, now) / kernel.Dot(before, before)
		kernel.Axpy(-rho, before, now)
		spectrum := kernel.Dot(now, now) / ((1 - rho) * (1 - rho))
		level += spectrum * spectrum
		curvature += 4 * rho * rho * spectrum * spectrum / math.Pow(1-rho, 4)
	}
	return 1.3221 * math.Pow(float64(n)*curvature/level, 0.2)
}

// kernel chooses the weights from the scores of the slopes, or of the intercept if there is nothing else.
func (r *Regression) kernel(ctx context.Context, o HAC, weigh lsq.Weigher) ([][]float64, error) {
	cov, err := r.fit.Kernel(ctx, r.x, r.e, o.Prewhiten, func(scores [][]float64, n int) []float64 {
		if r.intercept >= 0 && len(scores) > 1 {
			scores = slices.Delete(scores, r.intercept, r.intercept+1)
		}
		return weigh(scores, n)
	})
	for j := 0; o.Adjust && j < len(cov); j++ {
		floats.Scale(float64(len(r.e))/float64(len(r.e)-len(r.x)), cov[j])
	}
	return cov, err
}

// Inflation returns the generalised variance inflation factor of each group of columns (Fox and Monette 1992):
// det C det V, for its blocks of the cross-products about the means and of their
// inverse. No group may hold the intercept.
func (r *Regression) Inflation(ctx context.Context, groups [][]int) ([]float64, error) {
	v, err := r.fit.Covariance(ctx, 1)
	if err != nil {
		return nil, err
	}
	columns := linalg.FromColumns(r.fit.R).Columns()
	if r.intercept >= 0 {
		ones := r.fit.R[r.intercept]
		for _, column := range columns {
			kernel.Axpy(-kernel.Dot(ones, column)/kernel.Dot(ones, ones), ones, column)
		}
	}
	c, err := lsq.Products(ctx, columns, 1)
	if err != nil {
		return nil, err
	}
	factors := slices.Repeat([]float64{0}, len(groups))
	for g, group := range groups {
		for _, whole := range [][][]float64{c, v} {
			logDet, _, err := linalg.LogDet(ctx, linalg.FromColumns(Block(whole, group)))
			if err != nil {
				return nil, err
			}
			factors[g] += logDet
		}
		factors[g] = math.Exp(factors[g])
	}
	return factors, nil
}
