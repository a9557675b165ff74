package value

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/ast"
)

// AssignSubset is x[indices...] <- v, with nil for an empty index. It changes
// x only if owner owns it; pass 0 for a changed copy.
func AssignSubset(h Host, x Value, indices []Value, v Value, owner Owner) Value {
	if len(indices) == 0 {
		indices = []Value{nil}
	}
	if IsFrame(x) {
		return assignFrame(h, x.(*List), indices, v, owner)
	}
	return Put(h, x, indicesOf(make([]Index, 0, 3), indices), v, owner)
}

// Put is AssignSubset for anything but a data frame, and at least one index.
func Put(h Host, x Value, indices []Index, v Value, owner Owner) Value {
	if x == Null && v.Len() == 0 {
		return Null
	}
	vec, n := target(x), x.Len()
	if len(indices) > 1 {
		var to cells
		resolveArray(h, x, indices, make([]axis, 0, 3), &to)
		if v.Len() > 0 && to.count()%v.Len() != 0 {
			panic(Errorf("cannot fill %d cells with %d values", to.count(), v.Len()))
		}
		return store(h, vec, to, n, nil, v, owner)
	}
	index := indices[0]
	index.Value = flatIndex(h, x, index.Value)
	if v == Null && x.Kind() == KindList {
		positions, _, _ := resolveTarget(h, index.Boxed(h), n, Names(x))
		return removeItems(vec, positions)
	}
	a := axisOf(h, index, n, func() []string { return Names(x) })
	length := max(n, a.end)
	var added []string
	switch given := index.Value.(type) {
	case *Logical:
		length = max(length, given.Len())
	case *Character:
		if a.hasNA {
			var positions []int
			positions, length, added = resolveTarget(h, given, n, Names(x))
			a = listed(positions)
		}
	}
	if v.Len() > 0 && a.n%v.Len() != 0 {
		h.Warnf("number of items to replace (%d) is not a multiple of replacement length (%d)", a.n, v.Len())
	}
	out := store(h, vec, along(a, length), length, added, v, owner)
	a.done(h)
	return out
}

// Within reports whether an assignment to x[indices...] surely leaves its length as it is.
func Within(h Host, x Value, indices []Index) bool {
	switch index := indices[0]; {
	case len(indices) > 1:
		return true
	case index.Value == nil:
		return index.From+index.Count-1 <= x.Len()
	case index.Value.Kind() == KindLogical:
		return index.Value.Len() <= x.Len()
	default:
		past := func(p float64) bool { return p > float64(x.Len()) }
		return IsNumeric(index.Value) && !slices.ContainsFunc(AsFloats(h, index.Value), past)
	}
}

// SetItem replaces item p of a list by v, which is not NULL. It changes list only if owner owns it.
func SetItem(h Host, list *List, p int, v Value, owner Owner) *List {
	if !list.OwnedBy(owner) {
		h.Reserve(len(list.Data), KindList.Size())
		list = list.resized(len(list.Data), owner, false).(*List)
	}
	list.Data[p] = v
	return list
}

func target(x Value) Vector {
	if k := x.Kind(); k == KindFunction || k == KindLanguage {
		panic(notSubsettable(x))
	}
	return AsVector(x)
}

// store writes v to the cells of x, grown to length with the added names.
func store(h Host, x Vector, to cells, length int, added []string, v Value, owner Owner) Vector {
	switch {
	case v.Len() == 0 && to.count() > 0:
		panic(Errorf("replacement has length zero"))
	case v.Len() > 1 && to.hasNA():
		panic(Errorf("the index holds NA, so only a single value can be assigned; " +
			"wrap a logical index in which()"))
	case v.Kind() > KindList:
		panic(Errorf("cannot put %s into a vector; use a list and [[ ]]", Describe(v)))
	}
	v = conform(h, x, v)
	kind := max(x.Kind(), v.Kind())
	old := x.Len()
	out := writable(h, x, kind, length, owner, length > old && to.rows.startsFrom(old))
	if to.count() > 0 {
		out.scatter(to, Coerce(h, v, kind))
	}
	if length > old && (added != nil || len(x.Attrs()) > 0) {
		extendNames(h, out, x, added, owner)
	}
	return out
}

// unclaimed fills the room that growing names have to spare. No other text but NA holds a NUL.
const unclaimed = "\x00"

// extendNames fits the attributes of out, which has grown from x.
//
// Names grow into spare room, so that a loop takes O(1) for each. Vectors share
// their names, so the room serves only the owner that made it, and each place only
// once. The stamp is not the owner itself, which would allow a write to the names.
func extendNames(h Host, out Vector, x Value, added []string, owner Owner) {
	names := Names(x)
	old := x.Len()
	n := out.Len()
	stored, _ := GetAttr(x, "names").(*Character)
	out.SetAttr("dim", nil)
	out.SetAttr("dimnames", nil)
	if names == nil && added == nil {
		return
	}
	var all []string
	if stored != nil && owner != 0 && stored.owner == ^owner &&
		cap(stored.Data) >= n && stored.Data[:n][old] == unclaimed {
		all = stored.Data[:n]
	} else {
		room := n
		if owner != 0 {
			room += n / 2
		}
		h.Reserve(room, KindCharacter.Size())
		all = make([]string, n, room)
		copy(all, names)
		fillWith(all[n:room], []string{unclaimed})
	}
	clear(all[old:])
	copy(all[old:], added)
	grown := New(all)
	if owner != 0 {
		grown.owner = ^owner
	}
	out.SetAttr("names", grown)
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
	removed := make([]bool, x.Len())
	for _, p := range positions {
		if uint(p) < uint(len(removed)) {
			removed[p] = true
		}
	}
	kept := Which(len(removed), func(p int) bool { return !removed[p] })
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
		panic(Errorf("[[ ]] replaces one element of a vector, and %d values were given; use [ ] or a list",
			v.Len()))
	case x.Kind() == KindList || v.Kind() >= KindList:
		if v == Null && len(indices) == 1 {
			return removeItems(vec, []int{single(h, indices[0], x.Len(), Names(x))})
		}
		v = Scalar(v)
	}
	if len(indices) > 1 {
		return store(h, vec, along(run(arrayCell(h, vec, indices), 1), x.Len()), x.Len(), nil, v, owner)
	}
	p, added := singleTarget(h, indices[0], x)
	length := max(x.Len(), p+1)
	return store(h, vec, along(run(p, 1), length), length, added, v, owner)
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
	call := &ast.Call{Fn: ToExpr(h, parts.Data[0])}
	names := Names(parts)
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
