package arima

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/arima"
)

// readOrder reads three orders in the argument name.
func readOrder(c *eval.Call, name string, v value.Value) arima.Order {
	if !value.IsNumeric(v) || v.Len() != 3 ||
		slices.ContainsFunc(value.AsFloats(c, v), func(x float64) bool { return !isCount(x) }) {
		panic(value.Errorf("%s must hold three whole numbers that are not negative, such as c(0, 1, 1)", name))
	}
	o := value.AsFloats(c, v)
	return arima.Order{P: int(o[0]), D: int(o[1]), Q: int(o[2])}
}

func isCount(x float64) bool { return x >= 0 && x <= math.MaxInt32 && x == math.Floor(x) }

func readSeasonal(c *eval.Call, v value.Value, period int) (arima.Order, int) {
	if v == nil {
		return arima.Order{}, period
	}
	if list, ok := v.(*value.List); ok {
		if slices.ContainsFunc(value.Fields(list), func(f value.Field) bool {
			return f.Name != "order" &&
				f.Name != "period"
		}) {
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
	return v.Len() == 1 && (value.IsNumeric(v) || v.Kind() == value.KindLogical) &&
		math.IsNaN(value.AsFloats(c, v)[0])
}

func readRegressors(xreg args.Arg) (names []string, columns [][]float64) {
	if !xreg.Given() {
		return nil, nil
	}
	_, columns, _, given := sample.Columns(xreg)
	names = sample.FillNames(given, len(columns), "xreg")
	if len(names) == 1 && !slices.Equal(names, given) {
		names[0] = "xreg"
	}
	return names, columns
}

// specArgs are what arima and Arima share.
type specArgs struct {
	Order    args.Arg `arg:"order = c(0, 0, 0)"`
	Seasonal args.Arg `arg:"seasonal = c(0, 0, 0)"`
	X        args.Arg `arg:"xreg = NULL"`
	Mean     *bool    `arg:"include.mean = TRUE"`
}

type methodArg struct {
	Method string `arg:"method = 'CSS-ML'" of:"CSS-ML ML CSS"`
}

var methods = map[string]arima.Method{"CSS-ML": arima.CSSML, "ML": arima.ML, "CSS": arima.CSS}

func (a specArgs) spec(c *eval.Call, series args.Arg, method methodArg) arima.Spec {
	s := arima.Spec{Order: readOrder(c, "order", a.Order.Value()), Method: methods[method.Method]}
	s.Seasonal, s.Period = readSeasonal(c, a.Seasonal.Opt(), clockOf(series.Value()).period())
	s.XNames, s.X = readRegressors(a.X)
	s.Intercept = args.Or(a.Mean, true) && s.Order.D+s.Seasonal.D == 0
	return s
}

type plainArgs struct {
	Series args.Arg `arg:"x"`
	specArgs
	methodArg
}

func fitPlain(c *eval.Call, a plainArgs) value.Value {
	y := readSeries(a.Series, a.X)
	m := value.Must(arima.Fit(c.Context(), y.values, a.spec(c, a.Series, a.methodArg)))
	return fit.Return(c, newFit(c, m, y, false))
}

type extendedArgs struct {
	Series args.Arg `arg:"y"`
	specArgs
	Drift    *bool `arg:"include.drift = FALSE"`
	Constant *bool `arg:"include.constant = NULL"`
	methodArg
}

func fitExtended(c *eval.Call, a extendedArgs) value.Value {
	y := readSeries(a.Series, a.X)
	s := a.spec(c, a.Series, a.methodArg)
	y.trim(s.X)
	s.Drift = args.Or(a.Drift, false)
	if a.Constant != nil {
		differences := s.Order.D + s.Seasonal.D
		s.Intercept = *a.Constant && differences == 0
		s.Drift = *a.Constant && differences == 1
	}
	return fit.Return(c, newFit(c, value.Must(arima.Fit(c.Context(), y.values, s)), y, true))
}

// differences reads an order of differencing, which NA or NULL leaves to be chosen.
type differences int

// Read implements args.Custom.
func (d *differences) Read(a args.Arg) {
	*d = arima.Choose
	if v := a.Opt(); v != nil && !isNA(a.Call, v) {
		*d = differences(a.Call.AtLeast(a.Name, 0))
	}
}

type autoArgs struct {
	Series         args.Arg    `arg:"y"`
	D              differences `arg:"d = NA"`
	SeasonalD      differences `arg:"D = NA"`
	MaxP           *int        `arg:"max.p = 5" min:"0"`
	MaxQ           *int        `arg:"max.q = 5" min:"0"`
	MaxSeasonalP   *int        `arg:"max.P = 2" min:"0"`
	MaxSeasonalQ   *int        `arg:"max.Q = 2" min:"0"`
	MaxOrder       *int        `arg:"max.order = 5" min:"0"`
	MaxD           *int        `arg:"max.d = 2" min:"0"`
	MaxSeasonalD   *int        `arg:"max.D = 1" min:"0"`
	Stationary     *bool       `arg:"stationary = FALSE"`
	Seasonal       *bool       `arg:"seasonal = TRUE"`
	Criterion      string      `arg:"ic = 'aicc'" of:"aicc aic bic"`
	Stepwise       *bool       `arg:"stepwise = TRUE"`
	Trace          *bool       `arg:"trace = FALSE"`
	Approximate    *bool       `arg:"approximation = NULL"`
	AllowDrift     *bool       `arg:"allowdrift = TRUE"`
	AllowMean      *bool       `arg:"allowmean = TRUE"`
	StartP         int         `arg:"start.p = 2" min:"0"`
	StartQ         int         `arg:"start.q = 2" min:"0"`
	StartSeasonalP int         `arg:"start.P = 1" min:"0"`
	StartSeasonalQ int         `arg:"start.Q = 1" min:"0"`
	Test           string      `arg:"test = 'kpss'" of:"kpss"`
	X              args.Arg    `arg:"xreg = NULL"`
}

var criteria = map[string]arima.Criterion{"aicc": arima.AICc, "aic": arima.AIC, "bic": arima.BIC}

// limit changes the limits of a search by those that are not nil.
func limit(most arima.Order, p, d, q *int) arima.Order {
	return arima.Order{P: args.Or(p, most.P), D: args.Or(d, most.D), Q: args.Or(q, most.Q)}
}

func autoArima(c *eval.Call, a autoArgs) value.Value {
	y := readSeries(a.Series, a.X)
	period := 1
	names, regressors := readRegressors(a.X)
	y.trim(regressors)
	if args.Or(a.Seasonal, true) {
		period = clockOf(a.Series.Value()).period()
	}
	o := arima.NewSearch(len(y.values), period)
	o.X, o.XNames = regressors, names
	o.Start = &[4]int{a.StartP, a.StartQ, a.StartSeasonalP, a.StartSeasonalQ}
	o.D, o.SeasonalD = int(a.D), int(a.SeasonalD)
	if args.Or(a.Stationary, false) {
		o.D, o.SeasonalD = 0, 0
	}
	if period == 1 && o.SeasonalD > 0 {
		c.Warnf("D has no effect, since the seasonal period is 1")
	}
	o.Max = limit(o.Max, a.MaxP, a.MaxD, a.MaxQ)
	o.MaxSeasonal = limit(o.MaxSeasonal, a.MaxSeasonalP, a.MaxSeasonalD, a.MaxSeasonalQ)
	o.MaxOrder = args.Or(a.MaxOrder, o.MaxOrder)
	if len(y.values) <= 3 { // AICc is not defined
		a.Criterion = "aic"
	}
	o.Criterion = criteria[a.Criterion]
	o.Exhaustive = !args.Or(a.Stepwise, true)
	o.Approximate = args.Or(a.Approximate, o.Approximate)
	o.NoMean = !args.Or(a.AllowMean, true)
	o.NoDrift = !args.Or(a.AllowDrift, true)
	if args.Or(a.Trace, false) {
		o.Trace = func(s arima.Spec, score float64) {
			note := ""
			if s.Method == arima.CSS {
				note = " (approximate)"
			}
			c.Printf("%-43s : %s%s\n", s, value.NumberText(score, 7, 0), note)
		}
	}
	f := newFit(c, value.Must(arima.Auto(c.Context(), y.values, o)), y, true)
	f.Search = a.Criterion
	return fit.Return(c, f)
}

type ndiffsArgs struct {
	Series args.Arg `arg:"x"`
	Alpha  float64  `arg:"alpha = 0.05"`
	Most   int      `arg:"max.d = 2" min:"0"`
}

func ndiffs(c *eval.Call, a ndiffsArgs) value.Value {
	if a.Alpha < 0.01 || a.Alpha > 0.1 {
		panic(c.Refuse("alpha", "from 0.01 to 0.1, the range of the KPSS table"))
	}
	count := value.Must(arima.Differences(c.Context(), sample.Single(a.Series), a.Alpha, a.Most))
	return value.Num(float64(count))
}

type nsdiffsArgs struct {
	Series args.Arg `arg:"x"`
	Most   int      `arg:"max.D = 1" min:"0"`
}

func nsdiffs(c *eval.Call, a nsdiffsArgs) value.Value {
	period := clockOf(a.Series.Value()).period()
	count := value.Must(arima.SeasonalDifferences(c.Context(), sample.Single(a.Series), period, a.Most))
	return value.Num(float64(count))
}
