package regress

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
)

// ConfInt is the body of a confint method with the parameters object, parm and
// level. It uses coef and vcov of the object, and t on df degrees of freedom.
func ConfInt(c *eval.Call, df float64) value.Value {
	coefs, vcov := c.Invoke("coef", c.Arg("object")), value.AsFloats(c, c.Invoke("vcov", c.Arg("object")))
	b, names := value.AsFloats(c, coefs), value.Names(coefs)
	if len(vcov) != len(b)*len(b) {
		panic(value.Errorf("the covariance matrix does not match the %d coefficients", len(b)))
	}
	return Intervals(c, names, b, results.StdErrors(vcov, len(b)), df, Parm(c, len(b), names), c.Level("level"))
}

// Parm reads the argument parm, as positions among k coefficients. The names may be nil.
func Parm(c *eval.Call, k int, names []string) []int {
	if !c.Has("parm") {
		return value.Span(0, k)
	}
	rows := value.Resolve(c, c.Arg("parm"), k, names)
	if i := slices.IndexFunc(rows, func(j int) bool { return j < 0 || j >= k }); i >= 0 {
		asked := c.Strings("parm")[i%c.Arg("parm").Len()]
		panic(value.Errorf("the fit has no coefficient %q%s", asked, suggest.Hint(asked, names)))
	}
	return rows
}

// Intervals is the matrix of confidence limits for some rows of a CoefTable.
func Intervals(h value.Host, names []string, estimates, errors []float64, df float64, rows []int, level float64) value.Value {
	tail := (1 - level) / 2
	labels := format.Vector(h, value.Nums(100*tail, 100*(1-tail)), format.Style{Digits: 3, Scipen: format.AlwaysFixed, Trim: true})
	if names != nil {
		names = results.Pick(names, rows)
	}
	q := dist.QT(tail, df, dist.Upper)
	return value.MatrixOf(len(rows), 2, names, []string{labels[0] + " %", labels[1] + " %"}, func(i, side int) float64 {
		return estimates[rows[i]] + float64(2*side-1)*q*errors[rows[i]]
	})
}
