package ardl

import (
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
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
	if c.Given("case") {
		m = value.Must(m.WithCase(c.Context(), readCase(c)))
	}
	test := value.Must(m.BoundsTest(c.Context(), opts))
	boot := bootstrap(c, fit, m, percents)
	if m.Case != fitted.Case {
		fit = restate(c, fit, m, formOf(c, fit))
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
		value.F("wald", value.Nums(results.OrNA(test.LongRun.Statistic), float64(test.LongRun.DF), results.OrNA(test.LongRun.P)).Named("statistic", "df", "p.value")),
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

func percentName(p float64) string { return results.Percent(p / 100) }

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
	return value.Matrix(results.WithNA([]float64{p.F[0], p.T[0], p.F[1], p.T[1]}), 2, 2, statisticNames, boundNames)
}
