// Package qardl binds models/qardl under the names of the R package qardlr.
//
//	qardl.go     the declarations
//	fit.go       qardl: from arguments to a result
//	record.go    that result, and what the generics ask of it
//	methods.go   coef, vcov, confint and predict
//	report.go    print, summary and qardl_table
//	plot.go      the coefficients against the quantile
//	bic.go       the grid of lag orders
//	wald.go      tests of constancy across quantiles
//	rolling.go   rolling and recursive windows
//	simulate.go  Monte Carlo
package qardl

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("qardl", fitQARDL),
		args.Func("qardl_bic_select", bicSelect),
		args.Func("print_bic_grid", printGrid),
		args.Func("qardl_wald", wald),
		args.Func("qardl_table", qardlTable),
		args.Func("qardl_rolling", rolling),
		args.Func("qardl_simulate", simulate),
	}
	fit.Register[fitSummary]()
	fits := fit.Class[result](
		args.Func("coef.qardl", coef),
		args.Func("vcov.qardl", vcov),
		args.Func("confint.qardl", confint),
		args.Func("predict.qardl", predict),
		args.Func("fitted.qardl", func(c *eval.Call, a fitArg) value.Value {
			return a.Fit.byRow(c, "fitted.values", nil)
		}),
		args.Func("residuals.qardl", func(c *eval.Call, a fitArg) value.Value {
			return a.Fit.byRow(c, "residuals", nil)
		}),
		args.Func("summary.qardl", summary),
		args.Func("plot.qardl", plotFit),
		printer[result]("qardl"),
		args.Func("print.summary.qardl", printSummary),
	)
	return pages.Attach(help, slices.Concat(functions, fits,
		fit.Class[constancy](printer[constancy]("qardl_wald")),
		fit.Class[windows](printer[windows]("qardl_rolling"), args.Func("plot.qardl_rolling", plotRolling)),
		fit.Class[experiment](printer[experiment]("qardl_mc"), args.Func("plot.qardl_mc", plotSimulation)),
	)...)
}

// usualDecimals are those of every number that the family prints, p-values included.
const usualDecimals = 4

// printable is a result that prints with exactly so many decimals.
type printable[T any] interface {
	*T
	record.Record
	printout(decimals int) *document.Document
}

type printArgs[P any] struct {
	Result   P   `arg:"x"`
	Decimals int `arg:"digits = 4" min:"0" max:"20"`
}

func printer[T any, P printable[T]](class string) *eval.Builtin {
	return args.Func("print."+class, func(c *eval.Call, a printArgs[P]) value.Value {
		return fit.ShowAsIs(c, a.Result.printout(a.Decimals))
	})
}

// numbers makes a cell of each.
func numbers(decimals int, xs ...float64) []document.Cell {
	return value.Map(xs, func(x float64) document.Cell { return document.Fixed(x, decimals) })
}

// tauRow starts the row of a coefficient at quantile number i. Only the first has the name.
func tauRow(name string, tau []float64, i int) []document.Cell {
	if i > 0 {
		name = ""
	}
	return document.Texts(name, results.Exact(tau[i]))
}
