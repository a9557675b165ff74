package ardl

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

func plotFit(c *eval.Call) value.Value {
	fit := fitArg(c, "x")
	if c.Choice("which") == "search" {
		return graphics.Draw(c, chart.NewPage(searchPanel(c, fit)))
	}
	m := Model(c, fit)
	l := figure.Along(c, value.TakeRows(c, Times(c, fit, m), m.Sample))
	l.Periods = m.Periods()
	page := chart.Stack(l.Fit(header(c, fit)[0], m.Data.Y.Name, m.Response(ardl.Levels), m.Fitted(ardl.Levels), "fitted"), l.Residuals("", "residual", m.Residuals))
	page.Heights = []float64{2, 1}
	return graphics.Draw(c, page)
}

// maxCandidates is as many as have room for their labels.
const maxCandidates = 30

func searchPanel(c *eval.Call, fit value.Value) *chart.Panel {
	r := results.Read(c, fit, aFit)
	if !r.Has("top") {
		panic(value.Errorf(`which = "search" needs a fit whose lags were searched, but all orders of this one were given`))
	}
	top, names := r.Part("top"), value.Names(r.Get("top"))
	values := top.Floats("value", results.AnyLength)
	orders := make([][]int, min(len(values), maxCandidates))
	for _, name := range names[:len(names)-1] {
		for i, order := range top.Ints(name, len(values))[:len(orders)] {
			orders[i] = append(orders[i], order)
		}
	}
	if len(orders) == 0 {
		panic(r.Damaged("top"))
	}
	panel := chart.NewPanel(fmt.Sprintf("The best %d of %s", len(orders), results.Counted(r.Int("numcombs"), "combination")),
		results.Criterion(r.Part("model").String("criterion")), "lag orders")
	panel.Y.Ticks = chart.Categories(value.Map(orders, func(o []int) string { return "(" + results.JoinInts(o, ",") + ")" })...)
	panel.Y.Min, panel.Y.Max = float64(len(orders))+0.3, 0.7
	places := value.Map(panel.Y.Ticks, func(t chart.Tick) float64 { return t.At })
	return panel.Add(chart.Guides{NX: 1, Style: chart.Style{Color: chart.LightGray, Dash: chart.Dotted}},
		chart.Points{X: values[:len(orders)], Y: places},
		chart.Points{X: values[:1], Y: places[:1], Symbols: []chart.Symbol{{Marker: chart.Dot, Color: chart.Red, Size: 1.4}}})
}

// responses is the rows of one term in a result of multipliers or asymmetry.
type responses struct {
	frame results.Reader
	total int // of all rows
	term  string
	rows  []int
	t     float64 // the quantile of a 95% band
}

// responsesOf groups the rows of x by term. It gives nil if x has lost one of
// the columns, and is then no more than a data frame.
func responsesOf(c *eval.Call, columns ...string) []responses {
	x := c.Arg("x")
	if slices.ContainsFunc(append(columns, "term", "h"), func(name string) bool { return value.Get(x, name).Len() == 0 }) {
		return nil
	}
	df := math.Inf(1)
	if given := value.GetAttr(x, "df"); given != nil && given.Len() == 1 {
		df = value.AsFloats(c, given)[0]
	}
	terms := value.AsStrings(c, value.Get(x, "term"))
	groups, firsts := value.Groups(c, value.New(terms))
	graphics.CheckPanels(len(firsts))
	all := value.Map(firsts, func(row int) responses {
		return responses{results.Read(c, x, "a table of multipliers"), len(terms), terms[row], nil, dist.QT(0.025, df, dist.Upper)}
	})
	for row, i := range groups {
		all[i].rows = append(all[i].rows, row)
	}
	return all
}

func (r responses) column(name string) []float64 {
	return results.Pick(r.frame.Floats(name, r.total), r.rows)
}

// panel starts a panel with the 95% band about a column.
func (r responses) panel(title, centre, se, label string) *chart.Panel {
	low, high := figure.Limits(r.column(centre), r.column(se), r.t)
	return figure.Counted("periods", nil).Panel(title, "").Zero().Add(chart.Band{X: r.column("h"), Low: low, High: high, Color: chart.Tint(chart.Gray, 0.25), Label: label})
}

func (r responses) line(y []float64, style chart.Style, label string) chart.Line {
	return chart.Line{X: r.column("h"), Y: y, Style: style, Label: label}
}

func plotMultipliers(c *eval.Call) value.Value {
	var panels []*chart.Panel
	for i, r := range responsesOf(c, "delay", "delay_se", "interim", "interim_se") {
		band, longRun := "95% band", "long run"
		if i > 0 {
			band, longRun = "", ""
		}
		delay, interim := r.panel(r.term+": delay", "delay", "delay_se", band), r.panel(r.term+": interim", "interim", "interim_se", "")
		if theta := value.GetAttr(c.Arg("x"), "longrun"); theta != nil && slices.Contains(value.Names(theta), r.term) {
			at := value.AsFloats(c, theta)[slices.Index(value.Names(theta), r.term)]
			interim.Add(chart.HLine{Y: at, Style: figure.Reference, Label: longRun})
		}
		panels = append(panels, delay.Add(r.line(r.column("delay"), chart.Series(0), "")), interim.Add(r.line(r.column("interim"), chart.Series(0), "")))
	}
	if panels == nil {
		return c.NextMethod()
	}
	return graphics.Draw(c, &chart.Page{Panels: panels, Cols: 2})
}

func plotAsymmetry(c *eval.Call) value.Value {
	var panels []*chart.Panel
	for _, r := range responsesOf(c, "pos", "neg", "difference", "se") {
		fall := value.Map(r.column("neg"), func(v float64) float64 { return -v })
		panels = append(panels, r.panel("Response to "+r.term, "difference", "se", "95% band").Add(
			r.line(r.column("pos"), chart.Series(0), "to a rise"), r.line(fall, chart.Series(1), "to a fall"),
			r.line(r.column("difference"), chart.Style{Color: chart.Black, Dash: chart.Dashed}, "difference")))
	}
	if panels == nil {
		return c.NextMethod()
	}
	return graphics.Draw(c, chart.NewPage(panels...))
}

func plotForecast(c *eval.Call) value.Value {
	x := c.Arg("x")
	attr := value.GetAttr(x, "past")
	if attr == nil || slices.ContainsFunc([]string{"fit", "lwr", "upr"}, func(name string) bool { return value.Get(x, name).Len() == 0 }) {
		return c.NextMethod()
	}
	const what = "a result of forecast()"
	r, past := results.Read(c, x, what), results.Read(c, attr, what)
	l := figure.Along(c, past.Get("time"))
	y, mean := past.Floats("y", len(l.Times)), r.Floats("fit", len(value.RowNames(x)))
	if len(l.Times) == 0 {
		panic(past.Damaged("time"))
	}
	// The row names are the steps, also after some rows were dropped.
	ahead := value.MapSlowly(c, value.RowNames(x), func(name string) float64 {
		step, _ := value.ParseNumber(name)
		return l.Times[len(l.Times)-1] + step*past.Float("step")
	})
	band := chart.Band{Low: r.Floats("lwr", len(ahead)), High: r.Floats("upr", len(ahead)), Label: results.Percent(past.Float("level")) + " band"}
	return graphics.Draw(c, chart.NewPage(l.Forecast("Forecast of "+past.String("name"), past.String("name"), y, ahead, mean, band)))
}

func plotEctest(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), "a result of ectest()")
	levels := value.Names(r.Get("decision"))
	cv := r.Floats("cv", 4*len(levels))
	var panels []*chart.Panel
	for row, name := range statisticNames {
		bars := chart.Boxes{Fills: []chart.Color{chart.Tint(chart.Blue, 0.3)}, Borders: []chart.Style{{Color: chart.Blue}}, Label: "I(0) to I(1) bound"}
		for i := range levels {
			bars.X0, bars.X1 = append(bars.X0, float64(i)+0.7), append(bars.X1, float64(i)+1.3)
			bars.Y0, bars.Y1 = append(bars.Y0, cv[4*i+row]), append(bars.Y1, cv[4*i+2+row])
		}
		panel := chart.NewPanel([]string{"F: rejects above the bars", "t: rejects below the bars"}[row], "level", name)
		panel.X.Ticks, panel.X.Min, panel.X.Max = chart.Categories(levels...), 0.5, float64(len(levels))+0.5
		panels = append(panels, panel.Add(bars, chart.Extent{Y: []float64{0}},
			chart.HLine{Y: r.Float(name), Style: chart.Style{Color: chart.Red, Width: 2}, Label: fmt.Sprintf("%s = %.3f", name, r.Float(name))}))
	}
	return graphics.Draw(c, &chart.Page{Title: "Bounds test", Panels: panels, Cols: 2})
}
