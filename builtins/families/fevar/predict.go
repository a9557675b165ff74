package fevar

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

// prediction is the result of predict. Its frames have the columns of any unit and of time.
type prediction struct {
	Predicted *value.List `field:"predicted"` // a frame for each variable; its attribute is the level
	Observed  *value.List `field:"observed"`
	Steps     int         `field:"n.ahead"`
	Settings  settings    `field:"call"`
	fit.Doubts
}

func (*prediction) Class() []string { return []string{"predict.feVAR"} }
func (*prediction) Origin() string  { return "a prediction from a feVAR" }

func (p *prediction) level(c *eval.Call) string {
	stored := cmp.Or(value.GetAttr(p.Predicted, "level"), value.Null)
	return results.Percent(record.Field[float64](c, stored, p.Origin(), "level"))
}

// frameOf returns the predictions of one variable.
func (p *prediction) frameOf(name string) value.Value {
	frame := value.Get(p.Predicted, name)
	if !value.IsFrame(frame) {
		panic(record.Damaged(p.Origin(), "predicted"))
	}
	return frame
}

// column reads numbers from one of the frames.
func (p *prediction) column(c *eval.Call, frame value.Value, name string) []float64 {
	numbers := record.Field[[]float64](c, value.Get(frame, name), p.Origin(), name)
	if len(numbers) != value.FrameRows(frame) {
		panic(record.Damaged(p.Origin(), name))
	}
	return numbers
}

// unitsOf gives the unit of each row of a frame, which is "" if there is one only.
func (p *prediction) unitsOf(c *eval.Call, frame value.Value) []string {
	if p.Settings.Unit == "" {
		return make([]string, value.FrameRows(frame))
	}
	return labels(c, columnOf(frame, "the prediction", p.Settings.Unit))
}

// Report implements fit.Reporter.
func (p *prediction) Report(c *eval.Call) *document.Document {
	doc := &document.Document{Title: "Predictions, with " + p.level(c) + " limits"}
	for _, name := range p.Settings.Names {
		t := fit.Tabulate(c, p.frameOf(name), decimals, decimals)
		t.Title = []string{name + ":"}
		t.Spaced = true
		doc.Add(t)
	}
	return doc
}

// Accuracy implements fit.Forecasts. It has a row for each variable, over all units.
func (p *prediction) Accuracy(c *eval.Call, actual args.Arg) value.Value {
	s := p.Settings
	data := value.Value(p.Observed)
	if actual.Given() {
		data = actual.Value()
	}
	if !value.IsFrame(data) || !actual.Given() && p.Steps > 0 {
		panic(value.Errorf(`x must be a data frame of the values that came true, ` +
			`for a forecast of class "predict.feVAR"`))
	}
	rowsOf, times := newRows(c, data, "x", s.Unit, s.Time)
	rows := value.Map(s.Names, func(name string) []float64 {
		frame := p.frameOf(name)
		outcomes := value.AsFloats(c, columnOf(data, "x", name))
		when, means := p.column(c, frame, s.Time), p.column(c, frame, "mean")
		var y, forecasts []float64
		steps := map[string]int{}
		for i, unit := range p.unitsOf(c, frame) {
			own := rowsOf(unit)
			at := steps[unit]
			steps[unit]++
			if times != nil {
				at = slices.IndexFunc(own, func(row int) bool { return times[row] == when[i] })
			}
			if at >= 0 && at < len(own) {
				y = append(y, outcomes[own[at]])
				forecasts = append(forecasts, means[i])
			}
		}
		if y == nil {
			panic(value.Errorf("x has no row for the units and times that were predicted"))
		}
		return fit.Errors(y, forecasts)
	})
	return fit.AccuracyTable(s.Names, rows...)
}

// Subset and Names have no effect, as in feVAR.
type predictArgs struct {
	objectArg
	Steps   args.Arg `arg:"n.ahead = 0"`
	Units   args.Arg `arg:"unit.id = NULL"`
	Newdata args.Arg `arg:"newdata = NULL"`
	Level   args.Arg `arg:"level = 0.95"`
	Subset  args.Arg `arg:"subset = NULL"`
	Names   args.Arg `arg:"var.names = NULL"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	m := a.Model
	out := &prediction{Steps: count(a.Steps, 0, unlimited), Settings: m.Settings}
	level := share(a.Level, 0.95)
	units := []int{0}
	if m.Settings.Unit != "" {
		units = pick(a.Units, "unit", m.Units)
	}
	rows := make([]int, 0, len(m.Time))
	for _, u := range units {
		rows = append(rows, value.Span(m.Start[u], m.Start[u+1])...)
	}
	onRows := func(xs []float64) []float64 { return numeric.Pick(xs, rows) }
	keys := m.keys()
	for i := range keys {
		keys[i].Value = value.TakeRows(c, keys[i].Value, rows)
	}
	observed := slices.Clone(keys)
	for y, name := range m.names() {
		observed = append(observed, value.F(name, results.Vector(onRows(m.Vars[y].Values))))
	}
	out.Observed = value.FrameOf(observed...)

	var predictions []fevar.Prediction
	if out.Steps == 0 {
		predictions = value.Map(value.Must(m.InSample(c.Context(), level)),
			func(p fevar.Prediction) fevar.Prediction {
				return fevar.Prediction{
					Centre: onRows(p.Centre),
					Lower:  onRows(p.Lower),
					Upper:  onRows(p.Upper),
				}
			})
	} else {
		c.Reserve(len(units)*len(m.Vars), 32*out.Steps)
		predictions = value.Must(m.Forecast(c.Context(), units, out.Steps,
			m.future(a.Newdata, units, out.Steps), level))
		out.Doubts = m.gapsIn(predictions)
		m.moveAhead(c, keys, units, out.Steps)
	}
	frames := value.Map(predictions, func(p fevar.Prediction) value.Value {
		return value.FrameOf(append(slices.Clone(keys),
			value.F("mean", results.Vector(p.Centre)),
			value.F("lower", results.Vector(p.Lower)), value.F("upper",
				results.Vector(p.Upper)))...)
	})
	out.Predicted = value.New(frames).Named(m.names()...).With("level", value.Num(level))
	return fit.Return(c, out)
}

// gapsIn explains forecasts that are NA.
func (m *model) gapsIn(predictions []fevar.Prediction) (d fit.Doubts) {
	y := slices.IndexFunc(predictions, func(p fevar.Prediction) bool {
		return slices.ContainsFunc(p.Centre, math.IsNaN)
	})
	if y >= 0 && m.EM == nil && m.Roots[0] < 1 {
		d.Caution("some forecasts of %s are NA, because the last rows of a unit have missing values; "+
			"fit with imputation = TRUE", m.names()[y])
	} else if y >= 0 {
		d.Caution("some forecasts of %s are NA, because they overflow or the last rows of a unit have "+
			"missing values",
			m.names()[y])
	}
	return d
}

// moveAhead replaces the keys by those of the future rows of some units.
func (m *model) moveAhead(h value.Host, keys []value.Field, units []int, horizon int) {
	var times []float64
	after := m.after(h)
	for _, u := range units {
		for s := range horizon {
			times = append(times, after(m.Start[u+1]-1, s+1))
		}
	}
	time := &keys[len(keys)-1]
	time.Value = like(times, time.Value)
	if m.Settings.Unit != "" {
		keys[0].Value = unitColumn(m.Panel, units, func(int) int { return horizon })
	}
}

// newRows reads a frame, which errors call param. It gives the rows of a unit, in time order; they are
// the same for all if it has no column of units. times is nil if it has none of times.
func newRows(
	c *eval.Call, data value.Value, param, unit, time string,
) (of func(name string) []int, times []float64) {
	if !value.IsFrame(data) {
		panic(c.Refuse(param, "a data frame"))
	}
	rows := value.Span(0, value.FrameRows(data))
	if value.Get(data, time) != value.Null {
		times = readTimes(c, data, param, time)
		if slices.ContainsFunc(times, math.IsNaN) {
			panic(value.Errorf("the time %s is missing in a row of %s; fill it in or drop the row",
				time, param))
		}
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	}
	if unit == "" || value.Get(data, unit) == value.Null {
		return func(string) []int { return rows }, times
	}
	names := labels(c, columnOf(data, param, unit))
	byUnit := map[string][]int{}
	for _, r := range rows {
		byUnit[names[r]] = append(byUnit[names[r]], r)
	}
	return func(name string) []int { return byUnit[name] }, times
}

// future reads the exogenous values of each unit from newdata, or gives nil.
func (m *model) future(newdata args.Arg, units []int, horizon int) [][][]float64 {
	c := newdata.Call
	if !newdata.Given() {
		return nil
	}
	rowsOf, _ := newRows(c, newdata.Value(), newdata.Name, m.Settings.Unit, m.Settings.Time)
	columns := value.Map(m.Vars[m.M:], func(x fevar.Variable) []float64 {
		v := columnOf(newdata.Value(), "newdata", x.Name)
		if x.Levels != nil {
			return value.Map(value.Match(c, value.New(labels(c, v)), value.New(x.Levels)),
				func(at int) float64 { return float64(at) })
		}
		if !isNumber(v) {
			panic(value.Errorf("%s in newdata must be numbers, not %s", x.Name, value.Describe(v)))
		}
		return value.AsFloats(c, v)
	})
	return value.Map(units, func(u int) [][]float64 {
		rows := rowsOf(m.Units[u])
		whose := ""
		if m.Settings.Unit != "" {
			whose = " for " + m.Units[u]
		}
		if len(rows) < horizon {
			panic(value.Errorf("newdata has %s%s, but n.ahead is %d; add rows or lower n.ahead",
				results.Counted(len(rows), "row"), whose, horizon))
		}
		rows = m.rowsAhead(newdata, rows, u, horizon)
		return value.Map(columns, func(xs []float64) []float64 { return numeric.Pick(xs, rows[:horizon]) })
	})
}

type errorArgs struct {
	modelArg
	Steps args.Arg `arg:"n.ahead = 1"`
	Quiet quiet    `arg:"quiet = FALSE"`
}

func forecastError(c *eval.Call, a errorArgs) value.Value {
	m := a.Model
	_, most := m.CommonSpan()
	var tables record.Named[value.Value]
	for s, scores := range value.Must(m.Accuracy(a.Quiet.context(c), count(a.Steps, 1, max(1, most-5)))) {
		rows := value.Map(scores, func(a fevar.Accuracy) []float64 {
			return []float64{a.RMSE, a.MAE, a.RMSSE, a.MASE, a.MAPE}
		})
		table := record.ByRows(rows, m.names(), []string{"rmse", "mae", "rmsse", "mase", "mape"})
		about := fit.About{
			Title: "Errors of forecasts " + results.Counted(s+1, "step") + " ahead",
			Notes: []string{"Scored from each row of the sample, by the coefficients of the whole sample."},
		}
		tables.Add(strconv.Itoa(s+1), fit.Titled(c, table.Value(), about))
	}
	return m.Attach(record.Encode(tables))
}
