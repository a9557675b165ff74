package ardl

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// ForecastOptions say what to forecast.
type ForecastOptions struct {
	H int // the number of periods after the last one of the sample
	// X and Exog hold each regressor and exogenous column over those periods.
	// If both are nil, the values come from the model's data. Those of an own term of y are not read.
	X, Exog    [][]float64
	Level      float64 // of the limits; 0 for 0.95
	ParamError bool    // whether to allow for the error in the coefficients
	// Resamples, if not 0, asks for limits from a bootstrap that repeats the lag search.
	// The errors then include ParamError, by the classical covariance.
	Resamples int
	Seed      uint64
}

// Forecast holds forecasts of y in levels, their standard errors and limits.
type Forecast struct{ Mean, SE, Lower, Upper []float64 }

// PeriodsAhead counts the periods of the data that follow the sample.
func (m *Model) PeriodsAhead() int {
	if m.fit == nil {
		return 0
	}
	return m.Data.Grid.Period(len(m.series[0])-1) - m.Data.Grid.Period(m.sample.Last())
}

// ahead returns the values of each series in the h periods after the sample.
func (m *Model) ahead(series [][]float64, h int) [][]float64 {
	grid, last := m.Data.Grid, m.sample.Last()
	out := make([][]float64, len(series))
	for j, x := range series {
		out[j] = slices.Repeat([]float64{math.NaN()}, h)
		for i := last + 1; i < len(x) && grid.Period(i)-grid.Period(last) <= h; i++ {
			out[j][grid.Period(i)-grid.Period(last)-1] = x[i]
		}
	}
	return out
}

// MissingError reports a value that a forecast needs and does not have.
type MissingError struct {
	Name string
	Step int // from 1
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("the forecast needs %s at step %d, and has no finite value for it", e.Name, e.Step)
}

// Forecast runs the model on from the end of its sample, with earlier forecasts
// for the lags of y. The variance at step s is σ² times the sum of the first s
// squared impulse responses; ParamError adds g'V g, where g is the gradient of
// the forecast. The limits use Student's t.
func (m *Model) Forecast(ctx context.Context, o ForecastOptions) (*Forecast, error) {
	o.Level = cmp.Or(o.Level, 0.95)
	if err := cmp.Or(check.Horizon(o.H, 1), check.Level(o.Level)); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 8*float64(o.H)*float64(2*len(m.Coef)+5)); err != nil {
		return nil, err
	}
	ahead, err := m.futureOf(o)
	if err != nil {
		return nil, err
	}
	var cov [][]float64
	switch {
	case o.Resamples != 0:
		if cov, err = m.CovarianceOf(ctx, Covariance{}); err != nil {
			return nil, err
		}
	case o.ParamError:
		cov = m.Cov
	}
	f := &Forecast{Lower: make([]float64, o.H), Upper: make([]float64, o.H)}
	if f.Mean, f.SE, err = m.project(ctx, ahead, o.H, cov); err != nil {
		return nil, err
	}
	widths := slices.Repeat([]float64{dist.QT((1-o.Level)/2, float64(m.DF), dist.Upper)}, o.H)
	if o.Resamples != 0 {
		if widths, err = m.forecastWidths(ctx, o, ahead); err != nil {
			return nil, err
		}
	}
	for s, width := range widths {
		f.Lower[s] = f.Mean[s] - width*f.SE[s]
		f.Upper[s] = f.Mean[s] + width*f.SE[s]
	}
	return f, nil
}

// future is what a forecast reads beside the model.
type future struct {
	past    []float64   // y up to the end of the sample, as far back as any candidate reaches
	x, exog [][]float64 // from the first step; exog as it enters, and with the seasonal dummies
}

func (m *Model) futureOf(o ForecastOptions) (future, error) {
	if o.X == nil && o.Exog == nil {
		o.X, o.Exog = m.ahead(m.series[1:], o.H), m.ahead(m.exog, o.H)
	}
	if len(o.X) != len(m.Data.X) || len(o.Exog) != len(m.exog) {
		return future{}, fmt.Errorf("the forecast needs %d regressors and %d exogenous columns",
			len(m.Data.X), len(m.exog))
	}
	grid, last := m.Data.Grid, m.sample.Last()
	end := grid.Period(last)
	f := future{x: o.X, past: slices.Repeat([]float64{math.NaN()}, m.reachOfY())}
	for i := last; i >= 0 && end-grid.Period(i) < len(f.past); i-- {
		f.past[len(f.past)-1-(end-grid.Period(i))] = m.series[0][i]
	}
	for j, path := range o.Exog {
		f.exog = append(f.exog, design.Less(path, m.centre(j)))
	}
	trend := make([]float64, o.H)
	for s := range trend {
		trend[s] = float64(grid.Trend(last) + 1 + s)
	}
	for j := 1; j < m.Season; j++ {
		f.exog = append(f.exog, design.SeasonDummy(trend, j, m.Season))
	}
	return f, nil
}

// reachOfY is the longest lag of y in any candidate, own terms included.
func (m *Model) reachOfY() int {
	orders := m.highestOrders()
	reach := orders[0]
	for _, t := range m.Data.Own {
		shift := 0
		if !t.InExog {
			shift = orders[t.Index+1]
		}
		for _, w := range t.Weights {
			if w.Variable == 0 {
				reach = max(reach, w.Lag+shift)
			}
		}
	}
	return reach
}

// project returns h forecasts and their errors, which allow for the covariance cov unless that is nil.
func (m *Model) project(
	ctx context.Context, ahead future, h int, cov [][]float64,
) (mean, se []float64, err error) {
	mean, columns, err := m.run(ctx, ahead, make([]float64, h))
	if err != nil {
		return nil, nil, err
	}
	phi := m.Phi()
	for _, column := range columns {
		filter(ctx, phi, column)
	}
	se = make([]float64, h)
	gradient := make([]float64, len(columns))
	shocks := 0.0
	for s, psi := range m.impulse(ctx, h) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		shocks += psi * psi * m.RSS / float64(m.DF)
		for j, column := range columns {
			gradient[j] = column[s]
		}
		se[s] = math.Sqrt(shocks + lsq.Variance(gradient, cov))
	}
	return mean, se, nil
}

// run continues y with one shock for each step. It returns that path, and the design along it.
func (m *Model) run(
	ctx context.Context, ahead future, shocks []float64,
) (path []float64, columns [][]float64, err error) {
	y := slices.Concat(ahead.past, shocks)
	columns = lsq.NewMatrix(len(shocks), len(m.Coef))
	byColumn := m.lagWeights()
	row := make([]float64, len(m.Coef))
	for s := range shocks {
		if err := cmp.Or(ctx.Err(), m.futureRow(row, s, ahead, byColumn)); err != nil {
			return nil, nil, err
		}
		now := len(ahead.past) + s
		for j, weights := range byColumn {
			if ofY(weights) {
				row[j] = 0
				for _, w := range weights {
					if w.Lag > s && math.IsNaN(y[now-w.Lag]) {
						return nil, nil, &MissingError{m.Names[j], s + 1}
					}
					row[j] += w.Weight * y[now-w.Lag]
				}
			}
			columns[j][s] = row[j]
		}
		y[now] += floats.Dot(row, m.Coef)
	}
	return y[len(ahead.past):], columns, nil
}

// futureRow fills in the row of the design for step s, counted
// from 0, but for the columns that are made from y.
func (m *Model) futureRow(row []float64, s int, ahead future, byColumn [][]LagWeight) error {
	known := func(path []float64, s int) bool { return s < len(path) && numeric.Finite(path[s]) }
	last := m.sample.Last()
	for v, lags := range m.Lags {
		for i, lag := range lags {
			switch j, at := m.first[v]+i, s-lag; {
			case ofY(byColumn[j]):
			case at < 0:
				row[j] = m.series[v][last+1+at]
			case known(ahead.x[v-1], at):
				row[j] = ahead.x[v-1][at]
			default:
				return &MissingError{m.Data.X[v-1].Name, at + 1}
			}
		}
	}
	for i, path := range ahead.exog {
		switch j := m.firstExog() + i; {
		case ofY(byColumn[j]):
		case known(path, s):
			row[j] = path[s]
		default:
			return &MissingError{m.Names[j], s + 1}
		}
	}
	if m.Case.Terms() > 0 {
		row[0] = 1
	}
	if m.Case.Terms() > 1 {
		row[len(row)-1] = float64(m.Data.Grid.Trend(last) + 1 + s)
	}
	return nil
}
