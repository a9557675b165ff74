package sample

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Stretch is the unbroken run of rows on which some series are all present.
type Stretch struct {
	Rows     []int         // of the data, in time order
	Series   []ardl.Series // on those rows
	Start    int           // the periods of the data before the first
	Cautions []string
}

// Stretch drops the rows at either end that lack one of some series or are outside subset,
// which may be nil. A gap between, or an infinite value, is an error that names its cause.
func (s *Source) Stretch(subset []bool, series ...ardl.Series) Stretch {
	for _, x := range series {
		value.Check(x.Check(series[0]))
	}
	lacking := func(row int) int {
		return slices.IndexFunc(series, func(x ardl.Series) bool { return math.IsNaN(x.Values[row]) })
	}
	positions := value.Which(len(series[0].Values), func(position int) bool {
		row := s.Grid.Row(position)
		return lacking(row) < 0 && (subset == nil || subset[row])
	})
	if len(positions) == 0 {
		panic(value.Errorf("no row has all of %s; check for missing values, and any subset",
			results.Listed(Names(series))))
	}
	for i, position := range positions[1:] {
		if position == positions[i]+1 {
			continue
		}
		row := s.Grid.Row(positions[i] + 1)
		cause := "subset leaves out"
		if j := lacking(row); j >= 0 {
			cause = series[j].Name + " is missing in"
		}
		panic(value.Errorf("%s row %d, but the sample may have no gap; fill it, or keep one unbroken stretch",
			cause, row+1-s.lead))
	}
	out := Stretch{Rows: value.Map(positions, s.Grid.Row), Start: s.Grid.Trend(positions[0]) - 1}
	for _, x := range series {
		out.Series = append(out.Series, ardl.Series{Name: x.Name, Values: numeric.Pick(x.Values, out.Rows)})
	}
	out.Cautions = s.Cautions(out.Rows[1:], 1)
	return out
}

// Stamps dates some rows as a break is reported: by the argument time, by the own times of a
// series, or else by their numbers. A row of -1 gives NA.
func (s *Source) Stamps(rows []int) value.Value {
	switch {
	case s.Time != nil:
		return value.TakeRows(s.call, s.Time, rows)
	case s.rule == bySeries && s.times.Kind == calendar.Days:
		return value.TakeRows(s.call, s.times.Kind.Value(s.times.At), rows)
	case s.rule == bySeries:
		return value.TakeRows(s.call, value.New(s.times.As(calendar.Numbers)), rows)
	}
	return value.New(value.Map(rows, func(row int) int32 {
		if row < 0 {
			return value.NAInt
		}
		return int32(row + 1 - s.lead)
	}))
}

// Label names a row in a report: by its period, or else by its number.
func (s *Source) Label(row int) string {
	if s.times != nil && s.ordered {
		return s.times.Label(row)
	}
	return "row " + results.Exact(float64(row+1-s.lead))
}

// Frequency is that of a ts that has declared the time, or 0.
func (s *Source) Frequency() float64 {
	if s.rule != bySeries || !value.Inherits(s.series, "ts") {
		return 0
	}
	return value.AsFloats(s.call, value.GetAttr(s.series, "tsp"))[2]
}

// Axis gives the times of some rows for a chart: their periods, or else their numbers.
func (s *Source) Axis(rows []int) value.Value {
	if s.times != nil && s.ordered {
		return s.times.Kind.Value(numeric.Pick(s.times.At, rows))
	}
	return value.Positions(s.Numbers(rows))
}
