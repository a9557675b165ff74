// Package fevar binds vector autoregressions for one unit or a panel, under the
// names of the R package feVAR.
//
//	fevar.go        the declarations; feVAR itself
//	args.go         counts, levels, and variables or units picked by name or number
//	data.go         from a data frame to a panel, and back
//	lag.go          LAG
//	model.go        the record of a model
//	equation.go     the record of one of its equations, and its summary
//	methods.go      the accessors of both
//	report.go       what a model prints
//	responses.go    IRF and fevd
//	granger.go      granger
//	predict.go      predict and forecastError
//	tests.go        unirootTest and autocorTest
//	plots.go        the plots of residuals and responses, and what all plots share
//	predictplot.go  the plot of a prediction
package fevar

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/fevar"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("feVAR", fitModel),
		args.Func("LAG", lagWithin),
		args.Func("IRF", irf),
		args.Func("fevd.feVAR", fevd),
		args.Func("granger.feVAR", granger),
		args.Func("forecastError", forecastError),
		args.Func("unirootTest", unitRoot),
		args.Func("autocorTest", autocorrelation),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[model](modelMethods()...),
		fit.Class[equation](equationMethods()...),
		fit.Class[responses](args.Func("plot.IRF.feVAR", plotResponses)),
		fit.Class[prediction](args.Func("plot.predict.feVAR", plotPrediction)),
		fit.Class[unitRootTests](),
		fit.Class[residualTests](),
	)...)
}

type fitArgs struct {
	columnArgs
	Exogenous args.Arg    `arg:"exogenous = NULL"`
	Data      args.Arg    `arg:"data"`
	MaxLags   args.Arg    `arg:"max.nlags = NULL"`
	Lags      args.Arg    `arg:"nlags = NULL"`
	Trend     fevar.Trend `arg:"trend = c('none', 'global', 'unit')"`
	Criterion string      `arg:"ic = c('bic', 'aic', 'aicc', 'hqic')" of:"bic aic aicc hqic" is:"caseless"`
	transformArgs
	MaxDiff   args.Arg   `arg:"max.ndiff = 2"`
	Restrict  bool       `arg:"auto.restrict = FALSE"`
	Impute    bool       `arg:"imputation = TRUE"`
	Tolerance args.Arg   `arg:"em.tol = 1e-4"`
	Rounds    args.Arg   `arg:"em.maxiter = 100"`
	Quiet     quiet      `arg:"quiet = FALSE"`
	Bias      fevar.Bias `arg:"bias = c('dj', 'hpj', 'none')"`
	Period    bool       `arg:"period = FALSE"`
}

func fitModel(c *eval.Call, a fitArgs) value.Value {
	o := fevar.Options{
		Trend:       a.Trend,
		Criterion:   fevar.Criterion(a.Criterion),
		Bias:        a.Bias,
		Period:      a.Period,
		Lags:        optionalCount(a.MaxLags),
		Search:      !a.Lags.Given(),
		Restrict:    a.Restrict,
		DropMissing: !a.Impute,
		Tolerance:   number(a.Tolerance),
		MaxRounds:   count(a.Rounds, 1, unlimited),
	}
	if !o.Search {
		o.Lags = optionalCount(a.Lags)
	}
	if o.Tolerance < 0 {
		c.Warnf("em.tol cannot be negative; using 1e-4")
		o.Tolerance = 1e-4
	}
	in := a.read(c, a.Data, 2, a.Exogenous)
	a.transform(in, true)
	in.MaxDiff = count(a.MaxDiff, 0, unlimited)
	ctx := a.Quiet.context(c)
	found := value.Must(fevar.Fit(ctx, value.Must(fevar.Prepare(ctx, in.Data)), o))
	return fit.Return(c, newModel(c, found, in, o))
}
