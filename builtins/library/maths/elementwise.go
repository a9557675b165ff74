// Package maths declares the mathematical functions and the summaries.
//
//	elementwise.go    abs, log, round and the like
//	running.go        cumsum and its kin; pmin and pmax
//	totals.go         sum, min, mean
//	sums.go           long sums, on all cores
//	quantiles.go      quantile, median, approx, density
//	covariance.go     var, cov, cor
package maths

import (
	"math"
	"math/cmplx"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
	"gonum.org/v1/gonum/mathext"
)

// Areas declares the builtins, by topic.
func Areas() []eval.Area {
	return []eval.Area{
		{Title: "Mathematics", Builtins: slices.Concat(elementwise(), running())},
		{Title: "Summaries", Builtins: slices.Concat(totals(), quantiles(), covariances())},
	}
}

func elementwise() []*eval.Builtin {
	abs := unary("abs", "the absolute value", math.Abs)
	abs.Kernel.Whole = true
	abs.Fn = func(c *eval.Call) value.Value {
		if z, ok := c.Arg("x").(*value.Complex); ok {
			return value.New(value.Map(z.Data, cmplx.Abs)).Like(z)
		}
		return overColumns(c, func(x value.Value) value.Value {
			return keepWhole(c, x, mapped(c, x, math.Abs))
		})
	}
	log := unary("log", "the logarithm", numeric.Ln)
	log.Params = "x, base = exp(1)"
	log.Fn = func(c *eval.Call) value.Value {
		return overColumns(c, func(x value.Value) value.Value {
			if c.Has("base") {
				return paired(c, x, c.Arg("base"), numeric.Log)
			}
			return mapped(c, x, numeric.Ln)
		})
	}
	return []*eval.Builtin{abs, log,
		unary("sign", "-1, 0 or 1 for the sign", numeric.Sign), unary("sqrt", "the square root", math.Sqrt),
		unary("exp", "the exponential", numeric.Exp),
		unary("expm1", "exp(x) - 1, exact near zero,", math.Expm1),
		unary("log2", "the logarithm to base 2", math.Log2),
		unary("log10", "the logarithm to base 10", numeric.Log10),
		unary("log1p", "log(1 + x), exact near zero,", math.Log1p),
		unary("sin", "the sine", math.Sin), unary("cos", "the cosine", math.Cos),
		unary("tan", "the tangent", math.Tan),
		unary("asin", "the arc sine", math.Asin), unary("acos", "the arc cosine", math.Acos),
		unary("atan", "the arc tangent", math.Atan),
		unary("sinh", "the hyperbolic sine", math.Sinh), unary("cosh", "the hyperbolic cosine", math.Cosh),
		unary("tanh", "the hyperbolic tangent", math.Tanh),
		unary("asinh", "the inverse hyperbolic sine", math.Asinh),
		unary("acosh", "the inverse hyperbolic cosine", math.Acosh),
		unary("atanh", "the inverse hyperbolic tangent", math.Atanh),
		unary("floor", "the whole number at or below", math.Floor),
		unary("ceiling", "the whole number at or above", math.Ceil),
		unary("trunc", "the whole part", math.Trunc), unary("gamma", "the gamma function", numeric.Gamma),
		unary("lgamma", "the logarithm of the gamma function", logGamma),
		unary("factorial", "the factorial", func(x float64) float64 { return numeric.Gamma(x + 1) }),
		unary("lfactorial", "the logarithm of the factorial", func(x float64) float64 {
			return logGamma(x + 1)
		}),
		rounder("round", "x, digits = 0", "Rounds to some decimals; a half goes to the even digit.",
			numeric.Round, math.RoundToEven),
		rounder("signif", "x, digits = 6", "Rounds to some significant digits.", numeric.Signif, nil),
		binary("choose", "n", "k", "Counts the ways to choose k of n.", numeric.Choose),
		binary("atan2", "y", "x", "Gives the angle of the point (x, y).", math.Atan2),
		binary("beta", "a", "b", "Gives the beta function.", mathext.Beta),
		part("Mod", "modulus", cmplx.Abs),
		part("Re", "real part", func(z complex128) float64 { return real(z) }),
		part("Im", "imaginary part", func(z complex128) float64 { return imag(z) }),
	}
}

// logGamma looks up small whole numbers, for which a likelihood of counts asks again and again.
func logGamma(x float64) float64 {
	if x >= 1 && x < smallCounts && x == math.Trunc(x) {
		return logGammas()[int(x)]
	}
	return numeric.LogGamma(x)
}

const smallCounts = 256

var logGammas = sync.OnceValue(func() []float64 {
	table := make([]float64, smallCounts)
	for n := range table {
		table[n] = numeric.LogGamma(float64(n))
	}
	return table
})

func unary(name, what string, f func(float64) float64) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "x",
		Kernel:  eval.Kernel{Unary: f},
		Copies:  true,
		Generic: true,
		Doc:     "Gives " + what + " of each element.",
		Example: name + "(1)",
		Fn: func(c *eval.Call) value.Value {
			return overColumns(c, func(x value.Value) value.Value { return mapped(c, x, f) })
		},
	}
}

func rounder(
	name, params, doc string, f func(x, digits float64) float64, scalar func(float64) float64,
) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  params,
		Copies:  true,
		Kernel:  eval.Kernel{Unary: scalar, Whole: true},
		Generic: true,
		Doc:     doc,
		Example: name + "(1234.5678, 2)",
		Fn: func(c *eval.Call) value.Value {
			return overColumns(c, func(x value.Value) value.Value {
				return keepWhole(c, x, paired(c, x, c.Arg("digits"), f))
			})
		},
	}
}

func binary(name, first, second, doc string, f func(x, y float64) float64) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  first + ", " + second,
		Kernel:  eval.Kernel{Binary: f},
		Copies:  true,
		Doc:     doc,
		Example: name + "(5, 2)",
		Fn:      func(c *eval.Call) value.Value { return paired(c, c.Arg(first), c.Arg(second), f) },
	}
}

func part(name, what string, f func(complex128) float64) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "z",
		Doc:     "Gives the " + what + " of each complex number.",
		Example: name + "(polyroot(c(1, 0, 1)))",
		Fn: func(c *eval.Call) value.Value {
			z, ok := c.Arg("z").(*value.Complex)
			if !ok {
				z = value.New(value.Map(c.Floats("z"), func(x float64) complex128 { return complex(x, 0) }))
			}
			return value.New(value.Map(z.Data, f)).Like(c.Arg("z"))
		},
	}
}

// overColumns applies f to the argument x, or to each column if it is a frame.
func overColumns(c *eval.Call, f func(value.Value) value.Value) value.Value {
	x := c.Arg("x")
	if value.IsFrame(x) {
		return value.New(value.Map(c.NumericFrame("x").Data, f)).Like(x)
	}
	return f(x)
}

// hintFor ends a message about a value that should be numeric.
func hintFor(h value.Host, x value.Value) string {
	if x.Kind() != value.KindCharacter {
		return ""
	}
	return value.TextHint(value.AsStrings(h, x))
}

// numbers returns the elements of x, which must be numeric.
func numbers(h value.Host, x value.Value) []float64 {
	if doubles, ok := x.(*value.Double); ok {
		return doubles.Data
	}
	if x.Kind() == value.KindComplex {
		panic(value.Errorf("complex arithmetic is not part of tsl; use Mod(), Re() or Im()"))
	} else if !value.IsNumeric(x) {
		panic(value.Errorf("the values must be numeric, not %s%s", value.Describe(x), hintFor(h, x)))
	}
	return value.AsFloats(h, x)
}

func mapped(c *eval.Call, x value.Value, f func(float64) float64) value.Value {
	if value.Inherits(x, "Date") {
		panic(value.Errorf("this has no meaning for dates; use as.numeric() for the days since 1970"))
	}
	in := numbers(c, x)
	out := resultFor(c, x, len(in))
	if mapAll(c, out.Data, in, f) {
		c.Warnf("NaNs produced")
	}
	return c.Fresh(out.Like(x))
}

// resultFor gives n doubles to write a result to: x itself, if it is a temporary argument.
func resultFor(c *eval.Call, x value.Value, n int) *value.Double {
	if spare, ok := x.(*value.Double); ok && x == c.Arg("x") && c.Temporary("x") {
		return spare
	}
	return c.Unfilled(n)
}

// mapAll is mapPiece, on all cores if that pays.
func mapAll(c *eval.Call, out, in []float64, f func(float64) float64) bool {
	name := c.Name()
	if len(in) <= work.Chunk {
		return mapPiece(name, out, in, f)
	}
	var invalid atomic.Bool
	value.InPieces(c, len(in), func(lo, hi int) {
		if mapPiece(name, out[lo:hi], in[lo:hi], f) {
			invalid.Store(true)
		}
	})
	return invalid.Load()
}

// mapPiece applies f, the function of that name, and reports whether it made a
// NaN. The commonest have loops of their own.
func mapPiece(name string, out, in []float64, f func(float64) float64) (invalid bool) {
	switch name {
	case "abs":
		for i, e := range in {
			out[i] = math.Abs(e)
		}
	case "exp":
		numeric.Exps(out, in)
	case "log":
		return numeric.Lns(out, in)
	case "sqrt":
		return kernel.Roots(out, in)
	case "floor":
		for i, e := range in {
			out[i] = math.Floor(e)
		}
	case "ceiling":
		for i, e := range in {
			out[i] = math.Ceil(e)
		}
	default:
		for i, e := range in {
			// A missing value stays as it is, since f need not keep NA apart from NaN.
			if !math.IsNaN(e) {
				e = f(e)
				invalid = invalid || math.IsNaN(e)
			}
			out[i] = e
		}
	}
	return invalid
}

// paired applies f to two recycled vectors.
func paired(c *eval.Call, a, b value.Value, f func(x, y float64) float64) value.Value {
	xs, ys := numbers(c, a), numbers(c, b)
	if len(xs) == 0 || len(ys) == 0 {
		return value.Nums()
	}
	out := c.Unfilled(max(len(xs), len(ys)))
	invalid := false
	first, second := value.Cycle(xs), value.Cycle(ys)
	for i := range out.Data {
		if i%1024 == 1023 {
			c.Poll()
		}
		x, y := first.Next(), second.Next()
		out.Data[i] = x + y
		if !math.IsNaN(x) && !math.IsNaN(y) {
			out.Data[i] = f(x, y)
			invalid = invalid || math.IsNaN(out.Data[i])
		}
	}
	if invalid {
		c.Warnf("NaNs produced")
	}
	if len(xs) < len(ys) {
		return c.Fresh(out.Like(b))
	}
	return c.Fresh(out.Like(a))
}

// keepWhole converts result to integers if x was stored so.
func keepWhole(h value.Host, x, result value.Value) value.Value {
	if x.Kind() <= value.KindInteger {
		return value.Coerce(h, result, value.KindInteger)
	}
	return result
}
