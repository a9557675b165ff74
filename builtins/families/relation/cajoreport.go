package relation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/models/johansen"
)

// Report implements fit.Reporter.
func (t *rankTest) Report(c *eval.Call) *document.Document {
	facts := fmt.Sprintf("%s; %s; %s", results.Counted(t.Changes.Rows, "observation"),
		results.Counted(t.Lags, "lag"), termsOf[t.Terms].words)
	if t.Season != nil {
		facts += "; " + results.Counted(*t.Season, "season")
	}
	if t.Dummies != nil {
		facts += "; with " + strings.Join(t.Dummies.ColNames, ", ")
	}
	matrix := func(title string, m record.Matrix) *document.Table {
		table := fit.Tabulate(c, m.Value(), 4, 4)
		table.Title = []string{title}
		table.Spaced = true
		return table
	}
	return &document.Document{
		Title: "Johansen " + t.testName() + ": " + strings.Join(t.X.ColNames, ", "),
		Facts: []string{facts},
		Tables: []*document.Table{
			t.table(),
			matrix("Eigenvectors (V), a relation in each column:", t.Vectors),
			matrix("Loadings (W):", t.Loadings),
		},
	}
}

func (t *rankTest) table() *document.Table {
	table := document.New("Statistic", "10%", "5%", "1%", "p-value")
	table.Columns[0].Head, table.Spaced = "H0", true
	ps := t.pValues(termsOf[t.Terms].limit)
	drifting := t.pValues(johansen.Drift)
	if t.Terms == "none" {
		table.Columns = append(table.Columns, document.Column{Head: "p with drift"})
	}
	for i, statistic := range slices.Backward(t.Statistic) {
		cells := []document.Cell{document.Fixed(statistic, 3)}
		for _, point := range t.Critical.Row(i) {
			cells = append(cells, document.Fixed(point, 2))
		}
		cells = append(cells, document.P(ps[i], document.PDecimals),
			document.P(drifting[i], document.PDecimals))
		table.AddRow(hypothesis(t.Count-1-i), cells[:len(table.Columns)-1]...)
	}
	switch rank := rankAt5(ps); {
	case rank < 0:
		table.Notes = []string{"No rank is selected: there are too many variables for the p-values."}
		return table
	case t.Terms == "none" && rank != rankAt5(drifting):
		table.Notes = []string{
			fmt.Sprintf("Rank at 5%%: %d if no series drifts; %d if any does, as vecrank assumes.",
				rank, rankAt5(drifting)),
		}
	default:
		table.Notes = []string{fmt.Sprintf("Rank at 5%%: %d.", rank)}
	}
	table.Notes = append(table.Notes,
		"These tests are for long samples; vecrank() adjusts them for short ones.")
	return table
}

// Chart implements fit.Charted: each relation over time.
func (t *rankTest) Chart(c *eval.Call) *chart.Page {
	graphics.CheckPanels(t.Count)
	line := figure.Along(c, t.When)
	page := &chart.Page{}
	for j, relation := range johansen.Relations(c.Context(),
		t.Levels.Columns(), t.Vectors.Columns()[:t.Count]) {
		page.Panels = append(page.Panels,
			line.Panel(fmt.Sprint("Relation ", j+1), "").Add(chart.Line{X: line.Times, Y: relation}))
	}
	return page
}
