package hypotheses

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/linear"
)

// testKind is "F" or "Chisq".
type testKind string

type testArg struct {
	Test testKind `arg:"test = c('F', 'Chisq')"`
}

// kind is chi-squared for a fit without residual degrees of freedom.
func (a testArg) kind(c *eval.Call, e estimates) testKind {
	if !math.IsInf(e.df, 1) {
		return a.Test
	}
	if c.Has("test") && a.Test == "F" {
		c.Notef("The fit has no residual degrees of freedom, so the test is chi-squared.")
	}
	return "Chisq"
}

// of gives the test of a Wald statistic with q restrictions.
func (k testKind) of(wald, q, df float64) (statistic, p float64) {
	if k == "F" {
		return wald / q, dist.PF(wald/q, q, df, dist.Upper)
	}
	return wald, dist.PChisq(wald, q, dist.Upper)
}

func (k testKind) addColumns(columns *record.Named[[]float64], statistics, ps []float64) {
	columns.Add(string(k), statistics)
	columns.Add("Pr(>"+string(k)+")", ps)
}

// anovaTable makes a table that prints as R's do. rowNames may be nil.
func anovaTable(columns record.Named[[]float64], rowNames value.Value, heading ...string) value.Value {
	table := record.Encode(record.Frame{Named: columns, RowNames: rowNames}).(*value.List)
	return table.Classed("anova", "data.frame").With("heading", value.Strs(heading...))
}

// labelOf is the formula of an lm, and otherwise what the caller wrote.
func labelOf(c *eval.Call, x value.Value, written string) string {
	if terms, ok := value.Get(x, "terms").(*value.Language); ok && value.Inherits(x, "lm") {
		return strings.Join(value.DeparseLines(c, terms.Expr, 70), "\n")
	}
	return written
}

// step is one model among those that waldtest compares in turn.
type step struct {
	label string
	names []string // of its coefficients
	// fitted gives its estimates. The smaller model of the last pair is never asked.
	fitted func() estimates
	given  value.Value // the fit, if it was made for itself
}

func stepOf(c *eval.Call, e estimates, written string) step {
	return step{labelOf(c, e.fit, written), e.names, func() estimates { return e }, e.fit}
}

type waldArgs struct {
	Fit        estimates `arg:"object"`
	Others     args.Arg  `arg:"..."`
	Covariance args.Arg  `arg:"vcov = NULL"`
	testArg
}

func waldtest(c *eval.Call, a waldArgs) value.Value {
	steps := []step{stepOf(c, a.Fit, c.Text("object"))}
	for i, other := range c.DotFields() {
		if other.Name != "" {
			panic(value.Errorf("there is no argument %s; the covariance goes in vcov", other.Name))
		}
		steps = append(steps, steps[i].next(c, other.Value, ast.Deparse(c.EachDot()[i].Expr())))
	}
	if len(steps) == 1 {
		steps = append(steps, steps[0].without(slopesOf(a.Fit.names)))
	}
	if len(steps) > 2 && a.Covariance.Given() && a.Covariance.Value().Kind() != value.KindFunction {
		panic(value.Errorf("with over two models vcov must be a function, such as vcovHC, " +
			"since each test needs its own covariance"))
	}
	return compare(c, "Wald test\n", steps, a.kind(c, a.Fit), a.Covariance)
}

func slopesOf(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return slices.Contains([]string{formula.InterceptName, "SR:" + formula.InterceptName, "intercept",
			"const"}, name)
	})
}

// next reads the model that follows s: a fit, a formula that changes it, or terms to drop.
func (s step) next(c *eval.Call, x value.Value, written string) step {
	switch {
	case x.Kind() == value.KindList && value.IsObject(x):
		return stepOf(c, estimatesOf(c, x), written)
	case x.Kind() == value.KindLanguage && value.Inherits(s.fitted().fit, "lm"):
		return stepOf(c, estimatesOf(c, c.Invoke("update", s.fitted().fit, x)), written)
	case x.Kind() != value.KindCharacter && !value.IsNumeric(x) || x.Len() == 0:
		panic(value.Errorf("%s must be a smaller fit or names of coefficients, or for an lm a formula or terms",
			written))
	}
	if e := s.fitted(); value.Inherits(e.fit, "lm") {
		return s.withoutTerms(c, e, x)
	}
	return s.without(choose(c, x, s.names))
}

// choose picks among names, by name or position.
func choose(c *eval.Call, x value.Value, names []string) []string {
	if x.Kind() == value.KindCharacter {
		return value.Map(value.AsStrings(c, x), func(name string) string {
			return names[sample.Find("the test", name, names)]
		})
	}
	return value.Map(value.AsFloats(c, x), func(at float64) string {
		if !(at >= 1 && at <= float64(len(names))) || at != math.Trunc(at) {
			panic(value.Errorf("%v is no position among %s", at, strings.Join(names, ", ")))
		}
		return names[int(at)-1]
	})
}

// without drops coefficients. Such a model cannot be fitted, so it must be the last.
func (s step) without(dropped []string) step {
	return step{
		label: "the same without " + strings.Join(dropped, ", "),
		names: slices.DeleteFunc(slices.Clone(s.names), func(name string) bool {
			return slices.Contains(dropped, name)
		}),
		fitted: func() estimates {
			panic(value.Errorf("only an lm can be fitted again without some terms; " +
				"give the smaller fits themselves, or test one set at a time"))
		},
	}
}

// withoutTerms drops terms of an lm.
func (s step) withoutTerms(c *eval.Call, e estimates, x value.Value) step {
	lm := regress.Restore(c, e.fit)
	terms := lm.Frame.Terms
	labels := value.Map(terms.Terms, terms.Label)
	dropped := choose(c, x, labels)
	columns := value.Which(len(lm.Design.Names), func(j int) bool {
		return slices.Contains(dropped, termOf(lm, j))
	})
	smaller := s.without(numeric.Pick(lm.Design.Names, columns))
	smaller.fitted = sync.OnceValue(func() estimates {
		change := c.Invoke("as.formula", value.Str(". ~ . - "+strings.Join(dropped, " - ")))
		refitted := estimatesOf(c, c.Invoke("update", e.fit, change))
		checkSameRows(c, e.fit, refitted.fit)
		return refitted
	})
	return smaller
}

// checkSameRows refuses two lm fits of different responses or rows.
func checkSameRows(c *eval.Call, a, b value.Value) {
	if a == nil || b == nil || !value.Inherits(a, "lm") || !value.Inherits(b, "lm") {
		return
	}
	first := regress.Restore(c, a).Y
	second := regress.Restore(c, b).Y
	switch {
	case len(first) != len(second):
		panic(value.Errorf("one model has %d rows and the next has %d; fit both to the same rows, with subset",
			len(first), len(second)))
	case !slices.Equal(first, second):
		panic(value.Errorf("the models have different responses, so neither is nested in the other"))
	}
}

// compare tests each model against the one before it, by the estimates of the larger.
func compare(c *eval.Call, title string, steps []step, test testKind, covariance args.Arg) value.Value {
	missing := func() []float64 { return slices.Repeat([]float64{math.NaN()}, len(steps)) }
	residualDF := missing()
	df := missing()
	statistics := missing()
	ps := missing()
	for i := 1; i < len(steps); i++ {
		larger, smaller := i-1, i
		if len(steps[i].names) > len(steps[i-1].names) {
			larger, smaller = smaller, larger
		}
		checkSameRows(c, steps[i-1].given, steps[i].given)
		e := steps[larger].fitted()
		wald, q := e.testZero(c, steps[smaller].names, covariance)
		residualDF[larger] = e.df
		if math.IsInf(e.df, 1) {
			residualDF[larger] = float64(e.n - len(e.names))
		}
		residualDF[smaller] = residualDF[larger] + q
		df[i] = residualDF[i-1] - residualDF[i]
		statistics[i], ps[i] = test.of(wald, q, e.df)
	}
	columns := record.Name([]string{"Res.Df", "Df"}, [][]float64{residualDF, df})
	test.addColumns(&columns, statistics, ps)
	labels := make([]string, len(steps))
	for i := range labels {
		labels[i] = fmt.Sprintf("Model %d: %s", i+1, steps[i].label)
	}
	return anovaTable(columns, nil, title, strings.Join(labels, "\n"))
}

// testZero gives the Wald statistic of the q coefficients that a smaller model lacks.
func (e estimates) testZero(c *eval.Call, kept []string, covariance args.Arg) (wald, q float64) {
	if at := slices.IndexFunc(kept,
		func(name string) bool { return !slices.Contains(e.names, name) }); at >= 0 {
		panic(value.Errorf("the models are not nested, as only the smaller has %s; "+
			"compare them with encomptest()",
			kept[at]))
	}
	dropped := value.Which(len(e.names), func(i int) bool { return !slices.Contains(kept, e.names[i]) })
	if len(dropped) == 0 {
		panic(value.Errorf("two models have the same coefficients, so there is nothing to test"))
	}
	h := linear.Zero(len(e.names), dropped)
	return value.Must(h.Wald(c.Context(), e.values, e.covariance(covariance))), float64(len(dropped))
}
