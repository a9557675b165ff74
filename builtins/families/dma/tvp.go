package dma

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dma"
)

func fitTVP(c *eval.Call) value.Value {
	fit, _ := readSample(c).tvp(c, c.Float("lambda"))
	return fit
}

// tvp fits one lambda with the call's other arguments, and returns the forecasts too.
func (s dataset) tvp(c *eval.Call, lambda float64) (value.Value, []float64) {
	c.Reserve(len(s.Y), 16*len(s.variables))
	path := value.Must(dma.TVP(c.Context(), s.Data, lambda, c.Flag("c", true), readFilter(c, "V")))
	return s.result("tvp", value.F("y.hat", value.New(path.Forecast)),
		value.F("thetas", s.byPeriod(s.variables[len(s.variables)-len(path.Coef):], path.Coef...)),
		value.F("pred.dens.", value.New(value.Map(path.LogDensity, math.Exp))),
		value.F("y", s.byPeriod([]string{s.response}, s.Y))), path.Forecast
}

func gridTVP(c *eval.Call) value.Value {
	s, lambdas := readSample(c), factors(c, "grid.lambda", c.Arg("grid.lambda"))
	k := len(lambdas)
	fits, errors := make([]value.Value, k), make([]float64, 2*k)
	for i, lambda := range lambdas {
		var forecast []float64
		fits[i], forecast = s.tvp(c, lambda)
		errors[i], errors[k+i] = errorSizes(s.Y, forecast)
	}
	return value.Record(value.F("models", value.New(fits)),
		value.F("fq", value.Matrix(errors, k, 2, value.Map(lambdas, results.Exact), measures))).Classed("grid.tvp")
}
