package qardl

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// tested lists the families that have a test of all their rows together.
var tested = []qardl.Family{qardl.Beta, qardl.Phi, qardl.Gamma, qardl.Rho}

type testRow struct {
	qardl.Test
	parameter, variable string
	low, high           float64
}

type testRows []testRow

// frame lays the tests out, with the columns in between after parameter.
func (rows testRows) frame(between ...value.Field) []value.Field {
	return slices.Concat([]value.Field{value.F("parameter", value.New(value.Map(rows, func(r testRow) string { return r.parameter })))}, between, []value.Field{
		value.F("statistic", results.Vector(value.Map(rows, func(r testRow) float64 { return r.Statistic }))),
		value.F("df", value.Ints(value.Map(rows, func(r testRow) int { return r.DF })...)),
		value.F("pvalue", results.Vector(value.Map(rows, testRow.PValue)))})
}

func (rows testRows) variables() value.Field {
	return value.F("variable", value.New(value.Map(rows, func(r testRow) string { return r.variable })))
}

func decision(p float64) string {
	switch {
	case math.IsNaN(p):
		return value.NAString
	case document.Stars(p) != "":
		return "Reject" + document.Stars(p)
	}
	return "Fail to reject"
}

func wald(c *eval.Call) value.Value {
	s := readFit(c, "object")
	if len(s.Tau) < 2 {
		panic(value.Errorf("the fit has one quantile, and a test compares several; fit it with more in tau"))
	}
	return s.wald(c.Choice("type"), c.Bool("pairwise"))
}

func (s storedFit) wald(kind string, pairwise bool) value.Value {
	var whole, byVariable, pairs testRows
	singular := false
	for _, f := range families {
		if kind != "all" && kind != string(f) && (kind != string(qardl.Gamma) || f != qardl.GammaSum) {
			continue
		}
		e, names, hasWhole := s.estimates(f), rowNames(f, s.Orders, s.terms), slices.Contains(tested, f)
		var ratio *qardl.Estimates
		switch f {
		case qardl.Beta:
			ratio = s.ratio()
		case qardl.Phi:
			names = numbered("lag", s.P)
		}
		test := func(variable string, rows, quantiles []int) testRow {
			t := value.Must(e.Constancy(s.call.Context(), rows, quantiles, ratio))
			singular = singular || math.IsNaN(t.Statistic)
			return testRow{Test: t, parameter: string(f), variable: variable}
		}
		if hasWhole {
			whole = append(whole, test("", nil, nil))
		}
		for row, name := range names {
			byVariable = append(byVariable, test(name, []int{row}, nil))
			for i := 0; pairwise && hasWhole && i < len(s.Tau); i++ {
				for j := i + 1; j < len(s.Tau); j++ {
					pair := test(name, []int{row}, []int{i, j})
					pair.low, pair.high = s.Tau[i], s.Tau[j]
					pairs = append(pairs, pair)
				}
			}
		}
	}
	if singular {
		s.call.Warnf("some tests are NA: the covariance of their differences is singular, or a quantile has no standard errors")
	}
	tests, pairTests := whole.frame(), value.Null
	tests = append(tests, value.F("decision", value.New(value.Map(whole, func(r testRow) string { return decision(r.PValue()) }))), value.F("test", tests[0].Value))
	if pairwise {
		pairTests = value.FrameOf(pairs.frame(pairs.variables(), value.F("tau_i", value.New(value.Map(pairs, func(r testRow) float64 { return r.low }))),
			value.F("tau_j", value.New(value.Map(pairs, func(r testRow) float64 { return r.high }))))...)
	}
	return value.Record(value.F("tests", value.FrameOf(tests...)), value.F("by_variable", value.FrameOf(byVariable.frame(byVariable.variables())...)),
		value.F("pairwise_tests", pairTests), value.F("type", value.Str(kind)), value.F("tau", value.New(s.Tau))).Classed("qardl_wald")
}

// waldTables lays out the data frames of a result of qardl_wald.
func waldTables(h value.Host, result value.Value, number func(float64) string) (tables []*document.Table) {
	r := results.Read(h, result, "a result of qardl_wald()")
	for i, field := range []string{"tests", "by_variable", "pairwise_tests"} {
		if i == 2 && !r.Has(field) {
			break
		}
		frame := r.Part(field)
		t, rows := document.New(), value.Map(frame.Strings("parameter"), func(name string) []string { return []string{name} })
		add := func(column document.Column, cells []string) {
			if t.Columns = append(t.Columns, column); len(cells) != len(rows) {
				panic(r.Damaged(field))
			}
			for j, cell := range cells {
				rows[j] = append(rows[j], cell)
			}
		}
		numbers := func(head, name string, text func(float64) string) {
			add(document.Column{Head: head, Width: len(head) + 2}, value.Map(frame.Floats(name, len(rows)), text))
		}
		if i > 0 {
			add(document.Column{Align: document.Left}, frame.Strings("variable"))
		}
		if i == 2 {
			numbers("tau_i", "tau_i", results.Exact)
			numbers("tau_j", "tau_j", results.Exact)
		}
		numbers("statistic", "statistic", number)
		numbers("df", "df", results.Exact)
		numbers("p-value", "pvalue", number)
		verdict := document.Stars
		if i == 0 {
			verdict = func(p float64) string { return "  " + results.Shown(decision(p)) }
		}
		add(document.Column{Align: document.Left}, value.Map(frame.Floats("pvalue", len(rows)), verdict))
		t.Title = []string{"Constancy across quantiles", "By variable", "By pair of quantiles"}[i : i+1]
		for _, row := range rows {
			t.Add(row...)
		}
		tables = append(tables, t)
	}
	return tables
}

func printWald(c *eval.Call) value.Value {
	results.Print(c, waldTables(c, c.Arg("x"), decimals(c))...)
	c.Print("\n" + document.StarKey + "\n")
	return c.Invisible(c.Arg("x"))
}
