package sample

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
)

// Layout lists, for each consecutive period, the row of the data that it has, or -1.
// It is nil if the rows are consecutive periods as they stand.
type Layout []int

// Layout lays so many rows out for an estimator that takes no grid.
func (s *Source) Layout(rows int) Layout {
	if s.aligned {
		rows = s.end
	} else if s.Grid.Plain() {
		return nil
	}
	if rows == 0 {
		return nil
	}
	periods := s.Grid.Period(rows - 1)
	if periods > 100*rows+100_000 {
		panic(value.Errorf("time spreads %d rows over %d periods; give evenly spaced times, or leave out time",
			rows, periods))
	}
	s.call.Reserve(periods, 64)
	layout := slices.Repeat([]int{-1}, periods)
	for position := range rows {
		layout[s.Grid.Period(position)-1] = s.Grid.Row(position)
	}
	return layout
}

// Series lays one out, with NaN in each period that has no row.
func (l Layout) Series(x []float64) []float64 {
	if l == nil {
		return x
	}
	return value.Map(l, func(row int) float64 {
		if row < 0 {
			return math.NaN()
		}
		return x[row]
	})
}

// Rows gives the row of the data in each of some periods, which count from 0.
func (l Layout) Rows(periods []int) []int {
	if l == nil {
		return periods
	}
	return numeric.Pick(l, periods)
}

// When gives the time of each of the periods, for a chart. It is nil if the rows are in no order of time.
func (s *Source) When(l Layout) value.Value {
	if !s.ordered {
		return nil
	}
	at := slices.Clone(l.Series(s.times.At))
	step := s.times.Step()
	for i := 1; i < len(at); i++ {
		if math.IsNaN(at[i]) {
			at[i] = at[i-1] + step
		}
	}
	return s.times.Kind.Value(at)
}

// Given is the inverse of Series, for data with so many rows.
func (l Layout) Given(x []float64, rows int) []float64 {
	if l == nil {
		return x
	}
	return Layout(inverseOf(l, rows)).Series(x)
}
