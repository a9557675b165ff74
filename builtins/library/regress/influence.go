package regress

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/inference"
)

func influenceBuiltins() []*eval.Builtin {
	declare := func(name, doc string, measure func(inference.Row) float64) *eval.Builtin {
		return &eval.Builtin{
			Name:    name,
			Params:  "model",
			Lacks:   "infl sd res hat type",
			Generic: true,
			Doc:     doc,
			Example: exampleFit + "head(" + name + "(fit))",
			Fn:      func(c *eval.Call) value.Value { return influence(c, measure) },
		}
	}
	return []*eval.Builtin{
		graphics.PlotLM(checksOf),
		declare("hatvalues", "Gives the leverage of each row of an `lm`.",
			func(r inference.Row) float64 { return r.Leverage }),
		declare("rstandard", "Gives the residuals of an `lm`, each over its standard error.",
			inference.Row.Standardized),
		declare("rstudent", "Gives the residuals of an `lm`, each over its standard error from the fit "+
			"without that row.", inference.Row.Studentized),
		declare("cooks.distance", "Gives Cook's distance for each row of an `lm`.", inference.Row.Cook),
	}
}

// Influence lists the rows that have a positive weight, and what the measures of each are made from.
func (r *Regression) Influence(c *eval.Call) (kept []int, rows []inference.Row) {
	weights, leverage := r.Frame.Weights, value.Must(r.Leverage(c.Context()))
	kept = value.Which(len(leverage), func(i int) bool { return weights == nil || weights[i] != 0 })
	return kept, value.MapSlowly(c, kept, func(i int) inference.Row {
		row := inference.Row{
			Residual: r.Residuals[i],
			Leverage: leverage[i],
			RSS:      r.RSS,
			Rank:     r.Rank,
			DF:       r.DFResidual,
		}
		if weights != nil {
			row.Residual *= math.Sqrt(weights[i])
		}
		return row
	})
}

func influence(c *eval.Call, measure func(inference.Row) float64) value.Value {
	l := linearOf(c, c.Arg("model"))
	r := Restore(c, c.Arg("model"))
	kept, rows := r.Influence(c)
	out := padded(c, value.New(value.Map(rows, measure)).Named(numeric.Pick(r.Frame.RowNames(), kept)...),
		l.fit).(*value.Double)
	for i, x := range out.Data {
		if value.IsNAReal(x) && c.Name() == "hatvalues" {
			out.Data[i] = 0 // an excluded row has no leverage
		}
	}
	return out
}

// checksOf gives what the plot of the argument x shows.
func checksOf(c *eval.Call) graphics.Checks {
	r := Restore(c, c.Arg("x"))
	kept, rows := r.Influence(c)
	return graphics.Checks{
		Names:    numeric.Pick(r.Frame.RowNames(), kept),
		Fitted:   numeric.Pick(r.Fitted, kept),
		Residual: numeric.Pick(r.Residuals, kept),
		Standard: value.Map(rows, inference.Row.Standardized),
		Leverage: value.Map(rows, func(row inference.Row) float64 { return row.Leverage }),
		Cook:     value.Map(rows, inference.Row.Cook),
		Rank:     r.Rank,
	}
}
