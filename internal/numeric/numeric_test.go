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
		if gap, _ := back.Sub(back.Quo(back, big.NewFloat(y)), big.NewFloat(1)).
			Float64(); math.Abs(gap) > 0.8*ulp(Ln(y)) {
			t.Errorf("Ln(%v) is off by %.2f units", y, gap/ulp(Ln(y)))
		}
	}
	if Exp(0) != 1 || Exp(1) != math.E || Ln(1) != 0 || Ln(math.E) != 1 ||
		Ln(2) != math.Ln2 || !math.IsInf(Ln(0), -1) ||
		!math.IsInf(Ln(math.Inf(1)), 1) || !math.IsNaN(Ln(-1)) ||
		Exp(-800) != 0 || math.Abs(Ln(0x1p-1074)/math.Ln2+1074) > 1e-12 {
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

func TestFourAtATimeChangesNoBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	same := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	unusual := []float64{0, 1, -800, 800, 5e-324, 1e308, math.Inf(1), math.NaN()}
	for round := range 20000 {
		xs, ys := make([]float64, 1+rng.IntN(100)), make([]float64, 100)
		for i := range xs {
			switch ys[i] = rng.NormFloat64(); round % 4 {
			case 0:
				xs[i] = rng.NormFloat64()
			case 1: // so that sums cancel, and means lie halfway between doubles
				xs[i] = float64(rng.IntN(21)-10) / 10
			case 2:
				xs[i] = math.Ldexp(rng.NormFloat64(), rng.IntN(120)-60)
			default:
				xs[i] = math.Exp(100 * rng.NormFloat64())
			}
		}
		if round%7 == 0 {
			xs[rng.IntN(len(xs))] = unusual[rng.IntN(len(unusual))]
		}
		n := float64(len(xs))
		total := TotalOf(xs)
		if !same(Sum(xs), total.Value()) || !same(Mean(xs), total.Over(n)) ||
			!same(Covariance(xs, ys, 0.1, 0.2), CrossDeviations(xs, ys, 0.1, 0.2).Over(n-1)) {
			t.Fatalf("a sum of %v differs", xs)
		}
		exps, lns := make([]float64, len(xs)), make([]float64, len(xs))
		Exps(exps, xs)
		Lns(lns, xs)
		for i, x := range xs {
			if !same(exps[i], Exp(x)) || !same(lns[i], Ln(x)) {
				t.Fatalf("%v gives %v and %v, want %v and %v", x, exps[i], lns[i], Exp(x), Ln(x))
			}
		}
	}
}
