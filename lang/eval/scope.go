package eval

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// A symbol holds what a name means outside every function, in lookup order.
type symbol struct {
	name                      string
	global, attached, builtin binding
	local                     bool   // some function has a variable of this name, which has a dot in it
	denied                    bool   // the host keeps the builtin from scripts
	spoiled                   string // see Spoil
}

func (t *Thread) symbol(name string) *symbol {
	sym := t.symbols[name]
	if sym != nil {
		return sym
	}
	sym = &symbol{name: name}
	if b := t.config.Library.Lookup(name); b != nil {
		sym.builtin.set(unbox(b.value()))
		sym.denied = !t.allows(b)
	}
	t.symbols[name] = sym
	for i := 1; i < len(name); i++ {
		if name[i] == '.' {
			t.generic(name[:i]).add(name[i+1:], sym)
			t.operatorMethods = t.operatorMethods || name[:i] == "Ops" || isForm(name[:i])
		}
	}
	return sym
}

// A layout gives each variable of a function its slot.
type layout struct {
	parent  *layout // nil for the outermost
	names   []string
	slots   map[string]int
	library bool // code of the library, which sees no global variable
	trusted bool // code that the library's authors wrote, which sees the builtins that are denied
	open    bool // variables may be made by name, so no lookup may skip it
	// These need care when the function is called.
	guarded        bool // it has on.exit, or a return that must jump
	dispatches     bool // it has UseMethod or NextMethod
	endsInDispatch bool // its body is one call of UseMethod, which then need not jump

	defaults []*argument // for each parameter; nil where there is none
}

func (l *layout) declare(name string) {
	if _, known := l.slots[name]; !known {
		l.slots[name] = len(l.names)
		l.names = append(l.names, name)
	}
}

// newLayout finds the variables of a function: its parameters, and what it
// assigns. With everyName, as within data, any name that it mentions may be one.
func newLayout(parent *layout, def *ast.Function, everyName bool) *layout {
	l := &layout{parent: parent, library: parent.library, trusted: parent.trusted, slots: map[string]int{}}
	for _, param := range def.Params {
		l.declare(param.Name)
	}
	body := def.Body
	if block := ast.AsCall(body, "{"); block != nil && len(block.Args) == 1 {
		body = block.Args[0].Value
	}
	l.endsInDispatch = ast.AsCall(body, "UseMethod") != nil
	ast.Walk(def, func(e ast.Expr) bool {
		switch e := e.(type) {
		case *ast.Function:
			return e == def || everyName
		case *ast.Name:
			if everyName && !strings.HasPrefix(e.Name, "..") && !isForm(e.Name) {
				l.declare(e.Name)
			}
			l.open = l.open || e.Name == "assign" || e.Name == "load"
			l.guarded = l.guarded || e.Name == "on.exit" || e.Name == "UseMethod" && !l.endsInDispatch
			l.dispatches = l.dispatches || e.Name == "UseMethod" || e.Name == "NextMethod"
		case *ast.Call:
			if op := e.Callee(); (op == "<-" || op == "=" || op == "for") && len(e.Args) > 0 {
				if name := ast.TargetName(e.Args[0].Value); name != "" {
					l.declare(name)
				}
			}
		}
		return true
	})
	return l
}

// A frame is one call: the variables of a function, or the arguments of a
// builtin. It is reused once the call ends, unless a value has captured it.
type frame struct {
	slots    []binding
	layout   *layout
	parent   *frame // where the function was written
	caller   *frame // where the call was written
	outer    *frame // the call that was running
	site     *site
	captured bool

	args     []actual
	matched  []int     // for each parameter, its index in args, or -1
	dots     []*actual // within args
	borrowed []borrowedArgument
	rare     *rarities
	call     Call

	// Storage that stays with the frame when it is reused.
	spare  *rarities
	boxes  []scalarBox   // for each argument
	values []value.Value // for Dots
}

// An actual is an argument as passed.
type actual struct {
	binding
	name string
}

// rarities are the parts of a frame that few calls need.
type rarities struct {
	named   map[string]*binding // variables that have no slot
	data    value.Value         // the list that with() and its kin look in
	onExit  []code
	generic string   // for a method
	classes []string // those left for NextMethod
}

func (f *frame) rarities() *rarities {
	if f.rare == nil {
		if f.spare == nil {
			f.spare = &rarities{}
		}
		f.rare = f.spare
	}
	return f.rare
}

// IsScope implements value.Scope.
func (*frame) IsScope() {}

func (f *frame) isUserCall() bool {
	return f.layout != nil && !f.layout.library && f.site != nil && (f.rare == nil || f.rare.data == nil)
}

// capture keeps f from reuse, and the calls below it, to which its arguments may refer.
func (f *frame) capture() *frame {
	for g := f; g != nil && !g.captured; g = g.outer {
		g.captured = true
	}
	return f
}

// push starts a call.
func (t *Thread) push(at *site, caller *frame) *frame {
	f := t.free
	if f == nil {
		f = &frame{}
	} else {
		t.free = f.outer
	}
	f.site, f.caller, f.outer = at, caller, t.frame
	t.frame = f
	return f
}

// pop ends the innermost call.
func (t *Thread) pop(f *frame) {
	t.frame = f.outer
	if len(f.borrowed) > 0 {
		f.endBorrows(f.captured)
	}
	if f.captured {
		f.outer = nil
		return
	}
	if f.layout != nil {
		for i := range f.slots {
			if f.slots[i].owner != 0 {
				t.discard(&f.slots[i])
			}
			f.slots[i] = binding{}
		}
		f.slots = f.slots[:0]
		f.layout, f.parent = nil, nil
	}
	if len(f.args) > 0 {
		clear(f.args)
		f.args, f.dots = f.args[:0], f.dots[:0]
	}
	if len(f.values) > 0 {
		clear(f.values)
		f.values = f.values[:0]
	}
	if f.rare != nil {
		*f.rare = rarities{}
		f.rare = nil
	}
	f.outer, t.free = t.free, f
}

// shape gives a new frame the unset variables of a layout.
func (f *frame) shape(l *layout, parent *frame) {
	f.layout, f.parent = l, parent
	if n := len(l.names); n <= cap(f.slots) {
		f.slots = f.slots[:n]
	} else {
		f.slots = make([]binding, n, max(n, 4))
	}
}

// own returns f's binding of a name, or nil.
func (f *frame) own(name string) *binding {
	if slot, ok := f.layout.slots[name]; ok {
		return &f.slots[slot]
	}
	if f.rare == nil {
		return nil
	}
	if b := f.rare.named[name]; b != nil {
		return b
	}
	if list, ok := f.rare.data.(*value.List); ok {
		if i := slices.Index(value.Names(list), name); i >= 0 {
			return &binding{val: unbox(list.Data[i])}
		}
	}
	return nil
}

// A ref is a name as resolved at one place in the code.
type ref struct {
	sym     *symbol
	hops    []hop // the slots that may hold it, innermost first
	byName  bool  // an open layout is in the way
	library bool
	trusted bool
}

type hop struct{ up, slot int }

func (t *Thread) resolve(l *layout, name string) *ref {
	r := &ref{sym: t.symbol(name), library: l.library, trusted: l.trusted}
	for up := 0; l.parent != nil; l, up = l.parent, up+1 {
		if slot, ok := l.slots[name]; ok {
			r.hops = append(r.hops, hop{up, slot})
		}
		r.byName = r.byName || l.open
	}
	return r
}

// byName is a ref for a lookup that starts at f and was not compiled.
func (t *Thread) byName(f *frame, name string) *ref {
	return &ref{sym: t.symbol(name), byName: true, library: f.layout.library}
}

// first returns the innermost binding of r, seen from f, that is set and that
// accept, unless it is nil, takes.
func (r *ref) first(f *frame, accept func(*binding) bool) *binding {
	takes := func(b *binding) bool { return b != nil && b.t != unset && (accept == nil || accept(b)) }
	if r.byName {
		for ; f.parent != nil; f = f.parent {
			if b := f.own(r.sym.name); takes(b) {
				return b
			}
		}
	} else {
		level := 0
		for _, h := range r.hops {
			for ; level < h.up; level++ {
				f = f.parent
			}
			if b := &f.slots[h.slot]; takes(b) {
				return b
			}
		}
	}
	switch sym := r.sym; {
	case !r.library && takes(&sym.global):
		return &sym.global
	case !r.library && accept == nil && sym.spoiled != "":
		return nil
	case !r.library && takes(&sym.attached):
		return &sym.attached
	case (r.trusted || !sym.denied) && takes(&sym.builtin):
		return &sym.builtin
	}
	return nil
}

// function finds the function that r names, past any other value, or gives nil.
func (t *Thread) function(r *ref, f *frame) value.Function {
	// Most often the name is no local variable, or only of this frame and no function there.
	outside := len(r.hops) == 0
	if len(r.hops) == 1 && r.hops[0].up == 0 && !r.byName {
		b := &f.slots[r.hops[0].slot]
		if fn, ok := b.v.(*closure); ok && b.t == boxed {
			return fn
		}
		outside = b.t == unset || b.t > boxed
	}
	if outside && !r.byName && r.sym.attached.t == unset {
		if fn, ok := r.sym.global.v.(*closure); ok && !r.library {
			return fn
		}
		if fn, ok := r.sym.builtin.v.(*Builtin); ok &&
			(r.sym.global.t == unset || r.sym.global.t > boxed || r.library) && !r.sym.denied {
			return fn
		}
	}
	b := r.first(f, func(b *binding) bool {
		// A default such as f = f(x) calls the f further out.
		if b.t == pending {
			t.force(b)
		}
		return b.t == boxed && b.v.Kind() == value.KindFunction
	})
	if b == nil {
		return nil
	}
	return b.v.(value.Function)
}
