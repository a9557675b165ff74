package qardl

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

func qardlTable(c *eval.Call) value.Value {
	s, starred := readFit(c, "x"), c.Bool("stars")
	t, medium := s.grid(chosenFamilies(c, "include"), decimals(c), starred), c.Choice("type")
	if medium != "html" && medium != "latex" { // in markup, cells stay plain for the user's own styles
		marked(t)
	}
	counts := slices.Repeat([]string{strconv.Itoa(s.Int("nobs"))}, len(s.Tau))
	t.Rows = append(t.Rows, document.Row{Cells: append([]string{paper.Observations}, counts...), Rule: true})
	t.Ruled, t.Notes = true, []string{fmt.Sprintf("QARDL(%d, %d). Standard errors (%s) in parentheses.", s.P, s.Q, s.SE)}
	if starred {
		t.Notes = append(t.Notes, document.StarKey)
	}
	t.Caption, t.Label = paper.Caption(c, medium)
	return value.Str(document.Render(c, medium, t))
}

// Tables says how etable shows the results of this area.
func Tables() paper.Layouts {
	return paper.Layouts{
		"qardl": {Columns: fitColumns}, "summary.qardl": {Columns: fitColumns},
		"rq": {Columns: rqColumns}, "rqs": {Columns: rqColumns},
		"summary.rq": {Columns: summaryColumns}, "summary.rqs": {Columns: summaryColumns},
		"qardl_wald": {Tables: func(c *eval.Call, result value.Value) []*document.Table { return waldTables(c, result, decimals(c)) }},
	}
}

func foot(n int, se string, more ...paper.Fact) []paper.Fact {
	return append([]paper.Fact{paper.Count(paper.Observations, n), paper.Errors(se)}, more...)
}

func fitColumns(c *eval.Call, fit value.Value) []paper.Column {
	s := fitOf(c, fit)
	facts := foot(s.Int("nobs"), string(s.SE), paper.Orders(s.P, s.Q))
	columns := value.Map(heads(s.Tau), func(head string) paper.Column { return paper.Column{Head: head, Foot: facts} })
	for _, f := range s.reported() {
		b := s.block(f)
		for i := range columns {
			columns[i].Terms = append(columns[i].Terms, b.terms(i)...)
		}
	}
	return columns
}

// rqColumns uses the default of summary; a summary can be given for another.
func rqColumns(c *eval.Call, fit value.Value) (columns []paper.Column) {
	r := readRQ(c, fit)
	aic := value.AsFloats(c, c.Invoke("AIC", fit))
	labels := heads(r.tau)
	for i, in := range r.infer(c, string(quantreg.NID), quantreg.HallSheather, 0) {
		columns = append(columns, paper.Column{Head: labels[i], Terms: paper.Terms("", r.names, in.Coef, in.stdErrors(), float64(r.n-len(r.names))),
			Foot: foot(r.n, string(quantreg.NID))})
		if len(aic) == len(r.tau) {
			columns[i].Foot = append(columns[i].Foot, paper.Fact{Name: paper.AIC, Number: aic[i]})
		}
	}
	return columns
}

func summaryColumns(c *eval.Call, x value.Value) (columns []paper.Column) {
	for _, r := range summaries(c, x) {
		names := value.DimNames(r.Get("coefficients"), 0)
		cells := sample.Split(r.Floats("coefficients", 4*len(names)), len(names), 4)
		columns = append(columns, paper.Column{Head: "tau=" + results.Exact(r.Float("tau")), Terms: paper.Terms("", names, cells[0], cells[1], r.Float("rdf")),
			Foot: foot(r.Int("rdf")+len(names), r.String("se"))})
	}
	return columns
}
