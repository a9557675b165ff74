package fevar

import (
	"cmp"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

const (
	predictionClass = "predict.feVAR"
	aPrediction     = "a prediction from a feVAR"
)

func predictBuiltins() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "predict.feVAR", Params: "object, n.ahead = 0, unit.id = NULL, newdata = NULL, level = 0.95, subset = NULL, var.names = NULL", Fn: predict,
		Doc: "Predicts from a `feVAR` in the original units: in the sample, or `n.ahead` steps on from each unit's last row. `unit.id` picks units by name or position. " +
			"Exogenous variables stay at their last level, unless `newdata` has their future levels, with or without the columns of unit and time. " +
			"After a Box-Cox transformation `mean` is a median. `subset` and `var.names` have no effect, as in feVAR.",
		Value:   "`predicted`, a data frame for each variable with `mean`, `lower` and `upper`; `observed`, `n.ahead`, `call`.",
		Example: exampleFit + `predict(m, n.ahead = 3, unit.id = "IBM")`,
	}, printer(predictionClass, ", digits = NULL", func(c *eval.Call, x value.Value) {
		r, _ := open(c, x, predictionClass, aPrediction)
		text.Print(c.Thread, value.Without(r.List("predicted"), "level"), text.PrinterFor(c).Digits)
	}), {
		Name: "forecastError", Params: "model, n.ahead = 1, quiet = FALSE", Fn: forecastError,
		Doc:     "Scores the forecasts of a `feVAR` from each row of its sample, up to `n.ahead` steps. Nothing is estimated again. `rmsse` and `mase` are relative to the forecast of no change.",
		Value:   "For each horizon a matrix of variables by `rmse`, `mae`, `rmsse`, `mase` and `mape`, in the original units.",
		Example: exampleFit + "forecastError(m, n.ahead = 2)",
	}}
}

func predict(c *eval.Call) value.Value {
	m := readModel(c, c.Arg("object"))
	horizon, level, units := count(c, "n.ahead", 0, math.MaxInt32), share(c, "level", 0.95), []int{0}
	if m.unit != "" {
		units = pick(c, "unit.id", "unit", m.Units)
	}
	rows := make([]int, 0, len(m.Time))
	for _, u := range units {
		rows = append(rows, value.Span(m.Start[u], m.Start[u+1])...)
	}
	onRows := func(xs []float64) []float64 { return results.Pick(xs, rows) }
	keys := m.keys()
	for i := range keys {
		keys[i].Value = value.TakeRows(c, keys[i].Value, rows)
	}
	observed := slices.Clone(keys)
	for y, name := range m.names {
		observed = append(observed, value.F(name, results.Vector(onRows(m.Vars[y].Values))))
	}
	var predictions []fevar.Prediction
	if horizon == 0 {
		predictions = value.Map(value.Must(m.InSample(c.Context(), level)), func(p fevar.Prediction) fevar.Prediction {
			return fevar.Prediction{Centre: onRows(p.Centre), Lower: onRows(p.Lower), Upper: onRows(p.Upper)}
		})
	} else {
		predictions = m.forecast(c, units, horizon, level, keys)
	}
	predicted := listOf(m.names, func(y int) value.Value {
		p := predictions[y]
		return value.FrameOf(append(slices.Clone(keys), value.F("mean", results.Vector(p.Centre)), value.F("lower", results.Vector(p.Lower)), value.F("upper", results.Vector(p.Upper)))...)
	})
	return value.Record(
		value.F("predicted", predicted.With("level", value.Num(level))), value.F("observed", value.FrameOf(observed...)),
		value.F("n.ahead", value.Int(horizon)), value.F("call", m.fields.Get("call")),
	).Classed(predictionClass)
}

// forecast also replaces the keys by those of the future rows.
func (m *model) forecast(c *eval.Call, units []int, horizon int, level float64, keys []value.Field) []fevar.Prediction {
	c.Reserve(len(units)*len(m.Vars), 32*horizon)
	predictions := value.Must(m.Forecast(c.Context(), units, horizon, m.future(c, units, horizon), level))
	if y := slices.IndexFunc(predictions, func(p fevar.Prediction) bool { return slices.ContainsFunc(p.Centre, math.IsNaN) }); y >= 0 && m.EM == nil && m.Roots[0] < 1 {
		c.Warnf("some forecasts of %s are NA, because the last rows of a unit have missing values; fit with imputation = TRUE", m.names[y])
	} else if y >= 0 {
		c.Warnf("some forecasts of %s are NA, because they overflow or the last rows of a unit have missing values", m.names[y])
	}
	var times []float64
	for _, u := range units {
		for s := range horizon {
			times = append(times, m.Step.After(m.Time[m.Start[u+1]-1], s+1))
		}
	}
	time := &keys[len(keys)-1]
	time.Value = like(times, time.Value)
	if m.unit != "" {
		keys[0].Value = unitColumn(m.Panel, units, func(int) int { return horizon })
	}
	return predictions
}

// newRows reads the argument newdata. It gives the rows of a unit, in time order; they are
// the same for all if newdata has no column of units. times is nil if it has none of times.
func newRows(c *eval.Call, unit, time string) (of func(name string) []int, times []float64) {
	data := c.Arg("newdata")
	if !value.IsFrame(data) {
		panic(c.Refuse("newdata", "a data frame"))
	}
	rows := value.Span(0, value.FrameRows(data))
	if value.Get(data, time) != value.Null {
		if times, _ = readTimes(c, data, "newdata", time); slices.ContainsFunc(times, math.IsNaN) {
			panic(value.Errorf("the time %s is missing in a row of newdata; fill it in or drop the row", time))
		}
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	}
	if unit == "" || value.Get(data, unit) == value.Null {
		return func(string) []int { return rows }, times
	}
	names, byUnit := labels(c, columnOf(data, "newdata", unit)), map[string][]int{}
	for _, r := range rows {
		byUnit[names[r]] = append(byUnit[names[r]], r)
	}
	return func(name string) []int { return byUnit[name] }, times
}

// future reads the exogenous values of each unit from newdata, or gives nil.
func (m *model) future(c *eval.Call, units []int, horizon int) [][][]float64 {
	if c.Opt("newdata") == nil {
		return nil
	}
	rowsOf, _ := newRows(c, m.unit, m.time)
	columns := value.Map(m.Vars[m.M:], func(x fevar.Variable) []float64 {
		v := columnOf(c.Arg("newdata"), "newdata", x.Name)
		if x.Levels != nil {
			return value.Map(value.Match(c, value.New(labels(c, v)), value.New(x.Levels)), func(at int) float64 { return float64(at) })
		}
		if !isNumber(v) {
			panic(value.Errorf("%s in newdata must be numbers, not %s", x.Name, value.Describe(v)))
		}
		return value.AsFloats(c, v)
	})
	return value.Map(units, func(u int) [][]float64 {
		rows, whose := rowsOf(m.Units[u]), ""
		if m.unit != "" {
			whose = " for " + m.Units[u]
		}
		if len(rows) < horizon {
			panic(value.Errorf("newdata has %s%s, but n.ahead is %d; add rows or lower n.ahead", results.Counted(len(rows), "row"), whose, horizon))
		}
		return value.Map(columns, func(xs []float64) []float64 { return results.Pick(xs, rows[:horizon]) })
	})
}

func forecastError(c *eval.Call) value.Value {
	m := modelArg(c)
	_, most := m.CommonSpan()
	scores := value.Must(m.Accuracy(contextOf(c), count(c, "n.ahead", 1, max(1, most-5))))
	return listOf(value.Numbered(len(scores)), func(s int) value.Value {
		rows := value.Map(scores[s], func(a fevar.Accuracy) []float64 { return []float64{a.RMSE, a.MAE, a.RMSSE, a.MASE, a.MAPE} })
		return results.ByRows(rows, m.names, []string{"rmse", "mae", "rmsse", "mase", "mape"})
	})
}
