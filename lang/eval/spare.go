package eval

import "github.com/tsl-lang/tsl/lang/value"

// Spares implements value.Host.
func (t *Thread) Spares() *value.Spares {
	if t.plain {
		return nil
	}
	return &t.spares
}

// Unfilled gives a bare vector of n doubles, for a caller that writes every one.
func (t *Thread) Unfilled(n int) *value.Double { return value.Unfilled[float64](t, n) }

// usedUp recycles r if it is a temporary.
func (t *Thread) usedUp(r val) {
	if r.flag&fresh != 0 && r.t == boxed {
		t.Spares().Recycle(r.v)
	}
}

// adopt makes b the owner of the temporary that it has just been given.
func (t *Thread) adopt(b *binding) {
	if !t.plain {
		b.owner = t.owners.Adopt(b.v)
	}
}

// discard recycles the value of a variable that is about to lose it, if nothing else can see that.
func (t *Thread) discard(b *binding) {
	if b.t == boxed && b.owner.OwnsNumbers(b.v) {
		t.Spares().Recycle(b.v)
	}
}
