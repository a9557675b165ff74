package dlm

import (
	"fmt"
	"maps"
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/diagnostics"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

// timesAt places rows of the data, counted from 1, by the times in a field dated, or else by their numbers.
func timesAt(h value.Host, r results.Reader, rows []int) figure.Timeline {
	if !r.Has("dated") {
		return figure.Counted("row", numbers(rows...).Data)
	}
	l := figure.Along(h, r.Get("dated"))
	l.Times = value.Map(rows, func(row int) float64 {
		if row < 1 || row > len(l.Times) {
			panic(r.Damaged("dated"))
		}
		return l.Times[row-1]
	})
	return l
}

func plotFit(c *eval.Call) value.Value {
	r, model := results.Read(c, c.Arg("x"), aFit), modelOf(c, c.Arg("x"))
	about, regression := r.Part("about"), results.Read(c, model, aFit)
	rows := rowsOf(about)
	y, e := responseOf(c, model)
	if len(y) != len(rows) {
		panic(about.Damaged("rows"))
	}
	l := timesAt(c, about, rows)
	l.Periods = rows
	page := chart.NewPage(l.Fit("", about.String("response"), y, regression.Floats("fitted.values", len(y)), "fitted"), l.Residuals("", "residual", e))
	page.Title, page.Cols = about.String("title"), 1
	if !r.Has("equation") {
		return graphics.Draw(c, page)
	}
	equation, t := r.Part("equation"), dist.QT(0.025, regression.Float("df.residual"), dist.Upper)
	for _, weights := range perRegressor(equation, "weights") {
		var bars chart.ErrorBars
		var kept []float64
		for lag, se := range equation.Part("weights.se").Floats(weights.Name, len(weights.Values)) {
			if w := weights.Values[lag]; w != 0 || se != 0 {
				bars.X, bars.Low, bars.High, kept = append(bars.X, float64(lag)), append(bars.Low, w-t*se), append(bars.High, w+t*se), append(kept, w)
			}
		}
		panel := chart.NewPanel("", "lag", "weight of "+weights.Name)
		panel.X.Kind, panel.X.Min, panel.X.Max, bars.Color = chart.Whole, -0.3, float64(len(weights.Values))-0.7, chart.Blue
		page.Panels = append(page.Panels, panel.Zero().Add(chart.Extent{Y: []float64{0}}, bars, chart.Points{X: bars.X, Y: kept}))
	}
	if len(page.Panels) > 3 {
		page.Cols = 2
	}
	return graphics.Draw(c, page)
}

func plotForecast(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), aForecast).Part("about")
	y, mean := r.Floats("y", results.AnyLength), r.Floats("mean", results.AnyLength)
	if len(y) < 2 {
		panic(r.Damaged("y"))
	}
	from := max(len(y)-figure.Recent(len(mean)), 0)
	l := timesAt(c, r, value.Span(from+1, len(y)+1))
	time, last := l.Times, len(l.Times)-1
	ahead := value.Map(value.Span(1, len(mean)+1), func(step int) float64 { return time[last] + float64(step)*(time[last]-time[0])/float64(last) })
	band := chart.Band{Low: r.Floats("lower", len(mean)), High: r.Floats("upper", len(mean)), Label: results.Percent(r.Float("level")) + " band"}
	return graphics.Draw(c, chart.NewPage(l.Forecast("Forecast of "+r.String("response"), r.String("response"), y[from:], ahead, mean, band)))
}

// commonLines returns the scores by q of the models with one p for all regressors, by that p.
func commonLines(h value.Host, r results.Reader) map[float64]chart.Line {
	lines := map[float64]chart.Line{}
	add := func(p, q, score float64) {
		lines[p] = chart.Line{X: append(lines[p].X, q), Y: append(lines[p].Y, score)}
	}
	if r.Has("Stat.p") {
		for q, column := range columnsOf(h, r, "Stat.table", 1) {
			for p, score := range column {
				add(float64(p+1), float64(q+1), score)
			}
		}
		return lines
	}
	columns := columnsOf(h, r, "Stat.table", 3)
	m := len(columns) - 2
	for i, p := range columns[0] {
		if p >= 0 && !slices.ContainsFunc(columns[:m], func(other []float64) bool { return other[i] != p }) {
			add(p, columns[m][i], columns[m+1][i])
		}
	}
	return lines
}

func plotOrders(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), someOrders)
	panel, lines := chart.NewPanel("Orders for "+r.Part("about").String("title"), "q", r.Part("about").String("ic")), commonLines(c, r)
	panel.X.Kind = chart.Whole
	for i, p := range slices.Sorted(maps.Keys(lines)) {
		line := lines[p]
		line.Style, line.Marked, line.Label = chart.Series(i), true, fmt.Sprintf("p = %.0f", p)
		panel.Add(line)
	}
	return graphics.Draw(c, chart.NewPage(panel.Add(chart.Points{X: r.Floats("q", 1), Y: r.Floats("min.Stat", 1), Label: "chosen: p = " + results.JoinInts(ordersIn(r), ", "),
		Symbols: []chart.Symbol{{Marker: chart.FilledDiamond, Color: chart.Black, Size: 1.6}}})))
}

func plotBound(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("x"), aBoundsTest)
	if len(pathsOf(r)) == 0 {
		panic(value.Errorf("this result has no stability paths; they need ECM = TRUE, stability = TRUE and a few residual degrees of freedom"))
	}
	return graphics.Draw(c, stabilityPage(c, r))
}

func stabilityPage(h value.Host, r results.Reader) *chart.Page {
	return chart.Stack(value.Map(pathsOf(r), func(path value.Field) *chart.Panel {
		rows := results.Read(h, path.Value, aBoundsTest).Ints("time", results.AnyLength)
		return diagnostics.PathPanel(h, path.Value, timesAt(h, r.Part("charts"), rows))
	})...)
}

func plotRolling(c *eval.Call) value.Value { return graphics.Draw(c, rollingPage(c, c.Arg("x"))) }

func rollingPage(h value.Host, result value.Value) *chart.Page {
	r := results.Read(h, result, someCorrelations)
	about, filtered := r.Part("about"), r.Floats("rolcCor.avr.filtered", results.AnyLength)
	widths, n := about.Ints("widths", results.AnyLength), len(filtered)
	l := timesAt(h, about, value.Span(1, n+1))
	panel, cor := l.Panel(about.String("title"), "correlation"), r.Floats("rolCor", n*len(widths))
	panel.Y.Min, panel.Y.Max = -1, 1
	for i, w := range widths {
		style := chart.Series(i)
		style.Color, style.Width = chart.Tint(style.Color, 0.65), 1
		panel.Add(chart.Line{X: l.Times, Y: cor[i*n:][:n], Style: style, Label: fmt.Sprintf("width %d", w)})
	}
	panel.Add(chart.Line{X: l.Times, Y: filtered, Style: chart.Style{Color: chart.Black, Width: 2.5}, Label: "filtered mean"})
	level := about.Float("level")
	// A constant series has no interval, and its line lies at its mean already.
	if t, err := inference.TTest(numeric.Present(filtered), nil, inference.MeanOptions{Level: level}); err == nil {
		limit := chart.Style{Color: chart.Color{R: 220, A: 255}, Dash: chart.Dashed}
		panel.Add(chart.HLine{Y: t.Means[0], Label: "its mean"}, chart.HLine{Y: t.Interval[0], Style: limit, Label: results.Percent(level) + " interval"}, chart.HLine{Y: t.Interval[1], Style: limit})
	}
	return chart.NewPage(panel)
}
