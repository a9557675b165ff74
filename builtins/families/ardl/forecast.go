package ardl

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/figure"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

const forecastClass = "ardl_forecast"

// forecastNamedModel takes the calls that found no method. It moves an argument
// named model to the front, so that the call dispatches on it.
func forecastNamedModel(c *eval.Call) value.Value {
	rest := c.DotFields()
	at := slices.IndexFunc(rest, func(f value.Field) bool { return f.Name == "model" })
	if at < 0 {
		panic(c.Refuse("fit", "a fit from ardl(), dlm() or another model that forecasts"))
	}
	args := []value.Field{value.F("", rest[at].Value)}
	if c.Has("fit") {
		args = append(args, value.F("", c.Arg("fit")))
	}
	return c.ApplyNamed(c.Builtin("forecast"), slices.Concat(args, rest[:at], rest[at+1:])...)
}

func forecast(c *eval.Call) value.Value {
	fit := fitArg(c, "fit")
	m := Model(c, fit)
	f := runForecast(c, fit, m)
	// The plot shows the end of the sample, and spaces the forecasts by its mean step.
	time, periods := Times(c, fit, m), m.Periods()
	times, last, step := value.AsFloats(c, time), m.N()-1, 1.0
	if last > 0 {
		step = (times[m.Sample[last]] - times[m.Sample[0]]) / float64(periods[last]-periods[0])
	}
	from := max(m.N()-figure.Recent(len(f.Mean)), 0)
	past := value.Record(
		value.F("name", value.Str(m.Data.Y.Name)), value.F("time", value.TakeRows(c, time, m.Sample[from:])),
		value.F("y", value.Nums(slices.Clone(m.Response(ardl.Levels)[from:])...)), value.F("step", value.Num(step)), value.F("level", c.Arg("level")))
	return value.FrameOf(
		value.F("fit", value.Nums(f.Mean...)), value.F("se", value.Nums(f.SE...)),
		value.F("lwr", value.Nums(f.Lower...)), value.F("upr", value.Nums(f.Upper...)),
	).Classed(forecastClass, "data.frame").With("past", past)
}

func predict(c *eval.Call) value.Value {
	fit, limits := fitArg(c, "object"), c.Choice("interval") == "prediction"
	if c.Opt("newdata") == nil && c.Opt("h") == nil {
		if limits || c.Bool("param_error") {
			panic(value.Errorf("limits are for forecasts; give newdata or h"))
		}
		return value.Nums(Model(c, fit).Fitted(ardl.Levels)...)
	}
	f := runForecast(c, fit, Model(c, fit))
	if !limits {
		return value.Nums(f.Mean...)
	}
	return value.Matrix(slices.Concat(f.Mean, f.Lower, f.Upper), len(f.Mean), 3, nil, []string{"fit", "lwr", "upr"})
}

// runForecast reads the arguments that forecast and predict share.
func runForecast(c *eval.Call, fit value.Value, m *ardl.Model) *ardl.Forecast {
	opts := ardl.ForecastOptions{H: m.PeriodsAhead(), Level: c.Level("level"), ParamError: c.Bool("param_error")}
	newdata := readNewdata(c)
	if newdata != nil {
		opts.H = 0
		for _, column := range newdata.Data {
			rows, _ := value.Shape(column)
			opts.H = max(opts.H, rows)
		}
	}
	if c.Opt("h") != nil {
		opts.H = c.AtLeast("h", 1)
	}
	hint := "give its future values in newdata, or lower h"
	switch {
	case opts.H == 0 && newdata != nil:
		panic(value.Errorf("newdata has no rows; give one for each period to forecast"))
	case opts.H == 0:
		panic(value.Errorf("there is no horizon, as the sample runs to the end of the data; give newdata, or h if the model has no regressors"))
	case newdata != nil:
		hint = "fill it in newdata, or lower h"
		if absent := rebuild(c, fit, m, newdata, &opts); len(absent) > 0 {
			hint = "newdata has no column " + strings.Join(absent, ", ")
		}
	}
	f, err := m.Forecast(c.Context(), opts)
	if missing := (*ardl.MissingError)(nil); errors.As(err, &missing) {
		panic(value.Errorf("%w; %s", err, hint))
	}
	return value.Must(f, err)
}

func readNewdata(c *eval.Call) *value.List {
	v := c.Opt("newdata")
	if v != nil && value.IsAtomic(v) && value.Dim(v) == nil {
		panic(value.Errorf("newdata must be a data frame with a row for each future period, not %s; for a horizon, write h =", value.Describe(v)))
	}
	return formula.Data(c.Thread, v)
}

// rebuild fills in the future of the regressors and exog by building their terms
// again with newdata appended. It returns the variables that newdata lacks.
func rebuild(c *eval.Call, fit value.Value, m *ardl.Model, newdata *value.List, opts *ardl.ForecastOptions) []string {
	r := results.Read(c, fit, aFit)
	model, last := r.Part("model"), m.Sample[m.N()-1]
	future := sample.Extend(c.Thread, model.List("variables"), m.Data.Grid, len(m.Data.Y.Values), last, newdata, opts.H)
	ahead := func(fitted []ardl.Series, columns [][]float64) [][]float64 {
		if len(columns) != len(fitted) {
			panic(r.Damaged("terms"))
		}
		out := make([][]float64, len(columns))
		for j, column := range columns {
			if len(column) != future.Past+opts.H {
				panic(value.Errorf("the term %s cannot be extended with newdata; make it a column of the data and fit again", fitted[j].Name))
			}
			if was, is := fitted[j].Values[last], column[future.Past-1]; math.Abs(was-is) > 1e-9*(math.Abs(was)+math.Abs(is)) {
				c.Warnf("the past of %s changes when newdata is appended, so the forecast does not match the fit; make that term a column of the data", fitted[j].Name)
			}
			out[j] = column[future.Past:]
		}
		return out
	}
	x := split(sample.Named(sample.Regressors(c.Thread, future.Frame(r.Formula("terms"), value.Null), advice)), pickedOf(c, fit), future.Grid)
	opts.X = ahead(m.Data.X, sample.Values(x))
	if len(m.Data.Exog) > 0 {
		_, z := sample.Exog(c.Thread, future.Frame(model.Formula("exog_terms"), model.Get("exog_levels")))
		opts.Exog = ahead(m.Data.Exog, z)
	}
	return future.Absent
}
