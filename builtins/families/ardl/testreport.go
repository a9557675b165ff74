package ardl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

// boundsDecimals are those of a p-value; they end at bounds.MinLevel.
const boundsDecimals = 3

// testTables are the parts of the printed test.
func testTables(c *eval.Call, test value.Value) []*document.Table {
	tables := []*document.Table{testReport(c, test)}
	if r := results.Read(c, test, "a result of ectest()"); r.Has("boot") {
		tables = append(tables, bootstrapTable(r.Part("boot")))
	}
	return tables
}

// testReport is BoundsTable with the title above it and the findings below.
func testReport(c *eval.Call, test value.Value) *document.Table {
	r := results.Read(c, test, "a result of ectest()")
	names := variableNames(c, r.Get("fit"))
	t := BoundsTable(c, test)
	t.Title, t.Notes = testTitle(r, names), append([]string{""}, decisionLines(r)...)
	note := func(lines ...string) { t.Notes = append(t.Notes, lines...) }
	note("Rejection needs both statistics beyond their I(1) bounds; either one short of", "its I(0) bound means no rejection.")
	if n, df := r.Float("n"), r.Floats("df", 2)[1]; r.String("method") == string(ardl.Surface) && n < 3*(n-df) {
		note("With fewer than 3 observations for each coefficient these bounds can be off", "by 5%; exact = TRUE simulates them for this design.")
	}
	if wald := r.Floats("wald", 3); wald[1] > 0 {
		note("", fmt.Sprintf("Long-run coefficients all zero: chi2(%.0f) = %.3f, p-value %s", wald[1], wald[0], waldPText(wald[2])))
		if wald[2] > 0.05 && slices.Contains(r.Strings("decision"), string(bounds.Rejection)) {
			note(fmt.Sprintf("Note: they are not significant at 5%%, so %s may be stationary by itself", names[0]), "rather than tied to the regressors.")
		}
	}
	return t
}

func testTitle(r results.Reader, names []string) []string {
	null := fmt.Sprintf("H0: no level relationship between %s and %s", names[0], strings.Join(names[1:], ", "))
	if len(names) == 1 {
		null = fmt.Sprintf("H0: %s has a unit root", names[0])
	}
	tested := bounds.Case(r.Int("case"))
	value.Check(tested.Check())
	terms := CaseLine(tested)
	if r.Bool("refitted") {
		terms += [...]string{" (refitted without an intercept)", " (refitted with an intercept only)", " (refitted with a trend)"}[tested.Terms()]
	}
	source := "Finite-sample bounds"
	switch ardl.Method(r.String("method")) {
	case ardl.Asymptotic:
		source = "Asymptotic bounds"
	case ardl.Simulation:
		source = fmt.Sprintf("Simulated bounds (%d draws)", r.Int("reps"))
	}
	return []string{
		"Bounds test for a level relationship (Pesaran, Shin and Smith 2001)", null, terms,
		fmt.Sprintf("%s: %s, %s, %s", source, results.Counted(r.Int("k"), "regressor"), results.Counted(r.Int("n"), "observation"), results.Counted(r.Int("sr"), "short-run coefficient")),
	}
}

// BoundsTable lays out the statistics, bounds and p-values of a result of ectest.
func BoundsTable(h value.Host, test value.Value) *document.Table {
	r := results.Read(h, test, "a result of ectest()")
	levels := value.Names(value.Get(test, "decision"))
	cv, p := r.Floats("cv", 4*len(levels)), r.Floats("p.value", 4)
	t := document.New("Statistic")
	t.Columns[1].Width = 9
	for _, head := range append(slices.Clone(levels), "p-value") {
		t.Spans = append(t.Spans, document.Span{Head: head, First: len(t.Columns), Count: 2, Inset: 6})
		for _, bound := range boundNames {
			t.Columns = append(t.Columns, document.Column{Head: bound, Width: 7})
		}
	}
	for row, name := range statisticNames {
		cells := []string{name, fmt.Sprintf("%.3f", r.Float(name))}
		for i := row; i < len(cv); i += 2 {
			cells = append(cells, fmt.Sprintf("%.3f", cv[i]))
		}
		t.Add(append(cells, results.PValue(p[row], boundsDecimals), results.PValue(p[row+2], boundsDecimals))...)
	}
	return t
}

func decisionLines(r results.Reader) []string {
	decisions, lines := r.Strings("decision"), format.PadAll(value.Names(r.Get("decision")), 0, format.Right)
	for i, level := range lines {
		lines[i] = fmt.Sprintf("Decision at %s: %s", level, decisions[i])
	}
	return lines
}

// waldPText writes "= 0.0123" or "< 0.0001".
func waldPText(p float64) string {
	return strings.Replace("= "+results.PValue(p, 4), "= <", "< ", 1)
}
