package diagnostics

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

func recresid(c *eval.Call, a fitArg) value.Value {
	residuals, _, err := a.Fit.Recursive(c.Context())
	return value.New(value.Must(residuals, err))
}

type cusumArgs struct {
	fitArg
	OLS bool `arg:"ols = FALSE"`
}

func sbcusum(c *eval.Call, a cusumArgs) value.Value {
	return a.Fit.pathTest(c, residualKind(a.OLS)+" CUSUM test", value.Must(a.Fit.Cusum(c.Context(), a.OLS)))
}

func sbcusumsq(c *eval.Call, a fitArg) value.Value {
	return a.Fit.pathTest(c, "CUSUM of squares test", value.Must(a.Fit.CusumOfSquares(c.Context())))
}

type mosumArgs struct {
	fitArg
	Share float64 `arg:"h = 0.15"`
	OLS   bool    `arg:"ols = FALSE"`
}

func sbmosum(c *eval.Call, a mosumArgs) value.Value {
	return a.Fit.pathTest(c, residualKind(a.OLS)+" MOSUM test",
		value.Must(a.Fit.Mosum(c.Context(), a.Share, a.OLS)))
}

func residualKind(ols bool) string {
	if ols {
		return "OLS-based"
	}
	return "Recursive"
}

// pathTest makes a result whose class is the name of the builtin.
func (s subject) pathTest(c *eval.Call, method string, p *diagnose.Path) value.Value {
	test := &fit.PathTest{
		HTest:    fit.NewHTest(method, s.name, "S", diagnose.Test{Statistic: p.Statistic, P: p.P}),
		Critical: fit.Levels(p.Critical),
		Process:  p.Process,
		Bound:    p.Bound,
		Time:     value.TakeRows(c, s.design.Times, p.Rows),
		When:     s.when(c, p.Rows),
		Classes:  []string{c.Name(), "htest"},
	}
	if math.IsNaN(p.P) {
		test.P = nil
	}
	return record.Encode(test)
}

type plotArgs struct {
	Test  *fit.PathTest `arg:"x"`
	Style args.Arg      `arg:"..."`
}

func plotPath(c *eval.Call, a plotArgs) value.Value {
	return graphics.Draw(c, chart.NewPage(a.Test.Panel(a.Test.Timeline(c))))
}
