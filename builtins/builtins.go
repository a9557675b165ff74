// Package builtins joins the areas of tsl's library.
//
//	library/   the language's own functions, as R has them
//	kit/       what the model families share
//	families/  one folder for each family of models; none imports another
//	paper/     tables and reports of any result
//
// All of it binds names and arguments to models/ and lays out the results, and does no numerics of its own.
package builtins

import (
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/arima"
	"github.com/tsl-lang/tsl/builtins/families/breaks"
	"github.com/tsl-lang/tsl/builtins/families/coint"
	"github.com/tsl-lang/tsl/builtins/families/diagnostics"
	"github.com/tsl-lang/tsl/builtins/families/dlm"
	"github.com/tsl-lang/tsl/builtins/families/dma"
	"github.com/tsl-lang/tsl/builtins/families/dynlm"
	"github.com/tsl-lang/tsl/builtins/families/fevar"
	"github.com/tsl-lang/tsl/builtins/families/hypotheses"
	"github.com/tsl-lang/tsl/builtins/families/panel"
	"github.com/tsl-lang/tsl/builtins/families/qardl"
	"github.com/tsl-lang/tsl/builtins/families/relation"
	"github.com/tsl-lang/tsl/builtins/families/rivals"
	"github.com/tsl-lang/tsl/builtins/families/roots"
	"github.com/tsl-lang/tsl/builtins/families/rq"
	"github.com/tsl-lang/tsl/builtins/families/vars"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/builtins/library/catalog"
	"github.com/tsl-lang/tsl/builtins/library/files"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/frames"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/builtins/library/help"
	"github.com/tsl-lang/tsl/builtins/library/maths"
	"github.com/tsl-lang/tsl/builtins/library/matrices"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/builtins/library/times"
	"github.com/tsl-lang/tsl/builtins/library/trends"
	"github.com/tsl-lang/tsl/builtins/library/verbs"
	"github.com/tsl-lang/tsl/builtins/paper"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/stdlib"
)

// Econometrics returns the areas of the models and tests, in the order of a study.
func Econometrics() []eval.Area {
	return []eval.Area{
		{Title: "ARDL models and the bounds test", Builtins: ardl.Builtins()},
		{Title: "Unit roots and cointegration", Builtins: coint.Builtins()},
		{Title: "Unit root tables", Builtins: roots.Builtins()},
		{Title: "Residual tests, FMOLS and urca's Johansen", Builtins: relation.Builtins()},
		{Title: "Structural breaks", Builtins: breaks.Builtins()},
		{Title: "VARs and causality", Builtins: vars.Builtins()},
		{Title: "Dynamic regressions", Builtins: dynlm.Builtins()},
		{Title: "Wald tests and robust covariances", Builtins: hypotheses.Builtins()},
		{Title: "Regression diagnostics", Builtins: diagnostics.Builtins()},
		{Title: "Any fit, test or forecast", Builtins: fit.Builtins()},
		{Title: "Tables for papers", Builtins: paper.Builtins()},
		{Title: "Panel ARDL and panel tests", Builtins: panel.Builtins()},
		{Title: "Panel and single-unit VARs", Builtins: fevar.Builtins()},
		{Title: "Distributed lag models", Builtins: dlm.Builtins()},
		{Title: "Quantile ARDL", Builtins: qardl.Builtins()},
		{Title: "Quantile regression", Builtins: rq.Builtins()},
		{Title: "ARIMA models", Builtins: arima.Builtins()},
		{Title: "Dynamic model averaging", Builtins: dma.Builtins()},
		{Title: "Rival forecasts and forecast tests", Builtins: rivals.Builtins()},
	}
}

// language returns the areas that are R's own.
func language() []eval.Area {
	first := []eval.Area{
		{Title: "Regression", Builtins: regress.Builtins()},
		{Title: "Data and files", Builtins: files.Builtins()},
		{Title: "Data verbs", Builtins: verbs.Builtins()},
		{Title: "Trends and seasons", Builtins: trends.Builtins()},
	}
	last := []eval.Area{
		{Title: "Text and printing", Builtins: text.Builtins()},
		{Title: "Charts", Builtins: graphics.Builtins()},
		{Title: "Formulas", Builtins: formula.Builtins()},
		{Title: "Distributions and random numbers", Builtins: random.Builtins()},
		{Title: "Help", Builtins: help.Builtins()},
	}
	return slices.Concat(first, times.Areas(), frames.Areas(), base.Areas(),
		maths.Areas(), matrices.Areas(), last)
}

// With makes a library of every builtin, and of some more areas.
func With(more ...eval.Area) *eval.Library {
	return eval.NewLibrary(catalog.Absent, stdlib.AddTo(slices.Concat(Econometrics(), language(), more))...)
}

// Library returns every builtin. It is built once, and shared.
var Library = sync.OnceValue(func() *eval.Library { return With() })
