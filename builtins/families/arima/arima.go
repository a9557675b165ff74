// Package arima binds models/arima.
//
//	arima.go     the declarations
//	fit.go       arima, Arima and auto.arima; ndiffs and nsdiffs
//	record.go    a fit, and what the generics ask of it
//	forecast.go  predict and forecast
//	clock.go     the time of a ts
package arima

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	const optimizer = "fixed init transform.pars optim.method optim.control "
	functions := []*eval.Builtin{
		args.Lacking(optimizer+"n.cond SSinit kappa", args.Func("arima", fitPlain)),
		args.Lacking(optimizer+"lambda biasadj model", args.Func("Arima", fitExtended)),
		args.Lacking("test.args seasonal.test seasonal.test.args lambda biasadj "+
			"nmodels method truncate parallel num.cores", args.Func("auto.arima", autoArima)),
		args.Lacking("test type", args.Func("ndiffs", ndiffs)),
		args.Lacking("test alpha m", args.Func("nsdiffs", nsdiffs)),
		args.Func("arimaorder", arimaOrder),
	}
	fits := fit.Class[arimaFit](
		args.Lacking("se.fit", args.Func("predict.Arima", predict)),
		args.Lacking("fan lambda biasadj bootstrap npaths simulate", args.Func("forecast.Arima", forecast)),
		args.Func("coef.Arima", func(_ *eval.Call, a fitArg) value.Value { return record.Encode(a.Fit.Coef) }),
		args.Func("fitted.Arima", func(_ *eval.Call, a fitArg) value.Value { return a.Fit.fitted() }),
		args.Func("plot.Arima", plotFit),
		args.Func("print.Arima", printFit),
		fit.SummaryInPlace("Arima"),
	)
	forecasts := fit.Class[outlook](
		args.Func("fitted.forecast", func(_ *eval.Call, a outlookArg) value.Value {
			return a.Forecast.Fit.fitted()
		}),
		args.Func("residuals.forecast", func(_ *eval.Call, a outlookArg) value.Value {
			return a.Forecast.Fit.Residuals
		}),
		args.Func("as.data.frame.forecast", asFrame),
		args.Func("plot.forecast", plotForecast),
		fit.SummaryInPlace("forecast"),
	)
	return pages.Attach(help, slices.Concat(functions, fits, forecasts)...)
}
