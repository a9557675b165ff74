package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func (f *average) inclusions() onestep.Quantity {
	return onestep.Quantity{
		Title:       "Inclusion probability",
		Paths:       f.Inclusion,
		RankedBy:    f.Inclusion,
		Probability: true,
	}
}

func (f *average) coefficients() onestep.Quantity {
	return onestep.Quantity{Title: "Mean coefficient", Paths: f.Coef, RankedBy: f.Inclusion}
}

func plotDMA(c *eval.Call, a onestep.PlotArgs[*average]) value.Value {
	f := a.Result
	line := f.Timeline(c)
	views := append(line.Forecasts(f.Call, f.Forecast),
		graphics.Single(func() *chart.Panel { return line.Line("Mean number of variables", f.Size.Data) }),
		f.inclusionView(line),
		line.Apart(nil, f.inclusions()))
	views = append(views, line.Both(f.coefficients())...)
	views = append(views,
		graphics.Single(func() *chart.Panel { return line.Line("Mean lambda", f.Lambda) }),
		graphics.Single(func() *chart.Panel { return f.modelPanel(c, line) }))
	return graphics.DrawViews(c, []int{1, 3, 4, 6}, views...)
}

// inclusionView draws the probabilities, or for a selected model its strips.
func (f *average) inclusionView(line onestep.Timeline) graphics.View {
	if f.averaged() {
		return line.Together(f.inclusions())
	}
	return graphics.Single(func() *chart.Panel { return f.strips(line) })
}

// strips marks the periods in which each variable is in the model.
func (f *average) strips(line onestep.Timeline) *chart.Panel {
	n, times := f.Nobs(), line.Times
	// edge lies half way between period t and the one before.
	edge := func(t int) float64 {
		if n == 1 {
			return times[0] + float64(t) - 0.5
		}
		i := min(max(t, 1), n-1)
		return times[i] + (float64(t-i)-0.5)*(times[i]-times[i-1])
	}
	shown := line.Leading(f.inclusions())
	slices.Reverse(shown)
	boxes := chart.Boxes{Fills: []chart.Color{chart.Blue}}
	for place, j := range shown {
		for t := 0; t < n; t++ {
			from := t
			for t < n && f.Inclusion.At(t, j) > 0.5 {
				t++
			}
			if t > from {
				boxes.X0, boxes.X1 = append(boxes.X0, edge(from)), append(boxes.X1, edge(t))
				boxes.Y0 = append(boxes.Y0, float64(place)+0.7)
				boxes.Y1 = append(boxes.Y1, float64(place)+1.3)
			}
		}
	}
	p := line.Panel("Variables in the model", "")
	p.Y = chart.Axis{
		Min:   0.5,
		Max:   float64(len(shown)) + 0.5,
		Ticks: chart.Categories(numeric.Pick(f.Inclusion.ColNames, shown)...),
	}
	return p.Add(chart.Extent{X: times}, boxes)
}

func (f *average) modelPanel(c *eval.Call, line onestep.Timeline) *chart.Panel {
	byPeriod := func(v value.Value, name string) record.Matrix {
		m := record.Field[record.Matrix](c, v, f.Origin(), name)
		if m.Rows != f.Nobs() || m.Cols == 0 {
			panic(record.Damaged(f.Origin(), name))
		}
		return m
	}
	switch {
	case f.windowed():
		return line.Line("Models in Occam's window", byPeriod(f.Counts, "DOW.n.mods.t").Column(0))
	case !value.IsMatrix(f.Weights):
		panic(value.Errorf("view 9 needs post.mod, which was dropped from this fit; " +
			"fit again with red.size = FALSE"))
	case !f.averaged():
		return line.Line("Weight of the chosen model", byPeriod(f.Weights, "post.mod").Column(0))
	}
	return line.Weights("Weights of the models, by row of $models", byPeriod(f.Weights, "post.mod"))
}

// heat draws a table of a grid, with the first lambda on top as in print.
func heat(name string, m record.Matrix) graphics.View {
	up := value.Span(0, m.Rows)
	slices.Reverse(up)
	return graphics.Single(func() *chart.Panel {
		return chart.NewHeatPanel(name, "alpha", "lambda", m.ColNames,
			numeric.Pick(m.RowNames, up), value.Map(up, m.Row))
	})
}

func plotGridDMA(c *eval.Call, a onestep.PlotArgs[*averageGrid]) value.Value {
	g := a.Result
	var labels []string
	for _, alpha := range g.RMSE.ColNames {
		for _, lambda := range g.RMSE.RowNames {
			labels = append(labels, "α "+alpha+", λ "+lambda)
		}
	}
	fits := slices.Concat(g.Fits...)
	line := fits[0].Timeline(c)
	return graphics.DrawViews(c, []int{1, 2}, heat("RMSE", g.RMSE), heat("MAE", g.MAE),
		line.Apart(labels, value.Map(fits, (*average).inclusions)...),
		line.Apart(labels, value.Map(fits, (*average).coefficients)...))
}
