package regress

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func influenceBuiltins() []*eval.Builtin {
	declare := func(name, doc string, measure func(inference.Row) float64) *eval.Builtin {
		return &eval.Builtin{Name: name, Params: "model", Lacks: "infl sd res hat type", Generic: true, Doc: doc, Example: exampleFit + "head(" + name + "(fit))",
			Fn: func(c *eval.Call) value.Value { return influence(c, measure) }}
	}
	return []*eval.Builtin{
		declare("hatvalues", "Gives the leverage of each row of an `lm`.", func(r inference.Row) float64 { return r.Leverage }),
		declare("rstandard", "Gives the residuals of an `lm`, each over its standard error.", inference.Row.Standardized),
		declare("rstudent", "Gives the residuals of an `lm`, each over its standard error from the fit without that row.", inference.Row.Studentized),
		declare("cooks.distance", "Gives Cook's distance for each row of an `lm`.", inference.Row.Cook),
	}
}

// influence measures each row that has a positive weight.
func influence(c *eval.Call, measure func(inference.Row) float64) value.Value {
	l, r := linearOf(c, c.Arg("model")), Refit(c.Thread, c.Arg("model"))
	out, labels, names := value.Nums(), r.Frame.RowNames(), []string{}
	for i, h := range r.Leverage() {
		row := inference.Row{Residual: r.Residuals[i], Leverage: h, RSS: r.RSS, Rank: r.Rank, DF: r.DFResidual}
		if w := r.Frame.Weights; w != nil {
			if row.Residual *= math.Sqrt(w[i]); w[i] == 0 {
				continue
			}
		}
		out.Data, names = append(out.Data, measure(row)), append(names, labels[i])
	}
	out = padded(c, out.Named(names...), l.fit).(*value.Double)
	for i, x := range out.Data {
		if value.IsNAReal(x) && c.Name() == "hatvalues" {
			out.Data[i] = 0 // an excluded row has no leverage
		}
	}
	return out
}
