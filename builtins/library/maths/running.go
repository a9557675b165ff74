package maths

import (
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func running() []*eval.Builtin {
	return []*eval.Builtin{
		cumulative("cumsum", "sum", true, func(out, in []float64) {
			var total numeric.Total
			for i, x := range in {
				total = total.Plus(x)
				out[i] = total.Value()
			}
		}),
		cumulative("cumprod", "product", false, func(out, in []float64) {
			accumulate(out, in, func(a, b float64) float64 { return a * b })
		}),
		cumulative("cummin", "minimum", true, func(out, in []float64) {
			accumulate(out, in, func(a, b float64) float64 {
				if b > a {
					return a
				}
				return min(a, b)
			})
		}),
		cumulative("cummax", "maximum", true, func(out, in []float64) {
			accumulate(out, in, func(a, b float64) float64 {
				if b < a {
					return a
				}
				return max(a, b)
			})
		}),
		{Name: "pmin", Params: "..., na.rm = FALSE", Copies: true, Kernel: lesser,
			Doc: "Gives the smallest of the arguments, element by element.", Example: "pmin(c(-1, 2), 0)",
			Fn: func(c *eval.Call) value.Value { return parallel(c, false) }},
		{Name: "pmax", Params: "..., na.rm = FALSE", Copies: true, Kernel: greater,
			Doc: "Gives the largest of the arguments, element by element.", Example: "pmax(c(-1, 2), 0)",
			Fn: func(c *eval.Call) value.Value { return parallel(c, true) }},
	}
}

// accumulate writes the running result of f. From the first NA or NaN on it repeats that.
func accumulate(out, in []float64, f func(a, b float64) float64) {
	var last float64
	for i, x := range in {
		if i == 0 || math.IsNaN(x) && !math.IsNaN(last) {
			last = x
		} else if !math.IsNaN(last) {
			last = f(last, x)
		}
		out[i] = last
	}
}

func cumulative(name, what string, whole bool, scan func(out, in []float64)) *eval.Builtin {
	return &eval.Builtin{
		Name:    name,
		Params:  "x",
		Generic: true,
		Copies:  true,
		Doc:     "Gives the running " + what + ".",
		Example: name + "(c(2, 1, 3))",
		Fn: func(c *eval.Call) value.Value {
			return overColumns(c, func(x value.Value) value.Value {
				if x == value.Null {
					return value.Nums()
				}
				if name == "cumsum" && x.Kind() <= value.KindInteger && len(x.Attrs()) == 0 {
					if sums := wholeSums(c, value.AsInts(c, x)); sums != nil {
						return c.Fresh(sums)
					}
				}
				in := numbers(c, x)
				names := value.Names(x)
				attrs := x.Attrs()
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
		},
	}
}

// wholeSums is cumsum for integers. It gives nil at an NA or an overflow.
func wholeSums(h value.Host, xs []int32) *value.Integer {
	out := value.Unfilled[int32](h, len(xs))
	total := int64(0)
	for i, x := range xs {
		total += int64(x)
		if x == value.NAInt || max(total, -total) > math.MaxInt32 {
			return nil
		}
		out.Data[i] = int32(total)
	}
	return out
}

// parallel is pmin, or pmax if larger.
func parallel(c *eval.Call, larger bool) value.Value {
	parts, _ := c.Dots()
	if len(parts) == 0 {
		panic(value.Errorf("give at least one vector"))
	}
	if value.IsFrame(parts[0]) {
		columns := make([]value.Value, parts[0].Len())
		for j := range columns {
			args := value.Map(parts, func(part value.Value) value.Field {
				if value.IsFrame(part) && part.Len() == parts[0].Len() {
					return value.F("", part.(*value.List).Data[j])
				} else if part.Len() != 1 {
					panic(value.Errorf("beside a data frame, give single numbers or frames of its size"))
				}
				return value.F("", part)
			})
			columns[j] = c.ApplyNamed(c.Builtin(c.Name()), append(args, value.F("na.rm", c.Arg("na.rm")))...)
		}
		return value.New(columns).Like(parts[0])
	}
	n := 0
	kind := value.KindInteger
	skipNA := c.Bool("na.rm")
	for _, part := range parts {
		n, kind = max(n, part.Len()), max(kind, part.Kind())
		if part.Len() == 0 {
			return value.Empty(kind)
		}
	}
	out := c.Unfilled(n)
	op := kernel.Smaller
	if larger {
		op = kernel.Larger
	}
	var best []float64
	for _, part := range parts {
		in := numbers(c, part)
		if n%len(in) != 0 {
			c.Warnf("an argument of length %d is only partly recycled", len(in))
		}
		if len(in) != 1 && len(in) != n {
			in = value.AsFloats(c, value.Repeated(c, value.New(in), n))
		}
		if best == nil && len(parts) > 1 {
			best = in
			continue
		}
		improve(c, op, out.Data, best, in, skipNA)
		best = out.Data
	}
	if parts[0].Len() == n {
		out.Like(parts[0])
	}
	return c.Fresh(value.Coerce(c, out, kind))
}

// improve writes the better of two candidates to out, which may be the first. That is nil if there is only one.
func improve(h value.Host, op kernel.Op, out, best, in []float64, skipNA bool) {
	if best == nil {
		copy(out, in)
		return
	}
	if !skipNA {
		value.InPieces(h, len(out), func(lo, hi int) {
			kernel.Apply(op, out[lo:hi], value.Piece(best, lo, hi), value.Piece(in, lo, hi))
		})
		return
	}
	olds, news := value.Cycle(best), value.Cycle(in)
	for i := range out {
		old, x := olds.Next(), news.Next()
		out[i] = old
		if math.IsNaN(old) || op == kernel.Larger && x > old || op == kernel.Smaller && x < old {
			out[i] = x
		}
	}
}
