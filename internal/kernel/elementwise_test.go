package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// awkward draws n numbers, with ties, zeros of both signs, infinities and NaN among them.
func awkward(rng *rand.Rand, n int) []float64 {
	special := []float64{0, math.Copysign(0, -1), 1, -1, math.Inf(1), math.Inf(-1), math.NaN()}
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = rng.NormFloat64()
		if rng.IntN(3) == 0 {
			xs[i] = special[rng.IntN(len(special))]
		}
	}
	return xs
}

func sameBits(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

func TestOperatorsGiveWhatEachPairDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n < 70; n++ {
		for _, lengths := range [][2]int{{n, n}, {n, 1}, {1, n}} {
			x, y := awkward(rng, lengths[0]), awkward(rng, lengths[1])
			for op := Add; op <= Smaller; op++ {
				got, want := make([]float64, n), make([]float64, n)
				Apply(op, got, x, y)
				applyGo(op, want, x, y, stepOf(x, n), stepOf(y, n))
				if !slices.EqualFunc(got, want, sameBits) {
					t.Fatalf("operation %d of %v and %v gives %v, want %v", op, x, y, got, want)
				}
			}
			for relation := Less; relation <= Unequal; relation++ {
				got := make([]int8, n)
				Compare(relation, got, x, y)
				for i := range got {
					a, b := x[i%len(x)], y[i%len(y)]
					want := int8(bit([]bool{a < b, a <= b, a == b, a != b}[relation]))
					if math.IsNaN(a) || math.IsNaN(b) {
						want = -1
					}
					if got[i] != want {
						t.Fatalf("relation %d of %v and %v gives %d", relation, a, b, got[i])
					}
				}
			}
		}
	}
}

func TestRootsAndWidening(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 1; n < 40; n++ {
		for odd := range n + 1 { // the place of the one negative number, or past the end
			whole := make([]int32, n)
			wide := make([]float64, n)
			roots := make([]float64, n)
			for i := range whole {
				whole[i] = rng.Int32()
			}
			if odd < n {
				whole[odd] = math.MinInt32
			}
			Widen(wide, whole, -7)
			if negative := Roots(roots, wide); negative != (odd < n) {
				t.Fatalf("%v: negative is %v", wide, negative)
			}
			for i, x := range wide {
				if x != max(float64(whole[i]), -7) || !sameBits(roots[i], math.Sqrt(x)) {
					t.Fatalf("%d gives %v, with the root %v", whole[i], x, roots[i])
				}
			}
		}
	}
}

func TestCombineAddsInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for n := range 45 {
		for count := range 6 {
			columns, weights := make([]float64, n*count), make([]float64, count)
			for i := range columns {
				columns[i], weights[i%count] = rng.NormFloat64(), rng.NormFloat64()
			}
			got := awkward(rng, n)
			want := make([]float64, n)
			Combine(got, columns, weights)
			combineGo(want, columns, weights)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-14 }) {
				t.Fatalf("%d by %d: %v, want %v", n, count, got, want)
			}
		}
	}
}
