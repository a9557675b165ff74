package ardl

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/bounds"
)

// designArgs describe a model without its data.
type designArgs struct {
	Case       bounds.Case `arg:"case"`
	Regressors int         `arg:"k" min:"0"`
	N          float64     `arg:"n = Inf"`
	ShortRun   int         `arg:"sr = 0" min:"0"`
}

func (a designArgs) surface(c *eval.Call) bounds.Distribution {
	value.Check(a.Case.Check())
	if a.N != math.Trunc(a.N) {
		panic(c.Refuse("n", "a whole number or Inf"))
	}
	null, err := bounds.Surface(bounds.Model{Case: a.Case, K: a.Regressors, N: a.N, ShortRun: a.ShortRun})
	if err != nil {
		panic(value.Errorf("%w; ectest() simulates the bounds of such a model", err))
	}
	return null
}

type criticalArgs struct {
	designArgs
	Percents percents `arg:"siglevels = c(10, 5, 1)"`
}

func boundsCV(c *eval.Call, a criticalArgs) value.Value {
	return levels.CriticalValues(c, a.surface(c), a.Percents).Value()
}

// statistic reads one number, which may be NA.
type statistic float64

// Read implements args.Custom.
func (s *statistic) Read(a args.Arg) {
	if len(a.Floats()) != 1 {
		panic(a.Refuse("one number, or NA"))
	}
	*s = statistic(a.Floats()[0])
}

type pValueArgs struct {
	designArgs
	F statistic `arg:"F = NA"`
	T statistic `arg:"t = NA"`
}

func boundsP(c *eval.Call, a pValueArgs) value.Value {
	return levels.PValues(a.surface(c).P(float64(a.F), float64(a.T))).Value()
}
