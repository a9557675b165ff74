package value

import "math/bits"

// Spares are vectors of numbers or logicals that nothing can see any more. The
// next result of about their length is written over one, which is still in the
// cache, and costs neither zeroing nor collecting. A nil *Spares keeps nothing.
type Spares struct {
	doubles  shelves[float64]
	integers shelves[int32]
	logicals shelves[Bool]
	elements int // in all of them

	labels [8][]Attr // the names of recent picks; see namesAttr
}

// shelves hold a stack of vectors for each class of capacity.
type shelves[T any] [][]*Vec[T]

const (
	perShelf  = 8
	maxInline = 16 // the most elements that lie beside their header
)

// By length: the room that alloc leaves beside a header, and its shelf.
var (
	inlineCapacities = [maxInline + 1]uint8{0, 1, 4, 4, 4, 9, 9, 9, 9, 9, 16, 16, 16, 16, 16, 16, 16}
	inlineShelves    = [maxInline + 1]uint8{0, 0, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3}
)

// capacityFor rounds a length up, so that one vector can serve similar ones.
func capacityFor(n int) int {
	if n <= maxInline {
		return int(inlineCapacities[n])
	}
	step := 1 << min(bits.Len(uint(n))-3, 10)
	return (n + step - 1) &^ (step - 1)
}

// shelfFor is the class of a capacity. There are four for each doubling.
func shelfFor(capacity int) int {
	if capacity <= maxInline {
		return int(inlineShelves[capacity])
	}
	size := bits.Len(uint(capacity))
	return 4*(size-5) + capacity>>(size-3)
}

func shelvesOf[T any](s *Spares) *shelves[T] {
	var of any
	switch any((*T)(nil)).(type) {
	case *float64:
		of = &s.doubles
	case *int32:
		of = &s.integers
	case *Bool:
		of = &s.logicals
	default:
		return nil
	}
	return of.(*shelves[T])
}

// Recycle keeps v, which nothing can see any more, if it is of numbers or logicals.
func (s *Spares) Recycle(v Value) {
	if s == nil {
		return
	}
	switch v := v.(type) {
	case *Double:
		s.doubles.put(s, v)
	case *Integer:
		s.integers.put(s, v)
	case *Logical:
		s.logicals.put(s, v)
	}
}

func (all *shelves[T]) put(s *Spares, v *Vec[T]) {
	const plenty = 1 << 19
	capacity := cap(v.Data)
	if capacity == 0 {
		return
	}
	if s.elements > max(plenty, perShelf*capacity) && capacity > plenty/perShelf {
		*s = Spares{} // long vectors of many lengths would pile up
	}
	class := shelfFor(capacity)
	if class >= len(*all) {
		*all = append(*all, make(shelves[T], class+1-len(*all))...)
	}
	if shelf := &(*all)[class]; len(*shelf) < perShelf {
		*shelf = append(*shelf, v)
		s.elements += capacity
	}
}

// take gives a bare vector of n > 0 elements, or nil if none fits.
func (all shelves[T]) take(s *Spares, n int) *Vec[T] {
	class := shelfFor(capacityFor(n))
	if class >= len(all) {
		return nil
	}
	shelf := all[class]
	last := len(shelf) - 1
	for i := last; i >= 0; i-- {
		if v := shelf[i]; cap(v.Data) >= n {
			shelf[i] = shelf[last]
			shelf[last] = nil
			all[class] = shelf[:last]
			s.elements -= cap(v.Data)
			v.Data, v.attrs, v.owner = v.Data[:n], nil, 0
			return v
		}
	}
	return nil
}

// obtain makes a bare vector within the host's limits, and tells whether it is a spare, with old elements.
func obtain[T any](h Host, n int) (v *Vec[T], used bool) {
	h.Reserve(n, sizeOf[T]())
	s := h.Spares()
	if s == nil || n == 0 {
		return alloc[T](n), false
	}
	all := shelvesOf[T](s)
	if all == nil {
		return alloc[T](n), false
	}
	v = all.take(s, n)
	if v != nil {
		return v, true
	}
	v = alloc[T](capacityFor(n))
	v.Data = v.Data[:n]
	return v, false
}

// Unfilled is Make for a caller that writes every element.
func Unfilled[T any](h Host, n int) *Vec[T] {
	v, _ := obtain[T](h, n)
	return v
}

// namesAttr is the attributes of a vector that has only these names, which
// start at a position in a longer list. A loop picks the same few again and again.
func (s *Spares) namesAttr(names []string, position int) []Attr {
	if s == nil || len(names) == 0 {
		return soleAttr("names", names)
	}
	recent := &s.labels[uint(position+len(names))%uint(len(s.labels))]
	if *recent != nil {
		if known := textOf((*recent)[0].Value); len(known) == len(names) && &known[0] == &names[0] {
			return *recent
		}
	}
	*recent = soleAttr("names", names)
	return *recent
}
