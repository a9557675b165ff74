// Package dlm fits the distributed lag models of Demirhan (2020), "dLagM: An R
// package for distributed lag models and ARDL bounds testing", PLoS ONE 15.
//
//	dlm.go        Fit: free weights on lags of the regressors and of y
//	almon.go      FitAlmon: weights on a polynomial
//	koyck.go      FitKoyck: geometric weights, by two-stage least squares
//	data.go       the series; regression.go has the fitted equation of every model
//	forecast.go   Equation, which all three give, and its forecasts
//	accuracy.go   MASE and the other measures of accuracy
//	length.go     RankLengths: the choice of a lag length
//	orders.go     SearchOrders: the orders of an error-correction model
//	bound.go      TestBounds: the bounds test, and the error-correction model
//	rolling.go    rolling correlations; spread.go simulates limits for their spread
//	vectors.go    small helpers on slices
//
// Rows are consecutive periods, counted from 0, and NaN is a missing value.
package dlm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/design"
)

// Lags says which terms a model has. Lags ascend.
type Lags struct {
	X           [][]int // of each regressor, from 0
	Y           []int   // from 1
	NoIntercept bool
	Skip        int // the sample leaves out at least so many first rows
}

// Longest is the longest lag of any regressor, and that of y. Each is 0 if there is none.
func (l Lags) Longest() (x, y int) {
	return slices.Max(append(slices.Concat(l.X...), 0)), slices.Max(append([]int{0}, l.Y...))
}

func (l Lags) count() int { return len(slices.Concat(l.X...)) + len(l.Y) }

func (l Lags) check(regressors int) error {
	if len(l.X) != regressors {
		return fmt.Errorf("there are %d lists of lags for %d regressors", len(l.X), regressors)
	}
	for v, lags := range append([][]int{l.Y}, l.X...) {
		for i, lag := range lags {
			if lag < 0 || v == 0 && lag == 0 || i > 0 && lag <= lags[i-1] {
				return errors.New("lags must ascend, from 0 for a regressor and from 1 for y")
			}
		}
	}
	return nil
}

// sample finds the rows that have y and every lag that is used.
func (l Lags) sample(ctx context.Context, d Data) (s design.Sample, err error) {
	if err := d.check(); err != nil {
		return s, err
	}
	if err := l.check(len(d.X)); err != nil {
		return s, err
	}
	p, q := l.Longest()
	lacking := make([]bool, d.len())
	used := append([][]int{append([]int{0}, l.Y...)}, l.X...)
	for v, x := range d.all() {
		for row, value := range x.Values {
			if !math.IsNaN(value) {
				continue
			} else if err := ctx.Err(); err != nil {
				return s, err
			}
			for _, lag := range used[v] {
				if lag < len(lacking)-row {
					lacking[row+lag] = true
				}
			}
		}
	}
	s.Positions = slices.DeleteFunc(design.Span(max(p, q, l.Skip), d.len()-1),
		func(row int) bool { return lacking[row] })
	return s, nil
}

// Model is a fitted distributed lag model.
type Model struct {
	*Regression
	Equation Equation
	// Weights are those of each regressor at lags 0 and up, with their standard
	// errors. Both are 0 at a lag that is left out.
	Weights, WeightSE [][]float64
}

// Fit estimates by least squares
//
//	y(t) = c + Σ β_jl x_j(t-l) + Σ φ_l y(t-l) + u(t)
//
// on the rows that have every value that it uses. The coefficients are the
// intercept, the lags of each regressor, and the lags of y.
func Fit(ctx context.Context, d Data, l Lags) (*Model, error) {
	s, err := l.sample(ctx, d)
	if err != nil {
		return nil, err
	}
	if l.count() == 0 {
		return nil, errors.New("no lag is left in the model; remove fewer")
	}
	r, err := newRegression(ctx, s, d.Y.Values, !l.NoIntercept, l.count())
	if err != nil {
		return nil, err
	}
	for j, x := range d.X {
		r.addLags(s, x, l.X[j])
	}
	r.addLags(s, d.Y, l.Y)
	if err := r.solve(ctx, r.Columns); err != nil {
		return nil, err
	}
	m := newModel(r)
	next := r.firstSlope()
	errs := r.StdErrors()
	spread := func(lags []int, longest int) (weights, se []float64) {
		weights, se = make([]float64, longest+1), make([]float64, longest+1)
		for _, lag := range lags {
			weights[lag], se[lag] = r.Coef[next], errs[next]
			next++
		}
		return weights, se
	}
	p, q := l.Longest()
	for _, lags := range l.X {
		weights, se := spread(lags, p)
		m.Weights = append(m.Weights, weights)
		m.WeightSE = append(m.WeightSE, se)
	}
	own, _ := spread(l.Y, q)
	m.Equation.X, m.Equation.Y = m.Weights, own[1:]
	return m, nil
}

func newModel(r *Regression) *Model {
	m := &Model{Regression: r, Equation: Equation{Variance: r.Variance()}}
	if r.Intercept {
		m.Equation.Intercept = r.Coef[0]
	}
	return m
}
