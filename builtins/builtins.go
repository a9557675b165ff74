// Package builtins joins the areas of tsl's library. Each folder below it is one
// area: it binds names and arguments to models/ and lays out the results, and
// does no numerics of its own.
package builtins

import (
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/arima"
	"github.com/tsl-lang/tsl/builtins/families/coint"
	"github.com/tsl-lang/tsl/builtins/families/diagnostics"
	"github.com/tsl-lang/tsl/builtins/families/dlm"
	"github.com/tsl-lang/tsl/builtins/families/dma"
	"github.com/tsl-lang/tsl/builtins/families/fevar"
	"github.com/tsl-lang/tsl/builtins/families/qardl"
	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/builtins/library/files"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/frames"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/help"
	"github.com/tsl-lang/tsl/builtins/library/maths"
	"github.com/tsl-lang/tsl/builtins/library/matrices"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/builtins/library/times"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/stdlib"
)

// Library returns every builtin. It is built once, and shared.
var Library = sync.OnceValue(func() *eval.Library {
	areas := slices.Concat(base.Areas(), maths.Areas(), matrices.Areas(), frames.Areas(), times.Areas(), []eval.Area{
		{Title: "Text and printing", Builtins: text.Builtins()},
		{Title: "Data and files", Builtins: files.Builtins()},
		{Title: "Charts", Builtins: graphics.Builtins()},
		{Title: "Formulas", Builtins: formula.Builtins()},
		{Title: "Distributions and random numbers", Builtins: random.Builtins()},
		{Title: "Regression", Builtins: regress.Builtins()},
		{Title: "ARDL models and the bounds test", Builtins: ardl.Builtins()},
		{Title: "Distributed lag models", Builtins: dlm.Builtins()},
		{Title: "Quantile regression and quantile ARDL", Builtins: qardl.Builtins()},
		{Title: "Dynamic model averaging", Builtins: dma.Builtins()},
		{Title: "Rival forecasts and forecast tests", Builtins: dma.RivalBuiltins()},
		{Title: "ARIMA models", Builtins: arima.Builtins()},
		{Title: "Panel and single-unit VARs", Builtins: fevar.Builtins()},
		{Title: "Regression diagnostics", Builtins: diagnostics.Builtins()},
		{Title: "Unit roots and cointegration", Builtins: coint.Builtins()},
		{Title: "Tables for papers", Builtins: paper.Builtins(
			ardl.Tables(),
			coint.Tables(),
			fevar.Tables(),
			dlm.Tables(),
			qardl.Tables(),
		)},
		{Title: "Help", Builtins: help.Builtins()},
	})
	return eval.NewLibrary(absent, stdlib.AddTo(areas)...)
})
