package dlm

import (
	"math"
	"slices"

	levels "github.com/tsl-lang/tsl/builtins/ardl"

	"github.com/tsl-lang/tsl/builtins/etable"
	"github.com/tsl-lang/tsl/builtins/internal/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Tables joins the fits and the bounds test to etable.
func Tables() etable.Layouts {
	return etable.Layouts{fitClass: {Columns: fitColumns}, boundClass: {Columns: boundColumns}}
}

func fitColumns(c *eval.Call, fit value.Value) []etable.Column {
	r, model, kind := results.Read(c, fit, aFit), modelOf(c, fit), "OLS"
	if value.Inherits(model, twoStageClass) {
		kind = "2SLS"
	}
	column := etable.Plain(c, model)[0]
	column.Foot = append(column.Foot, etable.Errors(kind))
	if r.Has("beta.coefficients") {
		betas := r.Part("beta.coefficients")
		names := value.DimNames(betas.Get("beta"), 0)
		column.Terms = append(column.Terms, etable.Terms("Lag weights", names, betas.Floats("beta", len(names)), betas.Floats("stDev.beta", len(names)), r.Part("model").Float("df.residual"))...)
	}
	return []etable.Column{column}
}

// boundColumns shows the full regression in the blocks of an error-correction fit.
func boundColumns(c *eval.Call, test value.Value) []etable.Column {
	r := results.Read(c, test, aBoundsTest)
	coefs, tested := testedLevels(r)
	about, df, long := r.Part("about"), r.Part("ARDL.model").Float("df.residual"), value.DimNames(r.Get("long.run"), 0)
	all, theta := etable.Terms("Short run", value.Names(coefs), coefs.Data, about.StdErrors("vcov", coefs.Len()), df), r.Floats("long.run", 4*len(long))
	adjustment := all[tested[0]]
	adjustment.Block, adjustment.P = "Adjustment", math.NaN() // its t is not t distributed
	terms := append([]etable.Term{adjustment}, etable.Terms("Long run", long, theta[:len(long)], theta[len(long):][:len(long)], df)...)
	for j, term := range all {
		if !slices.Contains(tested, j) {
			terms = append(terms, term)
		}
	}
	kind, decisions := "OLS", r.Strings("decision")
	if about.Bool("HAC") {
		kind = "HAC"
	}
	if len(decisions) != 3 {
		panic(r.Damaged("decision"))
	}
	foot := append(etable.Facts(c, r.Get("ARDL.model")), etable.Orders(ordersIn(r)...), etable.Errors(kind))
	return []etable.Column{{Terms: terms, Foot: append(foot, levels.BoundsFacts(r.Float("F.stat"), r.Float("t.stat"), decisions[1])...)}}
}
