package regress_test

import (
	"context"
	"testing"

	"github.com/tsl-lang/tsl"
)

// BenchmarkSmallFits times a thousand fits with their summaries, as in a Monte Carlo study.
func BenchmarkSmallFits(b *testing.B) {
	in := tsl.New(tsl.Options{})
	const script = `for (i in 1:1000) {
		sim <- data.frame(y = cumsum(rnorm(100)), x = cumsum(rnorm(100)), z = rnorm(100))
		summary(lm(y ~ x + z, data = sim))
	}`
	for b.Loop() {
		if _, err := in.Eval(context.Background(), script); err != nil {
			b.Fatal(err)
		}
	}
}
