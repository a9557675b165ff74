package dlm

import (
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

func accuracyBuiltins() []*eval.Builtin {
	measure := func(name, doc string, one, several string) *eval.Builtin {
		return &eval.Builtin{Name: name, Params: "model, ..., signed = FALSE", Doc: doc + " It takes one or more distributed lag models or `lm` fits.",
			Value: "A data frame with a row for each fit.", Example: exampleFit + name + "(fit, lm(LRM ~ LRY, denmark))",
			Fn: func(c *eval.Call) value.Value { return accuracy(c, strings.Fields(one), strings.Fields(several)) }}
	}
	single := func(name, doc string) *eval.Builtin { return measure(name, doc, name, "n "+name) }
	const all, signed = "n MAE MPE MAPE sMAPE MASE MSE MRAE GMRAE", " `signed` keeps the signs in MBRAE, as dLagM does."
	return []*eval.Builtin{
		measure("GoF", "Gives MAE, MPE, MAPE, sMAPE, MASE, MSE, MRAE and GMRAE, and for several fits MBRAE and UMBRAE."+signed, all, all+" MBRAE UMBRAE"),
		single("MASE", "Gives the mean absolute error over the mean absolute change in y."),
		single("MAPE", "Gives the mean of |e / y|, as a share and not a percentage."),
		single("sMAPE", "Gives the mean of 2 |e| / (|y| + |fitted|)."),
		single("MRAE", "Gives the mean of |e / d|, where d is the change in y, over the rows in which y moves."),
		single("GMRAE", "Gives the geometric mean of |e / d|, where d is the change in y, over the rows in which y moves."),
		measure("MBRAE", "Gives the mean of |e| / (|e| + |d|), where d is the change in y, and UMBRAE = MBRAE / (1 - MBRAE)."+signed, "MBRAE UMBRAE", "n MBRAE UMBRAE"),
		{Name: "sortScore", Params: `x, score = "bic"`, Fn: sortScore,
			Doc:     "Sorts a table from `AIC`, `BIC`, `GoF` or one of its measures upwards by the column `score`.",
			Example: exampleFit + "sortScore(MASE(dlm(LRM ~ LRY, denmark, q = 2), fit), score = \"mase\")"},
	}
}

// accuracy makes the table with the columns for one fit or for several.
func accuracy(c *eval.Call, one, several []string) value.Value {
	fits, labels, columns := []value.Value{c.Arg("model")}, []string{c.Text("model")}, one
	for _, dot := range c.EachDot() {
		fits, labels, columns = append(fits, dot.Value()), append(labels, ast.Deparse(dot.Expr())), several
	}
	cells := make([][]float64, len(columns))
	for i, fit := range fits {
		if value.Inherits(fit, fitClass) {
			fit = modelOf(c, fit)
		} else if !value.Inherits(fit, "lm") && !value.Inherits(fit, twoStageClass) {
			panic(value.Errorf("argument %d is %s, but must be %s, or from lm()", i+1, value.Describe(fit), aFit))
		}
		y, e := responseOf(c, fit)
		a := value.Must(dlm.Measure(y, e, c.Bool("signed")))
		byName := map[string]float64{"n": float64(a.N), "MAE": a.MAE, "MPE": a.MPE, "MAPE": a.MAPE, "sMAPE": a.SMAPE, "MASE": a.MASE,
			"MSE": a.MSE, "MRAE": a.MRAE, "GMRAE": a.GMRAE, "MBRAE": a.MBRAE, "UMBRAE": a.UMBRAE}
		for j, name := range columns {
			cells[j] = append(cells[j], byName[name])
		}
	}
	if indexFold(columns, "MBRAE") >= 0 {
		signedNote.tell(c, c.Name())
	}
	return value.Frame(columns, value.Map(cells, func(x []float64) value.Value { return value.New(x) })).With("row.names", value.New(value.MakeUnique(labels, ".")))
}

// responseOf returns the response and the residuals of a regression.
func responseOf(h value.Host, model value.Value) (y, e []float64) {
	r := results.Read(h, model, "a regression")
	e = r.Floats("residuals", results.AnyLength)
	if value.Inherits(model, twoStageClass) {
		return r.Floats("y", len(e)), e
	}
	names := value.Names(r.List("model"))
	if len(names) == 0 {
		panic(r.Damaged("model"))
	}
	return r.Part("model").Floats(names[0], len(e)), e
}

func sortScore(c *eval.Call) value.Value {
	x := c.Arg("x")
	if !value.IsFrame(x) || len(value.Names(x)) == 0 {
		panic(c.Refuse("x", "a table of several fits, such as AIC(a, b) or MASE(a, b)"))
	}
	name := readChoice(c, "score", value.Names(x)...)
	scores := results.Read(c, x, "a table of scores").Floats(name, value.FrameRows(x))
	return value.TakeRows(c, x, value.Order(c, false, value.SortKey{X: value.New(scores)}))
}
