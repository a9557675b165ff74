package eval

import (
	"math"

	"github.com/tsl-lang/tsl/lang/value"
)

// lent stands in for a variable's owner while other code may look at its value,
// so that an assignment copies. Any read that might keep the value replaces
// lent by no owner; if none does, the owner comes back.
const lent = value.Owner(math.MaxUint64)

// A loan lets a function index its argument without ending the caller's right
// to change it in place, so that x[t] <- f(x, t) stays O(1).
type loan struct {
	lender, borrower *binding
	owner            value.Owner
}

// borrow forces b, a parameter of the running call f, for a peek.
func (t *Thread) borrow(b *binding, f *frame) {
	if b.t == pending && b.link == nil && b.arg.variable != nil && !f.captured {
		if lender := b.arg.variable.cell(b.from); lender.t == boxed && lender.owner != 0 {
			f.loans = append(f.loans, loan{lender, b, lender.owner})
			b.val, b.owner, lender.owner = lender.val, lent, lent
			return
		}
	}
	t.force(b)
}

// repay ends the loans of a call. With kept, its variables may live on.
func (f *frame) repay(kept bool) {
	for i := len(f.loans) - 1; i >= 0; i-- {
		if l := f.loans[i]; l.lender.owner != lent {
			continue
		} else if kept || l.borrower.owner != lent || l.borrower.v != l.lender.v {
			l.lender.owner = 0
		} else {
			l.lender.owner = l.owner
		}
	}
	f.loans = f.loans[:0]
}
