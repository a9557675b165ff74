package base

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/minimize"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func optimizers() []*eval.Builtin {
	return []*eval.Builtin{{
		Name: "optim", Fn: optim,
		Params: `par, fn, gr = NULL, ..., method = c("Nelder-Mead", "BFGS", "L-BFGS-B"), lower = -Inf, ` +
			`upper = Inf, ` +
			"control = list(), hessian = FALSE",
		Doc: "Finds a local minimum of fn from the values par. It reaches R's optimum by another path. " +
			`Only "L-BFGS-B" takes bounds, outside which fn is never called. ` +
			"control takes maxit (iterations), reltol, parscale (the typical size of each value) and " +
			"fnscale, which is -1 to maximise.",
		Value: "par, value, counts, convergence (0, or 1 with a warning if maxit ended the search), " +
			"message, and hessian if asked for.",
		Example: `optim(c(0, 0), function(p) sum((p - 1:2)^2), method = "BFGS")$par`,
	}}
}

// An optimization is a call of optim. Its problem is in units of parScale and fnScale.
type optimization struct {
	minimize.Problem
	c        *eval.Call
	method   string
	parScale []float64
	fnScale  float64
}

func optim(c *eval.Call) value.Value {
	c.EachDot()
	start := slices.Clone(c.Floats("par"))
	if len(start) == 0 || slices.ContainsFunc(start, func(x float64) bool { return math.IsNaN(x - x) }) {
		panic(c.Refuse("par", "one or more finite numbers"))
	}
	c.Reserve(len(start), 24*len(start)) // a simplex, or the curvature
	o := optimization{c: c, method: c.Choice("method", "Nelder-Mead", "BFGS", "L-BFGS-B")}
	o.readBounds(len(start))
	o.readControl(len(start))
	o.readFunctions()
	for i, scale := range o.parScale {
		start[i] /= scale
		o.Lower[i] /= scale
		o.Upper[i] /= scale
	}
	if o.method == "Nelder-Mead" {
		return o.result(value.Must(o.NelderMead(start)))
	}
	return o.result(value.Must(o.BFGS(start)))
}

// eachPar reads one number for all the n values, or one for each.
func eachPar(name string, given []float64, n int) []float64 {
	if len(given) != 1 && len(given) != n || slices.ContainsFunc(given, math.IsNaN) {
		panic(value.Errorf("%s must be one number, or one for each of the %d in par", name, n))
	}
	return slices.Repeat(given, n/len(given))
}

func (o *optimization) readBounds(n int) {
	o.Lower = eachPar("lower", o.c.Floats("lower"), n)
	o.Upper = eachPar("upper", o.c.Floats("upper"), n)
	for i := range n {
		if o.Lower[i] > o.Upper[i] {
			panic(value.Errorf("lower is above upper for value %d of par", i+1))
		}
		if o.method != "L-BFGS-B" && (!math.IsInf(o.Lower[i], -1) || !math.IsInf(o.Upper[i], 1)) {
			o.c.Warnf(`bounds need method = "L-BFGS-B", so that is used`)
			o.method = "L-BFGS-B"
		}
	}
}

func (o *optimization) readControl(n int) {
	o.Tolerance, o.MaxIterations, o.fnScale = 1.5e-8, 100, 1
	o.parScale = slices.Repeat([]float64{1}, n)
	if o.method == "Nelder-Mead" {
		o.MaxIterations = 500
	}
	for _, f := range value.Fields(o.c.Invoke("as.list", o.c.Arg("control")).(*value.List)) {
		x := math.NaN()
		if value.IsNumeric(f.Value) && f.Value.Len() == 1 {
			x = value.AsFloats(o.c, f.Value)[0]
		}
		valid := x >= 0
		switch f.Name {
		case "maxit":
			o.MaxIterations = int(min(x, math.MaxInt32))
		case "reltol":
			o.Tolerance = x
		case "fnscale":
			o.fnScale = x
			valid = x != 0 && !math.IsNaN(x-x)
		case "parscale":
			o.parScale = eachPar("control$parscale", value.AsFloats(o.c, f.Value), n)
			valid = slices.Min(o.parScale) > 0 && slices.Max(o.parScale) < math.Inf(1)
		default:
			panic(value.Errorf("control takes maxit, reltol, fnscale and parscale; %q is not part of tsl",
				f.Name))
		}
		if !valid {
			panic(value.Errorf("control$%s must be a number above 0; only fnscale may be negative", f.Name))
		}
	}
}

func (o *optimization) readFunctions() {
	c, fn := o.c, o.c.Func("fn")
	lower, upper := slices.Clone(o.Lower), slices.Clone(o.Upper)
	call := func(name string, f value.Function, x []float64, n int) []float64 {
		par := o.unscaled(x)
		for i := range x { // scaling may round past a bound
			par.Data[i] = min(max(par.Data[i], lower[i]), upper[i])
		}
		v := c.ApplyWithDots(f, par)
		if !value.IsNumeric(v) || v.Len() != n {
			panic(value.Errorf("%s must give a numeric result of length %d, not %s of length %d",
				name, n, value.Describe(v), v.Len()))
		}
		return value.AsFloats(c, v)
	}
	o.F = func(x []float64) float64 { return call("fn", fn, x, 1)[0] / o.fnScale }
	if c.Opt("gr") == nil {
		return
	}
	gr := c.Func("gr")
	o.Gradient = func(x []float64) []float64 {
		g := slices.Clone(call("gr", gr, x, len(x)))
		for i := range g {
			g[i] *= o.parScale[i] / o.fnScale
		}
		return g
	}
}

// unscaled gives a point as the user sees it.
func (o *optimization) unscaled(x []float64) *value.Double {
	par := make([]float64, len(x))
	for i := range x {
		par[i] = x[i] * o.parScale[i]
	}
	return value.New(par).Named(value.Names(o.c.Arg("par"))...)
}

func (o *optimization) result(r minimize.Result) value.Value {
	counts := value.Ints(r.Evaluations, r.Gradients).Named("function", "gradient")
	code := 0
	if o.method == "Nelder-Mead" {
		counts.Data[1] = value.NAInt
	}
	if !r.Converged {
		code = 1
		o.c.Warnf("the search has not converged in %d iterations; "+
			"raise control$maxit, or give control$parscale", o.MaxIterations)
	}
	fields := []value.Field{
		value.F("par", o.unscaled(r.X)), value.F("value", value.Num(r.F*o.fnScale)), value.F("counts", counts),
		value.F("convergence", value.Int(code)), value.F("message", value.Null),
	}
	if !o.c.Bool("hessian") {
		return value.Record(fields...)
	}
	var cells []float64
	for i, row := range value.Must(o.Hessian(r.X)) {
		for j, h := range row {
			cells = append(cells, h*o.fnScale/(o.parScale[i]*o.parScale[j]))
		}
	}
	names := value.Names(o.c.Arg("par"))
	return value.Record(append(fields,
		value.F("hessian", value.Matrix(cells, len(r.X), len(r.X), names, names)))...)
}
