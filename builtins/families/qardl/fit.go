package qardl

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// families lists those that every fit has, and ecmFamilies those of ecm = TRUE.
var (
	families    = []qardl.Family{qardl.Beta, qardl.Phi, qardl.Gamma, qardl.GammaSum, qardl.Rho}
	ecmFamilies = []qardl.Family{qardl.PhiStar, qardl.Theta, qardl.ThetaLags}
)

// chosenFamilies reads an argument that names one or more families.
func chosenFamilies(c *eval.Call, param string) (chosen []qardl.Family) {
	for _, name := range c.Strings(param) {
		if f := qardl.Family(eval.Choose(param, name, results.Texts(families))); !slices.Contains(chosen, f) {
			chosen = append(chosen, f)
		}
	}
	if chosen == nil {
		panic(c.Refuse(param, "one or more of "+strings.Join(results.Texts(families), ", ")))
	}
	return chosen
}

func numbered(prefix string, n int) []string {
	return value.Map(value.Span(1, n+1), func(i int) string { return fmt.Sprintf("%s_%d", prefix, i) })
}

// rowNames names the rows of a family.
func rowNames(f qardl.Family, o qardl.Orders, terms []string) (names []string) {
	switch f {
	case qardl.Phi:
		return numbered("phi", o.P)
	case qardl.PhiStar:
		return numbered("phi_star", o.P-1)
	case qardl.Rho:
		return []string{"rho"}
	case qardl.ThetaLags:
		for i := range (o.Q - 2) * len(terms) {
			names = append(names, fmt.Sprintf("d_%s_lag%d", terms[i%len(terms)], 1+i/len(terms)))
		}
		return names
	}
	return terms
}

func heads(tau []float64) []string {
	return value.Map(tau, func(t float64) string { return "tau=" + results.Exact(t) })
}

// stack makes an array of three dimensions, of which the first two have names.
func stack(cells []float64, rows, cols, layers []string) value.Value {
	array := results.Vector(cells).With("dim", value.Ints(len(rows), len(cols), len(cells)/(len(rows)*len(cols))))
	value.SetDimNames(array, rows, cols, layers)
	return array
}

// covariates returns each term on the right of a formula as one series.
func covariates(c *eval.Call, frame *formula.Frame) (d qardl.Data) {
	d.Names, d.X = sample.Regressors(c.Thread, frame, sample.Advice{OwnLags: "p sets its lags"})
	return d
}

// readData reads the arguments formula and data.
func readData(c *eval.Call) (*formula.Frame, qardl.Data) {
	frame := sample.Open(c).Frame(formula.Arg(c, "formula"))
	y, d := frame.Response(c.Thread), covariates(c, frame)
	if d.Y = y; !frame.Terms.Intercept && c.Bool("constant") {
		c.Warnf("the - 1 or + 0 in the formula is ignored; use constant = FALSE to drop the intercept")
	} else if !frame.Terms.Intercept {
		c.Warnf("the - 1 or + 0 in the formula is ignored; constant alone decides the intercept")
	}
	return frame, d
}

// readOptions reads p and q, which must be at least least, with se and constant.
func readOptions(c *eval.Call, tau []float64, least int) qardl.Options {
	return qardl.Options{Tau: tau, SE: qardl.SE(c.Choice("se", "iid", "robust", "nid", "cks")),
		Orders: qardl.Orders{P: c.AtLeast("p", least), Q: c.AtLeast("q", least), Constant: !c.Declares("constant") || c.Bool("constant")}}
}

func optionFields(c *eval.Call, o qardl.Options, k int) []value.Field {
	return []value.Field{value.F("tau", value.New(o.Tau)), value.F("p", value.Int(o.P)), value.F("q", value.Int(o.Q)), value.F("k", value.Int(k)),
		value.F("se", value.Str(string(o.SE))), value.F("call", c.Language())}
}

func fitQARDL(c *eval.Call) value.Value {
	frame, d := readData(c)
	o, most, ecm, grid := readOptions(c, sortedTau(c), 0), largestOrders(c), c.Bool("ecm"), value.Null
	if o.P == 0 || o.Q == 0 {
		value.Check(qardl.CheckLength(len(d.Y)))
		best := value.Must(qardl.SelectOrders(c.Context(), d, most))
		var chosen []string
		if o.P == 0 {
			o.P, chosen = best.P, append(chosen, fmt.Sprintf("p = %d", best.P))
		}
		if o.Q == 0 {
			o.Q, chosen = best.Q, append(chosen, fmt.Sprintf("q = %d", best.Q))
		}
		c.Notef("BIC chose %s.", strings.Join(chosen, ", "))
		grid = gridValue(best, most)
	}
	m := value.Must(qardl.Fit(c.Context(), d, o))
	if len(m.NoErrors) > 0 {
		c.Warnf("standard errors and tests are NA at tau = %s: too many residuals are tied, or too few lie near that quantile, to estimate their density",
			strings.Join(value.Map(m.NoErrors, results.Exact), ", "))
	}
	ecmResult := value.Null
	if ecm {
		ecmResult = ecmValue(c, m, d.Names)
	}
	return value.Record(slices.Concat(familyFields(c, m, d.Names), rawFields(c, m, d), optionFields(c, o, m.K), []value.Field{
		value.F("nobs", value.Int(len(m.Y))), value.F("depvar", value.Str(ast.Deparse(frame.Terms.Variables[0]))), value.F("indepvars", value.New(d.Names)),
		value.F("ecm", value.Flag(ecm)), value.F("constant", value.Flag(o.Constant)), value.F("formula", frame.Formula), value.F("terms", frame.TermsValue()),
		value.F("data", c.Arg("data")), value.F("bic_grid", grid), value.F("ecm_result", ecmResult),
	})...).Classed("qardl")
}

// estimateFields gives a family and its standard errors.
func estimateFields(m *qardl.Model, f qardl.Family, e qardl.Estimates, terms []string) []value.Field {
	shape := func(cells []float64) value.Value {
		switch {
		case e.Rows == 0:
			return value.Null
		case f == qardl.Rho:
			return results.Vector(cells)
		}
		return value.Matrix(results.WithNA(cells), e.Rows, len(m.Tau), rowNames(f, m.Orders, terms), heads(m.Tau))
	}
	return []value.Field{value.F(string(f), shape(e.Value)), value.F(string(f)+"_se", shape(e.StdErrors()))}
}

func jointValue(e qardl.Estimates, names []string, tau []float64) value.Value {
	var labels []string
	for _, head := range heads(tau) {
		labels = append(labels, value.Map(names, func(name string) string { return head + ":" + name })...)
	}
	return value.Matrix(results.WithNA(e.Cov), len(labels), len(labels), labels, labels)
}

func familyFields(c *eval.Call, m *qardl.Model, terms []string) (fields []value.Field) {
	var joint []value.Field
	for _, f := range families {
		c.Poll()
		e, names := value.Must(m.Estimates(c.Context(), f)), rowNames(f, m.Orders, terms)
		if f == qardl.Beta && slices.ContainsFunc(e.Value, math.IsNaN) {
			c.Warnf("beta is NA where rho is 0: the lags of y sum to 1, so there is no long run")
		}
		fields, joint = append(fields, estimateFields(m, f, e, terms)...), append(joint, value.F(string(f), jointValue(e, names, m.Tau)))
		if f != qardl.Rho {
			var blocks []float64
			for i := range e.Value {
				blocks = append(blocks, e.Cov[i*len(e.Value)+i-i%e.Rows:][:e.Rows]...)
			}
			fields = append(fields, value.F(string(f)+"_cov", stack(blocks, names, names, heads(m.Tau))))
		}
	}
	fields = append(fields, value.F("joint_cov", value.Record(joint...)))
	if m.SE != qardl.CKS { // the tests of beta need the covariance of its two sides
		fields = append(fields, value.F("longrun_cov", jointValue(value.Must(m.Estimates(c.Context(), qardl.Ratio)), append(slices.Clip(terms), "rho"), m.Tau)))
	}
	return fields
}

func ecmValue(c *eval.Call, m *qardl.Model, terms []string) value.Value {
	var fields []value.Field
	for _, f := range ecmFamilies {
		fields = append(fields, estimateFields(m, f, value.Must(m.Estimates(c.Context(), f)), terms)...)
	}
	return value.Record(fields...)
}

// rawFields gives the regressions behind a fit, each as rq would return it.
func rawFields(c *eval.Call, m *qardl.Model, d qardl.Data) []value.Field {
	names := m.Names(d)
	var right ast.Expr = &ast.Number{Value: 0}
	for j, name := range names {
		if j == 0 && m.Constant {
			right = &ast.Number{Value: 1}
		} else {
			right = ast.NewCall("+", right, &ast.Name{Name: name})
		}
	}
	f := value.NewFormula(ast.NewCall("~", &ast.Name{Name: "y"}, right), nil)
	r := regression{names: names, rows: value.Map(m.Rows, func(t int) string { return fmt.Sprint(t + 1) }), z: m.Z, y: m.Y, ols: m.LeastSquares(),
		fields: []value.Field{value.F("method", value.Str("br")), value.F("formula", f), value.F("call", c.Language()), value.F("terms", f)}}
	r.x = value.Matrix(slices.Concat(m.Z...), len(m.Y), len(names), r.rows, names)
	var coefs []float64
	var covariances, fits []value.Value
	for i, fit := range m.Fits {
		coefs, fits = append(coefs, fit.Coef...), append(fits, r.value(c, m.Fits[i:i+1], fit.Residuals))
		covariances = append(covariances, results.ByColumns(value.Must(m.Covariance(c.Context(), i)), names, names))
	}
	return []value.Field{value.F("raw_coefs", value.Matrix(coefs, len(names), len(m.Tau), names, heads(m.Tau))), value.F("raw_vcov", value.New(covariances)),
		value.F("qr_fits", value.New(fits)), value.F("ols_coefs", value.New(r.ols).Named(names...))}
}
