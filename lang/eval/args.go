package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A Call is one call of a builtin. It is valid only until Fn returns. Through
// its Thread it is a value.Host.
type Call struct {
	*Thread
	frame   *frame
	builtin *Builtin
	params  *parameters
	flag    flag
	sawDots bool
}

// Name is the name that the builtin is declared with.
func (c *Call) Name() string { return c.builtin.Name }

// Declares reports whether the builtin has a parameter.
func (c *Call) Declares(name string) bool { return slices.Contains(c.params.names, name) }

// given returns the argument for a parameter, or nil, and the parameter's index.
func (c *Call) given(name string) (*binding, int) {
	p := slices.Index(c.params.names, name)
	if p < 0 {
		panic("the builtin " + c.builtin.Name + " has no parameter " + name)
	}
	if at := c.frame.matched[p]; at >= 0 && c.frame.args[at].t != absent {
		return &c.frame.args[at].binding, p
	}
	return nil, p
}

// Has reports whether the caller gave an argument.
func (c *Call) Has(name string) bool {
	b, _ := c.given(name)
	return b != nil
}

func (c *Call) evaluate(b *binding) val {
	r := c.force(b)
	c.site = c.frame.site
	if b.v == nil {
		b.v = r.box()
	}
	r.v = b.v
	return r
}

// Arg returns an argument, or its default. With neither it fails.
func (c *Call) Arg(name string) value.Value {
	b, p := c.given(name)
	if b != nil {
		return c.evaluate(b).v
	}
	fallback := c.params.defaults[p]
	if fallback == nil {
		panic(value.Errorf("the argument %q is missing, with no default", name))
	}
	if r := literal(fallback()); r.t != unset {
		return r.v
	}
	return c.within(fallback(), c.builtins, nil, func(f *frame) {
		for slot, mentioned := range f.layout.names {
			if mentioned != name && mentioned != "..." && c.Declares(mentioned) && readsVariable(fallback(), mentioned) {
				f.slots[slot].set(unbox(c.Arg(mentioned)))
			}
		}
	}, nil).box()
}

// readsVariable reports whether e uses a name other than as a function.
func readsVariable(e ast.Expr, name string) bool {
	switch e := e.(type) {
	case *ast.Name:
		return e.Name == name
	case *ast.Call:
		return slices.ContainsFunc(e.Args, func(arg ast.Arg) bool { return readsVariable(arg.Value, name) })
	}
	return false
}

// Opt returns an argument or its default, and nil if that is NULL or there is neither.
func (c *Call) Opt(name string) value.Value {
	if b, p := c.given(name); b == nil && c.params.defaults[p] == nil {
		return nil
	}
	if v := c.Arg(name); v != value.Null {
		return v
	}
	return nil
}

// Pass is Arg for a Lazy builtin that returns its argument: an invisible value stays so.
func (c *Call) Pass(name string) value.Value {
	if b, _ := c.given(name); b != nil {
		return c.pass(c.evaluate(b))
	}
	return c.Arg(name)
}

func (c *Call) pass(r val) value.Value {
	c.flag, c.site = r.flag&invisible, c.frame.site
	return r.box()
}

// PassApply is ApplyNamed for a result that the builtin returns: an invisible value stays so.
func (c *Call) PassApply(fn value.Function, args ...value.Field) value.Value {
	return c.pass(c.applyNamed(fn, args))
}

// Invisible returns v, and keeps the builtin's result from printing by itself.
func (c *Call) Invisible(v value.Value) value.Value {
	c.flag |= invisible
	return v
}

// Visible undoes Invisible and Pass, and reports whether the result was visible.
func (c *Call) Visible() bool {
	was := c.flag&invisible == 0
	c.flag &^= invisible
	return was
}

// Temporary reports whether nothing else can see an argument, so that the
// builtin may write over its elements.
func (c *Call) Temporary(name string) bool {
	b, _ := c.given(name)
	return b != nil && b.flag&fresh != 0
}

// Fresh returns v, and promises that if the result is a vector of doubles,
// nothing else can see its elements, so that the next operation may write over them.
func (c *Call) Fresh(v value.Value) value.Value {
	c.flag |= fresh
	return v
}

// Expr returns an argument as the caller wrote it, or nil if it is missing.
func (c *Call) Expr(name string) ast.Expr {
	if b, _ := c.given(name); b != nil {
		return c.exprOf(b)
	}
	return nil
}

// exprOf is the expression of an argument. One that was passed as a large
// value, as by lapply or do.call, gets a stand-in.
func (t *Thread) exprOf(b *binding) ast.Expr {
	switch {
	case b.arg != nil || b.t < boxed:
		if b.arg == nil {
			return nil
		}
		return b.arg.expr
	case b.v != nil && (b.v.Len() > 20 || b.v.Kind() == value.KindList && len(b.v.Attrs()) > 1):
		return ast.NewCall("[[", &ast.Name{Name: "X"}, &ast.Name{Name: "i"})
	}
	return value.ToExpr(t, b.box())
}

// Text is an argument as the caller wrote it, for a label, or "" if it is missing.
func (c *Call) Text(name string) string {
	if e := c.Expr(name); e != nil {
		return value.DeparseExpr(c, e)
	}
	return ""
}

// Language is the call with each argument under its full name, in the order of
// the parameters, as a result keeps it in its field call.
func (c *Call) Language() *value.Language {
	name := c.builtin.Name
	if c.frame.rare != nil {
		name = c.frame.rare.generic
	}
	call := &ast.Call{Fn: &ast.Name{Name: name}}
	for p, at := range c.frame.matched {
		if p == c.params.dots {
			for _, a := range c.frame.dots {
				call.Args = append(call.Args, ast.Arg{Name: a.name, Value: c.exprOf(&a.binding)})
			}
		} else if at >= 0 && c.frame.args[at].t != absent {
			call.Args = append(call.Args, ast.Arg{Name: c.params.names[p], Value: c.exprOf(&c.frame.args[at].binding)})
		}
	}
	return &value.Language{Expr: call}
}

// Operation is the user's code that led to this call, such as a + b for a
// method of an operator, or nil.
func (c *Call) Operation() *ast.Call {
	if c.frame.site.library {
		return nil
	}
	return c.frame.site.call
}

// Scope is where the call was written.
func (c *Call) Scope() value.Scope { return c.scopeOf(c.frame.caller) }

// CallerScope is where the function that makes this call was itself called.
func (c *Call) CallerScope() value.Scope {
	if f := c.frame.caller; f.caller != nil {
		return c.scopeOf(f.caller)
	}
	return nil
}

// ScopeOf is where an argument was written, which differs from Scope if it
// came through the dots of another function.
func (c *Call) ScopeOf(name string) value.Scope {
	if b, _ := c.given(name); b != nil && b.from != nil {
		return c.scopeOf(b.from)
	}
	return c.Scope()
}

// A Dot is one of the arguments that ... took.
type Dot struct {
	Name string // may be empty
	call *Call
	b    *binding
}

// Empty reports whether nothing was written, as for the first index of x[, 1].
func (d Dot) Empty() bool { return isAbsent(d.b) }

// Value evaluates the argument.
func (d Dot) Value() value.Value { return d.val().v }

func (d Dot) val() val {
	if d.b.t == absent {
		panic(value.Errorf("an argument is empty; remove the extra comma"))
	}
	return d.call.evaluate(d.b)
}

// Pass is Value for a builtin that returns the argument: an invisible value stays so.
func (d Dot) Pass() value.Value { return d.call.pass(d.val()) }

// Written reports whether the argument was code, and not a value passed by do.call or the like.
func (d Dot) Written() bool { return d.b.arg != nil }

// Expr is the argument as the caller wrote it.
func (d Dot) Expr() ast.Expr { return d.call.exprOf(d.b) }

// Scope is where the argument was written.
func (d Dot) Scope() value.Scope {
	if d.b.from == nil {
		return d.call.Scope()
	}
	return d.call.scopeOf(d.b.from)
}

// EachDot lists the arguments that ... took, without evaluating them.
func (c *Call) EachDot() []Dot {
	c.sawDots = true
	return value.Map(c.frame.dots, func(a *actual) Dot { return Dot{a.name, c, &a.binding} })
}

// Dots returns the values that ... took, and their names, or nil if none has one.
func (c *Call) Dots() (values []value.Value, names []string) {
	c.sawDots = true
	values = make([]value.Value, len(c.frame.dots))
	for i, a := range c.frame.dots {
		values[i] = Dot{call: c, b: &a.binding}.Value()
		if a.name != "" {
			if names == nil {
				names = make([]string, len(values))
			}
			names[i] = a.name
		}
	}
	return values, names
}

// DotFields returns the values that ... took, in the form that ApplyNamed takes.
func (c *Call) DotFields() []value.Field {
	return value.Map(c.EachDot(), func(d Dot) value.Field { return value.F(d.Name, d.Value()) })
}

// Indices returns the values that ... took, with nil for an empty one.
func (c *Call) Indices() []value.Value {
	return value.Map(c.EachDot(), func(d Dot) value.Value {
		if d.Empty() {
			return nil
		}
		return d.Value()
	})
}

// ApplyWithDots calls fn with values by position, and then the builtin's own
// dots, which stay lazy.
func (c *Call) ApplyWithDots(fn value.Function, args ...value.Value) value.Value {
	c.sawDots = true
	f := c.start()
	for _, v := range args {
		f.addValue("", v)
	}
	f.forward(c.frame.dots)
	return c.finish(fn, f).box()
}
