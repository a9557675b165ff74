// Package hypotheses binds models/linear: the tools of the R packages lmtest, sandwich
// and car, written once for every fit.
//
//	hypotheses.go   the declarations
//	estimates.go    the coefficients of any fit, with a covariance of the user's choice; coeftest and coefci
//	sandwich.go     robust covariances, and vif
//	restriction.go  linearHypothesis; parse.go reads its text
//	nested.go       waldtest, and its table
//	rivals.go       encomptest and grangertest
package hypotheses

import (
	_ "embed"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	return pages.Attach(help,
		args.Lacking("save", args.Func("coeftest", coeftest)),
		args.Func("print.coeftest", printCoeftest),
		args.Func("coefci", coefci),
		args.Lacking("omega sandwich", args.Func("vcovHC", vcovHC)),
		args.Lacking("order.by diagnostics sandwich ar.method data verbose", args.Func("NeweyWest", neweyWest)),
		args.Lacking("order.by weights diagnostics sandwich ar.method data", args.Func("vcovHAC", vcovHAC)),
		args.Lacking("type", args.Func("vif", vif)),
		args.Lacking("singular.ok verbose coef.", args.Func("linearHypothesis", linearHypothesis)),
		args.Func("waldtest", waldtest),
		args.Func("encomptest", encomptest),
		args.Lacking("na.action", args.Func("grangertest", grangertest)),
	)
}
