// Package dma binds models/dma: time-varying regressions, their averages, and
// the helpers that go with them.
//
//	dma.go       the declarations
//	data.go      y, x and other matrices, as columns with names and times
//	options.go   from arguments to options; NULL stands for a default
//	average.go   fDMA and grid.DMA, and their results
//	tvp.go       tvp and grid.tvp
//	stored.go    checked access to a result
//	methods.go   the accessors, predict, reduce.size and onevar
//	rescale.go   standardize, normalize and gNormalize
//	print.go     print and summary
//	views.go     the panels that plots share; plot.go has each class's views
//
// The rivals of an average, from models/rivals and models/compare, read the same data:
//
//	rivals.go    the declarations
//	rolling.go   rec.reg, roll.reg and grid.roll.reg
//	altf.go      the altf family; rivalprint.go and rivalplot.go show these classes
//	compare.go   the Diebold-Mariano tests, hit.ratio, archtest, stest and descstat
package dma

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/models/dma"
)

const (
	exampleData = "data(usmacro)\ny <- usmacro$infl[-1]\nx <- usmacro[-203, c(\"infl\", \"unemp\", \"tbilrate\")]\n"
	exampleFit  = exampleData + "fit <- fDMA(y, x, alpha = 0.99, lambda = 0.99, initvar = 1)\n"

	filterParams = `initvar, W = "reg", initial.period = 1, V.meth = "rec", kappa = NULL, gprob = NULL, omega = NULL, model = "dma", `
	modelParams  = `m.prior = 0.5, mods.incl = NULL, DOW = 0, DOW.nmods = 0, DOW.type = "r", DOW.limit.nmods = NULL, `
	forcedParams = `forced.models = NULL, forbidden.models = NULL, forced.variables = NULL, bm = FALSE, small.c = NULL, `
	plotParams   = "x, which = NULL, non.interactive = NULL, ..."
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(fitBuiltins(), helperBuiltins(), methodBuiltins())
}

func fitBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "fDMA", Fn: fitDMA,
			Params: "y, x, alpha, lambda, " + filterParams + "parallel = NULL, " + modelParams + "progress.info = FALSE, " + forcedParams +
				`fcores = NULL, mods.check = NULL, red.size = NULL, av = "dma", insample = FALSE`,
			Doc: "Forecasts y by dynamic model averaging over time-varying regressions on the subsets of the columns of x. " +
				"Rows are paired by position, so lag x first. `alpha` discounts the weights and `lambda` the coefficients; several lambdas are averaged too. " +
				"`initvar`, `W` and `kappa` (with `V.meth = \"ewma\"`) are `V`, `W` and `kappa` of `tvp`. Errors are measured from `initial.period` on. " +
				"`model` is \"dma\" to average, \"dms\" to take the best model, or \"med\" for the median model. " +
				"`mods.incl` lists the models as rows of 0 and 1, the constant first; `m.prior` is the prior chance of each variable; `small.c` keeps weights above 0. " +
				"`av` is the score: \"dma\" (density), \"mse\", \"hr1\" (direction of change) or \"hr2\" (sign). " +
				"`gprob` holds a probability for each regressor in the latest periods, and gets the share 1 - `omega` of the weights. " +
				"`DOW` above 0 is the threshold of Occam's window, which serves any number of regressors. It starts from `onevar(x)` or `DOW.nmods` random models, " +
				"keeps at most `DOW.limit.nmods`, and obeys `forced.models`, `forbidden.models` and `forced.variables`. " +
				"`DOW.type = \"e\"` forecasts with all its models and \"r\" with those above the threshold; `insample = TRUE` picks these after seeing y. " +
				"`progress.info` shows the size of each period's population. " +
				"`red.size` drops the series of each model; the default keeps them up to 4,000,000 values. " +
				"`bm = TRUE` adds to the benchmarks the residuals of `auto.arima` on all of y, which see later data. " +
				"`parallel`, `fcores` and `mods.check` have no effect.",
			Value: "`y.hat`, `post.incl` (inclusion probabilities), `RMSE`, `MAE`, `models`, `post.mod` (their weights), `exp.var` (mean size), `exp.coef.`, " +
				"`parameters`, `yhat.all.mods`, `y`, `benchmarks`, `DOW.init.mods`, `DOW.n.mods.t`, `p.dens.` (the last scores) and `exp.lambda`.",
			Example: exampleFit + "summary(fit)",
		},
		{
			Name: "grid.DMA", Fn: gridDMA,
			Params: "y, x, grid.alpha, grid.lambda, " + filterParams + "parallel.grid = NULL, " + modelParams + forcedParams + `av = "dma", red.size = NULL, insample = FALSE`,
			Doc: "Runs `fDMA` for each pair of forgetting factors, largest first. " +
				"`grid.lambda` may be a list, of which each element is one `lambda`. `parallel.grid` has no effect.",
			Value:   "`models`, where `models[[i]][[j]]` is the fit for alpha i and lambda j; `RMSE` and `MAE`, with lambdas as rows and alphas as columns.",
			Example: exampleData + "summary(grid.DMA(y, x, grid.alpha = c(1, 0.95), grid.lambda = c(1, 0.99, 0.95), initvar = 1))",
		},
		{
			Name: "tvp", Params: `y, x, V, lambda, W = "reg", kappa = NULL, c = TRUE`, Fn: fitTVP,
			Doc: "Fits a regression with time-varying coefficients, by a Kalman filter with the forgetting factor `lambda`. " +
				"`V` is the first variance of the errors, which then follows recursive moments, or with `kappa` a moving average. " +
				"`W` is the first variance of each coefficient; \"reg\" takes them from the whole sample, and so lets later data shape early forecasts. " +
				"`c` adds a constant.",
			Value:   "`y.hat` (one-step forecasts), `thetas` (the coefficients that made them), `pred.dens.` and `y`.",
			Example: exampleData + "tvp(y, x, V = 1, lambda = 0.99)",
		},
		{
			Name: "grid.tvp", Params: `y, x, V, grid.lambda, W = "reg", kappa = NULL, parallel.grid = NULL, c = TRUE`, Fn: gridTVP,
			Doc:     "Runs `tvp` for each forgetting factor, largest first. `parallel.grid` has no effect.",
			Value:   "`models`, the fits; `fq`, their RMSE and MAE.",
			Example: exampleData + "summary(grid.tvp(y, x, V = 1, grid.lambda = c(1, 0.99, 0.95)))",
		},
	}
}

func helperBuiltins() []*eval.Builtin {
	const numbers = "(cbind(a = c(0, 1, 4), b = c(2, 5, 3)))"
	return []*eval.Builtin{
		{
			Name: "rvi", Params: "dma.object", Fn: rvi,
			Doc:     "Gives the relative importance of each variable in an `fDMA` fit: the weight, in each period, of the models that have it.",
			Example: exampleFit + "tail(rvi(fit))",
		},
		{
			Name: "reduce.size", Params: "dma.object", Fn: reduceSize,
			Doc:     "Drops from a result of `fDMA` or `grid.DMA` the fields that grow with the number of models.",
			Example: exampleFit + "reduce.size(fit)$post.mod",
		},
		{
			Name: "onevar", Params: "x", Fn: onevar,
			Doc:     "Lists, for `mods.incl`, the model with the constant alone and those with the constant and one column of x.",
			Example: exampleData + "onevar(x)",
		},
		{
			Name: "standardize", Params: "data", Fn: byColumn(dma.Standardize),
			Doc: "Rescales each column to mean 0 and standard deviation 1.", Example: "standardize" + numbers,
		},
		{
			Name: "normalize", Params: "data", Fn: byColumn(dma.Normalize),
			Doc: "Rescales each column to run from 0 to 1.", Example: "normalize" + numbers,
		},
		{
			Name: "gNormalize", Params: "data", Fn: rowShares,
			Doc: "Divides each row by its sum, as for the `gprob` of `fDMA`.", Example: "gNormalize" + numbers,
		},
	}
}

func methodBuiltins() []*eval.Builtin {
	methods := []*eval.Builtin{
		{
			Name: "predict.dma", Params: "object, newdata, type", Fn: predict,
			Doc: "Applies the mean coefficients of an `fDMA` fit to other values of the regressors, matched by position. " +
				"With `type = \"backward\"` each period's coefficients meet that row of `newdata`. " +
				"With \"forward\" every row meets those of the last period, which have not seen its y.",
			Example: exampleFit + "predict(fit, usmacro[203, names(x)], type = \"forward\")",
		},
		{
			Name: "plot.dma", Params: plotParams, Fn: plotDMA,
			Doc: "Draws an `fDMA` fit. `which` picks from: 1 y and its forecast; 2 residuals; 3 the mean number of variables; " +
				"4 inclusion probabilities, or 5 with a panel for each; 6 coefficients, or 7 with a panel for each; 8 the mean lambda; " +
				"9 the weights of the models, or their number under Occam's window. The default is 1, 3, 4 and 6. `non.interactive` has no effect.",
			Example: exampleFit + "plot(fit, which = 5)",
		},
		{
			Name: "plot.tvp", Params: plotParams, Fn: plotTVP,
			Doc:     "Draws a `tvp` fit. `which` picks from: 1 y and its forecast; 2 residuals; 3 coefficients, or 4 with a panel for each. The default is 1 to 3.",
			Example: exampleData + "plot(tvp(y, x, V = 1, lambda = 0.99))",
		},
		{
			Name: "plot.grid.dma", Params: plotParams, Fn: plotGridDMA,
			Doc:     "Draws a result of `grid.DMA`. `which` picks from: 1 RMSE; 2 MAE; 3 inclusion probabilities and 4 coefficients, with a line for each fit. The default is 1 and 2.",
			Example: exampleData + "plot(grid.DMA(y, x, c(1, 0.95), c(1, 0.99, 0.95), initvar = 1))",
		},
		{
			Name: "plot.grid.tvp", Params: plotParams, Fn: plotGridTVP,
			Doc:     "Draws a result of `grid.tvp`. `which` picks from: 1 RMSE; 2 MAE; 3 coefficients, with a line for each fit. The default is 1 and 2.",
			Example: exampleData + "plot(grid.tvp(y, x, V = 1, grid.lambda = c(1, 0.99, 0.95)))",
		},
		{Name: "coef.dma", Params: "object", Fn: field("object", "exp.coef.")},
		{Name: "coef.tvp", Params: "object", Fn: field("object", "thetas")},
		{Name: "print.dma", Params: "x", Fn: printer(printDMA)},
		{Name: "print.tvp", Params: "x", Fn: printer(printTVP)},
		{Name: "print.grid.dma", Params: "x", Fn: printer(printGridDMA)},
		{Name: "print.grid.tvp", Params: "x", Fn: printer(printGridTVP)},
	}
	for _, class := range []string{"dma", "tvp"} {
		methods = append(methods, &eval.Builtin{Name: "fitted." + class, Params: "object", Fn: field("object", "y.hat")},
			&eval.Builtin{Name: "residuals." + class, Params: "object", Fn: residuals})
	}
	for _, class := range []string{"dma", "tvp", "grid.dma", "grid.tvp"} {
		methods = append(methods, &eval.Builtin{Name: "summary." + class, Params: "object", Fn: results.Summary(class)})
	}
	return methods
}
