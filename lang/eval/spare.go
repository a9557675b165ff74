package eval

import "github.com/tsl-lang/tsl/lang/value"

// spares are temporaries that an operator or a builtin has used up. The next
// result of about their length is written over one, which is still in the
// cache, and costs neither zeroing nor collecting.
type spares struct {
	vectors [8]*value.Double
	next    int // the place to give up when all are taken
}

// recycle keeps v, which nothing can see any more.
func (s *spares) recycle(v *value.Double) {
	for i, kept := range s.vectors {
		if kept == nil {
			s.vectors[i] = v
			return
		}
	}
	s.vectors[s.next] = v
	s.next = (s.next + 1) % len(s.vectors)
}

// Unfilled gives a bare vector of n doubles, for a caller that writes every one.
func (t *Thread) Unfilled(n int) *value.Double {
	for i, v := range t.spares.vectors {
		if v != nil && cap(v.Data) >= n && cap(v.Data) <= n+n/2 {
			t.spares.vectors[i] = nil
			t.charge(8 * n) // it was garbage to the last census
			v.Data = v.Data[:n]
			return v.Like(value.Null)
		}
	}
	return value.Make[float64](t, n)
}

// usedUp recycles r if it is a temporary.
func (t *Thread) usedUp(r val) {
	if v, ok := r.v.(*value.Double); ok && r.flag&fresh != 0 && r.t == boxed && !t.plain {
		t.spares.recycle(v)
	}
}
