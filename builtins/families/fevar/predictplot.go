package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func plotPrediction(c *eval.Call) value.Value {
	r, _ := open(c, c.Arg("x"), predictionClass, aPrediction)
	call, observed, predicted := r.Part("call"), r.Part("observed"), r.Part("predicted")
	names, time, ahead := call.Strings("var.names"), call.String("time"), r.Int("n.ahead") > 0
	unit, chosen := "", ""
	if call.Has("unit") {
		unit = call.String("unit")
		chosen = chooseUnit(c, observed.Get(unit))
	}
	start := startOf(c, observed.Get(time))
	// curve gives the columns of a frame for the chosen unit, from the start on, and their times.
	curve := func(frame results.Reader, columns ...string) ([]float64, [][]float64) {
		times, units := frame.Floats(time, results.AnyLength), []string(nil)
		if unit != "" {
			if units = labels(c, frame.Get(unit)); len(units) != len(times) {
				panic(r.Damaged(unit))
			}
		}
		rows := value.Which(len(times), func(i int) bool { return times[i] >= start && (units == nil || units[i] == chosen) })
		return results.Pick(times, rows), value.Map(columns, func(name string) []float64 { return results.Pick(frame.Floats(name, len(times)), rows) })
	}
	vars, titles := titled(c, names)
	obs, fit, label := graphics.Look(c, "obs.col", "obs.lty"), graphics.Look(c, "fit.col", "fit.lty"), "fitted"
	if ahead {
		fit, label = graphics.Look(c, "out.col", "out.lty"), "forecast"
	}
	var panels []*chart.Panel
	for i, y := range vars {
		p := newPanel(c, titles[i], "", "")
		p.X = figure.Along(c, observed.Get(time)).Axis
		past, seen := curve(observed, names[y])
		times, own := curve(predicted.Part(names[y]), "mean", "lower", "upper")
		if p.X.Label = time; len(times) == 0 {
			panic(value.Errorf("start is after the last prediction; give an earlier time"))
		}
		key := func(text string) string { return [2]string{text}[min(i, 1)] } // one legend serves all panels
		band := chart.Band{X: times, Low: own[1], High: own[2], Color: chart.Tint(graphics.Look(c, "interval.col", "").Color, 0.5), Label: key(percent(c, r.Get("predicted")) + " band")}
		before, after := chart.Line{X: past, Y: seen[0], Style: obs, Label: key("observed")}, chart.Line{X: times, Y: own[0], Style: fit, Label: key(label)}
		layers := []chart.Layer{band, before, after}
		if ahead {
			layers = figure.Fan(before, after, band)
		}
		p.Add(layers...).Add(dots(c, "obs.cex", past, seen[0], obs.Color))
		if ahead && c.Opt("newdata") != nil {
			at, outcomes := outcomesOf(c, unit, chosen, time, names[y], times)
			style := graphics.Look(c, "new.col", "new.lty")
			p.Add(chart.Line{X: at, Y: outcomes, Style: style, Label: key("outcome")}, dots(c, "new.cex", at, outcomes, style.Color))
		}
		panels = append(panels, p)
	}
	if len(panels) == 1 && chosen != "" {
		panels[0].Title, chosen = titles[0]+": "+chosen, ""
	}
	return draw(c, chosen, panels, len(panels), 0)
}

// chooseUnit reads unit.id among the units that are present.
func chooseUnit(c *eval.Call, units value.Value) string {
	present := slices.Compact(slices.Clone(labels(c, units)))
	picked := pick(c, "unit.id", "predicted unit", present)
	if len(picked) == 0 || len(picked) > 1 && c.Opt("unit.id") != nil {
		panic(c.Refuse("unit.id", "one unit"))
	}
	return present[picked[0]]
}

// startOf reads the argument start as one of some times.
func startOf(c *eval.Call, times value.Value) float64 {
	if c.Opt("start") == nil {
		return math.Inf(-1)
	}
	if value.Inherits(times, "Date") && c.Arg("start").Kind() == value.KindCharacter {
		if day := value.ParseDates([]string{c.String("start")})[0]; numeric.Finite(day) {
			return day
		}
	}
	if !isNumber(c.Arg("start")) || c.Arg("start").Len() != 1 || !numeric.Finite(c.Floats("start")[0]) {
		panic(c.Refuse("start", "one time"))
	}
	return c.Floats("start")[0]
}

// outcomesOf reads a variable of one unit from newdata. With no times there, its rows are those of the forecasts.
func outcomesOf(c *eval.Call, unit, chosen, time, name string, future []float64) (at, outcomes []float64) {
	rowsOf, times := newRows(c, unit, time)
	v, rows := columnOf(c.Arg("newdata"), "newdata", name), rowsOf(chosen)
	if !value.IsNumeric(v) {
		panic(value.Errorf("%s in newdata must be numbers, not %s", name, value.Describe(v)))
	}
	if times == nil {
		rows = rows[:min(len(rows), len(future))]
		return future[:len(rows)], results.Pick(value.AsFloats(c, v), rows)
	}
	return results.Pick(times, rows), results.Pick(value.AsFloats(c, v), rows)
}
