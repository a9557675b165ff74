package ardl

import (
	"fmt"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/random"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

type shockArgs struct {
	fitArg
	Term     string   `arg:"term"`
	Size     *float64 `arg:"size = NULL"`
	At       int      `arg:"at = 10"`
	H        int      `arg:"h = 30" min:"1"`
	Response string   `arg:"response = c('levels', 'effect', 'diffs')"`
	Errors   bool     `arg:"errors = FALSE"`
	Reps     int      `arg:"reps = 10000" min:"2"`
}

func simulateShock(c *eval.Call, a shockArgs) value.Value {
	m := a.Fit.Model
	j := sample.Find("term", a.Term, a.Fit.Regressors())
	size := args.Or(a.Size, stat.StdDev(m.Regressor(j), nil))
	shock := value.Must(m.SimulateShock(c.Context(), ardl.ShockOptions{
		Regressor: j, Size: size, At: a.At, Periods: a.H, Changes: a.Response == "diffs", Errors: a.Errors,
		Reps: a.Reps, Seed: random.Stream(c.Thread).Uint64(),
		Probabilities: []float64{0.025, 0.05, 0.125, 0.875, 0.95, 0.975},
	}))
	columns := []value.Value{value.Ints(value.Span(1, a.H+1)...)}
	for _, path := range append([][]float64{shock.Central}, shock.Quantiles...) {
		if a.Response == "levels" {
			floats.AddConst(m.Baseline(), path)
		}
		columns = append(columns, value.New(path))
	}
	title := fmt.Sprintf("%s when %s changes by %s", a.Fit.Response(), a.Term, results.Short(size))
	names := []string{"time", "central", "ll95", "ll90", "ll75", "ul75", "ul90", "ul95"}
	return value.Frame(names, columns).Classed("ardl_shock", "data.frame").With("title", value.Str(title))
}
