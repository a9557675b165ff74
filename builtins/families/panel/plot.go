package panel

import (
	"cmp"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/panel"
)

type plotArgs struct {
	Fit   *result  `arg:"x"`
	Which []string `arg:"which = NULL"`
	Style args.Arg `arg:"..."`
}

func plotFit(c *eval.Call, a plotArgs) value.Value {
	f := a.Fit
	if f.UnitCoef == nil {
		if len(a.Which) > 0 {
			panic(value.Errorf(`with model = "dfe" all units have the same coefficients, ` +
				`and the plot shows their residuals; leave out which`))
		}
		return graphics.Draw(c, f.residualsChart(c))
	}
	shown := value.Map(a.Which, func(name string) int { return f.find(name) })
	if len(shown) == 0 && f.adjusts() {
		shown = []int{0}
	}
	if len(a.Which) == 0 && f.Estimator == panel.MeanGroup {
		shown = append(shown, f.About.LongRun...)
	}
	page := chart.NewPage(value.Map(shown, f.unitsPanel)...)
	page.Title, _ = f.Heading(c)
	page.Cols = min(len(shown), 3)
	return graphics.Draw(c, page)
}

// find takes the name of a coefficient, or its label without ADJ:, LR: or SR:.
func (f *result) find(name string) int {
	if at := slices.IndexFunc(f.Blocks()[0].Terms, func(t fit.Term) bool { return t.Label == name }); at >= 0 {
		return at
	}
	return sample.Find("which", name, f.Coef.Names)
}

// mostLabelled is as many units as have room for their names.
const mostLabelled = 40

// unitsPanel draws the units' sorted estimates of one coefficient
// with their 95% intervals, and the panel's as a line.
func (f *result) unitsPanel(j int) *chart.Panel {
	estimates := f.UnitCoef.Column(j)
	errors := f.UnitSE.Column(j)
	order := value.Span(0, len(estimates))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(estimates[a], estimates[b]) })
	estimates = numeric.Pick(estimates, order)
	low, high := figure.Limits(estimates, numeric.Pick(errors, order), dist.QNorm(0.025, dist.Upper))
	ranks := numeric.Sequence(1, len(order))

	term := f.Blocks()[0].Terms[j]
	name := term.Part + ": " + term.Label
	if term.Part == fit.Adjustment {
		name = term.Part
	}
	p := chart.NewPanel("", name, "")
	p.Y.Hidden = len(order) > mostLabelled
	if !p.Y.Hidden {
		p.Y.Ticks = chart.Categories(numeric.Pick(f.Sizes.Names, order)...)
	}
	// One unit that hardly adjusts has a huge interval for its long run, which must not hide the rest.
	widths := numeric.Minus(high, low)
	slices.Sort(widths)
	if reach := 3 * widths[len(widths)/2]; reach > 0 {
		p.X.Min = max(slices.Min(low), estimates[0]-reach)
		p.X.Max = min(slices.Max(high), estimates[len(estimates)-1]+reach)
	}
	return p.Add(
		chart.VLine{Style: chart.Style{Color: chart.Gray, Width: 0.7}},
		chart.Segments{
			X0:     low,
			Y0:     ranks,
			X1:     high,
			Y1:     ranks,
			Styles: []chart.Style{{Color: chart.Blue}},
			Label:  "95% interval",
		},
		chart.Points{X: estimates, Y: ranks, Label: "one unit"},
		chart.VLine{X: term.Estimate, Style: figure.Reference, Label: "whole panel"})
}

// mostPanels is as many units as get a panel each. More share one.
const mostPanels = 30

func (f *result) residualsChart(c *eval.Call) *chart.Page {
	all := figure.Along(c, f.About.When)
	shared := all.Panel("", "residual").Zero()
	page := &chart.Page{Title: "Residuals of each unit", SharedX: true}
	f.eachUnit(func(name string, from, to int) {
		line := figure.Timeline{Times: all.Times[from:to], Axis: all.Axis, Periods: f.About.Periods[from:to]}
		shared.Add(chart.Line{
			X:     line.Times,
			Y:     f.Residuals[from:to],
			Style: chart.Style{Color: chart.Gray, Width: 0.5},
			Label: "one unit",
		})
		if f.Sizes.Len() <= mostPanels {
			own := line.Residuals(name, "", f.Residuals[from:to])
			page.Panels = append(page.Panels, own.Add(chart.Extent{X: all.Times, Y: f.Residuals}))
		}
	})
	if page.Panels == nil {
		page.Panels = []*chart.Panel{shared}
	}
	return page
}
