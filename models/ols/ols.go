// Package ols fits a linear regression by least squares, with optional weights.
//
// The coefficients minimise the sum of w(t) (y(t) - x(t)'b)². They come from a
// Householder QR factorisation in column order, polished by one step of
// iterative refinement when the design is badly conditioned. A column is
// aliased, and left out, when the part of it that the earlier columns do not
// explain has at most 1e-7 of its norm.
package ols

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Model is a fitted regression.
type Model struct {
	Coef       []float64 // one for each column; NaN if it is aliased
	Kept       []int     // the columns that are not aliased, ascending
	Rank       int       // their number
	Effects    []float64 // Q'y for the kept columns: the squares are the sequential sums of squares
	Residuals  []float64 // y - Xb for every row, unweighted
	Fitted     []float64 // Xb
	RSS        float64   // the weighted sum of squared residuals
	N          int       // the rows with a positive weight
	DFResidual int       // N - Rank

	fit     *lsq.Fit
	x       [][]float64
	weights []float64
}

// Fit regresses y on the columns x, which hold the intercept if one is wanted.
// weights is nil, or has a value of 0 or more for each row. The model keeps x
// and weights, and does not change them.
func Fit(ctx context.Context, x [][]float64, y, weights []float64) (*Model, error) {
	n, err := usableRows(x, y, weights)
	if err != nil {
		return nil, err
	}
	fit, err := lsq.Regress(ctx, x, y, weights)
	if err != nil {
		return nil, err
	}
	residuals, err := fit.Refine(ctx, x, y, weights)
	if err != nil {
		return nil, err
	}
	return newModel(fit, x, y, weights, residuals, n), nil
}

func newModel(fit *lsq.Fit, x [][]float64, y, weights, residuals []float64, n int) *Model {
	m := &Model{
		Coef: make([]float64, len(x)), Kept: fit.Kept, Rank: len(fit.Kept), Effects: fit.Effects,
		Residuals: residuals,
		N:         n, DFResidual: n - len(fit.Kept), fit: fit, x: x, weights: weights,
	}
	m.RSS = fit.RSS
	if m.DFResidual == 0 {
		m.RSS = 0
		for t := range y {
			if weights == nil || weights[t] > 0 {
				m.Residuals[t] = 0
			}
		}
	}
	for _, j := range fit.Aliased {
		m.Coef[j] = math.NaN()
	}
	for i, j := range fit.Kept {
		m.Coef[j] = fit.Coef[i]
	}
	m.Fitted = numeric.Minus(y, m.Residuals)
	return m
}

func usableRows(x [][]float64, y, weights []float64) (int, error) {
	n := len(y)
	for j, col := range x {
		if len(col) != n {
			return 0, fmt.Errorf("column %d has %d rows, but the response has %d", j+1, len(col), n)
		}
	}
	if weights != nil && len(weights) != n {
		return 0, fmt.Errorf("there are %d weights for %d rows", len(weights), n)
	}
	for t, w := range weights {
		if !(w >= 0) || math.IsInf(w, 1) {
			return 0, fmt.Errorf("weight %d is %v; weights must be finite and not negative", t+1, w)
		}
		if w == 0 {
			n--
		}
	}
	if n == 0 {
		return 0, errors.New("there are no rows to fit")
	}
	return n, nil
}

// Sigma is the residual standard error, the root of RSS / DFResidual.
func (m *Model) Sigma() float64 { return math.Sqrt(m.RSS / float64(m.DFResidual)) }

// Unscaled returns (X'WX)⁻¹ for the kept columns. Times Sigma² it is the
// covariance of their coefficients.
func (m *Model) Unscaled(ctx context.Context) ([][]float64, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	return m.fit.Covariance(ctx, 1)
}

// Leverage returns the diagonal of the hat matrix, w x'(X'WX)⁻¹x for each row.
func (m *Model) Leverage(ctx context.Context) ([]float64, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	h, err := m.fit.Quadratic(ctx, m.x, len(m.Residuals))
	if err != nil {
		return nil, err
	}
	for t, w := range m.weights {
		h[t] *= w
	}
	return h, nil
}

// Predict returns x'b and x'(X'WX)⁻¹x for the n rows of new columns, laid out
// as in Fit. Times Sigma², the second is the variance of the first.
func (m *Model) Predict(ctx context.Context, x [][]float64, n int) (mean, unscaled []float64, err error) {
	if m.fit == nil {
		return nil, nil, check.ErrNotFitted
	}
	mean = m.fit.Residuals(x, make([]float64, n))
	for t, v := range mean {
		mean[t] = 0 - v
	}
	unscaled, err = m.fit.Quadratic(ctx, x, n)
	return mean, unscaled, err
}

// Solution is all that least squares found. With the data it gives the model again, without a second fit.
type Solution struct {
	Kept    []int       // the columns that are not aliased, ascending
	Coef    []float64   // one for each of those
	Factor  [][]float64 // the columns of the upper triangle R, with R'R = X'WX
	Effects []float64   // Q'y
	RSS     float64
}

// Solution returns what Restore needs.
func (m *Model) Solution() Solution {
	if m.fit == nil {
		return Solution{}
	}
	return Solution{m.Kept, m.fit.Coef, m.fit.R, m.Effects, m.RSS}
}

// Restore returns the model that Fit gave for the same arguments, from its solution.
func Restore(x [][]float64, y, weights []float64, s Solution) (*Model, error) {
	n, err := usableRows(x, y, weights)
	if err != nil {
		return nil, err
	}
	fit, err := lsq.Restore(len(x), s.Kept, s.Coef, s.Factor, s.Effects, s.RSS)
	if err != nil {
		return nil, err
	}
	return newModel(fit, x, y, weights, fit.Residuals(x, y), n), nil
}
