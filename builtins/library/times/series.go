package times

import (
	"strconv"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func series() []*eval.Builtin {
	return []*eval.Builtin{
		{Name: "L", Params: "x, k = 1", Example: "L(c(1, 4, 9, 16))",
			Doc: "Lags: row t takes the value of row t - k, or NA. A negative k leads. " +
				"The length, names, class and time stay. " +
				"Several k give a matrix with a column for each.",
			Fn: func(c *eval.Call) value.Value {
				return EachLag(c, func(k int) value.Value { return lagged(c, c.Vector("x"), k) })
			}},
		{Name: "d", Params: "x, k = 1", Example: "d(c(1, 4, 9, 16))",
			Doc: "Differences: x - L(x, k), with the same length and time. " +
				"d(x, 4) is a seasonal difference, and d(d(x)) a second one.",
			Fn: func(c *eval.Call) value.Value {
				x := c.Vector("x")
				if !value.IsNumeric(x) && !value.IsFrame(x) {
					panic(c.Refuse("x", "numeric"))
				}
				return c.Operate(value.Sub, x, lagged(c, x, c.AtLeast("k", 1)))
			}},
		{
			Name:   "Ops.ts",
			Params: "e1, e2",
			Fn:     func(c *eval.Call) value.Value { return operateSeries(c, "ts", "tsp") },
		},
		{
			Name:   "Ops.zoo",
			Params: "e1, e2",
			Fn:     func(c *eval.Call) value.Value { return operateSeries(c, "zoo", "index") },
		},
	}
}

// EachLag is the body of L. It joins the results of lag for each value of the argument k.
func EachLag(c *eval.Call, lag func(k int) value.Value) value.Value {
	if c.Arg("k").Len() < 2 {
		return lag(c.Int("k"))
	}
	x, lags := c.Arg("x"), c.Ints("k")
	rows, width := value.Shape(x)
	if width != 1 || !value.IsNumeric(x) {
		panic(c.Refuse("x", "one numeric series, as k has several lags"))
	}
	c.Reserve(rows*len(lags), 8)
	var cells []float64
	for _, k := range lags {
		cells = append(cells, value.AsFloats(c, lag(k))...)
	}
	out := value.MatrixOf(rows, len(lags), nil, value.Map(lags, strconv.Itoa), func(i, j int) float64 {
		return cells[j*rows+i]
	})
	if value.Inherits(x, "ts") {
		return out.With("tsp", value.GetAttr(x, "tsp")).Classed("mts", "ts", "matrix")
	}
	if value.Inherits(x, "zoo") {
		value.CopyAttrs(out, x, "index", "class")
	}
	return out
}

func lagged(c *eval.Call, x value.Vector, k int) value.Value {
	if value.IsFrame(x) {
		return value.New(value.Map(x.(*value.List).Data, func(column value.Value) value.Value {
			return lagged(c, value.AsVector(column), k)
		})).Like(x)
	}
	rows, _ := value.Shape(x)
	c.Reserve(x.Len(), 8+x.Kind().Size())
	positions := value.Span(-k, x.Len()-k)
	for i := range positions {
		if from := i%rows - k; from < 0 || from >= rows {
			positions[i] = -1
		}
	}
	return value.WithAttrs(x.Gather(positions), x.Attrs())
}

// operateSeries applies an operator on the periods that its operands share. A
// series of the class keeps its time in the attribute clock.
func operateSeries(c *eval.Call, class, clock string) value.Value {
	a := c.Arg("e1")
	values := func(x value.Value) value.Value {
		if value.Inherits(x, class) {
			return value.Without(x, "class", clock, "frequency")
		}
		return x
	}
	if !c.Has("e2") && c.Generic() == "!" && class == "ts" {
		return c.OperateUnary("!", values(a))
	} else if !c.Has("e2") {
		return value.WithAttrs(c.OperateUnary(c.Generic(), values(a)), a.Attrs())
	}
	op, _ := value.OpNamed(c.Generic())
	b := c.Arg("e2")
	if other := map[string]string{"ts": "zoo", "zoo": "ts"}[class]; value.Inherits(b, other) {
		panic(value.Errorf("a ts and a zoo or xts cannot be combined; convert one with as.zoo() or as.ts()"))
	}
	model := a
	if !value.Inherits(a, class) {
		model = b
	} else if timeA, timeB := value.GetAttr(a, clock), value.GetAttr(b, clock); value.Inherits(b, class) &&
		(timeA == nil || timeB == nil || timeA != timeB && !value.Identical(c, timeA, timeB)) {
		pair := c.Invoke("."+class+"Common", a, b).(*value.List)
		a, b, model = pair.Data[0], pair.Data[1], pair.Data[0]
	}
	out := c.Operate(op, values(a), values(b))
	if value.IsMatrix(b) && value.Inherits(b, class) && !value.IsMatrix(a) {
		model = b
	}
	rows, _ := value.Shape(out)
	if periods, _ := value.Shape(model); rows != periods && out.Len() > 0 {
		panic(value.Errorf("the series has %d periods, and the other operand of %s has %d values",
			periods, op, rows))
	} else if rows != periods || !value.IsAtomic(out) {
		return out
	}
	result := value.Header(out.(value.Vector))
	value.CopyAttrs(result, model, "class", clock, "frequency")
	if code := c.Operation(); class == "ts" && code != nil && code.Callee() == op.String() &&
		value.Inherits(c.Arg("e1"), "mts") && value.Inherits(b, class) {
		// As in R, the columns are named after the first operand.
		value.SetDimNames(result, nil, value.Map(value.ColNames(a), func(name string) string {
			return ast.Deparse(code.Args[0].Value) + "." + name
		}))
	}
	return result
}
