package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 70 {
		x, y := make([]float64, n), make([]float64, n+1)
		a, b := make([]Lanes, n), make([]Lanes, n)
		for i := range n {
			x[i], y[i] = rng.NormFloat64(), rng.NormFloat64()
			for l := range Width {
				a[i][l], b[i][l] = rng.NormFloat64(), rng.NormFloat64()
			}
		}
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }
		if got, want := Dot(x, y), dotGo(x, y); !near(got, want) {
			t.Errorf("Dot, n = %d: %v, want %v", n, got, want)
		}
		twin := slices.Clone(y)
		Axpy(0.3, x, y)
		axpyGo(0.3, x, twin)
		if !slices.EqualFunc(y, twin, near) {
			t.Errorf("Axpy, n = %d: %v, want %v", n, y, twin)
		}
		if rows := n / 7; rows*(rows+1)/2 <= n {
			packedRankOneGo(twin, y, 0.3, x[:rows])
			PackedRankOne(y, y, 0.3, x[:rows])
			if !slices.EqualFunc(y, twin, near) {
				t.Errorf("PackedRankOne, %d rows: %v, want %v", rows, y, twin)
			}
		}
		got := Lanes{1, 2, 3}
		want := Lanes{1, 2, 3}
		AddDot(&got, a, b)
		addDotGo(&want, a, b)
		if !slices.EqualFunc(got[:], want[:], near) {
			t.Errorf("AddDot, n = %d: %v, want %v", n, got, want)
		}
	}
}
