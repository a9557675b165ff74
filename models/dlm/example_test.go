package dlm_test

import (
	"context"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/models/dlm"
)

// y follows 1 + 2 x(t) - x(t-1) + 0.5 y(t-1) exactly, and the fit finds that out.
func ExampleFit() {
	x, y := make([]float64, 40), make([]float64, 40)
	for t := 1; t < len(x); t++ {
		x[t] = math.Sin(float64(t * t))
		y[t] = 1 + 2*x[t] - x[t-1] + 0.5*y[t-1]
	}
	data := dlm.Data{Y: dlm.Series{Name: "y", Values: y}, X: []dlm.Series{{Name: "x", Values: x}}}
	m, err := dlm.Fit(context.Background(), data, dlm.Lags{X: [][]int{{0, 1}}, Y: []int{1}})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v %.2f\n", m.Names, m.Coef)

	// With x held at 1, y tends to (1 + 2 - 1) / (1 - 0.5).
	future := make([]float64, 30)
	for s := range future {
		future[s] = 1
	}
	f, err := m.Equation.Forecast(context.Background(), data, [][]float64{future}, 30, 0.95)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.2f\n", f.Mean[29])
	// Output:
	// [(Intercept) x.t x.1 y.1] [1.00 2.00 -1.00 0.50]
	// 4.00
}
