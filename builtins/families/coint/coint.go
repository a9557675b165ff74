// Package coint binds models/unitroot and models/johansen.
//
//	coint.go      the declarations
//	unitroot.go   dfuller, adf.test, pp.test and kpss.test
//	johansen.go   vecrank and vec: from arguments to results
//	reports.go    their tables, for print and for etable
//	charts.go     their plots
package coint

import (
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

const (
	tabulated    = "An `htest`. Its `p.value` comes from a table, with a warning if the statistic lies beyond it."
	systemParams = `lags = 2, trend = "constant", exog = NULL, subset = NULL`
	systemDoc    = "`x` is a one-sided formula, a data frame or a matrix. `lags` is the order of the VAR in levels. " +
		"`trend` is \"none\", \"rconstant\", \"constant\", \"rtrend\" or \"trend\", where r means restricted to the relations. " +
		"`exog` is a one-sided formula. Rows are periods, and the sample may have no gap."
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "dfuller", Fn: dfuller,
			Params: `x, lags = 0, trend = FALSE, drift = FALSE, noconstant = FALSE, subset = NULL, maxlags = 4, ic = "bic"`,
			Doc: "Runs the augmented Dickey-Fuller test for a unit root, as Stata does. `lags` counts lagged changes; NA chooses up to `maxlags` by `ic`. " +
				"The regression has an intercept, unless `trend` adds a trend or `noconstant` drops it. `drift` takes a random walk with drift as the null. " +
				"Missing values may be anywhere.",
			Value:   "An `htest`: `statistic`, `parameter` (the lags), MacKinnon's `p.value`, `cv`, `n`, and the regression as `fit`.",
			Example: "data(denmark)\ndfuller(denmark$LRM, lags = NA, trend = TRUE)",
		},
		{
			Name: "adf.test", Params: `x, alternative = c("stationary", "explosive"), k = trunc((length(x) - 1)^(1/3))`, Fn: adfTest,
			Doc:   "Runs the augmented Dickey-Fuller test with a trend and `k` lagged changes on a complete series, as R's tseries does.",
			Value: tabulated, Example: "data(denmark)\nadf.test(denmark$IBO)",
		},
		{
			Name: "pp.test", Params: `x, alternative = c("stationary", "explosive"), type = c("Z(alpha)", "Z(t_alpha)"), lshort = TRUE`, Fn: ppTest,
			Doc:   "Runs the Phillips-Perron test for a unit root, with a trend. The truncation lag is 4 (n / 100)^(1/4), with 12 for 4 unless `lshort`.",
			Value: tabulated, Example: "data(denmark)\npp.test(denmark$IBO)",
		},
		{
			Name: "kpss.test", Params: `x, null = c("Level", "Trend"), lshort = TRUE`, Fn: kpssTest,
			Doc:   "Runs the KPSS test, whose null is that the series is stationary about a level or a trend. `lshort` is as in `pp.test`.",
			Value: tabulated, Example: "data(denmark)\nkpss.test(denmark$IBO)",
		},
		{
			Name: "vecrank", Params: "x, data = NULL, " + systemParams, Lazy: true, Fn: vecrank,
			Doc: "Runs Johansen's trace and maximum-eigenvalue tests for the number of cointegrating relations. " + systemDoc,
			Value: "`table`, a data frame with a row for each rank; `selected`, the choice of each test at 5% and 1%; " +
				"`rank`, that of the trace test at 5%; `n`.",
			Example: "data(denmark)\nvecrank(~ LRM + LRY + IBO + IDE, denmark)",
		},
		{
			Name: "vec", Params: "x, data = NULL, rank = 1, " + systemParams, Lazy: true, Fn: vec,
			Doc: "Fits a vector error-correction model with `rank` cointegrating relations, by Johansen's method. " + systemDoc,
			Value: "`beta`, `beta_se`, `beta_chi2`, `alpha`, `alpha_se`, `coefficients` and `se` (a column for each equation), `ect` (the relations over time), " +
				"`Omega`, `eigenvalues`, `ll`, `parms`, `ic`, `n`, `residuals`, `fitted.values`, `sample`.",
			Example: "data(denmark)\nvec(~ LRM + LRY + IBO + IDE, denmark, rank = 1, trend = \"rconstant\")",
		},
		{Name: "print.dfuller", Params: "x", Fn: results.Printing(dfullerTables)},
		{Name: "print.vecrank", Params: "x", Fn: results.Printing(rankTables)},
		{Name: "summary.vecrank", Params: "object", Fn: results.Itself},
		{Name: "plot.vecrank", Params: "x, ...", Fn: plotRanks},
		{Name: "print.vec", Params: "x, digits = NULL", Fn: func(c *eval.Call) value.Value { return printVec(c, false) }},
		{Name: "summary.vec", Params: "object", Fn: results.Summary("vec")},
		{Name: "print.summary.vec", Params: "x, digits = NULL", Fn: func(c *eval.Call) value.Value { return printVec(c, true) }},
		{Name: "plot.vec", Params: "x, ...", Fn: plotRelations},
		{Name: "nobs.vec", Params: "object", Fn: results.Field("n")},
		{Name: "confint.vec", Params: "object, parm, level = 0.95", Fn: vecConfint},
		{Name: "logLik.vec", Params: "object", Fn: vecLogLik},
	}
}

// Tables joins the area to etable.
func Tables() paper.Layouts {
	return paper.Layouts{"dfuller": {Tables: dfullerTables}, "vecrank": {Tables: rankTables}, "vec": {Columns: vecColumns}}
}
