package value

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Holds reports whether a comparison is true of two numbers that are not NaN.
func (op Op) Holds(x, y float64) bool {
	switch op {
	case Less:
		return x < y
	case Greater:
		return x > y
	case LessEq:
		return x <= y
	case GreaterEq:
		return x >= y
	case Equal:
		return x == y
	}
	return x != y
}

func compare(h Host, op Op, a, b Value, n int) Vector {
	a, b = operandOf(h, op, a), operandOf(h, op, b)
	out := Unfilled[Bool](h, n)
	if n == 0 {
		return out
	}
	if a.Kind() == KindCharacter || b.Kind() == KindCharacter {
		if op >= Equal && b.Len() == 1 {
			op.compareWithText(h, out.Data, asText(h, a), asText(h, b)[0])
			return out
		}
		zip(out.Data, asText(h, a), asText(h, b), func(x, y string) Bool {
			if len(x)+len(y) > slowStep || op < Equal {
				h.Reserve(0, len(x)+len(y))
			}
			return op.compareText(x, y)
		})
		return out
	}
	needNumbers(op.String(), a, b)
	x, y := spread(h, a, n), spread(h, b, n)
	op.compareAll(h, out.Data, x.Data, y.Data)
	if x != a {
		h.Spares().Recycle(x)
	}
	if y != b {
		h.Spares().Recycle(y)
	}
	return out
}

// Comparison is a op b, for operands of n elements that are Conforming and have no attributes.
func Comparison(h Host, op Op, a, b *Double, n int) *Logical {
	out := Unfilled[Bool](h, n)
	op.compareAll(h, out.Data, a.Data, b.Data)
	return out
}

// compareAll is compareFloats, on all cores if that pays.
func (op Op) compareAll(h Host, out []Bool, x, y []float64) {
	if len(out) < 1024 {
		op.compareFloats(out, x, y)
	} else {
		InPieces(h, len(out), func(lo, hi int) {
			op.compareFloats(out[lo:hi], Piece(x, lo, hi), Piece(y, lo, hi))
		})
	}
}

var relations = [...]kernel.Relation{
	Less: kernel.Less, Greater: kernel.Less, LessEq: kernel.LessOrEqual, GreaterEq: kernel.LessOrEqual,
	Equal: kernel.Equal, NotEqual: kernel.Unequal,
}

// compareFloats fills out from operands of its length, or of one element.
func (op Op) compareFloats(out []Bool, x, y []float64) {
	if op == Greater || op == GreaterEq {
		x, y = y, x
	}
	kernel.Compare(relations[op], asBytes[int8](out), x, y)
}

// compareWithText is == or != of many texts with one.
func (op Op) compareWithText(h Host, out []Bool, texts []string, wanted string) {
	if wanted == NAString {
		fillWith(out, []Bool{NABool})
		return
	}
	same, different := ToBool(op == Equal), ToBool(op != Equal)
	for i, s := range texts {
		switch last := len(s) - 1; {
		case s == NAString:
			out[i] = NABool
		case len(s) != len(wanted) || last >= 0 && s[last] != wanted[last]: // labels mostly differ at their ends
			out[i] = different
		default:
			out[i] = different
			if s == wanted {
				out[i] = same
			}
			if len(s) > slowStep {
				Step(h, len(s))
			}
		}
	}
}

func (op Op) compareText(x, y string) Bool {
	switch {
	case x == NAString || y == NAString:
		return NABool
	case op == Equal || op == NotEqual:
		return ToBool((x == y) == (op == Equal))
	}
	return ToBool(op.Holds(float64(Collate(x, y)), 0))
}

// operandOf turns a list of single values into a vector, and an expression into its text.
func operandOf(h Host, op Op, v Value) Value {
	switch v := v.(type) {
	case *List:
		if !slices.ContainsFunc(v.Data, func(item Value) bool { return !IsAtomic(item) || item.Len() != 1 }) {
			return Concat(h, v.Data...)
		}
	default:
		if v.Kind() != KindFunction {
			return v
		}
	}
	panic(Errorf("%s compares vectors, not %s", op, Describe(v)))
}

func logic(h Host, op Op, a, b Value, n int) Vector {
	needNumbers(op.String(), a, b)
	out := Unfilled[Bool](h, n)
	if n == 0 {
		return out
	}
	x, y := recycle(AsBools(h, a), n), recycle(AsBools(h, b), n)
	done := 0
	if len(x) == len(y) {
		done = op.logicInEights(out.Data, x, y)
	}
	stepX, stepY := min(len(x)-1, 1), min(len(y)-1, 1)
	for i := done; i < n; i++ {
		out.Data[i] = op.Logic(x[i*stepX], y[i*stepY])
	}
	return out
}

// Logic applies & or | with three values.
func (op Op) Logic(x, y Bool) Bool {
	decisive := ToBool(op == Or)
	switch {
	case x == decisive || y == decisive:
		return decisive
	case x == NABool || y == NABool:
		return NABool
	}
	return True - decisive
}

// Not is !x.
func Not(h Host, x Value) Vector {
	if x.Len() > 0 {
		needNumbers("!", x)
	}
	flags := AsBools(h, x)
	out := Unfilled[Bool](h, len(flags))
	to := out.Data[:len(flags)]
	for i, b := range flags {
		to[i] = b ^ True | b>>7 // NA has all its bits set, and keeps them
	}
	return out.Shaped(x)
}

// Range is from:to, an integer vector where it can be.
func Range(h Host, from, to float64) Vector {
	if math.IsNaN(from) || math.IsNaN(to) {
		panic(Errorf("an end of the range is NA"))
	}
	n := int(min(math.Abs(to-from)+1e-10, MaxLength)) + 1
	step := 1
	if from > to {
		step = -1
	}
	if from == math.Floor(from) && math.Abs(from) <= math.MaxInt32 && math.Abs(to) <= math.MaxInt32 {
		out := Unfilled[int32](h, n)
		countFrom(out.Data, int32(from), int32(step))
		return out
	}
	out := Make[float64](h, n)
	for i := range out.Data {
		out.Data[i] = from + float64(i*step)
	}
	return out
}
