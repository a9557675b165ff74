package ols_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/models/ols"
)

func Example() {
	x := [][]float64{{1, 1, 1, 1, 1}, {1, 2, 3, 4, 5}}
	m, err := ols.Fit(context.Background(), x, []float64{2, 4, 5, 4, 5}, nil)
	if err != nil {
		panic(err)
	}
	leverage, err := m.Leverage(context.Background())
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f, RSS %.2f, sigma %.3f, leverage %.1f\n", m.Coef, m.RSS, m.Sigma(), leverage)
	// Output: [2.20 0.60], RSS 2.40, sigma 0.894, leverage [0.6 0.3 0.2 0.3 0.6]
}

// NIST's Wampler1 is 1 + x + ... + x^5 for x = 0..20.
func TestWampler1(t *testing.T) {
	x, y := make([][]float64, 6), make([]float64, 21)
	for j := range x {
		for i := range y {
			x[j] = append(x[j], math.Pow(float64(i), float64(j)))
			y[i] += x[j][i]
		}
	}
	m, err := ols.Fit(t.Context(), x, y, nil)
	if err != nil {
		t.Fatal(err)
	}
	for j, b := range m.Coef {
		if math.Abs(b-1) > 1e-13 {
			t.Errorf("coefficient %d is %v, want 1", j, b)
		}
	}
}

func randomProblem(n, k int) (x [][]float64, y []float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	x = make([][]float64, k+1)
	for j := range x {
		for range n {
			x[j] = append(x[j], rng.NormFloat64())
		}
	}
	return x[:k], x[k]
}

func TestWeightsActAsRepeatsAndAliasedColumnsDrop(t *testing.T) {
	x, y := randomProblem(700, 3)
	weights := make([]float64, len(y))
	longX := make([][]float64, 3)
	longY := []float64{}
	for i := range y {
		weights[i] = float64(i % 3)
		for range i % 3 {
			longY = append(longY, y[i])
			for j := range x {
				longX[j] = append(longX[j], x[j][i])
			}
		}
	}
	got, err := ols.Fit(t.Context(), [][]float64{x[0], x[1], x[0], make([]float64, 700), x[2]}, y, weights)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := ols.Fit(t.Context(), longX, longY, nil)
	if !slices.Equal(got.Kept, []int{0, 1, 4}) || !math.IsNaN(got.Coef[2]) || got.N != 466 {
		t.Fatalf("kept %v, coefficients %v, N %d", got.Kept, got.Coef, got.N)
	}
	trace := 0.0
	for _, h := range must(got.Leverage(t.Context())) {
		trace += h
	}
	for _, pair := range [][2]float64{
		{got.Coef[4], want.Coef[2]}, {got.RSS, want.RSS},
		{must(got.Unscaled(t.Context()))[0][2], must(want.Unscaled(t.Context()))[0][2]}, {trace, 3},
	} {
		if math.Abs(pair[0]/pair[1]-1) > 1e-10 {
			t.Errorf("got %v, want %v", pair[0], pair[1])
		}
	}
}

func TestBadInput(t *testing.T) {
	for name, c := range map[string]struct{ x, y, w []float64 }{
		"lengths":  {[]float64{1}, []float64{1, 2}, nil},
		"no rows":  {nil, nil, nil},
		"NaN":      {[]float64{1, math.NaN()}, []float64{1, 2}, nil},
		"tiny":     {[]float64{1e-200, 2e-200}, []float64{1, 2}, nil},
		"negative": {[]float64{1, 2}, []float64{1, 2}, []float64{1, -1}},
	} {
		if _, err := ols.Fit(t.Context(), [][]float64{c.x}, c.y, c.w); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func BenchmarkFit(b *testing.B) {
	for _, size := range [][2]int{{100, 3}, {1000000, 14}} {
		x, y := randomProblem(size[0], size[1])
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := ols.Fit(b.Context(), x, y, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
