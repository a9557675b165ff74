package markov_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/models/markov"
)

// simulate alternates 50 calm periods about 0 with 50 rough ones about 5.
func simulate(n int) (z [][]float64, y []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for t := range n {
		rough := float64(t / 50 % 2)
		y = append(y, 5*rough+(1+rough)*random.NormFloat64())
	}
	return [][]float64{slices.Repeat([]float64{1}, n)}, y
}

func ExampleFit() {
	z, y := simulate(2000)
	m, err := markov.Fit(context.Background(), z, y)
	if err != nil {
		panic(err)
	}
	fmt.Printf("gap %.0f, sigma %.0f, stay %.2f\n", m.Coef[1][0]-m.Coef[0][0], m.Sigma, m.Stay)
	// Output: gap 5, sigma [1 2], stay [0.98 0.98]
}

// Both densities of a far outlier underflow, and the filter goes on in the rough regime.
func TestOutlier(t *testing.T) {
	z, y := simulate(400)
	m, err := markov.Fit(t.Context(), z, y)
	if err != nil {
		t.Fatal(err)
	}
	y[10] = 1e6
	if got, want := m.Forecast(z, y)[11],
		m.Stay[1]*m.Coef[1][0]+(1-m.Stay[1])*m.Coef[0][0]; !(math.Abs(got-want) < 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkFit(b *testing.B) {
	z, y := simulate(400)
	for b.Loop() {
		if _, err := markov.Fit(b.Context(), z, y); err != nil {
			b.Fatal(err)
		}
	}
}
