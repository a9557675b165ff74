package qardl_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/models/qardl"
)

// The long run of y[t] = 0.5 y[t-1] + x[t] + u[t] is 2 at every quantile.
func Example() {
	random := rand.New(rand.NewPCG(1, 2))
	y, x := make([]float64, 2000), make([]float64, 2000)
	for t := 1; t < len(y); t++ {
		x[t] = x[t-1] + random.NormFloat64()
		y[t] = 0.5*y[t-1] + x[t] + random.NormFloat64()
	}
	model, err := qardl.Fit(context.Background(), qardl.Data{Y: y, X: [][]float64{x}},
		qardl.Options{Orders: qardl.Orders{P: 1, Q: 1, Constant: true}, Tau: []float64{0.25, 0.5, 0.75}})
	if err != nil {
		log.Fatal(err)
	}
	beta, err := model.Estimates(context.Background(), qardl.Beta)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", beta.Value)
	// Output: [2.0 2.0 2.0]
}
