package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// Primitives declares the builtins that work on the running function itself.
func Primitives() []*Builtin {
	return []*Builtin{
		{Name: "return", Params: "value = NULL", Doc: "Leaves the function with a value.",
			Example: "f <- function(x) { if (x < 0) return(NA); sqrt(x) }\nf(-1)",
			Fn: func(*Call) value.Value {
				panic(value.Errorf("write return(value) in the body of a function"))
			}},
		{Name: "missing", Params: "x", Lazy: true, Fn: missing,
			Doc:     "Tells whether the caller left out an argument.",
			Example: "f <- function(n) if (missing(n)) \"none\" else n\nf()"},
		{Name: "substitute", Params: "expr", Lacks: "env", Lazy: true, Fn: substitute,
			Doc:     "Gives an argument as the caller wrote it, for deparse.",
			Example: "label <- function(x) deparse(substitute(x))\nlabel(a + b)"},
		{Name: "on.exit", Params: "expr = NULL, add = FALSE, after = TRUE", Lazy: true, Fn: onExit,
			Doc:     "Keeps an expression to run when the function ends, however it does.",
			Example: "f <- function() { on.exit(cat(\"done\\n\")); 1 }\nf()"},
		{Name: "match.arg", Params: "arg, choices, several.ok = FALSE", Fn: matchArg,
			Doc:     "Completes an argument from its choices, which by default are the parameter's default.",
			Example: "f <- function(ic = c(\"aic\", \"bic\")) match.arg(ic)\nf(\"b\")"},
		{Name: "nargs", Doc: "Counts the arguments that the caller gave.", Fn: countArgs,
			Example: "f <- function(a, b) nargs()\nf(1)"},
		{Name: "UseMethod", Params: "generic, object", Fn: useMethod,
			Doc: "Passes the call to the method for the class of the first argument.",
			Example: "area <- function(s) UseMethod(\"area\")\narea.square <- function(s) " +
				"s$side^2\narea(structure(list(side = 2), class = \"square\"))"},
		{
			Name:   "NextMethod",
			Params: "generic = NULL, object = NULL, ...",
			Lacks:  "object",
			Lazy:   true,
			Fn:     nextMethod,
			Doc:    "Passes the call of a method on to the method for the next class.",
			Example: "print.money <- function(x, ...) { cat(\"In euros:\\n\"); " +
				"NextMethod() }\nprint(structure(5, class = \"money\"))",
		},
		{Name: ":", Params: "from, to", Copies: true, Doc: "Counts from one number to another.", Example: "1:5",
			Fn: func(c *Call) value.Value { return c.Fresh(c.colon(c.Arg("from"), c.Arg("to"))) }},
	}
}

func missing(c *Call) value.Value {
	f := c.enclosingCall()
	name := ast.TargetName(c.Expr("x"))
	if name == "..." {
		return value.Flag(len(f.dots) == 0)
	}
	b := f.own(name)
	if b == nil {
		panic(value.Errorf("%s is not a parameter of the function", c.Text("x")))
	}
	return value.Flag(isAbsent(b) || b.arg != nil && b.arg.isDefault)
}

func countArgs(c *Call) value.Value {
	f := c.enclosingCall()
	if len(f.args) > 0 || f.site.call == nil ||
		slices.ContainsFunc(f.site.call.Args, func(a ast.Arg) bool { return isDots(a.Value) }) {
		return value.Int(len(f.args))
	}
	return value.Int(len(f.site.call.Args))
}

func substitute(c *Call) value.Value {
	e := c.Expr("expr")
	if e == nil {
		return c.Arg("expr")
	}
	if f := c.frame.caller; f.parent != nil {
		e = c.substituted(e, f)
	}
	return value.FromExpr(e)
}

func (t *Thread) substituted(e ast.Expr, f *frame) ast.Expr {
	switch e := e.(type) {
	case *ast.Name:
		if b := f.own(e.Name); b != nil && b.t > absent {
			return t.exprOf(b)
		}
	case *ast.Call:
		out := &ast.Call{Pos: e.Pos, Fn: t.substituted(e.Fn, f)}
		for _, arg := range e.Args {
			if !isDots(arg.Value) {
				out.Args = append(out.Args, ast.Arg{Name: arg.Name, Value: t.substituted(arg.Value, f)})
				continue
			}
			for _, a := range f.dots {
				out.Args = append(out.Args, ast.Arg{Name: a.name, Value: t.exprOf(&a.binding)})
			}
		}
		return out
	}
	return e
}

func onExit(c *Call) value.Value {
	f := c.frame.caller
	if f.parent == nil {
		return nil
	}
	var added []code
	if b, _ := c.given("expr"); b != nil && b.arg != nil && b.from == f {
		added = append(added, b.arg.code)
	}
	switch rare := f.rarities(); {
	case !c.Bool("add"):
		rare.onExit = added
	case c.Bool("after"):
		rare.onExit = append(rare.onExit, added...)
	default:
		rare.onExit = append(added, rare.onExit...)
	}
	return nil
}

func matchArg(c *Call) value.Value {
	name := c.Text("arg")
	var choices []string
	if c.Has("choices") {
		choices = c.Strings("choices")
	} else {
		f := c.enclosingCall()
		slot, ok := f.layout.slots[name]
		if !ok || slot >= len(f.layout.defaults) || f.layout.defaults[slot] == nil {
			panic(value.Errorf("%s has no default to take the choices from; give choices", name))
		}
		choices = value.AsStrings(c, f.layout.defaults[slot].code(f).box())
	}
	given := c.Strings("arg")
	several := c.Bool("several.ok")
	if c.Arg("arg") == value.Null || !several && slices.Equal(given, choices) {
		return value.New(slices.Clip(choices[:min(len(choices), 1)]))
	}
	if !several {
		given = []string{c.String("arg")}
	}
	if f := c.frame.caller; f.isUserCall() {
		c.site = f.site
	}
	return value.New(value.Map(given, func(choice string) string { return Choose(name, choice, choices) }))
}
