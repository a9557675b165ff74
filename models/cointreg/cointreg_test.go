package cointreg

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/tsl-lang/tsl/models/ardl"
)

// endogenous returns y = 1 + 2 x + u, where u is autocorrelated and moves with the change in x.
func endogenous(rng *rand.Rand, n int) Data {
	x, y := make([]float64, n), make([]float64, n)
	level, noise := 0.0, 0.0
	for t := range n {
		change := rng.NormFloat64()
		level += change
		noise = 0.3*noise + rng.NormFloat64()
		x[t], y[t] = level, 1+2*level+2*change+noise
	}
	return Data{Y: ardl.Series{Name: "y", Values: y}, X: []ardl.Series{{Name: "x", Values: x}}}
}

// Least squares is biased on these data. Each method's t values must be nearly standard normal.
func TestTValuesAreNearlyNormal(t *testing.T) {
	const samples = 400
	for _, method := range []Method{FMOLS, DOLS, CCR} {
		rng := rand.New(rand.NewPCG(1, 2))
		var mean, squares float64
		for range samples {
			m, err := Fit(t.Context(), endogenous(rng, 1000), Options{Method: method, Trend: true})
			if err != nil {
				t.Fatal(err)
			}
			z := (m.Coef[1] - 2) / m.StdErrors()[1]
			mean += z / samples
			squares += z * z / samples
		}
		if math.Abs(mean) > 0.25 || squares < 0.75 || squares > 1.35 {
			t.Errorf("%s: the t values have mean %.2f and mean square %.2f", method, mean, squares)
		}
	}
}

func ExampleFit() {
	m, err := Fit(context.Background(), endogenous(rand.New(rand.NewPCG(3, 4)), 2000), Options{Method: DOLS})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s: %.1f\n", m.Names[1], m.Coef[1])
	// Output: x: 2.0
}
