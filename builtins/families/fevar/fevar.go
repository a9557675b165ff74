// Package fevar binds vector autoregressions for one unit or a panel, under the
// names of the R package feVAR.
//
//	fevar.go       the area; feVAR itself
//	args.go        counts, levels, and variables or units picked by name or number
//	data.go        from a data frame to a panel, and back
//	lag.go         LAG
//	stored.go      a model as a list, and back
//	methods.go     the accessors of a model and of its equations
//	report.go      printing a model and its summary
//	tables.go      what etable shows
//	responses.go   IRF, fevd and granger
//	predict.go     predict and forecastError
//	tests.go       unirootTest and autocorTest
//	plots.go       the plots of residuals and responses, and what all plots share
//	predictplot.go the plot of a prediction
package fevar

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

const exampleFit = "data(grunfeld)\nm <- feVAR(c(\"invest\", \"value\"), unit = \"firm\", time = \"year\", data = grunfeld, box.cox = 0, nlags = 1)\n"

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat([]*eval.Builtin{{
		Name: "feVAR", Fn: fit,
		Params: `var.names, unit = NULL, time = NULL, exogenous = NULL, data, max.nlags = NULL, nlags = NULL, trend = c("none", "global", "unit"), ` +
			`ic = c("bic", "aic", "aicc", "hqic"), box.cox = 1, ndiff = 0, max.ndiff = 2, auto.restrict = FALSE, imputation = TRUE, ` +
			`em.tol = 1e-4, em.maxiter = 100, quiet = FALSE, bias = c("dj", "hpj", "none")`,
		Doc: "Fits a vector autoregression to one unit, or to a panel with fixed effects. `var.names`, `unit`, `time` and `exogenous` name columns of `data`. " +
			"`box.cox` and `ndiff` transform `c(var.names, exogenous)`: one number for all, one each, or some by name; `NULL` chooses them from the data, with at most `max.ndiff` differences. " +
			"`trend` is that of the levels. The order is `nlags`, or else the best by `ic` up to `max.nlags`; with thousands of units the bias of least squares can pass for extra lags, so give `nlags` there. " +
			"`auto.restrict` removes terms from each equation while `ic` falls. `bias` corrects equations with unit effects: `\"dj\"` is Dhaene and Jochmans' formula, `\"hpj\"` the half-panel jackknife. " +
			"Missing endogenous values are estimated by EM, to `em.tol` in at most `em.maxiter` rounds; with `imputation = FALSE` the rows that they touch drop out. `quiet` hides the progress display. " +
			"The result has `coef`, `summary`, `confint`, `residuals`, `fitted`, `nobs`, `logLik`, `AIC`, `BIC`, `extractAIC`, `cooks.distance`, `predict`, `plot` and `etable`; see also `IRF`, `fevd`, `granger`, `forecastError` and `autocorTest`.",
		Value:   "`equations`, `call`, `intercepts`, `Beta` (a matrix a lag; rows from, columns to), `Sigma`, `data.orig`, `data.used`, `companion`, `eigen.module`, `nlags`, `ic`, `em`, `imputed`.",
		Example: exampleFit + "m\nsummary(m)$invest",
	}, {
		Name: "LAG", Params: "x, lag, unit = NULL, del = 0", Fn: lagWithin,
		Doc:     "Moves values down by `lag` places among the elements of the same `unit`. The first `max(lag, del)` of each unit are `NA`.",
		Example: `LAG(1:6, 1, unit = c("a", "a", "a", "b", "b", "b"))`,
	}}, methodBuiltins(), reportBuiltins(), responseBuiltins(), predictBuiltins(), testBuiltins(), plotBuiltins())
}

func fit(c *eval.Call) value.Value {
	o := fevar.Options{
		Trend: fevar.Trend(c.Choice("trend")), Criterion: criterion(c), Bias: fevar.Bias(c.Choice("bias")),
		Lags: optionalCount(c, "max.nlags"), Search: true, Restrict: c.Bool("auto.restrict"),
		DropMissing: !c.Bool("imputation"), Tolerance: number(c, "em.tol"), MaxRounds: count(c, "em.maxiter", 1, math.MaxInt32),
	}
	if c.Opt("nlags") != nil {
		o.Lags, o.Search = optionalCount(c, "nlags"), false
	}
	if o.Tolerance < 0 {
		c.Warnf("em.tol cannot be negative; using 1e-4")
		o.Tolerance = 1e-4
	}
	in := readInput(c, 2)
	in.MaxDiff = count(c, "max.ndiff", 0, math.MaxInt32)
	ctx := contextOf(c)
	m := value.Must(fevar.Fit(ctx, value.Must(fevar.Prepare(ctx, in.Data)), o))
	warn(c, m.Warnings)
	return store(c, m, in, o)
}

// criterion reads ic, which may be in capitals.
func criterion(c *eval.Call) fevar.Criterion {
	if ic, ok := c.Arg("ic").(*value.Character); ok && ic.Len() == 1 {
		return fevar.Criterion(eval.Choose("ic", strings.ToLower(c.String("ic")), []string{"bic", "aic", "aicc", "hqic"}))
	}
	return fevar.Criterion(c.Choice("ic"))
}
