// Package cointreg estimates one cointegrating relation among I(1) series,
//
//	y(t) = c + β'x(t) + d t + u(t),
//
// by three methods whose t tests hold although x is endogenous and u is serially
// correlated. Long-run covariances use Bartlett's weights, and the conventions are those of EViews.
//
//	cointreg.go   Fit, and the Model
//	modified.go   fully modified least squares, and canonical cointegrating regression
//	dynamic.go    dynamic least squares
//	longrun.go    long-run covariances
package cointreg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/inference"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Method is an estimator.
type Method string

// The estimators.
const (
	FMOLS Method = "fmols" // Phillips and Hansen (1990); also the zero value
	DOLS  Method = "dols"  // Saikkonen (1991), Stock and Watson (1993)
	CCR   Method = "ccr"   // Park (1992)
)

// Data holds complete series over consecutive periods.
type Data struct {
	Y     ardl.Series
	X     []ardl.Series
	Start int // the value of the trend in the first row
}

// Order is a number of leads or lags, or with Search the most to try.
type Order struct {
	Count  int
	Search bool
}

// Options specify an estimate. The zero value is FMOLS with no trend.
type Options struct {
	Method Method
	Trend  bool
	// Bandwidth b gives lag j the weight 1 - j/b. 0 stands for floor(4 (n/100)^(2/9)) + 1.
	Bandwidth   float64
	Leads, Lags Order          // of the changes in x, for DOLS
	Criterion   ardl.Criterion // of their search; BIC if empty
}

// Model is an estimated relation.
type Model struct {
	ardl.Estimates         // of the intercept, the regressors and any trend
	First          int     // the first of the rows used, from 0
	Bandwidth      float64 // as it was used
	Leads, Lags    int
	// LongRunVariance is that of u given the changes in x, times n over the degrees of freedom.
	LongRunVariance   float64
	Fitted, Residuals []float64 // for DOLS, with the leads and lags
	RSquared          float64
}

// Fit estimates the relation.
func Fit(ctx context.Context, d Data, o Options) (*Model, error) {
	o.Method = cmp.Or(o.Method, FMOLS)
	o.Criterion = cmp.Or(o.Criterion, ardl.BIC)
	if err := cmp.Or(d.check(), o.check()); err != nil {
		return nil, err
	}
	m := &Model{Bandwidth: o.Bandwidth}
	z := m.layOut(d, o.Trend)
	if n := len(d.Y.Values); n < len(z)+len(d.X)+2 {
		return nil, fmt.Errorf("%d observations are too few for %d regressors; use more data", n, len(d.X))
	}
	static, err := regress(ctx, z, m.Names, d.Y.Values)
	if err != nil {
		return nil, err
	}
	if static.RSS <= 1e-26*kernel.Dot(d.Y.Values, d.Y.Values) {
		return nil, fmt.Errorf("the regressors fit %s exactly, so there is no error to model", d.Y.Name)
	}
	if o.Method == DOLS {
		err = m.fitDynamic(ctx, d, z, o)
	} else {
		err = m.fitModified(ctx, d, z, static, o.Method)
	}
	if err != nil {
		return nil, err
	}
	y := d.Y.Values[m.First:][:len(m.Residuals)]
	m.Fitted = numeric.Minus(y, m.Residuals)
	m.RSquared = 1 - kernel.Dot(m.Residuals, m.Residuals)/inference.SumOfSquares(y, nil, numeric.Mean(y))
	return m, nil
}

func (d Data) check() error {
	if len(d.X) == 0 {
		return errors.New("a cointegrating relation needs at least one regressor, as in y ~ x")
	}
	for _, s := range append([]ardl.Series{d.Y}, d.X...) {
		if err := s.Check(d.Y); err != nil {
			return err
		}
		if row := numeric.FirstNotFinite(s.Values); row >= 0 {
			return fmt.Errorf("%s is missing in row %d, but the sample may have no gap", s.Name, row+1)
		}
	}
	return nil
}

func (o Options) check() error {
	switch {
	case o.Method != FMOLS && o.Method != DOLS && o.Method != CCR:
		return fmt.Errorf("unknown method %q; use fmols, dols or ccr", o.Method)
	case o.Bandwidth != 0 && !(o.Bandwidth >= 1 && o.Bandwidth < math.Inf(1)):
		return fmt.Errorf("bandwidth is %v, but must be a finite number from 1 up", o.Bandwidth)
	case o.Leads.Count < 0 || o.Lags.Count < 0:
		return errors.New("leads and lags cannot be negative")
	case o.Criterion.Penalty() == nil:
		return fmt.Errorf("unknown criterion %q; use aic, aicc, bic or hq", o.Criterion)
	}
	return nil
}

// layOut names the columns of the relation, and returns them.
func (m *Model) layOut(d Data, trend bool) [][]float64 {
	n := len(d.Y.Values)
	m.Names = []string{design.InterceptName}
	z := [][]float64{numeric.Ones(n)}
	for _, x := range d.X {
		m.Names = append(m.Names, x.Name)
		z = append(z, x.Values)
	}
	if trend {
		time := make([]float64, n)
		for t := range time {
			time[t] = float64(d.Start + t)
		}
		m.Names = append(m.Names, design.TrendName)
		z = append(z, time)
	}
	return z
}

// regress fits y on named columns of full rank.
func regress(ctx context.Context, x [][]float64, names []string, y []float64) (*lsq.Fit, error) {
	fit, err := lsq.Regress(ctx, x, y, nil)
	if err == nil && len(fit.Aliased) > 0 {
		err = fmt.Errorf("%s is collinear with the columns before it; drop a regressor", names[fit.Aliased[0]])
	}
	return fit, err
}

// settle takes the estimates from the final regression on n rows, whose errors have some long-run variance.
func (m *Model) settle(ctx context.Context, fit *lsq.Fit, n int, variance float64) error {
	m.DF = n - len(fit.Coef)
	m.LongRunVariance = variance * float64(n) / float64(m.DF)
	cov, err := fit.Covariance(ctx, m.LongRunVariance)
	if err != nil {
		return err
	}
	m.Coef = fit.Coef[:len(m.Names)]
	m.Cov = lsq.Block(cov, 0, len(m.Names))
	return nil
}
