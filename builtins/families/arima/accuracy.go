package arima

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

var measureNames = []string{"ME", "RMSE", "MAE", "MPE", "MAPE", "MASE", "ACF1"}

// measure gives a row under measureNames. scale is that of the MASE.
func measure(y, forecast []float64, scale float64) []float64 {
	m := compare.Errors(y, forecast)
	return value.Map([]float64{m.ME, m.RMSE, m.MAE, m.MPE, m.MAPE, m.MAE / scale, compare.Autocorrelation(y, forecast)}, results.OrNA)
}

func (s stored) scale() float64 { return compare.NaiveMAE(s.model.Y, s.model.Period) }

// accuracy has the row of the training set, and that of a test set if there is one.
func (s stored) accuracy(test ...[]float64) value.Value {
	rows := append([][]float64{measure(s.model.Y, s.model.Fitted(), s.scale())}, test...)
	return results.ByRows(rows, []string{"Training set", "Test set"}[:len(rows)], measureNames)
}

// pair cuts the argument x and the forecasts in f to the same periods. If short is set, x may end early.
func pair(c *eval.Call, f value.Value, forecast []float64, short bool) (y, paired []float64) {
	y = sample.Single(c, "x")
	if a, b := clockOf(f), clockOf(c.Arg("x")); value.Inherits(f, "ts") && value.Inherits(c.Arg("x"), "ts") && a.frequency == b.frequency {
		if lead := math.Round((a.start - b.start) * a.frequency); lead > -float64(len(forecast)) && lead < float64(len(y)) {
			y, forecast = y[max(int(lead), 0):], forecast[max(-int(lead), 0):]
			n := min(len(y), len(forecast))
			return y[:n], forecast[:n]
		}
	}
	if len(y) == 0 || len(y) > len(forecast) || len(y) < len(forecast) && !short {
		panic(value.Errorf("x has %d values and there are %d forecasts; cut both to the same periods", len(y), len(forecast)))
	}
	return y, forecast[:len(y)]
}

func accuracy(c *eval.Call) value.Value {
	f, tested := c.Arg("f"), c.Opt("x") != nil
	switch {
	case value.Inherits(f, "Arima") && tested:
		panic(value.Errorf("a fit has no forecasts to compare with x; give forecast(fit) instead"))
	case value.Inherits(f, "Arima"):
		return readFit(c, f).accuracy()
	case value.Inherits(f, "forecast") && !tested:
		return readForecast(c, f).fit.accuracy()
	case value.Inherits(f, "forecast"):
		o := readForecast(c, f)
		y, forecast := pair(c, o.Get("mean"), o.mean, true)
		test := measure(y, forecast, o.fit.scale())
		if !value.Inherits(c.Arg("x"), "ts") {
			test[len(test)-1] = value.NAReal
		}
		return o.fit.accuracy(test)
	}
	forecast := sample.Single(c, "f")
	if !tested {
		panic(value.Errorf("x is missing; give the values that f forecasts"))
	}
	y, forecast := pair(c, f, forecast, false)
	return value.Matrix(measure(y, forecast, 1)[:5], 1, 5, []string{"Test set"}, measureNames[:5])
}
