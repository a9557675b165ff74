package ardl

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"gonum.org/v1/gonum/floats"
)

// ForecastOptions say what to forecast.
type ForecastOptions struct {
	H int // the number of periods after the last one of the sample
	// X and Exog hold each regressor and exogenous column over those periods.
	// If both are nil, the values come from the model's data.
	X, Exog    [][]float64
	Level      float64 // of the limits; 0 for 0.95
	ParamError bool    // whether to allow for the error in the coefficients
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
	if o.X == nil && o.Exog == nil {
		o.X, o.Exog = m.ahead(m.series[1:], o.H), m.ahead(m.exog, o.H)
	}
	if len(o.X) != len(m.Data.X) || len(o.Exog) != len(m.exog) {
		return nil, fmt.Errorf("the forecast needs %d regressors and %d exogenous columns", len(m.Data.X), len(m.exog))
	}
	cols := lsq.NewMatrix(o.H, 4)
	f := &Forecast{cols[0], cols[1], cols[2], cols[3]}
	future, row := lsq.NewMatrix(o.H, len(m.Coef)), make([]float64, len(m.Coef))
	paths := append([][]float64{f.Mean}, o.X...)
	for s := range o.H {
		if err := cmp.Or(ctx.Err(), m.futureRow(row, s, paths, o.Exog)); err != nil {
			return nil, err
		}
		f.Mean[s] = floats.Dot(row, m.Coef)
		for j, v := range row {
			future[j][s] = v
		}
	}
	for _, col := range future {
		m.filter(ctx, col)
	}
	t := dist.QT((1-o.Level)/2, float64(m.DF), dist.Upper)
	shocks := 0.0
	for s, psi := range m.impulse(ctx, o.H) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		shocks += psi * psi * m.RSS / float64(m.DF)
		variance := shocks
		if o.ParamError {
			for j, col := range future {
				row[j] = col[s]
			}
			variance += lsq.Variance(row, m.Cov)
		}
		f.SE[s] = math.Sqrt(variance)
		f.Lower[s], f.Upper[s] = f.Mean[s]-t*f.SE[s], f.Mean[s]+t*f.SE[s]
	}
	return f, nil
}

// futureRow fills in the row of the design for step s, counted from 0. paths
// holds y and the regressors after the sample.
func (m *Model) futureRow(row []float64, s int, paths, exog [][]float64) error {
	known := func(path []float64, s int) bool {
		return s < len(path) && !math.IsNaN(path[s]) && !math.IsInf(path[s], 0)
	}
	last := m.sample.Last()
	for v, lags := range m.Lags {
		for i, lag := range lags {
			switch at := s - lag; {
			case at < 0:
				row[m.first[v]+i] = m.series[v][last+1+at]
			case v == 0 || known(paths[v], at):
				row[m.first[v]+i] = paths[v][at]
			default:
				return &MissingError{m.Data.X[v-1].Name, at + 1}
			}
		}
	}
	for j, path := range exog {
		if !known(path, s) {
			return &MissingError{m.Data.Exog[j].Name, s + 1}
		}
		row[m.firstExog()+j] = path[s]
	}
	if m.Case.Terms() > 0 {
		row[0] = 1
	}
	if m.Case.Terms() > 1 {
		row[len(row)-1] = float64(m.Data.Grid.Trend(last) + 1 + s)
	}
	return nil
}
