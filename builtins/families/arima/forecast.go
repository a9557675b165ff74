package arima

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// ahead forecasts h steps, or with h = 0 as many as the new regressors, in the argument param, have rows.
func (s stored) ahead(c *eval.Call, h int, param string) (mean, se []float64) {
	m := s.model
	var x [][]float64
	switch given := c.Opt(param) != nil; {
	case given && len(m.X) == 0:
		panic(value.Errorf("%s is given, but the model has no xreg; leave it out", param))
	case !given && len(m.X) > 0:
		panic(value.Errorf("%s is missing; give the future values of %s, with a row for each step", param, strings.Join(m.XNames, ", ")))
	case given:
		rows, columns, _, names := sample.Columns(c, param)
		if h = cmp.Or(h, rows); rows != h || len(columns) != len(m.X) {
			panic(value.Errorf("%s must have %s, one for each step, and %s; it has %d and %d", param, results.Counted(h, "row"), results.Counted(len(m.X), "column"), rows, len(columns)))
		}
		x = columns
		// The model's own names in another order are matched by name.
		if !slices.Equal(names, m.XNames) && slices.Equal(slices.Compact(slices.Sorted(slices.Values(names))), slices.Sorted(slices.Values(m.XNames))) {
			x = value.Map(m.XNames, func(name string) []float64 { return columns[slices.Index(names, name)] })
		}
	}
	c.Reserve(h, 80)
	mean, se, err := m.Forecast(c.Context(), h, x)
	value.Check(err)
	return mean, se
}

func (s stored) future() clock { return s.clock.after(len(s.model.Y)) }

func predict(c *eval.Call) value.Value {
	s, h := readFit(c, c.Arg("object")), 0
	if c.Has("n.ahead") || c.Opt("newxreg") == nil {
		h = c.AtLeast("n.ahead", 1)
	}
	mean, se := s.ahead(c, h, "newxreg")
	return value.Record(value.F("pred", s.future().ts(value.New(mean))), value.F("se", s.future().ts(value.New(se))))
}

// readLevels returns percentages in ascending order.
func readLevels(c *eval.Call) []float64 {
	levels := slices.Clone(c.Floats("level"))
	if len(levels) == 0 || !(slices.Min(levels) > 0 && slices.Max(levels) < 100) {
		panic(c.Refuse("level", "percentages above 0 and below 100, or fractions"))
	}
	if slices.Max(levels) < 1 {
		levels = value.Map(levels, func(level float64) float64 { return 100 * level })
	}
	value.SortFloats(c, levels)
	return levels
}

func forecast(c *eval.Call) value.Value {
	s, levels, h := readFit(c, c.Arg("fit")), readLevels(c), 10
	switch {
	case c.Opt("h") != nil:
		h = c.AtLeast("h", 1)
	case c.Opt("xreg") != nil:
		h = 0
	case s.model.Period > 1:
		h = 2 * s.model.Period
	}
	mean, se := s.ahead(c, h, "xreg")
	c.Reserve(len(mean), 16*len(levels))
	bounds := func(tail dist.Tail) value.Value {
		quantiles := value.Map(levels, func(level float64) float64 { return dist.QNorm((100-level)/200, tail) })
		return s.future().ts(value.MatrixOf(len(mean), len(levels), nil, value.Map(levels, func(level float64) string { return results.Exact(level) + "%" }),
			func(t, j int) float64 { return mean[t] + quantiles[j]*se[t] }))
	}
	return value.Record(value.F("method", value.Str(s.model.String())), value.F("model", c.Arg("fit")), value.F("level", value.New(levels)),
		value.F("mean", s.future().ts(value.New(mean))), value.F("lower", bounds(dist.Lower)), value.F("upper", bounds(dist.Upper)),
		value.F("x", s.Get("x"))).Classed("forecast")
}
