package fevar

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"gonum.org/v1/gonum/floats"
)

// null holds the simulated distributions of both statistics for one shape.
type null struct {
	adf, kpss      []float64 // quantiles at nullLevels
	mean, variance float64   // of KPSS
}

// nullLevels also bound the p-values.
var nullLevels = floats.Span(make([]float64, 1997), 0.001, 0.999)

// nulls keeps each *null by its shape. The seed is fixed, so all callers can share them.
var nulls sync.Map

const nullSeed = 20160610

// nullOf simulates ADF on Gaussian random walks and KPSS on
// white noise, with the lag chosen afresh in each draw.
func nullOf(ctx context.Context, s shape) (*null, error) {
	if s.n > 200 {
		s.n = 200
		s.maxLags = min(s.maxLags, 14)
	}
	if known, ok := nulls.Load(s); ok {
		return known.(*null), nil
	}
	const batch = 500
	draws := 40_000
	if s.n <= 25 {
		draws = 200_000
	}
	adf, kpss := make([]float64, draws), make([]float64, draws)
	err := work.Each(ctx, "unit-root p-values", draws/batch, func(_, task int) error {
		t := newTester(ctx, s)
		x := make([]float64, s.n)
		stream := work.Stream(nullSeed, task)
		for draw := task * batch; draw < (task+1)*batch; draw++ {
			for i := range x {
				x[i] = stream.NormFloat64()
			}
			kpss[draw] = t.kpss(t.load(x))
			adf[draw] = t.adf(t.load(floats.CumSum(x, x)))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	out := &null{mean: numeric.Mean(kpss), variance: numeric.Variance(kpss)}
	samples := [][]float64{slices.DeleteFunc(adf, math.IsNaN), kpss}
	err = work.Each(ctx, "", len(samples), func(_, i int) error {
		slices.Sort(samples[i])
		quantiles := make([]float64, len(nullLevels))
		for j, p := range nullLevels {
			quantiles[j] = numeric.Quantile(samples[i], p, 7)
		}
		samples[i] = quantiles
		return nil
	})
	if err != nil {
		return nil, err
	}
	out.adf, out.kpss = samples[0], samples[1]
	nulls.Store(s, out)
	return out, nil
}
