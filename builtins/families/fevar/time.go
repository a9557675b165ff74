package fevar

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/calendar"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// readTime reads the argument time. Without it, a time that is found in the data orders the rows.
func (in *input) readTime(c *eval.Call, time args.Arg, taken roles) {
	switch {
	case !time.Given():
		in.findTime(c)
	case !sample.IsFalse(time.Value()):
		in.time = taken.claimOne(time, in.frame)
		in.declareTime(c)
	}
}

func (in *input) findTime(c *eval.Call) {
	order, times, cautions := sample.WithinUnits(c, in.frame.(*value.List), in.Unit)
	in.doubts.Add(cautions...)
	if times == nil {
		return
	}
	in.times = &calendar.Times{Kind: times.Kind, At: numeric.Pick(times.At, order), Columns: times.Columns}
	in.frame = value.TakeRows(c, in.frame, order)
	if in.Unit != nil {
		in.Unit = numeric.Pick(in.Unit, order)
	}
}

// declareTime takes a column as the time. The calendar gains the years, quarters or months that all units lack.
func (in *input) declareTime(c *eval.Call) {
	column := timeColumn(c, in.frame, "data", in.time)
	in.frame = value.AssignSubset(c.Thread, in.frame, []value.Value{value.Str(in.time)},
		value.New([]value.Value{column}), 0)
	in.Time = value.AsFloats(c, column)
	in.Dates = value.Inherits(column, "Date")
	in.times = sample.ReadTimes(c, column)
	in.times.Columns = []string{in.time}
	if in.times.Kind == calendar.Numbers || len(in.times.Distinct()) == 0 {
		return
	}
	in.Absent = []float64{}
	if in.times.Kind == calendar.Days {
		return
	}
	present := in.times.Distinct()
	step := in.times.Step()
	c.Reserve(int((present[len(present)-1]-present[0])/step), 8)
	for i := 1; i < len(present); i++ {
		for at := present[i-1] + step; at < present[i]; at += step {
			in.Absent = append(in.Absent, in.times.Spelled(at))
		}
	}
}

// timeColumn returns a column of times as numbers or dates.
func timeColumn(h value.Host, frame value.Value, param, name string) value.Value {
	column := columnOf(frame, param, name)
	if isNumber(column) {
		return column
	}
	times := sample.ReadTimes(h, column)
	if times.Days != nil {
		return value.Dates(times.Days...)
	}
	return value.New(value.Map(times.At, times.Spelled))
}

// dated gives each row of a fit's panel its time.
func (in *input) dated(h value.Host, m *fevar.Model) sample.Dated {
	if in.times == nil {
		return sample.Dated{}
	}
	clock := &sample.Clock{Kind: in.times.Kind, Columns: in.times.Columns, Ordered: true}
	if in.time != madeTime {
		clock.At = calendar.Read(h, like(m.Time, value.Get(in.frame, in.time)), clock.Kind).As(clock.Kind)
	}
	for u := 0; u < len(m.Units) && in.time == madeTime; u++ {
		// The rows are sorted by unit, and the made time counts them within it.
		first := max(slices.Index(in.Unit, slices.Index(in.Units, m.Units[u])), 0)
		for _, count := range m.Time[m.Start[u]:m.Start[u+1]] {
			clock.At = append(clock.At, in.times.At[first+int(count)])
		}
	}
	if clock.At == nil {
		return sample.Dated{}
	}
	shortest := slices.MinFunc(m.Equations, func(a, b fevar.Equation) int { return len(a.Rows) - len(b.Rows) })
	return sample.Dated{Periods: clock.Labels(shortest.Rows), Clock: clock}
}

// after returns a function that gives the time so many steps after a row of the panel, written as in the data.
func (m *model) after(h value.Host) func(row, steps int) float64 {
	column := value.Get(m.Original, m.Settings.Time)
	times := calendar.Read(h, column, "")
	if times == nil || times.Kind == calendar.Numbers ||
		times.Kind == calendar.Days && value.Inherits(column, "Date") {
		return func(row, steps int) float64 { return m.Step.After(m.Time[row], steps) }
	}
	step := times.Step()
	return func(row, steps int) float64 { return times.Spelled(times.At[row] + float64(steps)*step) }
}

// rowsAhead picks, among some rows of newdata, those of the periods that follow a unit's last.
// It keeps them all if they cannot be matched by time.
func (m *model) rowsAhead(newdata args.Arg, rows []int, unit, horizon int) []int {
	c := newdata.Call
	if m.Clock == nil || len(m.Vars) == m.M || len(rows) == 0 {
		return rows
	}
	clock := *m.Clock
	clock.At = clock.At[m.Start[unit]:m.Start[unit+1]]
	own := sample.NewdataOf(c, newdata.Name, value.TakeRows(c, newdata.Value(), rows))
	plan := sample.Dated{Clock: &clock}.Ahead(c, own, len(clock.At)-1, horizon)
	if !plan.ByTime {
		return rows
	}
	return value.Map(plan.Steps, func(s sample.Step) int { return rows[s.New] })
}
