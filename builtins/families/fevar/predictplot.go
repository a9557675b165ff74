package fevar

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// The colours and line types are read by graphics.Look.
type predictionArgs struct {
	Prediction *prediction `arg:"x"`
	Names      args.Arg    `arg:"var.names = NULL"`
	Unit       args.Arg    `arg:"unit.id = NULL"`
	Newdata    args.Arg    `arg:"newdata = NULL"`
	Start      args.Arg    `arg:"start = NULL"`
	YLimits    args.Arg    `arg:"ylim = NULL"`
	Grid       grid        `arg:"add.grid = FALSE"`
	Las        args.Arg    `arg:"las = 0"`
	AxisSize   args.Arg    `arg:"cex.axis = 1"`
	LabelSize  args.Arg    `arg:"cex.lab = 1"`
	labelArgs
	ObservedColor args.Arg `arg:"obs.col = 'black'"`
	FitColor      args.Arg `arg:"fit.col = '#0072B2'"`
	ForecastColor args.Arg `arg:"out.col = '#0072B2'"`
	OutcomeColor  args.Arg `arg:"new.col = 'grey40'"`
	BandColor     args.Arg `arg:"interval.col = '#0072B266'"`
	ObservedLine  args.Arg `arg:"obs.lty = 1"`
	FitLine       args.Arg `arg:"fit.lty = 5"`
	ForecastLine  args.Arg `arg:"out.lty = 1"`
	OutcomeLine   args.Arg `arg:"new.lty = 2"`
	ObservedSize  args.Arg `arg:"obs.cex = 0"`
	OutcomeSize   args.Arg `arg:"new.cex = 0.4"`
	pageArgs
}

func look(color, line args.Arg) chart.Style { return graphics.Look(color.Call, color.Name, line.Name) }

func plotPrediction(c *eval.Call, a predictionArgs) value.Value {
	s := a.Prediction.Settings
	unit := ""
	if s.Unit != "" {
		unit = a.chooseUnit(c)
	}
	vars, titles := a.titled(a.Names, s.Names)
	var panels []*chart.Panel
	for i, y := range vars {
		p := a.Grid.panel(titles[i], "", "")
		if a.Prediction.Steps > 0 && !a.Titles.Given() {
			p.Title, p.Y.Label = "Forecast of "+titles[i], titles[i]
		}
		a.drawVariable(c, p, s.Names[y], unit)
		panels = append(panels, p)
	}
	if len(panels) == 1 && unit != "" {
		panels[0].Title += ": " + unit
		unit = ""
	}
	return a.draw(c, unit, panels, len(panels), 0)
}

// drawVariable fills the panel of one variable of one unit.
func (a predictionArgs) drawVariable(c *eval.Call, panel *chart.Panel, name, unit string) {
	p, time := a.Prediction, a.Prediction.Settings.Time
	start := a.start(c, value.Get(p.Observed, time))
	// curve gives a column of a frame for the unit, from the start on.
	curve := func(frame value.Value, column string) []float64 {
		times := p.column(c, frame, time)
		units := p.unitsOf(c, frame)
		rows := value.Which(len(times), func(i int) bool { return times[i] >= start && units[i] == unit })
		return numeric.Pick(p.column(c, frame, column), rows)
	}
	predicted := p.frameOf(name)
	times := curve(predicted, time)
	if len(times) == 0 {
		panic(value.Errorf("start is after the last prediction; give an earlier time"))
	}
	panel.X = figure.Along(c, value.Get(p.Observed, time)).Axis
	panel.X.Label = time

	shade := chart.Tint(graphics.Look(c, a.BandColor.Name, "").Color, 0.5)
	band := chart.Band{
		X:     times,
		Low:   curve(predicted, "lower"),
		High:  curve(predicted, "upper"),
		Color: shade,
		Label: p.level(c) + " band",
	}
	seen := chart.Line{
		X:     curve(p.Observed, time),
		Y:     curve(p.Observed, name),
		Style: look(a.ObservedColor, a.ObservedLine),
		Label: "observed",
	}
	mean := chart.Line{
		X:     times,
		Y:     curve(predicted, "mean"),
		Style: look(a.FitColor, a.FitLine),
		Label: "fitted",
	}
	if p.Steps == 0 {
		panel.Add(band, seen, mean)
	} else {
		mean.Style = look(a.ForecastColor, a.ForecastLine)
		mean.Label = "forecast"
		mean.Width = chart.Series(0).Width
		panel.Add(figure.Fan(seen, mean, band)...)
	}
	panel.Add(dots(a.ObservedSize, seen.X, seen.Y, seen.Color))
	if p.Steps > 0 && a.Newdata.Given() {
		at, outcomes := a.outcomes(c, name, unit, times)
		style := look(a.OutcomeColor, a.OutcomeLine)
		panel.Add(chart.Line{X: at, Y: outcomes, Style: style, Label: "outcome"},
			dots(a.OutcomeSize, at, outcomes, style.Color))
	}
}

// chooseUnit reads unit.id among the units that are present.
func (a predictionArgs) chooseUnit(c *eval.Call) string {
	present := slices.Compact(slices.Clone(a.Prediction.unitsOf(c, a.Prediction.Observed)))
	picked := pick(a.Unit, "predicted unit", present)
	if len(picked) == 0 || len(picked) > 1 && a.Unit.Given() {
		panic(a.Unit.Refuse("one unit"))
	}
	return present[picked[0]]
}

// start reads its argument as one of some times.
func (a predictionArgs) start(c *eval.Call, times value.Value) float64 {
	given := a.Start.Opt()
	if given == nil {
		return math.Inf(-1)
	}
	if value.Inherits(times, "Date") && given.Kind() == value.KindCharacter {
		if day := value.ParseDates([]string{c.String(a.Start.Name)})[0]; numeric.Finite(day) {
			return day
		}
	}
	if !isNumber(given) || given.Len() != 1 || !numeric.Finite(a.Start.Floats()[0]) {
		panic(a.Start.Refuse("one time"))
	}
	return a.Start.Floats()[0]
}

// outcomes reads a variable of one unit from newdata. With no times there, its rows are those of the forecasts.
func (a predictionArgs) outcomes(c *eval.Call, name, unit string, future []float64) (at, outcomes []float64) {
	s, data := a.Prediction.Settings, a.Newdata.Value()
	rowsOf, times := newRows(c, data, a.Newdata.Name, s.Unit, s.Time)
	column := columnOf(data, "newdata", name)
	rows := rowsOf(unit)
	if !value.IsNumeric(column) {
		panic(value.Errorf("%s in newdata must be numbers, not %s", name, value.Describe(column)))
	}
	if times == nil {
		rows = rows[:min(len(rows), len(future))]
		return future[:len(rows)], numeric.Pick(value.AsFloats(c, column), rows)
	}
	return numeric.Pick(times, rows), numeric.Pick(value.AsFloats(c, column), rows)
}
