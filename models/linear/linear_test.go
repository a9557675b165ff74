package linear_test

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/models/linear"
)

// The mean of 1, 2, 3 and 6 is 3, and White's variance of it is (4 + 1 + 0 + 9) / 16.
func Example() {
	ctx := context.Background()
	r, _ := linear.New(ctx, [][]float64{{1, 1, 1, 1}}, []float64{1, 2, 3, 6}, nil)
	cov, _ := r.HC(ctx, 0)
	wald, _ := linear.Zero(1, []int{0}).Wald(ctx, []float64{3}, cov)
	fmt.Printf("%.3f %.3f\n", cov[0][0], wald)
	// Output: 0.875 10.286
}
