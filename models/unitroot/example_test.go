package unitroot_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/tsl-lang/tsl/models/ardl"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// White noise has no unit root.
func Example() {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 101)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	test, err := unitroot.DickeyFuller(context.Background(),
		ardl.Series{Name: "noise", Values: x}, unitroot.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(test.Critical, test.P < 0.01)
	// Output: [-2.58 -2.89 -3.51] true
}
