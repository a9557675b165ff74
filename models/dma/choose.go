package dma

import (
	"context"
	"maps"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// tie is how near two weights must be to count as equal.
const tie = 1e-12

// choice is a filter: a lambda, and a model of the bank.
type choice struct{ lambda, model int }

// best is the first filter, in the caller's order, with the largest weight in a row.
func (r *report) best(row []float64) choice {
	top, order := 0.0, r.s.set.order
	for _, w := range row[:len(r.s.lambdas)*r.s.step] {
		if w > top {
			top = w
		}
	}
	best := choice{0, -1}
	for l := 0; best.model < 0; l++ {
		for i, w := range r.of(row, l) {
			if w >= top*(1-tie) && (best.model < 0 || order[i] < order[best.model]) {
				best = choice{l, i}
			}
		}
	}
	return best
}

// median is the model of the variables that have half the weight. The bank is
// AllModels, so its upper half has the last regressor; adding that to the lower
// half leaves the same problem with one regressor less.
func (r *report) median(row []float64) (c choice) {
	r.spare = append(r.spare[:0], r.of(row, 0)...)
	for half := len(r.spare) / 2; half > 0; half /= 2 {
		share := 0.0
		for i, w := range r.spare[half : 2*half] {
			share += w
			r.spare[i] += w
		}
		if share >= 0.5-tie {
			c.model += half
		}
	}
	return c
}

func (r *report) choose(t int, row []float64, c choice) {
	r.choices = append(r.choices, c)
	r.Chosen[t], r.Lambda[t] = r.of(row, c.lambda)[c.model], r.s.lambdas[c.lambda]
	for j := range r.s.set.models.at(c.model).variables() {
		r.Inclusion[j][t] = 1
	}
}

// rerunChosen finds the coefficients of the chosen filters, by running their
// blocks again as far as they were chosen.
func (r *report) rerunChosen(ctx context.Context) error {
	s, blocks := r.s, r.s.set.blocks()
	periods := map[int][]int{}
	for t, c := range r.choices {
		key := c.lambda*blocks + c.model/lanes.Width
		periods[key] = append(periods[key], t)
	}
	keys := slices.Collect(maps.Keys(periods))
	runners := make([]lanes.Runner, work.Workers(ctx))
	return work.Each(ctx, "", len(keys), func(w, i int) error {
		at, clock := keys[i]%blocks, s.clocks[keys[i]/blocks]
		b := s.set.start(at, at+1, s.V)[0]
		seen := 0
		for _, t := range periods[keys[i]] {
			for step := tileLength(len(b.Columns)); seen <= t && ctx.Err() == nil; seen = min(seen+step, t+1) {
				runners[w].Run(b.Block, clock, seen, min(seen+step, t+1), lanes.Rows{}, false)
			}
			for k, j := range b.Columns {
				r.Coef[j][t] = b.Theta(k)[r.choices[t].model%lanes.Width]
			}
		}
		return nil
	})
}
