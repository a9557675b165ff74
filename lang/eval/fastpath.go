package eval

import (
	"cmp"
	"math"

	"github.com/tsl-lang/tsl/lang/value"
)

// A fastPath is scalar code such as x[i] <- a * x[i - 1] + e[i], as a flat list
// of steps on doubles. Its arithmetic has no effects, so it can be tried first:
// anything unusual gives NaN, and the statement's general code then runs in its
// place. flatten.go makes the steps.
type fastPath struct {
	steps []step
	slots *binding // the first of the frame that the steps point into
	stack [2 * maxStack]float64
	top   int // of the stack, when advance stops at a cell
}

// A step applies an operator to the running value and one operand, or ends a statement.
type step struct {
	action                action
	result                tag      // of yield; for an operand, its type if that is known
	x, i                  *binding // a scalar; or a vector and its index
	y                     *binding // the scalar of a product, or the column of a cell
	offset                float64
	named                 bool       // a cell may have a name, since the statement drops it
	target                int        // of branch and jump
	holds                 [4]float64 // a comparison's result for NaN, less, greater and equal
	after                 [3]int     // of branchOnScalar: the step before the next, for less, greater and equal
	shape                 *shape     // of the matrix of a cell
	general               code
	source, index, second operand // where x, i and y are
}

// An action of arithmetic is a source of the operand plus an operation.
type action uint8

const (
	add, subtract, multiply, divide action = action(value.Add), action(
		value.Sub), action(value.Mul), action(value.Div)
	compare, start action = 4, 5 // start pushes the running value, and begins another

	fromScalar  action = 0
	fromElement action = 6
	fromStack   action = 12 // the running value is the operand, and the one before takes its place
)

const (
	requireDouble action = 18 + iota // gives NaN if x and i are both integers, as their result would be
	startProduct                     // of y and an element, as in the terms of a linear recursion
	addProduct
	subtractProduct
	startCell // of a matrix
	storeScalar
	storeElement
	branch         // to the target if the running value is false
	branchOnScalar // compares the running value with a scalar first
	goTo
	other // a statement that has only its general code
	again // ends the body of a loop
	yield // ends an expression
)

const maxStack = 4

// bind points the steps at their variables, as seen from f.
func (s *fastPath) bind(f *frame) {
	s.slots = nil
	if len(f.slots) > 0 {
		s.slots = &f.slots[0]
	}
	find := func(o *operand) *binding {
		if o.slot >= 0 && o.slot < len(f.slots) && o.fixed == nil {
			return &f.slots[o.slot]
		}
		return cmp.Or(o.fixed, &never)
	}
	for k := range s.steps {
		step := &s.steps[k]
		step.x, step.i, step.y = find(&step.source), find(&step.index), find(&step.second)
	}
}

func (s *fastPath) stale(f *frame) bool { return len(f.slots) > 0 && &f.slots[0] != s.slots }

var nan = math.NaN()

func (s *step) scalar() float64 {
	if s.x.t > boxed {
		return s.x.f
	}
	return nan
}

func (s *step) element() float64 {
	if vec, ok := s.x.v.(*value.Double); ok && s.i.t >= integer && len(vec.Attrs()) == 0 {
		if p := uint(int(s.i.f+s.offset) - 1); p < uint(len(vec.Data)) {
			return vec.Data[p]
		}
	}
	return nan
}

func (s *step) factor() float64 {
	if s.y.t > boxed {
		return s.y.f
	}
	return nan
}

func (s *step) cell() float64 {
	m, ok := s.x.v.(*value.Double)
	if !ok {
		return nan
	}
	if shape := s.shape.of(m, m.Attrs(), 2, !s.named); shape.plain && len(shape.dim) == 2 {
		rows := int(shape.dim[0])
		row := index{val: val{f: s.i.f + s.offset, t: s.i.t}}
		column := index{val: val{f: s.y.f, t: s.y.t}}
		if i, j := row.within(rows), column.within(int(shape.dim[1])); i >= 0 && j >= 0 {
			return m.Data[j*rows+i]
		}
	}
	return nan
}

func (s *step) compare(x, y float64) float64 {
	return s.holds[(value.ToBool(x <= y)|value.ToBool(x >= y)<<1)&3]
}

// A counter is the state of for (i in a:b), which lets a fast path go on from one round to the next.
type counter struct {
	variable *binding
	next, by float64
	left     int
	t        *Thread
}

// uncounted has no round left, so it is only read.
var uncounted counter

func (s *fastPath) run(f *frame) val { return s.rounds(f, &uncounted) }

// rounds runs the steps, and again for as many of the counter's rounds as need no check.
func (s *fastPath) rounds(f *frame, count *counter) val {
	if s.stale(f) {
		s.bind(f)
	}
	for k := 0; ; {
		var x float64
		k, x = s.advance(k, 0, 0, count)
		for s.steps[k].action == startCell {
			k, x = s.advance(k+1, s.top, s.steps[k].cell(), count)
		}
		step := &s.steps[k]
		if step.action == again {
			return nothing
		} else if step.action == yield && !math.IsNaN(x) {
			return val{f: x, t: step.result}
		}
		r := step.general(f)
		if step.action == yield || r.flag&leaving != 0 {
			return r
		}
		k++
		if (step.action == branch || step.action == branchOnScalar) && r.f == 0 {
			k = step.target
		}
		if s.stale(f) { // the general code has been here again, by recursion
			s.bind(f)
		}
	}
}

// advance takes the steps from k on, up to one that it cannot
// finish, and returns that place and the running value. It calls nothing, so
// what it needs stays in registers.
func (s *fastPath) advance(k, top int, x float64, count *counter) (int, float64) {
	const mask = 2*maxStack - 1
	steps := s.steps
	for ; ; k++ {
		switch step := &steps[k]; step.action {
		case fromScalar + add:
			x += step.scalar()
		case fromScalar + subtract:
			x -= step.scalar()
		case fromScalar + multiply:
			x *= step.scalar()
		case fromScalar + divide:
			x /= step.scalar()
		case fromScalar + compare:
			x = step.compare(x, step.scalar())
		case fromScalar + start:
			s.stack[top&mask], x, top = x, step.scalar(), top+1
		case fromElement + add:
			x += step.element()
		case fromElement + subtract:
			x -= step.element()
		case fromElement + multiply:
			x *= step.element()
		case fromElement + divide:
			x /= step.element()
		case fromElement + compare:
			x = step.compare(x, step.element())
		case fromElement + start:
			s.stack[top&mask], x, top = x, step.element(), top+1
		case fromStack + add:
			x = s.stack[(top-1)&mask] + x
			top--
		case fromStack + subtract:
			x = s.stack[(top-1)&mask] - x
			top--
		case fromStack + multiply:
			x = s.stack[(top-1)&mask] * x
			top--
		case fromStack + divide:
			x = s.stack[(top-1)&mask] / x
			top--
		case fromStack + compare:
			x = step.compare(s.stack[(top-1)&mask], x)
			top--
		case requireDouble:
			if step.x.t != double && step.i.t != double {
				x = nan
			}
		case startProduct:
			s.stack[top&mask], x, top = x, step.factor()*step.element(), top+1
		case addProduct:
			x += float64(step.factor() * step.element()) // the conversion forbids a fused multiply-add
		case subtractProduct:
			x -= float64(step.factor() * step.element())
		case startCell:
			s.stack[top&mask], s.top = x, top+1
			return k, x
		case storeScalar:
			b := step.x
			if math.IsNaN(x) || b.v != nil || b.arg != nil {
				return k, x
			}
			b.f, b.t = x, double
		case storeElement:
			vec, ok := step.x.v.(*value.Double)
			p := uint(int(step.i.f+step.offset) - 1)
			if !ok || math.IsNaN(x) || step.i.t < integer || len(vec.Attrs()) > 0 ||
				!vec.OwnedBy(step.x.owner) || p >= uint(len(vec.Data)) {
				return k, x
			}
			vec.Data[p] = x
		case branch:
			if math.IsNaN(x) {
				return k, x
			} else if x == 0 {
				k = step.target - 1
			}
		case branchOnScalar:
			switch y := step.scalar(); {
			case x < y:
				k = step.after[0]
			case x > y:
				k = step.after[1]
			case x == y:
				k = step.after[2]
			default:
				return k, nan
			}
		case goTo:
			k = step.target - 1
		case again:
			b := count.variable
			if count.left == 0 || count.t.untilCheck <= 0 || b.v != nil || b.arg != nil {
				return k, x
			}
			b.f, b.t, k = count.next, integer, -1
			count.next += count.by
			count.left--
			count.t.untilCheck--
		default:
			return k, x
		}
	}
}
