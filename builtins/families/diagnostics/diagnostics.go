// Package diagnostics binds models/diagnose: tests of the residuals and the
// stability of an lm or an ardl fit.
//
//	diagnostics.go   the declarations
//	subject.go       either kind of fit as a design, a response and times
//	tests.go         the single tests, and the table of all
//	stability.go     breaks, CUSUM and MOSUM
//	charts.go        their charts
//	battery.go       the tests that the reports of other models hold
package diagnostics

import "github.com/tsl-lang/tsl/lang/eval"

const (
	exampleFit = "data(denmark)\nfit <- ardl(LRM ~ LRY + IBO, denmark, lags = c(2, 1, 0), time = date)\n"
	anHTest    = "An `htest`: `statistic`, `parameter` (the degrees of freedom) and `p.value`."
	aPath      = "An `htest` that `plot` draws: `statistic`, `cv`, `process`, its `time`, and `bound`, the 5% band."
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name: "diagnostics", Params: "fit, order = 4", Fn: allTests,
			Doc: "Runs ten tests on the residuals of an `ardl` or `lm` fit: for serial correlation up to `order`, changing variance, " +
				"functional form, normality and stability. A test that cannot be computed is NA.",
			Value: "A data frame: `test`, `statistic`, `df`, `p.value`.", Example: exampleFit + "diagnostics(fit)",
		},
		{
			Name: "bgtest", Params: `fit, order = 1, type = c("Chisq", "F")`, Fn: bgtest,
			Doc:   "Runs the Breusch-Godfrey test for serial correlation up to `order`. It holds with lags of y among the regressors.",
			Value: anHTest, Example: exampleFit + "bgtest(fit, order = 4)",
		},
		{
			Name: "dwtest", Params: `fit, alternative = c("greater", "two.sided", "less"), exact = NULL`, Fn: dwtest,
			Doc: "Runs the Durbin-Watson test for first-order autocorrelation. The p-value is `exact` by default below 100 rows, and otherwise normal. " +
				"It does not hold with lags of y among the regressors: use `bgtest`.",
			Value: "An `htest`: `statistic` and `p.value`.", Example: "data(denmark)\ndwtest(lm(diff(LRM) ~ diff(LRY), denmark))",
		},
		{
			Name: "bptest", Params: "fit, studentize = TRUE", Fn: bptest,
			Doc:   "Runs the Breusch-Pagan test that the error variance does not depend on the regressors. Unless studentized it assumes normal errors.",
			Value: anHTest, Example: exampleFit + "bptest(fit)",
		},
		{
			Name: "whitetest", Params: "fit", Fn: whitetest,
			Doc:   "Runs White's test that the error variance does not depend on the regressors, their squares or their products.",
			Value: anHTest, Example: exampleFit + "whitetest(fit)",
		},
		{
			Name: "resettest", Params: "fit, power = 2:3", Fn: resettest,
			Doc:   "Runs Ramsey's RESET test of functional form, which adds powers of `fitted(fit)` to the regressors.",
			Value: anHTest, Example: exampleFit + "resettest(fit)",
		},
		{
			Name: "Box.test", Params: `x, lag = 1, type = c("Box-Pierce", "Ljung-Box"), fitdf = 0`, Fn: boxTest,
			Doc:   "Tests that the first `lag` autocorrelations of a series are zero. `fitdf` comes off the degrees of freedom.",
			Value: anHTest, Example: exampleFit + `Box.test(residuals(fit), lag = 4, type = "Ljung-Box")`,
		},
		{
			Name: "jarque.bera.test", Params: "x", Fn: jarqueBera,
			Doc: "Tests a sample for normality by its skewness and kurtosis.", Value: anHTest, Example: exampleFit + "jarque.bera.test(residuals(fit))",
		},
		{
			Name: "shapiro.test", Params: "x", Fn: shapiroWilk,
			Doc:   "Runs the Shapiro-Wilk test for normality on 3 to 5,000 values. Missing ones are dropped.",
			Value: "An `htest`: `statistic` and `p.value`.", Example: exampleFit + "shapiro.test(residuals(fit))",
		},
		{
			Name: "sbknown", Params: "fit, breaks, breakvars = NULL", Fn: sbknown,
			Doc: "Tests for structural breaks at known times. Each of `breaks` is the first period of a new regime: a value of the fit's `time`, " +
				"or else a row number of the data. `breakvars` names the coefficients that may change; the default is all.",
			Value: anHTest + " `F` and `F.p.value` are Chow's form.", Example: exampleFit + `sbknown(fit, as.Date("1983-01-01"))`,
		},
		{
			Name: "recresid", Params: "fit", Fn: recresid,
			Doc:     "Gives the recursive residuals of a fit: each row's scaled error of prediction from the rows before it. Their squares sum to the RSS.",
			Example: exampleFit + "head(recresid(fit))",
		},
		{
			Name: "sbcusum", Params: "fit, ols = FALSE", Fn: sbcusum,
			Doc:   "Tests that the coefficients are stable, by the running sum of the recursive residuals, or with `ols` of the ordinary ones.",
			Value: aPath + " It has a `p.value`.", Example: exampleFit + "test <- sbcusum(fit)\ntest\nplot(test)",
		},
		{
			Name: "sbcusumsq", Params: "fit", Fn: sbcusumsq,
			Doc:   "Tests that the coefficients and the variance are stable, by the running sum of the squared recursive residuals.",
			Value: aPath, Example: exampleFit + "plot(sbcusumsq(fit))",
		},
		{
			Name: "sbmosum", Params: "fit, h = 0.15, ols = FALSE", Fn: sbmosum,
			Doc:   "Tests that the coefficients are stable, by moving sums of residuals over a share `h` of the sample, from 0.05 to 0.5.",
			Value: aPath + " Its `p.value` is never below 0.01.", Example: exampleFit + "plot(sbmosum(fit))",
		},
		{Name: "plot." + cusumClass, Params: "x, ...", Fn: plotPath},
		{Name: "plot." + squaresClass, Params: "x, ...", Fn: plotPath},
		{Name: "plot." + mosumClass, Params: "x, ...", Fn: plotPath},
	}
}
