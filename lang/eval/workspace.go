package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// scopeOf gives a frame as a value may keep it: nil for the global scope.
func (t *Thread) scopeOf(f *frame) value.Scope {
	if f == t.global {
		return nil
	}
	return f.capture()
}

// frameOf is the inverse of scopeOf. Another thread's scope counts as the global one.
func (t *Thread) frameOf(scope value.Scope) *frame {
	f, ok := scope.(*frame)
	if !ok {
		return t.global
	}
	root := f
	for root.parent != nil {
		root = root.parent
	}
	if root != t.global && root != t.builtins {
		return t.global
	}
	return f
}

// Lookup returns the variable of a name as seen from scope, or nil. A nil scope
// is the global one, here and below.
func (t *Thread) Lookup(name string, scope value.Scope) value.Value {
	f := t.frameOf(scope)
	r := t.byName(f, name)
	b := r.first(f, nil)
	if b == nil {
		t.checkUnspoiled(r.sym, t.site)
	}
	return t.valueOf(b)
}

// Own is Lookup within scope itself.
func (t *Thread) Own(name string, scope value.Scope) value.Value {
	return t.valueOf(t.own(name, t.frameOf(scope)))
}

func (t *Thread) own(name string, f *frame) *binding {
	if f.parent == nil {
		return &t.symbol(name).global
	}
	return f.own(name)
}

func (t *Thread) valueOf(b *binding) value.Value {
	if b == nil || b.t <= absent {
		return nil
	}
	at := t.site
	v := t.force(b).box()
	b.owner, t.site = 0, at
	return v
}

// Function returns the function of a name as seen from scope, and fails if there is none.
func (t *Thread) Function(name string, scope value.Scope) value.Function {
	f := t.frameOf(scope)
	fn := t.function(t.byName(f, name), f)
	if fn == nil {
		panic(value.Errorf("no function %q%s", name, t.hint(f, name, true)))
	}
	return fn
}

// Assign sets a variable of scope.
func (t *Thread) Assign(name string, v value.Value, scope value.Scope) {
	if isForm(name) {
		panic(value.Errorf("redefining `%s` is not part of tsl; choose another name", name))
	}
	f := t.frameOf(scope)
	b := &t.symbol(name).global
	if slot, ok := f.layout.slots[name]; ok {
		b = &f.slots[slot]
	} else if f.parent != nil {
		if !f.layout.open {
			panic(value.Errorf("cannot make the variable %q from here; call assign() directly, or use <-",
				name))
		}
		if f.rarities().named == nil {
			f.rare.named = map[string]*binding{}
		}
		b = &binding{}
		f.rare.named[name] = b
		t.symbol(name).local = true
	}
	b.set(unbox(v))
}

// Remove deletes a variable of scope, and reports whether there was one.
func (t *Thread) Remove(name string, scope value.Scope) bool {
	b := t.own(name, t.frameOf(scope))
	if sym := t.symbol(name); b == &sym.global && sym.spoiled != "" {
		sym.spoiled = ""
	} else if b == nil || b.t == unset {
		return false
	}
	*b = binding{}
	return true
}

// Variables lists the variables of scope itself, in no order.
func (t *Thread) Variables(scope value.Scope) []string {
	var names []string
	f := t.frameOf(scope)
	if f.parent == nil {
		for name, sym := range t.symbols {
			if sym.global.t != unset {
				names = append(names, name)
			}
		}
		return names
	}
	for slot, name := range f.layout.names {
		if f.slots[slot].t != unset && name != "..." {
			names = append(names, name)
		}
	}
	if f.rare != nil {
		for name, b := range f.rare.named {
			if b.t != unset {
				names = append(names, name)
			}
		}
	}
	return names
}

// Reachable lists, sorted, every variable that can be seen from scope, builtins aside.
func (t *Thread) Reachable(scope value.Scope) []string {
	names := t.Variables(nil)
	for f := t.frameOf(scope); f.parent != nil; f = f.parent {
		names = append(names, t.Variables(f)...)
		if f.rare != nil && f.rare.data != nil {
			names = append(names, value.Names(f.rare.data)...)
		}
	}
	for _, a := range t.attached {
		names = append(names, value.Names(a.items)...)
	}
	for _, b := range t.defined {
		names = append(names, b.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

type attachment struct {
	name  string
	items *value.List
}

// Attach makes the items of a named list visible behind the global variables.
func (t *Thread) Attach(name string, items *value.List) {
	t.attached = append(t.attached, attachment{name, items})
	t.reveal()
}

// Detach undoes the newest Attach of a name, or of any if it is empty, and
// reports whether there was one.
func (t *Thread) Detach(name string) bool {
	for i, a := range slices.Backward(t.attached) {
		if name != "" && a.name != name {
			continue
		}
		for _, item := range value.Names(a.items) {
			t.symbol(item).attached = binding{}
		}
		t.attached = slices.Delete(t.attached, i, i+1)
		t.reveal()
		return true
	}
	return false
}

// Attached returns the attached lists, newest first.
func (t *Thread) Attached() []*value.List {
	lists := value.Map(t.attached, func(a attachment) *value.List { return a.items })
	slices.Reverse(lists)
	return lists
}

// Eval evaluates e in a new scope within scope, where the items of data, a
// named list or nil, are variables. What e assigns stays in that new scope.
func (t *Thread) Eval(e ast.Expr, data *value.List, scope value.Scope) value.Value {
	if name, ok := e.(*ast.Name); ok && data != nil {
		if i := slices.Index(value.Names(data), name.Name); i >= 0 {
			return data.Data[i]
		}
	}
	return t.within(e, t.frameOf(scope), data, nil, nil).box()
}

// PassEval is Eval for a result that the builtin returns: an invisible value stays so.
func (c *Call) PassEval(e ast.Expr, data *value.List, scope value.Scope) value.Value {
	return c.pass(c.within(e, c.frameOf(scope), data, nil, nil))
}

// EvalChanges is Eval for its effect. It lists each variable that e mentions, in
// order of first mention, with its value at the end, or nil if it has none.
func (t *Thread) EvalChanges(e ast.Expr, data *value.List, scope value.Scope) (changes []value.Field) {
	t.within(e, t.frameOf(scope), data, nil, func(f *frame) {
		for slot, name := range f.layout.names {
			changes = append(changes, value.F(name, t.valueOf(&f.slots[slot])))
		}
	})
	return changes
}

type fragmentKey struct {
	expr  ast.Expr
	outer *layout
}

// maxFragments bounds the code kept for expressions that a script builds as it runs.
const maxFragments = 4096

// within runs e as the body of a function inside parent. The callbacks, unless
// nil, see its frame before and after.
func (t *Thread) within(e ast.Expr, parent *frame, data *value.List, before, after func(*frame)) val {
	if e == nil {
		panic(value.Errorf("an expression to evaluate is missing"))
	}
	at := t.site
	key := fragmentKey{e, parent.layout}
	fn := t.fragments[key]
	if fn == nil {
		if t.fragments == nil || len(t.fragments) > maxFragments {
			t.fragments = map[fragmentKey]*function{}
		}
		fn = &function{def: &ast.Function{Body: e}, enclosing: parent.layout, inData: true}
		t.compile(fn)
		t.fragments[key] = fn
	}
	f := t.push(at, parent)
	f.shape(fn.layout, parent)
	f.rarities().data = value.Null
	if data != nil {
		f.rare.data = data
		for i, name := range slices.Backward(value.Names(data)) {
			if slot, ok := fn.layout.slots[name]; ok {
				f.slots[slot].set(unbox(data.Data[i]))
			}
		}
	}
	if before != nil {
		before(f)
	}
	if after != nil {
		defer after(f.capture())
	}
	r := t.run(fn, f)
	t.site = at
	return r
}

// Repeat evaluates a Lazy argument anew, as the body of a function of its own.
func (c *Call) Repeat(name string) value.Value {
	b, _ := c.given(name)
	if b == nil || b.arg == nil {
		return c.Arg(name)
	}
	return c.within(b.arg.expr, b.from, nil, nil, nil).box()
}

// Define adds a builtin for this thread alone. The library's own code does not see it.
func (t *Thread) Define(b *Builtin) {
	if isForm(b.Name) {
		panic(value.Errorf("redefining `%s` is not part of tsl; choose another name", b.Name))
	}
	t.defined = append(slices.DeleteFunc(t.defined, func(old *Builtin) bool { return old.Name == b.Name }), b)
	t.reveal()
}

// reveal sets what each name means behind the global variables: the newest
// attached item, else a builtin of this thread.
func (t *Thread) reveal() {
	for _, b := range t.defined {
		t.symbol(b.Name).attached.set(unbox(b))
	}
	for _, a := range t.attached {
		for i, name := range slices.Backward(value.Names(a.items)) {
			t.symbol(name).attached.set(unbox(a.items.Data[i]))
		}
	}
}
