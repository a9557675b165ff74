package qardl

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/qardl"
)

// storedFit is a result of qardl, read back.
type storedFit struct {
	results.Reader
	qardl.Options
	terms []string
	call  *eval.Call
}

// readFit reads an argument that is a fit, or its summary.
func readFit(c *eval.Call, param string) storedFit {
	if fit := c.Arg(param); !value.Inherits(fit, "qardl") && !value.Inherits(fit, "summary.qardl") {
		panic(c.Refuse(param, "a fit from qardl()"))
	}
	return fitOf(c, c.Arg(param))
}

func fitOf(c *eval.Call, fit value.Value) storedFit {
	r := results.Read(c, fit, "a fit from qardl()")
	s := storedFit{Reader: r, call: c, terms: r.Strings("indepvars"), Options: qardl.Options{Tau: readTau(r), SE: qardl.SE(r.String("se")),
		Orders: qardl.Orders{P: r.Int("p"), Q: r.Int("q"), Constant: r.Bool("constant")}}}
	if size := r.Get("raw_coefs").Len(); min(s.P, s.Q) < 1 || s.Lead() > size || s.Width(len(s.terms))*len(s.Tau) != size {
		panic(r.Damaged("raw_coefs"))
	}
	return s
}

// block is a family as it is shown: the row runs fastest, then the quantile.
type block struct {
	family       qardl.Family
	names        []string
	estimate, se []float64
}

func (s storedFit) block(f qardl.Family) block {
	from, names := s.Reader, rowNames(f, s.Orders, s.terms)
	if len(names) == 0 {
		return block{family: f}
	}
	if slices.Contains(ecmFamilies, f) {
		from = s.Part("ecm_result")
	}
	size := len(names) * len(s.Tau)
	return block{f, names, from.Floats(string(f), size), from.Floats(string(f)+"_se", size)}
}

// every takes element first of each so many.
func every(xs []float64, first, stride int) (out []float64) {
	for i := first; i < len(xs); i += stride {
		out = append(out, xs[i])
	}
	return out
}

func (s storedFit) estimates(f qardl.Family) qardl.Estimates {
	b := s.block(f)
	return qardl.Estimates{Rows: len(b.names), Value: b.estimate, Cov: s.Part("joint_cov").Floats(string(f), len(b.estimate)*len(b.estimate))}
}

func (s storedFit) coefficients() [][]float64 {
	return sample.Split(s.Floats("raw_coefs", results.AnyLength), s.Width(len(s.terms)), len(s.Tau))
}

// ratio gives the two sides of beta, or nil if its tests do not use them.
func (s storedFit) ratio() *qardl.Estimates {
	if s.SE == qardl.CKS {
		return nil
	}
	e := &qardl.Estimates{Rows: len(s.terms) + 1}
	for _, b := range s.coefficients() {
		e.Value = append(e.Value, s.Values(qardl.Ratio, len(s.terms), b)...)
	}
	e.Cov = s.Floats("longrun_cov", len(e.Value)*len(e.Value))
	return e
}

// byType gives the field of from that the argument type and a suffix name.
func byType(c *eval.Call, from value.Value, suffix string) value.Value {
	r := results.Read(c, from, "a fit from qardl()")
	field := func(name string) value.Field {
		r.Floats(name+suffix, results.AnyLength)
		return value.F(name, r.Get(name+suffix))
	}
	if name := c.Choice("type", append([]string{"all"}, results.Texts(families[:4])...)...); name != "all" {
		return field(name).Value
	}
	return value.Record(value.Map(results.Texts(families[:3]), field)...)
}

func vcov(c *eval.Call) value.Value {
	if c.Bool("joint") {
		return byType(c, readFit(c, "object").List("joint_cov"), "")
	}
	return byType(c, c.Arg("object"), "_cov")
}

// byRow joins a field of the regressions at the quantiles in these positions, or at all.
func (s storedFit) byRow(field string, at ...int) value.Value {
	fits, n := s.List("qr_fits").Data, s.Int("nobs")
	if len(fits) != len(s.Tau) || n < 1 {
		panic(s.Damaged("qr_fits"))
	}
	if at == nil {
		at = value.Span(0, len(fits))
	}
	var cells []float64
	for _, i := range at {
		cells = append(cells, results.Read(s.call, fits[i], "a fit from qardl()").Floats(field, n)...)
	}
	return value.Matrix(cells, n, len(at), nil, results.Pick(heads(s.Tau), at))
}

func predict(c *eval.Call) value.Value {
	s := readFit(c, "object")
	at := value.Span(0, len(s.Tau))
	if c.Opt("tau") != nil {
		at = value.Map(c.Floats("tau"), func(tau float64) int {
			i := slices.IndexFunc(s.Tau, func(t float64) bool { return numeric.Round(t, 8) == numeric.Round(tau, 8) })
			if i < 0 {
				panic(value.Errorf("tau = %s was not fitted; the fit has %s", results.Exact(tau), strings.Join(value.Map(s.Tau, results.Exact), ", ")))
			}
			return i
		})
	}
	if len(at) == 0 {
		panic(c.Refuse("tau", "one or more of the fitted quantiles"))
	}
	if c.Opt("newdata") == nil {
		return s.byRow("fitted.values", at...)
	}
	d := s.newData(formula.Data(c.Thread, c.Arg("newdata")))
	c.Reserve(len(d.Y), 16*len(at))
	columns := value.Must(s.Predict(d, results.Pick(s.coefficients(), at)))
	return results.ByColumns(columns, nil, results.Pick(heads(s.Tau), at))
}

// newData evaluates the formula on other periods. A series must come from them,
// never from the workspace.
func (s storedFit) newData(data *value.List) qardl.Data {
	c, terms, old := s.call, s.Formula("terms"), formula.Data(s.call.Thread, s.Get("data"))
	for _, name := range formula.Names(terms.Expr) {
		outer := c.Lookup(name, terms.Scope)
		isSeries := outer == nil || outer.Len() >= s.Int("nobs") || old != nil && value.Get(old, name) != value.Null
		if isSeries && value.Get(data, name) == value.Null {
			panic(value.Errorf("newdata has no variable %q; it needs the response and every covariate", name))
		}
	}
	left, _ := formula.Sides(terms.Expr.(*ast.Call))
	if left == nil {
		panic(s.Damaged("terms"))
	}
	d := covariates(c, formula.NewRows(c.Thread, terms, value.Null, data, formula.NAPass))
	d.Y = formula.Numbers(c, ast.Deparse(left), formula.Variable(c.Thread, left, data, terms.Scope))
	return d
}
