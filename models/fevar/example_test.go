package fevar_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/models/fevar"
)

// In a short panel least squares understates an own lag of 0.5. The jackknife corrects it.
func Example() {
	random := rand.New(rand.NewPCG(1, 2))
	var d fevar.Data
	var a, b []float64
	for unit := range 2000 {
		d.Units = append(d.Units, fmt.Sprint(unit))
		effect := random.NormFloat64()
		x := 0.0
		y := 0.0
		for t := -20; t < 9; t++ {
			x, y = effect+0.5*x+random.NormFloat64(), 0.2*x+random.NormFloat64()
			if t >= 0 {
				d.Unit = append(d.Unit, unit)
				a = append(a, x)
				b = append(b, y)
			}
		}
	}
	d.Endogenous = []fevar.Variable{{Name: "a", Values: a}, {Name: "b", Values: b}}
	panel, err := fevar.Prepare(context.Background(), d)
	if err != nil {
		log.Fatal(err)
	}
	for _, bias := range []fevar.Bias{fevar.NoCorrection, fevar.Jackknife} {
		m, err := fevar.Fit(context.Background(), panel, fevar.Options{Lags: 1, Bias: bias})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %.1f\n", bias, m.B()[0][0][0])
	}
	// Output:
	// none 0.3
	// hpj 0.5
}
