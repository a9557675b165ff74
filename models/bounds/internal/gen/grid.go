package main

import (
	"context"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/bounds/internal/null"
	"github.com/tsl-lang/tsl/models/bounds/internal/surface"
)

const seed = 20010289

var (
	sampleSizes = []int{18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 60, 70, 80, 100, 150, 200, 400, 1000}
	lagOrders   = []int{0, 1, 2, 3, 4, 6, 8, 12}
	// caseOf gives a case for each distribution.
	caseOf = [null.Distributions]int{1, 2, 3, 4, 5, 1, 3, 5}
)

// cell is one number of regressors and of rows. Its draws serve every number
// of short-run terms and every case.
type cell struct {
	k, n, draws int
	stops       []int
	// quantiles is indexed by bound, stop, distribution and probability. It is
	// nil at a point that the surfaces do not cover.
	quantiles [2][][null.Distributions][]float64
}

func grid(draws int) []*cell {
	var cells []*cell
	for k := 0; k <= 10; k++ {
		for _, n := range sampleSizes {
			c := &cell{k: k, n: n, draws: draws / kernel.Width * kernel.Width}
			if k <= 2 {
				c.draws *= 4
			}
			for _, q := range lagOrders {
				sr := max(q-1, 0) + k*q
				if sr <= 60 && (n < 400 || q <= 2) && surface.Covers(1, k, sr, float64(n)) {
					c.stops = append(c.stops, sr)
				}
			}
			c.stops = slices.Compact(c.stops)
			if len(c.stops) > 0 {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// design lists the short-run terms as the changes of the regressors at t, then
// those of all variables at t-1, t-2, and so on.
func (c *cell) design() null.Design {
	d := null.Design{N: c.n, Stops: c.stops, Levels: []null.Term{{Lag: 1}}}
	for v := 1; v <= c.k; v++ {
		d.Levels = append(d.Levels, null.Term{Var: v})
	}
	for i := 1; i <= c.stops[len(c.stops)-1]; i++ {
		d.Short = append(d.Short, null.Term{Var: i % (c.k + 1), Lag: i / (c.k + 1), Span: 1})
	}
	return d
}

// simulate fills in the quantiles, from a random stream of the cell's own.
func (c *cell) simulate(ctx context.Context) error {
	sampler := null.NewSampler(ctx, c.design())
	rng := work.Stream(seed, 10000*c.k+c.n)
	var batch [2][]null.Statistics
	var draws [2][][null.Distributions][]float64
	for b := range 2 {
		batch[b] = make([]null.Statistics, len(c.stops))
		draws[b] = make([][null.Distributions][]float64, len(c.stops))
		for s := range c.stops {
			for d := range null.Distributions {
				draws[b][s][d] = make([]float64, c.draws)
			}
		}
	}
	for at := 0; at < c.draws; at += kernel.Width {
		if err := sampler.Draw(ctx, rng, batch); err != nil {
			return err
		}
		for b := range 2 {
			for s := range c.stops {
				for d := range null.Distributions {
					*(*kernel.Lanes)(draws[b][s][d][at:]) = batch[b][s][d]
				}
			}
		}
	}
	upper := surface.Probs
	for i, p := range upper {
		upper[i] = 1 - p
	}
	for b := range 2 {
		c.quantiles[b] = make([][null.Distributions][]float64, len(c.stops))
		for s, sr := range c.stops {
			for d, x := range draws[b][s] {
				probs := surface.Probs[:]
				if d <= null.F(5) {
					probs = upper[:]
				}
				if surface.Covers(caseOf[d], c.k, sr, float64(c.n)) {
					c.quantiles[b][s][d] = null.Quantiles(x, probs)
				}
			}
		}
	}
	return nil
}
