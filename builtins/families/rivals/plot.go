package rivals

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func (f *regression) coefficients() onestep.Quantity {
	return onestep.Quantity{Title: "Coefficient", Paths: f.Coef, RankedBy: f.Coef}
}

func (f *regression) pValues() onestep.Quantity {
	return onestep.Quantity{Title: "p-value", Paths: f.P, RankedBy: f.Coef, Probability: true}
}

func plotReg(c *eval.Call, a onestep.PlotArgs[*regression]) value.Value {
	f := a.Result
	line := f.Timeline(c)
	views := slices.Concat(line.Forecasts(f.Call, f.Forecast),
		line.Both(f.coefficients()), line.Both(f.pValues()))
	return graphics.DrawViews(c, []int{1, 2, 3, 5}, views...)
}

func plotGrid(c *eval.Call, a onestep.PlotArgs[*regressionGrid]) value.Value {
	return a.Result.Draw(c, "window", "window ", (*regression).coefficients, (*regression).pValues)
}

// drawing makes the views of a contest.
type drawing struct {
	*contest
	call *eval.Call
	line onestep.Timeline
}

func (k *contest) drawing(c *eval.Call) drawing { return drawing{k, c, k.Timeline(c)} }

// changing returns the matrices in a field that have a row for each period. name is what errors call the field.
func (d drawing) changing(field byMethod, name string) record.Named[record.Matrix] {
	var paths record.Named[record.Matrix]
	for _, method := range d.Forecasts.Names {
		if m := matrixOf(d.call, field, method); m.Rows == d.Nobs() {
			paths.Add(method, m)
		}
	}
	if paths.Len() == 0 {
		panic(value.Errorf("no method of this result has %s that change over time, "+
			"so there is nothing to draw; "+
			"pick another view with which, or other methods with f", name))
	}
	return paths
}

// label names a method, and marks one whose fitted values have seen y.
func (d drawing) label(method string) string {
	if slices.Contains(d.SawY, method) {
		return method + " (in sample)"
	}
	return method
}

// methodLine keeps a method's look the same in every panel.
func (d drawing) methodLine(method string, y []float64, labelled bool) chart.Line {
	place := slices.Index(d.Forecasts.Names, method)
	line := chart.Line{X: d.line.Times, Y: y, Style: chart.Series(max(0, place))}
	if labelled {
		line.Label = d.label(method)
	}
	return line
}

// byVariable gives each variable a panel, with a line for each method that has it.
func (d drawing) byVariable(field byMethod, name string, q onestep.Quantity) graphics.View {
	return func() (panels []*chart.Panel) {
		paths := d.changing(field, name)
		var variables []string
		for i, m := range paths.Values {
			for j, variable := range value.MakeUnique(m.ColNames, ".") {
				if !slices.Contains(variables, variable) {
					if len(panels) == onestep.MostSplit {
						d.call.Warnf("only the first %d variables are drawn", onestep.MostSplit)
						break
					}
					variables = append(variables, variable)
					panels = append(panels, d.line.Panel(variable, q.Title))
				}
				panels[slices.Index(variables, variable)].Add(d.methodLine(paths.Names[i], m.Column(j),
					paths.Len() > 1))
			}
		}
		return value.Map(panels, q.Finish)
	}
}

// errors draws each method's running sum of squared errors. So that they can be compared, the sums
// cover the scored periods in which every method that forecasts at all has a forecast.
func (d drawing) errors() []*chart.Panel {
	y := d.Y.Data
	var methods record.Named[[]float64]
	for i, forecasts := range d.Forecasts.Values {
		if len(forecasts) == len(y) && len(numeric.Present(forecasts)) > 0 {
			methods.Add(d.label(d.Forecasts.Names[i]), forecasts)
		}
	}
	common := value.Which(len(y), func(t int) bool {
		lacking := slices.ContainsFunc(methods.Values, func(forecasts []float64) bool {
			return math.IsNaN(forecasts[t])
		})
		return t >= args.Or(d.Training, 0) && !lacking
	})
	if methods.Len() == 0 || len(common) == 0 {
		panic(value.Errorf("no period has a forecast of every method, so there are no errors to compare; " +
			"pick other methods with f"))
	}
	sums := value.Map(methods.Values, func(forecasts []float64) []float64 {
		sum := 0.0
		return value.Map(common, func(t int) float64 {
			sum += (y[t] - forecasts[t]) * (y[t] - forecasts[t])
			return sum
		})
	})
	line := d.line.Timeline
	line.Times = numeric.Pick(line.Times, common)
	if len(sums) > figure.MostTogether {
		return againstLeast(line, methods.Names, sums)
	}
	return line.Several("Cumulative squared error", methods.Names, sums)
}

// againstLeast gives each method a panel, in which its errors stand beside those of the one that ends lowest.
func againstLeast(line figure.Timeline, methods []string, sums [][]float64) []*chart.Panel {
	best := onestep.Least(value.Map(sums, func(sum []float64) float64 { return sum[len(sum)-1] }))
	panels := make([]*chart.Panel, len(sums))
	for i, sum := range sums {
		panels[i] = line.Panel(methods[i], "").Add(
			chart.Line{X: line.Times, Y: sum, Label: "cumulative squared error"},
			chart.Line{
				X:     line.Times,
				Y:     sums[best],
				Style: figure.Reference,
				Label: "the least: " + methods[best],
			})
	}
	return panels
}

func (d drawing) coefficients() graphics.View {
	return d.byVariable(d.Coef, "coeff.", onestep.Quantity{Title: "Coefficient"})
}

func (d drawing) pValues() graphics.View {
	return d.byVariable(d.P, "p.val.", onestep.Quantity{Title: "p-value", Probability: true})
}

// weights gives each method a panel with those of its members.
func (d drawing) weights(members string) graphics.View {
	return func() (panels []*chart.Panel) {
		paths := d.changing(d.Weights, "weights")
		for i, m := range paths.Values {
			panels = append(panels, d.line.Weights(paths.Names[i]+": weights of the "+members, m))
		}
		return panels
	}
}

// size draws a field of one column, with a line for each method.
func (d drawing) size(field byMethod, name, title string) graphics.View {
	return graphics.Single(func() *chart.Panel {
		paths := d.changing(field, name)
		p := d.line.Panel(title, "")
		for i, m := range paths.Values {
			p.Add(d.methodLine(paths.Names[i], m.Column(0), paths.Len() > 1))
		}
		return p
	})
}

func plotAltf(c *eval.Call, a onestep.PlotArgs[*simpleContest]) value.Value {
	d := a.Result.drawing(c)
	return graphics.DrawViews(c, []int{3}, d.coefficients(), d.pValues(), d.errors)
}

func plotAltf2(c *eval.Call, a onestep.PlotArgs[*modelContest]) value.Value {
	d := a.Result.drawing(c)
	importance := d.byVariable(d.Importance, "rel.var.imp.",
		onestep.Quantity{Title: "Importance", Probability: true})
	size := d.size(d.Size, "exp.var.", "Mean number of variables")
	return graphics.DrawViews(c, []int{6, 4, 5}, d.coefficients(), d.pValues(), d.weights("models"), importance,
		size, d.errors)
}

func plotAltf3(c *eval.Call, a onestep.PlotArgs[*windowContest]) value.Value {
	d := a.Result.drawing(c)
	size := d.size(d.Window, "exp.win.", "Mean window")
	return graphics.DrawViews(c, []int{5, 3, 4}, d.coefficients(),
		d.pValues(), d.weights("windows"), size, d.errors)
}

func plotAltf4(c *eval.Call, a onestep.PlotArgs[*filterContest]) value.Value {
	d := a.Result.drawing(c)
	size := d.size(d.Window, "exp.win.", "Mean window")
	return graphics.DrawViews(c, []int{4, 1, 2, 3}, d.coefficients(), d.weights("windows"), size, d.errors)
}
