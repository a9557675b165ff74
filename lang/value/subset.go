package value

import (
	"slices"
	"strings"

	"github.com/tsl-lang/tsl/internal/suggest"
	"github.com/tsl-lang/tsl/lang/ast"
)

// Drop is the drop argument of [ ].
type Drop uint8

// The default differs between matrices, frames and tibbles.
const (
	DropDefault Drop = iota
	DropTrue
	DropFalse
)

// Subset is x[indices...], with nil for an empty index.
func Subset(h Host, x Value, indices []Value, drop Drop) Value {
	switch v := x.(type) {
	case null:
		return Null
	case *Language:
		return subsetCall(h, v, indices)
	case Vector:
		switch {
		case len(indices) == 0 || len(indices) == 1 && indices[0] == nil:
			return Clone(v)
		case IsFrame(v):
			return subsetFrame(h, v.(*List), indices, drop)
		}
		return Pick(h, v, indicesOf(make([]Index, 0, 3), indices), drop != DropFalse)
	}
	panic(notSubsettable(x))
}

func notSubsettable(x Value) *Error {
	return Errorf("%s cannot be indexed; was a variable of this name meant to be assigned first?", Describe(x))
}

// Pick is x[indices...] for a vector or an array, and at least one index. Its
// result shares no storage with x, beyond labels and the items of a list.
func Pick(h Host, x Vector, indices []Index, drop bool) Vector {
	switch {
	case len(indices) > 1:
		return subsetArray(h, x, indices, drop)
	case indices[0] == Index{}:
		h.Reserve(x.Len(), x.Kind().Size())
		return Clone(x)
	}
	return subsetVector(h, x, indices[0])
}

func subsetVector(h Host, x Vector, index Index) Vector {
	if index.Value != nil {
		index.Value = flatIndex(h, x, index.Value)
	}
	var picked cells
	picked.height, picked.cols.n = x.Len(), 1
	picked.rows = axisOf(h, index, picked.height, func() []string { return Names(x) })
	out := gathered(h, x, &picked)
	a := &picked.rows
	attrs := attrsOf(x)
	if len(attrs) > 0 {
		if names := Names(x); names != nil {
			out.setAttrs(h.Spares().namesAttr(a.labels(names), a.start))
		}
	}
	a.done(h)
	if len(attrs) == 0 || len(attrs) == 1 && attrs[0].Name == "names" {
		return out
	}
	KeepElementClass(out, x)
	if len(Extents(x)) == 1 && out.Len() > 1 {
		labels := Names(out)
		out.SetAttr("names", nil)
		out.SetAttr("dim", Int(out.Len()))
		if labels != nil {
			out.SetAttr("dimnames", New([]Value{New(labels)}).Like(GetAttr(x, "dimnames")))
		}
		keepTable(out, x)
	}
	return out
}

// NamedNumber makes the number x with name p of names, as picking it from a vector does.
func NamedNumber(h Host, x float64, names []string, p int) *Double {
	out := Unfilled[float64](h, 1)
	out.Data[0], out.attrs = x, h.Spares().namesAttr(names[p:p+1:p+1], p)
	return out
}

func keepTable(dst Vector, src Value) {
	if Inherits(src, "table") {
		CopyAttrs(dst, src, "class")
	}
}

// Take picks elements by position, with their names and their element class.
func Take(x Vector, positions []int) Vector {
	out := x.Gather(positions)
	if len(x.Attrs()) == 0 {
		return out
	}
	if names := Names(x); names != nil {
		SetNames(out, takeText(names, positions))
	}
	KeepElementClass(out, x)
	return out
}

func takeText(texts []string, positions []int) []string {
	if texts == nil {
		return nil
	}
	return New(texts).Gather(positions).(*Character).Data
}

// TakeRows picks rows of a frame or a matrix, or elements of a vector.
func TakeRows(h Host, x Value, positions []int) Value {
	switch {
	case IsFrame(x):
		return takeFrameRows(h, x.(*List), positions)
	case IsMatrix(x):
		return subsetArray(h, x.(Vector), []Index{{Value: Positions(positions)}, {}}, false)
	}
	h.Reserve(len(positions), x.Kind().Size())
	return Take(AsVector(x), positions)
}

func subsetArray(h Host, x Vector, indices []Index, drop bool) Vector {
	var picked cells
	axes := resolveArray(h, x, indices, make([]axis, 0, 3), &picked)
	out := gathered(h, x, &picked)
	dimnames := findAttr(attrsOf(x), "dimnames")
	long := 0 // the axes that drop keeps
	for k := range axes {
		long += int(ToBool(axes[k].n != 1))
	}
	switch {
	case drop && long <= 1:
		if dimnames == nil {
			break
		}
		if names := droppedNames(x, axes, long); names != nil {
			out.setAttrs(h.Spares().namesAttr(names, axes[1].start))
		}
	case len(axes) == 2 && dimnames == nil:
		SetMatrix(out, axes[0].n, axes[1].n, nil, nil)
	default:
		setAxes(out, x, axes)
		if drop {
			out = DropDims(out)
		}
	}
	for k := range axes {
		axes[k].done(h)
	}
	if picked.count() == 0 {
		CheckExtents(h, out)
	}
	if IsObject(x) {
		KeepElementClass(out, x)
		if GetAttr(out, "dim") != nil {
			keepTable(out, x)
		}
	}
	return out
}

// droppedNames names what is left of an array as a vector: by its one long axis,
// or if there is none, by the only one that has labels.
func droppedNames(x Value, axes []axis, long int) (names []string) {
	for k, a := range axes {
		labels := DimNames(x, k)
		switch {
		case labels == nil || a.n == 0 || long == 1 && a.n == 1:
		case names != nil:
			return nil
		default:
			names = a.labels(labels)
		}
	}
	return names
}

// setAxes gives out the extents of the axes, and the labels that they pick from x.
func setAxes(out Vector, x Value, axes []axis) {
	dim := alloc[int32](len(axes))
	for k, a := range axes {
		dim.Data[k] = int32(a.n)
	}
	dimnames := GetAttr(x, "dimnames")
	if dimnames == nil {
		out.SetAttr("dim", dim)
		return
	}
	labels := alloc[Value](len(axes)).Like(dimnames)
	for k, a := range axes {
		labels.Data[k] = Null
		if a.n > 0 && DimNames(x, k) != nil {
			labels.Data[k] = New(a.labels(DimNames(x, k)))
		}
	}
	out.setAttrs([]Attr{{"dim", dim}, {"dimnames", labels}})
}

// DropDims removes the dimensions of extent 1, as drop does.
func DropDims(x Vector) Vector {
	dim := Extents(x)
	if !slices.Contains(dim, 1) {
		return x
	}
	var kept, labelled []int
	for k, n := range dim {
		if n != 1 {
			kept = append(kept, k)
		}
		if DimNames(x, k) != nil {
			labelled = append(labelled, k)
		}
	}
	out := Without(x, "dim", "dimnames").(Vector)
	switch {
	case len(kept) == 1:
		SetNames(out, DimNames(x, kept[0]))
	case len(kept) == 0 && len(labelled) == 1:
		SetNames(out, DimNames(x, labelled[0]))
	case len(kept) > 1:
		out.SetAttr("dim", GetAttr(x, "dim").(Vector).Gather(kept))
		if slices.ContainsFunc(kept, func(k int) bool { return DimNames(x, k) != nil }) {
			out.SetAttr("dimnames", Take(GetAttr(x, "dimnames").(Vector), kept))
		}
	}
	return out
}

// subsetCall picks parts of a call, as in formula[-2].
func subsetCall(h Host, x *Language, indices []Value) Value {
	if _, isCall := x.Expr.(*ast.Call); !isCall || len(indices) != 1 {
		panic(notSubsettable(x))
	}
	parts := subsetVector(h, New(callParts(x)), Index{Value: indices[0]}).(*List).Data
	if len(parts) == 0 {
		return Null
	}
	call := &ast.Call{Fn: ToExpr(h, parts[0])}
	for _, part := range parts[1:] {
		call.Args = append(call.Args, ast.Arg{Value: ToExpr(h, part)})
	}
	return &Language{Expr: call, Scope: x.Scope, attrs: x.attrs}
}

// Element is x[[indices...]].
func Element(h Host, x Value, indices []Value) Value {
	if x == Null {
		return Null
	}
	if l, ok := x.(*Language); ok {
		x = CallItems(l)
	}
	vec, ok := x.(Vector)
	switch {
	case !ok:
		panic(notSubsettable(x))
	case len(indices) == 0:
		panic(Errorf("[[ ]] needs a position or a name"))
	case len(indices) == 2 && IsFrame(x):
		row := single(h, indices[0], FrameRows(x), rowNamesFor(x, indices[0]))
		return Element(h, Element(h, x, indices[1:]), []Value{Positions([]int{row})})
	case len(indices) > 1:
		return elementAt(vec, arrayCell(h, vec, indices))
	}
	index := indices[0]
	if path, ok := index.(Vector); ok && x.Kind() == KindList && path.Len() > 1 && IsAtomic(path) {
		for i := range path.Len() {
			x = Element(h, x, []Value{path.At(i)})
		}
		return x
	}
	p := single(h, index, x.Len(), Names(x))
	switch {
	case p >= x.Len():
		panic(Errorf("subscript out of bounds: element %d of %d", p+1, x.Len()))
	case p >= 0:
		return elementAt(vec, p)
	case x.Kind() == KindList:
		return Null
	case index.Kind() == KindCharacter:
		name := textOf(index)[0]
		panic(Errorf("subscript out of bounds: no element %q%s", name, suggest.Hint(name, Names(x))))
	}
	return vec.Gather([]int{naPosition})
}

// CallItems lists the function and the arguments of a call, with their names.
func CallItems(l *Language) *List {
	items := New(callParts(l))
	call, ok := l.Expr.(*ast.Call)
	if ok && slices.ContainsFunc(call.Args, func(a ast.Arg) bool { return a.Name != "" }) {
		SetNames(items, append([]string{""}, Map(call.Args, func(a ast.Arg) string { return a.Name })...))
	}
	return items
}

func arrayCell(h Host, x Vector, indices []Value) int {
	var c cells
	resolveArray(h, x, indicesOf(make([]Index, 0, 3), indices), make([]axis, 0, 3), &c)
	if c.count() != 1 || c.hasNA() {
		panic(Errorf("[[ ]] must pick exactly one element; use [ ] to pick several"))
	}
	return c.starts()[0] + c.cols.position(0)*c.height + c.rows.position(0)
}

func elementAt(x Vector, p int) Value {
	item := x.At(p)
	if x.Kind() != KindList && len(x.Attrs()) > 0 {
		KeepElementClass(item.(Vector), x)
	}
	return item
}

// Dollar is x$name, which also takes a unique prefix of a name.
func Dollar(x Value, name string) Value {
	if l, ok := x.(*Language); ok {
		x = CallItems(l)
	}
	list, ok := x.(*List)
	switch {
	case x == Null:
		return Null
	case x.Kind() == KindFunction:
		panic(notSubsettable(x))
	case !ok && IsMatrix(x):
		panic(Errorf("$ works on lists and data frames, and this is a matrix; use x[, %q]", name))
	case !ok:
		panic(Errorf("$ works on lists and data frames, and this is %s; use x[%q]", Describe(x), name))
	}
	names := Names(list)
	if i := slices.Index(names, name); i >= 0 {
		return list.Data[i]
	}
	if i := UniquePrefix(name, names); i >= 0 && !isTibble(x) {
		return list.Data[i]
	}
	return Null
}

// UniquePrefix finds the one choice that starts with prefix, or gives -1.
func UniquePrefix(prefix string, choices []string) int {
	found := -1
	for i, choice := range choices {
		if strings.HasPrefix(choice, prefix) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}
