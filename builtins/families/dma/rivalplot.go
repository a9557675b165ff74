package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var (
	regCoefficients = quantity{"coeff.", "Coefficient", "coeff.", false}
	pValues         = quantity{"p.val.", "p-value", "coeff.", true}
	importances     = quantity{"rel.var.imp.", "Importance", "rel.var.imp.", true}
)

func plotReg(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{1, 2, 3, 5}, graphics.Single(l.forecast), graphics.Single(l.errors),
		graphics.Single(func() *chart.Panel { return l.together(regCoefficients) }), apart(regCoefficients, nil, l),
		graphics.Single(func() *chart.Panel { return l.together(pValues) }), apart(pValues, nil, l))
}

func plotGridRollReg(c *eval.Call) value.Value {
	return plotGrid(c, "window", "window ", regCoefficients, pValues)
}

// paths returns the methods whose matrix in a field has a row for each period, and those matrices.
func (l timeline) paths(field string) (methods []string, tables []matrix) {
	for _, method := range l.methods() {
		if m := l.ofMethod(l.c, field, method); m.rows == len(l.Times) && m.known() {
			methods, tables = append(methods, method), append(tables, m)
		}
	}
	if len(methods) == 0 {
		panic(value.Errorf("no method of this result has %s that change over time, so there is nothing to draw; pick another view with which, or other methods with f", field))
	}
	return methods, tables
}

// methodStyle keeps a method's look the same in every panel.
func (l timeline) methodStyle(method string) chart.Style {
	changing, _ := l.paths("coeff.")
	return chart.Series(max(0, slices.Index(changing, method)))
}

// byMethod gives each variable a panel, with a line for each method that has it.
func (l timeline) byMethod(q quantity) graphics.View {
	return func() (panels []*chart.Panel) {
		methods, tables := l.paths(q.field)
		var variables []string
		for i, m := range tables {
			line := chart.Line{X: l.Times, Style: l.methodStyle(methods[i])}
			for j, name := range value.MakeUnique(m.colNames, ".") {
				at := slices.Index(variables, name)
				if at < 0 && len(panels) == mostSplit {
					l.c.Warnf("only the first %d variables are drawn", mostSplit)
					break
				} else if at < 0 {
					at, variables, panels = len(panels), append(variables, name), append(panels, l.Panel(name, q.title))
				}
				if line.Y, line.Label = m.columns[j], ""; j == 0 && len(methods) > 1 {
					line.Label = methods[i]
				}
				panels[at].Add(line)
			}
		}
		return value.Map(panels, q.finish)
	}
}

// weights gives each method a panel with those of its members.
func (l timeline) weights(title string) graphics.View {
	return func() (panels []*chart.Panel) {
		methods, tables := l.paths("weights")
		peak := func(column []float64) float64 { return slices.Max(append(numeric.Present(column), 0)) }
		for i, m := range tables {
			panels = append(panels, l.lines(methods[i]+": "+title, m, leaders(m, mostModels, peak), leaders(m, mostNamed, peak)))
		}
		return panels
	}
}

// size draws a field of one column, with a line for each method.
func (l timeline) size(field, title string) graphics.View {
	return graphics.Single(func() *chart.Panel {
		methods, tables := l.paths(field)
		p := l.Panel(title, "")
		for i, m := range tables {
			line := chart.Line{X: l.Times, Y: m.columns[0], Style: l.methodStyle(methods[i])}
			if len(methods) > 1 {
				line.Label = methods[i]
			}
			p.Add(line)
		}
		return p
	})
}

func plotAltf(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{1}, l.byMethod(regCoefficients), l.byMethod(pValues))
}

func plotAltf2(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{4, 5}, l.byMethod(regCoefficients), l.byMethod(pValues), l.weights("weights of the models"),
		l.byMethod(importances), l.size("exp.var.", "Mean number of variables"))
}

func plotAltf3(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{3, 4}, l.byMethod(regCoefficients), l.byMethod(pValues), l.weights("weights of the windows"), l.size("exp.win.", "Mean window"))
}

func plotAltf4(c *eval.Call) value.Value {
	l := newTimeline(c, c.Arg("x"))
	return graphics.DrawViews(c, []int{1, 2, 3}, l.byMethod(regCoefficients), l.weights("weights of the windows"), l.size("exp.win.", "Mean window"))
}
