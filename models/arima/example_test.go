package arima_test

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/models/arima"
)

// A random walk with drift goes on by its mean change.
func ExampleFit() {
	ctx := context.Background()
	m, err := arima.Fit(ctx, []float64{0, 1, 4, 5, 8, 9, 12}, arima.Spec{Order: arima.Order{D: 1}, Drift: true})
	if err != nil {
		panic(err)
	}
	mean, se, err := m.Forecast(ctx, 2, nil)
	fmt.Printf("%v: %.2f, s.e. %.2f, %v\n", m.Spec, mean, se, err)
	// Output: ARIMA(0,1,0) with drift: [14.00 16.00], s.e. [1.00 1.41], <nil>
}
