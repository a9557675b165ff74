package quantreg_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tsl-lang/tsl/models/quantreg"
)

// The median line passes over an outlier.
func Example() {
	ctx := context.Background()
	z := [][]float64{{1, 1, 1, 1, 1}, {1, 2, 3, 4, 5}}
	problem, err := quantreg.New(ctx, z, []float64{5, 8, 1000, 14, 17}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fit, err := problem.Fit(ctx, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(fit.Coef)
	// Output: [2 3]
}
