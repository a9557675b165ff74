package eval

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// A plan is what a call site knows of the builtin that it called last. A call
// that passes on ... has none, since its arguments vary.
type plan struct {
	builtin *Builtin
	params  *parameters
	generic *generic // nil if the builtin has no methods
	subject int      // the argument to dispatch on, or -1 before the first call
	kernel  bool     // the arguments fit the builtin's Kernel

	// How the arguments match, from the first call that went to no method.
	matched []int
	dots    []int
	names   *value.List // has the names of the dots as its attributes; made by DotList
}

func (n *callNode) replan(b *Builtin) *plan {
	p := &plan{builtin: b, params: b.parameters(), subject: -1}
	if len(n.args) > 0 {
		p.generic = n.t.genericOf(b)
	}
	p.kernel = (len(n.args) == 1 && b.Kernel.Unary != nil || len(n.args) == 2 && b.Kernel.Binary != nil) &&
		!slices.ContainsFunc(n.args, func(a *argument) bool { return a.name != "" || a.code == nil })
	n.plan = p
	return p
}

// record keeps how the arguments of f have matched, unless p is nil.
func (p *plan) record(f *frame) {
	if p == nil {
		return
	}
	p.matched = append([]int{}, f.matched...)
	for i := range f.args {
		if !slices.Contains(p.matched, i) {
			p.dots = append(p.dots, i)
		}
	}
}

// callBuiltin makes the call, as written in f, by its plan.
func (n *callNode) callBuiltin(b *Builtin, f *frame) val {
	t, p := n.t, n.plan
	if p == nil || p.builtin != b {
		p = n.replan(b)
	}
	var known [2]val // the leading arguments, as far as the kernel has evaluated them
	if p.kernel && (p.generic == nil || !p.generic.implicit) {
		if r := n.tryKernel(&b.Kernel, f, &known); r.t != unset {
			return r
		}
	}
	g := t.push(n.site, f)
	g.args = slices.Grow(g.args, len(n.args))[:len(n.args)]
	for i, arg := range n.args {
		a := &g.args[i]
		a.name = arg.name
		a.promise(arg, f)
		if i < len(known) && known[i].t != unset {
			a.val = known[i]
			a.flag &= fresh
		}
	}
	if p.generic != nil {
		if p.subject < 0 {
			p.subject = subject(g, p.params.names)
		}
		arg := &g.args[p.subject]
		t.evaluate(g, arg, b)
		if p.generic.implicit || arg.t == boxed && value.IsObject(arg.v) {
			if method := t.dispatch(b, p.generic, g, &arg.binding); method != nil {
				g.endBorrows(true)
				return t.invoke(method, g)
			}
		}
	}
	return t.runBuiltin(b, g, p)
}

// tryKernel evaluates the arguments into known for as long as they are bare
// numbers, and gives the result if all are. Otherwise it gives an unset val.
func (n *callNode) tryKernel(k *Kernel, f *frame, known *[2]val) val {
	whole := k.Whole
	for i, arg := range n.args {
		if arg.variable != nil && arg.variable.cell(f).t == boxed {
			return val{} // and the builtin may yet borrow it
		}
		r := arg.code(f)
		known[i] = r
		if r.t <= boxed || math.IsNaN(r.f) {
			return val{}
		}
		whole = whole && r.t != double
	}
	var x float64
	if len(n.args) == 1 {
		x = k.Unary(known[0].f)
	} else {
		x = k.Binary(known[0].f, known[1].f)
	}
	switch {
	case whole && math.Abs(x) <= math.MaxInt32:
		return val{f: x + 0, t: integer} // adding zero turns -0, which no integer is, into 0
	case whole || math.IsNaN(x):
		return val{}
	}
	return val{f: x, t: double}
}

// evaluate forces the argument a of the call f, unless it is empty. If b, which
// may be nil, keeps no argument, a variable is borrowed and stays with its owner.
func (t *Thread) evaluate(f *frame, a *actual, b *Builtin) {
	switch {
	case a.t != pending && a.t != forcing:
		return
	case a.link != nil:
		t.force(&a.binding)
		return
	}
	arg := a.arg
	if arg.variable != nil { // which needs no code if it is a scalar, or has no owner to keep
		if cell := arg.variable.cell(a.from); cell.t > boxed || cell.t == boxed && cell.owner == 0 {
			a.v, a.f, a.t = cell.v, cell.f, cell.t
			return
		}
	}
	t.stack += arg.height
	if t.stack > maxStackHeight {
		panic(tooDeep())
	}
	var r val
	if arg.view != nil && b != nil && (b.Borrows || b.Copies) {
		r = t.borrowArgument(f, a, b.Borrows)
	} else {
		r = arg.code(a.from)
	}
	t.stack -= arg.height
	a.v, a.f, a.t, a.flag = r.v, r.f, r.t, r.flag&fresh
}
