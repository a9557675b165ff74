// Package timegrid places the rows of a data set on evenly spaced periods, so
// that a lag means so many periods and never jumps over a missing row.
//
// A row is an index into the data as given. A position is an index into the
// rows once they are in time order. Periods count from 1 at the earliest row.
package timegrid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// Grid gives each row its period. In the zero Grid, row i is period i + 1.
type Grid struct {
	rows    []int // by position; nil if the rows are in time order
	periods []int // by position; nil if none is skipped
	lead    int   // the periods before the trend starts
}

// maxPeriod keeps periods exact as float64.
const maxPeriod = 1 << 52

// New builds the grid of numeric times, in any order. Each must lie within 0.001 of a Step of the grid.
func New(times []float64) (Grid, error) {
	rows, err := order(times)
	if err != nil || len(times) < 2 {
		return Grid{}, err
	}
	first := times[rows[0]]
	step := Step(numeric.Pick(times, rows))
	periods := make([]int, len(rows))
	for i, row := range rows {
		steps := (times[row] - first) / step
		if !(math.Abs(steps-math.Round(steps)) <= 0.001 && steps < maxPeriod) {
			return Grid{}, fmt.Errorf("time %v in row %d is off the grid that starts at %v with step %.6g; "+
				"give evenly spaced times, or whole period numbers",
				times[row], row+1, first, step)
		}
		periods[i] = 1 + int(math.Round(steps))
	}
	return newGrid(rows, periods), nil
}

// Step is the length of a period, from finite times that rise. If all are whole numbers, it is the greatest
// common divisor of their differences, and otherwise the smallest. With fewer than two times it is 1.
func Step(rising []float64) float64 {
	if len(rising) < 2 {
		return 1
	}
	whole := !slices.ContainsFunc(rising, func(t float64) bool { return t != math.Trunc(t) })
	step := rising[1] - rising[0]
	for i := 2; i < len(rising); i++ {
		difference := rising[i] - rising[i-1]
		if whole {
			step = commonDivisor(step, difference)
		} else {
			step = min(step, difference)
		}
	}
	return step
}

// commonDivisor is Euclid's algorithm. A difference that has overflowed gives NaN, which ends it.
func commonDivisor(a, b float64) float64 {
	for b != 0 && b != a && !math.IsNaN(b) {
		a, b = b, math.Mod(a, b)
	}
	return a
}

// FromDays builds the grid of dates, given as days since 1970-01-01. They count
// in months if all have the same day of the month or all are month ends.
func FromDays(days []float64) (Grid, error) {
	months := make([]float64, len(days))
	sameDay, allEnds, firstDay := true, true, 0
	for i, d := range days {
		if d != math.Trunc(d) || math.Abs(d) > 1e9 {
			return New(days)
		}
		date := time.Unix(int64(d)*86400, 0).UTC()
		year, month, day := date.Date()
		firstDay = cmp.Or(firstDay, day)
		sameDay = sameDay && day == firstDay
		allEnds = allEnds && date.Add(24*time.Hour).Day() == 1
		if !sameDay && !allEnds {
			return New(days)
		}
		months[i] = float64(12*year + int(month))
	}
	return New(months)
}

// FromPeriods builds the grid in which row i has the given period, from 1 up.
func FromPeriods(periods []int) (Grid, error) {
	times := make([]float64, len(periods))
	for i, p := range periods {
		times[i] = float64(p)
	}
	rows, err := order(times)
	if err != nil || len(rows) == 0 {
		return Grid{}, err
	}
	sorted := slices.Sorted(slices.Values(periods))
	if sorted[0] != 1 {
		return Grid{}, fmt.Errorf("periods must start at 1, not %d", sorted[0])
	}
	return newGrid(rows, sorted), nil
}

func newGrid(rows, periods []int) Grid {
	if slices.IsSorted(rows) {
		rows = nil
	}
	if periods[len(periods)-1] == len(periods) {
		periods = nil
	}
	return Grid{rows: rows, periods: periods}
}

// order returns the rows by time.
func order(times []float64) ([]int, error) {
	rows := make([]int, len(times))
	for i, t := range times {
		if !numeric.Finite(t) {
			return nil, fmt.Errorf("time is missing or infinite in row %d; "+
				"every row needs a time, so fill it in or drop the row", i+1)
		}
		rows[i] = i
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(times[a], times[b]), a-b) })
	for i := 1; i < len(rows); i++ {
		if times[rows[i]] == times[rows[i-1]] {
			return nil, fmt.Errorf("time is repeated in rows %d and %d; "+
				"each period can have one row only, so take one unit of a panel at a time",
				rows[i-1]+1, rows[i]+1)
		}
	}
	return rows, nil
}

// Plain reports whether row i is period i + 1.
func (g Grid) Plain() bool { return g.rows == nil && g.periods == nil }

// Fits reports whether g can serve data with n rows.
func (g Grid) Fits(n int) bool { return g.Plain() || max(len(g.rows), len(g.periods)) == n }

// Row returns the row at a position.
func (g Grid) Row(position int) int {
	if g.rows == nil {
		return position
	}
	return g.rows[position]
}

// Period returns the period at a position.
func (g Grid) Period(position int) int {
	if g.periods == nil {
		return position + 1
	}
	return g.periods[position]
}

// WithLead returns the grid with a trend that starts so many periods after the earliest.
func (g Grid) WithLead(periods int) Grid {
	g.lead = periods
	return g
}

// Trend returns the value of the trend at a position: its period, less any lead.
func (g Grid) Trend(position int) int { return g.Period(position) - g.lead }

// Sorted returns the grid of the rows once they are in time order.
func (g Grid) Sorted() Grid {
	g.rows = nil
	return g
}

// Order lists the rows in time order. It is nil if they are so already, and must not be changed.
func (g Grid) Order() []int { return g.rows }

// Sort returns the rows of x in time order: x itself if they are so already.
func (g Grid) Sort(x []float64) []float64 {
	if g.rows == nil {
		return x
	}
	sorted := make([]float64, len(x))
	for i, row := range g.rows {
		sorted[i] = x[row]
	}
	return sorted
}

// Earlier returns, for each of n rows, the row that lies k periods before it,
// or -1 if there is none. A negative k looks ahead.
func (g Grid) Earlier(n, k int) []int {
	from, source := make([]int, n), 0
	for i := range n {
		want := g.Period(i) - k
		for source < n && g.Period(source) < want {
			source++
		}
		from[g.Row(i)] = -1
		if source < n && g.Period(source) == want {
			from[g.Row(i)] = g.Row(source)
		}
	}
	return from
}
