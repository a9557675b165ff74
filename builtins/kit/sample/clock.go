package sample

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/timegrid"
)

// Dated is embedded in the record of a fit that lags. Without time it adds no field.
type Dated struct {
	Periods []string `field:"periods,omit"` // the labels of the rows of the sample
	Clock   *Clock   `field:"clock,omit"`
}

// Clock is the time of each row of a fit's data.
type Clock struct {
	Kind    calendar.Kind `field:"kind"`
	At      []float64     `field:"at"`
	Columns []string      `field:"columns,omit"` // those that it was read from
	// Ordered is false if a time repeats or is missing, so that the rows stand as they were given.
	Ordered bool `field:"ordered"`
	// Skips says that no lag crosses a gap. Otherwise the rows are consecutive periods.
	Skips bool `field:"skips"`
	// Lead counts the rows before the response's first, which have no numbers.
	Lead int `field:"lead"`
}

// Dated returns the time of a fit whose sample has these rows.
func (s *Source) Dated(sample []int) Dated {
	if s.times == nil {
		return Dated{}
	}
	clock := &Clock{s.times.Kind, s.times.At, s.times.Columns, s.ordered, s.skips, s.lead}
	return Dated{clock.Labels(sample), clock}
}

// Check holds a stored clock to the rows of the data.
func (d Dated) Check(r record.Reader, rows int) {
	if k := d.Clock; k != nil {
		r.Need(len(k.At) == rows && k.Lead >= 0 && k.Lead < rows, "clock")
	}
}

// Lead is that of the clock, or 0.
func (d Dated) Lead() int {
	if d.Clock == nil {
		return 0
	}
	return d.Clock.Lead
}

// Numbers turns rows of the data into those that the user counts, from the response's first.
func (d Dated) Numbers(rows []int) []int { return shift(rows, -d.Lead()) }

// Rows is the inverse of Numbers.
func (d Dated) Rows(numbers []int) []int { return shift(numbers, d.Lead()) }

func shift(rows []int, by int) []int {
	if by == 0 {
		return rows
	}
	return value.Map(rows, func(row int) int { return row + by })
}

// Span names the ends of a sample, by its periods or else by the numbers of its rows, counted from 0.
func (d Dated) Span(numbers []int) string {
	if n := len(d.Periods); n > 0 && d.Clock != nil && d.Clock.Ordered {
		return d.Periods[0] + " to " + d.Periods[n-1]
	}
	return results.RowSpan([]int{numbers[0] + 1, numbers[len(numbers)-1] + 1})
}

// When gives the times of some rows for a chart, or nil if the rows are in no order of time.
func (d Dated) When(rows []int) value.Value {
	k := d.Clock
	if k == nil || !k.Ordered || len(rows) == 0 || slices.Min(rows) < 0 || slices.Max(rows) >= len(k.At) {
		return nil
	}
	return k.Kind.Value(numeric.Pick(k.At, rows))
}

// Timeline places rows on a chart, by their times or else by their numbers.
func (d Dated) Timeline(h value.Host, rows []int) figure.Timeline {
	if when := d.When(rows); when != nil {
		return figure.Along(h, when)
	}
	return figure.Counted("row", value.Map(d.Numbers(rows), func(row int) float64 { return float64(row + 1) }))
}

// Grid is the grid of the data.
func (d Dated) Grid() timegrid.Grid {
	k := d.Clock
	if k == nil || !k.Ordered {
		return timegrid.Grid{}
	}
	var grid timegrid.Grid
	if k.Skips {
		grid = value.Must(timegrid.New(k.At))
	} else if order, _ := k.times().Order(nil); !slices.IsSorted(order) {
		grid = consecutive(order)
	}
	if k.Lead > 0 {
		grid = grid.WithLead(grid.Period(k.Lead) - 1)
	}
	return grid
}

// Following gives the times of the h periods after a row. It is nil without a clock, and for days.
func (d Dated) Following(row, h int) []float64 {
	k := d.Clock
	if k == nil || !k.Ordered || k.Kind == calendar.Days {
		return nil
	}
	step := k.times().Step()
	times := []float64{}
	for s := 1; s <= h; s++ {
		times = append(times, k.At[row]+float64(s)*step)
	}
	return times
}

// Labels writes the times of some rows.
func (k *Clock) Labels(rows []int) []string {
	return value.Map(rows, func(row int) string { return k.Kind.Label(k.At[row]) })
}

func (k *Clock) times() *calendar.Times { return &calendar.Times{Kind: k.Kind, At: k.At} }

// Numbers is that of Dated.
func (s *Source) Numbers(rows []int) []int { return shift(rows, -s.lead) }

// DatedBy gives a fit from a release that kept no clock that of its argument time, if that gives the same grid.
func DatedBy(h value.Host, time value.Value, grid timegrid.Grid, sample []int) Dated {
	times := calendar.Read(h, time, "")
	if times == nil || len(times.At) == 0 {
		return Dated{}
	}
	last := len(times.At) - 1
	if same, err := timegrid.New(times.At); err != nil ||
		same.Period(last) != grid.Period(last) || slices.Max(sample) > last {
		return Dated{}
	}
	clock := &Clock{Kind: times.Kind, At: times.At, Ordered: true, Skips: true}
	return Dated{clock.Labels(sample), clock}
}
