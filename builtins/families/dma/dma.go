// Package dma binds models/dma under the names of the R package fDMA.
//
//	dma.go      the declarations
//	options.go  from arguments to options; NULL stands for a default
//	average.go  fDMA and grid.DMA
//	record.go   their results, and what they print
//	plot.go     what they draw
//	methods.go  rvi, predict, reduce.size and onevar
//	tvp.go      tvp and grid.tvp
//	rescale.go  standardize, normalize and gNormalize
package dma

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/models/dma"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("fDMA", fitDMA),
		args.Func("grid.DMA", gridDMA),
		args.Func("tvp", fitTVP),
		args.Func("grid.tvp", gridTVP),
		args.Func("rvi", rvi),
		args.Func("reduce.size", reduceSize),
		args.Func("onevar", onevar),
		args.Func("standardize", byColumn(dma.Standardize)),
		args.Func("normalize", byColumn(dma.Normalize)),
		args.Func("gNormalize", rowShares),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[average](append(onestep.Methods("dma"), args.Func("predict.dma", predict),
			args.Func("plot.dma", plotDMA))...),
		fit.Class[varying](append(onestep.Methods("tvp"), args.Func("plot.tvp", plotTVP))...),
		fit.Class[averageGrid](fit.SummaryInPlace("grid.dma"), args.Func("plot.grid.dma", plotGridDMA)),
		fit.Class[varyingGrid](fit.SummaryInPlace("grid.tvp"), args.Func("plot.grid.tvp", plotGridTVP)),
	)...)
}
