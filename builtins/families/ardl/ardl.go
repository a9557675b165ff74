// Package ardl binds models/ardl and models/bounds. The record of a fit is in package levels.
//
//	ardl.go         the declarations
//	fit.go          ardl and nardl: from arguments to data and options
//	formula.go      the bar, and lags that the formula fixes
//	orders.go       p, q, lags, maxlags and remove
//	own.go          terms that are made of the model's own lags
//	optional.go     regressors that the search may drop
//	packaged.go     calls that were written for the R packages ARDL and nardl
//	front.go        the fits with that first package's names; the standard library has its other functions
//	longrun.go      longrun
//	methods.go      forms, covariances and the summary
//	multipliers.go  the responses to each regressor
//	shock.go        simulate_shock
//	asymmetry.go    asym, symtest and asymmetry
//	forecast.go     forecast and predict
//	newdata.go      the terms of a fit, built again on new rows
//	ectest.go       the bounds test
//	verdict.go      its adjusted bounds and its conclusion
//	testreport.go   what it prints and draws
//	bootstrap.go    its field boot
//	surfaces.go     bounds_cv and bounds_p: the bounds without a fit
package ardl

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("ardl", fitAny),
		args.Func(packageSearch, fitAny),
		args.Func(".ardl_in_case", inCase),
		args.Func(".ardl_periods", periodsOf),
		args.Func(".ardl_effects", effects),
		args.Func(".ardl_wald", waldBounds),
		args.Func("nardl", fitNARDL),
		args.Func("ectest", ectest),
		args.Generic(args.Func("roots", fit.Roots)),
		args.Generic(args.Func("longrun", longrun)),
		args.Func("ecm", ecm),
		args.Func("multipliers", multipliers),
		args.Func("simulate_shock", simulateShock),
		args.Func("symtest", symtest),
		args.Func("asymmetry", asymmetry),
		args.Func("pos", partialSum),
		args.Func("neg", partialSum),
		args.Func("bounds_cv", boundsCV),
		args.Func("bounds_p", boundsP),
		args.Func("plot."+multipliersClass, plotMultipliers),
		args.Func("plot."+asymmetryClass, plotAsymmetry),
	}
	fits := fit.Class[levels.Fit](
		args.Func("forecast.ardl", forecast),
		args.Func("predict.ardl", predict),
		args.Func("vcov.ardl", vcov),
		args.Func("plot.ardl", plotFit),
		args.Func("summary.ardl", summary),
		args.Func("model.matrix.ardl", modelMatrix),
	)
	forecasts := fit.Class[outlook](args.Func("plot."+forecastClass, plotForecast))
	fronts := slices.Concat(
		fit.Class[packagedFit](frontMethods("rardl")...),
		fit.Class[unrestricted](frontMethods("uecm")...),
		fit.Class[restricted](frontMethods("recm")...),
	)
	return pages.Attach(help, slices.Concat(functions, fits, fronts, forecasts, fit.Class[boundsTest]())...)
}
