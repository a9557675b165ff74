package dma

import (
	"context"
	"sync"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// sweep runs the filters of one set of lambdas, for several alphas.
//
// The weights of a period need every filter, but visiting all of them in each
// period would be bound by memory. So the work goes by tiles of periods:
//
//  1. Each block runs the tile on a copy of its state, and stores its log scores.
//  2. For each alpha, each row of scores turns into weights, in place.
//  3. Each block runs the tile again, and adds up its weighted coefficients.
//
// Filtering twice is cheaper than storing every coefficient. A block does step 3
// of one tile and step 1 of the next on the same visit. When a single filter is
// reported, step 1 advances the state itself and there is no step 3.
type sweep struct {
	*problem
	set      modelSet
	lambdas  []float64
	clocks   []*lanes.Clock
	progress *work.Progress

	// A row of a tile has all filters; those of each lambda start step apart.
	step, rowLength int
	chunks          []chunk
	reports         []*report // for each alpha; the scores go to the first one's tile
	workers         []worker
	scores          []float64 // Fit.Scores
	forecasts       []float64 // Fit.Forecasts
}

// chunk is the blocks from to to under one lambda: the unit of work of a core.
// Its size does not depend on the number of cores, so neither do the sums.
type chunk struct {
	lambda, from, to int
	blocks           []block
	totals           []moments // by alpha, variable and period of the tile
}

// moments are the weighted coefficients of a variable, and its weight.
type moments struct{ coef, share float64 }

type worker struct {
	lanes.Runner
	sums []lanes.Sums // laid out as chunk.totals
}

// tile is the periods from to to.
type tile struct{ from, to int }

func (t tile) len() int { return t.to - t.from }

// laneMasks has, for each byte, a 1 in the lanes whose bit is set.
var laneMasks = sync.OnceValue(func() *[256]lanes.Lanes {
	masks := new([256]lanes.Lanes)
	for b := range masks {
		for l := range lanes.Width {
			masks[b][l] = float64(b >> l & 1)
		}
	}
	return masks
})

func (p *problem) newSweep(set modelSet, alphas, lambdas []float64, progress *work.Progress) *sweep {
	blocks := set.blocks()
	filters := set.models.Len() * len(lambdas)
	s := &sweep{
		problem:  p,
		set:      set,
		lambdas:  lambdas,
		progress: progress,
		step:     blocks * lanes.Width,
		scores:   make([]float64, filters),
	}
	// An odd number of cache lines keeps the rows of a block out of one cache set.
	s.rowLength = (blocks*len(lambdas) | 1) * lanes.Width
	size := min(max(blocks/16, 16), 128)
	for l, lambda := range lambdas {
		s.clocks = append(s.clocks, p.clock(lambda))
		for from := 0; from < blocks; from += size {
			s.chunks = append(s.chunks, chunk{lambda: l, from: from, to: min(from+size, blocks)})
		}
	}
	if p.KeepSeries && p.Report == Mean {
		s.forecasts = make([]float64, p.n*filters)
	}
	for _, alpha := range alphas {
		s.reports = append(s.reports, s.newReport(alpha))
	}
	return s
}

func (s *sweep) run(ctx context.Context) error {
	s.workers = make([]worker, min(work.Workers(ctx), len(s.chunks)))
	for done := (tile{}); done.from < s.n; {
		next := tile{done.to, min(done.to+tileLength(s.vars), s.n)}
		err := work.Each(ctx, "", len(s.chunks), func(w, i int) error {
			return s.visit(ctx, &s.workers[w], &s.chunks[i], done, next)
		})
		if err != nil {
			return err
		}
		for _, r := range s.reports[1:] {
			copy(r.rows, s.reports[0].rows)
		}
		for i, r := range s.reports {
			if s.Report == Mean {
				r.collect(i, done)
			}
			if err := r.weigh(ctx, next); err != nil {
				return err
			}
		}
		done = next
	}
	for _, r := range s.reports {
		if err := r.rerunChosen(ctx); err != nil {
			return err
		}
		s.complete(r.Fit)
	}
	return nil
}

// rows is the part of a tile that belongs to the i-th block of a chunk.
func (s *sweep) rows(r *report, c *chunk, i int) lanes.Rows {
	return lanes.Rows{Data: r.rows[c.lambda*s.step+(c.from+i)*lanes.Width:], Step: s.rowLength}
}

// visit sums a chunk over the tile that has its weights, and scores it over the next.
func (s *sweep) visit(ctx context.Context, w *worker, c *chunk, done, next tile) error {
	if c.blocks == nil {
		c.blocks = s.set.start(c.from, c.to, s.V)
	}
	summing := s.Report == Mean && done.len() > 0
	if size := len(s.reports) * s.vars * tilePeriods; summing && c.totals == nil {
		c.totals = make([]moments, size)
	}
	if summing && w.sums == nil {
		w.sums = make([]lanes.Sums, len(c.totals))
	}
	for i := range c.blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		if summing {
			s.sum(w, c, i, done)
		}
		if next.len() > 0 {
			if err := s.scoreBlock(w, c, i, next); err != nil {
				return err
			}
		}
	}
	if summing {
		for i := range w.sums {
			c.totals[i] = moments{lanes.Total(&w.sums[i].Coef), lanes.Total(&w.sums[i].Share)}
		}
		clear(w.sums)
	}
	s.progress.Add(float64(len(c.blocks) * next.len()))
	return nil
}

func (s *sweep) sum(w *worker, c *chunk, i int, t tile) {
	b := &c.blocks[i]
	masks := laneMasks()
	w.Run(b.Block, s.clocks[c.lambda], t.from, t.to, lanes.Rows{}, true)
	for a, r := range s.reports {
		weights := s.rows(r, c, i)
		for k, j := range b.Columns {
			w.Weigh(w.sums[(a*s.vars+int(j))*tilePeriods:], k, len(b.Columns), weights, &masks[b.has[k]])
		}
	}
}

func (s *sweep) scoreBlock(w *worker, c *chunk, i int, t tile) error {
	b, scores := &c.blocks[i], s.rows(s.reports[0], c, i)
	running := b.Block
	if s.Report == Mean {
		running = w.Copy(running)
	}
	if err := s.score(&w.Runner, running, s.clocks[c.lambda], t.from, t.to, scores, &b.tally); err != nil ||
		s.forecasts == nil && t.to < s.n {
		return err
	}
	order := s.set.order[(c.from+i)*lanes.Width:]
	for l, position := range order[:min(len(order), lanes.Width)] {
		filter := c.lambda*len(s.set.order) + position
		if t.to == s.n {
			s.scores[filter] = s.lastScore(scores.At(t.len() - 1)[l], b.tally[l])
		}
		if s.forecasts != nil {
			column := s.forecasts[filter*s.n+t.from:][:t.len()]
			for k := range column {
				column[k] = w.Outcomes[k].Forecast[l]
			}
		}
	}
	return nil
}
