package subset

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Group is a run of columns that enter in Steps steps, Width at a time.
type Group struct{ Steps, Width int }

// Winner repeats one search on many samples, as a simulation must. It finds only
// the best candidate, from cross-products alone, and allocates nothing. It serves one goroutine.
type Winner struct {
	groups []Group
	fixed  int
	order  []int // the response, then the other columns backwards
	// factor[k] is exp(penalty / n) with k columns beyond the fixed ones. Its
	// product with RSS ranks the candidates without a logarithm.
	factor         []float64
	blocks         []lsq.Cross // a workspace for each group
	start, scratch lsq.Cross

	counts, best []int
	score        float64 // of the best so far
}

// NewWinner prepares for regressions on n rows. Their columns are the response,
// so many fixed ones, and then each group's.
func NewWinner(fixed int, groups []Group, n int, penalty lsq.Penalty) *Winner {
	w := &Winner{groups: groups, fixed: fixed, order: []int{0}}
	optional := 0
	for _, g := range groups {
		optional += g.Steps * g.Width
	}
	for column := fixed + optional; column > 0; column-- {
		w.order = append(w.order, column)
	}
	for k := range optional + 1 {
		w.factor = append(w.factor, math.Exp(penalty(fixed+k, n)/float64(n)))
	}
	for range groups {
		w.blocks = append(w.blocks, lsq.NewCross(optional+1))
	}
	w.start = lsq.NewCross(len(w.order))
	w.scratch = lsq.NewCross(optional + 1)
	w.counts = make([]int, len(groups))
	w.best = make([]int, len(groups))
	return w
}

// Find returns the steps that the best candidate takes in each group, in a slice
// that it reuses. It stops short if ctx is done.
func (w *Winner) Find(ctx context.Context, products lsq.Cross) []int {
	if len(w.groups) == 0 {
		return nil
	}
	w.start.Pick(products, w.order)
	last := len(w.order) - 1
	for range w.fixed {
		w.start.Eliminate(w.start, last)
		last--
	}
	clear(w.best)
	w.score = math.Inf(1)
	w.walk(ctx, 0, w.start, last, 0, 0)
	return w.best
}

// walk tries every count for group g and the later ones, whose columns are 1 to
// last of block. The earlier groups gave k columns, and no RSS here is below floor.
func (w *Winner) walk(ctx context.Context, g int, block lsq.Cross, last, k int, floor float64) {
	group, left := w.groups[g], len(w.groups)-g
	if left > 4 && ctx.Err() != nil {
		return
	}
	if left > 2 { // a smaller branch costs less than its bound
		floor = w.leastRSS(block, last)
	}
	rest := last - group.Steps*group.Width
	for count := 0; floor*w.factor[k] < w.score; count++ {
		w.counts[g] = count
		if left > 1 {
			w.walk(ctx, g+1, block, rest, k, floor)
		} else if score := block[0] * w.factor[k]; score < w.score {
			w.score = score
			copy(w.best, w.counts)
		}
		if count == group.Steps {
			return
		}
		for range group.Width {
			w.blocks[g].Eliminate(block, last)
			block = w.blocks[g]
			last--
			k++
		}
	}
}

// leastRSS is the RSS with every column of the block.
func (w *Winner) leastRSS(block lsq.Cross, last int) float64 {
	for p := last; p > 0; p-- {
		w.scratch.Eliminate(block, p)
		block = w.scratch
	}
	return block[0]
}
