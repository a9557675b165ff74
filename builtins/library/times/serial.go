package times

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// serial declares the loops behind acf, pacf and filter, which are written in tsl.
func serial() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: ".autocovariances", Params: "x, y, lag.max", Fn: func(c *eval.Call) value.Value {
			x, y := c.Floats("x"), c.Floats("y")
			if len(x) != len(y) || c.AtLeast("lag.max", 0) > len(x) {
				panic(value.Errorf("the series must be equally long, and longer than lag.max"))
			}
			return value.New(value.Map(value.Span(0, c.Int("lag.max")+1), func(lag int) float64 {
				c.Poll()
				if lag == len(x) {
					return math.NaN()
				}
				return numeric.LaggedProduct(x, y, lag)
			}))
		}},
		{Name: ".partialCorrelations", Params: "acf", Fn: func(c *eval.Call) value.Value {
			return value.New(numeric.PartialCorrelations(c.Floats("acf"), c.Poll))
		}},
		{Name: ".convolve", Params: "x, filter, shift, circular", Fn: func(c *eval.Call) value.Value {
			x := c.Floats("x")
			weights := c.Floats("filter")
			shift := c.AtLeast("shift", 0)
			if len(weights) > len(x) {
				panic(value.Errorf("the filter has %d weights, more than the %d values of the series",
					len(weights), len(x)))
			}
			out := value.Make[float64](c, len(x))
			numeric.Convolve(out.Data, x, weights, shift, c.Bool("circular"), value.NAReal, c.Poll)
			return out
		}},
		{Name: ".recurse", Params: "x, filter, init", Fn: func(c *eval.Call) value.Value {
			x := c.Floats("x")
			weights := c.Floats("filter")
			before := c.Floats("init")
			if len(before) != len(weights) {
				panic(value.Errorf("init has %d values, and the filter %d", len(before), len(weights)))
			}
			out := value.Make[float64](c, len(x))
			numeric.Recurse(out.Data, x, weights, before, c.Poll)
			return out
		}},
	}
}
