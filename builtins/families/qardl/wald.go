package qardl

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// tested lists the families that have a test of all their rows together.
var tested = []qardl.Family{qardl.Beta, qardl.Phi, qardl.Gamma, qardl.Rho}

// constancy is the result of qardl_wald.
type constancy struct {
	Whole      testRows  `field:"tests"`
	ByVariable testRows  `field:"by_variable"`
	Pairs      *testRows `field:"pairwise_tests,null"`
	Type       string    `field:"type"`
	Tau        []float64 `field:"tau"`
	fit.Doubts
}

// testRows is a table of tests. Each of the three has only some of the columns.
type testRows struct {
	Family    []string  `field:"parameter"`
	Variable  []string  `field:"variable,omit" len:"parameter"`
	Low       []float64 `field:"tau_i,omit" len:"parameter"`
	High      []float64 `field:"tau_j,omit" len:"tau_i"`
	Statistic []float64 `field:"statistic" len:"parameter"`
	DF        []int     `field:"df" len:"parameter"`
	P         []float64 `field:"pvalue" len:"parameter"`
	Decision  []string  `field:"decision,omit" len:"parameter"`
	Test      []string  `field:"test,omit"` // Family again, under qardlr's other name
}

func (testRows) Class() []string   { return []string{"data.frame"} }
func (*constancy) Class() []string { return []string{"qardl_wald"} }
func (*constancy) Origin() string  { return "a result of qardl_wald()" }

// Open implements record.Opener.
func (rows *testRows) Open(r record.Reader) { r.Need(len(rows.High) == len(rows.Low), "tau_j") }

// add appends a test of one variable, or if that is empty of a whole family.
func (rows *testRows) add(family qardl.Family, variable string, t qardl.Test) {
	rows.Family = append(rows.Family, string(family))
	if variable != "" {
		rows.Variable = append(rows.Variable, variable)
	}
	rows.Statistic = append(rows.Statistic, t.Statistic)
	rows.DF = append(rows.DF, t.DF)
	rows.P = append(rows.P, t.PValue())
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

type waldArgs struct {
	fitArg
	Type     string `arg:"type = c('all', 'beta', 'phi', 'gamma', 'rho')"`
	Pairwise bool   `arg:"pairwise = FALSE"`
}

func wald(c *eval.Call, a waldArgs) value.Value {
	if len(a.Fit.Tau) < 2 {
		panic(value.Errorf("the fit has one quantile, and a test compares several; fit it with more in tau"))
	}
	return fit.Return(c, a.Fit.testConstancy(c, a.Type, a.Pairwise))
}

// ratio gives the two sides of beta, or nil if its tests do not use them.
func (f *result) ratio() *qardl.Estimates {
	if f.SE == qardl.CKS {
		return nil
	}
	e := &qardl.Estimates{Rows: len(f.Names) + 1, Cov: f.RatioCov.Data}
	for _, coef := range f.Raw.Columns() {
		e.Value = append(e.Value, f.orders().Values(qardl.Ratio, len(f.Names), coef)...)
	}
	return e
}

func (f *result) testConstancy(c *eval.Call, kind string, pairwise bool) *constancy {
	out := &constancy{Type: kind, Tau: f.Tau}
	if pairwise {
		out.Pairs = &testRows{}
	}
	for _, family := range families {
		if kind == "all" || kind == string(family) || kind == string(qardl.Gamma) && family == qardl.GammaSum {
			out.addFamily(c, f, family)
		}
	}
	out.Whole.Decision = value.Map(out.Whole.P, decision)
	out.Whole.Test = out.Whole.Family
	return out
}

func (out *constancy) addFamily(c *eval.Call, f *result, family qardl.Family) {
	names := f.rowNames(family)
	e := qardl.Estimates{
		Rows:  len(names),
		Value: f.of(family).Value.Data,
		Cov:   f.Joint.Values[slices.Index(families, family)].Data,
	}
	var ratio *qardl.Estimates
	switch family {
	case qardl.Beta:
		ratio = f.ratio()
	case qardl.Phi:
		names = numbered("lag", f.P)
	}
	// test takes all rows or all quantiles for nil.
	test := func(rows, quantiles []int) qardl.Test {
		t := value.Must(e.Constancy(c.Context(), rows, quantiles, ratio))
		if math.IsNaN(t.Statistic) {
			out.Caution("some tests are NA: the covariance of their differences is singular, " +
				"or a quantile has no standard errors")
		}
		return t
	}
	hasWhole := slices.Contains(tested, family)
	if hasWhole {
		out.Whole.add(family, "", test(nil, nil))
	}
	for row, name := range names {
		out.ByVariable.add(family, name, test([]int{row}, nil))
		for i := 0; out.Pairs != nil && hasWhole && i < len(f.Tau); i++ {
			for j := i + 1; j < len(f.Tau); j++ {
				out.Pairs.add(family, name, test([]int{row}, []int{i, j}))
				out.Pairs.Low = append(out.Pairs.Low, f.Tau[i])
				out.Pairs.High = append(out.Pairs.High, f.Tau[j])
			}
		}
	}
}

// Tests implements fit.Tested.
func (out *constancy) Tests() []fit.Test {
	rows := out.Whole
	tests := make([]fit.Test, len(rows.Family))
	for i := range tests {
		tests[i] = fit.Test{
			Method:    "Constancy of " + rows.Family[i],
			Statistic: rows.Statistic[i],
			P:         rows.P[i],
			Parameter: float64(rows.DF[i]),
		}
	}
	return tests
}

func (rows *testRows) table(title string, decimals int) *document.Table {
	t := document.New()
	t.Title = []string{title}
	t.Spaced = true
	if rows.Variable != nil {
		t.Columns = append(t.Columns, document.Column{Align: document.Left})
	}
	heads := []string{"statistic", "df", "p-value"}
	if rows.Low != nil {
		heads = append([]string{"tau_i", "tau_j"}, heads...)
	}
	t.Columns = slices.Concat(t.Columns, document.New(heads...).Columns[1:],
		[]document.Column{{Align: document.Left}})
	for i, family := range rows.Family {
		labels := []string{family}
		verdict := results.Shown(decision(rows.P[i]))
		if rows.Variable != nil {
			labels = append(labels, rows.Variable[i])
			verdict = document.Stars(rows.P[i])
		}
		if rows.Low != nil {
			labels = append(labels, results.Exact(rows.Low[i]), results.Exact(rows.High[i]))
		}
		t.Add(append(document.Texts(labels...),
			document.Fixed(rows.Statistic[i], decimals), document.Int(rows.DF[i]),
			document.Fixed(rows.P[i], decimals), document.Text(verdict))...)
	}
	return t
}

func (out *constancy) printout(decimals int) *document.Document {
	doc := &document.Document{Notes: []string{document.StarKey}}
	doc.Add(out.Whole.table("Constancy across quantiles", decimals),
		out.ByVariable.table("By variable", decimals))
	if out.Pairs != nil {
		doc.Add(out.Pairs.table("By pair of quantiles", decimals))
	}
	return doc
}

// Report implements fit.Reporter.
func (out *constancy) Report(*eval.Call) *document.Document { return out.printout(usualDecimals) }
