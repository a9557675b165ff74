package regress

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func testBuiltins() []*eval.Builtin {
	const (
		sides       = `alternative = c("two.sided", "less", "greater")`
		meanOptions = sides + ", mu = 0, paired = FALSE, var.equal = FALSE, conf.level = 0.95"
		corOptions  = sides + `, method = c("pearson", "kendall", "spearman"), exact = NULL, conf.level = 0.95`
		byFormula   = "formula, data = NULL, subset, na.action, "
	)
	return []*eval.Builtin{
		{Name: "t.test", Params: "x, y = NULL, " + meanOptions, Generic: true, Fn: tTestVectors,
			Doc: "Tests a mean, or the difference of two means, by Student's or Welch's t. " +
				"It also takes a formula `y ~ group` with `data`.",
			Value: "An `htest` with `statistic`, `parameter`, `p.value`, `conf.int`, " +
				"`estimate` and `stderr`.",
			Example: "t.test(c(1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4))"},
		{Name: "t.test.formula", Params: byFormula + meanOptions, Lazy: true, Fn: tTestFormula},
		{Name: "cor.test", Params: "x, y, " + corOptions, Lacks: "continuity", Generic: true,
			Fn: func(c *eval.Call) value.Value {
				return corTest(c, c.Floats("x"), c.Floats("y"), c.Text("x")+" and "+c.Text("y"))
			},
			Doc: "Tests whether two variables are correlated. " +
				"It also takes a formula `~ x + y` with `data`.",
			Value: "An `htest` with `statistic`, `p.value`, `estimate` and, for Pearson's, " +
				"`parameter` and `conf.int`.",
			Example: "data(denmark)\ncor.test(denmark$IBO, denmark$IDE)"},
		{
			Name:   "cor.test.formula",
			Params: byFormula + corOptions,
			Lacks:  "continuity",
			Lazy:   true,
			Fn:     corTestFormula,
		},
	}
}

func alternativeOf(c *eval.Call) inference.Alternative {
	return inference.Alternative(slices.Index([]string{"two.sided", "less", "greater"},
		c.Choice("alternative")))
}

func completePairs(x, y []float64) (xs, ys []float64) {
	if len(x) != len(y) {
		panic(value.Errorf("x has %d values and y has %d; paired samples must have one length", len(x), len(y)))
	}
	for i := range x {
		if !math.IsNaN(x[i]) && !math.IsNaN(y[i]) {
			xs = append(xs, x[i])
			ys = append(ys, y[i])
		}
	}
	return xs, ys
}

func tTestVectors(c *eval.Call) value.Value {
	if c.Opt("y") == nil {
		return tTest(c, [][]float64{c.Floats("x")}, c.Text("x"), nil)
	}
	return tTest(c, [][]float64{c.Floats("x"), c.Floats("y")}, c.Text("x")+" and "+c.Text("y"), nil)
}

func tTestFormula(c *eval.Call) value.Value {
	frame := formula.NewFrame(c.Thread, formula.RequestOf(c))
	y := frame.Response(c.Thread)
	names := value.Names(frame.Value())
	if len(names) == 1 {
		return tTest(c, [][]float64{y}, names[0], nil)
	}
	groups := c.Invoke("factor", frame.Columns[1])
	if len(names) != 2 || len(value.Levels(groups)) != 2 || groups.Len() != len(y) {
		panic(value.Errorf("the formula must be y ~ group, with exactly two groups; " +
			"to compare two columns, write t.test(x, y)"))
	}
	samples := make([][]float64, 2)
	for i, code := range value.AsInts(c, groups) {
		if code != value.NAInt {
			samples[code-1] = append(samples[code-1], y[i])
		}
	}
	return tTest(c, samples, names[0]+" by "+names[1], value.Levels(groups))
}

// tTest tests one or two samples. groups names them if they come from a formula.
func tTest(c *eval.Call, samples [][]float64, dataName string, groups []string) value.Value {
	o := inference.MeanOptions{
		Null:          c.Float("mu"),
		Alternative:   alternativeOf(c),
		Level:         c.Level("conf.level"),
		EqualVariance: c.Bool("var.equal"),
	}
	method := "One Sample t-test"
	tested := "mean"
	estimates := []string{"mean of x"}
	x := numeric.Present(samples[0])
	y := []float64(nil)
	switch {
	case c.Bool("paired") && len(samples) == 1:
		panic(value.Errorf("a paired test needs y too"))
	case c.Bool("paired"):
		method = "Paired t-test"
		tested = "mean difference"
		estimates = []string{"mean difference"}
		first, second := completePairs(samples[0], samples[1])
		x = make([]float64, len(first))
		for i := range x {
			x[i] = first[i] - second[i]
		}
	case len(samples) == 2:
		y = numeric.Present(samples[1])
		method = " Two Sample t-test"
		tested = "difference in means"
		estimates = []string{"mean of x", "mean of y"}
		if !o.EqualVariance {
			method = "Welch" + method
		}
		if groups != nil {
			tested += " between group " + groups[0] + " and group " + groups[1]
			estimates = []string{"mean in group " + groups[0], "mean in group " + groups[1]}
		}
	}
	r := value.Must(inference.TTest(x, y, o))
	return htest(method, dataName, value.Num(r.T).Named("t"), value.Num(r.DF).Named("df"), r.P,
		value.F("conf.int", value.New(r.Interval[:]).With("conf.level", value.Num(o.Level))),
		value.F("estimate", value.New(r.Means).Named(estimates...)),
		value.F("null.value", value.Num(o.Null).Named(tested)),
		value.F("stderr", value.Num(r.SE)),
		value.F("alternative", value.Str(c.Choice("alternative"))))
}

func corTestFormula(c *eval.Call) value.Value {
	frame := formula.NewFrame(c.Thread, formula.RequestOf(c))
	names := value.Names(frame.Value())
	if frame.Terms.HasResponse || len(names) != 2 {
		panic(value.Errorf("the formula must be ~ x + y"))
	}
	return corTest(c, formula.Numbers(c, names[0], frame.Columns[0]),
		formula.Numbers(c, names[1], frame.Columns[1]), names[0]+" and "+names[1])
}

func corTest(c *eval.Call, x, y []float64, dataName string) value.Value {
	x, y = completePairs(x, y)
	kind := c.Choice("method")
	level := c.Level("conf.level")
	exact := kind == "spearman" || kind == "kendall" && len(x) < 50
	if c.Opt("exact") != nil {
		exact = c.Bool("exact")
	}
	var r *inference.CorrelationTest
	var method, statistic, estimate, tested string
	var df, interval value.Value
	switch kind {
	case "pearson":
		r = value.Must(inference.Pearson(x, y, alternativeOf(c), level))
		method = "Pearson's product-moment correlation"
		statistic = "t"
		estimate = "cor"
		tested = "correlation"
		df = value.Int(int(r.DF)).Named("df")
	case "spearman":
		r = value.Must(inference.Spearman(x, y, alternativeOf(c), exact))
		method, statistic, estimate, tested = "Spearman's rank correlation rho", "S", "rho", "rho"
	default:
		r = value.Must(inference.Kendall(c.Context(), x, y, alternativeOf(c), exact))
		method, statistic, estimate, tested = "Kendall's rank correlation tau", "z", "tau", "tau"
		if r.Exact {
			statistic = "T"
		}
	}
	if exact && r.Ties {
		c.Warnf("with ties the p-value is not exact; exact = FALSE asks for the approximation")
	}
	if r.Interval != nil {
		interval = value.New(r.Interval).With("conf.level", value.Num(level))
	}
	return htest(method, dataName, value.Num(r.Statistic).Named(statistic), df, r.P,
		value.F("estimate", value.Num(r.Estimate).Named(estimate)),
		value.F("null.value", value.Num(0).Named(tested)),
		value.F("alternative", value.Str(c.Choice("alternative"))),
		value.F("conf.int", interval))
}
