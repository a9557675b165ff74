// Package qardl binds models/quantreg and models/qardl: the everyday part of R's
// quantreg, and all of qardlr.
//
//	qardl.go       the declarations
//	rq.go          rq and its methods
//	rqsummary.go   the standard errors of rq
//	fit.go         qardl: from arguments to a result
//	stored.go      a fit read back; coef, vcov and predict
//	bic.go         the grid of lag orders
//	wald.go        tests of constancy across quantiles
//	rolling.go     rolling and recursive windows
//	simulate.go    Monte Carlo
//	report.go      print and summary of a fit
//	tables.go      qardl_table, and the layouts of etable
//	plots.go       the plot methods
package qardl

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	exampleRQ   = "data(engel)\nfit <- rq(foodexp ~ income, tau = c(0.1, 0.5, 0.9), data = engel)\n"
	exampleFit  = "data(usmacro)\nfit <- qardl(log(realcons) ~ log(realdpi), usmacro, p = 2, q = 2)\n"
	exampleRoll = "data(usmacro)\nroll <- qardl_rolling(log(realcons) ~ log(realdpi), usmacro, window = 120)\n"
	exampleMC   = "mc <- qardl_simulate(nobs = 100, reps = 50, seed = 1)\n"
	exampleGrid = "data(usmacro)\ngrid <- qardl_bic_select(log(usmacro$realcons), log(usmacro$realdpi), pmax = 4, qmax = 3)\n"
	quartiles   = "tau = c(0.25, 0.5, 0.75)"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin { return slices.Concat(rqBuiltins(), fitBuiltins(), batchBuiltins()) }

func rqBuiltins() []*eval.Builtin {
	const summaryParams = `object, se = "nid", covariance = FALSE, hs = TRUE, R = 200`
	list := []*eval.Builtin{
		{
			Name: "rq", Params: `formula, tau = 0.5, data = NULL, weights = NULL, method = "br"`, Lacks: "subset na.action model contrasts", Lazy: true, Fn: rq,
			Doc: "Fits a linear regression at the quantiles `tau`, exactly. Formula and data are as in `lm`. `weights` multiply the rows. " +
				"`method` may be \"br\", \"fn\", \"fnb\", \"pfn\" or \"pfnb\", and changes nothing. See `summary.rq` for standard errors.",
			Value: "`coefficients`, `fitted.values`, `residuals` (with several quantiles, a column for each), `rho` (the unweighted loss), " +
				"`tau`, `weights`, `x`, `y`, and `ols.coefficients`, the least-squares fit.",
			Example: exampleRQ + "fit",
		},
		{
			Name: "summary.rq", Params: summaryParams, Fn: summaryRQ,
			Doc: "Gives the standard errors of an `rq` fit. `se` is \"nid\" (a density for each row, from two more fits), \"ker\" (from a kernel), " +
				"\"iid\" (one density) or \"boot\" (`R` samples of the rows). `hs = FALSE` takes Bofinger's bandwidth for Hall and Sheather's.",
			Value:   "`coefficients`, `rdf`, `tau`; with `covariance`, also `cov` and the bootstrap draws `B`. For several quantiles, a list of these.",
			Example: exampleRQ + `summary(fit, se = "ker")`,
		},
		{Name: "summary.rqs", Params: summaryParams, Fn: summaryRQ},
		{Name: "print.summary.rq", Params: "x, digits = NULL", Fn: printSummaryRQ},
		{Name: "print.summary.rqs", Params: "x, digits = NULL", Fn: printSummaryRQ},
		{Name: "logLik.rq", Params: "object", Fn: logLikRQ},
		{Name: "logLik.rqs", Params: "object", Fn: logLikRQ},
		{Name: "AIC.rqs", Params: "object, k = 2", Fn: aicRQS},
		{
			Name: "plot.rqs", Params: "x, level = 0.9, ...", Fn: plotRQS,
			Doc:     "Draws each coefficient of an `rq` fit against the quantile, with least squares dashed. The plot of its `summary` adds a band at `level`.",
			Example: exampleRQ + "plot(summary(fit))",
		},
		{Name: "plot.summary.rqs", Params: "x, level = 0.9, ...", Fn: plotRQS},
		{Name: "plot.rq", Params: "x, level = 0.9, ...", Fn: plotRQS},
		{Name: "plot.summary.rq", Params: "x, level = 0.9, ...", Fn: plotRQS},
	}
	for _, class := range []string{"rq", "rqs"} {
		list = append(list,
			&eval.Builtin{Name: "print." + class, Params: "x, digits = NULL", Fn: printRQ},
			&eval.Builtin{Name: "predict." + class, Params: "object, newdata = NULL", Fn: predictRQ},
			&eval.Builtin{Name: "nobs." + class, Params: "object", Fn: func(c *eval.Call) value.Value { return value.Int(readRQ(c, c.Arg("object")).n) }})
	}
	return list
}

func fitBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "qardl", Fn: fitQARDL,
			Params: "formula, data = NULL, " + quartiles + `, p = 0, q = 0, pmax = 7, qmax = 7, ecm = FALSE, constant = TRUE, se = "iid"`,
			Doc: "Fits a quantile ARDL model with `p` lags of y and `q` terms of each covariate, from lag 0 to `q` - 1. " +
				"An order of 0 is chosen by BIC at the median, up to `pmax` and `qmax`. `ecm` adds the error-correction form. " +
				"`se` is \"iid\" (errors independent of the regressors), \"robust\" (their spread may vary with the regressors), \"nid\" (as qardlr's `raw_vcov`) " +
				"or \"cks\" (as Cho, Kim and Shin's program; it depends on the units of y, and suits only errors of a size near 1).",
			Value: "`beta` (the long run), `phi` (lags of y), `gamma` (impact), `gamma_sum` and `rho` (adjustment), with a column for each quantile " +
				"and twins such as `beta_se` and `beta_cov`; `joint_cov`, across quantiles; `raw_coefs`, `raw_vcov`, `qr_fits`, `ols_coefs`; " +
				"`tau`, `p`, `q`, `k`, `nobs`, `bic_grid`, `ecm_result`.",
			Example: exampleFit + "summary(fit)",
		},
		{
			Name: "qardl_bic_select", Params: "y, X, pmax = 7, qmax = 7, constant = TRUE", Fn: bicSelect,
			Doc:     "Compares the lag orders of a quantile ARDL by BIC at the median. Each is fitted on its own rows; one that cannot be is `Inf`.",
			Value:   "`p_opt`, `q_opt`, `bic_grid`, `bic_min`.",
			Example: exampleGrid + "c(grid$p_opt, grid$q_opt)",
		},
		{
			Name: "print_bic_grid", Params: "bic_result, digits = 3", Fn: printGrid,
			Doc:     "Prints the grid of `qardl_bic_select`, or of a `qardl` fit that chose its lags, with a star on the best cell.",
			Example: exampleGrid + "print_bic_grid(grid)",
		},
		{
			Name: "qardl_wald", Params: `object, type = c("all", "beta", "phi", "gamma", "rho"), pairwise = FALSE`, Fn: wald,
			Doc:     "Tests whether the coefficients of a `qardl` fit are the same at all its quantiles, from their joint covariance. `pairwise` adds every pair of quantiles.",
			Value:   "The data frames `tests` (for each family), `by_variable` and `pairwise_tests`.",
			Example: exampleFit + `qardl_wald(fit, "beta", pairwise = TRUE)`,
		},
		{
			Name: "qardl_table", Fn: qardlTable,
			Params: `x, type = c("text", "latex", "html", "markdown", "csv"), include = c("beta", "gamma"), stars = TRUE, digits = 3, caption = NULL, label = NULL`,
			Doc: "Lays out a `qardl` fit for a paper, with a column for each quantile. " +
				"`include` lists any of \"beta\", \"phi\", \"gamma\", \"gamma_sum\" and \"rho\". `etable` sets several fits side by side.",
			Value:   "One string, for `cat` or `writeLines`.",
			Example: exampleFit + `cat(qardl_table(fit, include = c("beta", "rho")))`,
		},
		{
			Name: "coef.qardl", Params: `object, type = "all"`, Fn: func(c *eval.Call) value.Value { return byType(c, c.Arg("object"), "") },
			Doc:     "Gives one family of a `qardl` fit: \"beta\", \"phi\", \"gamma\" or \"gamma_sum\". \"all\" is a list of the first three.",
			Example: exampleFit + `coef(fit, "beta")`,
		},
		{
			Name: "vcov.qardl", Params: `object, type = "all", joint = FALSE`, Fn: vcov,
			Doc:     "Gives the covariance of a family of a `qardl` fit within each quantile, or if `joint` across them. `type` is as for `coef.qardl`.",
			Example: exampleFit + `vcov(fit, "beta", joint = TRUE)`,
		},
		{
			Name: "predict.qardl", Params: "object, newdata = NULL, tau = NULL", Fn: predict,
			Doc: "Gives the quantiles of y one step ahead, from observed lags. `newdata` holds y and the covariates in consecutive periods; " +
				"its first max(p, q) rows only supply lags, and y may be `NA` in the last.",
			Example: exampleFit + "predict(fit, tail(usmacro, 4), tau = 0.5)",
		},
		{
			Name: "summary.qardl", Params: "object, wald = TRUE, digits = 4", Fn: summary,
			Doc:     "Prints every estimate of a `qardl` fit with its z test and, if `wald`, the tests of constancy across quantiles.",
			Value:   "The fields of the fit, and `wald`; invisibly.",
			Example: exampleFit + "summary(fit, digits = 3)",
		},
		{
			Name: "plot.qardl", Params: `x, which = c("beta", "gamma", "rho"), var = NULL, level = 0.95, ...`, Fn: plotFit,
			Doc: "Draws the coefficients of a `qardl` fit against the quantile, with a band at `level` (0 for none) and least squares dashed. " +
				"`which` may also hold \"phi\" and \"gamma_sum\"; `var` picks rows by name or number.",
			Example: exampleFit + "plot(fit)",
		},
		{Name: "fitted.qardl", Params: "object", Fn: func(c *eval.Call) value.Value { return readFit(c, "object").byRow("fitted.values") }},
		{Name: "residuals.qardl", Params: "object", Fn: func(c *eval.Call) value.Value { return readFit(c, "object").byRow("residuals") }},
		{Name: "print.qardl", Params: "x, digits = 4", Fn: printFit},
		{Name: "print.summary.qardl", Params: "x, digits = 4", Fn: func(c *eval.Call) value.Value { return printSummary(c, c.Arg("x")) }},
		{Name: "print.qardl_wald", Params: "x, digits = 4", Fn: printWald},
	}
}

func batchBuiltins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "qardl_rolling", Fn: rolling,
			Params: "formula, data = NULL, " + quartiles + `, p = 1, q = 1, window = 0, method = c("rolling", "recursive"), constant = TRUE, se = "iid"`,
			Doc: "Fits a quantile ARDL on each `window` of rows, or on all rows up to its end if `method` is \"recursive\". " +
				"A `window` of 0 is a tenth of the data, and at least max(p, q) + k + 10 for k covariates. The rest is as in `qardl`.",
			Value: "`beta`, `phi`, `gamma`, `gamma_sum` (row, quantile, window) and `rho` (window, quantile), each with `_se`; " +
				"`wald_beta`, `wald_phi`, `wald_gamma`; `end_dates`, the last row of each window; `window`, `n_windows`.",
			Example: exampleRoll + "roll",
		},
		{
			Name: "plot.qardl_rolling", Params: `x, which = "beta", var = 1, tau_idx = NULL, level = 0.95, ...`, Fn: plotRolling,
			Doc: "Draws row `var` of one family over the windows, with a line for each quantile whose number is in `tau_idx`. " +
				"A single line has a band at `level`. `which = \"wald\"` draws the tests of constancy.",
			Example: exampleRoll + "plot(roll, tau_idx = 2)",
		},
		{Name: "print.qardl_rolling", Params: "x, digits = 4", Fn: printRolling},
		{
			Name: "qardl_simulate", Fn: simulate,
			Params: "nobs = 200, reps = 1000, " + quartiles + ", p = 1, q = 1, k = 1, beta_true = NULL, phi_true = NULL, gamma_true = NULL, " +
				`sigma_u = 1, sigma_x = 1, seed = NULL, parallel = FALSE, ncores = NULL, se = "iid"`,
			Doc: "Measures the bias, error and coverage of `qardl` by Monte Carlo, on `k` random walks that enter at lag 0. " +
				"`phi_true` defaults to 0.5 / p each, and `gamma_true` to what `beta_true` implies, or else 0.3. " +
				"All cores are used, up to `ncores`, and the result does not depend on them; `parallel` changes nothing.",
			Value:   "For beta, and likewise phi and gamma: `beta_sim`, `beta_true`, `bias_beta`, `rmse_beta`, `coverage_beta`. `wald_size`, the share of 5% tests that reject.",
			Example: exampleMC + "mc",
		},
		{
			Name: "plot.qardl_mc", Params: `x, which = c("beta", "phi", "gamma"), var = 1, ...`, Fn: plotSimulation,
			Doc:     "Draws a histogram of the simulated estimates of row `var` at each quantile, with the true value marked.",
			Example: exampleMC + "plot(mc)",
		},
		{Name: "print.qardl_mc", Params: "x, digits = 4", Fn: printSimulation},
	}
}
