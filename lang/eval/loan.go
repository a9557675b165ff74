package eval

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/value"
)

// lent stands in for a variable's owner while other code may look at its value,
// so that an assignment copies. Any read that might keep the value replaces
// lent by no owner; if none does, the owner comes back.
const lent = value.Owner(math.MaxUint64)

// A loan lets a function index its argument without ending the caller's right
// to change it in place, so that x[t] <- f(x, t) stays O(1).
type loan struct {
	lender   *binding
	whole    value.Value // the lender's value
	owner    value.Owner
	borrower *binding    // nil for a builtin
	part     value.Value // the borrower's value
}

// borrow forces b, a parameter of the running call f, for a peek.
func (t *Thread) borrow(b *binding, f *frame) {
	arg := b.arg
	if b.t != pending || b.link != nil || arg.peek == nil || f.captured {
		t.force(b)
		return
	}
	if t.load += arg.height; t.load > maxLoad {
		panic(tooDeep())
	}
	r, root := arg.peek(b.from)
	t.load -= arg.height
	b.v, b.f, b.t, b.owner = r.v, r.f, r.t, 0
	switch {
	case root == nil || root.owner == 0:
	case r.t == boxed:
		f.loans = append(f.loans, loan{root, root.v, root.owner, b, r.v})
		b.owner, root.owner = lent, lent
	default:
		b.v = nil // a scalar needs no loan
	}
}

// borrowArgument evaluates, for the call f of a builtin, a variable or a part of one.
// Unless the builtin peeks at anything, only a plain atomic vector is borrowed.
func (f *frame) borrowArgument(arg *argument, from *frame, anything bool) val {
	r, root := arg.peek(from)
	if root == nil {
		return r
	}
	switch r.flag = 0; {
	case root.owner == 0:
	case anything || r.t > boxed || value.IsAtomic(r.v) && !value.IsObject(r.v):
		f.loans = append(f.loans, loan{lender: root, whole: root.v, owner: root.owner})
		root.owner = lent
	case r.v == root.v:
		root.owner = 0
	default:
		release(r, root)
	}
	return r
}

// repay ends the loans of a call. With kept, what was borrowed may live on.
func (f *frame) repay(kept bool) {
	for _, l := range slices.Backward(f.loans) {
		switch {
		case l.lender.owner != lent:
		case kept || l.lender.v != l.whole || l.borrower != nil && (l.borrower.owner != lent || l.borrower.v != l.part):
			l.lender.owner = 0
		default:
			l.lender.owner = l.owner
		}
	}
	clear(f.loans)
	f.loans = f.loans[:0]
}
