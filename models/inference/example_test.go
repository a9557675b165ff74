package inference_test

import (
	"fmt"

	"github.com/tsl-lang/tsl/models/inference"
)

// The extra hours of sleep in Student (1908).
func ExampleTTest() {
	gain := []float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}
	test, err := inference.TTest(gain, nil, inference.MeanOptions{Level: 0.95})
	if err != nil {
		panic(err)
	}
	fmt.Printf("t = %.4f, p = %.6f\n", test.T, test.P)
	// Output: t = 4.0621, p = 0.002833
}
