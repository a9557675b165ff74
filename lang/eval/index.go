package eval

import (
	"math"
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

// A subscript is one compiled index. It has a fast path for i + k, where the
// variable i is its operand and the constant k its offset.
type subscript struct {
	operand
	offset float64
	name   *variable // if it is a plain name, which may be a missing argument
	span   *span     // if it is a:b
	empty  bool
}

// A span is a:b. As an index it needs no vector.
type span struct {
	from, to operand
	t        *Thread
	at       *site
}

func (c *compiler) span(e *ast.Call) *span {
	return &span{c.operand(e.Args[0].Value), c.operand(e.Args[1].Value), c.t, c.site(e)}
}

// An index is the value of a subscript: unset if it is empty, and a run from f on if count is above 1.
type index struct {
	val
	count int
}

func (s *span) ends(f *frame) (a, b val) {
	a = s.from.cell(f).val
	if a.t <= boxed {
		a = s.from.code(f)
	}
	switch b = s.to.cell(f).val; {
	case b.t > boxed:
	case a.t == boxed:
		b = s.t.holding(a.v, s.to.code, f)
	default:
		b = s.to.code(f)
	}
	return a, b
}

func (s *span) between(a, b val) val {
	s.t.site = s.at
	if a.t > boxed && b.t > boxed && !math.IsNaN(a.f) && !math.IsNaN(b.f) {
		return s.t.temporary(value.Range(s.t, a.f, b.f))
	}
	return s.t.temporary(s.t.colon(a.box(), b.box()))
}

func (s *span) vector(f *frame) val { return s.between(s.ends(f)) }

func (s *span) eval(f *frame) index {
	a, b := s.ends(f)
	if a.t > boxed && b.t > boxed && a.f >= 1 && a.f == math.Trunc(a.f) && b.f >= a.f && b.f < math.MaxInt32 {
		return index{val{f: a.f, t: integer}, int(b.f-a.f+1e-10) + 1}
	}
	return index{val: s.between(a, b)}
}

// resolved is the index as package value takes it.
func (i index) resolved() value.Index {
	switch {
	case i.t >= integer && i.f >= 1 && i.f < math.MaxInt32:
		return value.Index{From: int(i.f), Count: max(i.count, 1)}
	case i.t == unset:
		return value.Index{}
	}
	return value.Index{Value: i.box()}
}

func resolveAll(dst []value.Index, indices []index) []value.Index {
	for _, i := range indices {
		dst = append(dst, i.resolved())
	}
	return dst
}

func (c *compiler) subscript(e ast.Expr) subscript {
	if e == nil {
		return subscript{operand: operand{slot: -1, fixed: &never}, empty: true}
	}
	if colon := ast.AsCall(bare(e), ":"); colon != nil && isPlainPair(colon) && !c.t.plain {
		return subscript{operand: operand{slot: -1, fixed: &never}, span: c.span(colon)}
	}
	s := subscript{operand: c.operand(e)}
	switch e := e.(type) {
	case *ast.Name:
		s.name = c.newVariable(e)
	case *ast.Call:
		if op := e.Callee(); (op == "+" || op == "-") && len(e.Args) == 2 {
			name, isName := e.Args[0].Value.(*ast.Name)
			if k, isNumber := e.Args[1].Value.(*ast.Number); isName && isNumber {
				s.slot, s.fixed = c.t.resolve(c.layout, name.Name).home()
				s.offset = k.Value
				if op == "-" {
					s.offset = -k.Value
				}
			}
		}
	}
	return s
}

// isPlainPair reports whether a call has two arguments, written out and with no name.
func isPlainPair(e *ast.Call) bool {
	return len(e.Args) == 2 && !slices.ContainsFunc(e.Args, func(a ast.Arg) bool {
		return a.Name != "" || a.Value == nil || isDots(a.Value)
	})
}

// eval serves an index that is not empty, and not a scalar in its cell.
func (s *subscript) eval(f *frame) index {
	switch b := s.cell(f); {
	case s.span != nil:
		return s.span.eval(f)
	case s.name != nil && b.t < boxed && b.t != unset && isAbsent(b):
		return index{}
	}
	return index{val: s.code(f)}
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

// A shape is what scalar indices need to know of the attributes of a vector. A
// list of attributes never changes, so one place in the code keeps the last that it met.
type shape struct {
	attrs  []value.Attr
	dim    []int32
	labels [2][]string // the names, for one index; those of the rows and columns, for two
	plain  bool        // a cell is a bare element
	named  bool        // it is one but for its name, from the only labels that there are
}

var bareShape = shape{plain: true}

// of gives the shape of x, for so many indices. With keepsNames, a cell that would have a name is not plain.
func (s *shape) of(x value.Value, attrs []value.Attr, indices int, keepsNames bool) *shape {
	switch {
	case len(attrs) == 0:
		return &bareShape
	case len(attrs) != len(s.attrs) || &attrs[0] != &s.attrs[0]:
		s.learn(x, indices, keepsNames)
	}
	return s
}

func (s *shape) learn(x value.Value, indices int, keepsNames bool) {
	*s = shape{attrs: x.Attrs(), dim: value.Extents(x), plain: plainCells(x, indices, keepsNames)}
	switch {
	case value.IsObject(x):
	case indices == 1 && s.dim == nil:
		s.labels[0] = value.Names(x)
	case indices == 2 && len(s.dim) == 2 && value.Names(x) == nil:
		s.labels = [2][]string{value.DimNames(x, 0), value.DimNames(x, 1)}
	}
	s.named = !s.plain && (s.labels[0] == nil) != (s.labels[1] == nil)
}

// position is the cell among n that single numbers or names pick, or -1 if the indices are anything else.
func (s *shape) position(n int, indices []index) int {
	if len(indices) == 1 {
		return s.along(0, n, &indices[0])
	}
	if len(indices) == 0 || len(s.dim) != len(indices) {
		return -1
	}
	p := 0
	for k := len(indices) - 1; k >= 0; k-- {
		extent := int(s.dim[k])
		along := s.along(k, extent, &indices[k])
		if along < 0 {
			return -1
		}
		p = p*extent + along
	}
	return p
}

// along is position for dimension k alone, which has the extent n.
func (s *shape) along(k, n int, i *index) int {
	if i.t != boxed {
		return i.within(n)
	}
	if name := soleText(i.val); k < len(s.labels) && name != "" && name != value.NAString {
		return slices.Index(s.labels[k], name)
	}
	return -1
}

// namedCell is the number at position p of x, whose shape is named.
func (s *shape) namedCell(h value.Host, x *value.Double, p int) val {
	names, place := s.labels[0], p
	switch {
	case names == nil:
		names, place = s.labels[1], p/int(s.dim[0])
	case s.dim != nil:
		place = p % len(names)
	}
	return val{v: value.NamedNumber(h, x.Data[p], names, place), t: boxed, flag: fresh}
}

// within is the position, counted from 0, of a scalar index from 1 to n, and -1 for any other index.
func (i *index) within(n int) int {
	if i.t >= integer && i.count <= 1 && i.f >= 1 && i.f <= float64(n) {
		return int(i.f) - 1
	}
	return -1
}

// plainCells reports whether picking one cell of x gives a bare element.
func plainCells(x value.Value, indices int, keepsNames bool) bool {
	for _, attr := range x.Attrs() {
		switch attr.Name {
		case "class":
			if class := value.OldClass(x); len(class) != 1 || class[0] != "ts" {
				return false
			}
		case "names":
			if keepsNames {
				return false
			}
		case "dimnames":
			if keepsNames && (indices != 2 || value.DimNames(x, 0) == nil || value.DimNames(x, 1) == nil) {
				return false
			}
		}
	}
	return true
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

// shortSubscript is the fast path of an index alone. It compiles nothing that
// nests, which would take time exponential in the depth.
func (c *compiler) shortSubscript(e ast.Expr) subscript {
	if call, ok := e.(*ast.Call); ok && slices.ContainsFunc(call.Args, func(arg ast.Arg) bool {
		_, nests := arg.Value.(*ast.Call)
		return nests
	}) {
		e = nil
	}
	return c.subscript(e)
}
