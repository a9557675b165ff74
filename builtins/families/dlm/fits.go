package dlm

import (
	"fmt"
	"slices"
	"strings"

	levels "github.com/tsl-lang/tsl/builtins/families/ardl"
	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/dlm"
)

const (
	aFit         = "a fit from dlm(), polyDlm(), koyckDlm() or ardlDlm()"
	vectorColumn = "y.t"
)

func finite(c *eval.Call) value.Value {
	in, q := readInput(c, "x", "y"), readOrder(c, "q", 0)
	lags := dlm.Lags{Skip: q}
	for j, gone := range in.removals(c, "remove", c.Arg("remove")) {
		lags.X = append(lags.X, without(c, in.X[j].Name, in.lagsTo("q", 0, q), in.takeIntercept(c, gone)))
	}
	if lags.NoIntercept = in.noIntercept; len(in.X) > 1 {
		lags.Skip, _ = lags.Longest()
	}
	m := value.Must(dlm.Fit(c.Context(), in.Data, lags))
	model, design := linear(c, m.Regression, in.responseColumn())
	return in.fitValue(c, fmt.Sprintf("Finite distributed lag model of %s, to lag %d", in.describe(), lags.Skip), m, model,
		value.F("designMatrix", design), value.F("k", value.Int(len(in.X))), value.F("q", number(lags.Skip)), value.F("removed", c.Opt("remove")))
}

func autoregressive(c *eval.Call) value.Value {
	in, p, q := readInput(c, "X", "Y"), readOrder(c, "p", 0), readOrder(c, "q", 0)
	ofX, ofY := removalParts(c)
	lags := dlm.Lags{Y: without(c, in.Y.Name, in.lagsTo("q", 1, q), in.takeIntercept(c, numbersIn(c, "remove$q", ofY)))}
	for j, gone := range in.removals(c, "remove$p", ofX) {
		lags.X = append(lags.X, without(c, in.X[j].Name, in.lagsTo("p", 0, p), gone))
	}
	lags.NoIntercept = in.noIntercept
	m := value.Must(dlm.Fit(c.Context(), in.Data, lags))
	model, design := linear(c, m.Regression, in.responseColumn())
	p, q = lags.Longest()
	return in.fitValue(c, fmt.Sprintf("Autoregressive distributed lag model of %s, with p = %d and q = %d", in.describe(), p, q), m, model,
		value.F("designMatrix", design), value.F("order", numbers(p, q)), value.F("removed", c.Opt("remove")))
}

func polynomial(c *eval.Call) value.Value {
	in, q, k, show := readInput(c, "x", "y"), readOrder(c, "q", 1), readOrder(c, "k", 1), c.Bool("show.beta")
	a := value.Must(dlm.FitAlmon(c.Context(), in.Data, dlm.AlmonOptions{Length: q, Degree: k, NoIntercept: in.noIntercept, Prefix: !in.vectors}))
	model, _ := linear(c, a.Regression, in.responseColumn())
	names, z := a.Beta.Names, len(a.Names)-len(in.X)*(k+1)
	tests := slices.Collect(slices.Chunk(levels.CoefTable(a.Beta).Data, len(names)))
	betas := value.Record(
		value.F("beta", value.Matrix(tests[0], len(names), 1, names, nil)), value.F("stDev.beta", value.Nums(tests[1]...).Named(names...)),
		value.F("cov.beta", results.Covariance(names, a.Beta.Cov)),
		value.F("t.value", value.Nums(tests[2]...).Named(names...)), value.F("t.pr", value.Nums(tests[3]...).Named(names...)))
	fit := in.fitValue(c, fmt.Sprintf("Polynomial distributed lag model of %s, to lag %d, of degree %d", in.describe(), q, k), a.Model, model,
		value.F("designMatrix", value.Matrix(slices.Concat(a.Columns[z:]...), len(a.Y), len(a.Names)-z, nil, a.Names[z:])),
		value.F("designMatrix.x", frameOf(append([]dlm.Series{{Name: vectorColumn, Values: a.Y}}, a.Lagged...), a.Rows)),
		value.F("transformation.matrix", value.MatrixOf(k+1, q+1, nil, nil, func(j, s int) float64 { return a.Powers[j][s] })),
		value.F("beta.coefficients", betas))
	if show {
		printBetas(c, regress.ReportPrinter(c), results.Read(c, betas, aFit))
	}
	return fit
}

func (in input) describe() string { return in.Y.Name + " on " + strings.Join(in.regressors(), ", ") }

func (in input) responseColumn() string {
	if in.vectors {
		return vectorColumn
	}
	return in.Y.Name
}

// fitValue makes the fit of the builtin that is called. Its field equation holds what forecasts and plots need.
func (in input) fitValue(c *eval.Call, title string, m *dlm.Model, model value.Value, more ...value.Field) value.Value {
	byRegressor := func(columns [][]float64) value.Value {
		return value.New(value.Map(columns, func(x []float64) value.Value { return value.New(x) })).Named(in.regressors()...)
	}
	equation := value.Record(
		value.F("y", value.New(in.Y.Values)), value.F("x", byRegressor(sample.Values(in.X))),
		value.F("intercept", value.Num(m.Equation.Intercept)), value.F("on.x", byRegressor(m.Equation.X)), value.F("on.y", value.New(m.Equation.Y)),
		value.F("variance", value.Num(m.Equation.Variance)), value.F("weights", byRegressor(m.Weights)), value.F("weights.se", byRegressor(m.WeightSE)))
	if !in.vectors {
		more = append(more, value.F("formula", c.Arg("formula")))
	}
	if c.Given("data") {
		more = append(more, value.F("data", c.Arg("data")))
	}
	return in.wrap(c, c.Name(), title, in.Y.Name, m.Rows, model, append(more, value.F("equation", equation))...)
}

// wrap gives a regression the class of a fit, and the field about that describes it.
func (in input) wrap(c *eval.Call, kind, title, response string, rows []int, model value.Value, more ...value.Field) value.Value {
	about := value.Record(value.F("title", value.Str(title)), value.F("response", value.Str(response)), value.F("rows", value.Positions(rows)), value.F("dated", in.dated))
	fields := slices.Concat([]value.Field{value.F("model", model)}, more, []value.Field{value.F("call", c.Language()), value.F("about", about)})
	return value.Record(fields...).Classed(kind, fitClass)
}

// linear returns a regression as an lm, and its response and columns as a data frame.
func linear(c *eval.Call, r *dlm.Regression, response string) (model, design value.Value) {
	columns := []dlm.Series{{Name: response, Values: r.Y}}
	for j, name := range r.Names {
		if j > 0 || !r.Intercept {
			columns = append(columns, dlm.Series{Name: name, Values: r.Columns[j]})
		}
	}
	frame := frameOf(columns, r.Rows)
	fit := regress.FitColumns(c.Thread, frame, r.Intercept)
	fit.Design.Names = r.Names // without backticks
	return fit.Value(c), frame
}

// frameOf makes a data frame whose rows are named as these rows of the data.
func frameOf(columns []dlm.Series, rows []int) *value.List {
	values := value.Map(columns, func(s dlm.Series) value.Value { return value.New(s.Values) })
	return value.Frame(value.MakeUnique(sample.Names(columns), "_"), values).With("row.names", value.Positions(rows))
}

// number and numbers make doubles of orders, as R has them.
func number(x int) value.Value { return numbers(x) }

func numbers(xs ...int) *value.Double {
	return value.New(value.Map(xs, func(x int) float64 { return float64(x) }))
}
