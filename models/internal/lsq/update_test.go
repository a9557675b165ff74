package lsq

import (
	"math"
	"math/rand/v2"
	"testing"
)

// After every row the updater agrees with a fresh fit, also while a dummy is
// still zero or still equal to the intercept.
func TestUpdaterMatchesRegress(t *testing.T) {
	const n = 40
	random := rand.New(rand.NewPCG(1, 2))
	cols := NewMatrix(n, 5)
	x, y := cols[:4], cols[4]
	for i := range n {
		x[0][i], x[1][i], x[2][i], x[3][i] = 1, float64(i/20), float64(1-min(i/9, 1)), 100+random.NormFloat64()
		y[i] = x[3][i] + random.NormFloat64()
	}
	u, count := NewUpdater(4), 0
	for i := range n {
		before := must(u.Fit(t.Context()))
		w, ok := u.Add(x, y, i)
		want, err := Regress(t.Context(), [][]float64{x[0][:i+1], x[1][:i+1], x[2][:i+1], x[3][:i+1]},
			y[:i+1], nil)
		if got := must(u.Fit(t.Context())); err != nil || len(got.Kept) != len(want.Kept) ||
			math.Abs(got.RSS-want.RSS) > 1e-9 || math.Abs(got.Coef[0]-want.Coef[0]) > 1e-7 {
			t.Fatalf("row %d: got %+v, want %+v (%v)", i, got, want, err)
		}
		if ok {
			count++
			if miss := before.Residuals(x, y)[i]; math.Abs(w-
				miss/math.Sqrt(1+must(before.Quadratic(t.Context(), x, n))[i])) > 1e-9 {
				t.Errorf("row %d: recursive residual %v for a forecast error of %v", i, w, miss)
			}
		}
	}
	if count != n-4 {
		t.Errorf("%d recursive residuals, want %d", count, n-4)
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
