package kernel

import "math"

// The loops of the language's operators. Unlike the estimators' kernels they give
// the same bits as their twins, since they neither fuse nor reorder.

// An Op is an operation on two numbers.
type Op int

// Larger and Smaller give y if that is NaN, and else x unless y lies beyond it.
const (
	Add Op = iota
	Subtract
	Multiply
	Divide
	Larger
	Smaller
)

// A Relation is a comparison of two numbers.
type Relation int

// The relations. Swap the operands for the other two.
const (
	Less Relation = iota
	LessOrEqual
	Equal
	Unequal
)

// shortest is the length from which assembly repays its call.
const shortest = 8

// inFours is how many of n elements the assembly takes. Its twin does the rest.
func inFours(n int) int {
	if !useAVX2 || n < shortest {
		return 0
	}
	return n &^ 3
}

// stepOf is 0 for an operand of one element, which serves every position, and else 1.
func stepOf(operand []float64, n int) int {
	if len(operand) == 1 {
		return 0
	}
	_ = operand[:n]
	return 1
}

// Apply sets out[i] to x[i] op y[i]. An operand has one element, or as many as out, which it may be.
func Apply(op Op, out, x, y []float64) {
	stepX, stepY := stepOf(x, len(out)), stepOf(y, len(out))
	done := inFours(len(out))
	if done > 0 {
		applyAVX2(op, &out[0], &x[0], &y[0], done, stepX, stepY)
	}
	applyGo(op, out[done:], x[done*stepX:], y[done*stepY:], stepX, stepY)
}

func applyGo(op Op, out, x, y []float64, stepX, stepY int) {
	switch op {
	case Add:
		for i := range out {
			out[i] = x[i*stepX] + y[i*stepY]
		}
	case Subtract:
		for i := range out {
			out[i] = x[i*stepX] - y[i*stepY]
		}
	case Multiply:
		for i := range out {
			out[i] = x[i*stepX] * y[i*stepY]
		}
	case Divide:
		for i := range out {
			out[i] = x[i*stepX] / y[i*stepY]
		}
	default:
		for i := range out {
			a, b := x[i*stepX], y[i*stepY]
			if op == Larger && b > a || op == Smaller && b < a || math.IsNaN(b) {
				a = b
			}
			out[i] = a
		}
	}
}

// Compare sets out[i] to 1 where x[i] and y[i] are so related, to -1 where either
// is NaN, and else to 0. The operands are as for Apply.
func Compare(relation Relation, out []int8, x, y []float64) {
	stepX, stepY := stepOf(x, len(out)), stepOf(y, len(out))
	done := inFours(len(out))
	if done > 0 {
		compareAVX2(relation, &out[0], &x[0], &y[0], done, stepX, stepY)
	}
	for i := done; i < len(out); i++ {
		a, b := x[i*stepX], y[i*stepY]
		out[i] = answers[relation][(bit(a <= b)|bit(a >= b)<<1)&3]
	}
}

// answers are those of each relation for a NaN, and for x below, above and equal to y.
var answers = [...][4]int8{
	Less:        {-1, 1, 0, 0},
	LessOrEqual: {-1, 1, 0, 1},
	Equal:       {-1, 0, 0, 1},
	Unequal:     {-1, 1, 1, 0},
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Widen converts integers to doubles. The least integer gives missing.
func Widen(out []float64, xs []int32, missing float64) {
	out = out[:len(xs)]
	done := inFours(len(xs))
	if done > 0 {
		widenAVX2(&out[0], &xs[0], done, missing)
	}
	for i := done; i < len(xs); i++ {
		out[i] = float64(xs[i])
		if xs[i] == math.MinInt32 {
			out[i] = missing
		}
	}
}

// Roots writes the square roots of xs to out, which may be xs, and reports whether one of xs was negative.
func Roots(out, xs []float64) (negative bool) {
	out = out[:len(xs)]
	done := inFours(len(xs))
	if done > 0 {
		negative = rootsAVX2(&out[0], &xs[0], done)
	}
	for i := done; i < len(xs); i++ {
		negative = negative || xs[i] < 0
		out[i] = math.Sqrt(xs[i])
	}
	return negative
}

// Polynomial sets out[i] to the polynomial at xs[i], by Horner's rule with each product rounded.
// The coefficients start with the constant.
func Polynomial(out, xs []float64, coefficients *[8]float64) {
	out = out[:len(xs)]
	done := inFours(len(xs))
	if done > 0 {
		polynomialAVX2(&out[0], &xs[0], done, coefficients)
	}
	for i := done; i < len(xs); i++ {
		out[i] = Horner(coefficients, xs[i])
	}
}

// Horner is Polynomial at one point. It is one expression, to be inlined.
func Horner(c *[8]float64, x float64) float64 {
	return float64((float64((float64((float64((float64((float64((float64(
		c[7]*x)+c[6])*x)+c[5])*x)+c[4])*x)+c[3])*x)+c[2])*x)+c[1])*x) + c[0]
}

// Combine sets out to the sum of the columns, each times its weight, added in
// their order. The columns lie one after another, and are as long as out.
func Combine(out, columns, weights []float64) {
	columns = columns[:len(out)*len(weights)]
	if useAVX2 && len(out) >= 4 && len(weights) > 0 {
		combineAVX2(&out[0], &columns[0], &weights[0], len(out), len(weights))
		return
	}
	combineGo(out, columns, weights)
}

func combineGo(out, columns, weights []float64) {
	clear(out)
	for k, w := range weights {
		axpyGo(w, columns[k*len(out):(k+1)*len(out)], out)
	}
}
