package eval

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// A borrow is a time in which code looks at the value of a variable, and does not keep it.
//
// Meanwhile a mark stands in for the variable's owner, so that an assignment
// copies. Any read that might keep the value wipes the mark; if none does, the
// owner comes back. Each mark is new, since borrows need not end in the order
// that they began: an argument is borrowed when it is first used, until its call ends.
type borrow struct {
	variable    *binding // nil if there was no owner to keep
	owner, mark value.Owner
}

// firstMark is beyond every real owner.
const firstMark value.Owner = 1 << 62

func (t *Thread) newMark() value.Owner {
	t.marks++
	return firstMark + t.marks
}

func (b *binding) isBorrowed() bool { return b.owner >= firstMark }

// borrow starts to borrow a variable, which may be nil.
func (t *Thread) borrow(variable *binding) borrow {
	if variable == nil || variable.owner == 0 {
		return borrow{}
	}
	started := borrow{variable, variable.owner, t.newMark()}
	variable.owner = started.mark
	return started
}

// end gives the variable its owner back, unless it has been read or changed.
func (b borrow) end() {
	if b.variable != nil && b.variable.owner == b.mark {
		b.variable.owner = b.owner
	}
}

// A borrowedArgument lets a function look at its argument without ending the
// caller's right to change it in place, so that x[t] <- f(x, t) stays O(1).
type borrowedArgument struct {
	borrow
	parameter *binding // has the same mark; nil for a builtin
	// sharesItems says that the result of the builtin may be, or hold, items of the list that it was given.
	sharesItems bool
}

// A view is code that reads a variable, or an item within one, and leaves it
// with its owner. The root is nil if the result is not part of any variable.
type view func(*frame) (r val, root *binding)

// release ends a view whose result is to be kept.
func release(r val, root *binding) val {
	switch {
	case root == nil || root.owner == 0 || r.v == nil:
	case root.isBorrowed():
		root.owner = 0
	default:
		root.owner.Release(r.v)
	}
	return r
}

// view finds the variable and evaluates it, and leaves its value with its owner.
func (v *variable) view(f *frame) *binding {
	if b := v.cell(f); b.t >= boxed {
		return b
	}
	return v.viewSlowly(f)
}

func (v *variable) viewSlowly(f *frame) *binding {
	b := v.cell(f)
	if b.t == pending && b.link == nil {
		v.t.borrowParameter(b, f)
	} else if b = v.find(f); b.t < boxed {
		v.t.force(b)
	}
	return b
}

// viewNumbers is read, but leaves numbers that have no class with their owner.
func (v *variable) viewNumbers(f *frame) val {
	b := v.view(f)
	if b.owner != 0 && !isPlainNumbers(b.v) {
		b.owner = 0
	}
	return val{v: b.v, f: b.f, t: b.t}
}

// disown ends the ownership of a variable, if it still exists.
func (v *variable) disown(f *frame) {
	if b := v.ref.first(f, nil); b != nil && b.t >= boxed {
		b.owner = 0
	}
}

func isPlainNumbers(v value.Value) bool {
	if doubles, ok := v.(*value.Double); ok && len(doubles.Attrs()) == 0 {
		return true
	}
	return v != nil && value.IsNumeric(v) && !value.IsObject(v)
}

// borrowParameter forces b, a parameter of the running call f that no other call shares.
func (t *Thread) borrowParameter(b *binding, f *frame) {
	arg := b.arg
	if arg.view == nil || f.captured {
		if t.force(b).flag&fresh != 0 {
			t.adopt(b)
		}
		return
	}
	t.stack += arg.height
	if t.stack > maxStackHeight {
		panic(tooDeep())
	}
	r, root := arg.view(b.from)
	t.stack -= arg.height
	b.v, b.f, b.t, b.owner = r.v, r.f, r.t, 0
	switch {
	case root == nil && r.flag&fresh != 0:
		t.adopt(b)
	case root == nil || root.owner == 0:
	case r.t == boxed:
		started := t.borrow(root)
		f.borrowed = append(f.borrowed, borrowedArgument{borrow: started, parameter: b})
		b.owner = started.mark
	default:
		b.v = nil // a scalar is copied
	}
}

// borrowArgument evaluates, for the call f of a builtin, a variable or a part of one.
// Unless the builtin may borrow anything, only a vector or a list with no class is borrowed.
func (t *Thread) borrowArgument(f *frame, a *actual, anything bool) val {
	r, root := a.arg.view(a.from)
	if root == nil {
		return r
	}
	r.flag = 0
	switch {
	case root.owner == 0:
	case r.t > boxed:
		r.v = nil // a scalar is copied
	case anything || isPlainNumbers(r.v) || r.v.Kind() == value.KindCharacter && !value.IsObject(r.v):
		f.borrowed = append(f.borrowed, borrowedArgument{borrow: t.borrow(root)})
	case r.v.Kind() == value.KindList && !value.IsObject(r.v) && !root.isBorrowed():
		f.borrowed = append(f.borrowed, borrowedArgument{borrow: t.borrow(root), sharesItems: true})
	case r.v == root.v:
		root.owner = 0
	default:
		release(r, root)
	}
	return r
}

// releaseResult gives up whatever the result of a builtin holds of its borrowed arguments.
func (f *frame) releaseResult(result value.Value) {
	for i := range f.borrowed {
		switch b := &f.borrowed[i]; {
		case b.variable.v == result:
			b.variable.owner = 0
		case b.sharesItems:
			b.owner.Release(result)
			b.owner.ReleaseItems(result)
		}
	}
}

// endBorrows ends those of a call. With kept, what was borrowed may live on.
func (f *frame) endBorrows(kept bool) {
	for _, b := range slices.Backward(f.borrowed) {
		switch {
		case b.variable.owner != b.mark:
		case kept || b.parameter != nil && b.parameter.owner != b.mark:
			b.variable.owner = 0
		default:
			b.variable.owner = b.owner
		}
	}
	clear(f.borrowed)
	f.borrowed = f.borrowed[:0]
}
