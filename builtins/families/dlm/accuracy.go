package dlm

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/library/regress"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

func measureBuiltins() []*eval.Builtin {
	// declare takes the columns of the table for one fit, and for several.
	declare := func(name, one, several string) *eval.Builtin {
		return args.Func(name, func(c *eval.Call, a measureArgs) value.Value {
			return measure(c, a, strings.Fields(one), strings.Fields(several))
		})
	}
	const all = "n MAE MPE MAPE sMAPE MASE MSE MRAE GMRAE"
	builtins := []*eval.Builtin{
		declare("GoF", all, all+" MBRAE UMBRAE"), declare("MBRAE", "MBRAE UMBRAE", "n MBRAE UMBRAE"),
	}
	for _, name := range []string{"MASE", "MAPE", "sMAPE", "MRAE", "GMRAE"} {
		builtins = append(builtins, declare(name, name, "n "+name))
	}
	return builtins
}

type measureArgs struct {
	Fit    args.Arg `arg:"model"`
	More   args.Arg `arg:"..."`
	Signed bool     `arg:"signed = FALSE"`
}

func measure(c *eval.Call, a measureArgs, one, several []string) value.Value {
	fits := []value.Value{a.Fit.Value()}
	labels := []string{a.Fit.Text()}
	columns := one
	for _, dot := range c.EachDot() {
		fits = append(fits, dot.Value())
		labels = append(labels, ast.Deparse(dot.Expr()))
		columns = several
	}
	var rows [][]float64
	for i, model := range fits {
		if value.Inherits(model, "dLagM") {
			model = record.Decode[lagFit](c, model).Model
		} else if !value.Inherits(model, "lm") && !value.Inherits(model, "tsls") {
			panic(value.Errorf("argument %d is %s, but must be %s, or from lm()",
				i+1, value.Describe(model), new(lagFit).Origin()))
		}
		y, residuals := responseOf(c, model)
		m := value.Must(dlm.Measure(y, residuals, a.Signed))
		byName := map[string]float64{
			"n": float64(m.N), "MAE": m.MAE, "MPE": m.MPE, "MAPE": m.MAPE, "sMAPE": m.SMAPE, "MASE": m.MASE,
			"MSE": m.MSE, "MRAE": m.MRAE, "GMRAE": m.GMRAE, "MBRAE": m.MBRAE, "UMBRAE": m.UMBRAE,
		}
		rows = append(rows, value.Map(columns, func(name string) float64 { return byName[name] }))
	}
	if slices.Contains(columns, "MBRAE") {
		signedNote.tell(c, c.Name())
	}
	cells := record.Name(columns, record.ByRows(rows, nil, nil).Columns())
	return record.Encode(record.Frame{Named: cells, RowNames: value.New(value.MakeUnique(labels, "."))})
}

// responseOf returns the response and the residuals of a regression.
func responseOf(c *eval.Call, model value.Value) (y, residuals []float64) {
	if value.Inherits(model, "tsls") {
		t := record.Decode[twoStage](c, model)
		return t.Y, t.Residuals.Values
	}
	l := record.Decode[regress.Linear](c, model)
	if l.Frame.Len() == 0 || l.Frame.Data[0].Len() != len(l.Residuals) {
		panic(record.Damaged(l.Origin(), "model"))
	}
	return value.AsFloats(c, l.Frame.Data[0]), l.Residuals
}

type sortArgs struct {
	Table args.Arg `arg:"x"`
	Score args.Arg `arg:"score = 'bic'"`
}

func sortScore(c *eval.Call, a sortArgs) value.Value {
	table := a.Table.Value()
	if !value.IsFrame(table) || len(value.Names(table)) == 0 {
		panic(a.Table.Refuse("a table of several fits, such as AIC(a, b) or MASE(a, b)"))
	}
	name := args.Caseless(a.Score, value.Names(table)...)
	scores := record.Field[[]float64](c, value.Get(table, name), "a table of scores", name)
	return value.TakeRows(c, table, ascending(c, scores))
}
