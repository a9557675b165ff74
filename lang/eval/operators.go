package eval

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A binaryNode is a compiled operator with two operands.
type binaryNode struct {
	left, right operand
	op          value.Op
	t           *Thread
	at          *site
	calls       bool         // the right operand may call a function
	variables   [2]*variable // the operands that are borrowed
}

// isSimple reports whether e, within a few levels, has only constants, names, operators and indexing.
func isSimple(e ast.Expr, levels int) bool {
	call, ok := e.(*ast.Call)
	if !ok {
		return true
	}
	_, isOperator := value.OpNamed(call.Callee())
	return levels > 0 && (isOperator || isIndexing(call) || call.Callee() == "(") &&
		!slices.ContainsFunc(call.Args, func(arg ast.Arg) bool { return !isSimple(arg.Value, levels-1) })
}

// borrowedOperand is operand for an operator, which keeps no vector that has no class.
func (c *compiler) borrowedOperand(e ast.Expr) (operand, *variable) {
	o := c.operand(e)
	name, ok := e.(*ast.Name)
	if !ok || name.Name[0] == '.' || c.t.plain {
		return o, nil
	}
	v := c.newVariable(name)
	o.code = v.viewNumbers
	return o, v
}

// rightOf evaluates the right operand, while the left one is a vector that must stay as it is.
func (n *binaryNode) rightOf(a val, f *frame) val {
	var left borrow
	if v := n.variables[0]; v != nil {
		left = n.t.borrow(v.view(f))
	}
	var b val
	if n.calls || a.v.Len() > 16 {
		b = n.t.holding(a.v, n.right.code, f)
	} else {
		b = n.right.code(f)
	}
	left.end()
	return b
}

func (c *compiler) binary(e *ast.Call, op value.Op) code {
	n := &binaryNode{op: op, t: c.t, at: c.site(e), calls: !isSimple(e.Args[1].Value, 3)}
	n.left, n.variables[0] = c.borrowedOperand(e.Args[0].Value)
	n.right, n.variables[1] = c.borrowedOperand(e.Args[1].Value)
	return func(f *frame) val {
		a := n.left.cell(f).val
		if a.t <= boxed {
			a = n.left.code(f)
		}
		b := n.right.cell(f).val
		if b.t <= boxed {
			if a.t == boxed {
				b = n.rightOf(a, f)
			} else {
				b = n.right.code(f)
			}
		}
		// This is the hottest code of all, so the commonest cases come first.
		if a.t <= boxed || b.t <= boxed {
			return n.vectors(a, b, f)
		}
		if a.t == double || b.t == double {
			switch n.op {
			case value.Add:
				return val{f: a.f + b.f, t: double}
			case value.Sub:
				return val{f: a.f - b.f, t: double}
			case value.Mul:
				return val{f: a.f * b.f, t: double}
			case value.Div:
				return val{f: a.f / b.f, t: double}
			case value.Pow:
				if b.f == 2 {
					return val{f: a.f * a.f, t: double}
				}
			case value.Less:
				if a.f < b.f || a.f >= b.f {
					return truth(a.f < b.f)
				}
			case value.Greater:
				if a.f > b.f || a.f <= b.f {
					return truth(a.f > b.f)
				}
			}
		}
		return n.scalars(a, b)
	}
}

func (n *binaryNode) scalars(a, b val) val {
	switch op := n.op; {
	case !op.IsArithmetic():
		if math.IsNaN(a.f) || math.IsNaN(b.f) {
			break
		}
		if op.IsComparison() {
			return truth(op.Holds(a.f, b.f))
		}
		return truth(op.Logic(value.ToBool(a.f != 0), value.ToBool(b.f != 0)) == value.True)
	case a.t == double || b.t == double || op == value.Div || op == value.Pow:
		return val{f: op.Float(a.f, b.f), t: double}
	default:
		// Adding zero turns -0, which no integer is, into 0.
		if x := op.Float(a.f, b.f) + 0; math.Abs(x) <= math.MaxInt32 {
			return val{f: x, t: integer}
		}
	}
	n.t.site = n.at
	return unbox(value.Binary(n.t, n.op, a.box(), b.box()))
}

func (n *binaryNode) vectors(a, b val, f *frame) val {
	t := n.t
	t.site = n.at
	first, firstIsDouble := a.v.(*value.Double)
	second, secondIsDouble := b.v.(*value.Double)
	// Beside doubles, any bare number acts as a double.
	if firstIsDouble && !secondIsDouble && b.t > boxed {
		second = t.operands[1].holdDouble(b.f)
		secondIsDouble = true
	} else if secondIsDouble && !firstIsDouble && a.t > boxed {
		first = t.operands[0].holdDouble(a.f)
		firstIsDouble = true
	}
	if firstIsDouble && secondIsDouble && !t.plain {
		length, attrs, ok := value.Conforming(first, second)
		if ok && n.op.IsComparison() && len(attrs) == 0 {
			out := value.Comparison(t, n.op, first, second, length)
			t.usedUp(a)
			t.usedUp(b)
			return t.temporary(out)
		}
		if ok && n.op.IsArithmetic() {
			out := t.resultFor(a, b, length)
			value.Arithmetic(t, n.op, first, second, out, attrs)
			if length == 1 && len(attrs) == 0 {
				t.Spares().Recycle(out)
				return val{f: out.Data[0], t: double}
			}
			return val{v: out, t: boxed, flag: fresh}
		}
	}
	if a.t == boxed && value.IsObject(a.v) || b.t == boxed && value.IsObject(b.v) {
		// A method has promised nothing, and the other operand may be borrowed.
		for _, v := range n.variables {
			if v != nil {
				v.disown(f)
			}
		}
		return unbox(t.Operate(n.op, a.box(), b.box()))
	}
	if x, y := soleText(a), soleText(b); x != value.NAString && y != value.NAString &&
		(n.op == value.Equal || n.op == value.NotEqual) {
		return truth((x == y) == (n.op == value.Equal))
	}
	var x, y value.Value = first, second
	if !firstIsDouble {
		x = t.operands[0].hold(a)
	}
	if !secondIsDouble {
		y = t.operands[1].hold(b)
	}
	result := value.Binary(t, n.op, x, y)
	t.usedUp(a)
	t.usedUp(b)
	return t.temporary(result)
}

// resultFor gives n doubles for the result of an operator: a temporary operand, if one is that long.
func (t *Thread) resultFor(a, b val, n int) *value.Double {
	for range 2 {
		if out, ok := a.v.(*value.Double); ok && a.flag&fresh != 0 && len(out.Data) == n {
			t.usedUp(b) // nothing takes a spare before the operator is done
			t.charge(n) // work in place must reach the checks too
			return out
		}
		a, b = b, a
	}
	return t.Unfilled(n)
}

// soleText is the text that r is, if it is a single one with no attributes, and else NA.
func soleText(r val) string {
	if text, ok := r.v.(*value.Character); ok && len(text.Data) == 1 && len(text.Attrs()) == 0 {
		return text.Data[0]
	}
	return value.NAString
}

// temporary wraps a vector that was just made.
func (t *Thread) temporary(v value.Value) val {
	r := unbox(v)
	if r.t == boxed {
		r.flag = fresh
		return r
	}
	t.Spares().Recycle(v)
	return val{f: r.f, t: r.t}
}

// Operate applies a binary operator, by the method of an operand's class if there is one.
func (t *Thread) Operate(op value.Op, x, y value.Value) value.Value {
	for _, operand := range [...]value.Value{x, y} {
		if method := t.operatorMethod(op.String(), operand); method != nil {
			return t.applyMethod(method, op.String(), value.F("", x), value.F("", y))
		}
	}
	return value.Binary(t, op, x, y)
}

// OperateUnary applies -, + or ! to x, by the method of its class if there is one.
func (t *Thread) OperateUnary(name string, x value.Value) value.Value {
	switch method := t.operatorMethod(name, x); {
	case method != nil:
		return t.applyMethod(method, name, value.F("", x))
	case name == "-":
		return value.Negate(t, x)
	case name == "+":
		return value.Plus(t, x)
	}
	return value.Not(t, x)
}

func (c *compiler) unary(e *ast.Call) code {
	t, at, name := c.t, c.site(e), e.Callee()
	minus, not := name == "-", name == "!"
	var operand code
	if name == "+" { // which may give its operand itself
		operand = c.expr(e.Args[0].Value)
	} else {
		borrowed, _ := c.borrowedOperand(e.Args[0].Value)
		operand = borrowed.code
	}
	return func(f *frame) val {
		switch r := operand(f); {
		case minus && r.t == double:
			return val{f: -r.f, t: double}
		case minus && r.t > boxed:
			return val{f: 0 - r.f, t: integer}
		case not && r.t == logical:
			return val{f: 1 - r.f, t: logical}
		default:
			t.site = at
			if r.t == boxed && value.IsObject(r.v) || name == "+" {
				return unbox(t.OperateUnary(name, r.box()))
			}
			result := t.OperateUnary(name, r.box())
			t.usedUp(r)
			return t.temporary(result)
		}
	}
}

// colon is from:to.
func (t *Thread) colon(from, to value.Value) value.Value {
	end := func(v value.Value) float64 {
		if r := unbox(v); r.t > boxed && !math.IsNaN(r.f) {
			return r.f
		}
		switch {
		case v.Len() == 0:
			panic(value.Errorf("an end of : has length zero"))
		case !value.IsAtomic(v) || value.IsFactor(v):
			panic(value.Errorf("the ends of : must be numbers, not %s", value.Describe(v)))
		case v.Len() > 1:
			t.Warnf("an end of : has %d values, and only the first is used; "+
				"did you mean length() or seq_along()?", v.Len())
		}
		x := value.AsFloats(t, v.(value.Vector).At(0))[0]
		if math.IsNaN(x) {
			panic(value.Errorf("an end of : is NA"))
		}
		return x
	}
	return value.Range(t, end(from), end(to))
}
