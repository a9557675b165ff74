package numeric

import (
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

var useAVX2 = kernel.Name() != "portable"

// four is a constant in each lane of a register.
type four [4]float64

func spread(x float64) four { return four{x, x, x, x} }

func spreadBits(bits uint64) four { return spread(math.Float64frombits(bits)) }

// constants are those of exps and lns, for the assembly, which takes the same steps on four numbers at once.
type constants struct {
	magnitude, one                         four
	half, third, quarter, fifth, sixth     four
	seventh, eighth, over24, over120       four
	limit, scale, shift, stepHigh, stepLow four
	least, most, origin, ln2High, ln2Low   four
	bias, index                            four
}

var inLanes = constants{
	magnitude: spreadBits(1<<63 - 1), one: spread(1),
	half: spread(1.0 / 2), third: spread(1.0 / 3), quarter: spread(1.0 / 4), fifth: spread(1.0 / 5),
	sixth: spread(1.0 / 6), seventh: spread(1.0 / 7), eighth: spread(1.0 / 8),
	over24: spread(1.0 / 24), over120: spread(1.0 / 120),

	limit: spread(700), scale: spread(tableSize / math.Ln2), shift: spread(0x1.8p52),
	stepHigh: spread(ln2High / tableSize), stepLow: spread(ln2Low / tableSize),

	least: spread(0x1p-1022), most: spread(math.MaxFloat64), origin: spreadBits(lowest),
	ln2High: spread(ln2High), ln2Low: spread(ln2Low),
	// The exclusive or with bias makes a signed exponent of 12 bits the double 2^52 + 2048 + that.
	bias: spread(0x1p52 + 2048), index: spreadBits(tableSize - 1),
}

// expsInFours does the start of exps, and tells how many numbers it took.
func expsInFours(out, xs []float64, t *tables) int {
	if !useAVX2 || len(xs) < 4 {
		return 0
	}
	return expsAVX2(out[:len(xs)], xs, t, &inLanes)
}

// lnsInFours is the same for lns.
func lnsInFours(out, xs []float64, t *tables) int {
	if !useAVX2 || len(xs) < 4 {
		return 0
	}
	return lnsAVX2(out[:len(xs)], xs, t, &inLanes)
}

// sumInFours adds xs, or with ys the products of their
// deviations, in four lanes. It tells how many terms it took.
func sumInFours(sums *laneSums, xs, ys []float64, meanX, meanY float64) int {
	if !useAVX2 {
		return 0
	}
	n := len(xs) &^ 3
	if ys != nil {
		ys = ys[:n]
	}
	sumAVX2(sums, xs[:n], ys, meanX, meanY, &inLanes)
	return n
}

//go:noescape
func expsAVX2(out, xs []float64, t *tables, c *constants) int

//go:noescape
func lnsAVX2(out, xs []float64, t *tables, c *constants) int

//go:noescape
func sumAVX2(sums *laneSums, xs, ys []float64, meanX, meanY float64, c *constants)
