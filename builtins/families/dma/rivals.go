package dma

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

const (
	seesLater  = "`insample = TRUE` gives fitted values instead, which see later data. "
	regValue   = "`y.hat`; `AIC`, `AICc`, `BIC`, `MSE`, `coeff.` and `p.val.` of the fit that ends in each period; "
	scoreDoc   = "Errors are scored from `initial.period` on. `d` is that of `hit.ratio`, and `fmod` is a fit whose `y.hat` is scored too. "
	scoreValue = "`summary` (ME, RMSE, MAE, MPE, MAPE and the hit ratio), `y`, and lists with an element for each method: `y.hat`, `coeff.`, "
	exampleDM  = exampleFit + "rivals <- altf(y, x, f = 1:4 != 2)$y.hat\n"
	dmDoc      = "Row 1 of `f` is compared with each later row, by squared errors, over the periods that have both. "
	dmValue    = "A row for each rival: the statistic and three p-values. `greater` is small when the rival is more accurate, and `less` when row 1 is."
)

// RivalBuiltins declares the forecasts that an average is compared with, and the tests that compare them.
func RivalBuiltins() []*eval.Builtin {
	return slices.Concat(regressionBuiltins(), contestBuiltins(), testBuiltins(), rivalMethods())
}

func regressionBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "rec.reg", Params: "y, x = NULL, c = TRUE, insample = FALSE", Fn: recReg,
			Doc: "Forecasts each period by least squares on all the periods before it. `c` adds a constant. " + seesLater +
				"A collinear column gets coefficient 0 and p-value 1, and a fit with no degrees of freedom forecasts `NA`.",
			Value: regValue + "`y`.", Example: exampleData + "summary(rec.reg(y, x))",
		},
		{
			Name: "roll.reg", Params: "y, x = NULL, window, c = TRUE, insample = FALSE", Fn: rollReg,
			Doc:   "Forecasts each period by least squares on the `window` periods before it. " + seesLater + "The rest is as in `rec.reg`.",
			Value: regValue + "`window` and `y`.", Example: exampleData + "summary(roll.reg(y, x, window = 40))",
		},
		{
			Name: "grid.roll.reg", Params: "y, x = NULL, grid.window, parallel.grid = NULL, c = TRUE, insample = FALSE", Fn: gridRollReg,
			Doc:   "Runs `roll.reg` for each window, largest first. " + seesLater + "`parallel.grid` has no effect.",
			Value: "`models`, the fits; `fq`, their RMSE and MAE.", Example: exampleData + "summary(grid.roll.reg(y, x, grid.window = c(20, 40, 80)))",
		},
	}
}

func contestBuiltins() []*eval.Builtin {
	const scoring = "initial.period = 1, d = FALSE, "
	return []*eval.Builtin{
		{
			Name: "altf", Params: "y, x, window = NULL, " + scoring + "f = NULL, fmod = NULL, c = TRUE, insample = FALSE", Fn: altf,
			Doc: "Makes and scores simple forecasts, as rivals for `fDMA`. `f` holds TRUE or FALSE for: 1 naive; 2 OLS; 3 recursive and 4 rolling OLS; 5 `tvp`; " +
				"6 AR(1) and 7 AR(2); 8 `auto.arima`; 9 and 10 time-varying AR(1) and AR(2); 11 a regression with two Markov regimes. " +
				"`window` is a tenth of the periods by default, and `c` adds a constant. " + scoreDoc +
				"Methods 2, 6, 7, 8 and 11 are estimated on the rows before `initial.period`, and 8 forecasts all later ones from there. " +
				"If that is 1 they use all rows and give fitted values, which see later data; `insample = TRUE` does the same, and to 3 and 4 too. " +
				"Methods 5, 9 and 10 have `W = \"reg\"`, whose prior sees later data.",
			Value: scoreValue + "`p.val.`.", Example: exampleFit + "altf(y, x, window = 40, initial.period = 101, fmod = fit)",
		},
		{
			Name: "altf2", Fn: altf2,
			Params: `y, x, mods.incl = NULL, gprob = NULL, omega = NULL, av = "ord", window = NULL, ` + scoring + "f = NULL, fmod = NULL, parallel = NULL, insample = FALSE",
			Doc: "Averages regressions on the subsets of x, by equal weights or by a criterion. `f` holds TRUE or FALSE for: 1 OLS; 2 recursive and 3 rolling OLS; 4 `tvp`. " +
				"`av` is \"ord\" (equal), \"aic\", \"aicc\", \"bic\" or \"mse\", taken in the period before. " +
				"`mods.incl`, `gprob` and `omega` are as in `fDMA`, and `window` as in `altf`. " + scoreDoc +
				"OLS is estimated on the rows before `initial.period`. If that is 1 it gives fitted values, which see later data; " +
				"`insample = TRUE` does the same to methods 1 to 3. Method 4 has `W = \"reg\"`, whose prior sees later data. `parallel` has no effect.",
			Value:   scoreValue + "`weights`, `p.val.`, `rel.var.imp.` (the weight of the models with each variable) and `exp.var.` (their mean size).",
			Example: exampleData + "summary(altf2(y, x, av = \"bic\", window = 40, initial.period = 101))",
		},
		{
			Name: "altf3", Params: `y, x = NULL, windows, av = "ord", ` + scoring + "fmod = NULL, parallel = NULL, c = TRUE, insample = FALSE", Fn: altf3,
			Doc: "Averages one rolling regression over several windows. `av` is as in `altf2`, or a number for weights in proportion to window^`av`. " +
				scoreDoc + seesLater + "`parallel` has no effect.",
			Value:   scoreValue + "`weights`, `p.val.` and `exp.win.` (the mean window).",
			Example: exampleData + "summary(altf3(y, x, windows = c(20, 40, 80), av = \"mse\", initial.period = 41))",
		},
		{
			Name: "altf4", Params: "y, x, windows, V = 1, alpha = 0.99, lambda = 0.99, " + scoring + "fmod = NULL, parallel = NULL, c = TRUE, small.c = NULL", Fn: altf4,
			Doc: "Averages over several windows a `tvp` that starts afresh on each, with the weights of `fDMA`. " +
				"It has `W = \"reg\"`, whose prior sees later data: all of the window, and so the y that is forecast. " + scoreDoc + "`parallel` has no effect.",
			Value:   scoreValue + "`weights` and `exp.win.` (the mean window).",
			Example: exampleData + "summary(altf4(y, x, windows = c(20, 40, 80), initial.period = 41))",
		},
	}
}

func testBuiltins() []*eval.Builtin {
	dm := func(name, label string, variant compare.Variant, doc string) *eval.Builtin {
		return &eval.Builtin{Name: name, Params: "y, f", Fn: dieboldMariano(label, variant), Doc: doc + " " + strings.TrimSpace(dmDoc), Value: dmValue,
			Example: exampleDM + name + "(y, rbind(fit$y.hat, do.call(rbind, rivals)))"}
	}
	return []*eval.Builtin{
		dm("dmtest", "DM", compare.Plain, "Tests whether forecasts are equally accurate, by the Diebold-Mariano test."),
		dm("mdmtest", "MDM", compare.Modified, "Is `dmtest` with the small-sample correction of Harvey, Leybourne and Newbold."),
		dm("hmdmtest", "HMDM", compare.Lagged, "Is `mdmtest` with floor(N^(1/3) / 2) autocovariances, for errors with ARCH effects."),
		{
			Name: "hit.ratio", Params: "y, y.hat, d = FALSE", Fn: hitRatio,
			Doc: "Gives the share of periods in which a forecast has the right direction. That is its side of the last y; " +
				"or with `d = TRUE`, for a y that holds changes, its sign. A missing value is a miss.",
			Example: exampleFit + "hit.ratio(y, fit$y.hat)",
		},
		{
			Name: "archtest", Params: "ts, lag = 1", Fn: archTest,
			Doc:     "Tests a series for ARCH effects, by Engle's regression of its squared deviations from the mean on `lag` of their own lags.",
			Example: exampleFit + "archtest(residuals(fit), lag = 4)",
		},
		{
			Name: "stest", Params: "data, kpss.lag = NULL", Fn: stationarityTests,
			Doc: "Runs `adf.test`, `pp.test` and the KPSS level test on each column. `kpss.lag` is floor(3 sqrt(n) / 13) by default. " +
				"The p-values come from tables, and stop at their ends without a warning.",
			Example: exampleData + "stest(x)",
		},
		{
			Name: "descstat", Params: "data", Fn: describe,
			Doc:     "Describes each column by its moments, median and range, without its missing values. The kurtosis is the excess, and the coefficient of variation is sd / mean.",
			Example: exampleData + "descstat(x)",
		},
	}
}

func rivalMethods() []*eval.Builtin {
	plot := func(class string, fn func(*eval.Call) value.Value, doc, fit string) *eval.Builtin {
		return &eval.Builtin{Name: "plot." + class, Params: plotParams, Fn: fn, Doc: doc + " `non.interactive` has no effect.", Example: exampleData + "plot(" + fit + ")"}
	}
	methods := []*eval.Builtin{
		plot("reg", plotReg, "Draws a result of `rec.reg` or `roll.reg`. `which` picks from: 1 y and its forecast; 2 residuals; "+
			"3 coefficients, or 4 with a panel for each; 5 p-values, or 6 with a panel for each. The default is 1, 2, 3 and 5.", "roll.reg(y, x, 40)"),
		plot("grid.roll.reg", plotGridRollReg, "Draws a result of `grid.roll.reg`. `which` picks from: 1 RMSE; 2 MAE; "+
			"3 coefficients and 4 p-values, with a line for each fit. The default is 1 and 2.", "grid.roll.reg(y, x, c(20, 40, 80))"),
		plot("altf", plotAltf, "Draws the methods of `altf` that change over time. `which` is 1 for coefficients, the default, or 2 for p-values.", "altf(y, x, f = 1:5 > 2)"),
		plot("altf2", plotAltf2, "Draws the methods of `altf2` that change over time. `which` picks from: 1 coefficients; 2 p-values; 3 weights; "+
			"4 the importance of each variable; 5 the mean number of variables. The default is 4 and 5.", `altf2(y, x, av = "bic")`),
		plot("altf3", plotAltf3, "Draws a result of `altf3`. `which` picks from: 1 coefficients; 2 p-values; 3 weights; 4 the mean window. The default is 3 and 4.",
			`altf3(y, x, c(20, 40, 80), av = "mse")`),
		plot("altf4", plotAltf4, "Draws a result of `altf4`. `which` picks from: 1 coefficients; 2 weights; 3 the mean window. The default is all.", "altf4(y, x, c(20, 40, 80))"),
		{Name: "coef.reg", Params: "object", Fn: field("object", "coeff.")},
		{Name: "fitted.reg", Params: "object", Fn: field("object", "y.hat")},
		{Name: "residuals.reg", Params: "object", Fn: residuals},
		{Name: "print.reg", Params: "x", Fn: printer(printReg)},
		{Name: "print.grid.roll.reg", Params: "x", Fn: printer(printGridRollReg)},
	}
	contests := []string{"altf", "altf2", "altf3", "altf4"}
	for _, class := range contests {
		methods = append(methods, &eval.Builtin{Name: "print." + class, Params: "x", Fn: printer(printContest)})
	}
	for _, class := range append(contests, "reg", "grid.roll.reg") {
		methods = append(methods, &eval.Builtin{Name: "summary." + class, Params: "object", Fn: results.Summary(class)})
	}
	return methods
}
