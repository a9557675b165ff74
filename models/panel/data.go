// Package panel fits ARDL models to many units at once, and has the tests that go with them.
//
//	data.go        the rows of a panel, and its units
//	fit.go         Fit and the Model; unit.go has the regression of one unit, and search.go its lags
//	meangroup.go   the mean group (Pesaran and Smith 1995)
//	pooled.go      the pooled mean group (Pesaran, Shin and Smith 1999); climb.go has its likelihood
//	effects.go     dynamic fixed effects
//	dependence.go  tests that units are independent, and that their slopes are the same
//	runs.go        each unit's longest unbroken stretch, on which the remaining tests work
//	roots.go       unit roots; llc.go has the pooled test
//	westerlund.go, pedroni.go, kao.go
//	               cointegration
//	causality.go   the Granger test of Dumitrescu and Hurlin (2012)
//	bootstrap.go   the wild bootstrap that those share
//	products.go    small regressions from cross-products, for simulations
package panel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// Data are rows in any order, one for each unit and period. NaN is missing.
type Data struct {
	Units  []string
	Unit   []int // for each row, an index into Units
	Period []int // for each row, on a grid that all units share; it is also the trend
	Y      ardl.Series
	X      []ardl.Series
	Exog   []ardl.Series // columns that Fit enters as they are
	Subset []bool        // the rows that may be in the sample of Fit; nil for all
}

// Drop is a unit that was left out.
type Drop struct{ Unit, Reason string }

// The reasons for leaving a unit out.
const (
	tooShort  = "too few periods"
	collinear = "a constant or collinear series"
)

// variables are y and the regressors.
func (d Data) variables() []ardl.Series { return append([]ardl.Series{d.Y}, d.X...) }

// rowsByUnit checks the data, and lists the rows of each unit in time order.
func (d Data) rowsByUnit() ([][]int, error) {
	n := len(d.Y.Values)
	if len(d.Unit) != n || len(d.Period) != n || d.Subset != nil && len(d.Subset) != n {
		return nil, fmt.Errorf("each of the %d rows needs a unit and a period", n)
	}
	rows := make([][]int, len(d.Units))
	for row, u := range d.Unit {
		if u < 0 || u >= len(rows) {
			return nil, fmt.Errorf("the unit is missing in row %d; fill it in or drop the row", row+1)
		}
		rows[u] = append(rows[u], row)
	}
	for _, s := range slices.Concat(d.variables(), d.Exog) {
		if row := slices.IndexFunc(s.Values, func(x float64) bool { return math.IsInf(x, 0) }); row >= 0 &&
			row < n {
			return nil, fmt.Errorf("%s is infinite in row %d, of the unit %s; "+
				"correct the value or set it to NA", s.Name, row+1, d.Units[d.Unit[row]])
		}
		if err := s.Check(d.Y); err != nil {
			return nil, err
		}
	}
	for u, own := range rows {
		slices.SortStableFunc(own, func(a, b int) int { return d.Period[a] - d.Period[b] })
		for i := 1; i < len(own); i++ {
			if d.Period[own[i]] == d.Period[own[i-1]] {
				return nil, fmt.Errorf("the unit %s has the same time in rows %d and %d; "+
					"each unit can have one row a period", d.Units[u], own[i-1]+1, own[i]+1)
			}
		}
	}
	return rows, nil
}

// complete reports whether a row has y and every regressor.
func (d Data) complete(row int) bool {
	return !math.IsNaN(d.Y.Values[row]) && !slices.ContainsFunc(d.X, func(x ardl.Series) bool {
		return math.IsNaN(x.Values[row])
	})
}

// checkLeft refuses a panel of which fewer than two units are left.
func checkLeft(left int, dropped []Drop) error {
	switch {
	case left >= 2:
		return nil
	case len(dropped) == 0:
		return fmt.Errorf("a panel needs at least 2 units, but there are only %d", left)
	}
	return fmt.Errorf("a panel needs at least 2 units, but %d are left: %d were dropped, such as %s, "+
		"which has %s; use fewer lags or terms",
		left, len(dropped), dropped[0].Unit, dropped[0].Reason)
}

func needRegressor(d Data) error {
	if len(d.X) == 0 {
		return errors.New("the formula needs at least one regressor, as in y ~ x")
	}
	return nil
}

// basis is an orthonormal one of the span of some columns.
type basis [][]float64

func newBasis(ctx context.Context, columns [][]float64) (basis, error) {
	if len(columns) == 0 {
		return nil, nil
	}
	fit, err := lsq.Regress(ctx, columns, columns[0], nil)
	if err != nil {
		return nil, err
	}
	return fit.Orthonormal(ctx, columns, len(columns[0]))
}

// clear takes the span out of x, in place.
func (b basis) clear(x []float64) {
	for _, q := range b {
		floats.AddScaled(x, -floats.Dot(q, x), q)
	}
}

// cleared returns copies of some columns without the span. A second pass removes the rounding of the first.
func (b basis) cleared(columns ...[]float64) [][]float64 {
	out := make([][]float64, len(columns))
	for j, column := range columns {
		out[j] = slices.Clone(column)
		b.clear(out[j])
		b.clear(out[j])
	}
	return out
}

func (b basis) leverage(row int) (h float64) {
	for _, q := range b {
		h += q[row] * q[row]
	}
	return h
}
