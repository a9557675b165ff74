package lsq

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Every window agrees with a fresh fit, also as a dummy comes and goes, and after a huge row has left.
func TestSlideMatchesRegress(t *testing.T) {
	const n = 30
	random := rand.New(rand.NewPCG(1, 2))
	cols := NewMatrix(n, 4)
	x, y := cols[:3], cols[3]
	for i := range n {
		x[0][i], x[1][i], x[2][i], y[i] = 1, float64(i/10%2), random.NormFloat64(), random.NormFloat64()
	}
	x[2][3] = 1e5
	for window := 1; window <= n; window++ {
		err := Slide(t.Context(), x, y, window, func(i int, got *Fit) error {
			from := max(0, i+1-window)
			want, err := Regress(t.Context(), [][]float64{
				x[0][from : i+1], x[1][from : i+1], x[2][from : i+1],
			}, y[from:i+1], nil)
			if err == nil && (len(got.Kept) != len(want.Kept) ||
				!(math.Abs(got.RSS-want.RSS)+math.Abs(got.Coef[0]-want.Coef[0]) < 1e-9)) {
				t.Errorf("window %d, row %d: got %+v, want %+v", window, i, got, want)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
