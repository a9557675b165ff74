package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A callNode is a compiled call.
type callNode struct {
	t       *Thread
	site    *site
	ref     *ref // the function, by name
	callee  code // or by expression
	args    []*argument
	hasDots bool

	// The last closure called here, and the slot of each argument in it.
	known *function
	slots []int
	// The last builtin called here.
	plan *plan
}

func (c *compiler) argument(arg ast.Arg) *argument {
	a := &argument{name: arg.Name, expr: arg.Value, isDots: isDots(arg.Value), constant: literal(arg.Value)}
	if name, ok := arg.Value.(*ast.Name); ok && name.Name[0] != '.' {
		a.variable = c.newVariable(name)
	}
	if arg.Value != nil && !a.isDots {
		height := c.height
		c.height = c.depth
		a.code = c.expr(arg.Value)
		a.height = c.height - c.depth + callHeight/2
		c.height = max(height, c.height)
	}
	return a
}

func (c *compiler) arguments(args []ast.Arg) []*argument { return value.Map(args, c.argument) }

func (c *compiler) call(e *ast.Call) code {
	n := &callNode{t: c.t, site: c.site(e)}
	var builtin *Builtin
	if name := e.Callee(); name != "" {
		n.ref = c.t.resolve(c.layout, name)
		builtin, _ = n.ref.sym.builtin.v.(*Builtin)
	} else {
		n.callee = c.expr(e.Fn)
	}
	n.args = c.arguments(e.Args)
	if e.Callee() == "missing" && len(e.Args) == 1 && n.args[0].isDots {
		n.args[0] = c.argument(ast.Arg{Value: &ast.String{Value: "..."}})
	}
	n.hasDots = slices.ContainsFunc(n.args, func(a *argument) bool { return a.isDots })
	for _, arg := range n.args {
		if arg.code != nil && isPath(arg.expr) && !c.t.plain &&
			(builtin == nil || builtin.Borrows || builtin.Copies) {
			arg.view = c.view(arg.expr)
		}
	}
	return n.eval
}

// isPath reports whether e is a variable, or an item of one picked by names and constants.
func isPath(e ast.Expr) bool {
	call, ok := e.(*ast.Call)
	if !ok {
		_, isName := e.(*ast.Name)
		return isName
	}
	return isIndexing(call) && isPath(call.Args[0].Value) &&
		!slices.ContainsFunc(call.Args[1:], func(arg ast.Arg) bool {
			_, nests := arg.Value.(*ast.Call)
			return nests
		})
}

func (n *callNode) function(f *frame) value.Function {
	t := n.t
	if n.ref == nil {
		v := n.callee(f).box()
		fn, ok := v.(value.Function)
		if !ok {
			t.fail(n.site, "cannot call %s; is an operator missing before the bracket?", value.Describe(v))
		}
		return fn
	}
	fn := t.function(n.ref, f)
	if fn == nil {
		name := n.ref.sym.name
		at := &site{pos: n.site.pos, call: n.site.call, library: n.site.library}
		if b := n.ref.first(f, nil); b != nil && b.t >= boxed {
			t.fail(at, "%q is %s, not a function; to index it, write %s[...]",
				name, value.Describe(b.box()), name)
		}
		t.checkUnspoiled(n.ref.sym, at)
		t.fail(at, "no function %q%s", name, t.hint(f, name, true))
	}
	return fn
}

func (n *callNode) eval(f *frame) val {
	t, fn := n.t, n.function(f)
	c, isClosure := fn.(*closure)
	switch {
	case !isClosure && !n.hasDots && !t.plain:
		return n.callBuiltin(fn.(*Builtin), f)
	case !isClosure || c.function != n.known:
		return n.evalSlowly(f, fn)
	}
	g := t.push(n.site, f)
	g.shape(c.layout, c.scope)
	for i, arg := range n.args {
		g.slots[n.slots[i]].promise(arg, f)
	}
	return t.run(c.function, g)
}

func (n *callNode) evalSlowly(f *frame, fn value.Function) val {
	g := n.t.push(n.site, f)
	n.collect(g, f)
	if c, ok := fn.(*closure); ok && !n.hasDots && !n.t.plain && c.t == n.t &&
		c.body != nil && c.dots < 0 && !c.layout.dispatches {
		n.t.site = n.site
		c.match(g)
		n.known = c.function
		n.slots = slices.Grow(n.slots[:0], len(n.args))[:len(n.args)]
		for slot, at := range g.matched {
			if at >= 0 {
				n.slots[at] = slot
			}
		}
	}
	return n.t.invoke(fn, g)
}

// collect appends the arguments, as written in f, to those of the call g.
func (n *callNode) collect(g, f *frame) {
	for _, arg := range n.args {
		if arg.isDots {
			g.forward(n.t.dotsOf(f, n.site))
		} else {
			g.add(arg.name).promise(arg, f)
		}
	}
}

// add appends an unset argument.
func (f *frame) add(name string) *binding {
	n := len(f.args)
	f.args = slices.Grow(f.args, 1)[:n+1]
	f.args[n].name = name
	return &f.args[n].binding
}

func (f *frame) forward(args []*actual) {
	for _, a := range args {
		f.add(a.name).follow(&a.binding)
	}
}

// addValue appends an argument that is already a value; nil is an empty one.
func (f *frame) addValue(name string, v value.Value) {
	if b := f.add(name); v == nil {
		b.t = absent
	} else {
		b.val = unbox(v)
	}
}

// invoke runs and ends the call f, whose arguments are in f.args.
func (t *Thread) invoke(fn value.Function, f *frame) val {
	b, ok := fn.(*Builtin)
	if !ok {
		return t.enter(fn.(*closure), f)
	}
	if len(f.args) > 0 {
		if g := t.genericOf(b); g != nil {
			arg := &f.args[subject(f, b.parameters().names)]
			t.evaluate(f, arg, nil)
			if method := t.dispatch(b, g, f, &arg.binding); method != nil {
				return t.invoke(method, f)
			}
		}
	}
	return t.runBuiltin(b, f, nil)
}

// runBuiltin runs a builtin itself, and none of its methods. The plan may be nil.
func (t *Thread) runBuiltin(b *Builtin, f *frame, p *plan) val {
	t.site = f.site
	c := &f.call
	c.Thread, c.frame, c.builtin, c.plan, c.flag, c.sawDots = t, f, b, p, 0, false
	planned := p != nil && p.matched != nil
	if planned {
		c.params, c.matched = p.params, p.matched
	} else {
		c.params = b.parameters()
		c.params.refuse(f)
		if b.Source != "" {
			return t.enter(t.libraryClosure(b), f)
		}
	}
	t.Poll()
	t.step()
	t.stack += callHeight
	if t.stack > maxStackHeight {
		panic(tooDeep())
	}
	if planned {
		for _, i := range p.dots {
			f.dots = append(f.dots, &f.args[i])
		}
	} else {
		c.params.match(f)
		c.matched = f.matched
		p.record(f)
	}
	c.borrows = !b.Lazy && (b.Copies || b.Borrows) && !t.plain
	if !b.Lazy {
		for i := range f.args {
			a := &f.args[i]
			if a.t == pending && (!b.TakesEmpty || !isAbsent(&a.binding)) {
				t.evaluate(f, a, b)
			}
			// An object may lead to a method, which has promised nothing.
			if c.borrows && a.t == boxed && value.IsObject(a.v) {
				c.borrows = false
			}
		}
		if !c.borrows && !b.Borrows && len(f.borrowed) > 0 {
			f.endBorrows(true)
		}
		t.site = f.site
	}
	mark := len(t.memory.held)
	result := b.Fn(c)
	t.Release(mark)
	t.site = f.site
	if len(f.dots) > 0 && !c.sawDots {
		panic(c.params.unused(f.dots[0]))
	}
	r := c.finishResult(result)
	if len(f.borrowed) > 0 && result != nil {
		f.releaseResult(result)
	}
	if c.borrows {
		for i := range f.args {
			if a := &f.args[i]; a.flag&fresh != 0 && a.v != result {
				t.usedUp(a.val)
			}
		}
	}
	t.stack -= callHeight
	t.pop(f)
	return r
}

// finishResult turns what Fn returned into the result of the call.
func (c *Call) finishResult(result value.Value) val {
	switch result.(type) {
	case nil:
		return nothing
	case unboxed:
		return val{f: c.result.f, t: c.result.t, flag: c.flag &^ fresh}
	}
	r := unbox(result)
	r.flag = c.flag
	if r.t == boxed {
		c.admit(result)
	} else if c.borrows {
		r.v = nil // it may be one of the frame's boxes
	}
	if r.t != boxed && r.flag&fresh != 0 {
		c.Spares().Recycle(result)
		r.v = nil
		r.flag = r.flag &^ fresh
	}
	return r
}

func (t *Thread) libraryClosure(b *Builtin) *closure {
	c := t.sourced[b]
	if c == nil {
		if t.sourced == nil {
			t.sourced = map[*Builtin]*closure{}
		}
		c = &closure{&function{def: b.Definition(), enclosing: t.builtins.layout}, t.builtins, t}
		t.sourced[b] = c
	}
	return c
}

// start begins a call that a builtin makes. It counts as written where the
// builtin's own call was.
func (t *Thread) start() *frame {
	caller := t.frame
	if caller.layout == nil {
		caller = caller.caller
	}
	return t.push(t.site, caller)
}

func (t *Thread) finish(fn value.Function, f *frame) val {
	at := f.site
	r := t.invoke(fn, f)
	t.site = at
	return r
}

// Apply calls fn with values by position.
func (t *Thread) Apply(fn value.Function, args ...value.Value) value.Value {
	f := t.start()
	for _, v := range args {
		f.addValue("", v)
	}
	return t.finish(fn, f).box()
}

// ApplyNamed calls fn with arguments whose names may be empty.
func (t *Thread) ApplyNamed(fn value.Function, args ...value.Field) value.Value {
	return t.applyNamed(fn, args).box()
}

func (t *Thread) applyNamed(fn value.Function, args []value.Field) val {
	f := t.start()
	for _, arg := range args {
		if len(args) > 1000 {
			value.Step(t, 0)
		}
		f.addValue(arg.Name, arg.Value)
	}
	return t.finish(fn, f)
}

// CallByName is a host's call of the global function of a name.
func (t *Thread) CallByName(name string, args []value.Field) value.Value {
	fn := t.Function(name, nil)
	outer := t.site
	t.site = &site{name: name}
	t.warnings = 0
	f := t.push(t.site, t.global)
	for _, arg := range args {
		f.addValue(arg.Name, arg.Value)
	}
	result := t.invoke(fn, f).box()
	t.site = outer
	return result
}

// Builtin returns the library's function of a name, which must exist.
func (t *Thread) Builtin(name string) value.Function {
	b := t.config.Library.Lookup(name)
	if b == nil {
		panic(value.Errorf("no function %q%s", name, t.hint(t.global, name, true)))
	}
	return b
}

// Invoke calls a builtin by name, with dispatch to its methods.
func (t *Thread) Invoke(name string, args ...value.Value) value.Value {
	return t.Apply(t.Builtin(name), args...)
}
