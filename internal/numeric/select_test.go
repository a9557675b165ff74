package numeric

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func tied(random *rand.Rand, n, distinct int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = float64(random.IntN(distinct))
	}
	return xs
}

func TestSelectAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		xs := tied(random, 1+random.IntN(50), 1+random.IntN(60))
		p := float64(random.IntN(41)) / 40
		if want, got := Quantile(slices.Sorted(slices.Values(xs)), p, 7), Select(xs, p); got != want {
			t.Fatalf("quantile %g of %v is %g, not %g", p, xs, want, got)
		}
	}
}

func TestSort(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, distinct := range []int{1, 3, 1 << 30} {
		xs := tied(random, 300_001, distinct)
		want := slices.Sorted(slices.Values(xs))
		if err := Sort(t.Context(), xs); err != nil || !slices.Equal(xs, want) {
			t.Errorf("%d distinct values are not sorted: %v", distinct, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Sort(ctx, make([]float64, 300_001)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sort returned %v", err)
	}
}

func TestPlaceRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 3000 {
		xs := make([]float64, 1+random.IntN(200))
		for i := range xs {
			xs[i] = float64(random.IntN(1 + round%300))
		}
		sorted := slices.Sorted(slices.Values(xs))
		lo := random.IntN(len(xs))
		hi := lo + 1 + random.IntN(min(5, len(xs)-lo))
		PlaceRange(xs, lo, hi, func() {})
		slices.Sort(xs[:lo])
		slices.Sort(xs[hi:])
		if !slices.Equal(xs, sorted) {
			t.Fatalf("ranks %d to %d: got %v", lo, hi, xs)
		}
	}
}
