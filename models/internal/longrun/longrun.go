// Package longrun holds what the tests of one series and of a panel share: the
// long-run variance, and the statistic that rests on it. A function with a context
// stops short if that is done.
package longrun

import (
	"context"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Variance weights the autocovariances of u, whose mean is 0, by 1 - j/(lags+1) (Newey and West 1987).
func Variance(ctx context.Context, u []float64, lags int) float64 {
	sum := kernel.Dot(u, u)
	for j := 1; j <= lags && j < len(u) && ctx.Err() == nil; j++ {
		sum += 2 * bartlett(j, lags) * kernel.Dot(u[j:], u)
	}
	return sum / float64(len(u))
}

// Covariance is Variance between two short series of one length. Nothing is subtracted from them.
func Covariance(a, b []float64, lags int) float64 {
	if &a[0] == &b[0] {
		return Variance(context.Background(), a, lags)
	}
	sum := kernel.Dot(a, b)
	for j := 1; j <= lags && j < len(a); j++ {
		sum += bartlett(j, lags) * (kernel.Dot(a[j:], b) + kernel.Dot(b[j:], a))
	}
	return sum / float64(len(a))
}

func bartlett(j, lags int) float64 { return 1 - float64(j)/float64(lags+1) }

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
