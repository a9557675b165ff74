package levels

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/models/bounds"
)

// The names of the rows and the columns of a bounds test's matrices.
var (
	Statistics = []string{"F", "t"}
	BoundNames = []string{"I(0)", "I(1)"}
)

// Verdict is the part of a result that holds a bounds test.
type Verdict struct {
	Critical record.Matrix        `field:"cv"`
	P        record.Matrix        `field:"p.value"`
	Decision record.Named[string] `field:"decision"`
}

// NewVerdict decides at some levels in percent.
func NewVerdict(c *eval.Call, null bounds.Distribution, p bounds.Values, percents []float64) Verdict {
	v := Verdict{Critical: CriticalValues(c, null, percents), P: PValues(p)}
	for _, percent := range percents {
		v.Decision.Add(results.Percent(percent/100), string(bounds.Decide(p, percent/100)))
	}
	return v
}

// Check holds a stored verdict to its shape.
func (v Verdict) Check(r record.Reader) {
	r.Need(v.Decision.Len() > 0, "decision")
	r.Need(v.Critical.Is(2, 2*v.Decision.Len()), "cv")
	r.Need(v.P.Is(2, 2), "p.value")
}

// CriticalValues has a row for F and one for t, and two bounds for each level in percent.
func CriticalValues(c *eval.Call, null bounds.Distribution, percents []float64) record.Matrix {
	var columns [][]float64
	for _, percent := range percents {
		c.Poll()
		cv := null.Critical(percent / 100)
		for b := range BoundNames {
			columns = append(columns, []float64{cv.F[b], cv.T[b]})
		}
	}
	return record.ByColumns(columns, Statistics, BoundHeads(percents))
}

// BoundHeads names both bounds at each level in percent.
func BoundHeads(percents []float64) []string {
	var heads []string
	for _, percent := range percents {
		for _, bound := range BoundNames {
			heads = append(heads, results.Percent(percent/100)+" "+bound)
		}
	}
	return heads
}

// PValues has a row for F and one for t, and a column for each bound.
func PValues(p bounds.Values) record.Matrix {
	return record.ByRows([][]float64{p.F[:], p.T[:]}, Statistics, BoundNames)
}

// Table lays out the two statistics with their bounds and p-values.
func (v Verdict) Table(f, t float64) *document.Table {
	return BoundsTable(v.Decision.Names, Statistics, []float64{f, t}, v.Critical, v.P)
}

// BoundsTable has a row for each named statistic, with both bounds at each level and both p-values.
func BoundsTable(levels, names []string, statistics []float64, critical, ps record.Matrix) *document.Table {
	table := document.New("Statistic").Widen(9)
	for _, head := range append(slices.Clone(levels), "p-value") {
		table.Spans = append(table.Spans,
			document.Span{Head: head, First: len(table.Columns), Count: 2, Inset: 6})
		for _, bound := range BoundNames {
			table.Columns = append(table.Columns, document.Column{Head: bound, Width: 7})
		}
	}
	for row, name := range names {
		cells := []document.Cell{document.Fixed(statistics[row], 3)}
		for _, bound := range critical.Row(row) {
			cells = append(cells, document.Fixed(bound, 3))
		}
		for _, p := range ps.Row(row) {
			cells = append(cells, document.P(p, document.PDecimals))
		}
		table.AddRow(name, cells...)
	}
	return table
}

// Tests lists the two statistics, each with the p-value at its I(1) bound.
func (v Verdict) Tests(f, t float64) []fit.Test {
	return []fit.Test{
		{Method: "Bounds F test, I(1) bound", Statistic: f, P: v.P.At(0, 1), Parameter: math.NaN()},
		{Method: "Bounds t test, I(1) bound", Statistic: t, P: v.P.At(1, 1), Parameter: math.NaN()},
	}
}

// Reading says in plain words what a decision at some level means for y and its regressors.
func Reading(decision, level, y string, regressors []string) string {
	claim := fmt.Sprintf("that %s moves with %s in the long run", y, results.Listed(regressors))
	if len(regressors) == 0 {
		claim = fmt.Sprintf("that %s returns to a stable path", y)
	}
	switch bounds.Decision(decision) {
	case bounds.Rejection:
		return fmt.Sprintf("At the %s level the data show %s.", level, claim)
	case bounds.Inconclusive:
		return fmt.Sprintf("At the %s level the data neither show nor rule out %s.", level, claim)
	}
	return fmt.Sprintf("At the %s level the data do not show %s.", level, claim)
}

// BoundsFacts are the lines of a bounds test at the foot of a table.
func BoundsFacts(f, t float64, decision string) []fit.Fact {
	return []fit.Fact{
		fit.Number("Bounds F", f), fit.Number("Bounds t", t), fit.Words("Decision at 5%", decision),
	}
}
