package sample

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// WithinUnits finds the time in a data frame, and applies the rule for found time within each unit.
// units numbers the unit of each row, or is nil for one. It returns the rows by unit and time, their
// times and the cautions. order and times are nil if there is no time to go by.
func WithinUnits(
	c *eval.Call, frame *value.List, units []int,
) (order []int, times *calendar.Times, cautions []string) {
	times = calendar.Find(c, frame)
	if times == nil {
		return nil, nil, nil
	}
	s := &Source{call: c, timing: timing{rule: found, times: times, name: strings.Join(times.Columns, " and ")}}
	if units == nil {
		s.Data = frame
		units = make([]int, len(times.At))
	}
	standing := value.Span(0, len(units))
	slices.SortStableFunc(standing, func(a, b int) int { return units[a] - units[b] })
	order, repeat := times.Order(units)
	s.ordered = repeat == nil && !times.Missing()
	if !s.ordered {
		order = standing
	} else if !slices.Equal(order, standing) {
		s.noteSorted()
	}
	s.Grid = consecutive(order)
	var lagged []int
	for i := 1; i < len(order); i++ {
		if units[order[i]] == units[order[i-1]] {
			lagged = append(lagged, order[i])
		}
	}
	cautions = s.Cautions(lagged, 1)
	if !s.ordered {
		return nil, nil, cautions
	}
	return order, times, cautions
}
