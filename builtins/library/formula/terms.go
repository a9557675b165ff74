package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Term is a main effect or an interaction: rising positions in Terms.Variables.
type Term []int

// Terms is a formula with its operators expanded.
type Terms struct {
	// Variables are the names and calls to evaluate, in the order of their first
	// appearance. The response, if there is one, is the first.
	Variables   []ast.Expr
	Terms       []Term // by degree, then by first appearance
	HasResponse bool
	Intercept   bool
}

// maxTerms bounds an expansion such as .^10.
const maxTerms = 10000

// Sides returns the two sides of a call of ~. The left is nil if there is none.
func Sides(call *ast.Call) (left, right ast.Expr) {
	if len(call.Args) == 2 {
		left = call.Args[0].Value
	}
	return left, call.Args[len(call.Args)-1].Value
}

// Expand expands left ~ right, where left may be nil. It takes a dot as a name; see WithColumns.
func Expand(left, right ast.Expr) *Terms {
	e := &Terms{Intercept: true, HasResponse: left != nil}
	if left != nil {
		e.Variables = []ast.Expr{left}
	}
	terms := e.expand(right, true)
	slices.SortStableFunc(terms, func(a, b Term) int { return len(a) - len(b) })
	e.Terms = terms
	return e
}

// Label names a term, as in L(x, 2) or a:b.
func (t *Terms) Label(term Term) string {
	if len(term) == 1 {
		return ast.Deparse(t.Variables[term[0]])
	}
	return strings.Join(value.Map(term, func(v int) string { return ast.Deparse(t.Variables[v]) }), ":")
}

// Labels names all terms.
func (t *Terms) Labels() []string { return value.Map(t.Terms, t.Label) }

// Right writes the expanded right side.
func (t *Terms) Right() ast.Expr {
	var sum ast.Expr
	for _, term := range t.Terms {
		var product ast.Expr
		for _, v := range term {
			factor := t.Variables[v]
			if call, ok := factor.(*ast.Call); ok && len(call.Args) == 2 && isLoose(call.Callee()) {
				factor = ast.NewCall("(", factor)
			}
			product = joined(":", product, factor)
		}
		sum = joined("+", sum, product)
	}
	one := &ast.Number{Value: 1}
	if sum == nil {
		sum = one
	}
	if !t.Intercept {
		return ast.NewCall("-", sum, one)
	}
	return sum
}

// isLoose reports whether an operator binds less tightly than +.
func isLoose(op string) bool {
	p := ast.BinaryPrecedence(op)
	return p != ast.PrecNone && p < ast.BinaryPrecedence("+")
}

func joined(op string, left, right ast.Expr) ast.Expr {
	if left == nil {
		return right
	}
	return ast.NewCall(op, left, right)
}

// expand gives the terms of e; adding is false under an odd number of minus signs.
func (t *Terms) expand(e ast.Expr, adding bool) []Term {
	switch e := e.(type) {
	case *ast.Number:
		if e.Value == 0 || e.Value == 1 {
			t.Intercept = (e.Value == 1) == adding
			return nil
		}
	case *ast.Constant:
		if e.Word == ast.Null {
			return nil
		}
	case *ast.Name:
		return []Term{t.variable(e)}
	case *ast.Call:
		return t.call(e, adding)
	}
	panic(value.Errorf("%s cannot be a term of a formula; "+
		"write a variable without quotes, and arithmetic inside I()", ast.Deparse(e)))
}

func (t *Terms) call(e *ast.Call, adding bool) []Term {
	op := e.Callee()
	switch {
	case op == "/" || op == "%in%":
		panic(value.Errorf("%s in a formula is not part of tsl; "+
			"write I(%s) for arithmetic, or a + a:b for nesting", op, ast.Deparse(e)))
	case op == "offset":
		panic(value.Errorf("offset() in a formula is not part of tsl; " +
			"subtract it from the response, as in I(y - z) ~ x"))
	case len(e.Args) == 1 && (op == "(" || op == "+"):
		return t.expand(e.Args[0].Value, adding)
	case len(e.Args) == 1 && op == "-":
		t.expand(e.Args[0].Value, !adding)
		return nil
	case len(e.Args) != 2 || len(op) != 1 || !strings.Contains("+-:*^", op):
		return []Term{t.variable(e)}
	}
	left := t.expand(e.Args[0].Value, adding)
	if op == "^" {
		return power(left, e)
	}
	right := t.expand(e.Args[1].Value, adding != (op == "-"))
	switch op {
	case "+":
		return union(left, right)
	case "-":
		return slices.DeleteFunc(left, func(term Term) bool { return holds(right, term) })
	case ":":
		return interact(left, right)
	}
	crossed := interact(left, right)
	return union(union(left, right), crossed)
}

func power(base []Term, e *ast.Call) []Term {
	n, ok := e.Args[1].Value.(*ast.Number)
	if !ok || !(n.Value >= 2) || n.Value != math.Trunc(n.Value) {
		panic(value.Errorf("invalid power in the formula term %s; for arithmetic write I(%[1]s)",
			ast.Deparse(e)))
	}
	terms := base
	for range int(min(n.Value, float64(len(base)))) - 1 {
		terms = interact(base, terms)
	}
	return terms
}

func (t *Terms) variable(e ast.Expr) Term {
	i := slices.IndexFunc(t.Variables, func(v ast.Expr) bool { return ast.Equal(v, e) })
	if i < 0 {
		i = len(t.Variables)
		t.Variables = append(t.Variables, e)
	}
	return Term{i}
}

func holds(terms []Term, t Term) bool {
	return slices.ContainsFunc(terms, func(u Term) bool { return slices.Equal(t, u) })
}

func union(terms, more []Term) []Term {
	for _, t := range more {
		if !holds(terms, t) {
			terms = append(terms, t)
		}
	}
	return terms
}

func interact(left, right []Term) []Term {
	if len(left)*len(right) > maxTerms {
		panic(value.Errorf("the formula expands to more than %d terms; use fewer interactions", maxTerms))
	}
	var terms []Term
	for _, a := range left {
		for _, b := range right {
			both := slices.Concat(a, b)
			slices.Sort(both)
			terms = union(terms, []Term{slices.Compact(both)})
		}
	}
	return terms
}

// Names lists the variables that e mentions, once each, as all.vars does.
func Names(e ast.Expr) []string {
	var names []string
	var visit func(e ast.Expr)
	visit = func(e ast.Expr) {
		switch e := e.(type) {
		case *ast.Name:
			if e.Name != "" && !slices.Contains(names, e.Name) {
				names = append(names, e.Name)
			}
		case *ast.Function:
			visit(e.Body)
		case *ast.Call:
			for _, arg := range e.Args {
				visit(arg.Value)
			}
		}
	}
	visit(e)
	return names
}
