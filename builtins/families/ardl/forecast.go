package ardl

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/graphics"
	"github.com/tsl-lang/tsl/internal/formats/chart"
	"github.com/tsl-lang/tsl/lang/ast"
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
	Name     string        `field:"name"`
	Time     value.Value   `field:"time"`
	Y        []float64     `field:"y" len:"time"`
	Step     float64       `field:"step"` // the mean distance of two times
	Level    float64       `field:"level"`
	Training *fit.Training `field:"training,late"`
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
}

func forecast(c *eval.Call, a forecastArgs) value.Value {
	f := runForecast(c, a.Fit, a.horizonArgs, a.limitArgs)
	rows := &outlook{f.Mean, f.SE, f.Lower, f.Upper, pastOf(c, a.Fit, len(f.Mean), a.Level)}
	about := fit.About{
		Title:   "Forecasts of " + a.Fit.Response() + ", with " + results.Percent(a.Level) + " limits",
		Notes:   []string{"The regressors are taken as known."},
		Counter: "step",
	}
	return fit.Titled(c, record.Encode(rows), about, a.Fit.Cautions...)
}

func pastOf(c *eval.Call, f *levels.Fit, h int, level float64) *past {
	m := f.Model
	y := m.Response(ardl.Levels)
	from := max(m.N()-figure.Recent(h), 0)
	p := &past{
		Name:     f.Response(),
		Time:     value.TakeRows(c, f.Times(), m.Sample[from:]),
		Y:        slices.Clone(y[from:]),
		Step:     1,
		Level:    level,
		Training: fit.NewTraining(y, m.Fitted(ardl.Levels), 1),
	}
	if last := m.N() - 1; last > 0 {
		times, periods := value.AsFloats(c, f.Times()), m.Periods()
		p.Step = (times[m.Sample[last]] - times[m.Sample[0]]) / float64(periods[last]-periods[0])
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
	f := runForecast(c, a.Fit, a.horizonArgs, a.limitArgs)
	if !limits {
		return value.New(f.Mean)
	}
	return record.ByColumns([][]float64{f.Mean, f.Lower, f.Upper}, nil, []string{"fit", "lwr", "upr"}).Value()
}

func runForecast(c *eval.Call, f *levels.Fit, horizon horizonArgs, limits limitArgs) *ardl.Forecast {
	opts := ardl.ForecastOptions{H: f.Model.PeriodsAhead(), Level: limits.Level, ParamError: limits.ParamError}
	newdata := readNewdata(horizon.Newdata)
	if newdata != nil {
		opts.H = 0
		for _, column := range newdata.Data {
			rows, _ := value.Shape(column)
			opts.H = max(opts.H, rows)
		}
	}
	opts.H = args.Or(horizon.H, opts.H)

	hint := "give its future values in newdata, or lower h"
	switch {
	case opts.H == 0 && newdata != nil:
		panic(value.Errorf("newdata has no rows; give one for each period to forecast"))
	case opts.H == 0:
		panic(value.Errorf("there is no horizon, as the sample runs to the end of the data; give newdata, or h if the model has no regressors"))
	case newdata != nil:
		hint = "fill it in newdata, or lower h"
		if absent := rebuild(c, f, newdata, &opts); len(absent) > 0 {
			hint = "newdata has no column " + strings.Join(absent, ", ")
		}
	}
	ahead, err := f.Model.Forecast(c.Context(), opts)
	if missing := (*ardl.MissingError)(nil); errors.As(err, &missing) {
		panic(value.Errorf("%w; %s", err, hint))
	}
	return value.Must(ahead, err)
}

func readNewdata(a args.Arg) *value.List {
	v := a.Opt()
	if v != nil && value.IsAtomic(v) && value.Dim(v) == nil {
		panic(value.Errorf("newdata must be a data frame with a row for each future period, not %s; for a horizon, write h =", value.Describe(v)))
	}
	return formula.Data(a.Call.Thread, v)
}

// rebuild fills in the future of the regressors and exog by building their terms
// again with newdata appended. It returns the variables that newdata lacks.
func rebuild(c *eval.Call, f *levels.Fit, newdata *value.List, opts *ardl.ForecastOptions) []string {
	data, stored := f.Model.Data, f.Stored
	last := f.Sample[f.N-1]
	future := sample.Extend(c.Thread, stored.Variables, data.Grid, len(data.Y.Values), last, newdata, opts.H)
	frame := func(terms *value.Language, factorLevels value.Value) *formula.Frame {
		if terms == nil || ast.AsCall(terms.Expr, "~") == nil {
			panic(record.Damaged(f.Origin(), "terms"))
		}
		return future.Frame(terms, cmp.Or(factorLevels, value.Null))
	}
	ahead := func(fitted []ardl.Series, columns [][]float64) [][]float64 {
		if len(columns) != len(fitted) {
			panic(record.Damaged(f.Origin(), "terms"))
		}
		out := make([][]float64, len(columns))
		for j, column := range columns {
			name := fitted[j].Name
			if len(column) != future.Past+opts.H {
				panic(value.Errorf("the term %s cannot be extended with newdata; make it a column of the data and fit again", name))
			}
			if was, is := fitted[j].Values[last], column[future.Past-1]; math.Abs(was-is) > 1e-9*(math.Abs(was)+math.Abs(is)) {
				c.Warnf("the past of %s changes when newdata is appended, so the forecast does not match the fit; "+
					"make that term a column of the data", name)
			}
			out[j] = column[future.Past:]
		}
		return out
	}
	regressors := sample.Named(sample.Regressors(c.Thread, frame(f.Terms, nil), advice))
	opts.X = ahead(data.X, sample.Values(split(regressors, f.Asym, future.Grid)))
	if len(data.Exog) > 0 {
		_, columns := sample.Exog(c.Thread, frame(stored.ExogTerms, stored.ExogLevels))
		opts.Exog = ahead(data.Exog, columns)
	}
	return future.Absent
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
	// The row names are the steps, also after some rows were dropped.
	ahead := value.MapSlowly(c, value.RowNames(x), func(name string) float64 {
		step, _ := value.ParseNumber(name)
		return line.Times[len(line.Times)-1] + step*o.Past.Step
	})
	band := chart.Band{Low: o.Lower, High: o.Upper, Label: results.Percent(o.Past.Level) + " band"}
	return graphics.Draw(c, chart.NewPage(line.Forecast("Forecast of "+o.Past.Name, o.Past.Name, o.Past.Y, ahead, o.Mean, band)))
}
