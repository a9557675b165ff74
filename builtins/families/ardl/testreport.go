package ardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// Report implements fit.Reporter.
func (t *boundsTest) Report(*eval.Call) *document.Document {
	doc := &document.Document{
		Title: "Bounds test for a level relationship (Pesaran, Shin and Smith 2001)",
		Facts: t.facts(),
	}
	table := t.Table(t.F, t.T)
	table.Notes = []string{
		decisionLine("Published rule", t.Decision),
		"Rejection needs both statistics beyond their I(1) bounds; " +
			"either one short of its I(0) bound means no rejection.",
	}
	if coefficients := t.N - t.DF[1]; t.Method == ardl.Surface && t.N < 3*coefficients {
		table.Notes = append(table.Notes,
			"With fewer than 3 observations for each coefficient these bounds can be off by 5%; "+
				"exact = TRUE simulates them for this design.")
	}
	table.Notes = append(table.Notes, t.waldLines()...)
	doc.Add(table)
	if t.Adjusted != nil {
		doc.Add(t.adjustedTable())
	}
	if t.Boot != nil {
		doc.Add(t.Boot.table())
	}
	if t.Grounds == nil {
		doc.Note("This test is from an earlier version, and has only the published rule; " +
			"run ectest() again for a verdict.")
	} else {
		doc.Note(t.conclusion()...)
	}
	return doc
}

func (t *boundsTest) facts() []string {
	null := fmt.Sprintf("H0: no level relationship between %s and %s",
		t.Fit.Response(), strings.Join(t.Fit.Regressors(), ", "))
	if t.Regressors == 0 {
		null = fmt.Sprintf("H0: %s has a unit root", t.Fit.Response())
	}
	terms := levels.CaseLine(t.Case)
	if t.Refitted {
		refits := []string{"without an intercept", "with an intercept only", "with a trend"}
		terms += " (refitted " + refits[t.Case.Terms()] + ")"
	}
	source := "Finite-sample bounds"
	switch t.Method {
	case ardl.Asymptotic:
		source = "Asymptotic bounds"
	case ardl.Simulation:
		source = fmt.Sprintf("Simulated bounds (%d draws)", t.Reps)
	}
	design := fmt.Sprintf("%s: %s, %s, %s", source, results.Counted(t.Regressors, "regressor"),
		results.Counted(t.N, "observation"), results.Counted(t.ShortRun, "short-run coefficient"))
	return append([]string{null, terms, design, t.Fit.LagsLine()}, t.Fit.Restrictions()...)
}

// decisionLine gives the decisions of some rule.
func decisionLine(rule string, decisions record.Named[string]) string {
	parts := make([]string, decisions.Len())
	for i, level := range decisions.Names {
		parts[i] = decisions.Values[i] + " at " + level
	}
	return rule + ": " + strings.Join(parts, ", ")
}

func (t *boundsTest) waldLines() []string {
	statistic, df, p := t.Wald.Values[0], t.Wald.Values[1], t.Wald.Values[2]
	if df == 0 {
		return nil
	}
	lines := []string{
		"", fmt.Sprintf("Long-run coefficients all zero: chi2(%.0f) = %.3f, p-value %s",
			df, statistic, document.PEquals(p, 4)),
	}
	if p > 0.05 && slices.Contains(t.Decision.Values, string(bounds.Rejection)) {
		lines = append(lines,
			fmt.Sprintf("Note: they are not significant at 5%%, so %s may be stationary by itself "+
				"rather than tied to the regressors.", t.Fit.Response()))
	}
	return lines
}

// Chart implements fit.Charted.
func (t *boundsTest) Chart(*eval.Call) *chart.Page {
	title := "Bounds test"
	statistics := []float64{t.F, t.T}
	critical := t.Critical
	if a := t.Adjusted; a != nil {
		title, statistics, critical = "Bounds test, with adjusted bounds", a.Statistic.Values, a.Critical
	}
	return &chart.Page{Title: title, Cols: 2, Panels: []*chart.Panel{
		t.panel(critical, 0, statistics[0], "F: rejects above the bars"),
		t.panel(critical, 1, statistics[1], "t: rejects below the bars"),
	}}
}

// panel sets a statistic against a row of the bounds.
func (t *boundsTest) panel(critical record.Matrix, row int, statistic float64, title string) *chart.Panel {
	bars := chart.Boxes{
		Fills:   []chart.Color{chart.Tint(chart.Blue, 0.3)},
		Borders: []chart.Style{{Color: chart.Blue}},
		Label:   "I(0) to I(1) bound",
	}
	for i := range t.Decision.Len() {
		bars.X0 = append(bars.X0, float64(i)+0.7)
		bars.X1 = append(bars.X1, float64(i)+1.3)
		bars.Y0 = append(bars.Y0, critical.At(row, 2*i))
		bars.Y1 = append(bars.Y1, critical.At(row, 2*i+1))
	}
	name := levels.Statistics[row]
	panel := chart.NewPanel(title, "level", name)
	panel.X.Ticks = chart.Categories(t.Decision.Names...)
	panel.X.Min, panel.X.Max = 0.5, float64(t.Decision.Len())+0.5
	found := chart.HLine{Y: statistic, Style: chart.Style{Color: chart.Red, Width: 2}}
	found.Label = strings.Replace(fmt.Sprintf("%s = %.3f", name, statistic), "-", "−", 1)

	// On the scale of a statistic far beyond them, the bars would be
	// slivers. It goes to the edge, past the last tick.
	const far, ticked, edge = 2.5, 1.2, 1.4
	outermost := slices.Max(value.Map(critical.Row(row), math.Abs))
	if math.Abs(statistic) > far*outermost {
		found.Y = math.Copysign(edge*outermost, statistic)
		found.Dash = chart.LongDash
		found.Label += ", off the scale"
		panel.Y.Ticks = append(chart.RoundTicks(0, math.Copysign(ticked*outermost, statistic)),
			chart.Tick{At: found.Y, Label: "…"})
	}
	return panel.Add(bars, chart.Extent{Y: []float64{0}}, found)
}
