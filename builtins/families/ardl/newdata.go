package ardl

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/levels"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/ardl"
)

// readNewdata gives nil if there is none.
func readNewdata(a args.Arg) *sample.Newdata {
	v := a.Opt()
	if v == nil {
		return nil
	}
	if value.IsAtomic(v) && value.Dim(v) == nil {
		panic(value.Errorf("newdata must be a data frame with a row for each future period, not %s; "+
			"for a horizon, write h =", value.Describe(v)))
	}
	newdata := sample.ReadNewdata(a)
	if newdata.Rows == 0 {
		panic(value.Errorf("newdata has no rows; give one for each period to forecast"))
	}
	return newdata
}

func historyOf(f *levels.Fit) sample.History {
	data := f.Model.Data
	return sample.History{Variables: f.Stored.Variables, Grid: data.Grid, Rows: len(data.Y.Values)}
}

// lastRow is the row of the data in which the sample ends.
func lastRow(f *levels.Fit) int { return f.Model.Sample[f.N-1] }

// formulasOf returns the terms of the main formula, and of any exog.
func formulasOf(f *levels.Fit) []*value.Language {
	formulas := []*value.Language{f.Terms}
	if len(f.Model.Data.Exog) > 0 {
		formulas = append(formulas, f.Stored.ExogTerms)
	}
	for _, terms := range formulas {
		if terms == nil || ast.AsCall(terms.Expr, "~") == nil {
			panic(record.Damaged(f.Origin(), "terms"))
		}
	}
	return formulas
}

// rebuild makes the regressors and exog again, on rows among which are new ones.
func rebuild(c *eval.Call, f *levels.Fit, future *sample.Future) ardl.Data {
	formulas := formulasOf(f)
	complete := func(names []string, columns [][]float64) []ardl.Series {
		for j, name := range names {
			columns[j] = future.Term(name, columns[j])
		}
		return sample.Named(names, columns)
	}
	data := ardl.Data{Grid: future.Grid}
	data.X = split(complete(sample.Regressors(c.Thread, future.Frame(formulas[0], value.Null), advice)),
		f.Asym, future.Grid)
	if len(formulas) > 1 {
		data.Exog = complete(sample.Exog(c.Thread,
			future.Frame(formulas[1], cmp.Or(f.Stored.ExogLevels, value.Null))))
	}
	if own := f.Model.Data; len(data.X) != len(own.X) || len(data.Exog) != len(own.Exog) {
		panic(record.Damaged(f.Origin(), "terms"))
	}
	return data
}

// followPlan forecasts each step of a plan, with the regressors and exog built from newdata.
func followPlan(
	c *eval.Call, f *levels.Fit, newdata *sample.Newdata, plan sample.Plan, limits limitRule,
) *ardl.Forecast {
	own := f.Model.Data
	last := lastRow(f)
	future := historyOf(f).Extend(c.Thread, last, newdata, plan)
	data := rebuild(c, f, future)
	ahead := func(fitted, rebuilt []ardl.Series) [][]float64 {
		out := make([][]float64, len(rebuilt))
		for j, x := range rebuilt {
			if was, is := fitted[j].Values[last],
				x.Values[future.Past-1]; math.Abs(was-is) > 1e-9*(math.Abs(was)+math.Abs(is)) {
				c.Warnf("the past of %s changes when newdata is appended, "+
					"so the forecast does not match the fit; "+
					"make that term a column of the data", fitted[j].Name)
			}
			out[j] = x.Values[future.Past:]
		}
		return out
	}
	limits.H = len(plan.Steps)
	limits.X, limits.Exog = ahead(own.X, data.X), ahead(own.Exog, data.Exog)
	hint := "fill it in newdata, or lower h"
	if lacking := future.Lacking(formulasOf(f)...); len(lacking) > 0 {
		hint = "newdata has no column " + strings.Join(lacking, ", ")
	}
	return runForecast(c, f, limits, hint)
}

// predictByTime gives a value for each new row, whose times are at: the forecast
// after the sample, and up to there the fitted equation.
func predictByTime(
	c *eval.Call, f *levels.Fit, newdata *sample.Newdata, at []float64, limits limitRule,
) *ardl.Forecast {
	missing := func() []float64 { return slices.Repeat([]float64{value.NAReal}, len(at)) }
	out := &ardl.Forecast{Mean: missing(), Lower: missing(), Upper: missing()}
	plan := f.Match(c, newdata.Name, at, lastRow(f), 0)
	if plan.ByTime {
		ahead := followPlan(c, f, newdata, plan, limits)
		for _, s := range plan.Reported() {
			row := plan.Steps[s].New
			out.Mean[row], out.Lower[row], out.Upper[row] = ahead.Mean[s], ahead.Lower[s], ahead.Upper[s]
		}
	}
	if len(plan.Reported()) == len(at) {
		return out
	}

	m := f.Model
	future, places := historyOf(f).Replace(c.Thread, f.Clock, lastRow(f), newdata, at)
	data := rebuild(c, f, future)
	if y := future.Response(f.Terms); y != nil {
		data.Y.Values = future.Term(f.Response(), y)
	} else {
		data.Y.Values = future.Kept(f.Response(), m.Data.Y.Values)
	}
	fitted := value.Must(m.Predict(data))
	if limits.ParamError {
		c.Warnf("param_error has no effect on the rows up to the end of the sample")
	}
	margin := m.Sigma() * dist.QT((1-limits.Level)/2, float64(m.DF), dist.Upper)
	for row, place := range places {
		if place >= 0 && !math.IsNaN(fitted[place]) {
			out.Mean[row], out.Lower[row], out.Upper[row] = fitted[place],
				fitted[place]-margin, fitted[place]+margin
		}
	}
	return out
}
