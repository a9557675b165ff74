package regress

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

func criteriaBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "logLik",
			Params:  "object",
			Generic: true,
			Fn: func(c *eval.Call) value.Value {
				if value.Inherits(c.Arg("object"), "logLik") {
					return c.Arg("object")
				}
				return required("logLik")(c)
			},
			Doc: "Gives the log likelihood of a fit. Its attribute `df` counts the parameters, " +
				"the variance among them.",
			Example: exampleFit + "logLik(fit)",
		},
		{Name: "print.logLik", Params: "x, digits = NULL", Fn: func(c *eval.Call) value.Value {
			p := text.PrinterFor(c)
			df := scalar(c, value.GetAttr(c.Arg("x"), "df"), "df")
			p.Printf("'log Lik.' %s (df=%s)\n",
				format.Numbers([]float64{scalar(c, c.Arg("x"), "log likelihood")}, p.Digits, p.Scipen)[0],
				value.NumberText(df, 7, 0))
			return c.Invisible(c.Arg("x"))
		}},
		{
			Name:    "AIC",
			Params:  "object, ..., k = 2",
			Generic: true,
			Fn: func(c *eval.Call) value.Value {
				return criterion(c, "AIC", func(_, _ value.Value) float64 { return c.Float("k") })
			},
			Doc: "Gives Akaike's criterion, -2 log L + `k` df; " +
				"for several fits, a frame with a row for each.",
			Example: exampleFit + "AIC(fit)",
		},
		{
			Name:    "BIC",
			Params:  "object, ...",
			Generic: true,
			Fn: func(c *eval.Call) value.Value {
				return criterion(c, "BIC", func(fit, logLik value.Value) float64 {
					n := value.GetAttr(logLik, "nobs")
					if n == nil {
						n = c.Invoke("nobs", fit)
					}
					return math.Log(scalar(c, n, "nobs"))
				})
			},
			Doc: "Gives Schwarz's criterion, -2 log L + df log n; " +
				"for several fits, a frame with a row for each.",
			Example: exampleFit + "BIC(fit)",
		},
		{
			Name:    "extractAIC",
			Params:  "fit, scale = 0, k = 2",
			Generic: true,
			Fn:      extractAIC,
			Doc: "Gives the rank of an `lm` and n log(RSS/n) + `k` rank, or Mallows' Cp for a known " +
				"variance `scale`.",
			Example: exampleFit + "extractAIC(fit)",
		},
	}
}

func criterion(c *eval.Call, name string, penalty func(fit, logLik value.Value) float64) value.Value {
	fits := []value.Value{c.Arg("object")}
	labels := []string{c.Text("object")}
	for _, dot := range c.EachDot() {
		fits = append(fits, dot.Value())
		labels = append(labels, ast.Deparse(dot.Expr()))
	}
	dfs := make([]float64, len(fits))
	values := make([]float64, len(fits))
	sizes := map[float64]bool{}
	for i, fit := range fits {
		logLik := c.Invoke("logLik", fit)
		dfs[i] = scalar(c, value.GetAttr(logLik, "df"), "df in its log likelihood")
		values[i] = -2*scalar(c, logLik, "log likelihood") + penalty(fit, logLik)*dfs[i]
		if n := value.GetAttr(logLik, "nobs"); n != nil {
			sizes[scalar(c, n, "nobs")] = true
		}
	}
	if len(fits) == 1 {
		return value.Num(values[0])
	}
	if len(sizes) > 1 {
		c.Warnf("the models are not all fitted to the same number of observations, " +
			"so their criteria cannot be compared")
	}
	return value.FrameOf(value.F("df", value.New(dfs)), value.F(name, value.New(values))).With("row.names",
		value.New(value.MakeUnique(labels, ".")))
}

func extractAIC(c *eval.Call) value.Value {
	l := linearOf(c, c.Arg("fit"))
	n := float64(len(l.residuals))
	rank, lack := n-float64(l.df), n*math.Log(l.rss()/n)
	if scale := c.Float("scale"); scale > 0 {
		lack = l.rss()/scale - n
	}
	return value.Nums(rank, lack+c.Float("k")*rank)
}
