package roots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/unitroot"
)

var termWords = map[unitroot.Terms]string{
	unitroot.NoConstant: "no intercept",
	unitroot.Constant:   "intercept",
	unitroot.Trend:      "intercept and trend",
}

// nullWords give the hypothesis of each statistic, where that is not simply a unit root.
var nullWords = map[string]string{
	"phi1": "a unit root and no drift",
	"phi2": "a unit root, no drift and no trend",
	"phi3": "a unit root and no trend",
	"eta":  "stationarity",
}

// Report implements fit.Reporter.
func (t *seriesTest) Report(c *eval.Call) *document.Document {
	ps, a := t.pValues(c), t.About
	doc := &document.Document{
		Title: strings.TrimSuffix(t.Name, " Test") + " test of " + a.Series,
		Facts: t.facts(),
	}
	doc.Add(t.table(ps))
	if t.Regression != nil {
		doc.Add(t.regressionTable(c))
	}
	if a.Method == unitroot.JointADF && a.Terms == unitroot.NoConstant {
		doc.Note("If these are the residuals of a regression, this test rejects too often; use egranger().")
	}
	finding := "do not show"
	if ps[0] <= 0.05 {
		finding = "show"
	}
	claim := "returns to a stable path"
	if a.Method == unitroot.MethodKPSS {
		claim = "has a unit root"
	}
	doc.Note(fmt.Sprintf("At the 5%% level the data %s that %s %s.", finding, a.Series, claim))
	return doc
}

func (t *seriesTest) facts() []string {
	a := t.About
	lags := results.Counted(t.lagsUsed(), "lag")
	if a.Criterion != "" && a.Lags > 0 {
		lags += fmt.Sprintf(", chosen by %s from 1 to %d; 0 was not tried",
			results.Criterion(string(a.Criterion)), a.Lags)
	}
	facts := []string{
		fmt.Sprintf("Series: %s, %s; %s", a.Span, results.Counted(a.When.Len(), "value"), termWords[a.Terms]),
		lags,
	}
	if t.Break > 0 {
		in := strings.Replace(string(a.BreakIn), "both", "intercept and trend", 1)
		facts = append(facts, fmt.Sprintf("Break in the %s after %s", in, a.BreakLabel))
	}
	return facts
}

// critical is the printed value of statistic number i at a level such as "5pct".
func (t *seriesTest) critical(i int, level string) float64 {
	return t.Critical.Data[slices.Index(t.levels(), level)*len(t.Statistic.Data)+i]
}

func (t *seriesTest) table(ps []float64) *document.Table {
	table := document.New("Statistic", "10%", "5%", "1%", "p-value").Widen(7)
	table.Columns = append(table.Columns, document.Column{Head: " H0", Align: document.Left})
	for i, name := range t.rowNames() {
		cells := []document.Cell{document.Fixed(t.Statistic.Data[i], 3)}
		for _, level := range []string{"10pct", "5pct", "1pct"} {
			cells = append(cells, document.Fixed(t.critical(i, level), 3).OrBlank())
		}
		null, special := nullWords[name]
		if !special {
			null = "a unit root"
		}
		table.AddRow(name, append(cells, document.P(ps[i], 4), document.Text(" "+null))...)
	}
	note := "The p-values are simulated for this length and these lags."
	if !math.IsNaN(t.critical(0, "5pct")) {
		note = "The critical values are from printed tables. " + note
	}
	table.Notes = []string{note}
	return table
}

func (t *seriesTest) regressionTable(c *eval.Call) *document.Table {
	summary := t.Regression
	if value.Inherits(summary, "lm") {
		summary = c.Invoke("summary", summary)
	}
	m := record.Field[record.Matrix](c, value.Get(summary, "coefficients"), t.Origin(), "testreg")
	if !m.Is(len(m.RowNames), 4) {
		panic(record.Damaged(t.Origin(), "testreg"))
	}
	residuals := value.Get(summary, "residuals").Len()
	block := fit.Independent(m.RowNames, m.Column(0), m.Column(1), float64(residuals-m.Rows))
	for i, term := range block.Terms {
		if !strings.Contains(term.Name, ".diff.lag") && !strings.HasPrefix(term.Name, "y.dl") {
			block.Terms[i].P = math.NaN()
		}
	}
	table := block.Tabulate()
	table.Title = []string{"Test regression, " + results.Counted(residuals, "observation") + ":"}
	table.Notes = []string{"Under a unit root the usual p-values hold only for lagged changes."}
	return table
}

// Chart implements fit.Charted.
func (t *seriesTest) Chart(c *eval.Call) *chart.Page {
	line := figure.Along(c, t.About.When)
	switch {
	case t.Path != nil:
		return chart.NewPage(t.pathPanel(line))
	case t.Detrended != nil:
		line.Times = line.Times[:len(t.Detrended)]
		return chart.NewPage(line.Residuals(t.About.Series+", detrended by GLS", t.About.Series, t.Detrended))
	}
	line.Times = line.Times[len(line.Times)-len(t.Residuals):]
	return chart.Stack(
		line.Residuals("Residuals of the test of "+t.About.Series, "residual", t.Residuals),
		figure.Correlogram("", t.Residuals))
}

// pathPanel draws the statistic at each break.
func (t *seriesTest) pathPanel(line figure.Timeline) *chart.Panel {
	panel := line.Panel("Zivot-Andrews test of "+t.About.Series, "t at each break")
	panel.Add(chart.Line{X: line.Times[:len(t.Path)], Y: t.Path, Label: "statistic"})
	for i, level := range t.levels() {
		style := chart.Series(i + 1)
		style.Dash = chart.Dashed
		panel.Add(chart.HLine{
			Y:     t.critical(0, level),
			Style: style,
			Label: strings.Replace(level, "pct", "% value", 1),
		})
	}
	at := line.Times[max(t.Break-1, 0)]
	return panel.Add(chart.VLine{
		X:     at,
		Style: chart.Style{Color: chart.Gray, Dash: chart.Dotted},
		Label: "break",
	})
}
