package fevar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
	"github.com/tsl-lang/tsl/models/inference"
)

// printer declares the print method of a class.
func printer(class, params string, show func(c *eval.Call, x value.Value)) *eval.Builtin {
	return &eval.Builtin{Name: "print." + class, Params: "x" + params, Fn: results.Printer(show)}
}

func reportBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		printer(fitClass, "", printModel),
		printer(equationClass, ", digits = NULL", printEquation),
		printer("summary."+equationClass, ", digits = NULL", printSummary),
		printer("summary.feVAR", ", digits = NULL", func(c *eval.Call, x value.Value) {
			for _, item := range value.AsItems(c, x) {
				printSummary(c, item)
			}
		}),
	}
}

// printDecimals prints rows of numbers to four decimals, in blocks that fit the console.
func printDecimals(c *eval.Call, rows [][]float64, rowNames, colNames []string) {
	var cells []string
	width := 0
	for j := range colNames {
		for _, row := range rows {
			cell := results.Fixed(row[j], 4)
			cells, width = append(cells, cell), max(width, len(cell))
		}
	}
	cells = value.Map(cells, func(cell string) string { return format.Pad(cell, width, format.Right) })
	text.NewPrinter(c.Thread).Strings(cells, len(rows), len(colNames), rowNames, colNames, true)
}

// printWrapped prints a list after its heading, on lines that fit the console.
func printWrapped(c *eval.Call, heading string, items []string) {
	line := heading
	for i, item := range items {
		if i < len(items)-1 {
			item += ","
		}
		if i > 0 && format.Width(line)+1+format.Width(item) > c.IntOption("width") {
			c.Printf("%s\n", line)
			line = " "
		}
		line += " " + item
	}
	c.Printf("%s\n", line)
}

// between writes "20 periods" or "17 to 20 periods".
func between(counts []int, noun string) string {
	most := results.Counted(slices.Max(counts), noun)
	if least := slices.Min(counts); least < slices.Max(counts) {
		return fmt.Sprintf("%d to %s", least, most)
	}
	return most
}

var corrections = map[fevar.Bias]string{fevar.DhaeneJochmans: "Dhaene-Jochmans", fevar.Jackknife: "half-panel jackknife", fevar.NoCorrection: "none"}

func printModel(c *eval.Call, x value.Value) {
	m := readModel(c, x)
	units, stable := results.Counted(len(m.Units), "unit"), "stable"
	if m.unit != "" {
		units += " (" + m.unit + ")"
	}
	if m.Roots[0] >= 1 {
		stable = "not stable"
	}
	c.Printf("Fixed effects VAR: %d variables, %s\n", m.M, results.Counted(m.Lags(), "lag"))
	c.Printf("%s, %s, %s\n", units, between(value.Map(value.Span(0, len(m.Units)), m.Periods), "period"), between(m.sizes(), "observation"))
	c.Printf("Trend: %s. Bias correction: %s. Largest root: %.4f (%s)\n", m.Trend, corrections[m.Bias], m.Roots[0], stable)
	if len(m.Vars) > m.M {
		printWrapped(c, "Exogenous:", value.Map(m.Vars[m.M:], func(x fevar.Variable) string { return x.Name }))
	}
	printTransformations(c, m.Vars)
	criterion := results.Criterion(m.state.String("criterion"))
	if top := m.fields.Get("ic").Len(); top > 0 {
		c.Printf("Order chosen by %s from 1 to %d\n", criterion, top)
	}
	if m.state.Float("restricted") == 1 {
		c.Printf("Restricted by %s: removed terms show as 0\n", criterion)
	}
	if m.EM != nil {
		filled, outcome := len(slices.DeleteFunc(slices.Concat(m.EM.Imputed...), func(b bool) bool { return !b })), "converged"
		if !m.EM.Converged {
			outcome = "not converged"
		}
		c.Printf("EM: %s imputed, %s after %s\n", results.Counted(filled, "value"), outcome, results.Counted(len(m.EM.LogLik), "round"))
	}
	for j, b := range m.B()[:m.Lags()] {
		c.Printf("\nLag %d (rows: from, columns: to)\n", j+1)
		printDecimals(c, b, m.names, m.names)
	}
}

// printTransformations gives each transformation a line, with its variables.
func printTransformations(c *eval.Call, vars []fevar.Variable) {
	var kinds []string
	users := map[string][]string{}
	for _, x := range vars {
		var steps []string
		if x.Lambda == 0 {
			steps = append(steps, "log")
		} else if x.Lambda != 1 {
			steps = append(steps, fmt.Sprintf("Box-Cox %v", x.Lambda))
		}
		if x.Offset != 0 {
			steps = append(steps, fmt.Sprintf("offset %.4g", x.Offset))
		}
		if x.Diff > 0 {
			steps = append(steps, results.Counted(x.Diff, "difference"))
		}
		kind := strings.Join(steps, ", ")
		if kind != "" && users[kind] == nil {
			kinds = append(kinds, kind)
		}
		users[kind] = append(users[kind], x.Name)
	}
	for _, kind := range kinds {
		if len(users[kind]) == len(vars) {
			users[kind] = []string{"all variables"}
		}
		printWrapped(c, "Transformed ("+kind+"):", users[kind])
	}
}

// own gives the positions of the coefficients that do not belong to single units.
func (e *equation) own() []int {
	if e.Effects >= fevar.UnitEffects {
		return value.Span(len(e.Constants), e.Size()-len(e.Trends))
	}
	return value.Span(0, e.Size())
}

// printUnitTerms counts the coefficients that are not listed.
func printUnitTerms(c *eval.Call, effects, trends int) {
	if trends > 0 {
		c.Printf("(%d unit effects and %d unit trends are not shown)\n", effects, trends)
	} else if effects > 0 {
		c.Printf("(%d unit effects are not shown)\n", effects)
	}
}

func printEquation(c *eval.Call, x value.Value) {
	e := readEquation(c, x)
	c.Printf("Equation for %s, %s\n", e.response, results.Counted(len(e.Rows), "observation"))
	own := e.own()
	if printUnitTerms(c, e.Size()-len(own)-len(e.Trends), len(e.Trends)); len(own) > 0 {
		regress.PrintEstimates(regress.ReportPrinter(c), value.New(results.Pick(e.Coefficients(), own)).Named(results.Pick(e.names, own)...))
	}
}

func printSummary(c *eval.Call, x value.Value) {
	r, p := results.Read(c, x, "the summary of "+aFit), regress.ReportPrinter(c)
	df, hidden, table := r.Ints("df", 3), r.Ints("unit.terms", 2), r.Get("coefficients")
	if !value.IsMatrix(table) || !slices.Equal(value.Dim(table), []int{df[0], 4}) || min(hidden[0], hidden[1], df[0]-hidden[0]-hidden[1]) < 0 {
		panic(r.Damaged("coefficients"))
	}
	p.Printf("\nEquation for %s\n\nResiduals:\n", r.String("response"))
	regress.PrintQuartiles(c.Thread, p, r.Floats("residuals", df[0]+df[1]))
	if df[0] == 0 {
		p.Printf("\nNo Coefficients\n")
	} else {
		p.Printf("\nCoefficients:\n")
	}
	printUnitTerms(c, hidden[0], hidden[1])
	if rows := value.Span(hidden[0], df[0]-hidden[1]); len(rows) > 0 {
		regress.PrintCoefs(c.Thread, p, value.TakeRows(c, table, rows))
	}
	regress.PrintSigma(p, r.Float("sigma"), df[1])
	if slopes, r2 := df[0]-int(r.Float("centred")), r.Float("r.squared"); slopes > 0 {
		f, tail := inference.FTest(r2, float64(slopes), (1-r2)/float64(df[1]), float64(df[1]))
		p.Printf("Multiple R-squared:  %s,\tAdjusted R-squared:  %s\n", regress.Short(p, r2), regress.Short(p, r.Float("adj.r.squared")))
		p.Printf("F-statistic: %s on %d and %d DF,  p-value: %s\n", regress.Short(p, f), slopes, df[1], regress.PValue(p, tail))
	}
}
