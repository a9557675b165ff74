package value

import (
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// maxWholePower is the largest whole exponent that is taken by multiplying.
const maxWholePower = 1024

// power is x^y.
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
	case y == math.Floor(y) && math.Abs(y) <= maxWholePower:
		return finishPower(wholePower(x, int(math.Abs(y))), x, y)
	case isModerate(x, y):
		return fractionalPower(x, math.Log(x), y)
	}
	return math.Pow(x, y)
}

// A wide number is the unevaluated sum of two doubles.
type wide struct{ high, low float64 }

func (a wide) times(b wide) wide {
	p := float64(a.high * b.high)
	e := math.FMA(a.high, b.high, -p) + (float64(a.high*b.low) + float64(a.low*b.high))
	high := p + e
	return wide{high, e - (high - p)}
}

// wholePower is x^n for n > 0. It squares and multiplies in twice the precision,
// so that 10^-5 is the double nearest to it; math.Pow can be off in the last place.
func wholePower(x float64, n int) wide {
	square := wide{x, 0}
	for ; n&1 == 0; n >>= 1 {
		square = square.times(square)
	}
	result := square
	for n >>= 1; n > 0; n >>= 1 {
		square = square.times(square)
		if n&1 == 1 {
			result = result.times(square)
		}
	}
	return result
}

// finishPower is x^y for a whole y, from the wholePower of its size.
func finishPower(w wide, x, y float64) float64 {
	z := w.high
	if y < 0 {
		z = 1 / z
		z += float64(z * (math.FMA(-z, w.high, 1) - float64(z*w.low)))
	}
	if math.Abs(z) > 1e-290 && math.Abs(z) < 1e290 {
		return z
	}
	return math.Pow(x, y)
}

// isModerate reports whether no step of fractionalPower can overflow or underflow.
func isModerate(x, y float64) bool {
	return x > 1e-15 && x < 1e15 && math.Abs(y) < 16 && math.Abs(y) != 0.5
}

// fractionalPower gives what math.Pow does, without its care for the range: the
// nearest whole power, times exp of the rest.
func fractionalPower(x, logX, y float64) float64 {
	whole := int(math.Abs(y))
	fraction := math.Abs(y) - float64(whole)
	if fraction > 0.5 {
		whole++
		fraction--
	}
	z := math.Exp(fraction * logX)
	for ; whole > 0; whole >>= 1 {
		if whole&1 == 1 {
			z *= x
		}
		x *= x
	}
	if y < 0 {
		return 1 / z
	}
	return z
}

// powers fills out from operands of its length, or of one element.
func powers(out, x, y []float64) {
	switch {
	case len(y) == 1 && y[0] == 2:
		kernel.Apply(kernel.Multiply, out, x, x)
	case len(x) == 1 && len(y) > 8 && x[0] > 0 && x[0] != 1:
		powersOf(x[0], out, y)
	case len(y) == 1 && len(x) > 8 && y[0] != math.Floor(y[0]):
		fractionalPowers(out, x, y[0])
	default:
		stepX, stepY := min(len(x)-1, 1), min(len(y)-1, 1)
		for i := range out {
			out[i] = power(x[i*stepX], y[i*stepY])
		}
	}
}

// fractionalPowers takes some logarithms first, so that no exponential waits for its own.
func fractionalPowers(out, xs []float64, y float64) {
	var logs [32]float64
	for part := range slices.Chunk(xs, len(logs)) {
		for i, x := range part {
			logs[i] = math.Log(x)
		}
		for i, x := range part {
			if x != 1 && isModerate(x, y) {
				out[i] = fractionalPower(x, logs[i], y)
			} else {
				out[i] = power(x, y)
			}
		}
		out = out[len(part):]
	}
}

// powersOf raises one positive base to many exponents, as in
// beta^(0:n). They share its logarithm and its squares.
func powersOf(x float64, out, exponents []float64) {
	reach := float64(min(maxWholePower, 4*len(exponents)))
	var room [32]wide
	table := append(room[:1], wide{x, 0}) // of wholePower, as far as known
	top, logX := 1, math.NaN()
	for i, y := range exponents {
		switch size := math.Abs(y); {
		case y != math.Floor(y) && isModerate(x, y):
			if math.IsNaN(logX) {
				logX = math.Log(x)
			}
			out[i] = fractionalPower(x, logX, y)
		case y != math.Floor(y) || size <= 2 || size > reach:
			out[i] = power(x, y)
		default:
			for n := len(table); n <= int(size); n++ {
				if n == 2*top {
					table = append(table, table[top].times(table[top]))
					top = n
				} else {
					table = append(table, table[n-top].times(table[top]))
				}
			}
			out[i] = finishPower(table[int(size)], x, y)
		}
	}
}
