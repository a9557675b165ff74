package base

import (
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

func equality() []*eval.Builtin {
	return []*eval.Builtin{
		{
			Name:    "identical",
			Params:  "x, y",
			Borrows: true,
			Doc:     "Tells whether two values are exactly the same.",
			Example: "identical(1, 1L)",
			Fn: func(c *eval.Call) value.Value {
				return c.Truth(value.Identical(c, c.Arg("x"), c.Arg("y")))
			},
		},
		{
			Name:    "all.equal",
			Params:  "target, current, tolerance = 1.5e-8, check.attributes = TRUE, check.names = TRUE",
			Generic: true,
			Doc:     "Gives TRUE if two values are nearly equal, and else says how they differ.",
			Example: "isTRUE(all.equal(1, 1 + 1e-10))",
			Fn: func(c *eval.Call) value.Value {
				n := nearness{c, c.Float("tolerance"), c.Bool("check.attributes"), c.Bool("check.names")}
				if differences := n.compare(c.Arg("target"), c.Arg("current"), 0); differences != nil {
					return value.New(differences)
				}
				return value.Flag(true)
			},
		},
	}
}

type nearness struct {
	host              value.Host
	tolerance         float64
	attributes, names bool
}

func prefixed(prefix, suffix string, lines []string) []string {
	if lines == nil {
		return nil
	}
	return value.Map(lines, func(line string) string { return prefix + line + suffix })
}

func (n nearness) compare(a, b value.Value, depth int) (found []string) {
	value.CheckDepth(depth)
	n.host.Reserve(1, 64)
	a, b = value.Untitled(a), value.Untitled(b)
	modeA, modeB := value.Mode(a, false), value.Mode(b, false)
	if modeA != modeB {
		found = append(found, "Modes: "+modeA+", "+modeB)
	}
	if n.attributes {
		found = append(found, n.compareAttributes(a, b, depth)...)
	}
	classA, classB := dataClass(a), dataClass(b)
	switch {
	case modeA != modeB || classA != classB && a.Kind() != value.KindList:
		return append(found, "target is "+classA+", current is "+classB)
	case a.Kind() > value.KindList || a.Kind() == value.KindComplex:
		if !value.Identical(n.host, value.WithAttrs(a, nil), value.WithAttrs(b, nil)) {
			found = append(found, "target and current differ")
		}
	case a.Len() != b.Len() && modeA == "numeric":
		found = append(found, fmt.Sprintf("Numeric: lengths (%d, %d) differ", a.Len(), b.Len()))
	case a.Len() != b.Len():
		found = append(found, fmt.Sprintf("Lengths (%d, %d) differ", a.Len(), b.Len()))
	case a.Kind() == value.KindList:
		for i, item := range value.Fields(a.(*value.List)) {
			label := fmt.Sprintf("Component %d: ", i+1)
			if item.Name != "" {
				label = "Component “" + item.Name + "”: "
			}
			found = append(found,
				prefixed(label, "", n.compare(item.Value, b.(*value.List).Data[i], depth+1))...)
		}
	case a != value.Null:
		found = append(found, n.compareElements(a.(value.Vector), b.(value.Vector))...)
	}
	return found
}

func dataClass(v value.Value) string {
	if value.IsObject(v) || value.Dim(v) != nil {
		return value.Class(v)[0]
	}
	return value.Mode(v, false)
}

func (n nearness) compareAttributes(a, b value.Value, depth int) (found []string) {
	switch namesA, namesB := value.Names(a), value.Names(b); {
	case !n.names:
	case namesA != nil && namesB == nil:
		found = append(found, "names for target but not for current")
	case namesA == nil && namesB != nil:
		found = append(found, "names for current but not for target")
	case namesA != nil:
		found = prefixed("Names: ", "", n.compare(value.New(namesA), value.New(namesB), depth+1))
	}
	others := func(v value.Value) value.Value {
		names := slices.Sorted(slices.Values(attributeNames(value.Without(v, "names"))))
		return value.New(value.Map(names, func(name string) value.Value {
			return attribute(v, name)
		})).Named(names...)
	}
	if x, y := others(a), others(b); x.Len()+y.Len() > 0 {
		found = append(found, prefixed("Attributes: < ", " >", n.compare(x, y, depth+1))...)
	}
	return found
}

func (n nearness) compareElements(a, b value.Vector) []string {
	presentA, presentB := value.Present(a), value.Present(b)
	n.host.Reserve(0, 0)
	if !slices.Equal(presentA, presentB) {
		return []string{
			fmt.Sprintf("'is.NA' value mismatch: %d in current %d in target",
				b.Len()-len(presentB), a.Len()-len(presentA)),
		}
	}
	if a.Kind() == value.KindCharacter || a.Kind() == value.KindLogical || value.IsFactor(a) {
		x := value.AsStrings(n.host, a)
		y := value.AsStrings(n.host, b)
		what := "string"
		if a.Kind() == value.KindLogical {
			what = "element"
		}
		switch count := len(value.Which(len(x), func(i int) bool { return x[i] != y[i] })); count {
		case 0:
			return nil
		case 1:
			return []string{"1 " + what + " mismatch"}
		default:
			return []string{fmt.Sprintf("%d %s mismatches", count, what)}
		}
	}
	x, y := value.AsFloats(n.host, a), value.AsFloats(n.host, b)
	var gap, size, count float64
	for _, i := range presentA {
		if x[i] != y[i] {
			gap += math.Abs(x[i] - y[i])
			size += math.Abs(x[i])
			count++
		}
	}
	what, difference := "absolute", gap/count
	if size/count > n.tolerance && !math.IsInf(size, 0) {
		what, difference = "relative", gap/size
	}
	if count == 0 || difference <= n.tolerance {
		return nil
	}
	return []string{"Mean " + what + " difference: " + value.NumberText(difference, 7, 0)}
}
