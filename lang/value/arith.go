package value

import (
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

func arithmetic(h Host, op Op, a, b Value, n int) Vector {
	needNumbers(op.String(), a, b)
	if a.Kind() != KindDouble && b.Kind() != KindDouble && op != Div && op != Pow {
		return integerArithmetic(h, op, AsInts(h, a), AsInts(h, b), n)
	}
	if n == 0 {
		return &Double{}
	}
	x, y := spread(h, a, n), spread(h, b, n)
	var out *Double
	switch { // the result goes over an operand that has just been made
	case x != a && len(x.Data) == n:
		out = x
	case y != b && len(y.Data) == n:
		out = y
	default:
		out = Unfilled[float64](h, n)
	}
	op.fill(h, out.Data, x.Data, y.Data)
	if x != a && x != out {
		h.Spares().Recycle(x)
	}
	if y != b && y != out {
		h.Spares().Recycle(y)
	}
	return out
}

// spread gives the numbers of v as doubles of length 1 or n, the
// two that the loops serve: v itself, or a new vector.
func spread(h Host, v Value, n int) *Double {
	doubles := asDoubles(h, v)
	if len(doubles.Data) == 1 || len(doubles.Data) == n {
		return doubles
	}
	return doubles.repeated(h, n).(*Double)
}

// Conforming reports whether two vectors of doubles have no class and need no
// recycling, warning or merging to be combined. It gives the length and the
// attributes of the result, and then Arithmetic does what Binary would.
func Conforming(a, b *Double) (n int, attrs []Attr, ok bool) {
	switch na, nb := len(a.Data), len(b.Data); {
	case len(b.attrs) == 0 && (nb == na || nb == 1):
		n, attrs = na, a.attrs
	case len(a.attrs) == 0 && (na == nb || na == 1):
		n, attrs = nb, b.attrs
	case na == nb && len(a.attrs) == 1 && len(b.attrs) == 1 &&
		(&a.attrs[0] == &b.attrs[0] || a.attrs[0].Name == "names" && b.attrs[0].Name == "names"):
		n, attrs = na, a.attrs
	default:
		return 0, nil, false
	}
	return n, attrs, n > 0 && findAttr(attrs, "class") == nil &&
		(len(attrs) < 2 || findAttr(attrs, "names") == nil)
}

// Arithmetic writes a op b, for operands that are Conforming, over out, which may be one of them.
func Arithmetic(h Host, op Op, a, b, out *Double, attrs []Attr) {
	out.attrs = attrs
	if len(out.Data) == 1 {
		out.Data[0] = op.Float(a.Data[0], b.Data[0])
		return
	}
	op.fill(h, out.Data, a.Data, b.Data)
}

// fill is floats, on all cores if that pays.
func (op Op) fill(h Host, out, x, y []float64) {
	if len(out) < 1024 {
		op.floats(out, x, y)
	} else {
		InPieces(h, len(out), func(lo, hi int) { op.floats(out[lo:hi], Piece(x, lo, hi), Piece(y, lo, hi)) })
	}
}

// floats fills out from operands of its length, or of one element.
func (op Op) floats(out, x, y []float64) {
	switch {
	case (op == Add || op == Mul) && len(x) < len(y):
		kernel.Apply(kernel.Op(op), out, y, x) // of NA and NaN, the vector's is kept
	case op <= Div:
		kernel.Apply(kernel.Op(op), out, x, y)
	case op == Pow:
		powers(out, x, y)
	default:
		stepX, stepY := min(len(x)-1, 1), min(len(y)-1, 1)
		for i := range out {
			out[i] = op.Float(x[i*stepX], y[i*stepY])
		}
	}
}

// Float applies an arithmetic operator to two doubles.
func (op Op) Float(x, y float64) float64 {
	switch op {
	case Add:
		return x + y
	case Sub:
		return x - y
	case Mul:
		return x * y
	case Div:
		return x / y
	case Pow:
		return power(x, y)
	case Mod:
		return modulo(x, y)
	}
	return floorDivide(x, y)
}

// modulo takes the sign of y.
func modulo(x, y float64) float64 {
	if i, j := int64(x), int64(y); float64(i) == x && float64(j) == y && i >= 0 && j > 0 {
		if i|j <= math.MaxUint32 { // a short division takes a third of the time
			return float64(uint32(i) % uint32(j))
		}
		return float64(i % j)
	}
	if math.IsNaN(x) || math.IsNaN(y) {
		return x + y
	}
	r := remainder(x, y)
	if r != 0 && (r < 0) != (y < 0) {
		r += y
	}
	return r
}

// remainder is math.Mod, which is slow. The result is exact, so one fused
// multiplication gives it whenever the rounded quotient has the right whole part.
func remainder(x, y float64) float64 {
	if whole := math.Trunc(x / y); math.Abs(whole) < 1<<52 {
		r := math.FMA(-whole, y, x)
		if r != 0 && (r < 0) == (x < 0) && math.Abs(r) < math.Abs(y) {
			return r
		}
	}
	return math.Mod(x, y)
}

// floorDivide agrees with modulo: x is y times it, plus the remainder.
func floorDivide(x, y float64) float64 {
	q := x / y
	if y == 0 || !(math.Abs(q) < 1<<53) {
		return q
	}
	if math.IsInf(y, 0) {
		if x != 0 && (x < 0) != (y < 0) {
			return -1
		}
		return 0
	}
	whole := math.Floor(q)
	return whole + math.Floor(math.FMA(-whole, y, x)/y)
}

func integerArithmetic(h Host, op Op, a, b []int32, n int) Vector {
	out := Unfilled[int32](h, n)
	overflow := false
	if n == 0 {
		return out
	}
	a, b = recycle(a, n), recycle(b, n)
	stepA, stepB := min(len(a)-1, 1), min(len(b)-1, 1)
	for i := range out.Data {
		x, y := a[i*stepA], b[i*stepB]
		if x == NAInt || y == NAInt || y == 0 && op >= Mod {
			out.Data[i] = NAInt
			continue
		}
		z := op.whole(x, y)
		out.Data[i] = int32(z)
		if z > math.MaxInt32 || z < -math.MaxInt32 {
			out.Data[i], overflow = NAInt, true
		}
	}
	if overflow {
		h.Warnf("NAs produced by integer overflow; use as.numeric() first")
	}
	return out
}

// whole applies an operator that keeps integers whole. For %% and %/%, y is not 0.
func (op Op) whole(x, y int32) int64 {
	switch op {
	case Add:
		return int64(x) + int64(y)
	case Sub:
		return int64(x) - int64(y)
	case Mul:
		return int64(x) * int64(y)
	}
	quotient, rest := x/y, x%y
	if rest != 0 && rest^y < 0 {
		quotient--
		rest += y
	}
	if op == Mod {
		return int64(rest)
	}
	return int64(quotient)
}

// Negate is -x.
func Negate(h Host, x Value) Vector {
	needNumbers("-", x)
	if doubles, ok := x.(*Double); ok {
		return negated(h, doubles.Data).Like(x)
	}
	return negated(h, AsInts(h, x)).Like(x) // NAInt is its own negative
}

func negated[T int32 | float64](h Host, xs []T) *Vec[T] {
	out := Unfilled[T](h, len(xs))
	to := out.Data[:len(xs)]
	for i, x := range xs {
		to[i] = -x
	}
	return out
}

// Plus is +x, which makes a logical an integer.
func Plus(h Host, x Value) Vector {
	needNumbers("+", x)
	return Coerce(h, x, max(x.Kind(), KindInteger))
}
