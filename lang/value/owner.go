package value

import "sync/atomic"

// Owner lets x[i] <- v run in O(1) although values are immutable.
//
// A variable that is assigned into takes a new Owner. The copy that the first
// assignment makes is stamped with it, as is each item copied on the way to a
// nested target, and later assignments write to stamped vectors in place. When
// anything else reads the variable it drops its Owner, which makes every stamp
// stale at once. So builtins never track sharing. The zero Owner owns nothing.
type Owner uint64

// lastOwner is shared because values may pass between interpreters.
var lastOwner atomic.Uint64

// NewOwner returns an Owner that no vector is stamped with.
func NewOwner() Owner { return Owner(lastOwner.Add(1)) }

// OwnedBy reports whether v may be written in place by owner.
func (v *Vec[T]) OwnedBy(owner Owner) bool { return v.owner == owner && owner != 0 }

// Adopt stamps v, which nothing else can see, with a new Owner.
func Adopt(v *Double) Owner {
	v.owner = NewOwner()
	return v.owner
}

func owns(owner Owner, v Vector) bool { return owner != 0 && *v.ownerRef() == owner }

// Release gives up part, an item taken out of a variable, and all within it.
func (o Owner) Release(part Value) {
	if vec, ok := part.(Vector); ok && owns(o, vec) {
		*vec.ownerRef() = 0
		o.ReleaseItems(part)
	}
}

// ReleaseItems gives up the items of a list that was made from a variable's.
func (o Owner) ReleaseItems(part Value) {
	if list, ok := part.(*List); ok && o != 0 {
		for _, item := range list.Data {
			o.Release(item)
		}
	}
}

// writable returns v as a kind and with at least n elements, in a form that
// owner may write to. Growth keeps v itself whole if appendOnly says that no
// old element will be written; otherwise it copies, since an enclosing
// assignment may yet refuse the new length.
func writable(h Host, v Vector, kind Kind, n int, owner Owner, appendOnly bool) Vector {
	mine := owns(owner, v)
	if v.Kind() != kind {
		v, mine = Coerce(h, v, kind), true
		*v.ownerRef() = owner
	}
	if mine && n <= v.Len() {
		return v
	}
	n = max(n, v.Len())
	if mine && appendOnly {
		h.Reserve(n, 0)
		h.Reserve(n-v.Len(), kind.Size())
		return v.resized(n, owner, true)
	}
	h.Reserve(n, kind.Size())
	return v.resized(n, owner, false)
}
