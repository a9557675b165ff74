package ardl

import (
	"math"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/bounds"
)

// readSurface reads the arguments that bounds_cv and bounds_p share.
func readSurface(c *eval.Call) bounds.Distribution {
	n := c.Float("n")
	if n != math.Trunc(n) {
		panic(c.Refuse("n", "a whole number or Inf"))
	}
	null, err := bounds.Surface(bounds.Model{Case: readCase(c), K: c.AtLeast("k", 0), N: n, ShortRun: c.AtLeast("sr", 0)})
	if err != nil {
		panic(value.Errorf("%w; ectest() simulates the bounds of such a model", err))
	}
	return null
}

func boundsCV(c *eval.Call) value.Value { return criticalValues(c, readSurface(c), readSiglevels(c)) }

func boundsP(c *eval.Call) value.Value {
	statistic := func(name string) float64 {
		x := c.Floats(name)
		if len(x) != 1 {
			panic(c.Refuse(name, "one number, or NA"))
		}
		return x[0]
	}
	return pValues(readSurface(c).P(statistic("F"), statistic("t")))
}
