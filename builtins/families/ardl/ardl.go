// Package ardl binds models/ardl and models/bounds: the fit, its methods and the
// bounds test.
//
//	ardl.go         the declarations
//	fit.go          ardl: from arguments to data and options
//	orders.go       p, q, lags, maxlags and remove
//	stored.go       a model as a plain list, and Model for the way back
//	methods.go      forms, covariances, intervals and the other generics
//	summary.go      print and summary of a fit
//	header.go       the lines that describe a fit
//	multipliers.go  the responses to each regressor
//	forecast.go     forecast and predict
//	asymmetry.go    asym, symtest and asymmetry
//	charts.go       the plots
//	tables.go       what etable shows of a fit
//	ectest.go       the bounds test
//	testreport.go   what it prints
//	bootstrap.go    its field boot
//	surfaces.go     bounds_cv and bounds_p: the bounds without a fit
package ardl

import (
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
)

const fitParams = `p = NULL, q = NULL, remove = NULL, lags = NULL, maxlags = 4, ic = "bic", case = NULL, exog = NULL, ` +
	`subset = NULL, time = NULL, ec = FALSE, vcov = "ols", hac_lags = NULL, top = 10, maxcombs = 1e8`

const exampleSplit = "data(usmacro)\nfit <- nardl(unemp ~ log(realgdp), usmacro, lags = 2)\n"

const exampleFit = "data(denmark)\nfit <- ardl(LRM ~ LRY + IBO, denmark, lags = c(2, 1, 0))\n"

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "ardl", Lazy: true, Fn: fitARDL,
			Params: "formula, data = NULL, " + fitParams + ", asym = NULL",
			Doc: "Fits an autoregressive distributed lag model, and chooses the lag orders that are not given. " +
				"`q` is the order of y and `p` that of the regressors: one for all, one each, or by name. `lags` gives them all, y first. " +
				"An order that is NA or left out is searched up to `maxlags` by `ic`: \"aic\", \"aicc\", \"bic\" or \"hq\". " +
				"`remove = list(p = list(x = 1), q = 2)` leaves out single lags. " +
				"`case` sets the deterministic terms: 1 none, 2 restricted intercept, 3 intercept (the default), 4 restricted trend, 5 trend. " +
				"`exog` is a one-sided formula of terms without lags. `time` puts the rows on a grid of periods, on which a gap never shifts a lag. " +
				"`ec = TRUE` or \"ec1\" gives an error-correction form. `vcov` is \"ols\", \"HC0\" to \"HC3\", or \"HAC\" with `hac_lags`. For `asym` see `nardl`.",
			Value: "`coefficients`, `residuals`, `fitted.values`, `lags`, `form`, `case`, `n`, `df.residual`, `rss`, `sigma`, `sample` (the rows used), " +
				"`gaps`, `ic`, `numcombs`, and `top`, the best candidates of a search.",
			Example: "data(denmark)\nfit <- ardl(LRM ~ LRY + IBO + IDE, denmark, time = date, ic = \"aic\")\nsummary(fit)",
		},
		{
			Name: "ectest", Fn: ectest,
			Params: "fit, case = fit$case, siglevels = c(10, 5, 1), asymptotic = FALSE, exact = FALSE, reps = 100000, bootstrap = 0",
			Doc: "Runs the bounds test of Pesaran, Shin and Smith for a level relationship on an `ardl` fit. " +
				"A `case` with other deterministic terms fits the same lags again. `siglevels` are percentages. " +
				"The bounds and p-values come from response surfaces for the sample size, or their limit if `asymptotic`. " +
				"With `exact`, or for a model that the surfaces do not cover, they come from `reps` simulations of the fit's own design. " +
				"`bootstrap` is a number of resamples for a test with no inconclusive zone, which `set.seed` repeats.",
			Value: "`F`, `t`, `case`, `k`, `n`, `sr` (short-run coefficients), `df`, `cv`, `p.value`, `decision`, " +
				"`wald` (that the long-run coefficients are zero), `method`, `refitted`, the `fit` that was tested, " +
				"and `boot`: the `statistic`, `cv`, `p.value` and `decision` of the bootstrap.",
			Example: exampleFit + "ectest(fit, case = 2)",
		},
		{
			Name: "bounds_cv", Params: "case, k, n = Inf, sr = 0, siglevels = c(10, 5, 1)", Fn: boundsCV,
			Doc: "Gives the critical values of the bounds test for `k` regressors, `n` observations and `sr` short-run coefficients. " +
				"It needs k <= 10, n >= 18, and two observations for each coefficient.",
			Example: "bounds_cv(case = 3, k = 2, n = 60, sr = 4)",
		},
		{
			Name: "bounds_p", Params: "case, k, n = Inf, sr = 0, F = NA, t = NA", Fn: boundsP,
			Doc:     "Gives the p-values of the F and t statistics of the bounds test, for a model described as in `bounds_cv`.",
			Example: "bounds_p(case = 3, k = 2, n = 60, sr = 4, F = 5.2, t = -3.6)",
		},
		{
			Name: "longrun", Params: "fit", Fn: longrun,
			Doc:     "Tabulates the long-run coefficients of an `ardl` fit, with standard errors by the delta method.",
			Example: exampleFit + "longrun(fit)",
		},
		{
			Name: "ecm", Params: `fit, form = "ec"`, Fn: ecm,
			Doc: "Writes an `ardl` fit in error-correction form. The long run has the regressors at t in `form` \"ec\", and at t - 1 in \"ec1\". " +
				"\"levels\" is the way back.",
			Example: exampleFit + "summary(ecm(fit))",
		},
		{
			Name: "multipliers", Params: "fit, h = 10", Fn: multipliers,
			Doc:     "Gives the response of y to each regressor of an `ardl` fit, at steps 0 to `h`.",
			Value:   "A data frame: `term`, `h`, `delay` (to a rise of 1 for one period), `interim` (to a lasting one), and their standard errors.",
			Example: exampleFit + "multipliers(fit, h = 4)",
		},
		{
			Name: "forecast", Params: "fit, ...", Generic: true, Fn: forecastNamedModel,
			Doc:     "Forecasts from a fit, which may also be named `model`. See `forecast.ardl` and `forecast.dLagM` for the arguments.",
			Example: exampleFit + "forecast(fit, data.frame(LRY = c(6.10, 6.12), IBO = 0.12))",
		},
		{
			Name: "forecast.ardl", Params: "fit, newdata = NULL, h = NULL, level = 0.95, param_error = FALSE", Fn: forecast,
			Doc: "Forecasts from the end of a model's sample. The rows of `newdata` are the next periods, and hold raw variables; " +
				"without it they come from the rows of the data after the sample. `param_error` allows for the error in the coefficients.",
			Value:   "A data frame: `fit`, `se`, and the limits `lwr` and `upr`.",
			Example: exampleFit + "forecast(fit, data.frame(LRY = c(6.10, 6.12), IBO = 0.12))",
		},
		{
			Name: "predict.ardl", Params: `object, newdata = NULL, h = NULL, interval = c("none", "prediction"), level = 0.95, param_error = FALSE`, Fn: predict,
			Doc:     "Gives the forecasts of `forecast` as a vector, or with their limits as a matrix. With neither `newdata` nor `h` it gives the fitted values in levels.",
			Example: exampleFit + `predict(fit, data.frame(LRY = 6.1, IBO = 0.12), interval = "prediction")`,
		},
		{
			Name: "vcov.ardl", Params: "object, type = NULL, hac_lags = NULL", Fn: vcov,
			Doc:     "Gives the covariance of the coefficients of an `ardl` fit. `type` is \"ols\", \"HC0\" to \"HC3\" or \"HAC\"; the default is that of the fit.",
			Example: exampleFit + `sqrt(diag(vcov(fit, type = "HAC", hac_lags = 4)))`,
		},
		{
			Name: "nardl", Params: "formula, data = NULL, asym = TRUE, " + fitParams, Lazy: true, Fn: fitARDL,
			Doc: "Fits an asymmetric ARDL model, in which rises and falls of a regressor have their own effects. " +
				"`asym` picks the regressors: TRUE for all, their names, or a one-sided formula. " +
				"Each picked x is replaced by `x_pos` and `x_neg`, its partial sums, which have their own lag orders. The rest is as in `ardl`.",
			Value: "An `ardl` fit. `asym` names the picked regressors.", Example: exampleSplit + "summary(ecm(fit))",
		},
		{
			Name: "symtest", Params: "fit", Fn: symtest,
			Doc:   "Tests that rises and falls have the same effect in a `nardl` fit, in the long run and in the short run.",
			Value: "A data frame: `term`, `horizon`, `difference`, `se`, `F`, `p.value`.", Example: exampleSplit + "symtest(fit)",
		},
		{
			Name: "asymmetry", Params: "fit, h = 20", Fn: asymmetry,
			Doc:     "Gives the interim multipliers of rises and of falls in a `nardl` fit, at steps 0 to `h`. Both are for a rise of 1, so they are equal under symmetry.",
			Value:   "A data frame that `plot` draws: `term`, `h`, `pos`, `neg`, their `difference` and its `se`.",
			Example: exampleSplit + "plot(asymmetry(fit))",
		},
		{
			Name: "pos", Params: "x", Fn: partialSum, Example: "pos(c(5, 7, 6, 9))",
			Doc: "Gives the running sum of the rises of a series, from 0. In a model's formula it follows the model's `time`.",
		},
		{
			Name: "neg", Params: "x", Fn: partialSum, Example: "neg(c(5, 7, 6, 9))",
			Doc: "Gives the running sum of the falls of a series, from 0 downwards. In a model's formula it follows the model's `time`.",
		},
		{
			Name: "plot.ardl", Params: `x, which = c("fit", "search"), ...`, Fn: plotFit,
			Doc:     "Draws an `ardl` fit in levels above its residuals, or with `which = \"search\"` the criterion of the best candidates.",
			Example: "data(denmark)\nplot(ardl(LRM ~ LRY + IBO, denmark), which = \"search\")",
		},
		{Name: "plot.ectest", Params: "x, ...", Fn: plotEctest},
		{Name: "plot." + multipliersClass, Params: "x, ...", Fn: plotMultipliers},
		{Name: "plot." + asymmetryClass, Params: "x, ...", Fn: plotAsymmetry},
		{Name: "plot." + forecastClass, Params: "x, ...", Fn: plotForecast},
		{Name: "confint.ardl", Params: "object, parm, level = 0.95", Fn: confint},
		{Name: "nobs.ardl", Params: "object", Fn: results.Field("n")},
		{Name: "deviance.ardl", Params: "object", Fn: results.Field("rss")},
		{Name: "sigma.ardl", Params: "object", Fn: results.Field("sigma")},
		{Name: "logLik.ardl", Params: "object", Fn: logLik},
		{Name: "model.matrix.ardl", Params: "object", Fn: modelMatrix},
		{Name: "print.ardl", Params: "x, digits = NULL", Fn: printFit},
		{Name: "summary.ardl", Params: "object", Fn: summary},
		{Name: "print.summary.ardl", Params: "x, digits = NULL, signif.stars = NULL", Fn: printSummary},
		{Name: "print.ectest", Params: "x", Fn: results.Printing(testTables)},
		{Name: "summary.ectest", Params: "object", Fn: results.Itself},
	}
}
