// Package dlm binds models/dlm under the names of the R package dLagM.
//
//	dlm.go       the declarations
//	input.go     the series and the orders of a call
//	remove.go    the argument remove
//	notes.go     the notes on defaults that differ from dLagM's
//	fits.go      dlm, ardlDlm and polyDlm
//	koyck.go     koyckDlm, and its two-stage regression
//	record.go    a fit, and what the generics ask of it
//	summary.go   its summary, in dLagM's layout
//	forecast.go  forecasts
//	accuracy.go  GoF and its kin; sortScore
//	lengths.go   finiteDLMauto
//	orders.go    ardlBoundOrders
//	bound.go     ardlBound
//	report.go    what it prints and draws
//	rolling.go   rolCorPlot and sdPercentiles
package dlm

import (
	_ "embed"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("dlm", finite),
		args.Func("ardlDlm", autoregressive),
		args.Func("polyDlm", polynomial),
		args.Func("koyckDlm", koyck),
		args.Func("finiteDLMauto", searchLength),
		args.Func("ardlBoundOrders", searchOrders),
		args.Func("ardlBound", bound),
		args.Func("rolCorPlot", rolling),
		args.Func("sdPercentiles", sdPercentiles),
		args.Func("sortScore", sortScore),
	}
	fit.Register[finiteFit]()
	fit.Register[almonFit]()
	fit.Register[dynamicFit]()
	return pages.Attach(help, slices.Concat(functions, measureBuiltins(),
		fit.Class[lagFit](fitMethods()...),
		fit.Class[twoStage](args.Func("summary.tsls", summaryTwoStage),
			args.Func("print.summary.tsls", printSummaryTwoStage)),
		fit.Class[outlook](),
		fit.Class[orderSearch](args.Func("summary.ardlBoundOrders", summaryOrders)),
		fit.Class[boundsTest](),
		fit.Class[correlations](),
	)...)
}

func fitMethods() []*eval.Builtin {
	methods := []*eval.Builtin{
		args.Func("forecast.dLagM", forecast),
		args.Func("predict.dLagM", predict),
		args.Func("summary.dLagM", summaryFit),
		args.Func("print.summary.dLagM", printSummary),
	}
	// These give what they give for the regression in the field model.
	for _, generic := range strings.Fields("coef residuals fitted nobs vcov confint logLik " +
		"df.residual deviance") {
		methods = append(methods, args.Func(generic+".dLagM", func(c *eval.Call, a methodArgs) value.Value {
			return c.ApplyWithDots(c.Builtin(generic), a.Fit.Model)
		}))
	}
	return methods
}

type methodArgs struct {
	Fit  *lagFit  `arg:"object"`
	Rest args.Arg `arg:"..."`
}

func predict(c *eval.Call, a methodArgs) value.Value {
	if len(c.EachDot()) > 0 {
		panic(value.Errorf("predict gives only the fitted values of a distributed lag model; " +
			"for new periods use forecast(fit, x, h)"))
	}
	return c.Invoke("fitted", a.Fit.Model)
}
