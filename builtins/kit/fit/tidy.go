package fit

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

type tidyArgs struct {
	X       args.Arg `arg:"x"`
	ConfInt bool     `arg:"conf.int = FALSE"`
	Level   float64  `arg:"conf.level = 0.95" is:"level"`
}

// termRows is the result of tidy for a fit.
type termRows struct {
	Term      []string  `field:"term"`
	Estimate  []float64 `field:"estimate"`
	SE        []float64 `field:"std.error"`
	Statistic []float64 `field:"statistic"`
	P         []float64 `field:"p.value"`
	Low       []float64 `field:"conf.low,omit"`
	High      []float64 `field:"conf.high,omit"`
	Equation  []string  `field:"equation,omit"`
	Tau       []float64 `field:"tau,omit"`
	Part      []string  `field:"block,omit"`
}

func (termRows) Class() []string { return []string{"data.frame"} }

// Ordered is a fit whose coef is not in the order of its blocks.
type Ordered interface {
	// InOrder returns the terms in the order of coef, in as many blocks as that takes.
	InOrder() []Block
}

func tidy(c *eval.Call, a tidyArgs) value.Value {
	x := a.X.Value()
	if tests := TestsOf(c, x); tests != nil {
		if a.ConfInt {
			panic(value.Errorf("conf.int is for the coefficients of a fit, and x is a test; leave it out"))
		}
		return record.Encode(testRowsOf(tests))
	}
	f := fitOf(a.X, "a fit or a test")
	blocks := f.Blocks()
	several := len(blocks) > 1
	if ordered, ok := f.(Ordered); ok {
		blocks = ordered.InOrder()
	}

	var rows termRows
	for _, b := range blocks {
		for _, t := range b.Terms {
			rows.Term = append(rows.Term, t.Name)
			rows.Estimate = append(rows.Estimate, t.Estimate)
			rows.SE = append(rows.SE, t.SE)
			rows.Statistic = append(rows.Statistic, t.Estimate/t.SE)
			rows.P = append(rows.P, t.P)
			rows.Part = append(rows.Part, t.Part)
			if a.ConfInt {
				low, high := b.Limits(t, a.Level)
				if math.IsNaN(t.P) { // the limits rest on the same distribution
					low, high = math.NaN(), math.NaN()
				}
				rows.Low = append(rows.Low, low)
				rows.High = append(rows.High, high)
			}
			if several && b.Tau != 0 {
				rows.Tau = append(rows.Tau, b.Tau)
			} else if several {
				rows.Equation = append(rows.Equation, b.Equation)
			}
		}
	}
	if strings.Join(rows.Part, "") == "" {
		rows.Part = nil
	}
	return record.Encode(rows)
}

// fitOf reads an argument that is a fit of tsl's, or of a class of the user's.
func fitOf(a args.Arg, want string) Fit {
	x := a.Value()
	if !Known(x) && value.IsObject(x) && x.Kind() == value.KindList && !value.IsFrame(x) {
		return Ask(a.Call, x)
	}
	return As[Fit](a, want)
}

// testRows is the result of tidy for a test.
type testRows struct {
	Statistic []float64 `field:"statistic"`
	P         []float64 `field:"p.value,omit"`
	Parameter []float64 `field:"parameter,omit"`
	Method    []string  `field:"method"`
}

func (testRows) Class() []string { return []string{"data.frame"} }

func testRowsOf(tests []Test) testRows {
	// column is nil if no test has the number.
	column := func(part func(Test) float64) []float64 {
		numbers := value.Map(tests, part)
		if !slices.ContainsFunc(numbers, func(x float64) bool { return !math.IsNaN(x) }) {
			return nil
		}
		return numbers
	}
	return testRows{
		Statistic: value.Map(tests, func(t Test) float64 { return t.Statistic }),
		P:         column(func(t Test) float64 { return t.P }),
		Parameter: column(func(t Test) float64 { return t.Parameter }),
		Method:    value.Map(tests, func(t Test) string { return t.Method }),
	}
}

// TestsOf returns the tests in a result, or nil if it is no test.
func TestsOf(c *eval.Call, x value.Value) []Test {
	if tested, ok := Of[Tested](c, x); ok {
		return tested.Tests()
	}
	if value.Inherits(x, "htest") {
		return record.Decode[HTest](c, x).Tests()
	}
	return tabulatedTests(c, x)
}

// measures is the result of glance. A measure that does not apply is nil.
type measures struct {
	Nobs        int      `field:"nobs"`
	RSquared    *float64 `field:"r.squared,omit"`
	AdjRSquared *float64 `field:"adj.r.squared,omit"`
	Sigma       *float64 `field:"sigma,omit"`
	LogLik      *float64 `field:"logLik,omit"`
	AIC         *float64 `field:"AIC,omit"`
	BIC         *float64 `field:"BIC,omit"`
	DF          *int     `field:"df.residual,omit"`
}

func (measures) Class() []string { return []string{"data.frame"} }

func measuresOf(f Fit) measures {
	m := measures{Nobs: f.Nobs()}
	if ls, ok := f.(LeastSquares); ok {
		plain, adjusted := ls.RSquared()
		rss, df := ls.SumOfSquares()
		m.RSquared, m.AdjRSquared = &plain, &adjusted
		m.Sigma = new(math.Sqrt(rss / float64(df)))
		m.DF = &df
	}
	if likelihood, ok := f.(Likelihood); ok {
		logLik, parameters := likelihood.LogLik()
		m.LogLik = &logLik
		m.AIC = new(-2*logLik + 2*float64(parameters))
		m.BIC = new(-2*logLik + math.Log(float64(likelihoodRows(f)))*float64(parameters))
	}
	return m
}

type glanceArgs struct {
	X args.Arg `arg:"x"`
}

func glance(_ *eval.Call, a glanceArgs) value.Value {
	return record.Encode(measuresOf(fitOf(a.X, "a fit")))
}
