package value

import (
	"math"
	"math/cmplx"
	"slices"
)

// MaxLength is the most elements that a vector may have.
const MaxLength = math.MaxInt32

// Bool is an element of a logical vector.
type Bool int8

// The logical elements.
const (
	False  Bool = 0
	True   Bool = 1
	NABool Bool = -1
)

// The missing integer and text. No other text holds a NUL.
const (
	NAInt    int32 = math.MinInt32
	NAString       = "\x00NA"
)

// NAReal is the missing double: R's NaN, whose low word is 1954. Test for it
// with math.IsNaN, or with IsNAReal to tell it from NaN.
var NAReal = math.Float64frombits(0x7FF80000000007A2)

// IsNAReal reports whether x is NA, and not an ordinary NaN.
func IsNAReal(x float64) bool {
	return math.IsNaN(x) && uint32(math.Float64bits(x)) == 1954
}

// ToBool converts a Go bool.
func ToBool(b bool) Bool {
	if b {
		return True
	}
	return False
}

// Vec is a vector of one of the six element types below.
type Vec[T any] struct {
	Data  []T
	attrs []Attr
	owner Owner
}

// The vectors.
type (
	Logical   = Vec[Bool]
	Integer   = Vec[int32]
	Double    = Vec[float64]
	Complex   = Vec[complex128]
	Character = Vec[string]
	List      = Vec[Value]
)

// Vector is any *Vec.
type Vector interface {
	Value
	// IsNA reports whether element i is NA or NaN.
	IsNA(i int) bool
	// At is element i: a bare vector of length 1, or the item of a list.
	At(i int) Value
	// Gather makes a bare vector of the elements at the positions, counted from
	// 0. A position outside the vector gives NA, or NULL in a list.
	Gather(positions []int) Vector
	// Slice makes a bare vector that shares the elements from lo up to hi.
	Slice(lo, hi int) Vector
	// Scatter writes src, recycled and of the same kind, to the positions that
	// are not negative. Like SetAttr, it is for a vector that the caller made.
	Scatter(positions []int, src Vector)
	// SetAttr sets an attribute, or removes it if v is nil or Null, with no checks.
	SetAttr(name string, v Value)

	withAttrs(attrs []Attr) Vector
	resized(n int, owner Owner, inPlace bool) Vector
	appended(src Vector)
	gather(h Host, from cells) Vector
	scatter(to cells, src Vector)
	setAttrs(attrs []Attr)
	unfilled(h Host, n int) Vector
	repeated(h Host, n int) Vector
	repeatedEach(h Host, times int) Vector
	transposed(h Host, rows, cols int) Vector
	sharesElements(other Vector) bool
	ownerRef() *Owner
}

// New wraps data, without copying it.
func New[T any](data []T) *Vec[T] { return &Vec[T]{Data: data} }

// Make allocates a vector of n zero elements, within the host's limits. What a
// builtin puts into a list from Make counts as held until the builtin returns.
func Make[T any](h Host, n int) *Vec[T] {
	out, used := obtain[T](h, n)
	if used {
		clear(out.Data)
	}
	if list, ok := any(out).(*List); ok {
		if holder, ok := h.(Holder); ok {
			holder.Hold(list)
		}
	}
	return out
}

// alloc makes a vector of n zero elements. A short one takes a single allocation.
func alloc[T any](n int) *Vec[T] {
	switch {
	case n == 1:
		var zero T
		return Scalar(zero)
	case n > maxInline:
		return &Vec[T]{Data: make([]T, n)}
	case n > 9:
		s := new(inline[T, [16]T])
		s.Data = s.cells[:n:n]
		return &s.Vec
	case n > 4:
		s := new(inline[T, [9]T])
		s.Data = s.cells[:n:n]
		return &s.Vec
	}
	s := new(inline[T, [4]T])
	s.Data = s.cells[:n:n]
	return &s.Vec
}

// inline is a vector with its elements beside it.
type inline[T, Cells any] struct {
	Vec[T]
	cells Cells
}

// MakeNA allocates a vector of a kind, filled with NA, or NULL for a list.
func MakeNA(h Host, kind Kind, n int) Vector {
	h.Reserve(n, kind.Size())
	return Empty(kind).resized(n, 0, false)
}

// Empty makes a vector of no elements. Null counts as logical.
func Empty(kind Kind) Vector {
	switch kind {
	case KindNull, KindLogical:
		return &Logical{}
	case KindInteger:
		return &Integer{}
	case KindDouble:
		return &Double{}
	case KindComplex:
		return &Complex{}
	case KindCharacter:
		return &Character{}
	}
	return &List{}
}

// Size is the number of bytes that an element takes.
func (k Kind) Size() int {
	return [...]int{1, 1, 4, 8, 16, 16, 16, 16, 16}[k]
}

// Scalar makes a vector of one element in a single allocation.
func Scalar[T any](x T) *Vec[T] {
	s := &struct {
		vec  Vec[T]
		cell [1]T
	}{cell: [1]T{x}}
	s.vec.Data = s.cell[:]
	return &s.vec
}

// Num makes a double of length 1.
func Num(x float64) *Double { return Scalar(x) }

// Int makes an integer of length 1.
func Int(x int) *Integer { return Scalar(int32(x)) }

// Str makes a text of length 1.
func Str(s string) *Character { return Scalar(s) }

// Flag makes a logical of length 1.
func Flag(b bool) *Logical { return Scalar(ToBool(b)) }

// Nums wraps doubles, without copying them.
func Nums(xs ...float64) *Double { return New(xs) }

// Strs wraps texts, without copying them.
func Strs(xs ...string) *Character { return New(xs) }

// Ints converts Go integers.
func Ints(xs ...int) *Integer {
	out := alloc[int32](len(xs))
	for i, x := range xs {
		out.Data[i] = int32(x)
	}
	return out
}

// Flags converts Go bools.
func Flags(xs ...bool) *Logical { return New(Map(xs, ToBool)) }

// Positions converts positions counted from 0 to R's, counted from 1; a
// negative one gives NA.
func Positions(xs []int) *Integer {
	out := alloc[int32](len(xs))
	for i, x := range xs {
		out.Data[i] = int32(x + 1)
		if x < 0 {
			out.Data[i] = NAInt
		}
	}
	return out
}

// Span lists the positions from lo up to hi, which is left out.
func Span(lo, hi int) []int {
	out := make([]int, max(hi-lo, 0))
	for i := range out {
		out[i] = lo + i
	}
	return out
}

// Map applies f to each element.
func Map[T, U any](xs []T, f func(T) U) []U {
	out := make([]U, len(xs))
	for i, x := range xs {
		out[i] = f(x)
	}
	return out
}

// Field is a named item of a list.
type Field = Attr

// Record makes a named list. A field with a nil Value is left out.
func Record(fields ...Field) *List {
	list := alloc[Value](len(fields))
	names := make([]string, 0, len(fields))
	items := list.Data[:0]
	for _, f := range fields {
		if f.Value != nil {
			items = append(items, f.Value)
			names = append(names, f.Name)
		}
	}
	list.Data = items
	return list.Named(names...)
}

// F makes a Field.
func F(name string, v Value) Field { return Field{name, v} }

// Get returns the item of a list that has exactly this name, or else Null.
func Get(list Value, name string) Value {
	if l, ok := list.(*List); ok {
		if i := slices.Index(Names(l), name); i >= 0 {
			return l.Data[i]
		}
	}
	return Null
}

// Kind tells the element type.
func (v *Vec[T]) Kind() Kind {
	switch any(v).(type) {
	case *Double:
		return KindDouble
	case *Integer:
		return KindInteger
	case *Logical:
		return KindLogical
	case *Character:
		return KindCharacter
	case *Complex:
		return KindComplex
	}
	return KindList
}

// Len is the number of elements.
func (v *Vec[T]) Len() int { return len(v.Data) }

// Attrs returns the attributes.
func (v *Vec[T]) Attrs() []Attr { return v.attrs }

// missing returns the element that stands for NA.
func missing[T any]() (na T) {
	switch p := any(&na).(type) {
	case *Bool:
		*p = NABool
	case *int32:
		*p = NAInt
	case *float64:
		*p = NAReal
	case *complex128:
		*p = complex(NAReal, NAReal)
	case *string:
		*p = NAString
	case *Value:
		*p = Null
	}
	return na
}

// IsNA implements Vector.
func (v *Vec[T]) IsNA(i int) bool {
	switch x := any(v).(type) {
	case *Double:
		return math.IsNaN(x.Data[i])
	case *Integer:
		return x.Data[i] == NAInt
	case *Logical:
		return x.Data[i] == NABool
	case *Character:
		return x.Data[i] == NAString
	case *Complex:
		return cmplx.IsNaN(x.Data[i])
	case *List:
		item, ok := x.Data[i].(Vector)
		return ok && item.Len() == 1 && item.Kind() != KindList && item.IsNA(0)
	}
	return false
}

// At implements Vector.
func (v *Vec[T]) At(i int) Value {
	if list, ok := any(v).(*List); ok {
		return list.Data[i]
	}
	return Scalar(v.Data[i])
}

// Gather implements Vector.
func (v *Vec[T]) Gather(positions []int) Vector {
	out := alloc[T](len(positions))
	for i, p := range positions {
		if uint(p) < uint(len(v.Data)) {
			out.Data[i] = v.Data[p]
		} else {
			out.Data[i] = missing[T]()
		}
	}
	return out
}

// Slice implements Vector.
func (v *Vec[T]) Slice(lo, hi int) Vector { return New(v.Data[lo:hi:hi]) }

// Scatter implements Vector.
func (v *Vec[T]) Scatter(positions []int, src Vector) {
	from, j := src.(*Vec[T]).Data, 0
	for _, p := range positions {
		if p >= 0 {
			v.Data[p] = from[j]
		}
		j++
		if j == len(from) {
			j = 0
		}
	}
}

func (v *Vec[T]) withAttrs(attrs []Attr) Vector {
	return &Vec[T]{Data: slices.Clip(v.Data), attrs: attrs}
}

// resized returns a vector of n >= Len elements with the same attributes,
// padded with NA. With inPlace it grows into the spare room of v's storage,
// and v itself still reads as before.
func (v *Vec[T]) resized(n int, owner Owner, inPlace bool) Vector {
	var out *Vec[T]
	if inPlace {
		data := v.Data
		if n > cap(data) {
			data = slices.Grow(data, max(n-len(data), len(data)/2))
		}
		out = New(data[:n])
	} else {
		out = alloc[T](n)
		copy(out.Data, v.Data)
	}
	if n > len(v.Data) {
		na := missing[T]()
		for i := len(v.Data); i < n; i++ {
			out.Data[i] = na
		}
	}
	out.attrs, out.owner = v.attrs, owner
	return out
}

func (v *Vec[T]) appended(src Vector) { v.Data = append(v.Data, src.(*Vec[T]).Data...) }

func (v *Vec[T]) setAttrs(attrs []Attr) { v.attrs = attrs }

func (v *Vec[T]) sharesElements(other Vector) bool {
	w, ok := other.(*Vec[T])
	return ok && len(v.Data) > 0 && len(v.Data) == len(w.Data) && &v.Data[0] == &w.Data[0]
}

func (v *Vec[T]) ownerRef() *Owner { return &v.owner }

// IsNumeric reports whether v is stored as numbers or logicals and is no factor.
func IsNumeric(v Value) bool {
	switch v := v.(type) {
	case *Double, *Logical:
		return true
	case *Integer:
		return len(v.attrs) == 0 || !IsFactor(v)
	}
	return false
}

// IsAtomic reports whether v is a vector other than a list.
func IsAtomic(v Value) bool {
	k := v.Kind()
	return k >= KindLogical && k <= KindCharacter
}

// Fields pairs each item of a list with its name, which may be empty.
func Fields(list *List) []Field {
	fields := Map(list.Data, func(v Value) Field { return Field{Value: v} })
	names := Names(list)
	for i, name := range names {
		fields[i].Name = name
	}
	return fields
}

// Texts wraps labels, and gives Null for nil.
func Texts(labels []string) Value {
	if labels == nil {
		return Null
	}
	return New(labels)
}
