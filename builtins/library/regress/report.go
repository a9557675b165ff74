package regress

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// ReportPrinter is the printer of a model's print method: unless the call has
// digits, it shows three fewer than the option.
func ReportPrinter(c *eval.Call) *format.Printer {
	p := text.NewPrinter(c.Thread)
	p.Digits = text.Digits(c, max(3, p.Digits-3))
	return p
}

// PrintCall prints the field call of a result under the heading Call, as lm does.
func PrintCall(p *format.Printer, result value.Value) {
	p.Printf("\nCall:\n%s\n\n",
		strings.Join(value.DeparseLines(p.Host, value.ToExpr(p.Host, value.Get(result, "call")), 60), "\n"))
}

// PrintEstimates prints named coefficients in a row, as lm does.
func PrintEstimates(p *format.Printer, coefs value.Value) {
	spaced := *p
	spaced.NoQuote, spaced.Gap = true, 1
	spaced.Print(value.New(format.Numbers(value.AsFloats(p.Host, coefs), p.Digits, p.Scipen)).Shaped(coefs))
}

// PrintQuartiles prints the extremes and the quartiles of residuals, as the summary of an lm does.
func PrintQuartiles(t *eval.Thread, p *format.Printer, residuals []float64) {
	quartiles := value.AsFloats(t, t.Invoke("quantile", value.New(residuals)))
	p.Print(value.New(zapSmall(t, quartiles, p.Digits+1)).Named("Min", "1Q", "Median", "3Q", "Max"))
}

// Short writes one number with the digits of p.
func Short(p *format.Printer, x float64) string { return value.NumberText(x, p.Digits, p.Scipen) }

// PValue writes one p-value with the digits of p.
func PValue(p *format.Printer, x float64) string {
	return text.PValues(p.Host, []float64{x}, p.Digits, text.Epsilon, p.Scipen)[0]
}

// PrintSigma prints the residual standard error after an empty line.
func PrintSigma(p *format.Printer, sigma float64, df int) {
	p.Printf("\nResidual standard error: %s on %d degrees of freedom\n", Short(p, sigma), df)
}
