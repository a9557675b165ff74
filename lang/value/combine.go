package value

import (
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/lang/ast"
)

// Concat joins the elements of parts in a new bare vector of their widest
// kind. It gives Null if all are Null.
func Concat(h Host, parts ...Value) Value {
	kind, n := KindNull, 0
	for _, part := range parts {
		switch part := part.(type) {
		case *Double: // the commonest, with no call
			kind = max(kind, KindDouble)
			n += len(part.Data)
		case *Integer:
			kind = max(kind, KindInteger)
			n += len(part.Data)
		default:
			kind = max(kind, min(part.Kind(), KindList))
			n += leafCount(part)
		}
	}
	if kind == KindNull {
		return Null
	}
	switch kind {
	case KindDouble:
		return concat[float64](h, parts, n)
	case KindInteger:
		return concat[int32](h, parts, n)
	case KindLogical:
		return concat[Bool](h, parts, n)
	case KindCharacter:
		return concat[string](h, parts, n)
	case KindComplex:
		return concat[complex128](h, parts, n)
	}
	return concat[Value](h, parts, n)
}

func concat[T any](h Host, parts []Value, n int) *Vec[T] {
	out := Unfilled[T](h, n)
	rest := out.Data
	for _, part := range parts {
		vec, ok := part.(*Vec[T])
		if !ok {
			if part.Kind() > KindList {
				part = Scalar(part)
			}
			vec = Coerce(h, part, out.Kind()).(*Vec[T])
		}
		rest = rest[copy(rest, vec.Data):]
		if !ok {
			h.Spares().Recycle(vec)
		}
	}
	return out
}

// leafCount is the number of elements that v adds to c().
func leafCount(v Value) int {
	if v.Kind() > KindList {
		return 1
	}
	return v.Len()
}

// Combine is c(parts...) with these argument names, which may be nil. With
// recursive it is unlist, and opens lists to any depth.
func Combine(h Host, parts []Value, tags []string, recursive, useNames bool) Value {
	leaves := parts
	named := slices.ContainsFunc(tags, func(tag string) bool { return tag != "" })
	if recursive && slices.ContainsFunc(parts, func(v Value) bool { return v.Kind() == KindList }) {
		leaves = flatten(h, nil, parts, &named, 0)
	}
	out, ok := Concat(h, leaves...).(Vector)
	if !ok {
		return Null
	}
	if useNames && out.Len() > 0 && (named ||
		slices.ContainsFunc(leaves, func(v Value) bool { return len(attrsOf(v)) > 0 && Names(v) != nil })) {
		h.Reserve(out.Len(), 2*KindCharacter.Size())
		n := namer{host: h, names: make([]string, 0, out.Len()), recursive: recursive}
		for i, part := range parts {
			n.add(part, &nameBase{}, at(tags, i))
		}
		SetNames(out, n.names)
	}
	return out
}

// Leaves lists what lies in a list and in the lists within it, in order.
func Leaves(h Host, list *List) []Value { return flatten(h, nil, list.Data, new(bool), 0) }

func flatten(h Host, leaves, parts []Value, named *bool, depth int) []Value {
	CheckDepth(depth)
	if len(leaves)+len(parts) > cap(leaves) {
		h.Reserve(len(leaves)+len(parts), 2*KindList.Size())
		leaves = slices.Grow(leaves, len(leaves)+len(parts))
	}
	Step(h, len(parts))
	for _, part := range parts {
		if list, ok := part.(*List); ok {
			*named = *named || Names(list) != nil
			leaves = flatten(h, leaves, list.Data, named, depth+1)
		} else {
			leaves = append(leaves, part)
		}
	}
	return leaves
}

func at(texts []string, i int) string {
	if texts == nil {
		return ""
	}
	return texts[i]
}

// nameBase is the prefix under which elements are named, with how many of them
// there are and how many have been seen: a lone one gets no number.
type nameBase struct {
	prefix      string
	count, seen int
}

type namer struct {
	host      Host
	names     []string
	recursive bool
}

func (n *namer) add(v Value, base *nameBase, tag string) {
	Step(n.host, len(base.prefix)+len(tag))
	if tag != "" && base.prefix == "" && IsAtomic(v) && v.Len() == 1 && len(v.Attrs()) == 0 { // as in c(a = 1)
		n.names = append(n.names, tag)
		base.seen++
		return
	}
	if tag != "" {
		outer := base
		base = &nameBase{prefix: joinName(outer.prefix, tag), count: n.untagged(v)}
		defer func() { outer.seen += base.seen }()
	}
	names := Names(v)
	if list, ok := v.(*List); ok && n.recursive {
		for i, item := range list.Data {
			n.add(item, base, at(names, i))
		}
		return
	}
	for i := range leafCount(v) {
		n.host.Reserve(1, len(base.prefix))
		base.seen++
		switch own := at(names, i); {
		case own != "" || base.prefix == "":
			n.names = append(n.names, joinName(base.prefix, own))
		case base.count == 1:
			n.names = append(n.names, base.prefix)
		default:
			n.names = append(n.names, base.prefix+strconv.Itoa(base.seen))
		}
	}
}

// untagged counts the elements of v that no inner list names.
func (n *namer) untagged(v Value) int {
	list, ok := v.(*List)
	if !ok || !n.recursive {
		return leafCount(v)
	}
	Step(n.host, list.Len())
	count, names := 0, Names(list)
	for i, item := range list.Data {
		if at(names, i) == "" {
			count += n.untagged(item)
		}
	}
	return count
}

func joinName(prefix, name string) string {
	switch {
	case prefix == "":
		return name
	case name == NAString:
		return prefix + ".NA"
	}
	return prefix + "." + name
}

// Identical reports whether a and b are the same value, as identical does.
func Identical(h Host, a, b Value) bool { return identical(h, a, b, 0) }

func identical(h Host, a, b Value, depth int) bool {
	CheckDepth(depth)
	if a == b {
		return true
	}
	Step(h, a.Len())
	if a.Kind() != b.Kind() || a.Len() != b.Len() || !sameAttrs(h, a, b, depth) {
		return false
	}
	switch x := a.(type) {
	case *Logical:
		return slices.Equal(x.Data, b.(*Logical).Data)
	case *Integer:
		return slices.Equal(x.Data, b.(*Integer).Data)
	case *Character:
		return slices.Equal(x.Data, b.(*Character).Data)
	case *Complex:
		return slices.Equal(x.Data, b.(*Complex).Data)
	case *Double:
		return slices.EqualFunc(x.Data, b.(*Double).Data, func(p, q float64) bool {
			return p == q || math.IsNaN(p) && math.IsNaN(q) && IsNAReal(p) == IsNAReal(q)
		})
	case *List:
		return slices.EqualFunc(x.Data, b.(*List).Data, func(p, q Value) bool {
			return identical(h, p, q, depth+1)
		})
	case *Language:
		return ast.Equal(x.Expr, b.(*Language).Expr)
	}
	return false
}

func sameAttrs(h Host, a, b Value, depth int) bool {
	if len(a.Attrs()) != len(b.Attrs()) {
		return false
	}
	for _, attr := range a.Attrs() {
		mine := attr.Value
		theirs := GetAttr(b, attr.Name)
		if theirs != nil && attr.Name == "row.names" {
			mine, theirs = RowLabels(a), RowLabels(b)
		}
		if theirs == nil || !identical(h, mine, theirs, depth+1) {
			return false
		}
	}
	return true
}
