// Package trends holds the loops behind stl and hpfilter, which are written in tsl.
package trends

import (
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
	"github.com/tsl-lang/tsl/models/filters"
)

// Builtins declares them.
func Builtins() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: ".stl", Params: "x, period, s.window, t.window, robust", Fn: func(c *eval.Call) value.Value {
			o := arima.STL{
				Period:     c.Int("period"),
				SeasonSpan: c.AtLeast("s.window", 3),
				TrendSpan:  c.AtLeast("t.window", 0),
				Robust:     c.Bool("robust"),
				Jump:       true,
			}
			trend, season, err := o.Decompose(c.Context(), c.Floats("x"))
			value.Check(err)
			return value.Record(value.F("seasonal", value.New(season)), value.F("trend", value.New(trend)))
		}},
		{Name: ".hodrickPrescott", Params: "x, lambda", Fn: func(c *eval.Call) value.Value {
			c.Reserve(c.Arg("x").Len(), 32)
			return value.New(filters.HodrickPrescott(c.Floats("x"), c.Float("lambda")))
		}},
	}
}
