package panel

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
	"gonum.org/v1/gonum/floats"
)

// unit is the regression of one unit. Its series are in time order.
type unit struct {
	name          string
	rows          []int
	series        [][]float64 // y, then the regressors
	exog          [][]float64 // nil where a column is left out
	averages      [][]float64
	sample        design.Sample
	orders        []int // the largest, until a search has chosen
	deterministic bounds.Case
	noTrend       bool // the trend is collinear here
	at            *places
}

// places are the positions of the short-run terms among the coefficients of a Model.
type places struct {
	changes                []int // the first of each variable
	exog, trend, intercept int
}

// unreported is the place of a coefficient that is the unit's own affair.
const unreported = -1

// lowest is the first lag of a variable's changes: 1 for y, which is variable 0.
func lowest(v int) int {
	if v == 0 {
		return 1
	}
	return 0
}

// prepare gives each unit the sample of its largest candidate, and drops those that cannot be fitted.
func prepare(ctx context.Context, d Data, o Options) (kept []*unit, dropped []Drop, err error) {
	byUnit, err := d.rowsByUnit()
	if err != nil {
		return nil, nil, err
	}
	for u, rows := range byUnit {
		if d.Subset != nil && !slices.Contains(numeric.Pick(d.Subset, rows), true) {
			byUnit[u] = nil
		}
	}
	means := crossSectionMeans(d, byUnit, len(o.Averages))
	for i, rows := range byUnit {
		if len(rows) == 0 {
			continue
		}
		u, err := newUnit(d, o, rows, means)
		if err != nil {
			return nil, nil, err
		}
		u.name = d.Units[i]
		reason, err := u.flaw(ctx, o.Estimator == FixedEffects && !o.searches())
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, nil, err
		}
		if reason != "" {
			dropped = append(dropped, Drop{u.name, reason})
		} else {
			kept = append(kept, u)
		}
	}
	return kept, dropped, nil
}

// crossSectionMeans averages the first so many variables in each period, over the units that have a value then.
func crossSectionMeans(d Data, byUnit [][]int, variables int) []map[int]float64 {
	means := make([]map[int]float64, variables)
	for v := range means {
		x := d.variables()[v].Values
		sums := map[int]float64{}
		counts := map[int]float64{}
		for _, row := range slices.Concat(byUnit...) {
			if !math.IsNaN(x[row]) {
				sums[d.Period[row]] += x[row]
				counts[d.Period[row]]++
			}
		}
		for period := range sums {
			sums[period] /= counts[period]
		}
		means[v] = sums
	}
	return means
}

func newUnit(d Data, o Options, rows []int, means []map[int]float64) (*unit, error) {
	u := &unit{rows: rows, deterministic: o.Case}
	var needs []design.Need
	for v, s := range d.variables() {
		u.series = append(u.series, numeric.Pick(s.Values, rows))
		u.orders = append(u.orders, o.Lags[v].Order)
		needs = append(needs, design.Need{Series: u.series[v], Order: u.orders[v]})
	}
	for _, z := range d.Exog {
		u.exog = append(u.exog, numeric.Pick(z.Values, rows))
	}
	periods := numeric.Pick(d.Period, rows)
	for v, highest := range o.Averages {
		for lag := range min(highest, len(means[v])) + 1 {
			u.averages = append(u.averages, lagOfMean(means[v], periods, lag))
		}
	}
	for _, column := range slices.Concat(u.exog, u.averages) {
		needs = append(needs, design.Need{Series: column})
	}

	before := periods[0] - 1
	for i := range periods {
		periods[i] -= before
	}
	grid, err := timegrid.FromPeriods(periods)
	if err != nil {
		return nil, err
	}
	var subset []bool
	if d.Subset != nil {
		subset = numeric.Pick(d.Subset, rows)
	}
	u.sample = design.Select(grid.WithLead(-before), len(rows), subset, needs...)
	return u, nil
}

func lagOfMean(means map[int]float64, periods []int, lag int) []float64 {
	column := make([]float64, len(periods))
	for i, period := range periods {
		mean, known := means[period-lag]
		if !known {
			mean = math.NaN()
		}
		column[i] = mean
	}
	return column
}

func (u *unit) n() int { return u.sample.Len() }

func (u *unit) periods() []int {
	periods := make([]int, u.n())
	for t, position := range u.sample.Positions {
		periods[t] = u.sample.Grid.Trend(position)
	}
	return periods
}

// flaw tells why the unit must be dropped, or is empty. It leaves out the exogenous columns, trend and averages
// that are collinear. If pooled, the unit needs to carry only its intercept and its averages.
func (u *unit) flaw(ctx context.Context, pooled bool) (string, error) {
	if u.n() == 0 {
		return tooShort, nil
	}
	columns := [][]float64{u.sample.Intercept()}
	var optional []*[]float64 // the series of each further column
	if !pooled {
		columns = slices.Concat(columns, u.variableLevels(), slices.Concat(u.changes()...))
		for j := range u.exog {
			optional = append(optional, &u.exog[j])
		}
	}
	essential := len(columns)
	for _, series := range optional {
		columns = append(columns, u.sample.Lag(*series, 0))
	}
	trend := []float64{}
	if !pooled && u.deterministic != bounds.Intercept {
		columns = append(columns, u.sample.Trend())
		optional = append(optional, &trend)
	}
	for j, series := range u.averages {
		columns = append(columns, u.sample.Lag(series, 0))
		optional = append(optional, &u.averages[j])
	}
	if u.n() <= len(columns) || !pooled && u.n() < len(columns)+2 {
		return tooShort, nil
	}

	y := u.response()
	fit, err := lsq.Regress(ctx, columns, y, nil)
	if err != nil {
		return "", err
	}
	exact := fit.RSS <= lsq.Tolerance*lsq.Tolerance*floats.Dot(y, y)
	if !pooled && (exact || len(fit.Aliased) > 0 && fit.Aliased[0] < essential) {
		return collinear, nil
	}
	for _, j := range fit.Aliased {
		*optional[j-essential] = nil
	}
	u.noTrend = trend == nil
	return "", nil
}

// response is the change in y, or y itself in a model without its lags.
func (u *unit) response() []float64 {
	if u.orders[0] == 0 {
		return u.sample.Lag(u.series[0], 0)
	}
	return u.sample.Change(u.series[0], 0)
}

// variableLevels are y(t-1), if y has lags, and each x(t).
func (u *unit) variableLevels() (columns [][]float64) {
	for v, series := range u.series {
		if v > 0 || u.orders[0] > 0 {
			columns = append(columns, u.sample.Lag(series, lowest(v)))
		}
	}
	return columns
}

// levels are the columns of the adjustment and the long run, in the order of their coefficients.
func (u *unit) levels() [][]float64 {
	if u.deterministic == bounds.RestrictedTrend {
		return append(u.variableLevels(), u.sample.Trend())
	}
	return u.variableLevels()
}

// changes lists the columns of the changes of each variable.
func (u *unit) changes() [][][]float64 {
	columns := make([][][]float64, len(u.series))
	for v, series := range u.series {
		for lag := lowest(v); lag < u.orders[v]; lag++ {
			columns[v] = append(columns[v], u.sample.Change(series, lag))
		}
	}
	return columns
}

// columns are some columns of a regression, with the place of each among the coefficients of the Model.
type columns struct {
	values [][]float64
	places []int
}

func (c *columns) add(place int, column []float64) {
	c.values = append(c.values, column)
	c.places = append(c.places, place)
}

// fixedTerms are the short-run columns that no search touches.
func (u *unit) fixedTerms() (c columns) {
	at := cmp.Or(u.at, &places{})
	c.add(at.intercept, u.sample.Intercept())
	for j, z := range u.exog {
		if z != nil {
			c.add(at.exog+j, u.sample.Lag(z, 0))
		}
	}
	if u.deterministic == bounds.Trend && !u.noTrend {
		c.add(at.trend, u.sample.Trend())
	}
	for _, mean := range u.averages {
		if mean != nil {
			c.add(unreported, u.sample.Lag(mean, 0))
		}
	}
	return c
}

// shortRun is all columns but the levels.
func (u *unit) shortRun() columns {
	c := u.fixedTerms()
	for v, changes := range u.changes() {
		for i, column := range changes {
			c.add(u.at.changes[v]+i, column)
		}
	}
	return c
}

// ownLevels are the levels, less a trend that is collinear in this unit.
func (u *unit) ownLevels() [][]float64 {
	if u.noTrend {
		return u.variableLevels()
	}
	return u.levels()
}

// all is the short run, then the levels.
func (u *unit) all() columns {
	c := u.shortRun()
	for place, column := range u.ownLevels() {
		c.add(place, column)
	}
	return c
}

// spread puts the coefficients of some columns in their places among size. One that the unit lacks is 0.
func (c columns) spread(size int, coef []float64, cov [][]float64) Estimates {
	e := Estimates{make([]float64, size), lsq.NewMatrix(size, size)}
	for j, place := range c.places {
		if place == unreported {
			continue
		}
		e.Coef[place] = coef[j]
		for i, other := range c.places {
			if other != unreported {
				e.Cov[place][other] = cov[j][i]
			}
		}
	}
	return e
}
