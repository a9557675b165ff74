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
	borrower *binding // nil for a builtin
	value    value.Value
	owner    value.Owner
}

// borrow forces b, a parameter of the running call f, for a peek.
func (t *Thread) borrow(b *binding, f *frame) {
	if b.t == pending && b.link == nil && b.arg.variable != nil && !f.captured {
		if lender := b.arg.variable.cell(b.from); lender.t == boxed && lender.owner != 0 {
			f.loans = append(f.loans, loan{lender, b, lender.v, lender.owner})
			b.val, b.owner, lender.owner = lender.val, lent, lent
			return
		}
	}
	t.force(b)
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
		f.loans = append(f.loans, loan{lender: root, value: root.v, owner: root.owner})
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
		case kept || l.lender.v != l.value || l.borrower != nil && (l.borrower.owner != lent || l.borrower.v != l.value):
			l.lender.owner = 0
		default:
			l.lender.owner = l.owner
		}
	}
	clear(f.loans)
	f.loans = f.loans[:0]
}
