package dlm

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

const aForecast = "a result of forecast()"

// perRegressor reads a field of a fit's equation that has numbers for each regressor.
func perRegressor(equation results.Reader, field string) []dlm.Series {
	return value.Map(value.Names(equation.List("x")), func(name string) dlm.Series {
		return dlm.Series{Name: name, Values: equation.Part(field).Floats(name, results.AnyLength)}
	})
}

func forecast(c *eval.Call) value.Value {
	fit := c.Arg("model")
	r := results.Read(c, fit, aFit)
	about := r.Part("about")
	if !r.Has("equation") {
		panic(value.Errorf("the regressions of ardlBound() do not forecast; fit the levels with ardlDlm() or ardl()"))
	}
	stored, h, level := r.Part("equation"), readOrder(c, "h", 1), c.Level("level")
	past := dlm.Data{Y: dlm.Series{Name: about.String("response"), Values: stored.Floats("y", results.AnyLength)}, X: perRegressor(stored, "x")}
	equation := dlm.Equation{Intercept: stored.Float("intercept"), Y: stored.Floats("on.y", results.AnyLength), Variance: stored.Float("variance"),
		X: sample.Values(perRegressor(stored, "on.x"))}
	f := value.Must(equation.Forecast(c.Context(), past, readFuture(c, sample.Names(past.X), !r.Has("formula")), h, level))
	if h > 1 && len(equation.Y) > 1 {
		forecastNote.tell(c, "forecast")
	}
	forecasts, heads := value.Value(value.New(f.Mean)), []string{"Lower", "Estimate", "Upper"}
	if value.Inherits(fit, "ardlDlm") {
		heads = []string{results.Percent(level) + " LB", "Forecast", results.Percent(level) + " UB"}
	}
	if c.Bool("interval") {
		forecasts = value.Frame(heads, []value.Value{value.New(f.Lower), forecasts, value.New(f.Upper)})
	}
	chart := value.Record(value.F("response", about.Get("response")), value.F("dated", about.Get("dated")), value.F("y", stored.Get("y")),
		value.F("mean", value.New(f.Mean)), value.F("lower", value.New(f.Lower)), value.F("upper", value.New(f.Upper)), value.F("level", value.Num(level)))
	return value.Record(value.F("forecasts", forecasts), value.F("call", c.Language()), value.F("about", chart)).Classed(forecastClass)
}

// readFuture reads the argument x, with a path for each regressor. The one regressor of a fit on vectors may have any name.
func readFuture(c *eval.Call, names []string, anyName bool) [][]float64 {
	x := c.Arg("x")
	if list, ok := x.(*value.List); ok {
		return value.Map(names, func(name string) []float64 {
			at := slices.IndexFunc(value.Names(list), func(column string) bool { return column == name || ast.QuoteName(column) == name })
			if at < 0 && (!anyName || list.Len() != 1) {
				panic(value.Errorf("x has no column %q; it needs one for each of the terms %s", name, strings.Join(names, ", ")))
			}
			return formula.Numbers(c, "the column "+name+" of x", list.Data[max(at, 0)])
		})
	}
	cells := c.Floats("x")
	rows, cols := value.Shape(x)
	switch labels := value.DimNames(x, 0); {
	case len(names) == 1 && (rows == 1 || cols == 1):
		return [][]float64{cells}
	case !value.IsMatrix(x) || rows != len(names):
		panic(value.Errorf("x must have a row for each regressor (%s) and a column for each period, or be a data frame with a column for each regressor", strings.Join(names, ", ")))
	case !slices.Equal(labels, names) && slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(names))):
		c.Warnf("the rows of x are taken in the order of the formula (%s), and not by their names", strings.Join(names, ", "))
	case slices.Equal(value.ColNames(x), names):
		c.Warnf("the columns of x have the regressors' names, but its rows are taken as the regressors; use t(x) or a data frame")
	}
	return value.Map(value.Span(0, rows), func(j int) []float64 {
		return value.Map(value.Span(0, cols), func(t int) float64 { return cells[t*rows+j] })
	})
}

func printForecast(c *eval.Call) value.Value {
	text.Print(c.Thread, value.Get(c.Arg("x"), "forecasts"), text.PrinterFor(c).Digits)
	return c.Invisible(c.Arg("x"))
}
