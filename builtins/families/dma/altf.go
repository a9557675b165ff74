package dma

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
	"github.com/tsl-lang/tsl/models/rivals"
)

var (
	methodNames = []string{rivals.Naive: "naive", rivals.OLS: "OLS", rivals.RecursiveOLS: "rec. OLS", rivals.RollingOLS: "roll. OLS", rivals.TVP: "TVP",
		rivals.AR1: "AR(1)", rivals.AR2: "AR(2)", rivals.AutoARIMA: "auto ARIMA", rivals.TVPAR1: "TVP-AR(1)", rivals.TVPAR2: "TVP-AR(2)", rivals.MarkovSwitching: "MS"}
	scoreNames  = []string{"ME", "RMSE", "MAE", "MPE", "MAPE", "HR"}
	regimeNames = []string{"MS Regime 1", "MS Regime 2"}
)

// contest is what the altf family shares: its arguments, and the forecasts so far.
type contest struct {
	race
	c         *eval.Call
	changes   bool      // d
	model     []float64 // fmod$y.hat, or nil
	names     []string
	forecasts []*rivals.Forecast
}

func readContest(c *eval.Call) *contest {
	k := &contest{race: readRace(c), c: c, changes: c.Flag("d", false)}
	n := len(k.Y)
	if n < 3 {
		panic(value.Errorf("y has %s, but forecasts can be compared only on 3 or more", results.Counted(n, "period")))
	}
	if k.rivals.Training = eval.Optional(c, "initial.period", c.Int, 1) - 1; k.rivals.Training < 0 || k.rivals.Training >= n {
		panic(c.Refuse("initial.period", fmt.Sprintf("from 1 to %d, the number of periods", n)))
	}
	if fmod := c.Opt("fmod"); fmod != nil {
		if fmod.Kind() != value.KindList || !value.IsNumeric(value.Get(fmod, "y.hat")) {
			panic(c.Refuse("fmod", "a fit with forecasts in y.hat, such as a result of fDMA()"))
		}
		if k.model = value.AsFloats(c, value.Get(fmod, "y.hat")); len(k.model) != n || k.model == nil {
			panic(value.Errorf("fmod has %d forecasts and y has %d periods; fit it to the same y", len(k.model), n))
		}
	}
	return k
}

func (k *contest) window() int {
	return eval.Optional(k.c, "window", func(string) int { return readWindow(k.c, len(k.Y)) }, max(1, len(k.Y)/10))
}

// selected lists the positions that f picks among so many methods.
func (k *contest) selected(count int) []int {
	f := k.c.Opt("f")
	if f == nil {
		return value.Span(0, count)
	}
	if f.Len() > count {
		panic(value.Errorf("f has %d elements, but there are only %d methods", f.Len(), count))
	}
	if !value.IsNumeric(f) && f.Kind() != value.KindLogical || slices.ContainsFunc(value.AsFloats(k.c, f), func(x float64) bool { return x != 0 && x != 1 }) {
		panic(k.c.Refuse("f", fmt.Sprintf("TRUE or FALSE for each method, as in 1:%d %%in%% c(1, 3)", count)))
	}
	on := value.AsFloats(k.c, f)
	if !slices.Contains(on, 1) {
		panic(value.Errorf("f selects no method; make at least one element TRUE"))
	}
	return value.Which(len(on), func(i int) bool { return on[i] == 1 })
}

func (k *contest) enter(name string, f *rivals.Forecast) {
	for _, warning := range f.Warnings {
		k.c.Warnf("%s: %s", name, warning)
	}
	k.names, k.forecasts = append(k.names, name), append(k.forecasts, f)
}

// field makes a list with an element for each method.
func (k *contest) field(name string, of func(f *rivals.Forecast) value.Value) value.Field {
	return value.F(name, value.New(value.Map(k.forecasts, of)).Named(k.names...))
}

func (k *contest) scores() value.Value {
	names, all := k.names, value.Map(k.forecasts, func(f *rivals.Forecast) []float64 { return f.Values })
	if k.model != nil {
		names, all = append([]string{"est. model"}, names...), append([][]float64{k.model}, all...)
	}
	rows := value.Map(all, func(forecast []float64) []float64 {
		y, forecast := k.Y[k.rivals.Training:], forecast[k.rivals.Training:]
		m := compare.Errors(y, forecast)
		return []float64{m.ME, m.RMSE, m.MAE, m.MPE, m.MAPE, compare.HitRatio(y, forecast, k.changes)}
	})
	return results.ByRows(rows, names, scoreNames)
}

// finish makes the result. more are the fields after y.
func (k *contest) finish(class string, more ...value.Field) value.Value {
	forecasts := k.field("y.hat", func(f *rivals.Forecast) value.Value { return results.Vector(f.Values) })
	result := k.result(class, append([]value.Field{value.F("summary", k.scores()), forecasts, k.responseField()}, more...)...)
	if fitted := value.Which(len(k.names), func(i int) bool { return k.forecasts[i].Fitted }); len(fitted) > 0 {
		result.SetAttr(sawY, value.New(results.Pick(k.names, fitted)))
	}
	return result
}

func altf(c *eval.Call) value.Value {
	k := readContest(c)
	window := k.window()
	for _, method := range k.selected(len(methodNames)) {
		k.enter(methodNames[method], value.Must(k.rivals.Run(c.Context(), rivals.Method(method), window)))
	}
	table := func(f *rivals.Forecast, columns [][]float64) value.Value {
		names := f.Names
		if names == nil {
			names = k.variables
		}
		if columns == nil {
			columns = slices.Repeat([][]float64{{math.NaN()}}, len(names))
		}
		if len(columns) > 0 && len(columns[0]) == len(regimeNames) {
			return results.ByColumns(columns, regimeNames, names)
		}
		return k.table(c, names, columns)
	}
	return k.finish("altf", k.field("coeff.", func(f *rivals.Forecast) value.Value { return table(f, f.Coef) }),
		k.field("p.val.", func(f *rivals.Forecast) value.Value { return table(f, f.P) }))
}

func readCriterion(c *eval.Call) rivals.Criterion {
	return []rivals.Criterion{rivals.Equal, rivals.AIC, rivals.AICc, rivals.BIC, rivals.MSE}[word(c, "av", "ord", "aic", "aicc", "bic", "mse")]
}

func altf2(c *eval.Call) value.Value {
	k := readContest(c)
	window, a := k.window(), rivals.Averaging{Models: readModels(c, "mods.incl"), By: readCriterion(c)}
	a.Google, a.Omega = k.readGoogle(c)
	a.Google = a.Google[:min(len(a.Google), len(k.X))]
	methods := []rivals.Method{rivals.OLS, rivals.RecursiveOLS, rivals.RollingOLS, rivals.TVP}
	for _, i := range k.selected(len(methods)) {
		k.enter("av. "+methodNames[methods[i]], value.Must(k.rivals.AverageModels(c.Context(), methods[i], window, a)))
	}
	return k.finish("altf2",
		k.field("coeff.", func(f *rivals.Forecast) value.Value { return k.table(c, k.variables, f.Coef) }),
		k.field("weights", func(f *rivals.Forecast) value.Value { return k.table(c, nil, f.Weights) }),
		k.field("p.val.", func(f *rivals.Forecast) value.Value {
			if f.P == nil {
				return missing()
			}
			return k.table(c, k.variables, f.P)
		}),
		k.field("rel.var.imp.", func(f *rivals.Forecast) value.Value { return k.table(c, k.variables, f.Inclusion) }),
		k.sizes("exp.var."))
}

func (k *contest) sizes(name string) value.Field {
	return k.field(name, func(f *rivals.Forecast) value.Value { return k.table(k.c, nil, [][]float64{f.Size}) })
}

// finishWindows makes the result of an average over windows.
func (k *contest) finishWindows(class string, windows []int) value.Value {
	c := k.c
	fields := []value.Field{k.field("coeff.", func(f *rivals.Forecast) value.Value { return k.usedTable(c, f.Coef) }),
		k.field("weights", func(f *rivals.Forecast) value.Value { return k.table(c, value.Map(windows, strconv.Itoa), f.Weights) })}
	if k.forecasts[0].P != nil {
		fields = append(fields, k.field("p.val.", func(f *rivals.Forecast) value.Value { return k.usedTable(c, f.P) }))
	}
	return k.finish(class, append(fields, k.sizes("exp.win."))...)
}

func altf3(c *eval.Call) value.Value {
	k := readContest(c)
	windows, by, power := readWindows(c, "windows", len(k.Y)), rivals.Equal, 0.0
	if !value.IsNumeric(c.Arg("av")) {
		by = readCriterion(c)
	} else if power = c.Float("av"); !(math.Abs(power) < 1e300) {
		panic(c.Refuse("av", "a word or a finite number"))
	}
	k.enter("av. roll. OLS", value.Must(k.rivals.AverageWindows(c.Context(), windows, by, power)))
	return k.finishWindows("altf3", windows)
}

func altf4(c *eval.Call) value.Value {
	k := readContest(c)
	windows := readWindows(c, "windows", len(k.Y))
	o := rivals.Forgetting{V: eval.Optional(c, "V", c.Float, 1), Alpha: eval.Optional(c, "alpha", c.Float, 0.99), Lambda: eval.Optional(c, "lambda", c.Float, 0.99),
		SmallC: eval.Optional(c, "small.c", c.Float, math.Ldexp(0.001, -len(windows)))}
	k.enter("av. roll. TVP", value.Must(k.rivals.AverageFilters(c.Context(), windows, o)))
	return k.finishWindows("altf4", windows)
}
