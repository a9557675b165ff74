package numeric

import (
	"math"
	"sync"
)

// Exp and Ln look up a nearby point in a table and add a short series (Tang
// 1989 and 1990, ACM Transactions on Mathematical Software 15 and 16). They
// nearly always give the nearest double, as R's do, on every processor, and
// take half the time of package math's.

const (
	tableBits = 7
	tableSize = 1 << tableBits
	// ln2High has few enough bits that its products with an exponent are exact.
	ln2High = 0x1.62e42fefp-1
	ln2Low  = math.Ln2 - ln2High
	// lowest is the bits of 0.6875. Ln scales its argument to between that and twice that.
	lowest = 0x3FE6 << 48
)

// A pair is the unevaluated sum of two doubles.
type pair struct{ high, low float64 }

func (a pair) plus(b pair) pair {
	t := Total{a.high, a.low + b.low}.Plus(b.high)
	high := t.sum + t.lost
	return pair{high, t.lost - (high - t.sum)}
}

func (a pair) times(b pair) pair {
	high := float64(a.high * b.high)
	return pair{high, 0}.plus(pair{math.FMA(a.high, b.high, -high) + a.high*b.low + a.low*b.high, 0})
}

// exp sums the series, for an argument below 1.
func (a pair) exp() pair {
	sum := pair{1, 0}
	for n := 24.0; n > 0; n-- {
		sum = sum.times(a).times(pair{1 / n, math.FMA(-1/n, n, 1) / n}).plus(pair{1, 0})
	}
	return sum
}

type tables struct {
	power [tableSize]pair // 2^(i/128), and its relative error
	near  [tableSize]struct {
		inverse float64 // of a point in the ith interval
		log     pair    // of that point
	}
}

var table = sync.OnceValue(func() *tables {
	t, power := &tables{}, pair{1, 0}
	step := pair{ln2High / tableSize, 0}.plus(pair{ln2Low / tableSize, 0}).exp()
	for i := range uint64(tableSize) {
		t.power[i], power = pair{power.high, power.low / power.high}, power.times(step)
		inverse := 1 / math.Float64frombits(lowest+i<<(52-tableBits)+1<<(51-tableBits))
		if math.Abs(inverse-1) < 0.5/tableSize {
			inverse = 1 // so that nothing cancels near 1
		}
		// One step of Newton's method corrects a rounded logarithm.
		high := math.Round(-math.Log(inverse)*0x1p42) / 0x1p42
		t.near[i].inverse, t.near[i].log = inverse, pair{
			high, -pair{high, 0}.exp().times(pair{inverse, 0}).plus(pair{-1, 0}).high,
		}
	}
	return t
})

// Exp is e to the x.
func Exp(x float64) float64 {
	xs := [1]float64{x}
	table().exps(xs[:], xs[:])
	return xs[0]
}

// Ln is the natural logarithm.
func Ln(x float64) float64 {
	xs := [1]float64{x}
	table().lns(xs[:], xs[:])
	return xs[0]
}

// Exps writes Exp of each of xs to out. A NaN stays as it is.
func Exps(out, xs []float64) {
	t := table()
	for len(xs) > 0 {
		// The assembly stops before four numbers of which one is unusual.
		done := expsInFours(out, xs, t)
		next := min(done+4, len(xs))
		t.exps(out[done:next], xs[done:next])
		out, xs = out[next:], xs[next:]
	}
}

func (t *tables) exps(out, xs []float64) {
	const shift = 0x1.8p52 // adding it leaves a whole number in the low bits
	for i, x := range xs {
		if !(math.Abs(x) < 700) {
			out[i] = x
			if !math.IsNaN(x) {
				out[i] = math.Exp(x)
			}
			continue
		}
		k := float64(x*(tableSize/math.Ln2)) + shift
		bits := math.Float64bits(k)
		k -= shift
		r := x - k*(ln2High/tableSize) - k*(ln2Low/tableSize)
		p, r2 := t.power[bits%tableSize], r*r
		scale := math.Float64frombits(math.Float64bits(p.high) + bits>>tableBits<<52)
		out[i] = scale + scale*(p.low+r+r2*(1.0/2+r*(1.0/6))+r2*r2*(1.0/24+r*(1.0/120)))
	}
}

// Lns writes Ln of each of xs to out, and reports whether one was negative. A NaN stays as it is.
func Lns(out, xs []float64) (negative bool) {
	t := table()
	for len(xs) > 0 {
		done := lnsInFours(out, xs, t)
		next := min(done+4, len(xs))
		negative = t.lns(out[done:next], xs[done:next]) || negative
		out, xs = out[next:], xs[next:]
	}
	return negative
}

func (t *tables) lns(out, xs []float64) (negative bool) {
	for i, x := range xs {
		if !(x >= 0x1p-1022 && x <= math.MaxFloat64) {
			out[i], negative = x, negative || x < 0
			if !math.IsNaN(x) {
				out[i] = math.Log(x*0x1p64) - 64*math.Ln2
			}
			continue
		}
		offset := math.Float64bits(x) - lowest
		near := &t.near[offset>>(52-tableBits)%tableSize]
		k := float64(int64(offset) >> 52)
		r := math.FMA(math.Float64frombits(math.Float64bits(x)-offset>>52<<52), near.inverse, -1)
		whole := k*ln2High + near.log.high
		high, r2 := whole+r, r*r
		series := -1.0/2 + r*(1.0/3) + r2*(-1.0/4+r*(1.0/5)) + r2*r2*(-1.0/6+r*(1.0/7)+r2*(-1.0/8))
		out[i] = high + (whole - high + r + k*ln2Low + near.log.low + r2*series)
	}
	return negative
}
