// Package regress binds lm, the accessors that every fit shares, and the
// classical tests.
//
//	regress.go     the area
//	generics.go    coef, residuals, vcov and their kin; the defaults read a list's fields
//	confint.go     confidence intervals, for any model
//	criteria.go    logLik, AIC and BIC
//	lm.go          lm and lm.fit; Restore and FitColumns for other models
//	record.go      an lm as a fit like any other
//	linear.go      an lm result read back, and its accessors
//	summary.go     summary of an lm, and the printing of both
//	report.go      the parts of that printing which other models use
//	predict.go     predict for an lm
//	influence.go   leverage and scaled residuals
//	anova.go       analysis of variance
//	coeftable.go   the table of coefficients, and its printing
//	htest.go       the result of a test, and its printing
//	tests.go       t.test and cor.test
package regress

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	fit.Register[Linear]()
	return slices.Concat(lmBuiltins(), summaryBuiltins(), genericBuiltins(),
		linearBuiltins(), predictBuiltins(), criteriaBuiltins(),
		influenceBuiltins(), anovaBuiltins(), coefTableBuiltins(), htestBuiltins(), testBuiltins())
}

// exampleFit starts the examples.
const exampleFit = "data(denmark)\nfit <- lm(LRM ~ LRY + IBO, data = denmark)\n"

// scalar reads a value that should be one number; what names it in the error.
func scalar(h value.Host, v value.Value, what string) float64 {
	if v == nil || !value.IsNumeric(v) || v.Len() != 1 {
		panic(value.Errorf("the object has no %s; give a fitted model, such as a result of lm()", what))
	}
	return value.AsFloats(h, v)[0]
}
