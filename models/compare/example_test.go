package compare_test

import (
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/models/compare"
)

func ExampleErrors() {
	y := []float64{2, 4, 5}
	forecast := []float64{math.NaN(), 3, 8}
	m := compare.Errors(y, forecast)
	fmt.Println(m.ME, m.MAE, compare.HitRatio(y, forecast, false))
	// Output: -1 2 1
}

// The squared errors differ by 1, 4, 1 and 4: a mean of 2.5 with a standard error of 0.75.
func ExampleDieboldMariano() {
	y := []float64{0, 0, 0, 0}
	test, err := compare.DieboldMariano(y, []float64{1, 2, 1, 2}, y, compare.Plain)
	fmt.Printf("%.3f %v\n", test.Statistic, err)
	// Output: 3.333 <nil>
}
