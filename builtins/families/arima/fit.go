package arima

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
)

// clock is the time of a ts. Any other series counts its periods from 1.
type clock struct{ start, frequency float64 }

func clockOf(v value.Value) clock {
	if tsp, ok := value.GetAttr(v, "tsp").(*value.Double); ok && tsp.Len() == 3 && tsp.Data[2] > 0 && !math.IsNaN(0*(tsp.Data[0]+tsp.Data[2])) {
		return clock{tsp.Data[0], tsp.Data[2]}
	}
	return clock{1, 1}
}

func (k clock) period() int { return int(min(max(1, math.Round(k.frequency)), math.MaxInt32)) }

// after is the clock that starts n periods later.
func (k clock) after(n int) clock { return clock{k.start + float64(n)/k.frequency, k.frequency} }

// ts puts a vector or a matrix on the clock.
func (k clock) ts(v *value.Double) value.Value {
	rows, cols := value.Shape(v)
	class := value.Strs("ts")
	if value.IsMatrix(v) && cols > 1 {
		class = value.Strs("mts", "ts", "matrix")
	}
	return v.With("tsp", value.Nums(k.start, k.after(rows-1).start, k.frequency)).With("class", class)
}

// readOrder reads three orders in the argument name.
func readOrder(c *eval.Call, name string, v value.Value) arima.Order {
	if !value.IsNumeric(v) || v.Len() != 3 || slices.ContainsFunc(value.AsFloats(c, v), func(x float64) bool { return !isCount(x) }) {
		panic(value.Errorf("%s must hold three whole numbers that are not negative, such as c(0, 1, 1)", name))
	}
	o := value.AsFloats(c, v)
	return arima.Order{P: int(o[0]), D: int(o[1]), Q: int(o[2])}
}

func isCount(x float64) bool { return x >= 0 && x <= math.MaxInt32 && x == math.Floor(x) }

func readSeasonal(c *eval.Call, period int) (arima.Order, int) {
	v := c.Opt("seasonal")
	if v == nil {
		return arima.Order{}, period
	}
	if list, ok := v.(*value.List); ok {
		if slices.ContainsFunc(value.Fields(list), func(f value.Field) bool { return f.Name != "order" && f.Name != "period" }) {
			panic(value.Errorf("as a list, seasonal must be like list(order = c(0, 1, 1), period = 12)"))
		}
		if p := value.Get(v, "period"); p != value.Null && !isNA(c, p) {
			if !value.IsNumeric(p) || p.Len() != 1 || !isCount(value.AsFloats(c, p)[0]-1) {
				panic(value.Errorf("the period in seasonal must be a whole number of at least 1"))
			}
			period = int(value.AsFloats(c, p)[0])
		}
		v = value.Get(v, "order")
	}
	order := readOrder(c, "seasonal", v)
	if period == 1 && order != (arima.Order{}) {
		c.Warnf("the seasonal period is 1; give a ts with a frequency, or seasonal = list(order = , period = )")
	}
	return order, period
}

func isNA(c *eval.Call, v value.Value) bool {
	return v.Len() == 1 && (value.IsNumeric(v) || v.Kind() == value.KindLogical) && math.IsNaN(value.AsFloats(c, v)[0])
}

func readRegressors(c *eval.Call) (names []string, columns [][]float64) {
	if c.Opt("xreg") == nil {
		return nil, nil
	}
	_, columns, _, given := sample.Columns(c, "xreg")
	names = sample.FillNames(given, len(columns), "xreg")
	if len(names) == 1 && !slices.Equal(names, given) {
		names[0] = "xreg"
	}
	return names, columns
}

// fit is arima, or if extended Arima. param is the series.
func fit(c *eval.Call, param string, extended bool) value.Value {
	y, s := sample.Single(c, param), arima.Spec{Order: readOrder(c, "order", c.Arg("order"))}
	s.Seasonal, s.Period = readSeasonal(c, clockOf(c.Arg(param)).period())
	s.XNames, s.X = readRegressors(c)
	methods := []string{arima.CSSML: "CSS-ML", arima.ML: "ML", arima.CSS: "CSS"}
	s.Method = arima.Method(slices.Index(methods, c.Choice("method", methods...)))
	d := s.Order.D + s.Seasonal.D
	s.Intercept, s.Drift = c.Flag("include.constant", c.Flag("include.mean", true)) && d == 0, c.Flag("include.drift", false)
	if extended && c.Opt("include.constant") != nil {
		s.Drift = c.Bool("include.constant") && d == 1
	}
	return layOut(c, value.Must(arima.Fit(c.Context(), y, s)), c.Arg(param), extended)
}

func autoArima(c *eval.Call) value.Value {
	y, period := sample.Single(c, "y"), 1
	if c.Flag("seasonal", true) {
		period = clockOf(c.Arg("y")).period()
	}
	o := arima.NewSearch(len(y), period)
	for _, setting := range []struct {
		name string
		into *int
	}{{"d", &o.D}, {"D", &o.SeasonalD}, {"max.p", &o.Max.P}, {"max.q", &o.Max.Q}, {"max.d", &o.Max.D}, {"max.order", &o.MaxOrder},
		{"max.P", &o.MaxSeasonal.P}, {"max.Q", &o.MaxSeasonal.Q}, {"max.D", &o.MaxSeasonal.D}} {
		if v := c.Opt(setting.name); v != nil && (*setting.into != arima.Choose || !isNA(c, v)) {
			*setting.into = c.AtLeast(setting.name, 0)
		}
	}
	if c.Flag("stationary", false) {
		o.D, o.SeasonalD = 0, 0
	}
	if period == 1 && o.SeasonalD > 0 {
		c.Warnf("D has no effect, since the seasonal period is 1")
	}
	criteria := []string{arima.AICc: "aicc", arima.AIC: "aic", arima.BIC: "bic"}
	o.Criterion = arima.Criterion(slices.Index(criteria, c.Choice("ic", criteria...)))
	o.Exhaustive, o.Approximate = !c.Flag("stepwise", true), c.Flag("approximation", o.Approximate)
	o.NoMean, o.NoDrift = !c.Flag("allowmean", true), !c.Flag("allowdrift", true)
	if c.Flag("trace", false) {
		o.Trace = func(s arima.Spec, score float64) {
			note := ""
			if s.Method == arima.CSS {
				note = " (approximate)"
			}
			c.Printf("%-43s : %s%s\n", s, value.NumberText(score, 7, 0), note)
		}
	}
	return layOut(c, value.Must(arima.Auto(c.Context(), y, o)), c.Arg("y"), true)
}

// layOut makes the result for a model of the series source.
func layOut(c *eval.Call, m *arima.Model, source value.Value, extended bool) value.Value {
	if !m.Converged {
		c.Warnf("the search for the estimates of %v did not converge; a simpler model may", m.Spec)
	}
	if m.Covariance == nil {
		c.Warnf("the Hessian of %v is not positive definite, so its standard errors are NA; a simpler model may have them", m.Spec)
	}
	criterion := func(which arima.Criterion) value.Value {
		if m.Method == arima.CSS {
			return value.Num(value.NAReal)
		}
		return value.Num(results.OrNA(m.Criterion(which)))
	}
	names, when, sigma2 := m.Names(), clockOf(source), m.Sigma2
	if extended {
		sigma2 = m.UnbiasedSigma2()
	}
	covariance := value.MatrixOf(len(names), len(names), names, names, func(i, j int) float64 {
		if m.Covariance == nil {
			return value.NAReal
		}
		return m.Covariance[i][j]
	})
	fields := []value.Field{value.F("coef", value.New(m.Coef).Named(names...)), value.F("sigma2", value.Num(sigma2)), value.F("var.coef", covariance),
		value.F("loglik", value.Num(m.LogLik)), value.F("aic", criterion(arima.AIC)),
		value.F("arma", value.Ints(m.Order.P, m.Order.Q, m.Seasonal.P, m.Seasonal.Q, m.Period, m.Order.D, m.Seasonal.D)),
		value.F("residuals", when.ts(value.New(m.Residuals))), value.F("nobs", value.Int(m.N)), value.F("x", when.ts(value.New(slices.Clone(m.Y))))}
	if extended {
		fields = append(fields, value.F("aicc", criterion(arima.AICc)), value.F("bic", criterion(arima.BIC)))
	}
	if len(m.X) > 0 {
		fields = append(fields, value.F("xreg", value.Matrix(slices.Concat(m.X...), len(m.Y), len(m.X), nil, m.XNames)))
	}
	result := value.Record(fields...).Classed("Arima")
	if value.Inherits(source, "zoo") {
		result.SetAttr("time", c.Invoke("index", source))
	}
	return result
}

func ndiffs(c *eval.Call) value.Value {
	alpha := c.Float("alpha")
	if !(alpha >= 0.01 && alpha <= 0.1) {
		panic(c.Refuse("alpha", "from 0.01 to 0.1, the range of the KPSS table"))
	}
	return value.Num(float64(value.Must(arima.Differences(c.Context(), sample.Single(c, "x"), alpha, c.AtLeast("max.d", 0)))))
}

func nsdiffs(c *eval.Call) value.Value {
	return value.Num(float64(value.Must(arima.SeasonalDifferences(c.Context(), sample.Single(c, "x"), clockOf(c.Arg("x")).period(), c.AtLeast("max.D", 0)))))
}
