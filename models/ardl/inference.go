package ardl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Estimates are named coefficients with their covariance matrix.
type Estimates struct {
	Names []string
	Coef  []float64
	Cov   [][]float64
	DF    int // the residual degrees of freedom, for t tests and intervals
}

// StdErrors returns the roots of the variances.
func (e Estimates) StdErrors() []float64 {
	se := make([]float64, len(e.Coef))
	for i := range se {
		se[i] = math.Sqrt(max(e.Cov[i][i], 0))
	}
	return se
}

// CovarianceKind is an estimator of the covariance of the coefficients.
type CovarianceKind string

// The estimators: classical; White's (1980) and the three of MacKinnon and
// White (1985); and Newey and West's (1987), times n/(n-K).
const (
	OLS CovarianceKind = "ols"
	HC0 CovarianceKind = "HC0"
	HC1 CovarianceKind = "HC1"
	HC2 CovarianceKind = "HC2"
	HC3 CovarianceKind = "HC3"
	HAC CovarianceKind = "HAC"
)

// Covariance chooses an estimator. The zero value is OLS.
type Covariance struct {
	Kind CovarianceKind
	Lags int // for HAC, the most periods that two correlated rows lie apart; or AutoLags
}

// AutoLags stands for HACLags of the sample.
const AutoLags = -1

// HACLags is the usual number of lags for n observations: floor(4 (n/100)^(2/9)).
func HACLags(n int) int { return lsq.HACLags(n) }

func (c Covariance) classical() bool { return c.Kind == "" || c.Kind == OLS }

func (c Covariance) check() error {
	if !c.classical() && !slices.Contains([]CovarianceKind{HC0, HC1, HC2, HC3, HAC}, c.Kind) {
		return fmt.Errorf("unknown covariance %q; use ols, HC0, HC1, HC2, HC3 or HAC", c.Kind)
	}
	if c.Lags < AutoLags {
		return fmt.Errorf("the number of HAC lags is %d, but cannot be negative", c.Lags)
	}
	return nil
}

// CovarianceOf returns the covariance of the coefficients in levels by any
// estimator. Model.Cov holds the one that the options chose.
func (m *Model) CovarianceOf(ctx context.Context, c Covariance) ([][]float64, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	if err := c.check(); err != nil {
		return nil, err
	}
	cov, err := m.freeCovariance(ctx, c)
	if err != nil || m.free == nil {
		return cov, err
	}
	jacobian := lsq.NewMatrix(len(m.free), len(m.Coef))
	for i, b := range m.free {
		for _, s := range b {
			jacobian[s.column][i] = s.weight
		}
	}
	return lsq.Transform(ctx, jacobian, cov)
}

// classicalSE is the standard error of a function with this gradient in the coefficients in levels.
func (m *Model) classicalSE(gradient []float64) float64 {
	return m.Sigma() * m.fit.Spread(m.onFree(gradient))
}

// freeCovariance is that of the coefficients of FreeDesign.
func (m *Model) freeCovariance(ctx context.Context, c Covariance) ([][]float64, error) {
	if c.classical() {
		return m.fit.Covariance(ctx, m.RSS/float64(m.DF))
	}
	_, columns := m.FreeDesign()
	if c.Kind != HAC {
		return m.fit.HC(ctx, columns, m.Residuals, slices.Index([]CovarianceKind{HC0, HC1, HC2, HC3}, c.Kind))
	}
	if c.Lags == AutoLags {
		c.Lags = HACLags(m.N())
	}
	var periods []int
	if m.Gaps > 0 {
		periods = m.Periods()
	}
	return m.fit.HAC(ctx, columns, m.Residuals, periods, c.Lags)
}

// RSquared returns the share of the variation of a form's response that the
// model explains, plain and adjusted. It is about zero if there is no intercept.
func (m *Model) RSquared(form Form) (plain, adjusted float64) {
	y := m.Response(form)
	if y == nil {
		return math.NaN(), math.NaN()
	}
	centre, df := 0.0, float64(len(y))
	if m.Case.Terms() > 0 {
		centre = floats.Sum(y) / df
		df--
	}
	total := inference.SumOfSquares(y, nil, centre)
	return 1 - m.RSS/total, 1 - m.RSS/total*df/float64(m.DF)
}

// Test is a Wald test of DF restrictions. With none, the rest is NaN.
type Test struct {
	Statistic float64
	DF        int
	P         float64
}

// FTest tests that all coefficients but the intercept are zero, with the
// model's covariance. The statistic is Wald's over DF, and F distributed.
func (m *Model) FTest(ctx context.Context) (_ Test, err error) {
	if m.fit == nil {
		return Test{}, check.ErrNotFitted
	}
	skip := min(m.Case.Terms(), 1)
	df := m.Parameters() - skip
	if df == 0 {
		return Test{math.NaN(), 0, math.NaN()}, nil
	}
	var wald float64
	if effects := m.fit.Effects[skip:]; m.Covariance.classical() {
		wald = floats.Dot(effects, effects) * float64(m.DF) / m.RSS
	} else {
		cov := m.Cov
		if m.free != nil {
			if cov, err = m.freeCovariance(ctx, m.Covariance); err != nil {
				return Test{}, err
			}
		}
		wald, err = lsq.Wald(ctx, m.fit.Coef[skip:], lsq.Block(cov, skip, len(cov)))
	}
	f, p := inference.FTest(wald, float64(df), 1, float64(m.DF))
	return Test{f, df, p}, err
}
