package files

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/datafile"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// putInTimeOrder sorts a frame that was just read by the time that the models would find in it, if no time is
// missing or repeated. It sets the attribute "frequency" if the steps are months, quarters or years.
func putInTimeOrder(c *eval.Call, r *datafile.Result) {
	if r.DoubtfulDates || value.FrameRows(r.Frame) < 2 {
		return
	}
	times := calendar.Find(c, r.Frame)
	if times == nil {
		doubtUntimed(r)
		return
	}
	name := strings.Join(times.Columns, " and ")
	order, repeat := times.Order(nil)
	switch unit := times.UnitColumn(c, r.Frame); {
	case unit != "":
		r.Notef("left the rows as they stand, since they are a panel by %s", unit)
	case repeat != nil:
		r.Warnf("column %s has the same time, %s, in rows %d and %d, so the rows stand as in the file, "+
			"and may be out of order; "+
			"drop or mend the repeated rows", name, times.Label(repeat[0]), repeat[0]+1, repeat[1]+1)
	case times.Missing():
		r.Warnf("column %s is missing in row %d, so the rows stand as in the file, and may be out of order; "+
			"fill it in, or drop the row",
			name, slices.IndexFunc(times.At, math.IsNaN)+1)
	default:
		if !slices.IsSorted(order) {
			sortRows(c, r.Frame, order)
			r.Notef("sorted by %s", name)
		}
		setFrequency(r, name, numeric.Pick(times.As(calendar.Months), order))
	}
}

// isOutOfOrder reports whether a frame has a time that somewhere falls.
func isOutOfOrder(c *eval.Call, frame *value.List) bool {
	times := calendar.Find(c, frame)
	return times != nil && !slices.IsSorted(slices.DeleteFunc(slices.Clone(times.At), math.IsNaN))
}

// sortRows changes a frame in place. Rows that only have numbers are numbered afresh.
func sortRows(c *eval.Call, frame *value.List, order []int) {
	for i, column := range frame.Data {
		sorted := value.Header(value.TakeRows(c, column, order).(value.Vector))
		value.CopyAttrs(sorted, column, "label", "labels", "format.stata")
		frame.Data[i] = sorted
	}
	if names, ok := value.GetAttr(frame, "row.names").(*value.Character); ok {
		frame.SetAttr("row.names", value.Take(names, order))
	} else {
		frame.SetAttr("row.names", value.AutoRowNames(len(order)))
	}
}

// doubtUntimed warns of a column that is named as the time, and was not read as one.
func doubtUntimed(r *datafile.Result) {
	if r.UntimedNote != "" {
		r.Notes = append(r.Notes, r.UntimedNote)
	}
	for _, column := range value.Fields(r.Frame) {
		texts, isText := column.Value.(*value.Character)
		warned := slices.ContainsFunc(r.Warnings, func(w string) bool {
			return strings.HasPrefix(w, "column "+column.Name+" ")
		})
		if isText && !warned &&
			slices.Contains([]string{"date", "time", "period", "year"}, strings.ToLower(column.Name)) {
			r.Warnf("column %s is text that tsl cannot read as times, such as %.40q, "+
				"so the rows stand as in the file, and may be out of order; "+
				"give date_format", column.Name, results.Shown(texts.Data[0]))
			return
		}
	}
}

// setFrequency takes rising months, counted from the year 0.
func setFrequency(r *datafile.Result, name string, months []float64) {
	step := math.Inf(1)
	for i, month := range months[1:] {
		step = min(step, month-months[i])
	}
	if step != 1 && step != 3 && step != 12 {
		return
	}
	var missing, first int
	for i, month := range months[1:] {
		if math.Mod(month-months[i], step) != 0 {
			return
		}
		if missing == 0 {
			first = int(months[i] + step)
		}
		missing += int((month-months[i])/step) - 1
	}
	r.Frame.SetAttr("frequency", value.Num(12/step))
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
	r.Warnf("column %s has a gap: there is no row for %s (%s missing in all), "+
		"so a lag by rows would reach across it",
		name, period, results.Counted(missing, "period"))
}
