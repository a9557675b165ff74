package matrices

import (
	"slices"

	"github.com/tsl-lang/tsl/builtins/library/base"
	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func outerProducts() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "outer", Params: `X, Y, FUN = "*", ...`, Lazy: true, Example: "outer(1:2, 1:3)",
			Doc: "Calls a function on every pair of elements of X and Y.",
			Fn: func(c *eval.Call) value.Value {
				x, y := c.Arg("X"), c.Arg("Y")
				name, _ := c.Arg("FUN").(*value.Character)
				if name == nil || !slices.Equal(name.Data, []string{"*"}) {
					return everyPair(c, x, y, c.Func("FUN"))
				}
				return everyProduct(c, x, y)
			}},
		{Name: "%o%", Params: "X, Y", Copies: true, Doc: "Is outer, with products.", Example: "1:2 %o% 1:3",
			Fn: func(c *eval.Call) value.Value { return everyProduct(c, c.Arg("X"), c.Arg("Y")) }},
	}
}

// everyProduct gives doubles even of integers, which could overflow.
func everyProduct(c *eval.Call, x, y value.Value) value.Value {
	if !value.IsNumeric(x) || !value.IsNumeric(y) || value.IsObject(x) || value.IsObject(y) || len(c.EachDot()) > 0 {
		return everyPair(c, c.Operate(value.Add, x, value.Num(0)), y, c.Builtin("*"))
	}
	xs, ys := value.AsFloats(c, x), value.AsFloats(c, y)
	out := c.Unfilled(len(xs) * len(ys))
	if len(out.Data) > 0 {
		column := out.Data[:len(xs)]
		kernel.Apply(kernel.Add, column, xs, []float64{0}) // which turns -0 into 0
		for j := len(ys) - 1; j >= 0; j-- {
			kernel.Apply(kernel.Multiply, out.Data[j*len(xs):(j+1)*len(xs)], column, ys[j:j+1])
		}
	}
	return c.Fresh(crossed(c, out, x, y))
}

func everyPair(c *eval.Call, x, y value.Value, fn value.Function) value.Value {
	firsts := c.Invoke("rep", c.Invoke("c", x), value.Int(y.Len()))
	c.Hold(firsts)
	seconds := c.ApplyNamed(c.Builtin("rep"), value.F("", c.Invoke("c", y)), value.F("each", value.Int(x.Len())))
	cells := c.ApplyWithDots(fn, firsts, seconds)
	if cells.Len() != x.Len()*y.Len() {
		panic(value.Errorf("FUN must give a value for each pair; wrap it in Vectorize()"))
	}
	return crossed(c, value.Bare(c.Invoke("array", cells).(value.Vector)), x, y)
}

// crossed gives cells, which the caller made, the dimensions of x and then those of y.
func crossed(c *eval.Call, cells value.Vector, x, y value.Value) value.Value {
	if len(x.Attrs())+len(y.Attrs()) == 0 {
		value.SetMatrix(cells, x.Len(), y.Len(), nil, nil)
		return cells
	}
	dim := slices.Concat(extentsOf(x), extentsOf(y))
	labels := c.Invoke("c", labelsOf(c, x), labelsOf(c, y))
	return base.SetAttribute(c, base.SetAttribute(c, cells, "dim", value.Ints(dim...)), "dimnames", labels)
}

// extentsOf gives the dimensions of an array, or the length of a vector.
func extentsOf(x value.Value) []int {
	if dim := value.Dim(x); dim != nil {
		return dim
	}
	return []int{x.Len()}
}

// labelsOf lists the labels along each of those, with NULL for none.
func labelsOf(c *eval.Call, x value.Value) value.Value {
	if value.Extents(x) == nil {
		return value.Scalar(c.Invoke("names", x))
	}
	if labels := c.Invoke("dimnames", x); labels != value.Null {
		return labels
	}
	return value.MakeNA(c, value.KindList, len(value.Extents(x)))
}
