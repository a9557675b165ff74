// Package text binds printing, formatting and the functions on text.
//
//	print.go                     print and its methods
//	format.go, formatc.go        format and its methods; formatC and format.pval
//	cat.go                       cat, writeLines, deparse and dput
//	paste.go                     paste, sprintf and their kin
//	template.go, conversion.go   the formats of sprintf; C's conversions
//	strings.go, paths.go         counting, cutting and changing text; file names
//	search.go, pattern.go        grep, sub and strsplit; R's patterns in Go's syntax
//	matcher.go                   a search that can be cancelled
//	str.go, outline.go           str
//
// Other areas print through NewPrinter and Print.
package text

import (
	"slices"

	"github.com/tsl-lang/tsl/lang/eval"
	"github.com/tsl-lang/tsl/lang/value"
)

// Builtins declares the area.
func Builtins() []*eval.Builtin {
	return slices.Concat(printBuiltins(), formatBuiltins(), formatCBuiltins(),
		catBuiltins(), pasteBuiltins(), stringBuiltins(), pathBuiltins(),
		searchBuiltins(), strBuiltins(), chartrBuiltins())
}

// AsText is as.character(v), by its method if v has one. Do not write to the slice.
func AsText(t *eval.Thread, v value.Value) []string {
	if method := t.Method("as.character", v); method != nil {
		v = t.Apply(method, v)
	}
	return value.AsStrings(t, v)
}

// textArg returns an argument as text. It keeps its attributes only if it is text already.
func textArg(c *eval.Call, name string) *value.Character {
	if text, ok := c.Arg(name).(*value.Character); ok {
		return text
	}
	return value.New(AsText(c.Thread, c.Arg(name)))
}

// onlyText returns an argument that must be text.
func onlyText(c *eval.Call, name string) *value.Character {
	text, ok := c.Arg(name).(*value.Character)
	if !ok {
		panic(value.Errorf("%s must be text, not %s; convert it with as.character()",
			name, value.Describe(c.Arg(name))))
	}
	return text
}

func generate[T any](c *eval.Call, n int, f func(i int) T) *value.Vec[T] {
	return value.New(value.Generate(c, n, f))
}

// shortText is a length that the count of elements already allows for.
const shortText = 256

// mapText changes each text that is not missing, and keeps the attributes.
func mapText(c *eval.Call, x *value.Character, f func(i int, s string) string) *value.Character {
	return generate(c, x.Len(), func(i int) string {
		if x.Data[i] == value.NAString {
			return value.NAString
		}
		if len(x.Data[i]) > shortText {
			value.Step(c, len(x.Data[i]))
		}
		return f(i, x.Data[i])
	}).Like(x)
}

// memo holds the patterns or formats that a thread has parsed.
type memo[K comparable, V any] map[K]V

// remembered is parse(key), kept since a loop often uses one key many times.
func remembered[K comparable, V any](t *eval.Thread, key K, parse func(K) V) V {
	known := eval.State[memo[K, V]](t)
	v, ok := (*known)[key]
	if !ok {
		if *known == nil || len(*known) >= 64 {
			*known = memo[K, V]{}
		}
		v = parse(key)
		(*known)[key] = v
	}
	return v
}

// recycledLength is the longest of the lengths, or 0 if one of them is.
func recycledLength(lengths ...int) int {
	if slices.Min(lengths) == 0 {
		return 0
	}
	return slices.Max(lengths)
}

// at is element i of xs, recycled.
func at[T any](xs []T, i int) T {
	switch {
	case i < len(xs):
		return xs[i]
	case len(xs) == 1:
		return xs[0]
	}
	return xs[i%len(xs)]
}
