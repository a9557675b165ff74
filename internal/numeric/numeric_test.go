package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// exactExp sums the series in 400 bits, after halving the argument twelve times.
func exactExp(x float64) *big.Float {
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(400).SetFloat64(x) }
	sum, small := number(1), number(x/4096)
	for n := 50.0; n > 0; n-- {
		sum.Add(number(1), sum.Quo(sum.Mul(sum, small), number(n)))
	}
	for range 12 {
		sum.Mul(sum, sum)
	}
	return sum
}

func ulp(x float64) float64 { return math.Nextafter(math.Abs(x), math.Inf(1)) - math.Abs(x) }

func TestExpAndLnAreWithinOneUnit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		x := (2*random.Float64() - 1) * 699 * math.Pow(10, -6*random.Float64())
		y, exact := Exp(x), exactExp(x)
		if gap, _ := exact.Sub(exact, big.NewFloat(y)).Float64(); math.Abs(gap) > 0.52*ulp(y) {
			t.Errorf("Exp(%v) is off by %.2f units", x, gap/ulp(y))
		}
		// The error of a logarithm is the relative error of its exponential.
		back := exactExp(Ln(y))
		if gap, _ := back.Sub(back.Quo(back, big.NewFloat(y)), big.NewFloat(1)).Float64(); math.Abs(gap) > 0.8*ulp(Ln(y)) {
			t.Errorf("Ln(%v) is off by %.2f units", y, gap/ulp(Ln(y)))
		}
	}
	if Exp(0) != 1 || Exp(1) != math.E || Ln(1) != 0 || Ln(math.E) != 1 || Ln(2) != math.Ln2 || !math.IsInf(Ln(0), -1) ||
		!math.IsInf(Ln(math.Inf(1)), 1) || !math.IsNaN(Ln(-1)) || Exp(-800) != 0 || math.Abs(Ln(0x1p-1074)/math.Ln2+1074) > 1e-12 {
		t.Error("a special value is wrong")
	}
}

func TestSumKeepsWhatPlainAdditionLoses(t *testing.T) {
	if got := Sum([]float64{1e16, 1, -1e16}); got != 1 {
		t.Errorf("got %v", got)
	}
	if got := Mean([]float64{math.Inf(1), 1}); !math.IsInf(got, 1) {
		t.Errorf("got %v", got)
	}
}
