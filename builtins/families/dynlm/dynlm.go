// Package dynlm is lm for time series, as in the R package of that name. It holds no numerics.
//
//	dynlm.go   the declaration, and the result
//	rows.go    the observations, and their times
//	terms.go   trend, season and the other functions within its formulas
package dynlm

import (
	_ "embed"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/internal/lazy"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	ofResiduals := func(generic string) *eval.Builtin {
		return &eval.Builtin{Name: generic + ".dynlm", Params: "x", Fn: func(c *eval.Call) value.Value {
			return c.Invoke(generic, value.Get(c.Arg("x"), "residuals"))
		}}
	}
	return pages.Attach(help,
		args.Lacking("subset weights na.action method model x y qr singular.ok contrasts offset",
			args.Func("dynlm", dynlm)),
		ofResiduals("start"), ofResiduals("end"), ofResiduals("time"), ofResiduals("index"),
		&eval.Builtin{Name: "predict.dynlm", Params: "object, newdata, ...", Fn: predict},
	)
}

type dynlmArgs struct {
	Formula args.Arg  `arg:"formula"`
	Data    args.Arg  `arg:"data = NULL"`
	Start   args.Arg  `arg:"start = NULL"`
	End     args.Arg  `arg:"end = NULL"`
	Time    args.Lazy `arg:"time = NULL"`
}

func dynlm(c *eval.Call, a dynlmArgs) value.Value {
	f := formula.Arg(c, "formula")
	if _, right := formula.Sides(f.Expr.(*ast.Call)); ast.AsCall(right, "|") != nil {
		panic(value.Errorf("instruments after | are not part of tsl; for a logical or write I(%s)",
			ast.Deparse(right)))
	}
	r := openRows(c, a.Data, f)
	frame := r.source.Frame(r.withTerms(c, f))
	frame.Formula = value.NewFormula(frame.Formula.Expr.(*ast.Call), f.Scope)
	if r.series == nil && !c.Has("time") && shifts().MatchString(ast.Deparse(f.Expr)) {
		c.Notef("The plain columns count as series that start at 1, so L and d shift them; " +
			"R's dynlm would not.")
	}
	positions := r.observations(c, frame, a.Start, a.End)
	rows := value.Map(positions, r.source.Grid.Row)
	dated := r.source.Dated(rows)
	doubts := fit.Doubts{Cautions: r.source.Cautions(rows)}
	var labels []string
	if r.series != nil && dated.Clock != nil && dated.Clock.Ordered {
		labels = dated.Periods
	}
	frame.Keep(c.Thread, rows, labels)
	found := regress.FitFrame(c.Thread, frame)

	var result value.Value = found.Value(c).Classed("dynlm", "lm")
	set := func(name string, v value.Value) { result = value.AssignDollar(c, result, name, v, 0) }
	set("residuals", r.dated(c, found.Residuals, positions))
	set("fitted.values", r.dated(c, found.Fitted, positions))
	if dated.Periods != nil {
		set("periods", value.New(dated.Periods))
	}
	if len(doubts.Cautions) > 0 {
		set("cautions", value.New(doubts.Cautions))
	}
	doubts.Warn(c)
	return result
}

var shifts = lazy.Regexp(`\b(L|d|diff)\(`)

// predict refuses new rows, on which the lags of the formula would be built by other rules.
func predict(c *eval.Call) value.Value {
	if c.Given("newdata") {
		panic(value.Errorf("a dynlm cannot predict on newdata, as its lags need the past; " +
			"fit the model with ardl(), and use forecast()"))
	}
	return c.ApplyWithDots(c.Builtin("predict.lm"), c.Arg("object"))
}
