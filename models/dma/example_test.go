package dma_test

import (
	"context"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/models/dma"
)

// The series follows one regressor for 100 periods, and then the other.
func ExampleAverage() {
	d := dma.Data{X: make([][]float64, 2)}
	for t := range 200 {
		x := []float64{math.Sin(float64(t)), math.Cos(2.3 * float64(t))}
		d.X[0], d.X[1] = append(d.X[0], x[0]), append(d.X[1], x[1])
		d.Y = append(d.Y, x[t/100]+0.1*math.Sin(float64(t*t)))
	}
	fit, err := dma.Average(context.Background(), d, 0.95, []float64{0.9},
		dma.Options{Filter: dma.Filter{V: 1, W: 1}})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, t := range []int{99, 199} {
		fmt.Printf("period %d: %.0f x1 + %.0f x2\n", t+1, math.Abs(fit.Coef[1][t]), math.Abs(fit.Coef[2][t]))
	}
	// Output:
	// period 100: 1 x1 + 0 x2
	// period 200: 0 x1 + 1 x2
}
