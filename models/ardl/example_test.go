package ardl_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/models/ardl"
)

// y closes half of its gap to 2 x in each period.
func Example() {
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := make([]float64, 500), make([]float64, 500)
	for t := 1; t < len(y); t++ {
		x[t] = x[t-1] + rng.NormFloat64()
		y[t] = 0.5*y[t-1] + x[t] + 0.3*rng.NormFloat64()
	}
	ctx := context.Background()
	data := ardl.Data{Y: ardl.Series{Name: "y", Values: y}, X: []ardl.Series{{Name: "x", Values: x}}}
	model, err := ardl.Fit(ctx, data, ardl.Options{})
	if err != nil {
		panic(err)
	}
	test, err := model.BoundsTest(ctx, ardl.TestOptions{})
	if err != nil {
		panic(err)
	}
	long, err := model.LongRun(context.Background())
	if err != nil {
		panic(err)
	}
	fmt.Println(model.Names)
	fmt.Printf("adjustment %.1f, long run %.1f: %s\n", model.Alpha(), long.Coef[0], test.Decision(0.05))
	// Output:
	// [(Intercept) x.t y.1]
	// adjustment 0.5, long run 2.0: rejection
}
