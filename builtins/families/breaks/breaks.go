// Package breaks binds models/breaks, and the fluctuation tests of models/diagnose,
// under the names of the R package strucchange.
//
//	breaks.go       the declarations
//	subject.go      the regression of a formula or a fit, and the dates of its rows
//	breakpoints.go  breakpoints, and its record
//	methods.go      what follows from some breaks: dates, segments, intervals
//	report.go       what they print and draw
//	fstats.go       Fstats
//	efp.go          efp
//	sctest.go       sctest and boundary
package breaks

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
		args.Lacking("hpc", args.Generic(args.Func("breakpoints", breakpoints))),
		args.Generic(args.Func("breakdates", breakdates)),
		args.Func("breakfactor", breakfactor),
		args.Lacking("vcov.", args.Func("Fstats", fstats)),
		args.Lacking("dynamic rescale lrvar vcov", args.Func("efp", efp)),
		args.Lacking("alt.boundary functional", args.Generic(args.Func("sctest", sctest))),
		args.Lacking("pval alt.boundary functional", args.Func("boundary", boundary)),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[partitioned](
			args.Func("breakpoints.breakpoints", chooseBreaks),
			args.Func("summary.breakpoints", summarize),
			args.Func("logLik.breakpoints", logLik),
			args.Func("AIC.breakpointsfull", allAIC),
			args.Func("coef.breakpoints", coef),
			args.Func("fitted.breakpoints", fitted),
			args.Func("residuals.breakpoints", residuals),
			args.Lacking("het.reg het.err vcov. sandwich", args.Func("confint.breakpoints", confint)),
			args.Func("lines.breakpoints", addBreaks),
		),
		fit.Class[partitionSummary](),
		fit.Class[intervals](
			args.Func("breakdates.confint.breakpoints", intervalDates),
			args.Func("lines.confint.breakpoints", addIntervals),
		),
		fit.Class[scan](
			args.Func("breakpoints.Fstats", bestBreak),
			args.Func("sctest.Fstats", testScan),
			args.Lacking("pval", args.Func("plot.Fstats", plotScan)),
		),
		fit.Class[fluctuation](args.Func("sctest.efp", testFluctuation),
			args.Func("plot.efp", plotFluctuation)),
	)...)
}
