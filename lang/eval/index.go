package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

// isIndexing reports whether e is x[...], x[[...]] or x$a, in a form that
// needs no general call.
func isIndexing(e *ast.Call) bool {
	switch e.Callee() {
	case "$":
		return len(e.Args) == 2 && ast.TargetName(e.Args[1].Value) != ""
	case "[", "[[":
		return len(e.Args) > 0 && !slices.ContainsFunc(e.Args, func(arg ast.Arg) bool {
			return arg.Name != "" || isDots(arg.Value)
		})
	}
	return false
}

// A selector is the part of x[...], x[[...]] or x$a that follows x.
type selector struct {
	t         *Thread
	at        *site
	op, putOp string // such as [ and [<-
	field     string // after $
	indices   []subscript
	pure      bool // evaluating the indices assigns to nothing

	read, written shape

	// After $: the attributes of the last list, and the place of the field in it.
	attrs []value.Attr
	place int
}

// fieldIn finds the field of x$name, if x is a list that has it and no method for $. Otherwise it gives nil.
func (s *selector) fieldIn(x value.Value) (list *value.List, place int) {
	list, ok := x.(*value.List)
	if !ok || s.t.operatorMethods && value.IsObject(x) || s.t.plain {
		return nil, 0
	}
	attrs := list.Attrs()
	if len(attrs) == 0 {
		return nil, 0
	}
	// A list of attributes never changes, so the same list means the same names and class.
	if len(attrs) != len(s.attrs) || &attrs[0] != &s.attrs[0] {
		place := slices.Index(value.Names(list), s.field)
		if place < 0 || s.t.hasFieldMethod(value.OldClass(list)) {
			return nil, 0
		}
		s.attrs, s.place = attrs, place
	}
	return list, s.place
}

func (c *compiler) selector(e *ast.Call) *selector {
	s := &selector{t: c.t, at: c.site(e), op: e.Callee(), putOp: e.Callee() + "<-", pure: true}
	if s.op == "$" {
		s.field = ast.TargetName(e.Args[1].Value)
		return s
	}
	for _, arg := range e.Args[1:] {
		s.indices = append(s.indices, c.subscript(arg.Value))
		ast.Walk(arg.Value, func(e ast.Expr) bool {
			if call, ok := e.(*ast.Call); ok {
				_, isOperator := value.OpNamed(call.Callee())
				s.pure = s.pure &&
					(isOperator || isIndexing(call) || call.Callee() == "(" || call.Callee() == ":")
			}
			return s.pure
		})
	}
	return s
}

// evalIndices appends the value of each index to dst.
func (s *selector) evalIndices(dst []index, f *frame) []index {
	for i := range s.indices {
		sub := &s.indices[i]
		dst = append(dst, index{})
		next := &dst[len(dst)-1]
		if b := sub.cell(f); b.t >= integer {
			next.f, next.t = b.f+sub.offset, double
		} else if !sub.empty {
			*next = sub.eval(f)
			s.hold(next.val)
		}
	}
	return dst
}

// hold counts the memory of r while the indices run, if they call anything. It gives the mark for Release.
func (s *selector) hold(r val) int {
	if s.pure || r.t != boxed {
		return len(s.t.memory.held)
	}
	return s.t.Hold(r.v)
}

func (s *selector) boxIndices(indices []index) []value.Value {
	if s.op == "$" {
		return []value.Value{value.Str(s.field)}
	}
	boxes := make([]value.Value, len(indices))
	for k, i := range indices {
		if i.count > 1 {
			boxes[k] = i.resolved().Boxed(s.t)
		} else if i.t != unset {
			boxes[k] = i.box()
		}
	}
	return boxes
}

// pick applies the selector to x, which is or lies within the variable root.
// It reports whether the result is an item of x, which root may still own.
func (s *selector) pick(x value.Value, indices []index, root *binding) (r val, within bool) {
	t, single := s.t, s.op != "["
	t.site = s.at
	var vec value.Vector
	isList := false
	switch x := x.(type) {
	case *value.Double:
		vec = x
		if shape := s.read.of(x, x.Attrs(), len(indices), !single); (shape.plain || shape.named) && !t.plain {
			if p := shape.position(len(x.Data), indices); p >= 0 && shape.plain {
				return val{f: x.Data[p], t: double}, false
			} else if p >= 0 {
				return shape.namedCell(t, x, p), false
			}
		}
	case value.Vector:
		vec = x
		_, isList = x.(*value.List)
		if isList {
			if list, p := s.itemOf(x, indices); list != nil {
				return unbox(list.Data[p]), true
			}
		}
		if shape := s.read.of(x, x.Attrs(), len(indices), !single); shape.plain &&
			(single || !isList) && !t.plain {
			if p := shape.position(x.Len(), indices); p >= 0 {
				return elementAt(x, p), isList
			}
		}
	}
	if method := t.operatorMethod(s.op, x); method != nil && !s.picksValuesOfSeries(method, vec, indices) {
		root.owner = 0
		return unbox(t.applyIndexMethod(method, s.op, x, s.boxIndices(indices), nil)), false
	}
	if s.op == "$" {
		return unbox(value.Dollar(x, s.field)), true
	}
	if vec != nil && !isList && !single && len(indices) > 0 {
		return t.temporary(value.Pick(t, vec, resolveAll(make([]value.Index, 0, 3), indices), true)), false
	}
	boxes := s.boxIndices(indices)
	if single {
		return unbox(value.Element(t, x, boxes)), true
	}
	part := value.Subset(t, x, boxes, value.DropDefault)
	// Whole columns, and the items of a list, are shared with the result.
	switch {
	case !isList || picksAtoms(x, boxes):
	case root.isBorrowed() || value.IsObject(x):
		root.owner = 0
	default:
		root.owner.ReleaseItems(part)
	}
	return unbox(part), false
}

// picksValuesOfSeries reports whether the method for a ts would
// only drop its time, as it does for a run of rows.
func (s *selector) picksValuesOfSeries(method *Builtin, x value.Vector, indices []index) bool {
	if method.Name != "[.ts" || s.t.plain || x == nil || len(value.OldClass(x)) > 3 ||
		value.HasElementClass(x) || len(indices) == 0 {
		return false
	}
	rows, _ := value.Shape(x)
	i := &indices[0]
	inside := i.t >= integer && i.f >= 1 && i.f+float64(i.count) <= float64(rows+1)
	return inside && value.IsNumeric(x) &&
		(len(indices) == 1 || len(indices) == 2 && value.IsMatrix(x) && indices[1].t == unset)
}

// picksAtoms reports whether indexing x copies rows of a frame that holds no lists.
func picksAtoms(x value.Value, indices []value.Value) bool {
	return len(indices) == 2 && indices[0] != nil && value.IsFrame(x) &&
		!slices.ContainsFunc(x.(*value.List).Data, func(column value.Value) bool {
			return !value.IsAtomic(column)
		})
}

func (c *compiler) view(e ast.Expr) view {
	switch e := e.(type) {
	case *ast.Name:
		if e.Name[0] == '.' {
			break
		}
		v := c.newVariable(e)
		return func(f *frame) (val, *binding) {
			b := v.view(f)
			return b.val, b
		}
	case *ast.Call:
		if isIndexing(e) {
			return c.viewItem(e)
		}
	}
	plain := c.expr(e)
	return func(f *frame) (val, *binding) { return plain(f), nil }
}

func (c *compiler) viewItem(e *ast.Call) view {
	c.depth++
	c.height = max(c.height, c.depth)
	base := c.view(e.Args[0].Value)
	s := c.selector(e)
	c.depth--
	return func(f *frame) (val, *binding) {
		x, root := base(f)
		if s.field != "" {
			if list, p := s.fieldIn(x.v); list != nil {
				return unbox(list.Data[p]), root
			}
		}
		borrowed := s.t.borrow(root)
		var buffer [3]index
		mark := s.hold(x)
		indices := s.evalIndices(buffer[:0], f)
		s.t.Release(mark)
		borrowed.end()
		var unowned binding
		holder := root
		if root == nil {
			holder = &unowned
		}
		r, within := s.pick(x.box(), indices, holder)
		if x.t == boxed && (x.flag&fresh != 0 || r.t == boxed) && isPlainNumbers(x.v) { // the result is a copy
			s.t.usedUp(x)
			for i := range indices {
				s.t.usedUp(indices[i].val)
			}
		}
		if !within {
			root = nil
		}
		return r, root
	}
}

func (c *compiler) index(e *ast.Call) code {
	look := c.viewItem(e)
	general := func(f *frame) val { return release(look(f)) }
	name, ok := e.Args[0].Value.(*ast.Name)
	if !ok || len(e.Args) != 2 || e.Callee() == "$" || c.t.plain {
		return general
	}
	x := c.newVariable(name)
	i := c.shortSubscript(e.Args[1].Value)
	return func(f *frame) val {
		if vec, ok := x.cell(f).v.(*value.Double); ok && len(vec.Attrs()) == 0 {
			if b := i.cell(f); b.t >= integer {
				if p := uint(int(b.f+i.offset) - 1); p < uint(len(vec.Data)) {
					return val{f: vec.Data[p], t: double}
				}
			}
		}
		return general(f)
	}
}
