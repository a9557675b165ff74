package arima

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// STL holds the settings of the decomposition of Cleveland, Cleveland, McRae and Terpenning (1990).
type STL struct {
	Period     int
	SeasonSpan int  // the number of years over which a season is smoothed
	TrendSpan  int  // or 0 for the usual one
	Robust     bool // give less weight to large remainders
	Jump       bool // smooth only at every tenth of a span, and interpolate between
}

// decompose is the STL behind SeasonalDifferences. Its result is void if ctx ends.
func decompose(ctx context.Context, x []float64, period int) (trend, season []float64) {
	trend, season, _ = STL{Period: period, SeasonSpan: 11}.Decompose(ctx, x) // the caller has checked x, and checks ctx
	return trend, season
}

// Decompose returns the trend and the season of a series with no missing value.
func (o STL) Decompose(ctx context.Context, x []float64) (trend, season []float64, err error) {
	if o.Period < 2 || len(x) <= 2*o.Period || o.SeasonSpan < 3 || o.TrendSpan < 0 {
		return nil, nil, errors.New("the series needs a period of at least 2 and over two years of values, " +
			"and a season a span of at least 3")
	}
	if o.TrendSpan == 0 {
		o.TrendSpan = int(math.Ceil(1.5*float64(o.Period)/(1-1.5/float64(o.SeasonSpan)))) | 1
	}
	passes := 2
	if o.Robust {
		passes = 16
	}
	trend = make([]float64, len(x))
	var weights []float64
	for range passes {
		cycle := o.cycle(ctx, numeric.Minus(x, trend), weights)
		low := movingAverage(movingAverage(movingAverage(cycle, o.Period), o.Period), 3)
		season = numeric.Minus(cycle[o.Period:o.Period+len(x)],
			o.smooth(ctx, smoother{low, nil, o.Period | 1, true}))
		trend = o.smooth(ctx, smoother{numeric.Minus(x, season), weights, o.TrendSpan, true})
		if o.Robust {
			weights = bisquare(numeric.Minus(numeric.Minus(x, season), trend))
		}
	}
	return trend, season, ctx.Err()
}

// cycle smooths each season over the years, and extends it by a year at both ends.
func (o STL) cycle(ctx context.Context, x, weights []float64) []float64 {
	cycle := make([]float64, len(x)+2*o.Period)
	for phase := 0; phase < o.Period && ctx.Err() == nil; phase++ {
		s := smoother{span: o.SeasonSpan}
		for t := phase; t < len(x); t += o.Period {
			s.x = append(s.x, x[t])
			if weights != nil {
				s.weights = append(s.weights, weights[t])
			}
		}
		for i, v := range slices.Concat([]float64{s.at(-1)}, o.smooth(ctx, s), []float64{s.at(len(s.x))}) {
			cycle[phase+i*o.Period] = v
		}
	}
	return cycle
}

func bisquare(remainder []float64) []float64 {
	weights := make([]float64, len(remainder))
	for t, r := range remainder {
		weights[t] = math.Abs(r)
	}
	reach := 6 * numeric.Select(slices.Clone(weights), 0.5)
	for t, size := range weights {
		weights[t] = 1
		if size > 0 {
			weights[t] = math.Pow(max(1-size*size/(reach*reach), 0), 2)
		}
	}
	return weights
}

func movingAverage(x []float64, length int) []float64 {
	out := make([]float64, 0, len(x))
	sum := 0.0
	for t, v := range x {
		sum += v
		if t >= length-1 {
			out = append(out, sum/float64(length))
			sum -= x[t-length+1]
		}
	}
	return out
}

func (o STL) smooth(ctx context.Context, s smoother) []float64 {
	out := make([]float64, len(s.x))
	jump := 1
	if o.Jump {
		jump = (s.span + 9) / 10
	}
	out[0] = s.at(0)
	for from := 0; from < len(out)-1 && ctx.Err() == nil; from += jump {
		to := min(from+jump, len(out)-1)
		out[to] = s.at(to)
		for t := from + 1; t < to; t++ {
			out[t] = out[from] + (out[to]-out[from])*float64(t-from)/float64(to-from)
		}
	}
	return out
}

// smoother takes local means or lines of a series. weights may be nil.
type smoother struct {
	x, weights []float64
	span       int // it is rounded up to an odd number
	line       bool
}

// at is the tricube-weighted mean or line of the span values nearest to a position, taken there.
func (s smoother) at(position int) float64 {
	x, span := s.x, max(s.span, 3)|1
	from := max(0, min(position-span/2, len(x)-span))
	to := min(len(x), from+span)
	reach := float64(max(position-from, to-1-position) + max(span-len(x), 0)/2)
	var sw, sd, sdd, sx, sdx float64
	for t := from; t < to; t++ {
		d := float64(t - position)
		u := math.Abs(d) / reach
		w := 1 - u*u*u
		w *= w * w
		if s.weights != nil {
			w *= s.weights[t]
		}
		sw += w
		sd += w * d
		sdd += w * d * d
		sx += w * x[t]
		sdx += w * d * x[t]
	}
	switch det := sw*sdd - sd*sd; {
	case sw == 0:
		return x[max(0, min(position, len(x)-1))]
	case s.line && det > 1e-9*sw*sdd:
		return (sdd*sx - sd*sdx) / det
	}
	return sx / sw
}
