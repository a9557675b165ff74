package calendar

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// longestBreak is the most days from one trading day to the next.
const longestBreak = 14

// distinct returns the times that occur, in rising order. It may be at itself.
func distinct(at []float64) []float64 {
	if rising(at) {
		return at
	}
	sorted := slices.DeleteFunc(slices.Clone(at), math.IsNaN)
	slices.Sort(sorted)
	return slices.Compact(sorted)
}

func rising(at []float64) bool {
	last := math.Inf(-1)
	for _, t := range at {
		if !(t > last) {
			return false
		}
		last = t
	}
	return true
}

// Distinct returns the times that occur, in rising order. The slice may be shared.
func (t *Times) Distinct() []float64 { return distinct(t.At) }

// Missing reports whether a row has no time.
func (t *Times) Missing() bool { return slices.ContainsFunc(t.At, math.IsNaN) }

// Step is the length of a period.
func (t *Times) Step() float64 { return timegrid.Step(distinct(t.At)) }

// Trading reports whether the times are days with a step of one, so that a weekend or a holiday is no gap.
func (t *Times) Trading() bool { return t.Kind == Days && t.Step() == 1 }

// Stride is the furthest that a time may lie from the one before it with no gap between them.
func (t *Times) Stride() float64 {
	if t.Trading() {
		return longestBreak
	}
	return 1.5 * t.Step()
}

// SkipsWeekends reports whether the times are trading days among which some day of the week never occurs.
func (t *Times) SkipsWeekends() bool {
	if !t.Trading() {
		return false
	}
	var occurs [7]bool
	for _, day := range distinct(t.At) {
		occurs[dateOf(day).Weekday()] = true
	}
	return slices.Contains(occurs[:], false)
}

// Order lists the rows by time, or if units is not nil by those numbers and then by time.
// repeat is nil, or the first two rows that share their unit and their time.
func (t *Times) Order(units []int) (rows, repeat []int) {
	rows = value.Span(0, len(t.At))
	if units == nil && rising(t.At) {
		return rows, nil
	}
	compare := func(a, b int) int {
		if units != nil && units[a] != units[b] {
			return units[a] - units[b]
		}
		return cmp.Compare(t.At[a], t.At[b])
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
	for i := 1; i < len(rows); i++ {
		if compare(rows[i-1], rows[i]) == 0 && !math.IsNaN(t.At[rows[i]]) {
			return rows, rows[i-1 : i+1]
		}
	}
	return rows, nil
}

// Equal reports whether two series have the same times.
func (t *Times) Equal(other *Times) bool {
	return t.Comparable(other) && slices.EqualFunc(t.At, other.At, Same)
}

// Comparable reports whether two sets of times count the same thing.
func (t *Times) Comparable(other *Times) bool {
	plain := func(k Kind) bool { return k == Years || k == Numbers }
	return t.Kind == other.Kind || plain(t.Kind) && plain(other.Kind)
}

// Same reports whether two times are one, but for the rounding of a fraction.
func Same(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

// Place gives the position of each time among some rising ones, or -1.
func Place(at, among []float64) []int {
	return value.Map(at, func(t float64) int {
		if i, _ := slices.BinarySearch(among, t-1e-6); i < len(among) && Same(among[i], t) {
			return i
		}
		return -1
	})
}

// Union returns all the times of several series, in rising order.
func Union(all ...[]float64) []float64 {
	return slices.CompactFunc(slices.Clone(distinct(slices.Concat(all...))), Same)
}
