package dlm

import (
	"math"
	"slices"

	levels "github.com/tsl-lang/tsl/builtins/families/ardl"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Tables joins the fits and the bounds test to etable.
func Tables() paper.Layouts {
	return paper.Layouts{fitClass: {Columns: fitColumns}, boundClass: {Columns: boundColumns}}
}

func fitColumns(c *eval.Call, fit value.Value) []paper.Column {
	r, model, kind := results.Read(c, fit, aFit), modelOf(c, fit), "OLS"
	if value.Inherits(model, twoStageClass) {
		kind = "2SLS"
	}
	column := paper.Plain(c, model)[0]
	column.Foot = append(column.Foot, paper.Errors(kind))
	if r.Has("beta.coefficients") {
		betas := r.Part("beta.coefficients")
		names := value.DimNames(betas.Get("beta"), 0)
		column.Terms = append(column.Terms, paper.Terms("Lag weights", names, betas.Floats("beta", len(names)), betas.Floats("stDev.beta", len(names)), r.Part("model").Float("df.residual"))...)
	}
	return []paper.Column{column}
}

// boundColumns shows the full regression in the blocks of an error-correction fit.
func boundColumns(c *eval.Call, test value.Value) []paper.Column {
	r := results.Read(c, test, aBoundsTest)
	coefs, tested := testedLevels(r)
	about, df, long := r.Part("about"), r.Part("ARDL.model").Float("df.residual"), value.DimNames(r.Get("long.run"), 0)
	all, theta := paper.Terms("Short run", value.Names(coefs), coefs.Data, about.StdErrors("vcov", coefs.Len()), df), r.Floats("long.run", 4*len(long))
	adjustment := all[tested[0]]
	adjustment.Block, adjustment.P = "Adjustment", math.NaN() // its t is not t distributed
	terms := append([]paper.Term{adjustment}, paper.Terms("Long run", long, theta[:len(long)], theta[len(long):][:len(long)], df)...)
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
	foot := append(paper.Facts(c, r.Get("ARDL.model")), paper.Orders(ordersIn(r)...), paper.Errors(kind))
	return []paper.Column{{Terms: terms, Foot: append(foot, levels.BoundsFacts(r.Float("F.stat"), r.Float("t.stat"), decisions[1])...)}}
}
