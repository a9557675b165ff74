package value

import "math"

func arithmetic(h Host, op Op, a, b Value, n int) Vector {
	needNumbers(op.String(), a, b)
	if a.Kind() != KindDouble && b.Kind() != KindDouble && op != Div && op != Pow {
		return integerArithmetic(h, op, AsInts(h, a), AsInts(h, b), n)
	}
	if n == 0 {
		return &Double{}
	}
	x, y := AsFloats(h, a), AsFloats(h, b)
	var out *Double
	switch { // the result goes over an operand that has just been converted
	case a.Kind() != KindDouble && len(x) == n:
		out = New(x)
	case b.Kind() != KindDouble && len(y) == n:
		out = New(y)
	default:
		out = Make[float64](h, n)
	}
	op.fill(h, out.Data, recycle(x, n), recycle(y, n))
	return out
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
	return n, attrs, n > 0 && findAttr(attrs, "class") == nil && (len(attrs) < 2 || findAttr(attrs, "names") == nil)
}

// Arithmetic writes a op b, for operands that are Conforming, over out, which may be one of them.
func Arithmetic(h Host, op Op, a, b, out *Double, attrs []Attr) {
	if out.attrs = attrs; len(out.Data) == 1 {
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
	case op == Pow && len(y) == 1 && y[0] == 2:
		vectorVector(Mul, out, x, x)
	case op > Div:
		stepX, stepY := min(len(x)-1, 1), min(len(y)-1, 1)
		for i := range out {
			out[i] = op.Float(x[i*stepX], y[i*stepY])
		}
	case len(x) == len(y):
		vectorVector(op, out, x, y)
	case len(y) == 1:
		vectorScalar(op, out, x, y[0])
	default:
		scalarVector(op, out, x[0], y)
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

func power(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case x == 1 || y == 0:
		return 1
	case math.IsNaN(x) || math.IsNaN(y):
		return x + y
	case x < 0 && (math.IsInf(y, 0) || y != math.Floor(y)):
		return math.NaN()
	case x == 0:
		return math.Pow(0, y)
	case y == math.Floor(y) && math.Abs(y) <= 1024:
		if z := wholePower(x, int(y)); math.Abs(z) > 1e-290 && math.Abs(z) < 1e290 {
			return z
		}
	}
	return math.Pow(x, y)
}

// wholePower squares and multiplies in twice the precision, so that 10^-5 is
// the double nearest to it; math.Pow can be off in the last place.
func wholePower(x float64, n int) float64 {
	times := func(a, aLow, b, bLow float64) (high, low float64) {
		p := float64(a * b)
		e := math.FMA(a, b, -p) + (float64(a*bLow) + float64(aLow*b))
		high = p + e
		return high, e - (high - p)
	}
	high, low, xLow := 1.0, 0.0, 0.0
	for k := max(n, -n); k > 0; k >>= 1 {
		if k&1 == 1 {
			high, low = times(high, low, x, xLow)
		}
		x, xLow = times(x, xLow, x, xLow)
	}
	if n > 0 {
		return high
	}
	q := 1 / high
	return q + float64(q*(math.FMA(-q, high, 1)-float64(q*low)))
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
	r := math.Mod(x, y)
	if r != 0 && (r < 0) != (y < 0) {
		r += y
	}
	return r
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

func vectorVector(op Op, out, x, y []float64) {
	x, y = x[:len(out)], y[:len(out)]
	switch op {
	case Add:
		for i := range out {
			out[i] = x[i] + y[i]
		}
	case Sub:
		for i := range out {
			out[i] = x[i] - y[i]
		}
	case Mul:
		for i := range out {
			out[i] = x[i] * y[i]
		}
	default:
		for i := range out {
			out[i] = x[i] / y[i]
		}
	}
}

func vectorScalar(op Op, out, x []float64, y float64) {
	x = x[:len(out)]
	switch op {
	case Add:
		for i := range out {
			out[i] = x[i] + y
		}
	case Sub:
		for i := range out {
			out[i] = x[i] - y
		}
	case Mul:
		for i := range out {
			out[i] = x[i] * y
		}
	default:
		for i := range out {
			out[i] = x[i] / y
		}
	}
}

func scalarVector(op Op, out []float64, x float64, y []float64) {
	y = y[:len(out)]
	switch op {
	case Sub:
		for i := range out {
			out[i] = x - y[i]
		}
	case Div:
		for i := range out {
			out[i] = x / y[i]
		}
	default:
		vectorScalar(op, out, y, x)
	}
}

func integerArithmetic(h Host, op Op, a, b []int32, n int) Vector {
	out, overflow := Make[int32](h, n), false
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
		if out.Data[i] = int32(z); z > math.MaxInt32 || z < -math.MaxInt32 {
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
	quotient, remainder := x/y, x%y
	if remainder != 0 && remainder^y < 0 {
		quotient, remainder = quotient-1, remainder+y
	}
	if op == Mod {
		return int64(remainder)
	}
	return int64(quotient)
}

// Negate is -x.
func Negate(h Host, x Value) Vector {
	needNumbers("-", x)
	h.Reserve(x.Len(), 8)
	if doubles, ok := x.(*Double); ok {
		out := alloc[float64](x.Len())
		for i, v := range doubles.Data {
			out.Data[i] = -v
		}
		return out.Like(x)
	}
	// NAInt is its own negative.
	return New(Map(AsInts(h, x), func(v int32) int32 { return -v })).Like(x)
}

// Plus is +x, which makes a logical an integer.
func Plus(h Host, x Value) Vector {
	needNumbers("+", x)
	return Coerce(h, x, max(x.Kind(), KindInteger))
}
