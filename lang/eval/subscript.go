package eval

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
	"github.com/tsl-lang/tsl/lang/value"
)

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
