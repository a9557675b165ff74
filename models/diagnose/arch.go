package diagnose

import (
	"context"
	"errors"
	"fmt"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// ARCH is Engle's (1982) test on one series. It regresses the squared deviations
// from the mean on a constant and their own lags; the statistic is (n - lags) R².
func ARCH(ctx context.Context, x []float64, lags int) (Test, error) {
	return ARCHAbout(ctx, x, numeric.Mean(x), lags)
}

// ARCHAbout is ARCH for the deviations from any centre, such as 0.
func ARCHAbout(ctx context.Context, x []float64, centre float64, lags int) (Test, error) {
	rows := len(x) - lags
	if lags < 1 || rows <= lags+1 {
		return Test{}, fmt.Errorf("lag is %d, but must be at least 1, and %d values allow at most %d",
			lags, len(x), max(0, len(x)/2-1))
	}
	if err := work.Reserve(ctx, 16*float64(lags)*float64(lags)); err != nil {
		return Test{}, err
	}
	squares := make([]float64, len(x))
	for t, v := range x {
		squares[t] = (v - centre) * (v - centre)
	}
	design := [][]float64{numeric.Ones(rows)}
	for lag := 1; lag <= lags; lag++ {
		design = append(design, squares[lags-lag:len(x)-lag])
	}
	fit, err := lsq.Regress(ctx, design, squares[lags:], nil)
	if err != nil {
		return Test{}, err
	}
	explained := kernel.Dot(fit.Effects[1:], fit.Effects[1:])
	if !(explained+fit.RSS > 1e-20*fit.Effects[0]*fit.Effects[0]) {
		return Test{}, errors.New("the squared deviations are all the same, so there is nothing to test")
	}
	return chiSquared(float64(rows)*explained/(explained+fit.RSS), lags), nil
}
