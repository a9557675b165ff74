package diagnostics

import (
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/diagnose"
)

// ifDefined gives the result of a test, or nil if the sample does not allow it.
func ifDefined(c *eval.Call, test func() value.Value) (result value.Value) {
	_ = c.Try(func() { result = test() })
	return result
}

// ResidualTests runs four tests on an lm or ardl fit of some name: Breusch-Godfrey
// of order 1 as F, Ljung-Box at lag 1, Breusch-Pagan and Shapiro-Wilk. One that
// the sample does not allow is nil.
func ResidualTests(c *eval.Call, fit value.Value, name string) (bg, lb, bp, sw value.Value) {
	s := subjectOf(c, fit)
	s.name = name
	lb = ifDefined(c, func() value.Value {
		_, test, err := diagnose.Portmanteau(c.Context(), s.Residuals(), 1, 0)
		return htest("Box-Ljung test", name, "X-squared", value.Must(test, err))
	})
	return ifDefined(c, func() value.Value { return s.serial(c, 1, true) }), lb,
		ifDefined(c, func() value.Value { return s.variance(true) }), ifDefined(c, func() value.Value { return normality(name, s.Residuals()) })
}

// Stability holds the results of resettest, recresid, sbcusum, sbcusumsq and
// sbmosum at their defaults. One that the sample does not allow is nil.
type Stability struct{ Reset, Recursive, Cusum, Squares, Mosum value.Value }

// StabilityTests tests an lm or ardl fit of some name, whose observations have these times.
func StabilityTests(c *eval.Call, fit value.Value, name string, times value.Value) Stability {
	s := subjectOf(c, fit)
	s.name, s.times = name, func() value.Value { return times }
	return Stability{
		Reset:     ifDefined(c, func() value.Value { return s.reset(c, []int{2, 3}) }),
		Recursive: ifDefined(c, func() value.Value { return s.recursive(c) }),
		Cusum:     ifDefined(c, func() value.Value { return s.cusum(c, false) }),
		Squares:   ifDefined(c, func() value.Value { return s.squares(c) }),
		Mosum:     ifDefined(c, func() value.Value { return s.mosum(c, 0.15, false) }),
	}
}
