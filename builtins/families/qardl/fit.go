package qardl

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/args"
	"github.com/tsl-lang/tsl/builtins/kit/fit"
	"github.com/tsl-lang/tsl/builtins/kit/quantile"
	"github.com/tsl-lang/tsl/builtins/kit/record"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

type dataArgs struct {
	Formula args.Arg `arg:"formula"`
	Data    args.Arg `arg:"data = NULL"`
}

type errorsArg struct {
	SE qardl.SE `arg:"se = 'iid'" of:"iid robust nid cks"`
}

// covariates returns each term on the right of a formula as one series.
func covariates(c *eval.Call, frame *formula.Frame) (d qardl.Data) {
	d.Names, d.X = sample.Regressors(c.Thread, frame, sample.Advice{OwnLags: "p sets its lags"})
	return d
}

type timeArg struct {
	Time args.Lazy `arg:"time = NULL"`
}

// input is the series of a call, in consecutive periods.
type input struct {
	qardl.Data
	frame  *formula.Frame
	source *sample.Source
	layout sample.Layout
}

// read gives the series of a model with or without a constant.
func (a dataArgs) read(c *eval.Call, source *sample.Source, constant bool) input {
	frame := source.Frame(formula.Arg(c, a.Formula.Name))
	y := frame.Response(c.Thread)
	in := input{covariates(c, frame), frame, source, source.Layout(len(y))}
	in.Y = in.layout.Series(y)
	in.X = value.Map(in.X, in.layout.Series)
	if !frame.Terms.Intercept && constant {
		c.Warnf("the - 1 or + 0 in the formula is ignored; use constant = FALSE to drop the intercept")
	} else if !frame.Terms.Intercept {
		c.Warnf("the - 1 or + 0 in the formula is ignored; constant alone decides the intercept")
	}
	return in
}

type fitArgs struct {
	dataArgs
	Tau quantile.Taus `arg:"tau = c(0.25, 0.5, 0.75)"`
	P   int           `arg:"p = 0" min:"0"`
	Q   int           `arg:"q = 0" min:"0"`
	largestArgs
	ECM      bool `arg:"ecm = FALSE"`
	Constant bool `arg:"constant = TRUE"`
	errorsArg
	timeArg
}

func fitQARDL(c *eval.Call, a fitArgs) value.Value {
	open := sample.Open
	if a.SE == qardl.CKS { // its covariances sum over all periods
		open = sample.OpenUnbroken
	}
	in := a.read(c, open(c), a.Constant)
	frame, d := in.frame, in.Data
	o := qardl.Options{Tau: a.Tau, SE: a.SE, Orders: qardl.Orders{P: a.P, Q: a.Q, Constant: a.Constant}}
	f := &result{
		Response: ast.Deparse(frame.Terms.Variables[0]),
		Names:    d.Names,
		ECM:      a.ECM,
		Constant: a.Constant,
		Formula:  frame.Formula,
		Terms:    frame.TermsValue(),
		Data:     a.Data.Opt(),
	}
	if o.P == 0 || o.Q == 0 {
		f.Grid = chooseOrders(c, d, &o.Orders, a.largestArgs)
	}
	m := value.Must(qardl.Fit(c.Context(), d, o))
	f.settings = newSettings(c, o, m.K)
	f.N = len(m.Y)
	rows := in.layout.Rows(m.Rows)
	f.Dated = in.source.Dated(rows)
	f.Add(in.source.Cautions(rows, max(o.P, o.Q-1))...)
	if a.ECM {
		f.Correction = &correction{}
	}
	if len(m.NoErrors) > 0 {
		f.Caution("standard errors and tests are NA at tau = %s: too many residuals are tied, "+
			"or too few lie near that quantile, "+
			"to estimate their density", listTaus(m.NoErrors))
	}
	f.addFamilies(c, m)
	f.addCautions(c, m)
	f.addRegressions(c, m, m.Names(d), f.Numbers(rows))
	return fit.Return(c, f)
}

// chooseOrders fills in the orders that are 0, and returns the grid of the search.
func chooseOrders(c *eval.Call, d qardl.Data, o *qardl.Orders, largest largestArgs) *record.Matrix {
	value.Check(qardl.CheckLength(len(d.Y)))
	best, grid := largest.search(c, d, o.Constant)
	var chosen []string
	if o.P == 0 {
		o.P = best.P
		chosen = append(chosen, fmt.Sprintf("p = %d", best.P))
	}
	if o.Q == 0 {
		o.Q = best.Q
		chosen = append(chosen, fmt.Sprintf("q = %d", best.Q))
	}
	c.Notef("BIC chose %s.", strings.Join(chosen, ", "))
	return &grid
}

// jointLabels names some rows at each quantile.
func jointLabels(names []string, tau []float64) []string {
	var labels []string
	for _, head := range quantile.Heads(tau) {
		for _, name := range names {
			labels = append(labels, head+":"+name)
		}
	}
	return labels
}

func jointCov(e qardl.Estimates, names []string, tau []float64) record.Matrix {
	labels := jointLabels(names, tau)
	return record.Matrix{Data: e.Cov, Rows: len(labels), Cols: len(labels), RowNames: labels, ColNames: labels}
}

// withinQuantiles stacks the blocks on the diagonal of a joint covariance.
func withinQuantiles(e qardl.Estimates, names []string, tau []float64) record.Array {
	var cells []float64
	for i := range e.Value {
		firstOfBlock := i - i%e.Rows
		cells = append(cells, e.Cov[i*len(e.Value)+firstOfBlock:][:e.Rows]...)
	}
	return record.Array{
		Data:  cells,
		Dims:  []int{e.Rows, e.Rows, len(tau)},
		Names: [][]string{names, names, quantile.Heads(tau)},
	}
}

func (f *result) addFamilies(c *eval.Call, m *qardl.Model) {
	for i, family := range f.all() {
		c.Poll()
		e := value.Must(m.Estimates(c.Context(), family))
		names := f.rowNames(family)
		into := f.of(family)
		switch {
		case family == qardl.Rho:
			into.Value.Data, into.SE.Data = e.Value, e.StdErrors()
		case e.Rows > 0:
			into.Value = byQuantile(e.Value, names, f.Tau)
			into.SE = byQuantile(e.StdErrors(), names, f.Tau)
		}
		if i < len(families) {
			f.Joint.Add(string(family), jointCov(e, names, f.Tau))
		}
		if i < len(families) && family != qardl.Rho {
			into.Cov = withinQuantiles(e, names, f.Tau)
		}
	}
	if slices.ContainsFunc(f.Beta.Value.Data, math.IsNaN) {
		f.Caution("beta is NA where rho is 0: the lags of y sum to 1, so there is no long run")
	}
	if m.SE != qardl.CKS { // the tests of beta need the covariance of its two sides
		sides := value.Must(m.Estimates(c.Context(), qardl.Ratio))
		f.RatioCov = new(jointCov(sides, append(slices.Clip(f.Names), "rho"), f.Tau))
	}
}

// addRegressions adds the regressions behind the fit, each as rq would return it.
func (f *result) addRegressions(c *eval.Call, m *qardl.Model, names []string, numbers []int) {
	var right ast.Expr = &ast.Number{Value: 0}
	for j, name := range names {
		if j == 0 && m.Constant {
			right = &ast.Number{Value: 1}
		} else {
			right = ast.NewCall("+", right, &ast.Name{Name: name})
		}
	}
	model := value.NewFormula(ast.NewCall("~", &ast.Name{Name: "y"}, right), nil)
	rows := value.Map(numbers, func(t int) string { return strconv.Itoa(t + 1) })
	f.OLS = record.Name(names, m.LeastSquares())
	shared := quantile.Regression{
		X: record.ByColumns(m.Z, rows, names), Y: record.Name(rows, m.Y), OLS: f.OLS,
		Method: "br", Formula: model, Call: f.Call, Terms: model,
	}
	var coefs [][]float64
	var regressions []value.Value
	for i, solution := range m.Fits {
		coefs = append(coefs, solution.Coef)
		regressions = append(regressions,
			record.Encode(shared.WithFits(c, m.Z, m.Fits[i:i+1], solution.Residuals)))
		f.RawCov = append(f.RawCov, record.Square(names, value.Must(m.Covariance(c.Context(), i))))
	}
	f.Raw = record.ByColumns(coefs, names, quantile.Heads(f.Tau))
	f.Regressions = value.New(regressions)
}
