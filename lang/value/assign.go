package value

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
)

// AssignSubset is x[indices...] <- v, with nil for an empty index. It changes
// x only if owner owns it; pass 0 for a changed copy.
func AssignSubset(h Host, x Value, indices []Value, v Value, owner Owner) Value {
	if x == Null && v.Len() == 0 {
		return Null
	}
	vec := target(x)
	if len(indices) == 0 {
		indices = []Value{nil}
	}
	switch {
	case IsFrame(x):
		return assignFrame(h, x.(*List), indices, v, owner)
	case len(indices) > 1:
		_, cells := resolveArray(h, x, indices)
		if v.Len() > 0 && len(cells)%v.Len() != 0 {
			panic(Errorf("cannot fill %d cells with %d values", len(cells), v.Len()))
		}
		return store(h, vec, cells, x.Len(), nil, v, owner)
	}
	positions, length, added := resolveTarget(h, flatIndex(h, x, indices[0]), x.Len(), Names(x))
	if v == Null && x.Kind() == KindList {
		return removeItems(vec, positions)
	}
	if v.Len() > 0 && len(positions)%v.Len() != 0 {
		h.Warnf("number of items to replace (%d) is not a multiple of replacement length (%d)", len(positions), v.Len())
	}
	return store(h, vec, positions, length, added, v, owner)
}

func target(x Value) Vector {
	if k := x.Kind(); k == KindFunction || k == KindLanguage {
		panic(notSubsettable(x))
	}
	return AsVector(x)
}

// store writes v to the positions of x, grown to length with the added names.
func store(h Host, x Vector, positions []int, length int, added []string, v Value, owner Owner) Vector {
	switch {
	case v.Len() == 0 && len(positions) > 0:
		panic(Errorf("replacement has length zero"))
	case v.Len() > 1 && slices.Contains(positions, naPosition):
		panic(Errorf("the index holds NA, so only a single value can be assigned; wrap a logical index in which()"))
	case v.Kind() > KindList:
		panic(Errorf("cannot put %s into a vector; use a list and [[ ]]", Describe(v)))
	}
	v = conform(h, x, v)
	kind, old := max(x.Kind(), v.Kind()), x.Len()
	out := writable(h, x, kind, length, owner, !slices.ContainsFunc(positions, func(p int) bool { return p < old }))
	if len(positions) > 0 {
		out.Scatter(positions, Coerce(h, v, kind))
	}
	if length > old && (added != nil || len(x.Attrs()) > 0) {
		h.Reserve(length, KindCharacter.Size())
		extendNames(out, Names(x), old, added)
	}
	return out
}

// extendNames fits the attributes of a vector that has grown from old elements.
func extendNames(out Vector, names []string, old int, added []string) {
	out.SetAttr("dim", nil)
	out.SetAttr("dimnames", nil)
	if names != nil || added != nil {
		all := make([]string, out.Len())
		copy(all, names)
		copy(all[old:], added)
		SetNames(out, all)
	}
}

// conform converts what is assigned into a factor or a Date.
func conform(h Host, x Vector, v Value) Value {
	switch {
	case len(x.Attrs()) == 0:
	case IsFactor(x):
		labels := AsStrings(h, v)
		codes := namePositions(h, labels, Levels(x))
		for i, code := range codes {
			if labels[i] == "" {
				codes[i] = slices.Index(Levels(x), "")
			} else if code < 0 && labels[i] != NAString {
				h.Warnf("invalid factor level %q, NA generated; add it to levels() first", labels[i])
			}
		}
		return Positions(codes)
	case Inherits(x, "Date") && (v.Kind() == KindCharacter || IsFactor(v)):
		return New(ParseDates(AsStrings(h, v)))
	case v.Kind() == KindCharacter && (Inherits(x, "yearqtr") || Inherits(x, "yearmon")):
		panic(Errorf("convert the text with as.%s() before assigning it", OldClass(x)[0]))
	}
	return v
}

func removeItems(x Vector, positions []int) Vector {
	kept := slices.DeleteFunc(Span(0, x.Len()), func(p int) bool { return slices.Contains(positions, p) })
	out := x.Gather(kept).withAttrs(Without(x, "dim", "dimnames").Attrs())
	SetNames(out, takeText(Names(x), kept))
	return out
}

// AssignElement is x[[indices...]] <- v.
func AssignElement(h Host, x Value, indices []Value, v Value, owner Owner) Value {
	if l, ok := x.(*Language); ok {
		return assignCallPart(h, l, indices, v)
	}
	if x == Null {
		if v == Null {
			return Null
		}
		x = &List{}
	}
	vec := target(x)
	switch {
	case len(indices) == 0:
		panic(Errorf("[[ ]] needs a position or a name"))
	case IsFrame(x) && len(indices) == 1:
		return assignColumn(h, x.(*List), indices[0], v, owner)
	case IsFrame(x):
		return assignFrame(h, x.(*List), indices, v, owner)
	case x.Kind() != KindList && v.Kind() < KindList && v.Len() != 1:
		panic(Errorf("[[ ]] replaces one element of a vector, and %d values were given; use [ ] or a list", v.Len()))
	case x.Kind() == KindList || v.Kind() >= KindList:
		if v == Null && len(indices) == 1 {
			return removeItems(vec, []int{single(h, indices[0], x.Len(), Names(x))})
		}
		v = Scalar(v)
	}
	if len(indices) > 1 {
		return store(h, vec, []int{arrayCell(h, vec, indices)}, x.Len(), nil, v, owner)
	}
	p, added := singleTarget(h, indices[0], x)
	return store(h, vec, []int{p}, max(x.Len(), p+1), added, v, owner)
}

// singleTarget resolves the index of [[ ]] in an assignment; a new name goes at the end.
func singleTarget(h Host, index, x Value) (position int, added []string) {
	switch p := single(h, index, x.Len(), Names(x)); {
	case p >= 0:
		return p, nil
	case index.Kind() != KindCharacter:
		panic(Errorf("cannot assign to the position NA"))
	}
	return x.Len(), textOf(index)
}

// AssignDollar is x$name <- v.
func AssignDollar(h Host, x Value, name string, v Value, owner Owner) Value {
	if IsAtomic(x) {
		if x.Len() > 0 {
			h.Warnf("$<- turns %s into a list", Describe(x))
		}
		x = New(asItems(h, x)).Named(Names(x)...)
	}
	return AssignElement(h, x, []Value{Str(name)}, v, owner)
}

// assignCallPart replaces a part of a call, as in formula[[2]] <- name.
func assignCallPart(h Host, x *Language, indices []Value, v Value) Value {
	parts := AssignElement(h, CallItems(x), indices, v, 0).(*List)
	if _, isCall := x.Expr.(*ast.Call); !isCall || parts.Len() == 0 {
		panic(notSubsettable(x))
	}
	call, names := &ast.Call{Fn: ToExpr(h, parts.Data[0])}, Names(parts)
	for i, part := range parts.Data[1:] {
		call.Args = append(call.Args, ast.Arg{Value: ToExpr(h, part)})
		if names != nil {
			call.Args[i].Name = names[i+1]
		}
	}
	return &Language{Expr: call, Scope: x.Scope, attrs: x.attrs}
}

// Append is c(x, v) for the statement x <- c(x, v), in O(1) a value once owner
// owns x. It gives nil unless both are bare vectors and x keeps its kind.
func Append(h Host, x, v Value, owner Owner) Value {
	vec, ok := x.(Vector)
	if !ok || len(x.Attrs())+len(v.Attrs()) > 0 || v.Kind() > x.Kind() {
		return nil
	}
	out := writable(h, vec, x.Kind(), x.Len(), owner, true)
	h.Reserve(x.Len()+v.Len(), 0)
	h.Reserve(v.Len(), x.Kind().Size())
	out.appended(Coerce(h, v, x.Kind()))
	return out
}
