package armasim_test

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/models/armasim"
)

// One unit shock gives the impulse response.
func Example() {
	process := armasim.Process{AR: []float64{0.5}}
	fmt.Println(process.Path(context.Background(), nil, []float64{1, 0, 0, 0}))
	// Output: [1 0.5 0.25 0.125] <nil>
}
