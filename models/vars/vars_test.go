package vars_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/vars"
)

// walks has a random walk x, a series y that follows it a period later, and a walk z of its own.
func walks(n int) vars.Data {
	r := rand.New(rand.NewPCG(1, 2))
	x, y, z := make([]float64, n), make([]float64, n), make([]float64, n)
	for t := 1; t < n; t++ {
		x[t] = x[t-1] + r.NormFloat64()
		y[t] = x[t-1] + r.NormFloat64()
		z[t] = z[t-1] + r.NormFloat64()
	}
	return vars.Data{Y: []ardl.Series{{Name: "y", Values: y}, {Name: "x", Values: x}, {Name: "z", Values: z}}}
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func Example() {
	ctx := context.Background()
	m := must(vars.Fit(ctx, walks(200), vars.Spec{Lags: 1, Terms: vars.Terms{Constant: true}}))
	todaYamamoto := must(m.Causality(ctx, 1))
	test := must(todaYamamoto.Test(ctx, vars.Hypothesis{From: []int{1}, To: []int{0}}))
	fmt.Println("x helps to predict y:", test.P < 0.01)
	// Output: x helps to predict y: true
}

// The residuals in levels are those of the error-correction form only if every term was carried over rightly.
// Least squares leaves them orthogonal to the relations.
func TestLevelsKeepEveryTerm(t *testing.T) {
	all := []vars.Terms{{}, {Constant: true}, {Trend: true}, {Constant: true, Trend: true}}
	for _, outside := range all {
		for _, inside := range all {
			c := must(vars.Correct(t.Context(), walks(80), vars.Spec{
				Lags:    3,
				Rank:    1,
				Terms:   outside,
				Inside:  inside,
				TwoStep: true,
				Season:  4,
			}))
			for _, u := range c.Levels.Residuals {
				product := 0.0
				for i, relation := range c.Relations[0] {
					product += relation * u[i]
				}
				if math.Abs(product) > 1e-8 {
					t.Errorf("outside %v, inside %v: the product is %g", outside, inside, product)
				}
			}
		}
	}
}

func TestResamplesDoNotDependOnTheCores(t *testing.T) {
	run := func(ctx context.Context) []float64 {
		m := must(vars.Fit(ctx, walks(60), vars.Spec{Lags: 2, Terms: vars.Terms{Constant: true}}))
		lower, _, err := m.Bands(ctx, vars.Impulse{Steps: 4, Orthogonal: true},
			50, 0.9, rand.New(rand.NewPCG(3, 4)).IntN)
		p := must(must(m.Causality(ctx, 1)).Bootstrap(ctx,
			vars.Hypothesis{From: []int{2}, To: []int{0}}, 99, 5))
		return append(must(lower, err).Path(1, 0), p)
	}
	if one, all := run(work.Serial(t.Context())), run(t.Context()); !slices.Equal(one, all) {
		t.Errorf("%v on one core, %v on all", one, all)
	}
}
