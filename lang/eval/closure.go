package eval

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A function is a definition within its enclosing layout. Its code is made at
// the first call.
type function struct {
	def       *ast.Function
	enclosing *layout
	inData    bool // it stands for an expression that is evaluated within data

	signature
	layout *layout
	body   code
	height int
}

// A closure is a function as a value.
type closure struct {
	*function
	scope *frame
	t     *Thread
}

func (*closure) Kind() value.Kind            { return value.KindFunction }
func (*closure) Len() int                    { return 1 }
func (*closure) Attrs() []value.Attr         { return nil }
func (c *closure) Definition() *ast.Function { return c.def }

func (c *compiler) closure(e *ast.Function) code {
	t := c.t
	fn := &function{def: e, enclosing: c.layout}
	return func(f *frame) val { return val{v: &closure{fn, f.capture(), t}, t: boxed} }
}

func (t *Thread) compile(fn *function) {
	c := &compiler{t: t, layout: newLayout(fn.enclosing, fn.def, fn.inData)}
	fn.layout = c.layout
	// Only the defaults of builtins are evaluated at the library's
	// top. Any other expression may come from a script.
	if fn.inData && fn.enclosing != t.builtins.layout {
		fn.layout.trusted = false
	}
	for _, name := range fn.layout.names {
		if strings.Contains(strings.TrimLeft(name, "."), ".") {
			t.symbol(name).local = true
		}
	}
	fn.signature = newSignature(value.Map(fn.def.Params, func(p ast.Arg) string { return p.Name }))
	fn.layout.defaults = value.Map(fn.def.Params, func(p ast.Arg) *argument {
		if p.Value == nil {
			return nil
		}
		arg := c.argument(p)
		arg.isDefault = true
		return arg
	})
	body := c.statement(fn.def.Body, returning)
	if c.layout.guarded {
		body = t.guard(body)
	}
	fn.body, fn.height = body, c.height+callHeight
}

// callHeight is what the Go frames of one call add to the height of the stack.
const callHeight = 8

// guard wraps the body of a function so that it takes a return that jumps, and
// runs its on.exit code.
func (t *Thread) guard(body code) code {
	return func(f *frame) (r val) {
		t.Finally(func() { r = t.landing(f, body, returning) }, func() {
			defer t.Release(t.Hold(r.v))
			for f.rare != nil && len(f.rare.onExit) > 0 {
				next := f.rare.onExit[0]
				f.rare.onExit = f.rare.onExit[1:]
				if late := t.landing(f, next, returning); late.flag&returning != 0 {
					r = late
				}
			}
		})
		return r
	}
}

// run finishes the call f of fn, whose given arguments are in their slots.
func (t *Thread) run(fn *function, f *frame) val {
	for i, fallback := range fn.layout.defaults {
		if b := &f.slots[i]; b.t <= absent {
			b.t = absent
			if fallback != nil {
				b.promise(fallback, f)
			}
		}
	}
	t.depth++
	t.stack += fn.height
	t.untilCheck--
	if t.untilCheck < 0 || t.depth > MaxCalls || t.stack > maxStackHeight {
		t.site = f.site
		if t.untilCheck >= 0 {
			panic(tooDeep())
		}
		t.checkSteps()
	}
	r := fn.body(f)
	t.depth--
	t.stack -= fn.height
	t.pop(f)
	r.flag &^= returning
	return r
}

// enter runs the call f of a closure, whose arguments are in f.args.
func (t *Thread) enter(c *closure, f *frame) val {
	if c.t != t {
		t.fail(f.site, "this function belongs to another interpreter; define it in this one")
	}
	if c.body == nil {
		t.compile(c.function)
	}
	t.site = f.site
	c.match(f)
	f.shape(c.layout, c.scope)
	for i, at := range f.matched {
		if at < 0 {
			continue
		}
		// Only a method needs the argument apart from its parameter.
		arg := &f.args[at].binding
		f.slots[i].follow(arg)
		if arg.t == pending && !c.layout.dispatches {
			f.slots[i].link = arg.link
		}
	}
	return t.run(c.function, f)
}

// dotsOf returns the arguments that ... stands for in f.
func (t *Thread) dotsOf(f *frame, at *site) []*actual {
	for ; f.parent != nil; f = f.parent {
		if slices.Contains(f.layout.names, "...") {
			return f.dots
		}
	}
	t.fail(at, "... is used where no function has it as a parameter")
	return nil
}
