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

// Owners hands out Owners that no vector is stamped with. It takes them from the shared count many at a time.
type Owners struct{ next, end Owner }

// New returns the next one.
func (o *Owners) New() Owner {
	const batch = 1 << 16
	if o.next == o.end {
		o.end = Owner(lastOwner.Add(batch))
		o.next = o.end - batch
	}
	o.next++
	return o.next
}

// OwnedBy reports whether v may be written in place by owner.
func (v *Vec[T]) OwnedBy(owner Owner) bool { return v.owner == owner && owner != 0 }

// Adopt stamps v, which nothing else can see, with a new Owner, if
// it is of numbers or logicals. Otherwise it gives 0.
func (o *Owners) Adopt(v Value) Owner {
	stamp := stampOfNumbers(v)
	if stamp == nil {
		return 0
	}
	*stamp = o.New()
	return *stamp
}

// OwnsNumbers reports whether v is a vector of numbers or logicals with the stamp o.
func (o Owner) OwnsNumbers(v Value) bool {
	stamp := stampOfNumbers(v)
	return stamp != nil && o != 0 && *stamp == o
}

func stampOfNumbers(v Value) *Owner {
	switch v := v.(type) {
	case *Double:
		return &v.owner
	case *Integer:
		return &v.owner
	case *Logical:
		return &v.owner
	}
	return nil
}

// Pass moves the stamp o from old to relabelled, and reports whether that is only old with other attributes.
func (o Owner) Pass(old, relabelled Value) bool {
	from, fromIsVector := old.(Vector)
	to, toIsVector := relabelled.(Vector)
	if !fromIsVector || !toIsVector || !owns(o, from) || !from.sharesElements(to) {
		return false
	}
	*to.ownerRef() = o
	return true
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
		v = Coerce(h, v, kind)
		mine = true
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
