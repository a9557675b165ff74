package hypotheses

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/linear"
)

// estimates are the coefficients of a fit that has one vector of them, without any that is aliased.
type estimates struct {
	fit    value.Value
	names  []string
	values []float64
	own    [][]float64 // the fit's covariance, or nil
	df     float64     // fit.Normal if it has none
	n      int

	kept  []int // among all the coefficients
	count int
}

// Read implements args.Custom.
func (e *estimates) Read(a args.Arg) {
	given := a.Value()
	isResult := given.Kind() == value.KindList && value.IsObject(given) && !value.IsFrame(given)
	if !isResult || fit.Known(given) && !fit.Is[fit.Fit](given) {
		panic(fit.Refusal(a, "a fitted model"))
	}
	*e = estimatesOf(a.Call, a.Value())
}

func estimatesOf(c *eval.Call, x value.Value) estimates {
	f, known := fit.Of[fit.Fit](c, x)
	if !known {
		f = fit.Ask(c, x)
	}
	blocks := f.Blocks()
	if len(blocks) != 1 {
		panic(value.Errorf("the fit has %d equations or quantiles, but this takes one; "+
			"give one equation, such as fit$varresult$y of a VAR", len(blocks)))
	}
	b := blocks[0]
	kept := value.Which(len(b.Terms), func(i int) bool { return !math.IsNaN(b.Terms[i].Estimate) })
	if len(kept) == 0 {
		panic(value.Errorf("the fit has no coefficients to test"))
	}
	e := estimates{
		fit:   x,
		names: numeric.Pick(b.Names(), kept),
		df:    b.DF,
		n:     f.Nobs(),
		kept:  kept,
		count: len(b.Terms),
	}
	e.values = value.Map(kept, func(i int) float64 { return b.Terms[i].Estimate })
	if b.Cov != nil {
		e.own = linear.Block(b.Cov, kept)
	}
	return e
}

// covariance reads an argument that is a covariance, or a function
// that gives one for the fit and some more arguments.
func (e estimates) covariance(a args.Arg, more ...value.Field) [][]float64 {
	c, given := a.Call, a.Opt()
	if given != nil && given.Kind() == value.KindFunction {
		return e.aligned(c, a.Name,
			c.ApplyNamed(c.Func(a.Name), append([]value.Field{{Value: e.fit}}, more...)...))
	}
	switch {
	case len(more) > 0:
		panic(value.Errorf("further arguments such as %q go to %s, which is no function here; leave them out",
			more[0].Name, a.Name))
	case given != nil:
		return e.aligned(c, a.Name, given)
	case !(e.df > 0):
		panic(value.Errorf("the fit has no residual degrees of freedom, so nothing can be tested; " +
			"use fewer regressors or more data"))
	case e.own != nil:
		return e.own
	}
	return e.aligned(c, "vcov() of the fit", c.Invoke("vcov", e.fit))
}

// aligned takes the rows of the coefficients from a covariance, by their names if it has any.
func (e estimates) aligned(c *eval.Call, what string, v value.Value) [][]float64 {
	rows, cols := value.Shape(v)
	if !value.IsNumeric(v) || rows != cols || rows != len(e.kept) && rows != e.count {
		panic(value.Errorf("%s must give a %d by %[2]d covariance matrix, one row for each coefficient, not %s",
			what, len(e.kept), value.Describe(v)))
	}
	positions := e.kept
	if rows == len(e.kept) {
		positions = value.Span(0, rows)
	}
	if names := value.ColNames(v); names != nil && !slices.Equal(numeric.Pick(names, positions), e.names) {
		positions = value.Map(e.names, func(name string) int {
			if !slices.Contains(names, name) {
				panic(value.Errorf("%s has no column %s, so it is not of this fit; "+
					"compute it for the fit, or drop its names with unname()", what, name))
			}
			return slices.Index(names, name)
		})
	}
	cov := linear.Block(sample.Split(value.AsFloats(c, v), rows, cols), positions)
	for j, column := range cov {
		if !(column[j] >= 0) {
			panic(value.Errorf("%s has a missing or negative variance for %s; give another covariance",
				what, e.names[j]))
		}
	}
	return cov
}

type covarianceArgs struct {
	Covariance args.Arg `arg:"vcov. = NULL"`
	DF         *float64 `arg:"df = NULL"`
	More       args.Arg `arg:"..."`
}

// block has the estimates with the covariance and the degrees of freedom that were asked for.
func (a covarianceArgs) block(c *eval.Call, e estimates) fit.Block {
	df := args.Or(a.DF, e.df)
	if a.DF != nil && df <= 0 {
		df = fit.Normal
	}
	return fit.NewBlock(e.names, e.values, e.covariance(a.Covariance, c.DotFields()...), df)
}

type fitArg struct {
	Fit estimates `arg:"x"`
}

type coeftestArgs struct {
	fitArg
	covarianceArgs
}

func coeftest(c *eval.Call, a coeftestArgs) value.Value {
	b := a.block(c, a.Fit)
	method := "t test of coefficients"
	if math.IsInf(b.DF, 1) {
		method = "z test of coefficients"
	}
	doubts := fit.Doubts{Cautions: fit.CautionsOf(a.Fit.fit)}
	table := value.WithAttr(b.Table(), "method", value.Str(method))
	return doubts.Attach(value.WithAttr(table, "class", value.Strs("coeftest")))
}

type printArgs struct {
	Table  args.Arg `arg:"x"`
	Digits args.Arg `arg:"digits = NULL"`
	Stars  args.Arg `arg:"signif.stars = NULL"`
}

func printCoeftest(c *eval.Call, a printArgs) value.Value {
	x := a.Table.Value()
	if !value.IsMatrix(x) || !value.IsNumeric(x) {
		panic(a.Table.Refuse("a result of coeftest()"))
	}
	p := text.NewPrinter(c.Thread)
	p.Digits = text.Digits(c, max(3, p.Digits-2))
	if method, ok := value.GetAttr(x, "method").(*value.Character); ok && method.Len() == 1 {
		p.Printf("\n%s:\n\n", method.Data[0])
	}
	regress.CoefStyleFor(c, x).Print(c.Thread, p, x)
	p.Printf("\n")
	fit.Print(c, &document.Document{Cautions: fit.CautionsOf(x)})
	return c.Invisible(x)
}

type coefciArgs struct {
	fitArg
	Parm  args.Arg `arg:"parm = NULL"`
	Level float64  `arg:"level = 0.95" is:"level"`
	covarianceArgs
}

func coefci(c *eval.Call, a coefciArgs) value.Value {
	b := a.block(c, a.Fit)
	if a.Parm.Given() {
		return b.Confint(c)
	}
	return b.Intervals(c, a.Level)
}
