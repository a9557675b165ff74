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
		return len(e.Args) == 2 && targetName(e.Args[1].Value) != ""
	case "[", "[[":
		return len(e.Args) > 0 && !slices.ContainsFunc(e.Args, func(arg ast.Arg) bool { return arg.Name != "" || isDots(arg.Value) })
	}
	return false
}

// A subscript is one compiled index. It has a short cut for i + k, where the
// variable i is its operand and the constant k its offset.
type subscript struct {
	operand
	offset float64
	name   *variable // if it is a plain name, which may be a missing argument
}

func (c *compiler) subscript(e ast.Expr) subscript {
	if e == nil {
		return subscript{operand: operand{slot: -1, fixed: &never, code: func(*frame) val { return val{} }}}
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
				if s.offset = k.Value; op == "-" {
					s.offset = -k.Value
				}
			}
		}
	}
	return s
}

// eval gives an unset val for an empty index.
func (s *subscript) eval(f *frame) val {
	b := s.cell(f)
	if b.t >= integer {
		return val{f: b.f + s.offset, t: double}
	}
	if s.name != nil && b.t < boxed && b.t != unset && isAbsent(b) {
		return val{}
	}
	return s.code(f)
}

// A selector is the part of x[...], x[[...]] or x$a that follows x.
type selector struct {
	t       *Thread
	at      *site
	op      string
	field   string // after $
	indices []subscript
	pure    bool // evaluating the indices assigns to nothing
}

func (c *compiler) selector(e *ast.Call) *selector {
	s := &selector{t: c.t, at: c.site(e), op: e.Callee(), pure: true}
	if s.op == "$" {
		s.field = targetName(e.Args[1].Value)
		return s
	}
	for _, arg := range e.Args[1:] {
		s.indices = append(s.indices, c.subscript(arg.Value))
		ast.Walk(arg.Value, func(e ast.Expr) bool {
			if call, ok := e.(*ast.Call); ok {
				_, isOperator := value.OpNamed(call.Callee())
				s.pure = s.pure && (isOperator || isIndexing(call) || call.Callee() == "(" || call.Callee() == ":")
			}
			return s.pure
		})
	}
	return s
}

// evalIndices appends the value of each index to dst.
func (s *selector) evalIndices(dst []val, f *frame) []val {
	for i := range s.indices {
		index := s.indices[i].eval(f)
		s.hold(index)
		dst = append(dst, index)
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

// position is the cell of x that scalar indices pick, or -1 if it takes more
// than arithmetic to tell.
func position(x value.Value, indices []val) int {
	if len(indices) == 1 {
		if i := indices[0]; i.t >= integer && i.f >= 1 && i.f <= float64(x.Len()) {
			return int(i.f) - 1
		}
	} else if dim, ok := value.GetAttr(x, "dim").(*value.Integer); ok && len(indices) == 2 && len(dim.Data) == 2 {
		i, j := indices[0], indices[1]
		if i.t >= integer && j.t >= integer && i.f >= 1 && j.f >= 1 && i.f <= float64(dim.Data[0]) && j.f <= float64(dim.Data[1]) {
			return int(i.f) - 1 + (int(j.f)-1)*int(dim.Data[0])
		}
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

func (s *selector) boxIndices(indices []val) []value.Value {
	if s.op == "$" {
		return []value.Value{value.Str(s.field)}
	}
	return value.Map(indices, func(i val) value.Value {
		if i.t == unset {
			return nil
		}
		return i.box()
	})
}

// pick applies the selector to x, which is or lies within the variable root.
// It reports whether the result is an item of x, which root may still own.
func (s *selector) pick(x value.Value, indices []val, root *binding) (r val, within bool) {
	t, single := s.t, s.op != "["
	t.site = s.at
	if vec, ok := x.(value.Vector); ok && plainCells(x, len(indices), !single) {
		if p := position(x, indices); p >= 0 && (single || x.Kind() != value.KindList) {
			return elementAt(vec, p), x.Kind() == value.KindList
		}
	}
	if method := t.operatorMethod(s.op, x); method != nil {
		root.owner = 0
		return unbox(t.applyIndexMethod(method, s.op, x, s.boxIndices(indices), nil)), false
	}
	if s.op == "$" {
		return unbox(value.Dollar(x, s.field)), true
	}
	boxes := s.boxIndices(indices)
	if single {
		return unbox(value.Element(t, x, boxes)), true
	}
	// Whole columns, and the items of a list, are shared with the result.
	if len(boxes) == 0 || len(boxes) == 1 && boxes[0] == nil || x.Kind() == value.KindList && !picksAtoms(x, boxes) {
		root.owner = 0
	}
	return unbox(value.Subset(t, x, boxes, value.DropDefault)), false
}

// picksAtoms reports whether indexing x copies rows of a frame that holds no lists.
func picksAtoms(x value.Value, indices []value.Value) bool {
	return len(indices) == 2 && indices[0] != nil && value.IsFrame(x) &&
		!slices.ContainsFunc(x.(*value.List).Data, func(column value.Value) bool { return !value.IsAtomic(column) })
}

// A peek is code that reads a variable, or an item within one, and leaves it
// with its owner. The root is nil if the result is not part of any variable.
type peek func(*frame) (r val, root *binding)

func (c *compiler) peek(e ast.Expr) peek {
	switch e := e.(type) {
	case *ast.Name:
		if e.Name[0] == '.' {
			break
		}
		v := c.newVariable(e)
		return func(f *frame) (val, *binding) {
			b := v.find(f)
			if b.t < boxed && b == v.cell(f) {
				v.t.borrow(b, f)
			} else if b.t < boxed {
				v.t.force(b)
			}
			return b.val, b
		}
	case *ast.Call:
		if isIndexing(e) {
			return c.peekInto(e)
		}
	}
	plain := c.expr(e)
	return func(f *frame) (val, *binding) { return plain(f), nil }
}

func (c *compiler) peekInto(e *ast.Call) peek {
	c.depth++
	c.height = max(c.height, c.depth)
	base, s := c.peek(e.Args[0].Value), c.selector(e)
	c.depth--
	return func(f *frame) (val, *binding) {
		x, root := base(f)
		var unowned binding
		holder, owner := &unowned, value.Owner(0)
		if root != nil {
			if holder, owner = root, root.owner; !s.pure && owner != 0 {
				root.owner = lent
			}
		}
		var buffer [2]val
		mark := s.hold(x)
		indices := s.evalIndices(buffer[:0], f)
		s.t.Release(mark)
		if holder.owner == lent {
			holder.owner = owner
		}
		r, within := s.pick(x.box(), indices, holder)
		if !within {
			root = nil
		}
		return r, root
	}
}

// release ends a peek whose result is to be kept.
func release(r val, root *binding) val {
	switch {
	case root == nil || root.owner == 0 || r.v == nil:
	case root.owner == lent:
		root.owner = 0
	default:
		root.owner.Release(r.v)
	}
	return r
}

func (c *compiler) index(e *ast.Call) code {
	look := c.peekInto(e)
	general := func(f *frame) val { return release(look(f)) }
	name, ok := e.Args[0].Value.(*ast.Name)
	if !ok || len(e.Args) != 2 || e.Callee() == "$" {
		return general
	}
	x, i := c.newVariable(name), c.shortSubscript(e.Args[1].Value)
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

// shortSubscript is the short cut of an index alone. It compiles nothing that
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
