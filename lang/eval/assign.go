package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// forms are the names that the compiler gives their meaning.
var forms = []string{"{", "(", "if", "for", "while", "repeat", "break", "next", "function",
	"<-", "=", "<<-", "&&", "||", "!", "[", "[[", "$", "[<-", "[[<-", "$<-", "~", ":"}

func isForm(name string) bool {
	_, isOperator := value.OpNamed(name)
	return isOperator || slices.Contains(forms, name)
}

// local is the place to which <- assigns a name.
func (c *compiler) local(name string) operand {
	sym := c.t.symbol(name)
	if c.layout.parent == nil {
		return operand{slot: -1, fixed: &sym.global}
	}
	return operand{slot: c.layout.slots[name]}
}

// A destination is the variable that an assignment changes.
type destination struct {
	operand           // for <-
	outer   *ref      // for <<-
	old     *variable // where a replacement finds the value to start from
}

func (c *compiler) destination(name *ast.Name, super bool) *destination {
	if !super || c.layout.parent == nil {
		return &destination{operand: c.local(name.Name), old: c.newVariable(name)}
	}
	outside := &compiler{t: c.t, layout: c.layout.parent}
	old := outside.newVariable(name)
	return &destination{operand: operand{slot: -1, fixed: &never}, outer: old.ref, old: old}
}

func (d *destination) binding(f *frame) *binding {
	if d.outer == nil {
		return d.cell(f)
	}
	if b := d.outer.first(f.parent, nil); b != nil && b != &d.outer.sym.builtin && b != &d.outer.sym.attached {
		return b
	}
	return &d.outer.sym.global
}

// current returns the binding to assign to, and the value that it stands for now.
func (d *destination) current(f *frame) (*binding, value.Value) {
	b := d.binding(f)
	if b.t >= boxed {
		return b, b.box()
	}
	if d.outer != nil {
		f = f.parent
	}
	return b, d.old.read(f).box()
}

// claim returns the owner under which b may be changed in place.
func (t *Thread) claim(b *binding) value.Owner {
	if b.owner == 0 || b.isBorrowed() || b.t < boxed {
		return t.owners.New()
	}
	return b.owner
}

func (b *binding) keep(v value.Value, owner value.Owner) {
	b.set(val{v: v, t: boxed})
	b.owner = owner
}

func assigned(r val) val { return val{v: r.v, f: r.f, t: r.t, flag: invisible} }

func (c *compiler) assignment(e *ast.Call, unused bool) code {
	target, source := e.Args[0].Value, e.Args[1].Value
	name := ast.TargetName(target)
	_, defines := source.(*ast.Function)
	switch {
	case name == "":
		return c.failing(e, "the left side of %s must be a name, or a part of one such as x[i] or names(x)",
			e.Callee())
	case isForm(name), name == "return" && defines:
		return c.failing(e, "redefining `%s` is not part of tsl; choose another name", name)
	}
	root := &ast.Name{Pos: target.Position(), Name: name}
	to := c.destination(root, e.Callee() == "<<-")
	if call, ok := target.(*ast.Call); ok {
		return c.replacement(call, to, c.expr(source), unused)
	}
	if grow := ast.AsCall(source, "c"); grow != nil && unused &&
		!c.t.plain && len(grow.Args) == 2 && to.outer == nil &&
		ast.Equal(grow.Args[0].Value, root) && grow.Args[0].Name+grow.Args[1].Name == "" &&
		!isDots(grow.Args[1].Value) {
		return c.appending(grow, to)
	}
	t, compute := c.t, c.expr(source)
	return func(f *frame) val {
		r := compute(f)
		b := to.cell(f)
		if to.outer != nil {
			b = to.binding(f)
		}
		if b.owner != 0 {
			t.discard(b)
		}
		b.set(r)
		if r.flag&fresh != 0 && unused {
			t.adopt(b)
		}
		return assigned(r)
	}
}

// appending compiles x <- c(x, v), whose result is discarded. It takes O(1) for bare vectors.
func (c *compiler) appending(e *ast.Call, to *destination) code {
	t, at, combine, item := c.t, c.site(e), c.t.resolve(c.layout, "c"), c.expr(e.Args[1].Value)
	return func(f *frame) val {
		b, x := to.current(f)
		owner := t.claim(b)
		mark := t.newMark()
		if b.t >= boxed {
			b.owner = mark
		}
		v := item(f).box()
		if b.owner != mark {
			owner = t.owners.New()
		}
		t.site = at
		fn := t.function(combine, f)
		if _, isBuiltin := fn.(*Builtin); isBuiltin {
			if grown := value.Append(t, x, v, owner); grown != nil {
				b.keep(grown, owner)
				return nothing
			}
		}
		b.set(unbox(t.Apply(fn, x, v)))
		return nothing
	}
}

// A replacer is one step of a target such as names(x$a)[2]: a selector, or a
// function with its replacement form.
type replacer struct {
	*selector
	get, set *callNode
}

// count is the number of indices that the step has.
func (r replacer) count() int {
	if r.selector == nil {
		return 0
	}
	return len(r.indices)
}

func (c *compiler) replacement(target *ast.Call, to *destination, compute code, unused bool) code {
	var steps []replacer
	for e, ok := target, true; ok; e, ok = e.Args[0].Value.(*ast.Call) {
		if isIndexing(e) {
			steps = append(steps, replacer{selector: c.selector(e)})
			continue
		}
		get := c.site(e)
		name := get.name
		if name == "" {
			name = e.Callee()
			if name == "" {
				return c.failing(e, "cannot assign to the result of this call")
			}
		}
		args := c.arguments(e.Args[1:])
		node := func(name string) *callNode {
			return &callNode{t: c.t, site: get, ref: c.t.resolve(c.layout, name), args: args}
		}
		steps = append(steps, replacer{get: node(name), set: node(name + "<-")})
	}
	slices.Reverse(steps)
	t := c.t
	indexed := slices.ContainsFunc(steps, func(step replacer) bool { return step.count() > 0 })
	general := func(f *frame, r val) val {
		mark := len(t.memory.held)
		if r.t == boxed {
			t.Hold(r.v)
		}
		var indices []index
		if indexed {
			indices = make([]index, 0, 3)
			for _, step := range steps {
				if step.selector != nil {
					indices = step.evalIndices(indices, f)
				}
			}
		}
		b, x := to.current(f)
		owner := t.claim(b)
		b.owner = 0
		if t.plain {
			owner = 0
		}
		changed := replace(f, steps, indices, x, r, b, &owner)
		b.keep(changed, owner)
		t.Release(mark)
		// A plain vector has copied the elements that it was given.
		if unused && r.flag&fresh != 0 && len(steps) == 1 && indexed &&
			value.IsNumeric(changed) && !value.IsObject(x) {
			t.usedUp(r)
		}
		return assigned(r)
	}
	if len(steps) > 1 || steps[0].selector == nil || len(steps[0].indices) != 1 || t.plain {
		return func(f *frame) val { return general(f, compute(f)) }
	}
	i := steps[0].indices[0]
	return func(f *frame) val {
		r := compute(f)
		b := to.cell(f)
		if vec, ok := b.v.(*value.Double); ok && r.t > boxed && vec.OwnedBy(b.owner) && len(vec.Attrs()) == 0 {
			if at := i.cell(f); at.t >= integer {
				if p := uint(int(at.f+i.offset) - 1); p < uint(len(vec.Data)) {
					vec.Data[p] = r.f
					return assigned(r)
				}
			}
		}
		return general(f, r)
	}
}

// replace returns x, which is or lies in the variable root, with r put at the end
// of steps, whose indices come in their order. It gives up the owner of whatever it might let out.
func replace(
	f *frame, steps []replacer, indices []index, x value.Value, r val, root *binding, owner *value.Owner,
) value.Value {
	step := &steps[0]
	own := indices[:step.count()]
	later := indices[step.count():]
	if len(steps) > 1 {
		var part val
		if step.selector == nil {
			part = step.get.onPart(f, x, nil, root, owner)
		} else if list, p := step.itemOf(x, own); list != nil {
			part = val{v: list.Data[p]}
		} else {
			holder := binding{owner: *owner}
			picked, within := step.pick(x, own, &holder)
			part, *owner = picked, holder.owner
			if !within || step.field != "" && !slices.Contains(value.Names(x), step.field) {
				*owner = 0
			}
		}
		inner := owner
		if step.selector == nil {
			inner = new(value.Owner) // an attribute is shared, so it is never stamped
		}
		r = val{v: replace(f, steps[1:], later, part.box(), r, root, inner), t: boxed}
	}
	if step.selector == nil {
		return step.set.onPart(f, x, r.box(), root, owner).box()
	}
	return step.put(x, own, r, owner)
}

// onPart calls the function of a replacement step on x, which is or lies in the
// variable root: f(x, args) or, with a value, `f<-`(x, args, value = v).
func (n *callNode) onPart(f *frame, x, v value.Value, root *binding, owner *value.Owner) val {
	mark := n.t.newMark()
	root.owner = mark // to see whether the function reads the variable by its name
	fn := n.function(f)
	b, _ := fn.(*Builtin)
	keepsNothing := b != nil && (b.Borrows || b.Relabels) &&
		(!value.IsObject(x) && !b.Generic || n.t.genericOf(b) == nil)
	if !keepsNothing {
		owner.Release(x)
	}
	g := n.t.push(n.site, f)
	g.addValue("", x)
	n.collect(g, f)
	if v != nil {
		g.addValue("value", v)
	}
	r := n.t.invoke(fn, g)
	switch {
	case root.owner != mark:
		*owner = 0
	case keepsNothing && b.Relabels && !owner.Pass(x, r.box()):
		owner.Release(x)
	}
	root.owner = 0
	return r
}

// put returns x with r in the place that the selector picks.
func (s *selector) put(x value.Value, indices []index, r val, owner *value.Owner) value.Value {
	t := s.t
	t.site = s.at
	list, p := s.itemOf(x, indices)
	number := r // the attributes of a single number do not go into a vector
	if one, ok := r.v.(*value.Double); ok && r.t == boxed && len(one.Data) == 1 && !value.IsObject(one) {
		number = val{f: one.Data[0], t: double}
	}
	switch {
	case list != nil && r.v != value.Null && takesAsItIs(list, p, r.v):
		return value.SetItem(t, list, p, r.box(), *owner)
	case number.t > boxed:
		shape := s.written.of(x, x.Attrs(), len(indices), false)
		if p := shape.position(x.Len(), indices); p >= 0 && shape.plain && overwrite(x, p, number, *owner) {
			return x
		}
	}
	var resolved []value.Index
	if s.op == "[" && len(indices) > 0 && !value.IsFrame(x) {
		resolved = resolveAll(make([]value.Index, 0, 3), indices)
	}
	// The method for a ts only keeps it from growing.
	if method := t.operatorMethod(s.putOp, x); method != nil &&
		(method.Name != "[<-.ts" || resolved == nil || t.plain || !value.Within(t, x, resolved)) {
		*owner = 0
		return t.applyIndexMethod(method, s.putOp, x, s.boxIndices(indices), r.box())
	}
	switch {
	case resolved != nil:
		return value.Put(t, x, resolved, r.box(), *owner)
	case s.op == "$":
		return value.AssignDollar(t, x, s.field, r.box(), *owner)
	case s.op == "[[":
		return value.AssignElement(t, x, s.boxIndices(indices), r.box(), *owner)
	}
	return value.AssignSubset(t, x, s.boxIndices(indices), r.box(), *owner)
}

// takesAsItIs reports whether v, which may be nil for a scalar, needs no check
// to be item p of list. A column that was changed in place still fits its frame.
func takesAsItIs(list *value.List, p int, v value.Value) bool {
	if value.IsFrame(list) {
		return v == list.Data[p] && value.GetAttr(v, "names") == nil
	}
	return true
}

// itemOf finds the item that x$name or x[[i]] stands for, if x is a list that has it. Otherwise it gives nil.
func (s *selector) itemOf(x value.Value, indices []index) (list *value.List, place int) {
	if s.field != "" {
		return s.fieldIn(x)
	}
	if list, ok := x.(*value.List); ok && s.op == "[[" && !value.IsObject(x) && !s.t.plain {
		if p := s.written.of(x, list.Attrs(), len(indices), false).position(len(list.Data), indices); p >= 0 {
			return list, p
		}
	}
	return nil, 0
}

// overwrite writes r to cell p of x, if owner may and x keeps its kind.
func overwrite(x value.Value, p int, r val, owner value.Owner) bool {
	switch x := x.(type) {
	case *value.Double:
		if x.OwnedBy(owner) {
			x.Data[p] = r.f
			return true
		}
	case *value.Integer:
		if x.OwnedBy(owner) && r.t <= integer {
			x.Data[p] = int32(r.f)
			return true
		}
	case *value.Logical:
		if x.OwnedBy(owner) && r.t == logical {
			x.Data[p] = value.Bool(r.f)
			return true
		}
	}
	return false
}
