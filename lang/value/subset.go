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
		case len(indices) == 1:
			return subsetVector(h, v, indices[0])
		}
		return subsetArray(h, v, indices, drop != DropFalse)
	}
	panic(notSubsettable(x))
}

func notSubsettable(x Value) *Error {
	return Errorf("%s cannot be indexed; was a variable of this name meant to be assigned first?", Describe(x))
}

func subsetVector(h Host, x Vector, index Value) Vector {
	if len(x.Attrs()) == 0 {
		if out := subsetBare(h, x, index); out != nil {
			return out
		}
	}
	out := Take(x, Resolve(h, flatIndex(h, x, index), x.Len(), Names(x)))
	if dim := GetAttr(x, "dim"); dim != nil && dim.Len() == 1 && out.Len() > 1 {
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

// subsetBare serves the common indices that need no list of positions: a mask,
// a run, and all but the first or the last element. Others give nil.
func subsetBare(h Host, x Vector, index Value) Vector {
	n := x.Len()
	if n < 32 {
		return nil
	}
	lo, hi := 0, 0
	switch {
	case index.Kind() == KindLogical && index.Len() == n:
		h.Reserve(n, x.Kind().Size())
		return x.filter(index.(*Logical).Data)
	case index.Len() == 1 && IsNumeric(index):
		switch AsFloats(h, index)[0] {
		case -1:
			lo, hi = 1, n
		case float64(-n):
			hi = n - 1
		}
	case index.Len() > 1 && index.Kind() == KindInteger && isRun(index.(Vector)):
		lo = int(index.(*Integer).Data[0]) - 1
		hi = lo + index.Len()
	}
	if lo < 0 || hi > n || hi == 0 {
		return nil
	}
	if *x.ownerRef() == 0 && 2*(hi-lo) > n { // nothing will write to x, and little of it would be kept for nothing
		return x.Slice(lo, hi)
	}
	h.Reserve(hi-lo, x.Kind().Size())
	return Clone(x.Slice(lo, hi))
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
		return subsetArray(h, x.(Vector), []Value{Positions(positions), nil}, false)
	}
	h.Reserve(len(positions), x.Kind().Size())
	return Take(AsVector(x), positions)
}

func subsetArray(h Host, x Vector, indices []Value, drop bool) Vector {
	axes, cells := resolveArray(h, x, indices)
	h.Reserve(len(cells), x.Kind().Size())
	out := x.Gather(cells)
	out.SetAttr("dim", Ints(Map(axes, func(along []int) int { return len(along) })...))
	CheckExtents(h, out)
	if dimnames := GetAttr(x, "dimnames"); dimnames != nil {
		labels := make([]Value, len(axes))
		for k, along := range axes {
			if labels[k] = Null; len(along) > 0 && DimNames(x, k) != nil {
				labels[k] = New(takeText(DimNames(x, k), along))
			}
		}
		out.SetAttr("dimnames", New(labels).Like(dimnames))
	}
	if drop {
		out = DropDims(out)
	}
	if KeepElementClass(out, x); GetAttr(out, "dim") != nil {
		keepTable(out, x)
	}
	return out
}

// DropDims removes the dimensions of extent 1, as drop does.
func DropDims(x Vector) Vector {
	dim := Dim(x)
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
	parts := subsetVector(h, New(callParts(x)), indices[0]).(*List).Data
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
	_, cells := resolveArray(h, x, indices)
	if len(cells) != 1 || cells[0] < 0 {
		panic(Errorf("[[ ]] must pick exactly one element; use [ ] to pick several"))
	}
	return cells[0]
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
