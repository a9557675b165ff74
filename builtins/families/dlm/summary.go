package dlm

import (
	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// additions are the fields that the summary of a fit has beyond that of its regression.
type additions struct {
	Criteria  *value.List `field:"criteria"`
	Betas     *betas      `field:"beta.coefficients,omit"`
	Geometric value.Value `field:"geometric.coefficients,omit"`
	Note      string      `field:"note,omit"`
	fit.Doubts
}

func (*additions) Class() []string { return []string{"summary.dLagM"} }
func (*additions) Origin() string  { return "the summary of a distributed lag model" }

type summaryArgs struct {
	Fit         *lagFit `arg:"object"`
	Diagnostics bool    `arg:"diagnostics = FALSE"`
}

func summaryFit(c *eval.Call, a summaryArgs) value.Value {
	f := a.Fit
	passed := []value.Value{f.Model}
	if f.Geometric != nil {
		passed = append(passed, value.Flag(a.Diagnostics))
	} else if a.Diagnostics {
		c.Warnf("diagnostics is for Koyck fits; for this one use diagnostics(fit)")
	}
	summary := c.Invoke("summary", passed...)
	list, ok := summary.(*value.List)
	if !ok {
		return summary // from a method of the user's
	}
	more := &additions{Betas: f.Betas, Note: f.Note, Doubts: f.Doubts}
	more.Criteria = value.FrameOf(value.F("AIC", c.Invoke("AIC", f.Model)),
		value.F("BIC", c.Invoke("BIC", f.Model)))
	if f.Geometric != nil {
		more.Geometric = record.Encode(f.Geometric)
	}
	fields := append(value.Fields(list), value.Fields(record.Encode(more).(*value.List))...)
	return value.Record(fields...).Classed(append(more.Class(), value.OldClass(list)...)...)
}

// styleArgs are read by the printers of package regress.
type styleArgs struct {
	Digits args.Arg `arg:"digits = NULL"`
	Stars  args.Arg `arg:"signif.stars = NULL"`
}

type printSummaryArgs struct {
	Summary *additions `arg:"x"`
	styleArgs
}

func printSummary(c *eval.Call, a printSummaryArgs) value.Value {
	c.NextMethod()
	p := regress.ReportPrinter(c)
	s := a.Summary
	if s.Geometric != nil {
		text.Print(c.Thread, s.Geometric, p.Digits+3)
		p.Printf("\n")
	}
	p.Printf("AIC and BIC values for the model:\n")
	text.Print(c.Thread, s.Criteria, p.Digits+3)
	if s.Betas != nil {
		p.Printf("\n")
		printBetas(c, p, s.Betas)
	}
	if s.Note != "" {
		p.Printf("\nNote: %s\n", s.Note)
	}
	fit.Print(c, &document.Document{Cautions: s.Cautions})
	return c.Invisible(c.Arg("x"))
}

func printBetas(c *eval.Call, p *format.Printer, b *betas) {
	p.Printf("Estimates and t-tests for beta coefficients:\n")
	regress.PrintCoefs(c.Thread, p, b.block().Table())
}

// twoStageSummary is the summary of the regression of a Koyck fit.
type twoStageSummary struct {
	Coef value.Value `field:"coefficients"`
	twoStageReport
}

func (*twoStageSummary) Class() []string { return []string{"summary.tsls"} }
func (*twoStageSummary) Origin() string  { return "the summary of a fit from koyckDlm()" }

type twoStageArgs struct {
	Model       *twoStage `arg:"object"`
	Diagnostics bool      `arg:"diagnostics = FALSE"`
}

func summaryTwoStage(_ *eval.Call, a twoStageArgs) value.Value {
	s := &twoStageSummary{a.Model.Blocks()[0].Table(), a.Model.twoStageReport}
	if !a.Diagnostics {
		s.Diagnostics = nil
	}
	return record.Encode(s)
}

type printTwoStageArgs struct {
	Summary *twoStageSummary `arg:"x"`
	styleArgs
}

func printSummaryTwoStage(c *eval.Call, a printTwoStageArgs) value.Value {
	p := regress.ReportPrinter(c)
	s := a.Summary
	method, _ := s.Heading(c)
	regress.PrintCall(p, c.Arg("x"))
	p.Printf("%s\n\nResiduals:\n", method)
	regress.PrintQuartiles(c.Thread, p, s.Residuals.Values)
	p.Printf("\nCoefficients:\n")
	regress.CoefStyleFor(c, s.Coef).Print(c.Thread, p, s.Coef)
	regress.PrintSigma(p, s.Sigma, s.DF)
	p.Printf("Multiple R-Squared: %s,\tAdjusted R-squared: %s\n",
		regress.Short(p, s.R2), regress.Short(p, s.AdjustedR2))
	p.Printf("Wald test: %s on %.0f and %.0f DF,  p-value: %s\n\n",
		regress.Short(p, s.Wald[0]), s.Wald[2], s.Wald[3], regress.PValue(p, s.Wald[1]))
	if tests := s.Diagnostics; tests != nil && tests.Cols > 0 {
		defined := value.Which(tests.Rows, func(i int) bool { return tests.At(i, 0) > 0 })
		p.Printf("Diagnostic tests:\n")
		text.Print(c.Thread, value.TakeRows(c, tests.Value(), defined), p.Digits+3)
		p.Printf("\n")
	}
	return c.Invisible(c.Arg("x"))
}
