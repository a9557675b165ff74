package lsq

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// HAC works in row blocks and in an orthonormal basis. It must equal the
// double sum that defines it, across blocks and across gaps.
func TestHACAgreesWithItsDefinition(t *testing.T) {
	const n = 2*blockRows + 40
	rng := rand.New(rand.NewPCG(5, 6))
	data := NewMatrix(n, 4)
	gapped := make([]int, n)
	for i := range n {
		for _, col := range data {
			col[i] = 1 + rng.NormFloat64()
		}
		gapped[i] = i + 2*(i/7)
	}
	x, y := data[:3], data[3]
	fit, err := Regress(t.Context(), x, y, nil)
	if err != nil {
		t.Fatal(err)
	}
	e := fit.Residuals(x, y)
	for _, periods := range [][]int{nil, gapped} {
		for _, lags := range []int{0, 5, blockRows + 9, 3 * n} {
			meat := NewMatrix(3, 3)
			for s := range n {
				for u := range n {
					apart := s - u
					if periods != nil {
						apart = periods[s] - periods[u]
					}
					w := max(1-math.Abs(float64(apart))/float64(lags+1), 0) * e[s] * e[u] * n / (n - 3)
					for c := range 9 {
						meat[c/3][c%3] += w * x[c/3][s] * x[c%3][u]
					}
				}
			}
			want := must(Transform(t.Context(), must(fit.Covariance(t.Context(), 1)), meat))
			got, _ := fit.HAC(t.Context(), x, e, periods, lags)
			for c := range 9 {
				if g, w := got[c/3][c%3], want[c/3][c%3]; !(math.Abs(g/w-1) < 1e-8) {
					t.Errorf("%d lags, gaps %v: entry %d is %v, want %v", lags, periods != nil, c, g, w)
				}
			}
		}
	}
}

func TestHC3RefusesLeverageOne(t *testing.T) {
	x := [][]float64{{1, 1, 1, 1}, {0, 0, 1, 0}}
	y := []float64{1, 3, 2, 5}
	fit := must(Solve(t.Context(), x, y))
	if _, err := fit.HC(t.Context(), x, fit.Residuals(x, y), 3); !errors.Is(err, errLeverage) {
		t.Errorf("got %v", err)
	}
}

func TestCubicStepsStopWhenCancelled(t *testing.T) {
	const k = 100
	x := NewMatrix(k, k)
	for j := range x {
		x[j][j] = 1
	}
	fit := must(Solve(t.Context(), x, x[0]))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, run := range map[string]func() error{
		"Solve":        func() error { _, err := Solve(ctx, x, x[0]); return err },
		"Covariance":   func() error { _, err := fit.Covariance(ctx, 1); return err },
		"CovarianceOf": func() error { _, err := fit.CovarianceOf(ctx, x, 1); return err },
		"Quadratic":    func() error { _, err := fit.Quadratic(ctx, x, k); return err },
		"Restriction":  func() error { _, err := fit.Restriction(ctx, x, x[0]); return err },
		"Transform":    func() error { _, err := Transform(ctx, x, x); return err },
		"Wald":         func() error { _, err := Wald(ctx, x[0], x); return err },
	} {
		if err := run(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s returned %v", name, err)
		}
	}
}
