// Package dlm binds models/dlm under the names of the R package dLagM.
//
//	dlm.go        the declarations
//	input.go      the series of a call: formula and data, or x and y
//	options.go    orders and choices, as dLagM takes them
//	remove.go     the argument remove
//	notes.go      the notes on defaults that differ from dLagM's
//	fits.go       dlm, ardlDlm and polyDlm; a fit as a plain list
//	koyck.go      koyckDlm, and its two-stage regression
//	methods.go    print, summary and the other generics of a fit
//	forecast.go   forecasts
//	accuracy.go   GoF and its kin; sortScore
//	lengths.go    finiteDLMauto
//	orders.go     ardlBoundOrders
//	bound.go      ardlBound
//	report.go     what it prints
//	rolling.go    rolCorPlot and sdPercentiles
//	charts.go     the plots
//	tables.go     what etable shows
package dlm

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
)

const (
	fitClass      = "dLagM"
	twoStageClass = "tsls"
	forecastClass = "dlmForecast"
	ordersClass   = "ardlBoundOrders"
	boundClass    = "ardlBound"
	rollingClass  = "rolCorPlot"

	exampleFit = "data(denmark)\nfit <- ardlDlm(LRM ~ LRY + IBO, denmark, p = 1, q = 2)\n"
	seriesDoc  = " Give `formula` and `data`, or the vectors `x` and `y`."
	sampleDoc  = " With `sample = \"common\"` all candidates are scored on the same rows; with `\"own\"` each starts as early as it can, as in dLagM."
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(fitBuiltins(), methodBuiltins(), accuracyBuiltins(), searchBuiltins(), rollingBuiltins())
}

func fitBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "dlm", Params: "formula, data, x, y, q, remove = NULL, type", Fn: finite,
			Doc:     "Fits a finite distributed lag model: y on lags 0 to `q` of each regressor." + seriesDoc + " `remove` lists the lags to leave out, by regressor. `type` has no effect.",
			Value:   "`model` (an `lm`), `designMatrix`, `k`, `q`, `removed`, `call`.",
			Example: "data(denmark)\nsummary(dlm(LRM ~ LRY + IBO, denmark, q = 2, remove = list(IBO = 1)))"},
		{Name: "ardlDlm", Params: "formula, data, x, y, p = 1, q = 1, remove = NULL, type", Fn: autoregressive,
			Doc: "Fits an autoregressive distributed lag model: y on lags 0 to `p` of each regressor and lags 1 to `q` of itself." + seriesDoc +
				" `remove$p` lists the lags to leave out by regressor, and `remove$q` those of y. `type` has no effect.",
			Value: "`model` (an `lm`), `designMatrix`, `order`, `removed`, `call`.", Example: exampleFit + "summary(fit)"},
		{Name: "polyDlm", Params: "x, y, q, k, show.beta = TRUE, formula, data", Fn: polynomial,
			Doc:     "Fits Almon's model, in which the weights of lags 0 to `q` lie on a polynomial of degree `k`." + seriesDoc + " `show.beta` prints the weights.",
			Value:   "`model` (an `lm` of the polynomial's coefficients), `beta.coefficients`, `transformation.matrix`, `designMatrix`, `designMatrix.x`, `call`.",
			Example: "data(denmark)\nfit <- polyDlm(denmark$IBO, denmark$LRM, q = 6, k = 2)"},
		{Name: "koyckDlm", Params: `x, y, intercept = TRUE, formula, data, endogenous = "y"`, Fn: koyck,
			Doc: "Fits Koyck's model, whose lag weights fall geometrically, by two-stage least squares." + seriesDoc +
				" The lag of y is instrumented by lagged regressors; `endogenous = \"x\"` instruments the regressors instead, as dLagM does.",
			Value:   "`model`, `geometric.coefficients` (`alpha`, `beta`, `phi`), `call`.",
			Example: "data(denmark)\nsummary(koyckDlm(denmark$IBO, denmark$LRM, endogenous = \"y\"), diagnostics = TRUE)"},
		{Name: "forecast." + fitClass, Params: "model, x, h = 1, interval = FALSE, level = 0.95, nSim = 500", Fn: forecast,
			Doc: "Forecasts `h` periods from a fit of `dlm`, `polyDlm`, `koyckDlm` or `ardlDlm`. `x` holds the regressors' next values: a matrix with a row for each, " +
				"a data frame with a column for each, or a vector if there is one. The limits are exact, so `nSim` has no effect.",
			Value:   "`forecasts`: a vector, or with `interval` a data frame of lower limit, forecast and upper limit.",
			Example: exampleFit + "forecast(fit, data.frame(LRY = c(6.10, 6.12), IBO = 0.12), h = 2, interval = TRUE)"},
		{Name: "print." + forecastClass, Params: "x, digits = NULL", Fn: printForecast},
		{Name: "summary." + forecastClass, Params: "object", Fn: results.Itself},
		{Name: "plot." + forecastClass, Params: "x, ...", Fn: plotForecast},
	}
}

func searchBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "finiteDLMauto", Fn: searchLength,
			Params: `formula, data, x, y, q.min = 1, q.max = 10, k.order = NULL, model.type = "dlm", error.type = "MASE", trace = FALSE, type, sample = "common", signed = FALSE`,
			Doc: "Chooses the lag length of `dlm`, or with `model.type = \"poly\"` of `polyDlm` of degree `k.order`. `error.type` is MASE, AIC, BIC, GMRAE, MBRAE or radj." +
				sampleDoc + " `signed` is as in `GoF`.",
			Value:   "A data frame with the scores of the best length, or with `trace` of all, best first.",
			Example: "data(denmark)\nfiniteDLMauto(LRM ~ IBO, denmark, q.max = 6, error.type = \"BIC\", trace = TRUE)"},
		{Name: "ardlBoundOrders", Params: `data, formula, ic = "AIC", max.p = 15, max.q = 15, FullSearch = FALSE, sample = "common", min.order = 0`, Fn: searchOrders,
			Doc: "Chooses the lags of the differences for `ardlBound`, by AIC, BIC, MASE or GMRAE. It first finds `q` with one `p` for all regressors, and then a `p` for each; " +
				"`FullSearch` tries every combination." + sampleDoc + " `ardlBound` takes these orders plus 1.",
			Value:   "`p`, `q`, `min.Stat`, `Stat.table`, and after two stages `Stat.p`.",
			Example: "data(denmark)\nardlBoundOrders(denmark, LRM ~ LRY + IBO, max.p = 4, max.q = 4)"},
		{Name: "print." + ordersClass, Params: "x, digits = NULL", Fn: printOrders},
		{Name: "summary." + ordersClass, Params: "object", Fn: summaryOrders},
		{Name: "plot." + ordersClass, Params: "x, ...", Fn: plotOrders},
		{Name: "ardlBound", Fn: bound,
			Params: `data, formula, case = 3, p = NULL, remove = NULL, autoOrder = FALSE, HAC = FALSE, ic = "AIC", max.p = 15, max.q = 15, ECM = TRUE, stability = TRUE, sample = "common", quiet = FALSE`,
			Doc: "Runs the bounds test of Pesaran, Shin and Smith, with its error-correction model, diagnostics and stability charts. " +
				"`p` is one order for all series, or one for y and then each regressor; order P gives the differences lags up to P - 1. Without `p`, or with `autoOrder`, `ardlBoundOrders` finds it. " +
				"`remove$p` drops lags by the name of a difference, as in `list(dLRY = 0)`, and `remove$q` those of y's. `HAC` takes a prewhitened Newey-West covariance. `quiet` prints and draws nothing.",
			Value:   "`F.stat`, `t.stat`, `cv`, `p.value`, `decision`, `p`, `k`, `long.run`, `ARDL.model`, `model`, the tests `bg`, `lb`, `bp`, `sp` and `reset`, `ECM`, `stability`.",
			Example: "data(denmark)\nardlBound(denmark, LRM ~ LRY + IBO + IDE, p = c(3, 1, 3, 2), stability = FALSE)"},
		{Name: "print." + boundClass, Params: "x, digits = NULL", Fn: printBound},
		{Name: "summary." + boundClass, Params: "object", Fn: results.Itself},
		{Name: "plot." + boundClass, Params: "x, ...", Fn: plotBound},
	}
}

func rollingBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "rolCorPlot", Params: "x, y, width, level = 0.95, main = NULL, SDtest = TRUE, N = 500, start = 1, quiet = FALSE", Fn: rolling,
			Doc: "Draws the rolling correlations of two series, for each window `width`. `SDtest` compares their standard deviation with limits simulated from `N` pairs of white noise. " +
				"`start` dates plain vectors, and `quiet` draws nothing.",
			Value:   "`rolCor`, `rolcCor.avr.raw`, `rolcCor.avr.filtered`, `rolCor.sd`, `rawCor`, and with `SDtest` `sdPercentiles` and `test`.",
			Example: "data(usmacro)\nrolCorPlot(usmacro$unemp, usmacro$infl, width = c(8, 20), quiet = TRUE)"},
		{Name: "print." + rollingClass, Params: "x, digits = NULL", Fn: printRolling},
		{Name: "summary." + rollingClass, Params: "object", Fn: results.Itself},
		{Name: "plot." + rollingClass, Params: "x, ...", Fn: plotRolling},
		{Name: "sdPercentiles", Params: "n = 150, cor = 0.5, width = 5, N = 500, percentiles = c(.05, .95)", Fn: sdPercentiles,
			Doc:     "Simulates percentiles of the standard deviation of rolling correlations, from `N` pairs of white noise of length `n` with sample correlation `cor`.",
			Example: "set.seed(1)\nsdPercentiles(n = 100, cor = 0.3, width = 7)"},
	}
}
