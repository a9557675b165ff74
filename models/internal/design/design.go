// Package design builds the columns of a time-series regression: it selects
// the sample, and cuts lags, changes and deterministic terms to it.
//
// Series are in time order (see timegrid.Grid.Sort), with NaN for a missing
// value. On a sample with no gap a lagged column is a view of its series, so
// columns must not be written to.
package design

import (
	"math"
	"strconv"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Need says that a period is usable only if a series has lags 0 to Order there.
type Need struct {
	Series []float64
	Order  int
}

// Sample is the set of periods that a regression uses.
type Sample struct {
	Grid      timegrid.Grid
	Positions []int // ascending
}

// Select returns the sample of those of the n positions that meet every need
// and whose row is in subset, which is nil for all rows. Lags may come from
// rows outside the subset. A missing value or period never shifts a lag.
func Select(grid timegrid.Grid, n int, subset []bool, needs ...Need) Sample {
	lacking := make([]bool, n)
	skips := n > 0 && grid.Period(n-1) > n
	for _, need := range needs {
		run := 0 // the consecutive periods with a value that end here
		for i, v := range need.Series {
			if skips && i > 0 && grid.Period(i) != grid.Period(i-1)+1 {
				run = 0
			}
			run++
			if math.IsNaN(v) {
				run = 0
			}
			if run <= need.Order {
				lacking[i] = true
			}
		}
	}
	s := Sample{Grid: grid, Positions: make([]int, 0, n)}
	for i := range n {
		if !lacking[i] && (subset == nil || subset[grid.Row(i)]) {
			s.Positions = append(s.Positions, i)
		}
	}
	return s
}

// Span lists the whole numbers from first to last, such as the lags 0 to q.
func Span(first, last int) []int {
	all := make([]int, max(last-first+1, 0))
	for i := range all {
		all[i] = first + i
	}
	return all
}

// Len is the number of observations.
func (s Sample) Len() int { return len(s.Positions) }

// Last is the position of the last observation.
func (s Sample) Last() int { return s.Positions[s.Len()-1] }

// Views reports whether Lag returns views of the series rather than copies.
func (s Sample) Views() bool { return s.Len() > 0 && s.Last()-s.Positions[0] == s.Len()-1 }

// Gaps counts the places where the sample skips periods.
func (s Sample) Gaps() int {
	if s.Len() == 0 || s.Grid.Period(s.Last())-s.Grid.Period(s.Positions[0]) == s.Len()-1 {
		return 0
	}
	gaps := 0
	for i := 1; i < s.Len(); i++ {
		if s.Grid.Period(s.Positions[i]) != s.Grid.Period(s.Positions[i-1])+1 {
			gaps++
		}
	}
	return gaps
}

// Rows returns the row of each observation.
func (s Sample) Rows() []int {
	if s.Grid.Plain() {
		return s.Positions
	}
	return each(s, s.Grid.Row)
}

// Periods returns the period of each observation.
func (s Sample) Periods() []int { return each(s, s.Grid.Period) }

// Lag returns the column x(t-lag). The sample must have needed that lag.
func (s Sample) Lag(x []float64, lag int) []float64 {
	if s.Views() {
		return x[s.Positions[0]-lag:][:s.Len():s.Len()]
	}
	return each(s, func(i int) float64 { return x[i-lag] })
}

// Change returns the column x(t-lag) - x(t-lag-1), with NaN where the older
// period has no row.
func (s Sample) Change(x []float64, lag int) []float64 {
	return each(s, func(i int) float64 {
		if i <= lag || s.Grid.Period(i)-s.Grid.Period(i-lag-1) != lag+1 {
			return math.NaN()
		}
		return x[i-lag] - x[i-lag-1]
	})
}

// Intercept returns a column of ones.
func (s Sample) Intercept() []float64 { return numeric.Ones(s.Len()) }

// Trend returns the column of periods, which is 1 at the start of the data.
func (s Sample) Trend() []float64 {
	return each(s, func(i int) float64 { return float64(s.Grid.Trend(i)) })
}

func each[T any](s Sample, at func(position int) T) []T {
	col := make([]T, s.Len())
	for t, i := range s.Positions {
		col[t] = at(i)
	}
	return col
}

// The names of the deterministic columns.
const (
	InterceptName = "(Intercept)"
	TrendName     = "trend"
)

// LagName names a lag of a series: "x.t" for lag 0, then "x.1", "x.2".
func LagName(series string, lag int) string {
	if lag == 0 {
		return series + ".t"
	}
	return series + "." + strconv.Itoa(lag)
}
