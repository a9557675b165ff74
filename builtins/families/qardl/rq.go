package qardl

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/families/regress"
	"github.com/tsl-lang/tsl/builtins/kit/results"
	"github.com/tsl-lang/tsl/builtins/kit/sample"
	"github.com/tsl-lang/tsl/builtins/library/formula"
	"github.com/tsl-lang/tsl/builtins/library/text"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/format"
	"github.com/tsl-lang/tsl/lang/value"
	"github.com/tsl-lang/tsl/models/quantreg"
)

// sortedTau reads the argument tau, in order and without repeats.
func sortedTau(c *eval.Call) []float64 {
	value.Check(quantreg.CheckTau(c.Floats("tau")...))
	return slices.Compact(slices.Sorted(slices.Values(c.Floats("tau"))))
}

func rqHeads(tau []float64) []string {
	rounded := value.Map(tau, func(t float64) float64 { return numeric.Round(t, 3) })
	return value.Map(format.Numbers(rounded, 7, 0), func(t string) string { return "tau= " + t })
}

// byQuantile shapes a column for each quantile: as a vector, if there is one.
func byQuantile(cells []float64, rows []string, tau []float64) value.Value {
	if len(tau) == 1 {
		return value.New(cells).Named(rows...)
	}
	return value.Matrix(cells, len(cells)/len(tau), len(tau), rows, rqHeads(tau))
}

// regression is what the results of rq on one design share.
type regression struct {
	names, rows []string
	z           [][]float64
	y, weights  []float64
	x           value.Value // z as a matrix
	ols         []float64
	fields      []value.Field
}

func rq(c *eval.Call) value.Value {
	tau, method := sortedTau(c), c.Choice("method", "br", "fn", "fnb", "pfn", "pfnb")
	frame := formula.NewFrame(c.Thread, formula.RequestOf(c))
	y, design := frame.Response(c.Thread), frame.Design(c.Thread)
	frame.CheckFinite("the response", y)
	for j, column := range design.Columns {
		frame.CheckFinite(design.Names[j], column)
	}
	problem, err := quantreg.New(c.Context(), design.Columns, y, frame.Weights)
	value.Check(quantreg.Named(err, design.Names))
	residuals := value.Make[float64](c, len(y)*len(tau)).Data
	fits := value.Must(problem.FitEach(c.Context(), tau, residuals))
	r := regression{names: design.Names, rows: frame.RowNames(), z: design.Columns, y: y, weights: frame.Weights, ols: problem.LeastSquares(),
		fields: []value.Field{value.F("method", value.Str(method)), value.F("formula", frame.Formula), value.F("call", c.Language()),
			value.F("terms", frame.TermsValue()), value.F("xlevels", frame.Levels(c)), value.F("na.action", frame.Omitted)}}
	r.x = design.Matrix(r.rows)
	return r.value(c, fits, residuals)
}

// value is the result of rq. It writes to residuals, which may be those of the fits.
func (r regression) value(c *eval.Call, fits []*quantreg.Fit, residuals []float64) value.Value {
	n := len(r.y)
	var tau, coef, loss []float64
	fitted := value.Make[float64](c, len(residuals)).Data
	for i, f := range fits {
		c.Poll()
		own, u := fitted[i*n:][:n], residuals[i*n:][:n]
		f.Unweighted(own, u, r.z, r.y, r.weights != nil)
		tau, coef, loss = append(tau, f.Tau), append(coef, f.Coef...), append(loss, quantreg.Loss(u, f.Tau))
	}
	class, weights := "rq", value.Null
	if len(fits) > 1 {
		class = "rqs"
	}
	if r.weights != nil {
		weights = value.New(r.weights)
	}
	return value.Record(append([]value.Field{
		value.F("coefficients", byQuantile(coef, r.names, tau)), value.F("x", r.x), value.F("y", value.New(r.y).Named(r.rows...)),
		value.F("residuals", byQuantile(residuals, r.rows, tau)), value.F("fitted.values", byQuantile(fitted, r.rows, tau)),
		value.F("rho", value.New(loss)), value.F("tau", value.New(tau)), value.F("weights", weights),
		value.F("ols.coefficients", value.New(r.ols).Named(r.names...)),
	}, r.fields...)...).Classed(class)
}

// storedRQ is a result of rq, read back.
type storedRQ struct {
	results.Reader
	names     []string
	n         int
	tau, coef []float64
}

func readRQ(h value.Host, fit value.Value) storedRQ {
	r := storedRQ{Reader: results.Read(h, fit, "a fit from rq()")}
	r.names, r.tau, r.n = value.ColNames(r.Get("x")), readTau(r.Reader), len(r.Floats("y", results.AnyLength))
	if len(r.names) == 0 || r.n == 0 {
		panic(r.Damaged("x"))
	}
	r.coef = r.Floats("coefficients", len(r.names)*len(r.tau))
	return r
}

func readTau(r results.Reader) []float64 {
	tau := r.Floats("tau", results.AnyLength)
	if quantreg.CheckTau(tau...) != nil {
		panic(r.Damaged("tau"))
	}
	return tau
}

func predictRQ(c *eval.Call) value.Value {
	r := readRQ(c, c.Arg("object"))
	if c.Opt("newdata") == nil {
		return r.Get("fitted.values")
	}
	frame := formula.NewRows(c.Thread, r.Formula("terms"), r.Get("xlevels"), formula.Data(c.Thread, c.Arg("newdata")), formula.NAPass)
	design := frame.Design(c.Thread)
	if len(design.Names) != len(r.names) || frame.Levels(c).Len() != r.Get("xlevels").Len() {
		panic(value.Errorf("newdata gives the columns %q, but the fit has %q; give each variable the type that it had", design.Names, r.names))
	}
	out := value.Make[float64](c, frame.Rows*len(r.tau)).Data
	for i, b := range sample.Split(r.coef, len(r.names), len(r.tau)) {
		quantreg.Predict(out[i*frame.Rows:][:frame.Rows], design.Columns, b)
	}
	return byQuantile(results.WithNA(out), frame.RowNames(), r.tau)
}

func printRQ(c *eval.Call) value.Value {
	r, p := readRQ(c, c.Arg("x")), text.PrinterFor(c)
	regress.PrintCall(p, c.Arg("x"))
	p.Printf("Coefficients:\n")
	p.Print(r.Get("coefficients"))
	p.Printf("\nDegrees of freedom: %d total; %d residual\n", r.n, r.n-len(r.names))
	return c.Invisible(c.Arg("x"))
}

func (r storedRQ) logLik() []float64 {
	out := slices.Clone(r.Floats("rho", len(r.tau)))
	for i, loss := range out {
		out[i] = quantreg.LogLik(loss, r.tau[i], r.n)
	}
	return out
}

func logLikRQ(c *eval.Call) value.Value {
	r := readRQ(c, c.Arg("object"))
	if len(r.tau) == 1 {
		return regress.LogLik(r.logLik()[0], len(r.names), r.n)
	}
	return value.New(r.logLik()).With("df", value.Int(len(r.names)))
}

func aicRQS(c *eval.Call) value.Value {
	r, k := readRQ(c, c.Arg("object")), c.Float("k")
	return value.New(value.Map(r.logLik(), func(l float64) float64 { return -2*l + k*float64(len(r.names)) }))
}
