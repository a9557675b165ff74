package diagnostics

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

type bpArgs struct {
	fitArg
	Studentize args.Arg `arg:"studentize = TRUE"`
	Variance   args.Arg `arg:"varformula = NULL"`
	dataArg
}

func bptest(c *eval.Call, a bpArgs) value.Value {
	// lmtest has these two the other way round.
	if a.Studentize.Value().Kind() == value.KindLanguage {
		a.Studentize, a.Variance = a.Variance, a.Studentize
	}
	studentize, method := a.Studentize.Name != "studentize" && !a.Studentize.Given() || a.Studentize.Bool(), "Breusch-Pagan test"
	if studentize {
		method = "studentized " + method
	}
	if !a.Variance.Given() {
		return a.Fit.htest(method, "BP", value.Must(a.Fit.BreuschPagan(studentize)))
	}
	return a.Fit.htest(method, "BP", value.Must(a.Fit.BreuschPaganOn(a.varianceColumns(c), studentize)))
}

// varianceColumns builds the terms of varformula, and takes the rows of the fit's sample.
func (a bpArgs) varianceColumns(c *eval.Call) [][]float64 {
	f, data := formula.Arg(c, a.Variance.Name), formula.Data(c.Thread, a.Data.Opt())
	if own, ok := value.Get(c.Arg("fit"), "model").(*value.List); ok && data == nil && value.IsFrame(own) &&
		!slices.ContainsFunc(formula.Names(f.Expr), func(name string) bool { return !slices.Contains(value.Names(own), name) }) {
		data = own
	}
	frame := formula.NewFrame(c.Thread, formula.Request{Formula: f, Data: data, NAAction: formula.NAPass})
	rows, design := a.Fit.dataRows(c, frame.Rows), frame.Design(c.Thread)
	return value.Map(value.Span(0, len(design.Columns)), func(j int) []float64 {
		column := results.Pick(design.Columns[j], rows)
		if at := numeric.FirstNotFinite(column); at >= 0 {
			panic(value.Errorf("%s is missing or infinite in row %d, which the fit uses; fit the model without that row", design.Names[j], rows[at]+1))
		}
		return column
	})
}

// dataRows gives the row of each observation, in data of n rows.
func (s subject) dataRows(c *eval.Call, n int) (rows []int) {
	x := c.Arg("fit")
	switch {
	case value.Inherits(x, "ardl"):
		m, _ := fit.As[fit.Dynamic](args.Arg{Call: c, Name: "fit"}, "a fit").ARDL(c)
		if n == len(m.Data.Y.Values) {
			return m.Sample
		}
	case n != len(s.design.Y) && !value.Inherits(x, "dynlm"):
		rows = value.Map(value.AsFloats(c, s.design.Times), func(row float64) int { return int(row) - 1 })
		if n > len(rows) && slices.Min(rows) >= 0 && slices.Max(rows) < n {
			return rows
		}
	}
	if n != len(s.design.Y) {
		panic(value.Errorf("the variables of varformula have %d rows, which cannot be matched to the fit's %d; give one for each observation",
			n, len(s.design.Y)))
	}
	return value.Span(0, n)
}
