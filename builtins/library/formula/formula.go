// Package formula takes a model from its formula to its design matrix, for lm
// and every other model, and binds the functions on formulas.
//
//	formula.go   the builtins; formulas as arguments
//	terms.go     Expand: from the operators of a formula to its terms
//	update.go    dots in formulas; update
//	data.go      Data and Variable: where variables come from
//	frame.go     Frame: the variables of a model, on the rows that it uses
//	stored.go    a Frame as the model frame and terms that a fit keeps
//	design.go    Design: the numeric columns, with dummies and interactions
//
// A model with lm's conventions needs three calls:
//
//	frame := formula.NewFrame(c.Thread, formula.RequestOf(c))
//	y, design := frame.Response(c.Thread), frame.Design(c.Thread)
//
// It keeps frame.Value() or frame.TermsValue() with frame.Levels(c) in its
// result, from which NewRows builds the same columns on new data.
package formula

import (
	"errors"
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/parser"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "formula",
			Params:  "x",
			Lacks:   "env",
			Generic: true,
			Fn:      func(c *eval.Call) value.Value { return plain(of(c, "x")) },
			Doc:     "Gives the formula of a fit, or makes one from text.",
			Example: `formula("y ~ a + b")`,
		},
		{
			Name:    "as.formula",
			Params:  "object",
			Lacks:   "env",
			Fn:      func(c *eval.Call) value.Value { return plain(of(c, "object")) },
			Doc:     "Makes a formula from text.",
			Example: `as.formula(paste("y ~", paste(c("a", "b"), collapse = " + ")))`,
		},
		{
			Name:    "reformulate",
			Params:  "termlabels, response = NULL, intercept = TRUE",
			Lacks:   "env",
			Fn:      reformulate,
			Doc:     "Makes a formula from the labels of its terms.",
			Example: `reformulate(c("a", "L(b, 2)"), response = "y")`,
		},
		{
			Name:    "update",
			Params:  "object, formula., ...",
			Lacks:   "evaluate",
			Generic: true,
			Lazy:    true,
			Fn:      updateFit,
			Doc: "Changes a formula, or fits a model again with another formula or other arguments. " +
				"A dot stands for what was there.",
			Example: "update(y ~ a + b, . ~ . - a + c)",
		},
		{
			Name:   "update.formula",
			Params: "old, new",
			Fn:     func(c *eval.Call) value.Value { return Update(Arg(c, "old"), Arg(c, "new")) },
		},
		{Name: "all.vars", Params: "expr", Lacks: "functions max.names unique", Fn: allVars,
			Doc: "Lists the variables that a formula mentions.", Example: "all.vars(y ~ log(a) + L(b, 2))"},
		{
			Name:    "terms",
			Params:  "x, data = NULL",
			Lacks:   "specials keep.order simplify",
			Generic: true,
			Fn:      terms,
			Doc: "Expands a formula. The result has the attributes `term.labels`, `order`, " +
				"`intercept` and `response`.",
			Example: `attr(terms(y ~ a * b), "term.labels")`,
		},
		{
			Name:    "I",
			Params:  "x",
			Fn:      asIs,
			Doc:     "Keeps a value as it is: in a formula, the operators inside are arithmetic.",
			Example: "y ~ x + I(x^2)",
		},
		{
			Name:    "model.frame",
			Params:  "formula, data = NULL, subset, na.action, drop.unused.levels = FALSE, weights",
			Lacks:   "xlev",
			Generic: true,
			Lazy:    true,
			Fn:      modelFrame,
			Doc:     "Gives the variables of a formula or a fit as a frame, on the rows that are used.",
			Example: "model.frame(y ~ log(x), data.frame(y = c(1, NA, 3), x = 1:3))",
		},
		{
			Name:    "model.matrix",
			Params:  "object, data = NULL",
			Lacks:   "contrasts.arg xlev",
			Generic: true,
			Fn:      modelMatrix,
			Doc: "Gives the design matrix of a formula or a fit, with treatment dummies for factors, " +
				"text and logicals.",
			Example: `model.matrix(~ g * x, data.frame(g = c("u", "v", "v"), x = 1:3))`,
		},
		{
			Name:    "model.response",
			Params:  "data",
			Lacks:   "type",
			Fn:      modelResponse,
			Doc:     "Gives the response of a model frame.",
			Example: "model.response(model.frame(y ~ x, data.frame(y = 3:1, x = 1:3)))",
		},
	}
}

// Arg returns an argument that is a formula, or the text of one. Its Expr is a call of ~.
func Arg(c *eval.Call, name string) *value.Language {
	if f := coerced(c, c.Arg(name), func() value.Scope { return c.ScopeOf(name) }); f != nil {
		return f
	}
	panic(c.Refuse(name, "a formula such as y ~ x"))
}

// coerced gives nil for what is no formula. scope is asked only for one that has none.
func coerced(c *eval.Call, v value.Value, scope func() value.Scope) *value.Language {
	var e ast.Expr
	switch v := v.(type) {
	case *value.Language:
		e = v.Expr
		if value.Inherits(v, "formula") && isFormula(e) {
			return v
		}
	case *value.Character:
		e = parsed(c, value.Join(c, v.Data, " "))
	}
	if !isFormula(e) {
		return nil
	}
	return value.NewFormula(e.(*ast.Call), scope())
}

func isFormula(e ast.Expr) bool {
	call := ast.AsCall(e, "~")
	return call != nil && (len(call.Args) == 1 || len(call.Args) == 2)
}

// parse fails only at a limit of the host, and returns any other error.
func parse(c *eval.Call, text string) (ast.Expr, error) {
	e, err := parser.ParseExprUnder(c.Context(), strings.ReplaceAll(text, value.NAString, "NA"))
	c.Poll()
	if errors.Is(err, work.ErrLimit) {
		value.Check(err)
	}
	return e, err
}

func parsed(c *eval.Call, text string) ast.Expr {
	e, err := parse(c, text)
	if err != nil {
		panic(value.Errorf("cannot read %.200q as a formula: %v; a name with blanks or signs needs backticks",
			text, err))
	}
	return e
}

// of is Arg, but also finds the formula of a fit or a model frame.
func of(c *eval.Call, name string) *value.Language {
	x := c.Arg(name)
	// A fit whose terms were rewritten keeps the formula as it was written beside them.
	places := []value.Value{
		value.GetAttr(value.Get(x, "terms"), "written"), value.Get(x, "terms"),
		value.Get(x, "formula"), value.GetAttr(x, "terms"),
	}
	if call := callOf(x); call != nil && len(call.Args) > 0 {
		places = append(places, value.FromExpr(call.Args[0].Value))
	}
	for _, place := range places {
		if l, ok := place.(*value.Language); ok && isFormula(l.Expr) {
			return coerced(c, l, c.Scope)
		}
	}
	return Arg(c, name)
}

// callOf returns the call that made a fit, or nil.
func callOf(fit value.Value) *ast.Call {
	// A class whose field call holds something else keeps the call in an attribute.
	for _, place := range []value.Value{value.Get(fit, "call"), value.GetAttr(fit, "call")} {
		if l, ok := place.(*value.Language); ok {
			call, _ := l.Expr.(*ast.Call)
			return call
		}
	}
	return nil
}

// HasCall reports whether update can make a result again.
func HasCall(fit value.Value) bool {
	return callOf(fit) != nil
}

func plain(f *value.Language) *value.Language { return value.NewFormula(f.Expr.(*ast.Call), f.Scope) }

func tilde(left, right ast.Expr) *ast.Call {
	if left == nil {
		return ast.NewCall("~", right)
	}
	return ast.NewCall("~", left, right)
}

func reformulate(c *eval.Call) value.Value {
	if labels := c.Arg("termlabels"); labels.Kind() != value.KindCharacter || labels.Len() == 0 {
		panic(c.Refuse("termlabels", "one or more texts"))
	}
	right := value.Join(c, c.Strings("termlabels"), " + ")
	if !c.Bool("intercept") {
		right += " - 1"
	}
	var left ast.Expr
	if l, ok := c.Arg("response").(*value.Language); ok {
		left = l.Expr
	} else if c.Opt("response") != nil {
		var err error
		if left, err = parse(c, c.String("response")); err != nil {
			left = &ast.Name{Name: c.String("response")}
		}
	}
	return value.NewFormula(tilde(left, parsed(c, right)), c.Scope())
}

func allVars(c *eval.Call) value.Value {
	if l, ok := c.Arg("expr").(*value.Language); ok {
		return value.New(Names(l.Expr))
	}
	return value.Strs()
}

func terms(c *eval.Call) value.Value {
	f := of(c, "x")
	if value.Inherits(f, "terms") {
		return f
	}
	return unevaluated(f, Data(c.Thread, c.Opt("data"))).TermsValue()
}

func asIs(c *eval.Call) value.Value {
	x := c.Arg("x")
	if value.Inherits(x, "AsIs") {
		return x
	}
	return value.WithAttr(c.Vector("x"), "class", value.New(slices.Concat([]string{"AsIs"}, value.OldClass(x))))
}

func modelFrame(c *eval.Call) value.Value {
	if kept := value.Get(c.Arg("formula"), "model"); value.IsFrame(kept) &&
		c.Opt("data") == nil && !c.Has("subset") && !c.Has("na.action") {
		return kept
	}
	r := requestFor(c, of(c, "formula"))
	r.KeepLevels = !c.Bool("drop.unused.levels")
	return NewFrame(c.Thread, r).Value()
}

func modelMatrix(c *eval.Call) value.Value {
	source := c.Opt("data")
	if kept := value.Get(c.Arg("object"), "model"); source == nil && value.IsFrame(kept) {
		source = kept
	}
	r := Request{Formula: of(c, "object"), Data: Data(c.Thread, source), KeepLevels: true}
	if r.Data != nil && value.GetAttr(r.Data, "terms") != nil {
		r.NAAction, r.evaluated = NAPass, true
	}
	frame := NewFrame(c.Thread, r)
	return frame.Design(c.Thread).Matrix(frame.RowNames())
}

func modelResponse(c *eval.Call) value.Value {
	frame := StoredFrame(c.Arg("data"))
	switch y := frame.Columns[0]; {
	case !frame.Terms.HasResponse:
		return value.Null
	case value.IsMatrix(y):
		return y
	default:
		return value.WithAttr(y, "names", value.New(frame.RowNames()))
	}
}
