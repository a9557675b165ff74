// Package vars fits vector autoregressions and error-correction models, and gives
// their forecasts, responses and tests (Lütkepohl 2005). Every model is held in levels:
//
//	y(t) = A(1) y(t-1) + ... + A(p) y(t-p) + C d(t) + u(t)
//
// where d holds a constant, a trend, seasonal dummies and exogenous series.
//
//	vars.go        Fit, and the model
//	data.go        the series, the specification, and the columns of the regression
//	solve.go       least squares for all equations at once
//	order.go       the choice of p
//	correction.go  error-correction models, and their form in levels
//	responses.go   forecasts, responses and variance shares
//	bootstrap.go   series rebuilt from resampled residuals; bands for responses
//	causality.go   Granger, Toda-Yamamoto and instantaneous causality
//	residuals.go   tests for serial correlation, normality and ARCH
//
// A matrix is a slice of columns.
package vars

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/models/internal/dynamics"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Model is a fitted system.
type Model struct {
	Data
	Spec
	// Names are those of the regressors: lag 1 of every variable, lag 2 and so on, then the terms of d.
	Names []string
	// Coef has a slice for each regressor, with its coefficient in each equation.
	Coef      [][]float64
	Residuals [][]float64
	// Sigma is the covariance of the residuals. It divides by DF, or by N if the Spec says so.
	Sigma [][]float64

	terms [][]float64 // d, on the rows of the sample
}

// Fit estimates a model. The data may have no missing value; see Data.Trim.
func Fit(ctx context.Context, data Data, spec Spec) (*Model, error) {
	if spec.Rank != 0 {
		c, err := Correct(ctx, data, spec)
		if err != nil {
			return nil, err
		}
		return c.Levels, nil
	}
	m, err := newModel(ctx, data, spec)
	if err != nil {
		return nil, err
	}
	s, err := solve(ctx, m.Regressors(), m.Names, m.responses(), data.Variables())
	if err != nil {
		return nil, err
	}
	m.Coef = s.coef
	return m, m.settle(ctx)
}

// Restore returns the model that Fit gave for the same arguments, from its coefficients.
func Restore(ctx context.Context, data Data, spec Spec, coef [][]float64) (*Model, error) {
	m, err := newModel(ctx, data, spec)
	if err != nil {
		return nil, err
	}
	if len(coef) != len(m.Names) ||
		slices.ContainsFunc(coef, func(row []float64) bool { return len(row) != m.K() }) {
		return nil, lsq.ErrMismatch
	}
	m.Coef = coef
	return m, m.settle(ctx)
}

// newModel checks a specification, and lays out its regressors.
func newModel(ctx context.Context, data Data, spec Spec) (*Model, error) {
	if len(data.Y) < 2 {
		return nil, errors.New("a system needs at least 2 series; for one, use ardl() or Arima()")
	}
	if err := spec.check(ctx, data); err != nil {
		return nil, err
	}
	m := &Model{Data: data, Spec: spec}
	names, terms := spec.levelTerms(data.Exog, spec.Lags, data.Rows())
	m.Names = slices.Concat(lagNames(data.Variables(), spec.Lags), names)
	m.terms = terms
	return m, nil
}

// settle finds the residuals and their covariance.
func (m *Model) settle(ctx context.Context) (err error) {
	m.Residuals = residualsOf(m.Regressors(), m.responses(), m.Coef)
	if m.Sigma, err = lsq.Products(ctx, m.Residuals, 1/m.divisor()); err != nil {
		return err
	}
	_, err = rootOf(ctx, m.Sigma)
	return err
}

// K is the number of variables.
func (m *Model) K() int { return len(m.Y) }

// N is the number of observations.
func (m *Model) N() int { return m.Rows() - m.Lags }

// DF is N less the coefficients that are estimated in each equation, β aside.
func (m *Model) DF() int { return m.N() - m.width(m.Data) }

func (m *Model) divisor() float64 {
	if m.ByN {
		return float64(m.N())
	}
	return float64(m.DF())
}

// Parameters counts the coefficients of all equations, and the free ones of β.
func (m *Model) Parameters() int {
	return m.K()*m.width(m.Data) + m.Rank*(m.K()+m.Inside.count()-m.Rank)
}

// Regressors returns the columns that Names names. They share the data.
func (m *Model) Regressors() [][]float64 {
	return slices.Concat(lagged(valuesOf(m.Y), m.Lags, m.Lags), m.terms)
}

func (m *Model) responses() [][]float64 { return lsq.Rows(valuesOf(m.Y), m.Lags, m.Rows()) }

// Fitted returns the fitted levels.
func (m *Model) Fitted() [][]float64 {
	fitted := linalg.FromColumns(m.responses()).Columns()
	for j, column := range fitted {
		kernel.Axpy(-1, m.Residuals[j], column)
	}
	return fitted
}

// LogLik is the Gaussian log likelihood, at the covariance U'U/N.
func (m *Model) LogLik(ctx context.Context) (float64, error) {
	root, err := rootOf(ctx, m.Sigma)
	if err != nil {
		return 0, err
	}
	n, k := float64(m.N()), float64(m.K())
	return -n / 2 * (k*(math.Log(2*math.Pi)+1) + logDet(root) + k*math.Log(m.divisor()/n)), nil
}

// Roots returns the eigenvalues of the companion matrix, largest in modulus first.
func (m *Model) Roots(ctx context.Context) ([]complex128, error) {
	return dynamics.Roots(ctx, m.byLag(m.Coef))
}

// byLag shares the coefficients of the lags as [lag-1][from][to].
func (m *Model) byLag(coef [][]float64) [][][]float64 {
	return slices.Collect(slices.Chunk(coef[:m.Lags*m.K()], m.K()))
}

// Covariances returns the covariance of the centred residuals, over DF, and their correlations.
func (m *Model) Covariances(ctx context.Context) (cov, cor [][]float64, err error) {
	if cov, err = lsq.Products(ctx, centred(m.Residuals), 1/float64(m.DF())); err != nil {
		return nil, nil, err
	}
	cor = lsq.NewMatrix(m.K(), m.K())
	for j, column := range cor {
		for i := range column {
			column[i] = cov[j][i] / math.Sqrt(cov[i][i]) / math.Sqrt(cov[j][j])
		}
		column[j] = 1
	}
	return cov, cor, nil
}
