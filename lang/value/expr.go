package value

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
)

// MaxDepth is how deep values may lie inside values.
const MaxDepth = 10000

// CheckDepth fails when a walk through nested values has gone too deep.
func CheckDepth(depth int) {
	if depth > MaxDepth {
		Check(work.Limitf("values are nested more than %d deep; keep them in one flat list instead", MaxDepth))
	}
}

// FromExpr returns a literal as its value, and any other expression unevaluated.
func FromExpr(e ast.Expr) Value {
	switch e := e.(type) {
	case nil:
		return &Language{Expr: &ast.Name{}}
	case *ast.Number:
		if e.Integer {
			return Int(int(e.Value))
		}
		return Num(e.Value)
	case *ast.String:
		return Str(e.Value)
	case *ast.Constant:
		return constant(e.Word)
	}
	return &Language{Expr: e}
}

func constant(word ast.Word) Value {
	switch word {
	case ast.True, ast.False:
		return Flag(word == ast.True)
	case ast.NA:
		return Scalar(NABool)
	case ast.NAInteger:
		return Scalar(NAInt)
	case ast.NAReal:
		return Num(NAReal)
	case ast.NACharacter:
		return Str(NAString)
	}
	return Null
}

// ToExpr returns the expression that builds v, as deparse and dput show it.
func ToExpr(h Host, v Value) ast.Expr { return toExpr(h, v, 0) }

func toExpr(h Host, v Value, depth int) ast.Expr {
	CheckDepth(depth)
	h.Reserve(v.Len(), scalarSize)
	switch v := v.(type) {
	case *Language:
		return Bounded(v.Expr)
	case Function:
		if def := v.Definition(); def.Body != nil {
			return def
		}
		return &ast.Function{Params: v.Definition().Params, Body: &ast.Constant{Word: ast.Null}}
	case Vector:
		wrapped := ast.NewCall("structure", elementsExpr(h, v, depth))
		for _, a := range v.Attrs() {
			if a.Name != "names" || v.Len() == 0 {
				wrapped.Args = append(wrapped.Args, ast.Arg{Name: a.Name, Value: toExpr(h, a.Value, depth+1)})
			}
		}
		if len(wrapped.Args) == 1 {
			return wrapped.Args[0].Value
		}
		return wrapped
	}
	return &ast.Constant{Word: ast.Null}
}

func elementsExpr(h Host, v Vector, depth int) ast.Expr {
	names := textOf(GetAttr(v, "names"))
	n := v.Len()
	call := ast.NewCall("c")
	switch {
	case v.Kind() == KindList:
		call = ast.NewCall("list")
	case n == 0:
		return ast.NewCall(Mode(v, true), &ast.Number{})
	case n > 1 && names == nil && isRun(v):
		ends := AsFloats(h, v)
		return ast.NewCall(":", numberExpr(ends[0], false), numberExpr(ends[n-1], false))
	}
	allNA := !slices.ContainsFunc(Span(0, n), func(i int) bool { return !v.IsNA(i) })
	for i := range n {
		Step(h, 0)
		var arg ast.Arg
		if names != nil && names[i] != NAString {
			arg.Name = names[i]
		}
		if list, ok := v.(*List); ok {
			arg.Value = toExpr(h, list.Data[i], depth+1)
		} else {
			arg.Value = elementExpr(v, i, allNA)
		}
		call.Args = append(call.Args, arg)
	}
	if n == 1 && names == nil && v.Kind() != KindList {
		return call.Args[0].Value
	}
	return call
}

// isRun reports whether v holds integers that rise by one.
func isRun(v Vector) bool {
	ints, ok := v.(*Integer)
	if !ok {
		return false
	}
	for i, x := range ints.Data {
		if x == NAInt || int(x) != int(ints.Data[0])+i {
			return false
		}
	}
	return true
}

// elementExpr writes an NA with its type only if no other element shows the type.
func elementExpr(v Vector, i int, typedNA bool) ast.Expr {
	na := func(typed ast.Word) ast.Expr {
		if !typedNA {
			typed = ast.NA
		}
		return &ast.Constant{Word: typed}
	}
	switch v := v.(type) {
	case *Logical:
		return &ast.Constant{Word: [...]ast.Word{ast.NA, ast.False, ast.True}[v.Data[i]+1]}
	case *Integer:
		if v.Data[i] == NAInt {
			return na(ast.NAInteger)
		}
		return numberExpr(float64(v.Data[i]), true)
	case *Double:
		if IsNAReal(v.Data[i]) {
			return na(ast.NAReal)
		}
		return numberExpr(v.Data[i], false)
	case *Character:
		if v.Data[i] == NAString {
			return na(ast.NACharacter)
		}
		return &ast.String{Value: v.Data[i]}
	}
	z := v.(*Complex).Data[i]
	return &ast.Call{Fn: &ast.Name{Name: "complex"}, Args: []ast.Arg{
		{Name: "real", Value: numberExpr(real(z), false)},
		{Name: "imaginary", Value: numberExpr(imag(z), false)}}}
}

func numberExpr(x float64, integer bool) ast.Expr {
	number := &ast.Number{Value: math.Abs(x), Integer: integer}
	if x < 0 {
		return ast.NewCall("-", number)
	}
	return number
}

// maxParts is the size of the largest expression that a script may build from others.
const maxParts = 1_000_000

// Bounded returns e, and fails if it is too deep or too large to walk. Parts may
// be shared, so a loop can double the size of an expression in each round.
func Bounded(e ast.Expr) ast.Expr {
	parts := 0
	var visit func(e ast.Expr, depth int)
	visit = func(e ast.Expr, depth int) {
		parts++
		if parts > maxParts {
			Check(work.Limitf("the expression has grown past the limit of %d parts", maxParts))
		}
		if call, ok := e.(*ast.Call); ok {
			CheckDepth(depth)
			visit(call.Fn, depth+1)
			for _, arg := range call.Args {
				visit(arg.Value, depth+1)
			}
		}
	}
	visit(e, 0)
	return e
}
