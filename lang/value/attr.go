package value

import (
	"slices"
	"sync/atomic"
)

// Attr is one attribute.
type Attr struct {
	Name  string
	Value Value
}

// attrsOf is v.Attrs(), with no indirect call for the commonest kinds.
func attrsOf(v Value) []Attr {
	switch v := v.(type) {
	case *Double:
		return v.attrs
	case *List:
		return v.attrs
	}
	return v.Attrs()
}

// GetAttr returns an attribute of v, or nil if it has none of that name.
func GetAttr(v Value, name string) Value { return findAttr(attrsOf(v), name) }

// findAttr is small enough to be inlined, and a constant name is then compared with no call.
func findAttr(attrs []Attr, name string) Value {
	for i := range attrs {
		if attrs[i].Name == name {
			return attrs[i].Value
		}
	}
	return nil
}

// setAttr returns attrs with one changed. A slice of attributes is never
// written to, so vectors can share it.
func setAttr(attrs []Attr, name string, v Value) []Attr {
	i := slices.IndexFunc(attrs, func(a Attr) bool { return a.Name == name })
	remove := v == nil || v == Null
	switch {
	case remove && i < 0:
		return attrs
	case remove && len(attrs) == 1:
		return nil
	case remove:
		return slices.Concat(attrs[:i], attrs[i+1:])
	case i < 0:
		longer := make([]Attr, len(attrs)+1)
		longer[copy(longer, attrs)] = Attr{name, v}
		return longer
	}
	attrs = slices.Clone(attrs)
	attrs[i].Value = v
	return attrs
}

// SetAttr implements Vector.
func (v *Vec[T]) SetAttr(name string, attr Value) { v.attrs = setAttr(v.attrs, name, attr) }

// With is SetAttr for chaining, on a vector that the caller made.
func (v *Vec[T]) With(name string, attr Value) *Vec[T] {
	v.SetAttr(name, attr)
	return v
}

// Named sets the names of a vector that the caller made; nil sets none.
func (v *Vec[T]) Named(names ...string) *Vec[T] {
	SetNames(v, names)
	return v
}

// Classed sets the class of a vector that the caller made.
func (v *Vec[T]) Classed(class ...string) *Vec[T] {
	classes := alloc[string](len(class))
	copy(classes.Data, class)
	return v.With("class", classes)
}

// Like gives a vector that the caller made all the attributes of model.
func (v *Vec[T]) Like(model Value) *Vec[T] {
	v.attrs = model.Attrs()
	return v
}

// Shaped gives a vector that the caller made the names, dim and dimnames of model.
func (v *Vec[T]) Shaped(model Value) *Vec[T] {
	CopyAttrs(v, model, "names", "dim", "dimnames")
	return v
}

// CopyAttrs gives dst, which the caller made, those of the named attributes that src has.
func CopyAttrs(dst Vector, src Value, names ...string) {
	attrs := src.Attrs()
	if len(dst.Attrs()) == 0 &&
		!slices.ContainsFunc(attrs, func(a Attr) bool { return !slices.Contains(names, a.Name) }) {
		dst.setAttrs(attrs)
		return
	}
	for _, a := range attrs {
		if slices.Contains(names, a.Name) {
			dst.SetAttr(a.Name, a.Value)
		}
	}
}

// WithAttrs returns v with exactly these attributes, and leaves v as it is.
func WithAttrs(v Value, attrs []Attr) Value {
	switch v := v.(type) {
	case Vector:
		return v.withAttrs(attrs)
	case *Language:
		return &Language{Expr: v.Expr, Scope: v.Scope, attrs: attrs}
	}
	if len(attrs) > 0 {
		panic(Errorf("%s cannot have attributes; put it in a list first", Describe(v)))
	}
	return v
}

// WithAttr returns v with one attribute set, or removed if attr is nil or
// Null. It leaves v as it is, and checks nothing.
func WithAttr(v Value, name string, attr Value) Value {
	return WithAttrs(v, setAttr(v.Attrs(), name, attr))
}

// Without returns v less the named attributes.
func Without(v Value, names ...string) Value {
	attrs := v.Attrs()
	for _, name := range names {
		attrs = setAttr(attrs, name, nil)
	}
	return WithAttrs(v, attrs)
}

// Bare returns the elements of v with no attributes. The caller may set
// attributes on the result, but not write to its elements.
func Bare(v Vector) Vector { return v.withAttrs(nil) }

// Strip takes all attributes off a vector that the caller made.
func Strip(v Vector) Vector {
	v.setAttrs(nil)
	return v
}

// Header returns v with its attributes, in a form on which the caller may set
// others. The elements are still shared.
func Header(v Vector) Vector { return v.withAttrs(v.Attrs()) }

// Clone copies v, so that the caller may write to the copy.
func Clone(v Vector) Vector { return v.resized(v.Len(), 0, false) }

func textOf(v Value) []string {
	if text, ok := v.(*Character); ok {
		return slices.Clip(text.Data) // see extendNames
	}
	return nil
}

// Names returns the names of v, or nil. Those of an array of one dimension are its dimnames.
func Names(v Value) []string {
	attrs := attrsOf(v)
	if names := findAttr(attrs, "names"); names != nil {
		return textOf(names)
	}
	if dim := findAttr(attrs, "dim"); dim != nil && dim.Len() == 1 {
		return DimNames(v, 0)
	}
	return nil
}

// SetNames sets the names of a vector that the caller made; nil removes them.
func SetNames(v Vector, names []string) {
	switch {
	case names == nil:
		v.SetAttr("names", nil)
	case len(v.Attrs()) > 0:
		v.SetAttr("names", New(names))
	default:
		v.setAttrs(soleAttr("names", names))
	}
}

// soleAttr makes a list of one attribute, in one allocation with its vector.
func soleAttr[T any](name string, data []T) []Attr {
	s := new(inline[T, [1]Attr])
	s.Data = data
	s.cells[0] = Attr{name, &s.Vec}
	return s.cells[:]
}

// recentShapes holds the attributes that matrices of one shape share. Shapes that meet in one place take turns.
var recentShapes [64][64]atomic.Pointer[shape]

type shape struct {
	attrs   [1]Attr
	dim     Integer
	extents [2]int32
}

// shapeAttrs are those of a matrix with no labels.
func shapeAttrs(rows, cols int) []Attr {
	place := &recentShapes[rows&63][cols&63]
	extents := [2]int32{int32(rows), int32(cols)}
	s := place.Load()
	if s == nil || s.extents != extents {
		s = &shape{extents: extents}
		s.dim.Data = s.extents[:]
		s.attrs[0] = Attr{"dim", &s.dim}
		place.Store(s)
	}
	return s.attrs[:]
}

// Dim returns the extents of an array, or nil. A data frame has none; see Shape.
func Dim(v Value) []int {
	dim := Extents(v)
	if dim == nil {
		return nil
	}
	return Map(dim, func(n int32) int { return int(n) })
}

// Extents is Dim without the copy. Do not write to the slice.
func Extents(v Value) []int32 {
	if dim, ok := findAttr(attrsOf(v), "dim").(*Integer); ok {
		return dim.Data
	}
	return nil
}

// IsMatrix reports whether v is an array of two dimensions.
func IsMatrix(v Value) bool { return len(Extents(v)) == 2 }

// Shape gives the rows and columns of a matrix or a frame. A vector is one column.
func Shape(v Value) (rows, cols int) {
	if IsFrame(v) {
		return FrameRows(v), v.Len()
	}
	if dim, ok := GetAttr(v, "dim").(*Integer); ok && len(dim.Data) >= 2 {
		return int(dim.Data[0]), int(dim.Data[1])
	}
	return v.Len(), 1
}

// DimNames returns the labels along dimension k of an array, or nil.
func DimNames(v Value, k int) []string {
	if list, ok := findAttr(attrsOf(v), "dimnames").(*List); ok && k < len(list.Data) {
		return textOf(list.Data[k])
	}
	return nil
}

// SetDimNames sets the labels of each dimension of an array that the caller
// made. If all are empty it gets no dimnames.
func SetDimNames(v Vector, labels ...[]string) {
	if !slices.ContainsFunc(labels, func(l []string) bool { return len(l) > 0 }) {
		v.SetAttr("dimnames", nil)
		return
	}
	list := alloc[Value](len(labels))
	for k, along := range labels {
		list.Data[k] = Null
		if len(along) > 0 {
			list.Data[k] = New(along)
		}
	}
	v.SetAttr("dimnames", list)
}

// SetMatrix makes a vector that the caller made a matrix. Either set of labels may be nil.
func SetMatrix(v Vector, rows, cols int, rowNames, colNames []string) {
	bare := len(v.Attrs()) == 0
	if bare {
		v.setAttrs(shapeAttrs(rows, cols))
	} else {
		v.SetAttr("dim", Ints(rows, cols))
	}
	if !bare || len(rowNames)+len(colNames) > 0 {
		SetDimNames(v, rowNames, colNames)
	}
}

// Matrix wraps data, stored column by column. Either set of labels may be nil.
func Matrix[T any](data []T, rows, cols int, rowNames, colNames []string) *Vec[T] {
	m := New(data)
	SetMatrix(m, rows, cols, rowNames, colNames)
	return m
}

// MatrixOf builds a matrix of doubles from a function of the row and the column.
func MatrixOf(rows, cols int, rowNames, colNames []string, at func(i, j int) float64) *Double {
	data := make([]float64, rows*cols)
	for j := range cols {
		for i := range rows {
			data[j*rows+i] = at(i, j)
		}
	}
	return Matrix(data, rows, cols, rowNames, colNames)
}

// ColNames returns the column names of a matrix or a frame, or nil.
func ColNames(v Value) []string {
	if IsFrame(v) {
		return Names(v)
	}
	return DimNames(v, 1)
}
