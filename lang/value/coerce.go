package value

import (
	"math"
	"slices"
	"strconv"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/lang/ast"
)

// Coerce returns the elements of v as a kind, with the attributes of v. The
// result is v itself if it has that kind. It looks at no class: a factor gives
// its codes.
func Coerce(h Host, v Value, kind Kind) Vector {
	if vec, ok := v.(Vector); ok && vec.Kind() == kind {
		return vec
	}
	if kind != KindDouble { // which asDoubles reserves
		h.Reserve(v.Len(), kind.Size())
	}
	var out Vector
	switch kind {
	case KindLogical:
		out = New(AsBools(h, v))
	case KindInteger:
		out = New(AsInts(h, v))
	case KindDouble:
		out = asDoubles(h, v)
	case KindComplex:
		out = New(Map(AsFloats(h, v), func(x float64) complex128 { return complex(x, 0) }))
	case KindCharacter:
		out = New(asText(h, v))
	default:
		out = New(asItems(h, v))
	}
	if v.Kind() != KindLanguage {
		out.setAttrs(v.Attrs())
	}
	return out
}

// AsFloats returns the elements of v as doubles. The slice may be v's own.
func AsFloats(h Host, v Value) []float64 {
	if doubles, ok := v.(*Double); ok {
		return doubles.Data
	}
	return slices.Clip(asDoubles(h, v).Data)
}

// asDoubles is v itself if it holds doubles, and else a new bare vector.
func asDoubles(h Host, v Value) *Double {
	switch v := v.(type) {
	case *Double:
		return v
	case *Integer:
		out := Unfilled[float64](h, len(v.Data))
		kernel.Widen(out.Data, v.Data, NAReal)
		return out
	case *Logical:
		out := Unfilled[float64](h, len(v.Data))
		numbers := [4]float64{0, 1, 3: NAReal}
		to := out.Data[:len(v.Data)]
		for i, b := range v.Data {
			to[i] = numbers[b&3]
		}
		return out
	case *Character:
		return New(parseNumbers(h, v.Data))
	}
	return New(fromOther(h, v, "numbers", AsFloats))
}

// IntToFloat converts an integer, and keeps NA.
func IntToFloat(x int32) float64 {
	if x == NAInt {
		return NAReal
	}
	return float64(x)
}

func parseNumbers(h Host, texts []string) []float64 {
	out := make([]float64, len(texts))
	bad := -1
	for i, s := range texts {
		Step(h, len(s))
		var ok bool
		if out[i], ok = ParseNumber(s); !ok && bad < 0 {
			bad = i
		}
	}
	if bad >= 0 {
		h.Warnf("NAs introduced by coercion: %.100q is not a number", texts[bad])
	}
	return out
}

// AsInts returns the elements of v as integers, cut toward zero. The slice may be v's own.
func AsInts(h Host, v Value) []int32 {
	switch v := v.(type) {
	case *Integer:
		return v.Data
	case *Logical:
		out := Unfilled[int32](h, len(v.Data)).Data
		for i, b := range v.Data {
			out[i] = [4]int32{0, 1, 3: NAInt}[b&3]
		}
		return slices.Clip(out)
	}
	numbers := AsFloats(h, v)
	overflow := false
	out := make([]int32, len(numbers))
	for i, x := range numbers {
		if math.Abs(x) < math.MaxInt32+1 {
			out[i] = int32(x)
		} else {
			out[i], overflow = NAInt, overflow || !math.IsNaN(x)
		}
	}
	if overflow {
		h.Warnf("NAs introduced by coercion to integer range")
	}
	return out
}

// AsBools returns the elements of v as logicals. The slice may be v's own.
func AsBools(h Host, v Value) []Bool {
	switch v := v.(type) {
	case *Logical:
		return v.Data
	case *Integer, *Double:
		return Map(AsFloats(h, v), func(x float64) Bool {
			if math.IsNaN(x) {
				return NABool
			}
			return ToBool(x != 0)
		})
	case *Character:
		return Map(v.Data, parseBool)
	}
	return fromOther(h, v, "logicals", AsBools)
}

func parseBool(s string) Bool {
	switch s {
	case "TRUE", "true", "True", "T":
		return True
	case "FALSE", "false", "False", "F":
		return False
	}
	return NABool
}

// fromOther converts NULL and lists of single values, and refuses the rest.
func fromOther[T any](h Host, v Value, want string, convert func(Host, Value) []T) []T {
	if v == Null {
		return nil
	}
	list, ok := v.(*List)
	if !ok {
		panic(Errorf("cannot turn %s into %s", Describe(v), want))
	}
	return Map(list.Data, func(item Value) T {
		if !IsAtomic(item) || item.Len() != 1 {
			panic(Errorf("cannot turn %s into %s; pick one item with [[ ]], or use unlist()",
				Describe(v), want))
		}
		return convert(h, item)[0]
	})
}

// AsStrings returns the elements of v as text, with the labels of a factor and
// the dates of a Date. The slice may be v's own.
func AsStrings(h Host, v Value) []string {
	switch {
	case IsFactor(v):
		return Spreadable(h, Labels(v))
	case Inherits(v, "Date") && IsNumeric(v):
		return MapSlowly(h, AsFloats(h, v), DateText)
	}
	return Spreadable(h, asText(h, v))
}

func asText(h Host, v Value) []string {
	if text, ok := v.(*Character); ok {
		return text.Data
	}
	h.Reserve(v.Len(), 2*KindCharacter.Size())
	switch v := v.(type) {
	case null:
		return nil
	case *Logical:
		return Map(v.Data, func(b Bool) string { return [...]string{NAString, "FALSE", "TRUE"}[b+1] })
	case *Integer:
		return MapSlowly(h, v.Data, func(x int32) string {
			if x == NAInt {
				return NAString
			}
			return strconv.Itoa(int(x))
		})
	case *Double:
		scipen := h.Scipen()
		return MapSlowly(h, v.Data, func(x float64) string {
			if IsNAReal(x) {
				return NAString
			}
			return NumberText(x, TextDigits, scipen)
		})
	case *Complex:
		return MapSlowly(h, v.Data, func(z complex128) string { return complexText(z, h.Scipen()) })
	case *List:
		return MapSlowly(h, v.Data, func(item Value) string { return itemText(h, item) })
	case *Language:
		return MapSlowly(h, asItems(h, v), func(item Value) string { return itemText(h, item) })
	}
	panic(Errorf("cannot turn %s into text", Describe(v)))
}

func complexText(z complex128, scipen int) string {
	if IsNAReal(real(z)) {
		return NAString
	}
	sign := "+"
	if imag(z) < 0 {
		sign = "-"
	}
	return NumberText(real(z), TextDigits, scipen) + sign +
		NumberText(math.Abs(imag(z)), TextDigits, scipen) + "i"
}

// itemText is an item of a list as text: a single value as itself, anything else as code.
func itemText(h Host, item Value) string {
	if l, ok := item.(*Language); ok {
		if name, ok := l.Expr.(*ast.Name); ok {
			return name.Name
		}
	}
	if vec, ok := item.(Vector); ok && IsAtomic(vec) {
		if vec.Len() == 1 && (vec.Kind() == KindCharacter || !vec.IsNA(0)) {
			return asText(h, vec)[0]
		}
		item = Bare(vec)
	}
	return Deparse(h, item)
}

// asItems returns the elements of v, each as a value of its own.
func asItems(h Host, v Value) []Value {
	switch v := v.(type) {
	case null:
		return nil
	case *List:
		return v.Data
	case Vector:
		h.Reserve(v.Len(), scalarSize)
		out := make([]Value, v.Len())
		for i := range out {
			if i%1024 == 1023 {
				Step(h, 0)
			}
			out[i] = v.At(i)
		}
		return out
	case *Language:
		return callParts(v)
	}
	return []Value{v}
}

func callParts(l *Language) []Value {
	call, ok := l.Expr.(*ast.Call)
	if !ok {
		return []Value{l}
	}
	return append([]Value{FromExpr(call.Fn)}, Map(call.Args, func(a ast.Arg) Value {
		return FromExpr(a.Value)
	})...)
}

// AsItems returns the elements of v as lapply sees them: those of a factor or
// a Date keep their class. The slice may be v's own.
func AsItems(h Host, v Value) []Value {
	items := asItems(h, v)
	if IsAtomic(v) && HasElementClass(v) {
		for _, item := range items {
			Step(h, 0)
			KeepElementClass(item.(Vector), v)
		}
	}
	return items
}

// scalarSize is about what a vector of length 1 takes as an item of a list.
const scalarSize = 80

// AsVector returns v if it is a vector, and an empty one for NULL.
func AsVector(v Value) Vector {
	if v == Null {
		return &Logical{}
	}
	vec, ok := v.(Vector)
	if !ok {
		panic(Errorf("need a vector or a list, not %s", Describe(v)))
	}
	return vec
}
