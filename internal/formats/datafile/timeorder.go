package datafile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/value"
)

// PutInTimeOrder sorts a frame that the caller made by its time column, if that
// has no missing or repeated entry, and sets the attribute "frequency" if the
// steps are months, quarters or years.
func (r *Result) PutInTimeOrder() {
	col := timeColumn(r.Frame)
	if col < 0 && r.UntimedNote != "" {
		r.Notes = append(r.Notes, r.UntimedNote)
	}
	if col < 0 || r.DoubtfulDates {
		return
	}
	name, isDate := value.Names(r.Frame)[col], value.Inherits(r.Frame.Data[col], "Date")
	times := r.Frame.Data[col].(*value.Double).Data
	if len(times) < 2 || slices.ContainsFunc(times, math.IsNaN) {
		return
	}
	sorted := slices.Clone(times)
	slices.Sort(sorted)
	if len(slices.Compact(sorted)) < len(times) {
		return
	}
	if !slices.IsSorted(times) {
		order := value.Span(0, len(times))
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
		for i, column := range r.Frame.Data {
			r.Frame.Data[i] = value.Take(column.(value.Vector), order)
		}
		r.Notef("sorted by %s", name)
	}
	r.setFrequency(name, value.Map(sorted, func(x float64) int {
		if isDate {
			return civilOf(x).months()
		}
		return 12 * int(x)
	}))
}

// timeColumn is the first column of dates; failing that, the first column of
// years that comes first or is named like a time; or -1.
func timeColumn(frame *value.List) int {
	if col := slices.IndexFunc(frame.Data, func(v value.Value) bool { return value.Inherits(v, "Date") }); col >= 0 {
		return col
	}
	for col, name := range value.Names(frame) {
		numbers, ok := frame.Data[col].(*value.Double)
		if ok && (col == 0 || slices.Contains([]string{"year", "date", "time", "period"}, strings.ToLower(name))) &&
			slices.ContainsFunc(numbers.Data, isYearNumber) &&
			!slices.ContainsFunc(numbers.Data, func(x float64) bool { return !math.IsNaN(x) && !isYearNumber(x) }) {
			return col
		}
	}
	return -1
}

func (r *Result) setFrequency(name string, months []int) {
	step := math.MaxInt
	for i, month := range months[1:] {
		step = min(step, month-months[i])
	}
	if step != 1 && step != 3 && step != 12 {
		return
	}
	var missing, first int
	for i, month := range months[1:] {
		if (month-months[i])%step != 0 {
			return
		}
		if missing == 0 {
			first = months[i] + step
		}
		missing += (month-months[i])/step - 1
	}
	r.Frame.SetAttr("frequency", value.Num(float64(12/step)))
	if missing == 0 {
		return
	}
	period := fmt.Sprint(first / 12)
	switch step {
	case 1:
		period += fmt.Sprintf("-%02d", first%12+1)
	case 3:
		period += fmt.Sprintf("Q%d", first%12/3+1)
	}
	r.Warnf("column %s has a gap: there is no row for %s (%s missing in all), so a lag by rows would reach across it",
		name, period, counted(missing, "period"))
}
