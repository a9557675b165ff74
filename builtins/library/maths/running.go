package maths

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func running() []*eval.Builtin {
	fold := func(f func(a, b float64) float64) func(out, in []float64) {
		return func(out, in []float64) {
			var last float64
			for i, x := range in {
				if i > 0 && math.IsNaN(last) {
					x = last
				} else if i > 0 && !math.IsNaN(x) {
					x = f(last, x)
				}
				out[i], last = x, x
			}
		}
	}
	return []*eval.Builtin{
		cumulative("cumsum", "sum", true, func(out, in []float64) {
			var total numeric.Total
			for i, x := range in {
				total = total.Plus(x)
				out[i] = total.Value()
			}
		}),
		cumulative("cumprod", "product", false, fold(func(a, b float64) float64 { return a * b })),
		cumulative("cummin", "minimum", true, fold(func(a, b float64) float64 { return min(a, b) })),
		cumulative("cummax", "maximum", true, fold(func(a, b float64) float64 { return max(a, b) })),
		{Name: "pmin", Params: "..., na.rm = FALSE", Copies: true, Kernel: lesser,
			Doc: "Gives the smallest of the arguments, element by element.", Example: "pmin(c(-1, 2), 0)",
			Fn: func(c *eval.Call) value.Value { return parallel(c, false) }},
		{Name: "pmax", Params: "..., na.rm = FALSE", Copies: true, Kernel: greater,
			Doc: "Gives the largest of the arguments, element by element.", Example: "pmax(c(-1, 2), 0)",
			Fn: func(c *eval.Call) value.Value { return parallel(c, true) }},
	}
}

func cumulative(name, what string, whole bool, scan func(out, in []float64)) *eval.Builtin {
	return &eval.Builtin{Name: name, Params: "x", Generic: true, Copies: true, Doc: "Gives the running " + what + ".", Example: name + "(c(2, 1, 3))",
		Fn: func(c *eval.Call) value.Value {
			return overColumns(c, func(x value.Value) value.Value {
				if x == value.Null {
					return value.Nums()
				}
				in := numbers(c, x)
				names, attrs := value.Names(x), x.Attrs()
				rows, _ := value.Shape(x)
				isZoo := value.Inherits(x, "zoo")
				out := resultFor(c, x, len(in)).Like(value.Null)
				if isZoo { // it runs down each column, and keeps its time
					out = value.WithAttrs(out, attrs).(*value.Double)
				} else if rows = len(in); names != nil {
					out.Named(names...)
				}
				for start := 0; start < len(in); start += rows {
					scan(out.Data[start:start+rows], in[start:start+rows])
				}
				if !whole || x.Kind() == value.KindDouble {
					return c.Fresh(out)
				}
				for i, e := range out.Data {
					if math.Abs(e) > math.MaxInt32 {
						c.Warnf("integer overflow gives NA; use %s(as.numeric(x))", name)
						copy(out.Data[i:], value.MakeNA(c, value.KindDouble, len(in)-i).(*value.Double).Data)
						break
					}
				}
				return keepWhole(c, x, out)
			})
		}}
}

// parallel is pmin, or pmax if larger.
func parallel(c *eval.Call, larger bool) value.Value {
	parts, _ := c.Dots()
	if len(parts) == 0 {
		panic(value.Errorf("give at least one vector"))
	}
	if value.IsFrame(parts[0]) {
		columns := value.Map(value.Span(0, parts[0].Len()), func(j int) value.Value {
			args := value.Map(parts, func(part value.Value) value.Field {
				if value.IsFrame(part) && part.Len() == parts[0].Len() {
					return value.F("", part.(*value.List).Data[j])
				} else if part.Len() != 1 {
					panic(value.Errorf("beside a data frame, give single numbers or frames of its size"))
				}
				return value.F("", part)
			})
			return c.ApplyNamed(c.Builtin(c.Name()), append(args, value.F("na.rm", c.Arg("na.rm")))...)
		})
		return value.New(columns).Like(parts[0])
	}
	n, kind, skipNA := 0, value.KindInteger, c.Bool("na.rm")
	for _, part := range parts {
		if n, kind = max(n, part.Len()), max(kind, part.Kind()); part.Len() == 0 {
			return value.Empty(kind)
		}
	}
	out, sign := c.Unfilled(n), -1.0
	if larger {
		sign = 1
	}
	for k, part := range parts {
		in := numbers(c, part)
		if n%len(in) != 0 {
			c.Warnf("an argument of length %d is only partly recycled", len(in))
		}
		value.InPieces(c, n, func(lo, hi int) {
			if k == 0 && len(in) == n {
				copy(out.Data[lo:hi], in[lo:hi])
				return
			}
			improve(out.Data[lo:hi], in, lo%len(in), sign, k == 0, skipNA)
		})
	}
	if parts[0].Len() == n {
		out.Like(parts[0])
	}
	return c.Fresh(value.Coerce(c, out, kind))
}

// improve replaces each of best by the next element of in, recycled from j, if
// that is the first candidate, or further in the direction of sign.
func improve(best, in []float64, j int, sign float64, first, skipNA bool) {
	for i, old := range best {
		x := in[j]
		if j++; j == len(in) {
			j = 0
		}
		// Picking from a pair needs no branch, which random data would mispredict.
		pair := [2]float64{old, x}
		if best[i] = pair[value.ToBool(sign*x > sign*old)&1]; first || math.IsNaN(old+x) && (skipNA && math.IsNaN(old) || !skipNA && math.IsNaN(x)) {
			best[i] = x
		}
	}
}
