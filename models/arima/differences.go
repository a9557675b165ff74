package arima

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/unitroot"
)

// strongSeason is the seasonal strength above which a series is differenced.
const strongSeason = 0.64

// rounding is the size of the rounding errors in y and its differences.
func rounding(y []float64) float64 {
	if len(y) == 0 {
		return 0
	}
	return 1e-14 * max(slices.Max(y), -slices.Min(y))
}

func constant(x []float64, tolerance float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v-x[0]) > tolerance })
}

// KPSSLags is the truncation lag of the KPSS tests here, floor(3 sqrt(n) / 13).
func KPSSLags(n int) int { return int(3 * math.Sqrt(float64(n)) / 13) }

// Differences counts how often y must be differenced, up to most, until it is
// constant or the KPSS test about a level has a p-value of at least alpha.
func Differences(ctx context.Context, y []float64, alpha float64, most int) (d int, err error) {
	if err := complete("the series", len(y), y); err != nil {
		return 0, err
	}
	for x := y; d < most && len(x) > 2 && !constant(x, rounding(y)); d, x = d+1, difference(x, 1, 1) {
		if test, err := unitroot.KPSS(ctx, x, false, KPSSLags(len(x))); err != nil || test.P >= alpha {
			return d, err
		}
	}
	return d, nil
}

// SeasonalDifferences counts those, up to most, that y needs: while it has more
// than two periods of values, and 1 - var(remainder) / var(season + remainder) in
// its STL decomposition is above 0.64 (Wang, Smith and Hyndman 2006).
func SeasonalDifferences(ctx context.Context, y []float64, period, most int) (d int, err error) {
	if err := complete("the series", len(y), y); err != nil {
		return 0, err
	}
	x := y
	for d < most && period > 1 && len(x) > 2*period && !constant(x, rounding(y)) {
		trend, season := decompose(ctx, x, period)
		detrended := numeric.Minus(x, trend)
		strength := 1 - numeric.Variance(numeric.Minus(detrended, season))/numeric.Variance(detrended)
		if constant(detrended, 1e3*rounding(y)) || !(strength > strongSeason) {
			break
		}
		x = difference(x, period, 1)
		d++
	}
	return d, ctx.Err()
}
