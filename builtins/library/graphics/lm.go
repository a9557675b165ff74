package graphics

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// PlotLM declares the plot of a regression, whose measures checksOf reads from the argument x.
func PlotLM(checksOf func(*eval.Call) Checks) *eval.Builtin {
	return &eval.Builtin{
		Name: "plot.lm", Params: "x, which = c(1, 2, 3, 5), id.n = 3, add.smooth = TRUE, ask = FALSE, ...",
		Doc: "Draws the checks of a regression that which picks: 1 residuals against fitted values, " +
			"2 normal quantiles, " +
			"3 scale against location, 4 Cook's distances, 5 residuals against leverage. " +
			"The id.n most extreme rows are named. It never asks before a page.",
		Example: exampleLM + "old <- par(mfrow = c(2, 2))\nplot(fit)\npar(old)",
		Fn:      func(c *eval.Call) value.Value { return plotLM(c, checksOf) },
	}
}

// Checks holds the measures of the rows of a regression that have a weight.
type Checks struct {
	Names                                      []string
	Fitted, Residual, Standard, Leverage, Cook []float64
	Rank                                       int
}

// extremes names the n points whose scores are largest in size.
func (k Checks) extremes(h value.Host, xs, ys, scores []float64, n int) (names chart.Names) {
	const most = 100
	order := value.Order(h, false, value.SortKey{X: value.New(value.Map(scores, math.Abs)), Decreasing: true})
	order = slices.DeleteFunc(order, func(i int) bool { return !numeric.Finite(xs[i] + ys[i]) })
	for _, i := range order[:min(n, most, len(order))] {
		names.X = append(names.X, xs[i])
		names.Y = append(names.Y, ys[i])
		names.Labels = append(names.Labels, k.Names[i])
	}
	return names
}

// addCookContours adds the curves on which Cook's distance is 0.5 and 1.
func (k Checks) addCookContours(panel *chart.Panel) {
	const steps = 100
	edges := panel.Edges()
	most := min(edges[1], 0.999)
	if reach := max(-edges[2], edges[3]); reach*reach < 0.5*float64(k.Rank)*(1-most)/most {
		return // none would show
	}
	for _, distance := range []float64{0.5, 1} {
		for _, sign := range []float64{-1, 1} {
			line := chart.Line{
				Style: chart.Style{Color: chart.Gray, Dash: chart.Dashed},
				Label: "Cook's distance 0.5 and 1",
			}
			for i := 1; i <= steps; i++ {
				h := most * float64(i) / steps
				line.X = append(line.X, h)
				line.Y = append(line.Y, sign*math.Sqrt(distance*float64(k.Rank)*(1-h)/h))
			}
			panel.Add(line)
		}
	}
}

func plotLM(c *eval.Call, checksOf func(*eval.Call) Checks) value.Value {
	which := c.Ints("which")
	p := paramsOf(c, panelParams+" "+drawParams)
	if len(which) == 0 || slices.Min(which) < 1 || slices.Max(which) > 5 {
		panic(c.Refuse("which", "numbers from 1 to 5"))
	}
	k := checksOf(c)
	for _, view := range slices.Compact(slices.Sorted(slices.Values(which))) {
		var panel *chart.Panel
		xs, ys, scores := k.Fitted, k.Standard, k.Standard
		p.given["type"] = value.Str("p")
		switch view {
		case 1:
			panel = chart.NewPanel("Residuals vs Fitted", "Fitted values", "Residuals").Zero()
			ys = k.Residual
			scores = k.Residual
		case 2:
			line := QuartileLine(c, ys)
			line.Style = chart.Style{Color: chart.Gray, Dash: chart.Dashed}
			panel = chart.NewPanel("Normal Q-Q", "Theoretical Quantiles", "Standardized residuals").Add(line)
			xs = NormalScores(c, ys)
		case 3:
			panel = chart.NewPanel("Scale-Location", "Fitted values", "√|Standardized residuals|")
			panel.Add(chart.Extent{Y: []float64{0}})
			ys = value.Map(ys, func(r float64) float64 { return math.Sqrt(math.Abs(r)) })
		case 4:
			panel = chart.NewPanel("Cook's distance", "Obs. number", "Cook's distance")
			panel.Add(chart.Extent{Y: []float64{0}})
			p.given["type"] = value.Str("h")
			xs = counting(c, len(k.Cook))
			ys = k.Cook
			scores = k.Cook
		case 5:
			panel = chart.NewPanel("Residuals vs Leverage", "Leverage", "Standardized residuals")
			panel.Zero().Add(chart.Extent{X: []float64{0}})
			xs, scores = k.Leverage, k.Cook
		}
		p.start(panel, xs, ys, "")
		p.show(panel)
		if view%2 == 1 && c.Bool("add.smooth") {
			trend := chart.Smooth(xs, ys)
			trend.Style = chart.Style{Color: chart.Red, Width: 1.5}
			trend.Label = "smooth"
			if p.has("col") && p.given["col"].Len() == 1 {
				trend.Color = p.color("col", chart.Red)
			}
			panel.Add(trend)
		}
		if view == 5 {
			k.addCookContours(panel)
		}
		panel.Add(k.extremes(c, xs, ys, scores, c.AtLeast("id.n", 0)))
	}
	return nil
}
