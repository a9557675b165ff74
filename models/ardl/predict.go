package ardl

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/design"
)

// Predict gives the fitted equation in levels at each row of other data, which have the
// variables of the model. It is NaN where a value or one of its lags is lacking.
func (m *Model) Predict(d Data) ([]float64, error) {
	if m.fit == nil {
		return nil, check.ErrNotFitted
	}
	if len(d.X) != len(m.Data.X) || len(d.Exog) != len(m.Data.Exog) {
		return nil, fmt.Errorf("the prediction needs %d regressors and %d exogenous columns",
			len(m.Data.X), len(m.Data.Exog))
	}
	rows := len(d.Y.Values)
	variables := slices.Concat([]Series{d.Y}, d.X)
	if !d.Grid.Fits(rows) || slices.ContainsFunc(slices.Concat(variables, d.Exog),
		func(s Series) bool { return len(s.Values) != rows }) {
		return nil, errors.New("the series and the grid must have one length")
	}
	fitted := make([]float64, rows)
	add := func(coef float64, x []float64, lag int) {
		for row, earlier := range d.Grid.Earlier(rows, lag) {
			if earlier < 0 {
				fitted[row] = math.NaN()
			} else {
				fitted[row] += coef * x[earlier]
			}
		}
	}
	for v, lags := range m.Lags {
		for i, lag := range lags {
			add(m.Coef[m.first[v]+i], variables[v].Values, lag)
		}
	}
	for j, z := range d.Exog {
		add(m.Coef[m.firstExog()+j], design.Less(z.Values, m.centre(j)), 0)
	}
	trend := make([]float64, rows)
	for position := range rows {
		trend[d.Grid.Row(position)] = float64(d.Grid.Trend(position))
	}
	for j := 1; j < m.Season; j++ {
		add(m.Coef[m.firstExog()+len(d.Exog)+j-1], design.SeasonDummy(trend, j, m.Season), 0)
	}
	for position := range rows {
		if m.Case.Terms() > 0 {
			fitted[d.Grid.Row(position)] += m.Coef[0]
		}
		if m.Case.Terms() > 1 {
			fitted[d.Grid.Row(position)] += m.Coef[len(m.Coef)-1] * float64(d.Grid.Trend(position))
		}
	}
	return fitted, nil
}
