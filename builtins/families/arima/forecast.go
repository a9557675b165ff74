package arima

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/formats/document"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// ahead forecasts h steps, or with h = 0 as many as the new regressors, in the argument future, have rows.
func (f *arimaFit) ahead(c *eval.Call, h int, future args.Arg) (mean, se []float64) {
	m, param := f.model, future.Name
	var x [][]float64
	switch given := future.Given(); {
	case given && len(m.X) == 0:
		panic(value.Errorf("%s is given, but the model has no xreg; leave it out", param))
	case !given && len(m.X) > 0:
		panic(value.Errorf("%s is missing; give the future values of %s, with a row for each step",
			param, strings.Join(m.XNames, ", ")))
	case given:
		rows, columns, _, names := sample.Columns(future)
		if plan := f.Ahead(c, sample.Timed(future), len(m.Y)-1, h); plan.ByTime {
			picked := value.Map(plan.Steps, func(s sample.Step) int { return s.New })
			rows = len(picked)
			columns = value.Map(columns, func(column []float64) []float64 {
				return numeric.Pick(column, picked)
			})
		}
		// The model's own names are matched by name, among any others.
		at := value.Map(m.XNames, func(name string) int { return slices.Index(names, name) })
		if !slices.Contains(at, -1) && len(slices.Compact(slices.Sorted(slices.Values(at)))) == len(at) {
			columns = numeric.Pick(columns, at)
		}
		h = cmp.Or(h, rows)
		if rows != h || len(columns) != len(m.X) {
			panic(value.Errorf("%s must have %s, one for each step, and %s; it has %d and %d",
				param, results.Counted(h, "row"), results.Counted(len(m.X), "column"), rows, len(columns)))
		}
		x = columns
	}
	c.Reserve(h, 80)
	mean, se, err := m.Forecast(c.Context(), h, x)
	value.Check(err)
	return mean, se
}

func (f *arimaFit) future() clock { return f.clock.after(len(f.model.Y)) }

type predictArgs struct {
	fitArg
	Steps  int      `arg:"n.ahead = 1" min:"1"`
	Future args.Arg `arg:"newxreg = NULL"`
}

func predict(c *eval.Call, a predictArgs) value.Value {
	if a.Future.Given() && !c.Has("n.ahead") {
		a.Steps = 0
	}
	mean, se := a.Fit.ahead(c, a.Steps, a.Future)
	when := a.Fit.future()
	return value.Record(value.F("pred", when.ts(value.New(mean))), value.F("se", when.ts(value.New(se))))
}

// outlook is the result of forecast. Its limits have a column for each level.
type outlook struct {
	Method string      `field:"method"`
	Fit    *arimaFit   `field:"model"`
	Levels []float64   `field:"level"`
	Mean   value.Value `field:"mean"`
	Lower  value.Value `field:"lower"`
	Upper  value.Value `field:"upper" len:"lower"`
	Series value.Value `field:"x"`
	fit.Doubts
	Classes []string `field:"class,attr,omit"`

	mean         []float64
	lower, upper [][]float64
}

func (*outlook) Class() []string { return []string{"forecast"} }
func (*outlook) Origin() string  { return "a result of forecast()" }

// Open implements record.Opener.
func (o *outlook) Open(r record.Reader) {
	h, k := o.Mean.Len(), len(o.Levels)
	r.Need(h > 0 && value.IsNumeric(o.Mean), "mean")
	r.Need(o.Lower.Len() == h*k && value.IsNumeric(o.Lower) && value.IsNumeric(o.Upper), "lower")
	o.mean = value.AsFloats(r, o.Mean)
	o.lower = sample.Split(value.AsFloats(r, o.Lower), h, k)
	o.upper = sample.Split(value.AsFloats(r, o.Upper), h, k)
}

// Path implements fit.Forecast.
func (o *outlook) Path(*eval.Call) (value.Value, *fit.Training) { return o.Mean, o.Fit.Training() }

// percentages reads the levels of intervals, in ascending order.
type percentages []float64

// Read implements args.Custom.
func (p *percentages) Read(a args.Arg) {
	all := slices.Clone(a.Floats())
	if len(all) == 0 || !(slices.Min(all) > 0 && slices.Max(all) < 100) {
		panic(a.Refuse("percentages above 0 and below 100, or fractions"))
	}
	if slices.Max(all) < 1 {
		all = value.Map(all, func(level float64) float64 { return 100 * level })
	}
	value.SortFloats(a.Call, all)
	*p = all
}

type forecastArgs struct {
	Fit    *arimaFit   `arg:"fit"`
	Steps  *int        `arg:"h = NULL" min:"1"`
	Levels percentages `arg:"level = c(80, 95)"`
	Future args.Arg    `arg:"xreg = NULL"`
}

func forecast(c *eval.Call, a forecastArgs) value.Value {
	f, usual := a.Fit, 10
	if a.Future.Given() {
		usual = 0
	} else if f.model.Period > 1 {
		usual = 2 * f.model.Period
	}
	mean, se := f.ahead(c, args.Or(a.Steps, usual), a.Future)
	c.Reserve(len(mean), 16*len(a.Levels))
	var lower, upper [][]float64
	var heads []string
	for _, level := range a.Levels {
		low, high := figure.Limits(mean, se, dist.QNorm((100-level)/200, dist.Upper))
		lower = append(lower, low)
		upper = append(upper, high)
		heads = append(heads, results.Exact(level)+"%")
	}
	when := f.future()
	return record.Encode(&outlook{
		Method: f.model.String(),
		Fit:    f,
		Levels: a.Levels,
		Mean:   when.ts(value.New(mean)),
		Lower:  when.ts(record.ByColumns(lower, nil, heads).Value()),
		Upper:  when.ts(record.ByColumns(upper, nil, heads).Value()),
		Series: f.Series,
		Doubts: f.Doubts,
	})
}

// table has a row for each step: the forecast, and the limits of each level.
func (o *outlook) table(h value.Host) value.Value {
	h.Reserve(len(o.mean), 8*(2*len(o.Levels)+1))
	heads := []string{"Point Forecast"}
	columns := [][]float64{o.mean}
	for j, level := range o.Levels {
		heads = append(heads, "Lo "+results.Exact(level), "Hi "+results.Exact(level))
		columns = append(columns, o.lower[j], o.upper[j])
	}
	when := clockOf(o.Mean)
	times := value.MapSlowly(h, value.Span(0, len(o.mean)), func(t int) string { return when.after(t).label() })
	if at := o.Fit.Following(len(o.Fit.model.Y)-1, len(o.mean)); at != nil && o.Fit.Time != nil {
		times = value.Map(at, o.Fit.Clock.Kind.Label)
	}
	return record.ByColumns(columns, times, heads).Value()
}

// Report implements fit.Reporter. That of a summary starts with the fit's.
func (o *outlook) Report(c *eval.Call) *document.Document {
	doc := &document.Document{}
	if slices.Contains(o.Classes, "summary.forecast") {
		doc = o.Fit.Report(c)
	}
	t := fit.Tabulate(c, o.table(c), 4, document.PDecimals)
	t.Title = []string{"Forecasts from " + o.Method}
	t.Spaced = true
	doc.Add(t)
	return doc
}

type outlookArg struct {
	Forecast *outlook `arg:"object"`
}

type frameArgs struct {
	Forecast *outlook `arg:"x"`
}

func asFrame(c *eval.Call, a frameArgs) value.Value {
	return c.Invoke("as.data.frame", a.Forecast.table(c))
}

type plotForecastArgs struct {
	frameArgs
	figure.ViewArgs
}

func plotForecast(c *eval.Call, a plotForecastArgs) value.Value {
	o := a.Forecast
	y := o.Fit.model.Y
	line := figure.Along(c, o.Fit.clock.ts(value.New(slices.Concat(y, o.mean))))
	ahead := line.Times[len(y):]
	line.Times = line.Times[:len(y)]
	var bands []chart.Band
	for j, level := range slices.Backward(o.Levels) {
		c.Reserve(len(ahead)+16, 16)
		band := figure.Band(nil, o.lower[j], o.upper[j], level/100)
		band.Color = chart.Tint(chart.Blue, 0.4-0.2*float64(j+1)/float64(len(o.Levels))) // the widest is the palest
		bands = append(bands, band)
	}
	return graphics.DrawViews(c, []int{1}, graphics.Single(func() *chart.Panel {
		return line.Forecast(figure.SeriesName(o.Fit.Call, "y", "x"), y, ahead, o.mean, bands...)
	}))
}
