package dlm

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
	"github.com/tsl-lang/tsl/models/dlm"
	"github.com/tsl-lang/tsl/models/inference"
)

const aTwoStageFit = "the model of a fit from koyckDlm()"

func koyck(c *eval.Call) value.Value {
	in := readInput(c, "X", "Y")
	opts := dlm.KoyckOptions{NoIntercept: !c.Bool("intercept") || in.noIntercept, InstrumentX: readChoice(c, "endogenous", "y", "x") == "x"}
	k := value.Must(dlm.FitKoyck(c.Context(), in.Data, opts))
	koyckNote.tell(c, c.Name())
	if math.Abs(k.Phi) >= 1 {
		c.Warnf("phi is %s, so the lag weights do not die out, and alpha has no meaning; difference the series, or use ardlDlm()", value.NumberText(k.Phi, 4, 0))
	}
	geometric := []value.Field{value.F("alpha", value.Num(k.Alpha))}
	for j, x := range in.X {
		geometric = append(geometric, value.F("beta."+x.Name, value.Num(k.Beta[j])))
	}
	if len(in.X) == 1 {
		geometric[1].Name = "beta"
	}
	table := value.FrameOf(append(geometric, value.F("phi", value.Num(k.Phi)))...).With("row.names", value.Str("Geometric coefficients: "))
	var remark value.Value
	if !c.Has("endogenous") {
		remark = value.Str(koyckNote.text)
	}
	return in.fitValue(c, "Koyck model of "+in.describe(), k.Model, twoStage(c, k), value.F("geometric.coefficients", table), value.F("note", remark))
}

// twoStage makes the regression of a Koyck fit. The default methods of coef and its kin read its fields.
func twoStage(c *eval.Call, k *dlm.Koyck) value.Value {
	n, rows := len(k.Y), value.Map(k.Rows, func(row int) string { return strconv.Itoa(row + 1) })
	names := []string{"Weak instruments"}
	if len(k.Weak) > 1 {
		names = value.Map(k.Instrumented, func(name string) string { return "Weak instruments (" + name + ")" })
	}
	tests := slices.Concat(k.Weak, []diagnose.Test{k.WuHausman, k.Sargan})
	diagnostics := value.MatrixOf(len(tests), 4, append(names, "Wu-Hausman", "Sargan"), []string{"df1", "df2", "statistic", "p-value"}, func(i, j int) float64 {
		df := append(numbers(tests[i].DF...).Data, math.NaN())
		return results.OrNA([]float64{df[0], df[1], tests[i].Statistic, tests[i].P}[j])
	})
	return value.Record(
		value.F("coefficients", value.New(k.Coef).Named(k.Names...)), value.F("vcov", results.Covariance(k.Names, k.Cov)),
		value.F("residuals", value.New(k.Residuals).Named(rows...)), value.F("fitted.values", value.New(k.Fitted()).Named(rows...)), value.F("y", value.New(k.Y)),
		value.F("nobs", value.Int(n)), value.F("df.residual", value.Int(k.DF)), value.F("deviance", value.Num(k.RSS)), value.F("sigma", value.Num(math.Sqrt(k.Variance()))),
		value.F("logLik", regress.LogLik(inference.LogLik(k.RSS, n, nil), len(k.Coef)+1, n)),
		value.F("r.squared", value.Num(k.RSquared)), value.F("adj.r.squared", value.Num(k.AdjRSquared)),
		value.F("waldtest", value.Nums(k.Wald.Statistic, k.Wald.P, float64(k.Wald.DF[0]), float64(k.Wald.DF[1]))),
		value.F("diagnostics", diagnostics), value.F("instrumented", value.Strs(k.Instrumented...)), value.F("call", c.Language()),
	).Classed(twoStageClass)
}

func confintTwoStage(c *eval.Call) value.Value {
	return regress.ConfInt(c, results.Read(c, c.Arg("object"), aTwoStageFit).Float("df.residual"))
}

func summaryTwoStage(c *eval.Call) value.Value {
	r := results.Read(c, c.Arg("object"), aTwoStageFit)
	names := value.Names(r.Get("coefficients"))
	fields := []value.Field{value.F("coefficients", regress.CoefTable(names, r.Floats("coefficients", len(names)), r.StdErrors("vcov", len(names)), r.Float("df.residual")))}
	kept := []string{"call", "residuals", "sigma", "df.residual", "r.squared", "adj.r.squared", "waldtest", "vcov", "instrumented"}
	if c.Bool("diagnostics") {
		kept = append(kept, "diagnostics")
	}
	for _, name := range kept {
		fields = append(fields, value.F(name, r.Get(name)))
	}
	return value.Record(fields...).Classed("summary." + twoStageClass)
}

func printInstrumented(p *format.Printer, model results.Reader) {
	p.Printf("Two-stage least squares; instrumented: %s\n", strings.Join(model.Strings("instrumented"), ", "))
}

func printTwoStage(c *eval.Call) value.Value {
	p, r := regress.ReportPrinter(c), results.Read(c, c.Arg("x"), aTwoStageFit)
	printInstrumented(p, r)
	p.Printf("\nCoefficients:\n")
	regress.PrintEstimates(p, r.Get("coefficients"))
	return c.Invisible(c.Arg("x"))
}

func printSummaryTwoStage(c *eval.Call) value.Value {
	p, s := regress.ReportPrinter(c), results.Read(c, c.Arg("x"), "the summary of "+aTwoStageFit)
	regress.PrintCall(p, c.Arg("x"))
	printInstrumented(p, s)
	p.Printf("\nResiduals:\n")
	regress.PrintQuartiles(c.Thread, p, s.Floats("residuals", results.AnyLength))
	p.Printf("\nCoefficients:\n")
	style := regress.CoefStyleFor(c, s.Get("coefficients"))
	style.Print(c.Thread, p, s.Get("coefficients"))
	wald := s.Floats("waldtest", 4)
	regress.PrintSigma(p, s.Float("sigma"), s.Int("df.residual"))
	p.Printf("Multiple R-Squared: %s,\tAdjusted R-squared: %s\n", regress.Short(p, s.Float("r.squared")), regress.Short(p, s.Float("adj.r.squared")))
	p.Printf("Wald test: %s on %.0f and %.0f DF,  p-value: %s\n\n", regress.Short(p, wald[0]), wald[2], wald[3], regress.PValue(p, wald[1]))
	if tests := s.Get("diagnostics"); tests != value.Null {
		rows, _ := value.Shape(tests)
		df := s.Floats("diagnostics", 4*rows)
		p.Printf("Diagnostic tests:\n")
		text.Print(c.Thread, value.TakeRows(c, tests, value.Which(rows, func(i int) bool { return df[i] > 0 })), p.Digits+3)
		p.Printf("\n")
	}
	return c.Invisible(c.Arg("x"))
}
