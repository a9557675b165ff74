package formula

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

var operators = []string{"+", "-", "*", ":", "^", "(", "/", "%in%", "|"}

// withDot puts an expression in the place of each dot in e, in brackets where
// it needs them. Unless deep, it leaves the calls of functions alone.
func withDot(e, dot ast.Expr, deep bool, parent string) ast.Expr {
	switch e := e.(type) {
	case *ast.Name:
		if e.Name != "." || dot == nil {
			return e
		}
		if call, ok := dot.(*ast.Call); ok && slices.Contains(operators, parent) &&
			parent != "+" && parent != "(" && parent != "|" {
			if p := ast.BinaryPrecedence(call.Callee()); p != ast.PrecNone &&
				p <= ast.BinaryPrecedence(parent) {
				return ast.NewCall("(", dot)
			}
		}
		return dot
	case *ast.Call:
		if deep || slices.Contains(operators, e.Callee()) {
			return &ast.Call{Pos: e.Pos, Fn: e.Fn, Args: value.Map(e.Args, func(a ast.Arg) ast.Arg {
				return ast.Arg{Name: a.Name, Value: withDot(a.Value, dot, deep, e.Callee())}
			})}
		}
	}
	return e
}

// WithColumns puts the columns of data that the left side does not use in the
// place of a dot on the right. data may be nil if there is no dot.
func WithColumns(f *value.Language, data *value.List) *value.Language {
	left, right := Sides(f.Expr.(*ast.Call))
	if !slices.Contains(Names(right), ".") {
		return f
	}
	if data == nil {
		panic(value.Errorf("the formula has a dot, but there is no data for it to stand for; " +
			"give data = a data frame"))
	}
	var sum ast.Expr
	used := Names(left)
	columns := value.Names(data)
	for i, name := range columns {
		if slices.Contains(columns[:i], name) {
			panic(value.Errorf("the data has two columns named %q, so the dot in the formula is "+
				"ambiguous; rename one", name))
		}
		if !slices.Contains(used, name) && (left == nil || name != variableName(left)) {
			sum = joined("+", sum, &ast.Name{Name: name})
		}
	}
	if sum == nil {
		sum = &ast.Constant{Word: ast.Null}
	}
	return value.NewFormula(tilde(left, withDot(right, sum, false, "")), f.Scope)
}

// Update is update.formula: change, with its dots filled from old, expanded.
func Update(old, change *value.Language) *value.Language {
	oldLeft, oldRight := Sides(old.Expr.(*ast.Call))
	left, right := Sides(change.Expr.(*ast.Call))
	if left == nil {
		left = oldLeft
	} else {
		left = value.Bounded(withDot(left, oldLeft, true, ""))
	}
	return value.NewFormula(tilde(left,
		Expand(left, value.Bounded(withDot(right, oldRight, true, ""))).Right()), old.Scope)
}

// withArg sets an argument of a call, or removes it if e is NULL.
func withArg(call *ast.Call, name string, e ast.Expr) *ast.Call {
	args := slices.Clone(call.Args)
	i := slices.IndexFunc(args, func(a ast.Arg) bool { return a.Name == name && name != "" })
	if i < 0 {
		i = len(args)
		args = append(args, ast.Arg{Name: name})
	}
	args[i].Value = e
	if value.FromExpr(e) == value.Null {
		args = slices.Delete(args, i, i+1)
	}
	return &ast.Call{Fn: call.Fn, Args: args}
}

func updateFit(c *eval.Call) value.Value {
	call := callOf(c.Arg("object"))
	if call == nil {
		panic(c.Refuse("object", "a formula, or a fit that has its call"))
	}
	for _, dot := range c.EachDot() {
		call = withArg(call, dot.Name, dot.Expr())
	}
	if !c.Has("formula.") {
		return c.Eval(call, nil, c.Scope())
	}
	// The new formula travels as a variable, so that it keeps the scope of the old one.
	const carrier = "updated formula"
	old, _ := c.Invoke("formula", c.Arg("object")).(*value.Language)
	if old == nil || !isFormula(old.Expr) {
		panic(c.Refuse("object", "a fit that has a formula"))
	}
	f := Update(old, Arg(c, "formula."))
	fit := c.Eval(withArg(call, "formula", &ast.Name{Name: carrier}),
		value.Record(value.F(carrier, f)), c.Scope())
	if made := callOf(fit); made != nil {
		return value.AssignDollar(c, fit, "call", &value.Language{Expr: withArg(made, "formula", f.Expr)}, 0)
	}
	return fit
}
