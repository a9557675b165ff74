// Package coint binds models/unitroot and models/johansen.
//
//	coint.go     the declarations
//	unitroot.go  dfuller, adf.test, pp.test and kpss.test
//	johansen.go  the data of a system
//	vecrank.go   the tests of its rank
//	vec.go       its error-correction model
package coint

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("dfuller", dfuller),
		args.Func("adf.test", adfTest),
		args.Func("pp.test", ppTest),
		args.Func("kpss.test", kpssTest),
		args.Func("vecrank", vecrank),
		args.Func("vec", vec),
	}
	models := fit.Class[vecFit](args.Func("vcov.vec", vecVcov), args.Func("confint.vec", vecConfint),
		args.Func("print.vec", printVec), fit.SummaryInPlace("vec"))
	return pages.Attach(help,
		slices.Concat(functions, fit.Class[dickeyFuller](), fit.Class[rankTest](), models)...)
}
