package ardl

import (
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

type longrunArgs struct {
	fitArg
	Level     float64   `arg:"level = 0.95" is:"level"`
	Bootstrap resamples `arg:"bootstrap = 0"`
}

func longrun(c *eval.Call, a longrunArgs) value.Value {
	f, footing := a.Fit.Fit, a.Fit.Footing()
	block := footing.Block(fit.BlockOf(value.Must(f.Model.LongRun(c.Context()))))
	about := fit.About{
		Title: "Long-run coefficients of " + f.Response(),
		Notes: []string{
			"Standard errors by the delta method. They hold only if there is a level relationship.",
		},
	}
	var own fit.Doubts
	if own.DoubtStability(c, f.Model.Phi(), "") {
		about.Notes = append(about.Notes, footing.Notes()...)
	}
	table := block.Table()
	if a.Bootstrap == 0 {
		about.Advice = f.IntervalAdvice()
		if c.Has("level") {
			c.Warnf("level has no effect without bootstrap; " +
				"for limits by the delta method use confint(ecm(fit))")
		}
	} else {
		lower, upper, err := f.Model.LongRunLimits(c.Context(), a.Level, int(a.Bootstrap), a.Bootstrap.seed(c))
		value.Check(err)
		m := block.Matrix()
		table = record.ByColumns(append(m.Columns(), lower, upper), m.RowNames,
			slices.Concat(m.ColNames, []string{"lwr", "upr"})).Value()
		about.Notes = append(about.Notes, fmt.Sprintf("lwr and upr are %s bootstrap limits, from %s.",
			results.Percent(a.Level), results.Counted(int(a.Bootstrap), "resample")))
	}
	own.Warn(c)
	all := f.Doubts
	all.Add(own.Cautions...)
	return fit.Titled(c, table, about, all.Cautions...)
}
