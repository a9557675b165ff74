package paper

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// ardlInputs are the fit, and its series in consecutive periods from the first that its lags use to the last.
// terms has those of the model, and variables has each split regressor whole.
func ardlInputs(c *eval.Call, f *levels.Fit, x value.Value) value.Value {
	m := f.Model
	grid, periods := m.Data.Grid, m.Periods()
	first := max(periods[0]-slices.Max(f.Orders.Values), 1)
	count := periods[len(periods)-1] - first + 1
	c.Reserve(count, 64*f.Orders.Len())
	layout := sample.Layout(slices.Repeat([]int{-1}, count))
	for position := range m.Data.Y.Values {
		if at := grid.Period(position) - first; at >= 0 && at < count {
			layout[at] = grid.Row(position)
		}
	}
	frame := func(all []ardl.Series) value.Value {
		names := value.MakeUnique(value.Map(sample.Names(all), plainName), ".")
		return record.Encode(record.Frame{
			Named: record.Name(names, value.Map(sample.Values(all), layout.Series)),
		})
	}
	terms := frame(append([]ardl.Series{m.Data.Y}, m.Data.X...))
	return value.Record(
		value.F("fit", x), value.F("terms", terms), value.F("variables", frame(wholeSeries(c, f))),
		value.F("sample", value.Positions(value.Map(periods, func(period int) int { return period - first }))),
		value.F("formula", formulaOf("", value.Names(terms)[0], value.Names(terms)[1:])))
}

// wholeSeries gives y and the regressors as they were before any was split into rises and falls.
func wholeSeries(c *eval.Call, f *levels.Fit) []ardl.Series {
	data := f.Model.Data
	all := append([]ardl.Series{data.Y}, data.X...)
	if len(f.Asym) == 0 {
		return all
	}
	_ = c.Try(func() { // failing that, the rises and falls stand for it
		history := sample.History{Variables: f.Stored.Variables, Grid: data.Grid, Rows: len(data.Y.Values)}
		none := sample.NewdataOf(c, "data", value.Record())
		own := history.Extend(c.Thread, data.Grid.Row(history.Rows-1), none, sample.Plan{})
		names, columns := sample.Regressors(c.Thread, own.Frame(f.Terms, value.Null), sample.Advice{})
		given := value.Map(columns, func(x []float64) []float64 {
			return sample.Layout(own.Own).Given(x, history.Rows)
		})
		all = append([]ardl.Series{data.Y}, sample.Named(names, given)...)
	})
	return all
}
