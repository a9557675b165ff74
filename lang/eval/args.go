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
	plan    *plan // may be nil
	matched []int // for each parameter, its index in the frame's args, or -1
	result  val   // of Number and its kin
	flag    flag
	sawDots bool
	borrows bool // no argument is kept, so scalars can lie in the frame's boxes
}

// Name is the name that the builtin is declared with.
func (c *Call) Name() string { return c.builtin.Name }

// Declares reports whether the builtin has a parameter.
func (c *Call) Declares(name string) bool { return slices.Contains(c.params.names, name) }

// given returns the argument for a parameter, or nil, and the parameter's index.
func (c *Call) given(name string) (*binding, int) {
	p := c.params.index(name)
	if p < 0 {
		panic("the builtin " + c.builtin.Name + " has no parameter " + name)
	}
	if at := c.matched[p]; at >= 0 && c.frame.args[at].t != absent {
		return &c.frame.args[at].binding, p
	}
	return nil, p
}

// Has reports whether the caller gave an argument.
func (c *Call) Has(name string) bool {
	b, _ := c.given(name)
	return b != nil
}

// Missing is the opposite of Has, and also true if the caller passed on a missing
// argument of its own. Only a builtin that is Lazy or TakesEmpty can be given one.
func (c *Call) Missing(name string) bool {
	b, _ := c.given(name)
	return b == nil || isAbsent(b)
}

// forceArgument evaluates an argument, and leaves a scalar unboxed.
func (c *Call) forceArgument(b *binding) val {
	if b.t >= boxed {
		return val{v: b.v, f: b.f, t: b.t}
	}
	r := c.force(b)
	c.site = c.frame.site
	return r
}

// valueOfArgument evaluates and boxes an argument.
func (c *Call) valueOfArgument(b *binding) val {
	r := c.forceArgument(b)
	if r.v != nil {
		return r
	}
	if f := c.frame; c.borrows && len(f.args) <= maxBoxes {
		if f.boxes == nil {
			f.boxes = make([]scalarBox, maxBoxes)
		}
		for i := range f.args {
			if &f.args[i].binding == b {
				b.v = f.boxes[i].hold(r)
			}
		}
	} else {
		b.v = r.box()
	}
	r.v = b.v
	return r
}

// maxBoxes is the most arguments for which a frame has boxes.
const maxBoxes = 8

// scalar is an argument or its constant default, unboxed if it is a bare scalar. With neither it is unset.
func (c *Call) scalar(name string) val {
	b, p := c.given(name)
	if b == nil {
		return c.params.constants[p]
	}
	return c.forceArgument(b)
}

// unboxed is what Fn returns when its result is in Call.result.
type unboxed struct{ value.Value }

func (c *Call) unboxedResult(r val) value.Value {
	c.result.f, c.result.t = r.f, r.t
	return standIn
}

var standIn value.Value = unboxed{}

// Number is value.Num with no allocation, for Fn to return as it is.
func (c *Call) Number(x float64) value.Value { return c.unboxedResult(val{f: x, t: double}) }

// Count is value.Int with no allocation, for Fn to return as it is.
func (c *Call) Count(n int) value.Value { return c.unboxedResult(val{f: float64(n), t: integer}) }

// Truth is value.Flag with no allocation, for Fn to return as it is.
func (c *Call) Truth(b bool) value.Value { return c.unboxedResult(truth(b)) }

// Arg returns an argument, or its default. With neither it fails.
func (c *Call) Arg(name string) value.Value {
	b, p := c.given(name)
	if b != nil {
		if b.v != nil && b.t >= boxed {
			return b.v
		}
		return c.valueOfArgument(b).v
	}
	if constant := c.params.constants[p].v; constant != nil {
		return constant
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
			if mentioned != name && mentioned != "..." && c.Declares(mentioned) &&
				readsVariable(fallback(), mentioned) {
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
		return c.pass(c.valueOfArgument(b))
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
// builtin may write over its elements. It says so only once.
func (c *Call) Temporary(name string) bool {
	b, _ := c.given(name)
	if b == nil || b.flag&fresh == 0 {
		return false
	}
	b.flag &^= fresh // it is the builtin's now
	return true
}

// Fresh returns v, and promises that if the result is a vector of numbers or logicals,
// nothing else can see it or its elements, so that the next operation may write over them.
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
	for p, at := range c.matched {
		if p == c.params.dots {
			for _, a := range c.frame.dots {
				call.Args = append(call.Args, ast.Arg{Name: a.name, Value: c.exprOf(&a.binding)})
			}
		} else if at >= 0 && c.frame.args[at].t != absent {
			call.Args = append(call.Args, ast.Arg{
				Name:  c.params.names[p],
				Value: c.exprOf(&c.frame.args[at].binding),
			})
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
	return d.call.valueOfArgument(d.b)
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

// AllDots is EachDot for a loop, with no allocation.
func (c *Call) AllDots(yield func(int, Dot) bool) {
	c.sawDots = true
	for i, a := range c.frame.dots {
		if !yield(i, Dot{a.name, c, &a.binding}) {
			return
		}
	}
}

// DotList returns the values that ... took, as a list with their names. All the
// lists that one call site makes share their names.
func (c *Call) DotList() *value.List {
	list := value.Make[value.Value](c, len(c.frame.dots))
	for i, d := range c.AllDots {
		list.Data[i] = d.Value()
	}
	if c.plan == nil {
		return list.Named(c.dotNames()...)
	}
	if c.plan.names == nil {
		c.plan.names = new(value.List).Named(c.dotNames()...)
	}
	return list.Like(c.plan.names)
}

func (c *Call) dotNames() (names []string) {
	for i, a := range c.frame.dots {
		if a.name != "" {
			if names == nil {
				names = make([]string, len(c.frame.dots))
			}
			names[i] = a.name
		}
	}
	return names
}

// Dots returns the values that ... took, and their names, or nil if none has one.
func (c *Call) Dots() (values []value.Value, names []string) {
	if f := c.frame; c.borrows {
		f.values = slices.Grow(f.values[:0], len(f.dots))[:len(f.dots)]
		values = f.values
	} else {
		values = make([]value.Value, len(f.dots))
	}
	c.sawDots = true
	named := false
	for i, a := range c.frame.dots {
		values[i] = a.v
		if a.v == nil || a.t < boxed {
			values[i] = Dot{a.name, c, &a.binding}.Value()
		}
		named = named || a.name != ""
	}
	if named {
		names = c.dotNames()
	}
	return values, names
}

// DotFields returns the values that ... took, in the form that ApplyNamed takes.
func (c *Call) DotFields() []value.Field {
	return value.Map(c.EachDot(), func(d Dot) value.Field { return value.F(d.Name, d.Value()) })
}

// Indices returns the values that ... took, with nil for an empty one.
func (c *Call) Indices() []value.Value {
	indices := make([]value.Value, len(c.frame.dots))
	for i, d := range c.AllDots {
		if !d.Empty() {
			indices[i] = d.Value()
		}
	}
	return indices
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
