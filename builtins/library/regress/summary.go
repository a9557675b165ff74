package regress

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func summaryBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "print.lm", Params: "x, digits = NULL", Fn: printLM},
		{Name: "summary.lm", Params: "object", Lacks: "correlation symbolic.cor", Fn: summaryLM,
			Doc: "Gives the table of coefficients of an `lm`, and the measures of its fit. " +
				"Without an intercept, R-squared is taken about zero.",
			Value: "`coefficients`, `aliased`, `sigma`, `df`, `r.squared`, `adj.r.squared`, `fstatistic`, " +
				"`cov.unscaled`, `residuals`, `call`, `terms`.",
			Example: exampleFit + "summary(fit)$r.squared"},
		{
			Name:   "print.summary.lm",
			Params: "x, digits = NULL, signif.stars = NULL",
			Lacks:  "symbolic.cor",
			Fn:     printSummaryLM,
		},
		{Name: "vcov.summary.lm", Params: "object", Fn: func(c *eval.Call) value.Value {
			s := scalar(c, field(c, "sigma"), "sigma")
			return value.Binary(c, value.Mul, field(c, "cov.unscaled"), value.Num(s*s))
		}},
	}
}

func printLM(c *eval.Call) value.Value {
	p := ReportPrinter(c)
	x := c.Arg("x")
	PrintCall(p, x)
	if coefs := value.Get(x, "coefficients"); coefs.Len() == 0 {
		p.Printf("No coefficients\n")
	} else {
		p.Printf("Coefficients:\n")
		PrintEstimates(p, coefs)
	}
	p.Printf("\n")
	return c.Invisible(x)
}

func optional(v value.Value) value.Value {
	if v == value.Null {
		return nil
	}
	return v
}

func summaryLM(c *eval.Call) value.Value {
	l := linearOf(c, c.Arg("object"))
	rank := len(l.kept)
	terms := value.Get(l.fit, "terms")
	g := inference.GoodnessOf(l.fitted, l.residuals, l.weights, rank,
		l.df, scalar(c, value.GetAttr(terms, "intercept"), "terms") == 1)
	if g.Variance < 1e-30*inference.SumOfSquares(l.fitted, nil, 0)/float64(len(l.fitted)) {
		c.Warnf("essentially perfect fit: the standard errors are only rounding error")
	}
	estimates, errs := make([]float64, rank), make([]float64, rank)
	for i, j := range l.kept {
		estimates[i], errs[i] = l.coef[j], math.Sqrt(l.unscaled[i*rank+i]*g.Variance)
	}
	var f value.Value
	if g.Slopes > 0 {
		f = value.Nums(g.F, float64(g.Slopes), float64(l.df)).Named("value", "numdf", "dendf")
	}
	return value.Record(
		value.F("call", value.Get(l.fit, "call")),
		value.F("terms", terms),
		value.F("weights", optional(value.Get(l.fit, "weights"))),
		value.F("residuals", l.weightedResiduals()),
		value.F("coefficients", fit.CoefTable(l.keptNames(), estimates, errs, float64(l.df))),
		value.F("aliased", value.Flags(value.Map(l.coef, math.IsNaN)...).Named(l.names...)),
		value.F("sigma", value.Num(math.Sqrt(g.Variance))),
		value.F("df", value.Ints(rank, l.df, len(l.coef))),
		value.F("r.squared", value.Num(g.RSquared)),
		value.F("adj.r.squared", value.Num(g.AdjRSquared)),
		value.F("fstatistic", f),
		value.F("cov.unscaled", value.Get(l.fit, "cov.unscaled")),
		value.F("na.action", optional(value.Get(l.fit, "na.action"))),
	).Classed("summary.lm")
}

func printSummaryLM(c *eval.Call) value.Value {
	p := ReportPrinter(c)
	x := c.Arg("x")
	df := value.AsInts(c, value.Get(x, "df"))
	residuals := value.Get(x, "residuals")
	if len(df) != 3 {
		panic(c.Refuse("x", "the summary of an lm"))
	}
	PrintCall(p, x)
	if w := value.AsFloats(c, value.Get(x, "weights")); len(w) > 0 && slices.Min(w) != slices.Max(w) {
		p.Printf("Weighted ")
	}
	p.Printf("Residuals:\n")
	switch {
	case df[1] > 5:
		PrintQuartiles(c.Thread, p, value.AsFloats(c, residuals))
	case df[1] > 0:
		p.Methods.Print(residuals)
	default:
		p.Printf("ALL %d residuals are 0: no residual degrees of freedom!\n", df[0])
	}
	switch singular := df[2] - df[0]; {
	case df[2] == 0:
		p.Printf("\nNo Coefficients\n")
	case singular > 0:
		p.Printf("\nCoefficients: (%d not defined because of singularities)\n", singular)
	default:
		p.Printf("\nCoefficients:\n")
	}
	if df[2] > 0 {
		table := withAliased(c, value.Get(x, "coefficients"), value.Get(x, "aliased"))
		CoefStyleFor(c, table).Print(c.Thread, p, table)
	}
	printMeasures(c, p, x, int(df[1]))
	return c.Invisible(x)
}

// withAliased gives the table a row of NA for each aliased coefficient.
func withAliased(h value.Host, table, aliased value.Value) value.Value {
	flags := value.AsBools(h, aliased)
	if !slices.Contains(flags, value.True) {
		return table
	}
	next := -1
	out := value.Header(value.TakeRows(h, table, value.Map(flags, func(isAliased value.Bool) int {
		if isAliased == value.True {
			return -1
		}
		next++
		return next
	})).(value.Vector))
	value.SetDimNames(out, value.Names(aliased), value.ColNames(table))
	return out
}

func printMeasures(c *eval.Call, p *format.Printer, x value.Value, df int) {
	s := scalar(c, c.Invoke("signif", value.Get(x, "sigma"), value.Int(p.Digits)), "sigma")
	p.Printf("\nResidual standard error: %s on %d degrees of freedom\n",
		value.NumberText(s, c.IntOption("digits"), p.Scipen), df)
	if n := value.Get(x, "na.action").Len(); n == 1 {
		p.Printf("  (1 observation deleted due to missingness)\n")
	} else if n > 1 {
		p.Printf("  (%d observations deleted due to missingness)\n", n)
	}
	if f := value.AsFloats(c, value.Get(x, "fstatistic")); len(f) == 3 {
		short := func(v float64) string {
			return format.Pad(strconv.FormatFloat(v, 'g', p.Digits, 64), p.Digits+1, format.Right)
		}
		p.Printf("Multiple R-squared:  %s,\tAdjusted R-squared:  %s \n",
			short(scalar(c, value.Get(x, "r.squared"), "r.squared")),
			short(scalar(c, value.Get(x, "adj.r.squared"), "adj.r.squared")))
		p.Printf("F-statistic: %s on %s and %s DF,  p-value: %s\n", strings.Replace(short(f[0]), "+Inf",
			" Inf", 1), value.NumberText(f[1], 7, p.Scipen), value.NumberText(f[2], 7, p.Scipen),
			PValue(p, dist.PF(f[0], f[1], f[2], dist.Upper)))
	}
	p.Printf("\n")
}
