// Package diagnostics binds models/diagnose: tests of the residuals and the
// stability of any single equation fitted by least squares.
//
//	diagnostics.go  the declarations
//	subject.go      the fit under test
//	tests.go        the single tests
//	variance.go     bptest and gqtest
//	residuals.go    checkresiduals, durbinWatsonTest and ArchTest, as in their packages
//	table.go        all of them in one table
//	stability.go    CUSUM and MOSUM
//	breaks.go       breaks at known times
package diagnostics

import (
	_ "embed"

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
		args.Func("diagnostics", allTests),
		args.Func("bgtest", bgtest),
		args.Func("dwtest", dwtest),
		args.Func("bptest", bptest),
		args.Func("gqtest", gqtest),
		args.Func("whitetest", whitetest),
		args.Func("resettest", resettest),
		args.Func("Box.test", boxTest),
		args.Func("jarque.bera.test", jarqueBera),
		args.Func("shapiro.test", shapiroWilk),
		args.Func("ArchTest", archTest),
		args.Lacking("max.lag simulate reps method", args.Func("durbinWatsonTest", durbinWatsonTest)),
		args.Func("checkresiduals", checkResiduals),
		args.Func("sbknown", sbknown),
		args.Func("recresid", recresid),
		args.Func("sbcusum", sbcusum),
		args.Func("sbcusumsq", sbcusumsq),
		args.Func("sbmosum", sbmosum),
		args.Func("plot.sbcusum", plotPath),
		args.Func("plot.sbcusumsq", plotPath),
		args.Func("plot.sbmosum", plotPath),
	}
	return pages.Attach(help, append(functions, fit.Class[durbinWatson]()...)...)
}
