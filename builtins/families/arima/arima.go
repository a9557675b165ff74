// Package arima binds models/arima, and the measures of a forecast's accuracy.
//
//	arima.go      the declarations
//	fit.go        arima, Arima and auto.arima; ndiffs and nsdiffs
//	stored.go     a fit read back, and its accessors
//	forecast.go   predict and forecast
//	accuracy.go   accuracy
//	print.go      print and summary
//	charts.go     the plots
package arima

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	exampleData = "data(airpass)\ny <- ts(log(airpass$passengers), start = c(1949, 1), frequency = 12)\n"
	exampleFit  = exampleData + "fit <- Arima(y, order = c(0, 1, 1), seasonal = c(0, 1, 1))\n"
	orderParams = "order = c(0, 0, 0), seasonal = c(0, 0, 0), xreg = NULL, include.mean = TRUE, "
	fitValue    = "`coef`, `sigma2`, `var.coef`, `loglik`, `aic`, `arma` (p, q, P, Q, the period, d, D), `residuals`, `nobs`, `x`"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin { return slices.Concat(fitBuiltins(), methodBuiltins()) }

func fitBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "arima", Params: "x, " + orderParams + `method = "CSS-ML"`, Fn: func(c *eval.Call) value.Value { return fit(c, "x", false) },
			Lacks: "fixed init transform.pars n.cond SSinit optim.method optim.control kappa",
			Doc: "Fits an ARIMA model to a series with no missing values. `order` is (p, d, q). `seasonal` is (P, D, Q), or `list(order = , period = )`; " +
				"the period is the frequency of a `ts`. `xreg` holds regressors, and `include.mean` adds an intercept if nothing is differenced. " +
				"`method` is \"CSS\" (conditional sum of squares), \"ML\" (exact likelihood), or \"CSS-ML\", which starts the second from the first.",
			Value: fitValue + " and any `xreg`.", Example: exampleData + "arima(y, order = c(0, 1, 1), seasonal = c(0, 1, 1))",
		},
		{
			Name: "Arima", Params: "y, " + orderParams + `include.drift = FALSE, include.constant = NULL, method = "CSS-ML"`,
			Fn: func(c *eval.Call) value.Value { return fit(c, "y", true) }, Lacks: "fixed init lambda biasadj model transform.pars optim.method optim.control",
			Doc: "Is `arima` with a drift, more criteria, and a `sigma2` that allows for the number of coefficients. " +
				"`include.constant` asks for an intercept if d + D is 0, and for a drift if it is 1.",
			Value: fitValue + ", `aicc`, `bic` and any `xreg`.", Example: exampleData + "summary(Arima(y, order = c(1, 1, 1), include.drift = TRUE))",
		},
		{
			Name: "auto.arima", Fn: autoArima, Lacks: "xreg test test.args seasonal.test seasonal.test.args lambda biasadj start.p start.q start.P start.Q nmodels method truncate parallel num.cores",
			Params: "y, d = NA, D = NA, max.p = 5, max.q = 5, max.P = 2, max.Q = 2, max.order = 5, max.d = 2, max.D = 1, stationary = FALSE, seasonal = TRUE, " +
				`ic = "aicc", stepwise = TRUE, trace = FALSE, approximation = NULL, allowdrift = TRUE, allowmean = TRUE`,
			Doc: "Chooses and fits an ARIMA model. `D` and `d` come from `nsdiffs` and `ndiffs` unless given, and are 0 if `stationary`. " +
				"The other orders and the constant minimise `ic`: \"aicc\", \"aic\" or \"bic\". The search moves from neighbour to neighbour, " +
				"or with `stepwise = FALSE` scores all models with p + q + P + Q up to `max.order`. A model with a root of modulus below 1.01 is refused. " +
				"`approximation` scores by \"CSS\" and refits the winner; it is the default above 150 values or a period of 12. `trace` prints each score.",
			Value: "A fit as from `Arima`.", Example: exampleData + "auto.arima(y)",
		},
		{
			Name: "ndiffs", Params: "x, alpha = 0.05, max.d = 2", Lacks: "test type", Fn: ndiffs,
			Doc: "Counts the differences that a series needs to pass the KPSS level test of `stest` at the level `alpha`.", Example: exampleData + "ndiffs(y)",
		},
		{
			Name: "nsdiffs", Params: "x, max.D = 1", Lacks: "test alpha m", Fn: nsdiffs,
			Doc:     "Counts the seasonal differences that a `ts` needs for its season to explain at most 0.64 of its variance about the trend.",
			Example: exampleData + "nsdiffs(y)",
		},
		{
			Name: "arimaorder", Params: "object", Fn: arimaOrder,
			Doc: "Gives p, d and q of an ARIMA fit, and for a seasonal one P, D, Q and the period.", Example: exampleFit + "arimaorder(fit)",
		},
		{
			Name: "accuracy", Params: "f, x = NULL", Lacks: "test d D", Generic: true, Fn: accuracy,
			Doc: "Measures the errors of forecasts `f` of the values `x`. `f` is a vector; an ARIMA fit, which is scored on its own data; or a result of its `forecast`. " +
				"Two `ts` that overlap are paired by time, and anything else by position.",
			Value: "The mean error, RMSE, MAE, and the mean and mean absolute percentage errors. A model adds MASE, the MAE over that of the seasonal naive forecast " +
				"in its own data, and ACF1, the first autocorrelation of the errors.",
			Example: exampleData + "fit <- Arima(window(y, end = c(1958, 12)), c(0, 1, 1), c(0, 1, 1))\naccuracy(forecast(fit), y)",
		},
	}
}

func methodBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "predict.Arima", Params: "object, n.ahead = 1, newxreg = NULL", Lacks: "se.fit", Fn: predict,
			Doc:   "Forecasts `n.ahead` periods from an ARIMA fit. `newxreg` continues its `xreg`.",
			Value: "`pred`, and its standard error `se`.", Example: exampleFit + "predict(fit, n.ahead = 3)",
		},
		{
			Name: "forecast.Arima", Params: "fit, h = NULL, level = c(80, 95), xreg = NULL", Lacks: "fan lambda biasadj bootstrap npaths simulate", Fn: forecast,
			Doc: "Forecasts from an ARIMA fit, with normal intervals. `h` is by default two seasonal periods, or 10, or the rows of `xreg`. " +
				"The intervals take the coefficients as known.",
			Value: "`method`, `model`, `level`, `mean`, `lower`, `upper` and `x`.", Example: exampleFit + "forecast(fit, h = 6)",
		},
		{
			Name: "plot.Arima", Params: "x, which = NULL, ...", Fn: plotFit,
			Doc: "Draws an ARIMA fit. `which` picks from: 1 the series and its fitted values; 2 residuals. The default is both.", Example: exampleFit + "plot(fit)",
		},
		{
			Name: "plot.forecast", Params: "x, which = NULL, ...", Fn: plotForecast,
			Doc: "Draws a series with its ARIMA forecast and shaded intervals.", Example: exampleFit + "plot(forecast(fit))",
		},
		{Name: "coef.Arima", Params: "object", Fn: func(c *eval.Call) value.Value { return readFit(c, c.Arg("object")).Get("coef") }},
		{Name: "vcov.Arima", Params: "object", Fn: func(c *eval.Call) value.Value { return readFit(c, c.Arg("object")).Get("var.coef") }},
		{Name: "fitted.Arima", Params: "object", Fn: fitted},
		{Name: "logLik.Arima", Params: "object", Fn: logLik},
		{Name: "fitted.forecast", Params: "object", Fn: ofModel("fitted")},
		{Name: "residuals.forecast", Params: "object", Fn: ofModel("residuals")},
		{Name: "as.data.frame.forecast", Params: "x", Fn: func(c *eval.Call) value.Value { return c.Invoke("as.data.frame", readForecast(c, c.Arg("x")).table(c)) }},
		{Name: "print.Arima", Params: "x", Fn: printFit},
		{Name: "print.forecast", Params: "x", Fn: printForecast},
		{Name: "summary.Arima", Params: "object", Fn: results.Summary("Arima")},
		{Name: "summary.forecast", Params: "object", Fn: results.Summary("forecast")},
	}
}
