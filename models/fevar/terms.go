package fevar

import (
	"fmt"
	"math"
)

// Term is one column of an equation: a lag of an endogenous variable, an
// exogenous variable or the dummy of one of its levels, or the common trend.
type Term struct {
	Var   int // an index into Panel.Vars, or TrendVar
	Lag   int
	Level int // of a qualitative variable
}

// Effects are the deterministic terms that are swept out of an equation.
type Effects int

// TrendVar is the Var of the common trend, which counts a unit's rows from 0.
const TrendVar = -1

// The kinds of effects.
const (
	NoEffects   Effects = iota
	Intercept           // one for all units
	UnitEffects         // a constant for each unit
	UnitTrends          // a constant and a trend for each unit
)

// Counts gives the number of constants and of unit trends among so many units.
func (e Effects) Counts(units int) (constants, trends int) {
	switch e {
	case UnitTrends:
		return units, units
	case UnitEffects:
		return units, 0
	}
	return int(e), 0
}

// group is the index of a unit's constant.
func (e Effects) group(unit int) int {
	if e < UnitEffects {
		return 0
	}
	return unit
}

// value reads a term from the columns x at row r, which is so many steps into its unit.
func (p *Panel) value(t Term, x [][]float64, r, steps int) float64 {
	switch {
	case t.Var == TrendVar:
		return float64(steps)
	case p.Vars[t.Var].Levels == nil:
		return x[t.Var][r-t.Lag]
	case x[t.Var][r] == float64(t.Level):
		return 1
	}
	return 0
}

func (p *Panel) describe(t Term) string {
	switch {
	case t.Var == TrendVar:
		return "the trend"
	case t.Lag > 0:
		return fmt.Sprintf("lag %d of %s", t.Lag, p.Vars[t.Var].Name)
	case p.Vars[t.Var].Levels != nil:
		return fmt.Sprintf("level %q of %s", p.Vars[t.Var].Levels[t.Level], p.Vars[t.Var].Name)
	}
	return p.Vars[t.Var].Name
}

// complete lists the rows where all the terms are present.
func (p *Panel) complete(terms []Term) []int {
	lacking := make([]bool, len(p.Time))
	missing, longest := make(map[int][]int), 0 // by variable, the rows that lack it
	for _, t := range terms {
		if t.Var == TrendVar {
			continue
		}
		holes, known := missing[t.Var]
		if !known {
			for r, w := range p.W[t.Var] {
				if math.IsNaN(w) {
					holes = append(holes, r)
				}
			}
			missing[t.Var] = holes
		}
		for _, r := range holes {
			if r+t.Lag < len(lacking) { // in a later unit, this is one of its first rows
				lacking[r+t.Lag] = true
			}
		}
		longest = max(longest, t.Lag)
	}
	for u := range p.Units {
		for r := p.Start[u]; r < min(p.Start[u]+longest, p.Start[u+1]); r++ {
			lacking[r] = true
		}
	}
	rows := make([]int, 0, len(lacking))
	for r, lacks := range lacking {
		if !lacks {
			rows = append(rows, r)
		}
	}
	return rows
}

// lagTerms lists lags 0 to order of all the endogenous variables, lag by lag.
func (p *Panel) lagTerms(order int) (terms []Term) {
	for i := range (order + 1) * p.M {
		terms = append(terms, Term{Var: i % p.M, Lag: i / p.M})
	}
	return terms
}

// sample lists the rows that an order can use.
func (p *Panel) sample(order int) []int {
	terms := p.lagTerms(order)
	for v := p.M; v < len(p.Vars); v++ {
		terms = append(terms, Term{Var: v})
	}
	return p.complete(terms)
}
