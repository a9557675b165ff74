package coint

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/johansen"
)

// rankTest is the result of vecrank. What is not selected is NA.
type rankTest struct {
	Table    rankRows    `field:"table"`
	Rank     value.Value `field:"rank"`
	Selected value.Value `field:"selected" len:"4"`
	system
	Adjusted *adjustedRows `field:"adjusted,omit"` // nil in a result from a release that gave no verdict
	Verdict  value.Value   `field:"verdict,omit"`
	fit.Doubts
}

// adjustedRows has the statistics that allow for a short sample.
type adjustedRows struct {
	Rank  []int     `field:"rank"`
	Trace []float64 `field:"trace" len:"rank"`
	Max   []float64 `field:"max" len:"rank"`
}

func (adjustedRows) Class() []string { return []string{"data.frame"} }

// rankRows has a row for each rank.
type rankRows struct {
	Rank       []int     `field:"rank"`
	Parameters []int     `field:"parms" len:"rank"`
	LogLik     []float64 `field:"ll" len:"rank"`
	Eigenvalue []float64 `field:"eigenvalue" len:"rank"`
	Trace      rankTests `field:"trace,flat"`
	Max        rankTests `field:"max,flat"`
	AIC        []float64 `field:"aic"`
	HQ         []float64 `field:"hq"`
	BIC        []float64 `field:"bic"`
}

// rankTests are the statistics of one kind, with their critical values.
type rankTests struct {
	Statistic []float64 `field:"*" len:"rank"`
	At5       []float64 `field:"*5" len:"rank"`
	At1       []float64 `field:"*1" len:"rank"`
}

func (t *rankTests) add(statistic, at5, at1 float64) {
	t.Statistic = append(t.Statistic, statistic)
	t.At5 = append(t.At5, at5)
	t.At1 = append(t.At1, at1)
}

func (rankRows) Class() []string  { return []string{"data.frame"} }
func (*rankTest) Class() []string { return []string{"vecrank"} }
func (*rankTest) Origin() string  { return "a result of vecrank()" }

// Open implements record.Opener.
func (t *rankTest) Open(r record.Reader) {
	t.check(r)
	r.Need(len(t.Table.Rank) == len(t.Variables)+1, "table")
	r.Need(t.Adjusted == nil || len(t.Adjusted.Rank) == len(t.Table.Rank), "adjusted")
	r.Need(t.Adjusted == nil || t.Verdict != nil && t.Verdict.Len() == 4, "verdict")
}

type vecrankArgs struct {
	variablesArgs
	systemArgs
}

func vecrank(c *eval.Call, a vecrankArgs) value.Value {
	analysis := a.analyze(c, a.variablesArgs)
	t := &rankTest{system: analysis.system, Doubts: analysis.doubts}
	rows := &t.Table
	rows.Eigenvalue = append([]float64{math.NaN()}, analysis.Eigenvalues...)
	for i, r := range analysis.Ranks() {
		rows.Rank = append(rows.Rank, i)
		rows.Parameters = append(rows.Parameters, r.Parameters)
		rows.LogLik = append(rows.LogLik, r.LogLik)
		rows.Trace.add(r.Trace, r.Trace5, r.Trace1)
		rows.Max.add(r.Max, r.Max5, r.Max1)
		rows.AIC = append(rows.AIC, r.AIC)
		rows.HQ = append(rows.HQ, r.HQ)
		rows.BIC = append(rows.BIC, r.BIC)
	}

	t.Adjusted = &adjustedRows{Rank: rows.Rank}
	for _, r := range analysis.AdjustedRanks() {
		t.Adjusted.Trace = append(t.Adjusted.Trace, r.Trace)
		t.Adjusted.Max = append(t.Adjusted.Max, r.Max)
	}

	choices := func(s johansen.Selection, ok bool) *value.Integer {
		ranks := value.Ints(s.Trace5, s.Trace1, s.Max5, s.Max1)
		if !ok {
			ranks = value.MakeNA(c, value.KindInteger, 4).(*value.Integer)
			t.Caution("the critical values end at %d variables, so with %d the lowest ranks have none and no "+
				"rank is selected",
				johansen.MaxTabulated, len(t.Variables))
		}
		return ranks
	}
	names := []string{"trace5", "trace1", "max5", "max1"}
	selected := choices(analysis.Select())
	t.Rank = selected.At(0)
	t.Selected = selected.Named(names...)
	t.Verdict = choices(analysis.Verdict()).Named(names...)
	if len(analysis.Slow) > 0 {
		t.Caution("the critical values ignore exog, and slow movement like that of %s shifts them, "+
			"so the tests may find "+
			"too many relations; for a trend use trend =, and for a step test each side of it",
			results.Listed(analysis.Slow))
	}
	return fit.Return(c, t)
}

// Tests implements fit.Tested.
func (t *rankTest) Tests() []fit.Test {
	var tests []fit.Test
	for i, kind := range []rankTests{t.Table.Trace, t.Table.Max} {
		for rank := range t.Variables {
			method := fmt.Sprintf("%s of rank %d", testNames[i], rank)
			tests = append(tests, fit.Test{
				Method:    method,
				Statistic: kind.Statistic[rank],
				P:         math.NaN(),
				Parameter: float64(rank),
			})
		}
	}
	return tests
}

var testNames = []string{"Trace test", "Maximum-eigenvalue test"}

// Report implements fit.Reporter.
func (t *rankTest) Report(c *eval.Call) *document.Document {
	selected := value.AsFloats(c, t.Selected)
	rows := t.Table
	table := &document.Table{Spaced: true}
	for _, head := range []string{"Rank", "Parms", "LL", "Eigenvalue", "Trace", "5%", "1%", "Max", "5%", "1%"} {
		table.Columns = append(table.Columns,
			document.Column{Head: head, Marked: head == "Trace" || head == "Max"})
	}
	for rank := range rows.Rank {
		lead := []document.Cell{
			document.Int(rank), document.Int(rows.Parameters[rank]),
			document.Fixed(rows.LogLik[rank], 3), document.Fixed(rows.Eigenvalue[rank], 5).OrBlank(),
		}
		table.Add(slices.Concat(lead, rows.Trace.cells(rank, selected[0]),
			rows.Max.cells(rank, selected[2]))...)
	}

	doc := &document.Document{Tables: []*document.Table{table}}
	doc.Title, doc.Facts = t.heading("Johansen rank tests")
	if math.IsNaN(selected[0]) {
		doc.Note("No rank is selected: there are too many variables for the critical values.")
		return doc
	}
	rank := int(selected[0])
	table.Notes = []string{fmt.Sprintf("Published rule: rank %d (trace test at 5%%)", rank)}
	if t.Adjusted == nil {
		doc.Note("This test is from an earlier version, and has only the published rule; " +
			"run vecrank() again for a verdict.")
		return doc
	}
	verdict := value.AsFloats(c, t.Verdict)
	doc.Add(t.adjustedTable(verdict))
	if verdict[0] != selected[0] {
		doc.Note("The two rules differ because the published critical values are for long samples, " +
			"and find too many relations in short ones.")
	}
	rank = int(verdict[0])
	doc.Note(rankReading(rank, len(t.Variables)),
		fmt.Sprintf("Selected rank: %d (adjusted trace test at 5%%)", rank))
	return doc
}

// cells marks the statistic at which its test stops.
func (t rankTests) cells(rank int, chosen float64) []document.Cell {
	statistic := document.Fixed(t.Statistic[rank], 3).OrBlank()
	if float64(rank) == chosen && statistic.Text != "" {
		statistic.Marks = "*"
	}
	return []document.Cell{
		statistic, document.Fixed(t.At5[rank], 2).OrBlank(), document.Fixed(t.At1[rank], 2).OrBlank(),
	}
}

// sound returns the tests that the verdict rests on.
func (t *rankTest) sound() (trace, largest rankTests) {
	trace, largest = t.Table.Trace, t.Table.Max
	if t.Adjusted != nil {
		trace.Statistic, largest.Statistic = t.Adjusted.Trace, t.Adjusted.Max
	}
	return trace, largest
}

func (t *rankTest) adjustedTable(verdict []float64) *document.Table {
	table := &document.Table{
		Spaced: true,
		Title:  []string{"Adjusted for the sample's length (Reinsel and Ahn 1992)"},
	}
	for _, head := range []string{"Rank", "Trace", "5%", "1%", "Max", "5%", "1%"} {
		table.Columns = append(table.Columns,
			document.Column{Head: head, Marked: head == "Trace" || head == "Max"})
	}
	trace, largest := t.sound()
	for rank := range t.Variables {
		table.Add(slices.Concat([]document.Cell{document.Int(rank)},
			trace.cells(rank, verdict[0]), largest.cells(rank, verdict[2]))...)
	}
	return table
}

func rankReading(rank, variables int) string {
	switch rank {
	case 0:
		return "The data do not show that these series move together in the long run."
	case variables:
		return "Each of these series seems to return to a stable path by itself."
	}
	return "The data show " + results.Counted(rank, "long-run relation") + " among these series."
}

// Chart implements fit.Charted.
func (t *rankTest) Chart(*eval.Call) *chart.Page {
	k := len(t.Variables)
	ranks := value.Map(t.Table.Rank[:k], func(rank int) float64 { return float64(rank) })
	page := &chart.Page{Cols: 2}
	trace, largest := t.sound()
	label := "statistic"
	if t.Adjusted != nil {
		label = "adjusted statistic"
	}
	for i, tests := range []rankTests{trace, largest} {
		page.Panels = append(page.Panels, figure.Counted("rank under H0", nil).Panel(testNames[i], "").Add(
			chart.Line{X: ranks, Y: tests.Statistic[:k], Marked: true, Label: label},
			chart.Extent{Y: []float64{0}},
			chart.Line{X: ranks, Y: tests.At5[:k], Style: figure.Reference, Label: "5% value"}))
	}
	return page
}
