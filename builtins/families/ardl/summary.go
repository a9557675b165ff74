package ardl

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

func summary(c *eval.Call) value.Value {
	fit := fitArg(c, "object")
	m, form := Model(c, fit), formOf(c, fit)
	coefficients := CoefTable(value.Must(m.InForm(c.Context(), form, nil)))
	plain, adjusted := m.RSquared(form)
	var statistic, p value.Value
	if f := value.Must(m.FTest(c.Context())); form == ardl.Levels && f.DF > 0 {
		statistic = value.Nums(results.OrNA(f.Statistic), float64(f.DF), float64(m.DF)).Named("value", "numdf", "dendf")
		p = value.Num(results.OrNA(f.P))
	}
	var symmetry value.Value
	if len(pickedOf(c, fit)) > 0 {
		symmetry = symmetryTable(c, fit)
	}
	return value.Record(
		value.F("coefficients", coefficients),
		value.F("sigma", value.Num(m.Sigma())),
		value.F("r.squared", value.Num(plain)),
		value.F("adj.r.squared", value.Num(adjusted)),
		value.F("fstatistic", statistic),
		value.F("p.value", p),
		value.F("logLik", value.Num(m.LogLik())),
		value.F("symtest", symmetry),
		value.F("fit", fit),
	).Classed("summary.ardl")
}

func printFit(c *eval.Call) value.Value {
	fit, p := fitArg(c, "x"), regress.ReportPrinter(c)
	p.Lines(header(c, fit))
	p.Printf("\nCoefficients:\n")
	regress.PrintEstimates(p, value.Get(fit, "coefficients"))
	return c.Invisible(fit)
}

func printSummary(c *eval.Call) value.Value {
	s, p := results.Read(c, c.Arg("x"), "a summary of an ardl() fit"), regress.ReportPrinter(c)
	fit := s.Part("fit")
	p.Lines(header(c, s.Get("fit")))
	p.Printf("\nResiduals:\n")
	regress.PrintQuartiles(c.Thread, p, fit.Floats("residuals", results.AnyLength))
	estimates := s.Get("coefficients")
	if rows := len(value.DimNames(estimates, 0)); rows == 0 || len(value.ColNames(estimates)) != 4 || estimates.Len() != 4*rows {
		panic(s.Damaged("coefficients"))
	}
	p.Printf("\nCoefficients:\n")
	results.Print(c, coefficientTable(c, p, estimates, formOf(c, s.Get("fit"))))

	regress.PrintSigma(p, s.Float("sigma"), fit.Int("df.residual"))
	p.Printf("Multiple R-squared: %s, Adjusted R-squared: %s\n", regress.Short(p, s.Float("r.squared")), regress.Short(p, s.Float("adj.r.squared")))
	if s.Has("fstatistic") {
		f := s.Floats("fstatistic", 3)
		p.Printf("F-statistic: %s on %.0f and %.0f DF, p-value: %s\n", regress.Short(p, f[0]), f[1], f[2], regress.PValue(p, s.Float("p.value")))
	}
	ic := fit.Floats("ic", len(criteria))
	p.Printf("Log likelihood: %.2f, AIC: %.2f, BIC: %.2f\n", s.Float("logLik"), ic[slices.Index(criteria, ardl.AIC)], ic[slices.Index(criteria, ardl.BIC)])
	if s.Has("symtest") {
		p.Printf("\nTests of symmetry:\n")
		results.Print(c, symmetryText(s.Part("symtest"), p))
	}
	return c.Invisible(c.Arg("x"))
}

func symmetryText(tests results.Reader, p *format.Printer) *document.Table {
	terms := tests.Strings("term")
	columns := [][]string{terms, tests.Strings("horizon")}
	for _, name := range []string{"difference", "se", "F"} {
		columns = append(columns, format.Numbers(tests.Floats(name, len(terms)), p.Digits, p.Scipen))
	}
	columns = append(columns, value.Map(tests.Floats("p.value", len(terms)), func(p float64) string { return results.PValue(p, 4) }))
	if len(columns[1]) != len(terms) {
		panic(tests.Damaged("horizon"))
	}
	t := document.New("term", "horizon", "difference", "se", "F", "p.value")
	for i := range terms {
		t.Add(append([]string{""}, value.Map(columns, func(cells []string) string { return cells[i] })...)...)
	}
	return t
}

var headings = map[string]string{ardl.AdjustmentPrefix: "Adjustment", ardl.LongRunPrefix: "Long run", ardl.ShortRunPrefix: "Short run"}

// coefficientTable lays out a matrix of estimates as lm's summary does. In an
// error-correction form the rows go under the headings of their blocks.
func coefficientTable(c *eval.Call, p *format.Printer, estimates value.Value, form ardl.Form) *document.Table {
	numbers, names := slices.Clone(value.AsFloats(c, estimates)), value.DimNames(estimates, 0)
	rows := len(names)
	if form != ardl.Levels {
		numbers[3*rows] = value.NAReal // the adjustment's t is not t distributed
	}
	style := regress.CoefStyleFor(c, estimates)
	style.NA = ""
	cells, starred := style.Cells(c.Thread, p, value.Nums(numbers...).Like(estimates))
	t := document.New(value.ColNames(estimates)...)
	if starred {
		t.Columns = append(t.Columns, document.Column{Align: document.Left})
		t.Notes = []string{"---", "Signif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1"}
	}
	section := ""
	for i, name := range names {
		if prefix := name[:strings.Index(name, ":")+1]; form != ardl.Levels {
			if name = name[len(prefix):]; prefix != section {
				section = prefix
				t.Section(headings[prefix])
			}
		}
		row := []string{name}
		for j := i; j < len(cells); j += rows {
			row = append(row, cells[j])
		}
		t.Add(row...)
	}
	if form != ardl.Levels {
		t.Notes = append(t.Notes, "Note: the usual p-value does not hold for the adjustment; use ectest().")
	}
	return t
}
