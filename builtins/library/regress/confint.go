package regress

import (
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// confint uses coef and vcov of the argument object, and t on df degrees of freedom.
func confint(c *eval.Call, df float64) value.Value {
	object := c.Arg("object")
	cov := value.AsFloats(c, c.Invoke("vcov", object))
	coefs := c.Invoke("coef", object)
	estimates := value.AsFloats(c, coefs)
	k := len(estimates)
	if len(cov) != k*k {
		panic(value.Errorf("the covariance matrix does not match the %d coefficients", k))
	}
	return fit.Independent(results.OrNumbers(value.Names(coefs), k), estimates, results.StdErrors(cov, k), df).
		Confint(c)
}
