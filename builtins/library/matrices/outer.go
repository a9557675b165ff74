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
				if name, ok := c.Arg("FUN").(*value.Character); ok && slices.Equal(name.Data, []string{"*"}) {
					return everyProduct(c, x, y)
				}
				fn := c.Func("FUN")
				if b, ok := fn.(*eval.Builtin); ok && arePlain(c, x, y) &&
					max(x.Kind(), y.Kind()) == value.KindDouble {
					if op, ok := operations[b.Name]; ok {
						return byColumns(c, op, value.AsFloats(c, x), x, y)
					}
				}
				return everyPair(c, x, y, fn)
			}},
		{Name: "%o%", Params: "X, Y", Copies: true, Doc: "Is outer, with products.", Example: "1:2 %o% 1:3",
			Fn: func(c *eval.Call) value.Value { return everyProduct(c, c.Arg("X"), c.Arg("Y")) }},
	}
}

var operations = map[string]kernel.Op{
	"+": kernel.Add,
	"-": kernel.Subtract,
	"*": kernel.Multiply,
	"/": kernel.Divide,
}

// arePlain reports whether x and y are numbers with no class, and FUN is to get nothing else.
func arePlain(c *eval.Call, x, y value.Value) bool {
	return value.IsNumeric(x) && value.IsNumeric(y) && !value.IsObject(x) &&
		!value.IsObject(y) && len(c.EachDot()) == 0
}

// everyProduct adds 0 to x first, since integers could overflow.
func everyProduct(c *eval.Call, x, y value.Value) value.Value {
	doubles := c.Operate(value.Add, x, zero)
	if !arePlain(c, x, y) {
		return everyPair(c, doubles, y, c.Builtin("*"))
	}
	defer c.Spares().Recycle(doubles)
	return byColumns(c, kernel.Multiply, value.AsFloats(c, doubles), x, y)
}

var zero = value.Num(0)

// byColumns applies an operator to xs, the numbers of x, and each number of y.
func byColumns(c *eval.Call, op kernel.Op, xs []float64, x, y value.Value) value.Value {
	ys := value.AsFloats(c, y)
	out := c.Unfilled(len(xs) * len(ys))
	for j := range ys {
		kernel.Apply(op, out.Data[j*len(xs):(j+1)*len(xs)], xs, ys[j:j+1])
	}
	return c.Fresh(crossed(c, out, x, y))
}

func everyPair(c *eval.Call, x, y value.Value, fn value.Function) value.Value {
	firsts := c.Invoke("rep", c.Invoke("c", x), value.Int(y.Len()))
	c.Hold(firsts)
	seconds := c.ApplyNamed(c.Builtin("rep"), value.F("", c.Invoke("c", y)),
		value.F("each", value.Int(x.Len())))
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
