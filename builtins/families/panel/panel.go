// Package panel binds models/panel.
//
//	panel.go    the declarations, and the data that every function reads
//	pardl.go    the fit: from arguments to its record
//	record.go   that record, and its methods
//	stored.go   the data that it keeps, and the same model by another estimator
//	report.go   what it prints
//	plot.go     what it draws
//	tests.go    hausman, and the tests of dependence, slopes, cointegration and causality
//	roots.go    unitroots, for a panel
package panel

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/pages"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/panel"
)

//go:embed help.txt
var help string

// Builtins declares the family.
func Builtins() []*eval.Builtin {
	functions := []*eval.Builtin{
		args.Func("pardl", pardl),
		args.Func("hausman", hausman),
		args.Func("xtcd", xtcd),
		args.Func("xthst", xthst),
		args.Func("xtwest", xtwest),
		args.Func("xtcointtest", xtcointtest),
		args.Func("xtgcause", xtgcause),
		args.Func(".pardl_as", refit),
		args.Func(".panel_unitroots", unitRoots),
	}
	fits := fit.Class[result](
		args.Func("coef.pardl", coef),
		args.Func("longrun.pardl", longrun),
		args.Func("plot.pardl", plotFit),
	)
	return pages.Attach(help, slices.Concat(functions, fits)...)
}

// dataArgs come first in each function.
type dataArgs struct {
	Formula args.Arg  `arg:"formula"`
	Data    args.Arg  `arg:"data"`
	Unit    args.Lazy `arg:"unit"`
	Time    args.Lazy `arg:"time"`
}

func rowsOf(source *sample.Panel) panel.Data {
	return panel.Data{Units: source.Units, Unit: source.Unit, Period: source.Period}
}

// readModel reads a formula y ~ x. taken lists the names that a dot does not stand for.
func readModel(
	c *eval.Call, source *sample.Panel, model *value.Language, advice sample.Advice, taken ...string,
) (panel.Data, *formula.Frame) {
	frame := source.Frame(model, taken...)
	d := rowsOf(source)
	d.Y.Values = frame.Response(c.Thread)
	d.Y.Name = ast.Deparse(frame.Terms.Variables[0])
	d.X = sample.Named(sample.Regressors(c.Thread, frame, advice))
	if !frame.Terms.Intercept {
		panic(value.Errorf("each unit has its own intercept, so the formula cannot leave it out; " +
			"drop the - 1 or 0 +"))
	}
	return d, frame
}

// readVariables reads the terms of a one-sided formula in the argument param.
func readVariables(c *eval.Call, source *sample.Panel, param string) []ardl.Series {
	model := formula.Arg(c, param)
	if left, _ := formula.Sides(model.Expr.(*ast.Call)); left != nil {
		panic(value.Errorf("%s must be one-sided, such as ~ a + log(b), with nothing before the ~", param))
	}
	variables := sample.Named(sample.Regressors(c.Thread, source.Frame(model), sample.Advice{}))
	if len(variables) == 0 {
		panic(value.Errorf("%s names no variable", param))
	}
	return variables
}

// doubtDropped names the units that were left out, by reason. of, if not empty, names the variable.
func doubtDropped(doubts *fit.Doubts, dropped []panel.Drop, of string) {
	var byReason record.Named[[]string]
	for _, drop := range dropped {
		at := slices.Index(byReason.Names, drop.Reason)
		if at < 0 {
			at = byReason.Len()
			byReason.Add(drop.Reason, nil)
		}
		byReason.Values[at] = append(byReason.Values[at], drop.Unit)
	}
	for i, reason := range byReason.Names {
		units := byReason.Values[i]
		doubts.Caution("%s dropped for %s%s, so the result is that of the others: %s",
			results.Counted(len(units), "unit"), reason, of, someOf(units))
	}
}

// someOf lists the first of many names.
func someOf(names []string) string {
	const most = 30
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
