package ardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/internal/series"
	"github.com/tsl-lang/tsl/internal/table"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/bounds"
)

var (
	statisticNames = []string{"F", "t"}
	boundNames     = []string{"I(0)", "I(1)"}
)

func ectest(c *eval.Call) value.Value {
	fit := fitArg(c, "fit")
	percents, opts := readSiglevels(c), readTestOptions(c)
	fitted := Model(c, fit)
	m := fitted
	if c.Has("case") && c.Opt("case") != nil {
		m = value.Must(m.WithCase(c.Context(), readCase(c)))
	}
	test := value.Must(m.BoundsTest(c.Context(), opts))
	boot := bootstrap(c, fit, m, percents)
	if m.Case != fitted.Case {
		fit = restate(fit, m, formOf(c, fit))
	}
	cv, p, decision := Verdict(c, test.Null, test.P, percents)
	var reps value.Value
	if test.Method == ardl.Simulation {
		reps = value.Int(opts.Reps)
	}
	return value.Record(
		value.F("F", value.Num(test.F)),
		value.F("t", value.Num(test.T)),
		value.F("case", value.Int(int(m.Case))),
		value.F("k", value.Int(len(m.Data.X))),
		value.F("n", value.Int(m.N())),
		value.F("sr", value.Int(test.ShortRun)),
		value.F("df", value.Ints(test.Restrictions, m.DF)),
		value.F("cv", cv),
		value.F("p.value", p),
		value.F("decision", decision),
		value.F("wald", value.Nums(series.OrNA(test.LongRun.Statistic), float64(test.LongRun.DF), series.OrNA(test.LongRun.P)).Named("statistic", "df", "p.value")),
		value.F("method", value.Str(string(test.Method))),
		value.F("reps", reps),
		value.F("refitted", value.Flag(m.Case.Terms() != fitted.Case.Terms())),
		value.F("fit", fit),
		value.F("boot", boot),
	).Classed("ectest")
}

// Verdict makes the fields cv, p.value and decision of a bounds test, at levels in percent.
func Verdict(c *eval.Call, null bounds.Distribution, p bounds.Values, percents []float64) (cv, pValue, decision value.Value) {
	decisions := value.Map(percents, func(level float64) string { return string(bounds.Decide(p, level/100)) })
	return criticalValues(c, null, percents), pValues(p), value.Strs(decisions...).Named(value.Map(percents, percentName)...)
}

func readTestOptions(c *eval.Call) ardl.TestOptions {
	opts := ardl.TestOptions{Reps: c.AtLeast("reps", 1)}
	asymptotic, exact, bootstrap := c.Bool("asymptotic"), c.Bool("exact"), c.AtLeast("bootstrap", 0) > 0
	switch {
	case asymptotic && exact || bootstrap && (asymptotic || exact):
		panic(value.Errorf("asymptotic, exact and bootstrap exclude each other; choose one"))
	case asymptotic:
		opts.Method = ardl.Asymptotic
	case exact:
		opts.Method = ardl.Simulation
	}
	return opts
}

func readCase(c *eval.Call) bounds.Case {
	given := bounds.Case(c.Int("case"))
	value.Check(given.Check())
	return given
}

func readSiglevels(c *eval.Call) []float64 {
	percents := c.Floats("siglevels")
	if len(percents) == 0 {
		panic(c.Refuse("siglevels", "one or more percentages"))
	}
	for _, p := range percents {
		if !(p >= 100*bounds.MinLevel && p <= 100*bounds.MaxLevel) {
			panic(value.Errorf("siglevels holds %s, but must be percentages from 0.1 to 50; write 5 for 5%%", value.NumberText(p, 7, 0)))
		}
	}
	return percents
}

func percentName(p float64) string { return value.NumberText(p, 7, 0) + "%" }

func criticalValues(c *eval.Call, null bounds.Distribution, percents []float64) value.Value {
	var cells []float64
	var heads []string
	for _, p := range percents {
		c.Poll()
		cv := null.Critical(p / 100)
		for b, bound := range boundNames {
			cells, heads = append(cells, cv.F[b], cv.T[b]), append(heads, percentName(p)+" "+bound)
		}
	}
	return value.Matrix(cells, 2, len(heads), statisticNames, heads)
}

func pValues(p bounds.Values) value.Value {
	return value.Matrix(value.Map([]float64{p.F[0], p.T[0], p.F[1], p.T[1]}, series.OrNA), 2, 2, statisticNames, boundNames)
}

// readSurface reads the arguments that bounds_cv and bounds_p share.
func readSurface(c *eval.Call) bounds.Distribution {
	n := c.Float("n")
	if n != math.Trunc(n) {
		panic(c.Refuse("n", "a whole number or Inf"))
	}
	null, err := bounds.Surface(bounds.Model{Case: readCase(c), K: c.AtLeast("k", 0), N: n, ShortRun: c.AtLeast("sr", 0)})
	if err != nil {
		panic(value.Errorf("%w; ectest() simulates the bounds of such a model", err))
	}
	return null
}

func boundsCV(c *eval.Call) value.Value { return criticalValues(c, readSurface(c), readSiglevels(c)) }

func boundsP(c *eval.Call) value.Value {
	statistic := func(name string) float64 {
		x := c.Floats(name)
		if len(x) != 1 {
			panic(c.Refuse(name, "one number, or NA"))
		}
		return x[0]
	}
	return pValues(readSurface(c).P(statistic("F"), statistic("t")))
}

// BoundsTable lays out the statistics, bounds and p-values of a result of ectest.
func BoundsTable(h value.Host, test value.Value) *table.Table {
	r := series.Read(h, test, "a result of ectest()")
	levels := value.Names(value.Get(test, "decision"))
	cv, p := r.Floats("cv", 4*len(levels)), r.Floats("p.value", 4)
	t := table.New("Statistic")
	t.Columns[1].Width = 9
	for _, head := range append(slices.Clone(levels), "p-value") {
		t.Spans = append(t.Spans, table.Span{Head: head, First: len(t.Columns), Count: 2, Inset: 6})
		for _, bound := range boundNames {
			t.Columns = append(t.Columns, table.Column{Head: bound, Width: 7})
		}
	}
	for row, name := range statisticNames {
		cells := []string{name, fmt.Sprintf("%.3f", r.Float(name))}
		for i := row; i < len(cv); i += 2 {
			cells = append(cells, fmt.Sprintf("%.3f", cv[i]))
		}
		t.Add(append(cells, boundsPText(p[row]), boundsPText(p[row+2]))...)
	}
	return t
}

func boundsPText(p float64) string {
	if p < bounds.MinLevel {
		return "<0.001"
	}
	return fmt.Sprintf("%.3f", p)
}

// testReport is BoundsTable with the title above it and the findings below.
func testReport(c *eval.Call, test value.Value) *table.Table {
	r := series.Read(c, test, "a result of ectest()")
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

func decisionLines(r series.Result) []string {
	decisions, lines := r.Strings("decision"), format.PadAll(value.Names(r.Get("decision")), 0, format.Right)
	for i, level := range lines {
		lines[i] = fmt.Sprintf("Decision at %s: %s", level, decisions[i])
	}
	return lines
}

// testTables are the parts of the printed test.
func testTables(c *eval.Call, test value.Value) []*table.Table {
	tables := []*table.Table{testReport(c, test)}
	if r := series.Read(c, test, "a result of ectest()"); r.Get("boot") != value.Null {
		tables = append(tables, bootstrapTable(r.Part("boot")))
	}
	return tables
}

func printEctest(c *eval.Call) value.Value {
	c.Print(table.Join(testTables(c, c.Arg("x")), (*table.Table).Text))
	return c.Invisible(c.Arg("x"))
}

func waldPText(p float64) string {
	if p < 0.0001 {
		return "< 0.0001"
	}
	return fmt.Sprintf("= %.4f", p)
}

func testTitle(r series.Result, names []string) []string {
	null := fmt.Sprintf("H0: no level relationship between %s and %s", names[0], strings.Join(names[1:], ", "))
	if len(names) == 1 {
		null = fmt.Sprintf("H0: %s has a unit root", names[0])
	}
	tested := bounds.Case(r.Int("case"))
	value.Check(tested.Check())
	terms := caseLine(tested)
	if r.Float("refitted") != 0 {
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
		fmt.Sprintf("%s: %s, %s, %s", source, series.Counted(r.Int("k"), "regressor"), series.Counted(r.Int("n"), "observation"), series.Counted(r.Int("sr"), "short-run coefficient")),
	}
}
