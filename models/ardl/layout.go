package ardl

import (
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/models/bounds"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// blend is a weighted sum of the columns in levels.
type blend []share

type share struct {
	column int
	weight float64
}

// layout writes a model as one level of each variable and the changes between its
// lags. The candidates of a search are then nested and well conditioned, the bounds
// test is about whole columns, and the ties of partial sums are built in.
type layout struct {
	outside    []blend // unrestricted deterministic terms, and exogenous columns that are no own terms
	changes    []blend // the other short-run columns that every candidate has
	restricted []blend // the deterministic term of the long run, if any
	levels     []blend // of the regressors
	own        []blend // the level of y, if it has a lag
	groups     []lagGroup
}

// lagGroup holds the changes that a search may add for one variable, or one tied pair.
type lagGroup struct {
	subset.Group
	variables []int
	least     int // their order with no step taken
	changes   []blend
}

// layout arranges the model's columns. Those of the variables that scope searches
// go into groups; scope is nil for none.
func (m *Model) layout(scope []Lags) layout {
	var l layout
	l.addFixed(m)
	for v := 0; v < len(m.Lags); v++ {
		if len(m.Lags[v]) == 0 {
			continue
		}
		g := lagGroup{variables: []int{v}, least: lowest(v)}
		g.Width = 1
		switch {
		case m.tie(v) != InBoth:
			g = l.addPair(m, v)
			v++
		case v == 0:
			l.own = []blend{m.level(v, 0)}
			g.changes = m.changes(v)
		default:
			l.levels = append(l.levels, m.level(v, 0))
			g.changes = m.changes(v)
		}
		if scope == nil || !scope[v].Search {
			l.changes = append(l.changes, g.changes...)
			continue
		}
		g.Steps = len(g.changes) / g.Width
		l.groups = append(l.groups, g)
	}
	return l
}

// addFixed adds the deterministic and the exogenous columns, the intercept first.
func (l *layout) addFixed(m *Model) {
	interceptAndTrend := []blend{{{0, 1}}, {{len(m.columns) - 1, 1}}}
	terms := interceptAndTrend[:m.Case.Terms()]
	if m.Case == bounds.RestrictedIntercept || m.Case == bounds.RestrictedTrend {
		l.restricted = terms[len(terms)-1:]
		terms = terms[:len(terms)-1]
	}
	l.outside = slices.Clone(terms)
	for j := range m.exogColumns() {
		column := blend{{m.firstExog() + j, 1}}
		if m.Data.own(true, j) == nil {
			l.outside = append(l.outside, column)
		} else {
			l.changes = append(l.changes, column)
		}
	}
}

// addPair adds order 1 of the tied pair that starts at variable v, and returns its further changes.
func (l *layout) addPair(m *Model, v int) lagGroup {
	g := lagGroup{variables: []int{v, v + 1}, least: 1}
	rises, falls := m.changes(v), m.changes(v+1)
	var changes []blend
	if m.tie(v) == InLong {
		g.Width = 1
		l.levels = append(l.levels, m.level(v, 1), m.level(v+1, 1))
		for i := range rises {
			changes = append(changes, slices.Concat(rises[i], falls[i]))
		}
	} else {
		g.Width = 2
		l.levels = append(l.levels, slices.Concat(m.level(v, 1), m.level(v+1, 1)))
		for i := range rises {
			changes = append(changes, rises[i], falls[i])
		}
	}
	l.changes = append(l.changes, changes[:g.Width]...)
	g.changes = changes[g.Width:]
	return g
}

// level is variable v at the i-th of its kept lags.
func (m *Model) level(v, i int) blend { return blend{{m.first[v] + i, 1}} }

// changes are the differences between the neighbouring kept lags of variable v.
func (m *Model) changes(v int) []blend {
	var all []blend
	for j := m.first[v] + 1; j < m.first[v]+len(m.Lags[v]); j++ {
		all = append(all, blend{{j - 1, 1}, {j, -1}})
	}
	return all
}

// fixed lists the columns of every candidate, any intercept first.
func (l layout) fixed() []blend {
	if len(l.restricted) > 0 && l.restricted[0][0].column == 0 {
		return slices.Concat(l.restricted, l.outside, l.changes, l.levels, l.own)
	}
	return slices.Concat(l.outside, l.restricted, l.changes, l.levels, l.own)
}

// optional lists the columns of the groups.
func (l layout) optional() []blend {
	var all []blend
	for _, g := range l.groups {
		all = append(all, g.changes...)
	}
	return all
}

// candidates counts those of the search.
func (l layout) candidates() float64 {
	total := 1.0
	for _, g := range l.groups {
		total *= float64(g.Steps + 1)
	}
	return total
}

// setOrders writes the lag orders of the candidate that takes so many steps in each group.
func (l layout) setOrders(orders, counts []int) {
	for i, g := range l.groups {
		for _, v := range g.variables {
			orders[v] = g.least + counts[i]
		}
	}
}

// mix computes blends of some columns, of which there is at least one.
func mix(blends []blend, columns [][]float64) [][]float64 {
	out := lsq.NewMatrix(len(columns[0]), len(blends))
	for i, b := range blends {
		for _, s := range b {
			kernel.Axpy(s.weight, columns[s.column], out[i])
		}
	}
	return out
}

// inLevels turns coefficients of blends into those of the columns in levels.
func (m *Model) inLevels(blends []blend, coef []float64) []float64 {
	out := make([]float64, len(m.columns))
	for i, b := range blends {
		for _, s := range b {
			out[s.column] += s.weight * coef[i]
		}
	}
	return out
}

// namesOf calls each blend after its first column.
func (m *Model) namesOf(blends []blend) []string {
	names := make([]string, len(blends))
	for i, b := range blends {
		names[i] = m.Names[b[0].column]
	}
	return names
}

// FreeDesign returns the columns that least squares was run on. They are those in
// levels, unless a Split ties coefficients. Do not change them.
func (m *Model) FreeDesign() (names []string, columns [][]float64) {
	if m.free == nil {
		return m.Names, m.columns
	}
	return m.namesOf(m.free), mix(m.free, m.columns)
}

// onFree turns a gradient in the coefficients in levels into one in the free coefficients.
func (m *Model) onFree(gradient []float64) []float64 {
	if m.free == nil {
		return gradient
	}
	out := make([]float64, len(m.free))
	for i, b := range m.free {
		for _, s := range b {
			out[i] += s.weight * gradient[s.column]
		}
	}
	return out
}
