// Package relation binds the tests and estimators of a cointegrating relation that check an ARDL model.
//
//	relation.go   the declarations, and the series of a formula
//	egranger.go   egranger and po.test: tests on the residuals
//	cointreg.go   FMOLS, DOLS and CCR
//	cajo.go       ca.jo: Johansen's tests under the names of the R package urca
//	cajoreport.go what it prints and draws
//	cajorls.go    its error-correction model at one rank
package relation

import (
	_ "embed"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("egranger", egranger),
		args.Func("po.test", poTest),
		args.Func("cointreg", cointReg),
		args.Func("ca.jo", caJo),
		args.Func("cajorls", cajorls),
	}
	return pages.Attach(help, slices.Concat(functions,
		fit.Class[residualTest](),
		fit.Class[longRunFit](args.Func("print.cointreg", printLongRun)),
		fit.Class[rankTest](args.Func("summary.ca.jo", summarizeRanks)),
		fit.Class[equations](args.Func("summary."+equationsClass, summarizeEquations)),
	)...)
}

type formulaArgs struct {
	Formula args.Arg `arg:"formula"`
	Data    args.Arg `arg:"data = NULL"`
}

type rowArgs struct {
	Subset args.Lazy `arg:"subset = NULL"`
	Time   args.Lazy `arg:"time = NULL"`
}

// input is y and then the regressors, on their unbroken sample.
type input struct {
	sample.Stretch
	source *sample.Source
	frame  *formula.Frame
}

func (a formulaArgs) read(c *eval.Call) input {
	source := sample.OpenUnbroken(c)
	frame := source.Frame(formula.Arg(c, a.Formula.Name))
	values := frame.Response(c.Thread)
	y := ardl.Series{Name: ast.Deparse(frame.Terms.Variables[0]), Values: values}
	x := sample.Named(sample.Regressors(c.Thread, frame,
		sample.Advice{OwnLags: "for a model with lags use ardl()"}))
	switch {
	case !frame.Terms.Intercept:
		panic(value.Errorf("the relation must have an intercept; drop the - 1 or 0 + from formula"))
	case len(x) == 0:
		panic(value.Errorf("formula has no regressor, but a relation needs one, as in y ~ x; " +
			"for one series use unitroots()"))
	}
	return input{source.Stretch(source.Subset(len(values)), append([]ardl.Series{y}, x...)...), source, frame}
}

// readSystem reads x, which has at least two series, and opens its time.
func readSystem(x args.Arg) (*sample.Source, []ardl.Series) {
	series := sample.System(x, "y", nil)
	if len(series) < 2 {
		panic(value.Errorf("%s has %d series, but cointegration needs at least 2; for one use unitroots()",
			x.Name, len(series)))
	}
	var frame value.Value
	if value.IsFrame(x.Value()) {
		frame = x.Value()
	}
	source := sample.OpenOn(x.Call, frame)
	source.Take(len(series[0].Values), x)
	return source, series
}

// linear regresses the first of some series on the others.
func linear(c *eval.Call, series []ardl.Series, intercept bool) *value.List {
	names := value.MakeUnique(sample.Names(series), "_")
	frame := record.Encode(record.Frame{Named: record.Name(names, sample.Values(series))}).(*value.List)
	model := regress.FitColumns(c.Thread, frame, intercept)
	copy(model.Design.Names[len(model.Design.Names)-len(names)+1:], names[1:]) // without backticks
	return model.Value(c)
}
