package ardl

import (
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

const forecastClass = "ardl_forecast"

// outlook is the result of forecast.
type outlook struct {
	Mean  []float64 `field:"fit"`
	SE    []float64 `field:"se,late"`
	Lower []float64 `field:"lwr,late" len:"fit"`
	Upper []float64 `field:"upr,late" len:"fit"`
	Past  *past     `field:"past,attr,omit"`
}

// past is the end of the sample, which the plot shows.
type past struct {
	Name     string                `field:"name"`
	Time     value.Value           `field:"time"`
	Y        []float64             `field:"y" len:"time"`
	Step     float64               `field:"step"`       // the mean distance of two times
	Ahead    record.Named[float64] `field:"ahead,late"` // the time of each forecast, by its row name
	Level    float64               `field:"level"`
	Training *fit.Training         `field:"training,late"`
}

func (*outlook) Class() []string { return []string{forecastClass, "data.frame"} }
func (*outlook) Origin() string  { return "a result of forecast()" }

// Path implements fit.Forecast.
func (o *outlook) Path(*eval.Call) (value.Value, *fit.Training) {
	if o.Past == nil {
		return value.New(o.Mean), nil
	}
	return value.New(o.Mean), o.Past.Training
}

// horizonArgs say what to forecast.
type horizonArgs struct {
	Newdata args.Arg `arg:"newdata = NULL"`
	H       *int     `arg:"h = NULL" min:"1"`
}

// limitArgs say how to set the limits of a forecast.
type limitArgs struct {
	Level      float64 `arg:"level = 0.95" is:"level"`
	ParamError bool    `arg:"param_error = FALSE"`
}

type forecastArgs struct {
	Fit *levels.Fit `arg:"fit"`
	horizonArgs
	limitArgs
	Bootstrap resamples `arg:"bootstrap = 0"`
}

// limitRule is how a forecast sets its limits.
type limitRule struct {
	ardl.ForecastOptions
	unchosen bool // the caller has said nothing about the error in the coefficients
}

func (a limitArgs) rule() limitRule {
	return limitRule{ForecastOptions: ardl.ForecastOptions{Level: a.Level, ParamError: a.ParamError}}
}

func forecast(c *eval.Call, a forecastArgs) value.Value {
	limits := a.rule()
	limits.Resamples = int(a.Bootstrap)
	limits.Seed = a.Bootstrap.seed(c)
	limits.unchosen = a.Bootstrap == 0 && !c.Has("param_error")
	f, at := forecastAhead(c, a.Fit, a.horizonArgs, limits)
	about := fit.About{
		Title:   "Forecasts of " + a.Fit.Response() + ", with " + results.Percent(a.Level) + " limits",
		Notes:   []string{"The regressors are taken as known."},
		Counter: "step",
	}
	if a.Bootstrap > 0 {
		about.Notes = append(about.Notes,
			"The limits are from a bootstrap, with "+results.Counted(int(a.Bootstrap), "resample")+".")
	}
	rows := &outlook{f.Mean, f.SE, f.Lower, f.Upper, pastOf(c, a.Fit, len(f.Mean), a.Level)}
	labels := a.Fit.RowNames(at)
	if labels == nil {
		return fit.Titled(c, record.Encode(rows), about, a.Fit.Cautions...)
	}
	about.Counter = ""
	rows.Past.Ahead = record.Name(value.AsStrings(c, labels), value.AsFloats(c, a.Fit.Clock.Kind.Value(at)))
	return fit.Titled(c, value.WithAttr(record.Encode(rows), "row.names", labels), about, a.Fit.Cautions...)
}

func pastOf(c *eval.Call, f *levels.Fit, h int, level float64) *past {
	m := f.Model
	y := m.Response(ardl.Levels)
	from := max(m.N()-figure.Recent(h), 0)
	p := &past{
		Name:     f.Response(),
		Time:     f.Periodic(c, m.Sample[from:]),
		Y:        slices.Clone(y[from:]),
		Step:     1,
		Level:    level,
		Training: fit.NewTraining(y, m.Fitted(ardl.Levels), 1),
	}
	if last := len(p.Y) - 1; last > 0 {
		times := value.AsFloats(c, p.Time)
		periods := m.Periods()[from:]
		p.Step = (times[last] - times[0]) / float64(periods[last]-periods[0])
	}
	return p
}

type predictArgs struct {
	objectArg
	horizonArgs
	Interval string `arg:"interval = c('none', 'prediction')"`
	limitArgs
}

func predict(c *eval.Call, a predictArgs) value.Value {
	limits := a.Interval == "prediction"
	if !a.Newdata.Given() && a.H == nil {
		if limits || a.ParamError {
			panic(value.Errorf("limits are for forecasts; give newdata or h"))
		}
		return value.New(a.Fit.Model.Fitted(ardl.Levels))
	}
	f := a.predictions(c)
	if !limits {
		return value.New(f.Mean)
	}
	return record.ByColumns([][]float64{f.Mean, f.Lower, f.Upper}, nil, []string{"fit", "lwr", "upr"}).Value()
}

// predictions matches new rows by time if it can, unless h asks for a forecast.
func (a predictArgs) predictions(c *eval.Call) *ardl.Forecast {
	newdata := readNewdata(a.Newdata)
	if newdata == nil || a.H != nil {
		f, _ := forecastAhead(c, a.Fit, a.horizonArgs, a.rule())
		return f
	}
	if at := a.Fit.Dated.Times(c, newdata); at != nil {
		return predictByTime(c, a.Fit, newdata, at, a.rule())
	}
	return followPlan(c, a.Fit, newdata, sample.Scenario(newdata.Rows), a.rule())
}

// forecastAhead gives the forecasts to report, and their times or nil.
func forecastAhead(
	c *eval.Call, f *levels.Fit, horizon horizonArgs, limits limitRule,
) (*ardl.Forecast, []float64) {
	newdata := readNewdata(horizon.Newdata)
	if newdata == nil {
		h := args.Or(horizon.H, f.Model.PeriodsAhead())
		if h == 0 {
			panic(value.Errorf("there is no horizon, as the sample runs to the end of the data; " +
				"give newdata, or h if the model has no regressors"))
		}
		if terms := f.Stored.FromY; len(terms) > 0 {
			c.Warnf("the forecast takes %s from the data, and so may read the future of %s; give newdata, "+
				"or write the term with L() and d() around %[2]s", results.Listed(terms), f.Response())
		}
		limits.H = h
		ahead := runForecast(c, f, limits, "give its future values in newdata, or lower h")
		return ahead, f.Following(lastRow(f), h)
	}
	plan := f.Ahead(c, newdata, lastRow(f), args.Or(horizon.H, 0))
	ahead := followPlan(c, f, newdata, plan, limits)
	for _, column := range []*[]float64{&ahead.Mean, &ahead.SE, &ahead.Lower, &ahead.Upper} {
		*column = numeric.Pick(*column, plan.Reported())
	}
	return ahead, f.Reported(plan, lastRow(f))
}

// runForecast adds a hint to the error for a value that the forecast lacks.
func runForecast(c *eval.Call, f *levels.Fit, limits limitRule, hint string) *ardl.Forecast {
	ahead, err := f.Model.Forecast(c.Context(), limits.ForecastOptions)
	if missing := (*ardl.MissingError)(nil); errors.As(err, &missing) {
		panic(value.Errorf("%w; %s", err, hint))
	}
	value.Check(err)
	if limits.unchosen && !f.Model.Exact() {
		limits.ParamError = true
		warnIfNarrow(c, ahead, value.Must(f.Model.Forecast(c.Context(), limits.ForecastOptions)))
	}
	return ahead
}

// warnIfNarrow warns if the error in the coefficients raises some standard error by over 10%.
func warnIfNarrow(c *eval.Call, plain, full *ardl.Forecast) {
	rise := 0.0
	for s, se := range plain.SE {
		rise = max(rise, full.SE[s]/se-1)
	}
	if rise > 0.1 {
		c.Warnf("the limits are too narrow, as the error in the coefficients would widen them by up "+
			"to %.0f%%; "+
			"give bootstrap = 999 or param_error = TRUE, or param_error = FALSE to keep them", 100*rise)
	}
}

func plotForecast(c *eval.Call, a frameArgs) value.Value {
	x := a.X.Value()
	if a.lacks("fit", "lwr", "upr") || value.GetAttr(x, "past") == nil {
		return c.NextMethod()
	}
	o := record.Decode[outlook](c, x)
	line := figure.Along(c, o.Past.Time)
	if len(line.Times) == 0 || len(value.RowNames(x)) != len(o.Mean) {
		panic(record.Damaged(o.Origin(), "time"))
	}
	// The row names are the periods or the steps, also after some rows were dropped.
	ahead := value.MapSlowly(c, value.RowNames(x), func(name string) float64 {
		if at := slices.Index(o.Past.Ahead.Names, name); at >= 0 {
			return o.Past.Ahead.Values[at]
		}
		step, _ := value.ParseNumber(name)
		return line.Times[len(line.Times)-1] + step*o.Past.Step
	})
	band := figure.Band(nil, o.Lower, o.Upper, o.Past.Level)
	return graphics.Draw(c, chart.NewPage(line.Forecast(o.Past.Name, o.Past.Y, ahead, o.Mean, band)))
}
