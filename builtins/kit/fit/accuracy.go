package fit

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
)

var measureNames = []string{"ME", "RMSE", "MAE", "MPE", "MAPE", "MASE", "ACF1"}

// measure gives a row under measureNames. scale is that of the MASE.
func measure(y, forecast []float64, scale float64) []float64 {
	m := compare.Errors(y, forecast)
	return []float64{m.ME, m.RMSE, m.MAE, m.MPE, m.MAPE, m.MAE / scale, compare.Autocorrelation(y, forecast)}
}

// Training is how well a fit follows its own sample. A forecast keeps it.
type Training struct {
	Measures []float64 `field:"measures" len:"7"`
	Scale    float64   `field:"scale"` // the mean absolute error of a naive forecast
}

// NewTraining scores fitted values. period is that of the naive forecast.
func NewTraining(y, fitted []float64, period int) *Training {
	scale := compare.NaiveMAE(y, period)
	return &Training{measure(y, fitted, scale), scale}
}

// Trained is a fit whose errors on its own sample accuracy gives.
type Trained interface{ Training() *Training }

// Forecasts is a result with forecasts of several series, which scores them itself.
type Forecasts interface {
	Accuracy(c *eval.Call, actual args.Arg) value.Value
}

type accuracyArgs struct {
	Forecast args.Arg `arg:"f"`
	Actual   args.Arg `arg:"x = NULL"`
}

func accuracy(c *eval.Call, a accuracyArgs) value.Value {
	f := a.Forecast.Value()
	tested := a.Actual.Given()
	if several, ok := Of[Forecasts](c, f); ok {
		return several.Accuracy(c, a.Actual)
	}
	if trained, ok := Of[Trained](c, f); ok && !tested {
		return AccuracyTable([]string{"Training set"}, trained.Training().Measures)
	}
	forecast, isForecast := Of[Forecast](c, f)
	if !isForecast && Known(f) {
		panic(Refusal(a.Forecast, "a forecast, such as forecast(fit)"))
	}
	if !isForecast {
		return plainAccuracy(a)
	}

	mean, training := forecast.Path(c)
	var names []string
	var rows [][]float64
	scale := math.NaN()
	if training != nil {
		names = []string{"Training set"}
		rows = [][]float64{training.Measures}
		scale = training.Scale
	}
	if tested {
		y, paired := pair(a.Actual, mean, value.AsFloats(c, mean), true)
		test := measure(y, paired, scale)
		if !value.Inherits(a.Actual.Value(), "ts") {
			test[len(test)-1] = math.NaN()
		}
		names = append(names, "Test set")
		rows = append(rows, test)
	}
	if rows == nil {
		panic(errNoActual())
	}
	return AccuracyTable(names, rows...)
}

func errNoActual() *value.Error {
	return value.Errorf("x is missing; give the values that f forecasts")
}

// plainAccuracy scores a bare vector, of which nothing else is known.
func plainAccuracy(a accuracyArgs) value.Value {
	forecast := sample.Single(a.Forecast)
	if !a.Actual.Given() {
		panic(errNoActual())
	}
	y, paired := pair(a.Actual, a.Forecast.Value(), forecast, false)
	return AccuracyTable([]string{"Test set"}, Errors(y, paired))
}

// Errors gives the measures that need nothing but some values and their forecasts.
func Errors(y, forecast []float64) []float64 { return measure(y, forecast, 1)[:5] }

// AccuracyTable is the result of accuracy, with one or more named rows of measures.
func AccuracyTable(names []string, rows ...[]float64) value.Value {
	return record.ByRows(rows, names, measureNames[:len(rows[0])]).Value()
}

// pair cuts the actual values and the forecasts in f to the same
// periods. If short is set, the first may end early.
func pair(actual args.Arg, f value.Value, forecast []float64, short bool) (y, paired []float64) {
	y = sample.Single(actual)
	if lead, dated := leadOf(actual.Call, f, actual.Value()); dated && lead > -len(forecast) && lead < len(y) {
		y = y[max(lead, 0):]
		forecast = forecast[max(-lead, 0):]
		n := min(len(y), len(forecast))
		return y[:n], forecast[:n]
	}
	if len(y) == 0 || len(y) > len(forecast) || len(y) < len(forecast) && !short {
		panic(value.Errorf("x has %d values and there are %d forecasts; cut both to the same periods",
			len(y), len(forecast)))
	}
	return y, forecast[:len(y)]
}

// leadOf counts the periods by which series a starts after b, if both are ts of one frequency.
func leadOf(h value.Host, a, b value.Value) (lead int, ok bool) {
	first, second := value.GetAttr(a, "tsp"), value.GetAttr(b, "tsp")
	if first == nil || second == nil || first.Len() != 3 || second.Len() != 3 {
		return 0, false
	}
	ta, tb := value.AsFloats(h, first), value.AsFloats(h, second)
	periods := math.Round((ta[0] - tb[0]) * ta[2])
	return int(periods), ta[2] == tb[2] && math.Abs(periods) < value.MaxLength
}
