package arima

import (
	"math"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
)

// stored is a fit, which a user may have changed, and the model that it describes.
type stored struct {
	results.Reader
	model *arima.Model
	clock clock
}

func readFit(c *eval.Call, v value.Value) stored {
	s := stored{Reader: results.Read(c, v, "a fit from arima(), Arima() or auto.arima()")}
	arma, y := s.Ints("arma", 7), s.Floats("x", results.AnyLength)
	m := &arima.Model{Y: y, Coef: s.Floats("coef", results.AnyLength), Sigma2: s.Float("sigma2"), Residuals: s.Floats("residuals", len(y)), N: s.Int("nobs"),
		Spec: arima.Spec{Order: arima.Order{P: arma[0], D: arma[5], Q: arma[1]}, Seasonal: arima.Order{P: arma[2], D: arma[6], Q: arma[3]}, Period: arma[4]}}
	if xreg := s.Get("xreg"); xreg != value.Null {
		m.XNames = value.ColNames(xreg)
		m.X = sample.Split(s.Floats("xreg", len(y)*len(m.XNames)), len(y), len(m.XNames))
	}
	if m.Period < 1 || m.Check(y) != nil {
		panic(s.Damaged("arma"))
	}
	names := value.Names(s.Get("coef"))
	if from, to := len(m.Names())-len(m.X), len(names)-len(m.X); from < to {
		m.Intercept, m.Drift = names[from] == "intercept", names[to-1] == "drift"
	}
	if len(m.Names()) != len(m.Coef) {
		panic(s.Damaged("coef"))
	}
	s.model, s.clock = m, clockOf(s.Get("x"))
	return s
}

func fitted(c *eval.Call) value.Value {
	s := readFit(c, c.Arg("object"))
	return s.clock.ts(value.New(s.model.Fitted()))
}

// logLik is NA under CSS, so that AIC and BIC are.
func logLik(c *eval.Call) value.Value {
	s := readFit(c, c.Arg("object"))
	l := s.Float("loglik")
	if math.IsNaN(s.Float("aic")) {
		l = value.NAReal
	}
	return regress.LogLik(l, len(s.model.Coef)+1, s.model.N)
}

func arimaOrder(c *eval.Call) value.Value {
	m := readFit(c, c.Arg("object")).model
	if m.Seasonal == (arima.Order{}) {
		return value.Ints(m.Order.P, m.Order.D, m.Order.Q).Named("p", "d", "q")
	}
	return value.Ints(m.Order.P, m.Order.D, m.Order.Q, m.Seasonal.P, m.Seasonal.D, m.Seasonal.Q, m.Period).Named("p", "d", "q", "P", "D", "Q", "Frequency")
}

// outlook is a result of forecast, read back.
type outlook struct {
	results.Reader
	fit          stored
	mean, levels []float64
	lower, upper [][]float64 // a column for each level
	clock        clock
}

func readForecast(c *eval.Call, v value.Value) outlook {
	o := outlook{Reader: results.Read(c, v, "a result of forecast()")}
	o.fit, o.mean, o.levels = readFit(c, o.List("model")), o.Floats("mean", results.AnyLength), o.Floats("level", results.AnyLength)
	h, k := len(o.mean), len(o.levels)
	if h == 0 {
		panic(o.Damaged("mean"))
	}
	o.lower, o.upper, o.clock = sample.Split(o.Floats("lower", h*k), h, k), sample.Split(o.Floats("upper", h*k), h, k), clockOf(o.Get("mean"))
	return o
}

// ofModel makes a method that hands a forecast's model to a generic.
func ofModel(generic string) func(*eval.Call) value.Value {
	return func(c *eval.Call) value.Value {
		return c.Invoke(generic, readForecast(c, c.Arg("object")).List("model"))
	}
}
