// Package rivals binds models/rivals and models/compare: the simple forecasts that
// a model must beat, and the tests that compare forecasts. The names are those of the R package fDMA.
//
//	rivals.go    the declarations
//	rolling.go   rec.reg, roll.reg and grid.roll.reg
//	altf.go      the altf family
//	contest.go   its result, and what that prints
//	plot.go      what it draws
//	compare.go   the Diebold-Mariano tests, and hit.ratio
//	describe.go  archtest, stest and descstat
package rivals

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/models/compare"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("rec.reg", recReg),
		args.Func("roll.reg", rollReg),
		args.Func("grid.roll.reg", gridRollReg),
		args.Func("altf", altf),
		args.Func("altf2", altf2),
		args.Func("altf3", altf3),
		args.Func("altf4", altf4),
		args.Func("dmtest", dieboldMariano("DM", compare.Plain)),
		args.Func("mdmtest", dieboldMariano("MDM", compare.Modified)),
		args.Func("hmdmtest", dieboldMariano("HMDM", compare.Lagged)),
		args.Func("hit.ratio", hitRatio),
		args.Func("archtest", archTest),
		args.Func("stest", stationarityTests),
		args.Func("descstat", describe),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[regression](append(onestep.Methods("reg"), args.Func("plot.reg", plotReg))...),
		fit.Class[regressionGrid](fit.SummaryInPlace("grid.roll.reg"),
			args.Func("plot.grid.roll.reg", plotGrid)),
		fit.Class[simpleContest](fit.SummaryInPlace("altf"), args.Func("plot.altf", plotAltf)),
		fit.Class[modelContest](fit.SummaryInPlace("altf2"), args.Func("plot.altf2", plotAltf2)),
		fit.Class[windowContest](fit.SummaryInPlace("altf3"), args.Func("plot.altf3", plotAltf3)),
		fit.Class[filterContest](fit.SummaryInPlace("altf4"), args.Func("plot.altf4", plotAltf4)),
	)...)
}
