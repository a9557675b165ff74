package breaks

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// trending returns a regression on a constant and a random walk,
// whose intercept shifts by so much after row 20.
func trending(rng *rand.Rand, n int, shift float64) Regression {
	r := Regression{X: [][]float64{slices.Repeat([]float64{1}, n), make([]float64, n)}, Y: make([]float64, n)}
	level := 0.0
	for t := range n {
		level += rng.NormFloat64()
		r.X[1][t], r.Y[t] = level, level+rng.NormFloat64()
		if t >= 20 {
			r.Y[t] += shift
		}
	}
	return r
}

func TestPartitionsAreTheBestOfAll(t *testing.T) {
	const n, h = 45, 6
	r := trending(rand.New(rand.NewPCG(1, 2)), n, 1)
	found, err := r.Partitions(t.Context(), h, 2)
	if err != nil {
		t.Fatal(err)
	}
	best := Partition{RSS: math.Inf(1)}
	for a := h; a <= n-2*h; a++ {
		for b := a + h; b <= n-h; b++ {
			if p, _ := r.Partition(t.Context(), []int{a, b}); p.RSS < best.RSS {
				best = p
			}
		}
	}
	if !slices.Equal(found[2].Breaks, best.Breaks) || math.Abs(found[2].BIC-best.BIC) > 1e-9 {
		t.Errorf("got %v, want %v", found[2], best)
	}
	scan, err := r.Scan(t.Context(), h, n-h)
	if err != nil || scan.Best != found[1].Breaks[0] || math.Abs(scan.RSS-found[1].RSS) > 1e-9 {
		t.Errorf("the largest F is %v (%v), but the best break %v", scan, err, found[1])
	}
}

func TestScanHoldsItsLevelWithATrendingRegressor(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	r := trending(rng, 50, 0)
	null, err := r.Null(t.Context(), 7, 43)
	if err != nil {
		t.Fatal(err)
	}
	rejections := 0
	for range 1000 {
		for i, x := range r.X[1] {
			r.Y[i] = 3 + 2*x + 5*rng.NormFloat64()
		}
		if scan, _ := r.Scan(t.Context(), 7, 43); null.P(SupF, SupF.Of(scan.F)) <= 0.05 {
			rejections++
		}
	}
	if rejections < 30 || rejections > 70 {
		t.Errorf("%d rejections in 1000", rejections)
	}
}

// Bai (1997) gives 7.7 and 11.0 for the 95% and 97.5% points of the symmetric case.
func TestArgmaxQuantiles(t *testing.T) {
	law := argmax{1, 1}
	if a, b := law.quantile(0.95), law.quantile(0.025); math.Abs(a-7.7) > 0.05 || math.Abs(b+11) > 0.05 {
		t.Error(a, b)
	}
}

func ExampleRegression_Partitions() {
	y := []float64{1.1, 0.9, 1.0, 1.2, 0.8, 1.0, 3.1, 2.9, 3.0, 3.2, 2.8, 3.0}
	mean := Regression{X: [][]float64{slices.Repeat([]float64{1}, len(y))}, Y: y}
	partitions, err := mean.Partitions(context.Background(), 3, 2)
	if err != nil {
		panic(err)
	}
	fmt.Println(partitions[ByBIC(partitions)].Breaks)
	// Output: [6]
}
