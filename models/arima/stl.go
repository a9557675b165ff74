package arima

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// seasonSpan is the number of years over which a season is smoothed.
const seasonSpan = 11

// decompose is STL without robustness weights (Cleveland, Cleveland, McRae and
// Terpenning 1990), smoothing at every point. Its result is void if ctx ends.
func decompose(ctx context.Context, x []float64, period int) (trend, season []float64) {
	n := len(x)
	trend = make([]float64, n)
	for range 2 {
		cycle := make([]float64, n+2*period)
		for phase := 0; phase < period && ctx.Err() == nil; phase++ {
			var sub []float64
			for t := phase; t < n; t += period {
				sub = append(sub, x[t]-trend[t])
			}
			for i := -1; i <= len(sub); i++ {
				cycle[phase+(i+1)*period] = loess(sub, i, seasonSpan, false)
			}
		}
		low := movingAverage(movingAverage(movingAverage(cycle, period), period), 3)
		season = numeric.Minus(cycle[period:period+n], smooth(ctx, low, float64(period)))
		trend = smooth(ctx, numeric.Minus(x, season), 1.5*float64(period)/(1-1.5/seasonSpan))
	}
	return trend, season
}

func movingAverage(x []float64, length int) []float64 {
	out, sum := make([]float64, 0, len(x)), 0.0
	for t, v := range x {
		if sum += v; t >= length-1 {
			out, sum = append(out, sum/float64(length)), sum-x[t-length+1]
		}
	}
	return out
}

// smooth takes local lines, over a span that is rounded up to an odd number.
func smooth(ctx context.Context, x []float64, span float64) []float64 {
	out := make([]float64, len(x))
	for t := 0; t < len(x) && ctx.Err() == nil; t++ {
		out[t] = loess(x, t, int(math.Ceil(span))|1, true)
	}
	return out
}

// loess is the tricube-weighted mean or line of the span values nearest to a position, taken there.
func loess(x []float64, at, span int, line bool) float64 {
	from := max(0, min(at-span/2, len(x)-span))
	to := min(len(x), from+span)
	reach := float64(max(at-from, to-1-at) + max(span-len(x), 0)/2)
	var sw, sd, sdd, sx, sdx float64
	for t := from; t < to; t++ {
		d := float64(t - at)
		u := math.Abs(d) / reach
		w := 1 - u*u*u
		w *= w * w
		sw, sd, sdd, sx, sdx = sw+w, sd+w*d, sdd+w*d*d, sx+w*x[t], sdx+w*d*x[t]
	}
	if det := sw*sdd - sd*sd; line && det > 1e-9*sw*sdd {
		return (sdd*sx - sd*sdx) / det
	}
	return sx / sw
}
