package diagnose_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/tsl-lang/tsl/models/diagnose"
)

// A mean that shifts halfway is unstable.
func Example() {
	y := slices.Concat(slices.Repeat([]float64{1, -1}, 15), slices.Repeat([]float64{4, 2}, 15))
	r, err := diagnose.New(context.Background(), [][]float64{slices.Repeat([]float64{1}, len(y))}, y)
	if err != nil {
		log.Fatal(err)
	}
	path, err := r.Cusum(context.Background(), false)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("5%% value %.4f, rejected: %t\n", path.Critical[1], path.P < 0.05)
	// Output: 5% value 0.9479, rejected: true
}
