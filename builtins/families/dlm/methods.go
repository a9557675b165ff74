package dlm

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

const summaryClass = "summary." + fitClass

func methodBuiltins() []*eval.Builtin {
	methods := []*eval.Builtin{
		{Name: "print." + fitClass, Params: "x, digits = NULL", Fn: printFit},
		{Name: "summary." + fitClass, Params: "object, diagnostics = FALSE", Fn: summaryFit,
			Doc:     "Gives the summary of a distributed lag model's regression, with AIC and BIC. For a Koyck fit, `diagnostics` adds the weak-instruments, Wu-Hausman and Sargan tests.",
			Example: exampleFit + "summary(fit)"},
		{Name: "print." + summaryClass, Params: "x, digits = NULL, signif.stars = NULL", Fn: printSummary},
		{Name: "plot." + fitClass, Params: "x, ...", Fn: plotFit},
		{Name: "predict." + fitClass, Params: "object, ...", Fn: func(c *eval.Call) value.Value {
			if len(c.EachDot()) > 0 {
				panic(value.Errorf("predict gives only the fitted values of a distributed lag model; for new periods use forecast(fit, x, h)"))
			}
			return c.Invoke("fitted", modelOf(c, c.Arg("object")))
		}},
		{Name: "print." + twoStageClass, Params: "x, digits = NULL", Fn: printTwoStage},
		{Name: "confint." + twoStageClass, Params: "object, parm, level = 0.95", Fn: confintTwoStage},
		{Name: "summary." + twoStageClass, Params: "object, diagnostics = FALSE", Fn: summaryTwoStage},
		{Name: "print.summary." + twoStageClass, Params: "x, digits = NULL, signif.stars = NULL", Fn: printSummaryTwoStage},
	}
	for _, generic := range []string{"coef", "residuals", "fitted", "nobs", "vcov", "confint", "logLik", "df.residual", "deviance"} {
		methods = append(methods, &eval.Builtin{Name: generic + "." + fitClass, Params: "object, ...", Fn: func(c *eval.Call) value.Value {
			return c.ApplyWithDots(c.Builtin(generic), modelOf(c, c.Arg("object")))
		}})
	}
	return methods
}

// modelOf returns the regression of a fit.
func modelOf(h value.Host, fit value.Value) value.Value {
	r := results.Read(h, fit, aFit)
	model := r.List("model")
	if !value.Inherits(model, "lm") && !value.Inherits(model, twoStageClass) {
		panic(r.Damaged("model"))
	}
	return model
}

// rowsOf returns the rows of the data that a fit used, counted from 1.
func rowsOf(about results.Reader) []int {
	rows := about.Ints("rows", results.AnyLength)
	if len(rows) == 0 || slices.Min(rows) < 1 {
		panic(about.Damaged("rows"))
	}
	return rows
}

// printModel prints a regression or its summary with the digits of p.
func printModel(c *eval.Call, p *format.Printer, x value.Value) {
	c.ApplyNamed(c.Builtin("print"), value.F("", x), value.F("digits", value.Int(p.Digits)))
}

func printFit(c *eval.Call) value.Value {
	p, r, model := regress.ReportPrinter(c), results.Read(c, c.Arg("x"), aFit), modelOf(c, c.Arg("x"))
	rows := rowsOf(r.Part("about"))
	p.Printf("%s\nSample: %s, %s\n", r.Part("about").String("title"), results.RowSpan(rows), results.Counted(len(rows), "observation"))
	if value.Inherits(model, twoStageClass) {
		printModel(c, p, model)
		p.Printf("\n")
		text.Print(c.Thread, r.Get("geometric.coefficients"), p.Digits)
	} else {
		p.Printf("\nCoefficients:\n")
		regress.PrintEstimates(p, value.Get(model, "coefficients"))
	}
	return c.Invisible(c.Arg("x"))
}

func summaryFit(c *eval.Call) value.Value {
	fit, model := c.Arg("object"), modelOf(c, c.Arg("object"))
	args := []value.Value{model}
	if value.Inherits(model, twoStageClass) {
		args = append(args, c.Arg("diagnostics"))
	} else if c.Bool("diagnostics") {
		c.Warnf("diagnostics is for Koyck fits; for this one use diagnostics(fit$model)")
	}
	s := c.Invoke("summary", args...)
	list, ok := s.(*value.List)
	if !ok {
		return s // from a method of the user's
	}
	fields := append(value.Fields(list), value.F("criteria", value.FrameOf(value.F("AIC", c.Invoke("AIC", model)), value.F("BIC", c.Invoke("BIC", model)))))
	for _, name := range []string{"beta.coefficients", "geometric.coefficients", "note"} {
		if v := value.Get(fit, name); v != value.Null {
			fields = append(fields, value.F(name, v))
		}
	}
	return value.Record(fields...).Classed(append([]string{summaryClass}, value.OldClass(s)...)...)
}

func printSummary(c *eval.Call) value.Value {
	c.NextMethod()
	p, s := regress.ReportPrinter(c), results.Read(c, c.Arg("x"), "the summary of "+aFit)
	if geometric := s.Get("geometric.coefficients"); geometric != value.Null {
		text.Print(c.Thread, geometric, p.Digits+3)
		p.Printf("\n")
	}
	p.Printf("AIC and BIC values for the model:\n")
	text.Print(c.Thread, s.List("criteria"), p.Digits+3)
	if s.Has("beta.coefficients") {
		p.Printf("\n")
		printBetas(c, p, s.Part("beta.coefficients"))
	}
	if s.Has("note") {
		p.Printf("\nNote: %s\n", s.String("note"))
	}
	return c.Invisible(c.Arg("x"))
}

func printBetas(c *eval.Call, p *format.Printer, betas results.Reader) {
	names := value.DimNames(betas.Get("beta"), 0)
	var cells []float64
	for _, field := range []string{"beta", "stDev.beta", "t.value", "t.pr"} {
		cells = append(cells, betas.Floats(field, len(names))...)
	}
	p.Printf("Estimates and t-tests for beta coefficients:\n")
	regress.PrintCoefs(c.Thread, p, value.Matrix(cells, len(names), 4, names, []string{"Estimate", "Std. Error", "t value", "Pr(>|t|)"}))
}
