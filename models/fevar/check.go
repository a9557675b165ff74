package fevar

import (
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/check"
)

var errInconsistent = errors.New("the parts of the model do not fit together")

// Check reports whether a model that did not come straight from Fit is safe to use.
func (m *Model) Check() error {
	if m.Panel == nil {
		return check.ErrNotFitted
	}
	n := len(m.Time)
	columns := func(cols [][]float64, count, length int) bool {
		return len(cols) == count && !slices.ContainsFunc(cols, func(col []float64) bool {
			return len(col) != length
		})
	}
	ok := m.M > 0 && m.M <= len(m.Vars) && len(m.Equations) == m.M && columns(m.Sigma, m.M, m.M) &&
		columns(m.Z, len(m.Vars), n) && columns(m.W, len(m.Vars), n) &&
		len(m.Start) == len(m.Units)+1 && m.Start[0] == 0 && m.Start[len(m.Units)] == n && ascending(m.Start) &&
		!slices.ContainsFunc(m.Vars, func(x Variable) bool {
			return len(x.Values) != n || x.Diff < 0 || x.Diff > n
		}) &&
		(m.EM == nil || len(m.EM.Imputed) == m.M &&
			!slices.ContainsFunc(m.EM.Imputed, func(col []bool) bool { return len(col) != n }))
	for y := 0; ok && y < m.M; y++ {
		ok = m.Equations[y].Var == y && m.holds(&m.Equations[y])
	}
	if !ok || len(m.commonRows()) == 0 {
		return errInconsistent
	}
	return nil
}

func ascending(xs []int) bool {
	for i := 1; i < len(xs); i++ {
		if xs[i] <= xs[i-1] {
			return false
		}
	}
	return true
}

// holds reports whether an equation belongs to the panel.
func (m *Model) holds(e *Equation) bool {
	constants, trends := e.Effects.Counts(len(m.Units))
	if e.Effects < NoEffects || e.Effects > UnitTrends ||
		len(e.Constants) != constants || len(e.Trends) != trends ||
		len(e.Slopes) != len(e.Terms) || len(e.Residuals) != len(e.Rows) || e.DF() < 1 || e.PeriodEffects < 0 ||
		!ascending(e.Rows) || e.Rows[0] < 0 || e.Rows[len(e.Rows)-1] >= len(m.Time) ||
		slices.ContainsFunc(e.Residuals, math.IsNaN) {
		return false
	}
	lags := 0
	for _, t := range e.Terms {
		if t.Var < TrendVar || t.Var >= len(m.Vars) || t.Lag < 0 ||
			(t.Lag > 0) != (t.Var >= 0 && t.Var < m.M) ||
			t.Level < 0 || t.Level > 0 && (t.Var == TrendVar || t.Level >= len(m.Vars[t.Var].Levels)) {
			return false
		}
		lags = max(lags, t.Lag)
	}
	for u, rows := range m.byUnit(e.Rows) {
		if len(rows) == 0 || rows[0]-lags < m.Start[u] {
			return false
		}
	}
	return true
}
