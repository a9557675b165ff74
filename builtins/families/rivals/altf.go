package rivals

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/onestep"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/compare"
	"github.com/tsl-lang/tsl/models/rivals"
)

var methodNames = []string{
	rivals.Naive:           "naive",
	rivals.OLS:             "OLS",
	rivals.RecursiveOLS:    "rec. OLS",
	rivals.RollingOLS:      "roll. OLS",
	rivals.TVP:             "TVP",
	rivals.AR1:             "AR(1)",
	rivals.AR2:             "AR(2)",
	rivals.AutoARIMA:       "auto ARIMA",
	rivals.TVPAR1:          "TVP-AR(1)",
	rivals.TVPAR2:          "TVP-AR(2)",
	rivals.MarkovSwitching: "MS",
}

// scoringArgs say how forecasts are scored.
type scoringArgs struct {
	Start   *int  `arg:"initial.period = 1"`
	Changes *bool `arg:"d = FALSE"`
}

type modelArg struct {
	Model args.Arg `arg:"fmod = NULL"`
}

// judge scores the entries of a contest.
type judge struct {
	race
	result  contest
	changes bool
	scores  record.Named[[]float64]
}

func (a scoringArgs) start(c *eval.Call, r race, model args.Arg) *judge {
	n := len(r.Y)
	if n < 3 {
		panic(value.Errorf("y has %s, but forecasts can be compared only on 3 or more",
			results.Counted(n, "period")))
	}
	r.rivals.Training = args.Or(a.Start, 1) - 1
	if r.rivals.Training < 0 || r.rivals.Training >= n {
		panic(c.Refuse("initial.period", fmt.Sprintf("from 1 to %d, the number of periods", n)))
	}
	j := &judge{race: r, changes: args.Or(a.Changes, false)}
	j.result.Observed = r.Observed(c)
	j.result.Training = &r.rivals.Training
	j.result.Doubts = r.Doubts
	if !model.Given() {
		return j
	}
	forecasts := value.Get(model.Value(), "y.hat")
	if !value.IsNumeric(forecasts) {
		panic(model.Refuse("a fit with forecasts in y.hat, such as a result of fDMA()"))
	}
	if forecasts.Len() != n {
		panic(value.Errorf("fmod has %d forecasts and y has %d periods; fit it to the same y",
			forecasts.Len(), n))
	}
	j.score("est. model", value.AsFloats(c, forecasts))
	return j
}

func (j *judge) score(name string, forecasts []float64) {
	y, forecasts := j.Y[j.rivals.Training:], forecasts[j.rivals.Training:]
	m := compare.Errors(y, forecasts)
	j.scores.Add(name, []float64{m.ME, m.RMSE, m.MAE, m.MPE, m.MAPE, compare.HitRatio(y, forecasts, j.changes)})
	j.result.Scores = record.ByRows(j.scores.Values, j.scores.Names, scoreNames)
}

// enter scores a method, and keeps its forecasts and coefficients.
func (j *judge) enter(name string, f *rivals.Forecast, coef record.Matrix) {
	for _, warning := range f.Warnings {
		j.result.Caution("%s: %s", name, warning)
	}
	j.score(name, f.Values)
	j.result.Forecasts.Add(name, f.Values)
	j.result.Coef.Add(name, coef.Value())
	if f.Fitted {
		j.result.SawY = append(j.result.SawY, name)
	}
}

// window reads an argument whose default is a tenth of the periods.
func (j *judge) window(a args.Arg) int {
	if !a.Given() {
		return max(1, len(j.Y)/10)
	}
	return oneWindow(a, len(j.Y))
}

// selected lists the positions that f picks among so many methods.
func selected(f args.Arg, count int) []int {
	if !f.Given() {
		return value.Span(0, count)
	}
	if f.Value().Len() > count {
		panic(value.Errorf("f has %d elements, but there are only %d methods", f.Value().Len(), count))
	}
	if !value.IsNumeric(f.Value()) ||
		slices.ContainsFunc(f.Floats(), func(x float64) bool { return x != 0 && x != 1 }) {
		panic(f.Refuse(fmt.Sprintf("TRUE or FALSE for each method, as in 1:%d %%in%% c(1, 3)", count)))
	}
	on := f.Floats()
	if !slices.Contains(on, 1) {
		panic(value.Errorf("f selects no method; make at least one element TRUE"))
	}
	return value.Which(len(on), func(i int) bool { return on[i] == 1 })
}

// pickArgs choose the methods of altf and altf2.
type pickArgs struct {
	Window args.Arg `arg:"window = NULL"`
	scoringArgs
	Methods args.Arg `arg:"f = NULL"`
	modelArg
}

type altfArgs struct {
	onestep.DataArgs
	pickArgs
	raceArgs
}

func altf(c *eval.Call, a altfArgs) value.Value {
	j := a.start(c, a.race(c, a.DataArgs), a.Model)
	window := j.window(a.Window)
	for _, method := range selected(a.Methods, len(methodNames)) {
		f := value.Must(j.rivals.Run(c.Context(), rivals.Method(method), window))
		j.enter(methodNames[method], f, j.table(c, f, f.Coef))
		j.result.P.Add(methodNames[method], j.table(c, f, f.P).Value())
	}
	return fit.Return(c, &simpleContest{j.result})
}

// table joins a method's coefficients or p-values. It has a row for each period or regime, or only one.
func (j *judge) table(c *eval.Call, f *rivals.Forecast, columns [][]float64) record.Matrix {
	names := f.Names
	if names == nil {
		names = j.Variables
	}
	if columns == nil {
		columns = slices.Repeat([][]float64{{math.NaN()}}, len(names))
	}
	m := j.Join(c, names, columns...)
	if m.Rows == len(regimeNames) {
		m.RowNames = regimeNames
	}
	return m
}

func criterion(av args.Arg) rivals.Criterion {
	if av.Opt() == nil {
		return rivals.Equal
	}
	byName := map[string]rivals.Criterion{
		"ord":  rivals.Equal,
		"aic":  rivals.AIC,
		"aicc": rivals.AICc,
		"bic":  rivals.BIC,
		"mse":  rivals.MSE,
	}
	return byName[av.Call.Choice(av.Name, "ord", "aic", "aicc", "bic", "mse")]
}

type altf2Args struct {
	onestep.DataArgs
	Models onestep.Models `arg:"mods.incl = NULL"`
	onestep.GoogleArgs
	By args.Arg `arg:"av = 'ord'"`
	pickArgs
	Parallel args.Arg `arg:"parallel = NULL"` // has no effect
	InSample *bool    `arg:"insample = FALSE"`
}

func altf2(c *eval.Call, a altf2Args) value.Value {
	j := a.start(c, raceArgs{InSample: a.InSample}.race(c, a.DataArgs), a.Model)
	window := j.window(a.Window)
	averaging := rivals.Averaging{Models: a.Models.Models, By: criterion(a.By)}
	averaging.Google, averaging.Omega = a.Google(c, j.Data)
	averaging.Google = averaging.Google[:min(len(averaging.Google), len(j.X))]
	methods := []rivals.Method{rivals.OLS, rivals.RecursiveOLS, rivals.RollingOLS, rivals.TVP}
	for _, i := range selected(a.Methods, len(methods)) {
		name := "av. " + methodNames[methods[i]]
		f := value.Must(j.rivals.AverageModels(c.Context(), methods[i], window, averaging))
		j.enter(name, f, j.Join(c, j.Variables, f.Coef...))
		p := onestep.Missing()
		if f.P != nil {
			p = j.Join(c, j.Variables, f.P...).Value()
		}
		j.result.P.Add(name, p)
		j.result.Weights.Add(name, j.Join(c, nil, f.Weights...).Value())
		j.result.Importance.Add(name, j.Join(c, j.Variables, f.Inclusion...).Value())
		j.result.Size.Add(name, j.Join(c, nil, f.Size).Value())
	}
	return fit.Return(c, &modelContest{j.result})
}

// enterWindows enters an average over windows.
func (j *judge) enterWindows(c *eval.Call, name string, f *rivals.Forecast, windows []int) {
	j.enter(name, f, j.used(c, f.Coef))
	j.result.Weights.Add(name, j.Join(c, value.Map(windows, strconv.Itoa), f.Weights...).Value())
	if f.P != nil {
		j.result.P.Add(name, j.used(c, f.P).Value())
	}
	j.result.Window.Add(name, j.Join(c, nil, f.Size).Value())
}

type altf3Args struct {
	optionalData
	Windows args.Arg `arg:"windows"`
	By      args.Arg `arg:"av = 'ord'"`
	scoringArgs
	modelArg
	Parallel args.Arg `arg:"parallel = NULL"` // has no effect
	raceArgs
}

func altf3(c *eval.Call, a altf3Args) value.Value {
	j := a.start(c, a.race(c, onestep.DataArgs(a.optionalData)), a.Model)
	windows := windowsIn(a.Windows, len(j.Y))
	by, power := rivals.Equal, 0.0
	if !value.IsNumeric(a.By.Value()) {
		by = criterion(a.By)
	} else if power = a.By.Float(); math.Abs(power) >= 1e300 {
		panic(a.By.Refuse("a word or a finite number"))
	}
	j.enterWindows(c, "av. roll. OLS", value.Must(j.rivals.AverageWindows(c.Context(), windows, by, power)),
		windows)
	return fit.Return(c, &windowContest{j.result})
}

type altf4Args struct {
	onestep.DataArgs
	Windows args.Arg `arg:"windows"`
	V       *float64 `arg:"V = 1"`
	Alpha   *float64 `arg:"alpha = 0.99"`
	Lambda  *float64 `arg:"lambda = 0.99"`
	scoringArgs
	modelArg
	Parallel args.Arg `arg:"parallel = NULL"` // has no effect
	Constant *bool    `arg:"c = TRUE"`
	SmallC   *float64 `arg:"small.c = NULL"`
}

func altf4(c *eval.Call, a altf4Args) value.Value {
	j := a.start(c, raceArgs{Constant: a.Constant}.race(c, a.DataArgs), a.Model)
	windows := windowsIn(a.Windows, len(j.Y))
	forgetting := rivals.Forgetting{
		V:      args.Or(a.V, 1),
		Alpha:  args.Or(a.Alpha, 0.99),
		Lambda: args.Or(a.Lambda, 0.99),
		SmallC: args.Or(a.SmallC, math.Ldexp(0.001, -len(windows))),
	}
	j.enterWindows(c, "av. roll. TVP", value.Must(j.rivals.AverageFilters(c.Context(), windows, forgetting)),
		windows)
	return fit.Return(c, &filterContest{j.result})
}
