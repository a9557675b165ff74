package ardl

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/models/internal/check"
)

// LagWeight is Weight times a lag of a variable: 0 for y, 1 for the first regressor.
type LagWeight struct {
	Variable, Lag int
	Weight        float64
}

// OwnTerm says that a series of the data is a weighted sum of lags of y or of a
// regressor, such as the change in y four periods ago. Forecasts, multipliers and
// roots then count it among those lags, and simulations build it anew.
type OwnTerm struct {
	InExog  bool // whether Index counts Data.Exog rather than Data.X
	Index   int  // from 0
	Weights []LagWeight
}

// harmless reports whether the term leaves the long run alone, as a change in Exog does.
func (t OwnTerm) harmless() bool {
	sums := map[int]float64{}
	for _, w := range t.Weights {
		sums[w.Variable] += w.Weight
	}
	return t.InExog && !slices.ContainsFunc(t.Weights, func(w LagWeight) bool { return sums[w.Variable] != 0 })
}

func (d Data) checkOwn() error {
	for _, t := range d.Own {
		among := d.X
		if t.InExog {
			among = d.Exog
		}
		if t.Index < 0 || t.Index >= len(among) || len(t.Weights) == 0 {
			return fmt.Errorf("an own term needs weights, and an index below %d", len(among))
		}
		for _, w := range t.Weights {
			known := w.Variable >= 0 && w.Variable <= len(d.X) && d.own(false, w.Variable-1) == nil
			inRange := w.Lag >= lowest(w.Variable) && w.Lag < d.Grid.Period(len(d.Y.Values)-1)
			if !known || !inRange || (w.Variable == 0) != (t.Weights[0].Variable == 0) {
				return fmt.Errorf("the own term %s must be made of past values of y, "+
					"or else of lags of plain regressors",
					among[t.Index].Name)
			}
		}
	}
	return nil
}

// own returns the weights of a regressor or an exogenous column, or nil if it is no own term.
func (d Data) own(inExog bool, index int) []LagWeight {
	for _, t := range d.Own {
		if t.InExog == inExog && t.Index == index {
			return t.Weights
		}
	}
	return nil
}

// lagWeights writes each column in levels as lags of the variables. It has nil for
// a deterministic column, and for an exogenous one that is no own term.
func (m *Model) lagWeights() [][]LagWeight {
	all := make([][]LagWeight, len(m.columns))
	for v, lags := range m.Lags {
		base := m.Data.own(false, v-1)
		if base == nil {
			base = []LagWeight{{v, 0, 1}}
		}
		for i, lag := range lags {
			shifted := slices.Clone(base)
			for w := range shifted {
				shifted[w].Lag += lag
			}
			all[m.first[v]+i] = shifted
		}
	}
	for j := range m.Data.Exog {
		all[m.firstExog()+j] = m.Data.own(true, j)
	}
	return all
}

// polynomial gives the weight of each lag of variable v, from 0, under some coefficients in levels.
func (m *Model) polynomial(v int, coef []float64) []float64 {
	return polynomialOf(m.lagWeights(), v, coef)
}

func polynomialOf(byColumn [][]LagWeight, v int, coef []float64) []float64 {
	byLag := []float64{0}
	for j, weights := range byColumn {
		for _, w := range weights {
			if w.Variable != v {
				continue
			}
			for len(byLag) <= w.Lag {
				byLag = append(byLag, 0)
			}
			byLag[w.Lag] += coef[j] * w.Weight
		}
	}
	return byLag
}

// CheckLongRun returns an error if an own term holds a level, which the long run
// would leave out. The error says how to write the model instead.
func (m *Model) CheckLongRun() error {
	if m.fit == nil {
		return check.ErrNotFitted
	}
	var names []string
	var hidden []LagWeight
	weights := m.lagWeights()
	for _, t := range m.Data.Own {
		switch {
		case t.harmless():
		case t.InExog:
			names = append(names, m.Data.Exog[t.Index].Name)
			hidden = append(hidden, t.Weights...)
		default:
			names = append(names, m.Data.X[t.Index].Name)
			hidden = append(hidden, slices.Concat(weights[m.first[t.Index+1]:][:len(m.Lags[t.Index+1])]...)...)
		}
	}
	if names == nil {
		return nil
	}
	return fmt.Errorf("the long run would be wrong, since it leaves out the lags of the model's own "+
		"variables in %s; "+
		"take that out, and give %s", strings.Join(names, " and "), m.lagAdvice(hidden))
}

// lagAdvice writes the arguments that give the model's lags together with some hidden ones.
func (m *Model) lagAdvice(hidden []LagWeight) string {
	var orders, ofRegressors, remove []string
	for v, s := range m.Data.variables() {
		if m.Data.own(false, v-1) != nil {
			continue
		}
		kept := map[int]bool{}
		for _, lag := range m.Lags[v] {
			kept[lag] = true
		}
		for _, w := range hidden {
			if w.Variable == v {
				kept[w.Lag] = true
			}
		}
		order := slices.Max(append(slices.Collect(maps.Keys(kept)), 0))
		orders = append(orders, strconv.Itoa(order))
		var omitted []string
		for lag := lowest(v); lag < order; lag++ {
			if !kept[lag] {
				omitted = append(omitted, strconv.Itoa(lag))
			}
		}
		switch {
		case omitted == nil:
		case v == 0:
			remove = append(remove, "q = "+written("c", omitted))
		default:
			ofRegressors = append(ofRegressors, strconv.Quote(s.Name)+" = "+written("c", omitted))
		}
	}
	if ofRegressors != nil {
		remove = append(remove, "p = "+written("list", ofRegressors))
	}
	advice := "lags = " + written("c", orders)
	if remove != nil {
		advice += ", remove = " + written("list", remove)
	}
	return advice
}

func written(function string, arguments []string) string {
	return function + "(" + strings.Join(arguments, ", ") + ")"
}
