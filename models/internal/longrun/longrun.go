// Package longrun holds what the tests of one series and of a panel share: the
// long-run variance, and the statistic that rests on it. Each function stops
// short if its context is done.
package longrun

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Variance weights the autocovariances of u, whose mean is 0, by 1 - j/(lags+1) (Newey and West 1987).
func Variance(ctx context.Context, u []float64, lags int) float64 {
	sum := kernel.Dot(u, u)
	for j := 1; j <= lags && ctx.Err() == nil; j++ {
		sum += 2 * (1 - float64(j)/float64(lags+1)) * kernel.Dot(u[j:], u)
	}
	return sum / float64(len(u))
}

// KPSS is Σ S(t)² / (n² s²), where S is the running sum of the deviations u, and
// s² their Variance (Kwiatkowski, Phillips, Schmidt and Shin 1992).
func KPSS(ctx context.Context, u []float64, lags int) float64 {
	var sum, squares float64
	for _, e := range u {
		sum += e
		squares += sum * sum
	}
	n := float64(len(u))
	return squares / (n * n * Variance(ctx, u, lags))
}
