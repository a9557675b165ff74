package levels

import (
	"fmt"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// Chart implements fit.Charted: the fit in levels above its residuals.
func (f *Fit) Chart(c *eval.Call) *chart.Page {
	m := f.Model
	title, _ := f.Heading(c)
	line := figure.Along(c, f.Periodic(c, m.Sample))
	line.Periods = m.Periods()
	page := chart.Stack(
		line.Fit(title, f.Response(), m.Response(ardl.Levels), m.Fitted(ardl.Levels), "fitted"),
		line.Residuals("", "residual", m.Residuals))
	page.Heights = []float64{2, 1}
	return page
}

// maxCandidates is as many as have room for their labels.
const maxCandidates = 30

// SearchChart shows the criterion of the best candidates.
func (f *Fit) SearchChart(c *eval.Call) *chart.Page {
	if f.Top == nil {
		panic(value.Errorf(`which = "search" needs a fit whose lags were searched, ` +
			`but all orders of this one were given`))
	}
	top := record.Field[record.Frame](c, f.Top, f.Origin(), "top")
	shown := min(top.Rows(), maxCandidates)
	if shown == 0 {
		panic(record.Damaged(f.Origin(), "top"))
	}
	orders, scores := top.Values[:top.Len()-1], top.Values[top.Len()-1][:shown]
	labels := make([]string, shown)
	for i := range labels {
		labels[i] = "(" + results.JoinInts(value.Map(orders, func(column []float64) int {
			return int(column[i])
		}), ",") + ")"
	}

	title := fmt.Sprintf("The best %d of %s", shown, results.Counted(int(f.Candidates), "combination"))
	panel := chart.NewPanel(title, results.Criterion(f.Stored.Criterion), "lag orders")
	panel.Y.Ticks = chart.Categories(labels...)
	panel.Y.Min, panel.Y.Max = float64(shown)+0.3, 0.7
	places := value.Map(panel.Y.Ticks, func(t chart.Tick) float64 { return t.At })
	best := chart.Symbol{Marker: chart.Dot, Color: chart.Red, Size: 1.4}
	return chart.NewPage(panel.Add(
		chart.Guides{NX: 1, Style: chart.Style{Color: chart.LightGray, Dash: chart.Dotted}},
		chart.Points{X: scores, Y: places},
		chart.Points{X: scores[:1], Y: places[:1], Symbols: []chart.Symbol{best}, Label: "chosen"}))
}
