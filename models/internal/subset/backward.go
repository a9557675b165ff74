package subset

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// BestBackward is Best for many groups of which few matter. It starts from the largest candidate, with its
// coefficients b and V = (X'X)⁻¹. Dropping column i adds b_i²/V_ii to the RSS, so the RSS of a node
// bounds its whole branch at no cost, where Best pays an elimination of all later columns for each
// bound.
func BestBackward(ctx context.Context, p Problem, top int) ([]Candidate, error) {
	total, top, err := p.size(ctx, top)
	if err != nil {
		return nil, err
	}
	s, err := newSearch(ctx, p, top+spare)
	if err != nil {
		return nil, err
	}
	d, err := newDescent(ctx, s)
	if err != nil {
		return nil, err
	}
	d.progress = work.NewProgress(ctx, "searching lags", total)
	defer d.progress.Done()
	d.descend(0, d.start, s.fixed, 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s.leaders(ctx, d.best, top)
}

// descent walks down from the largest candidate. Its blocks are packed lower triangles of [-RSS b'; b V]
// over the undecided columns, of which the next to decide is last.
type descent struct {
	*walker // for its list of the best, and its cutoffs
	ctx     context.Context
	levels  []level
	start   []float64
	weights []float64 // by number of columns: times the RSS, they rank candidates as their scores do

	progress *work.Progress
	nodes    int
	stopped  bool
}

// level is the group that is decided at one depth.
type level struct {
	size, first int // its columns, and the row of the first
	stride      int // what one of them adds to the index of a candidate
	children    []child
	blocks      [][]float64 // by the number of columns that are kept
	below       float64     // the candidates beneath each child
}

type child struct {
	count int
	score float64
}

func newDescent(ctx context.Context, s *search) (*descent, error) {
	last := len(s.columns) - 1
	fit, err := lsq.Solve(ctx, s.columns[:last], s.columns[last])
	if err != nil || len(fit.Aliased) > 0 {
		return nil, cmp.Or(err,
			errors.New("the columns of the search are all but collinear; use fewer regressors or lags"))
	}
	inverse, err := fit.Covariance(ctx, 1)
	if err != nil {
		return nil, err
	}
	starts, strides := make([]int, len(s.sizes)), make([]int, len(s.sizes))
	losses := make([]float64, len(s.sizes))
	for g, size := range s.sizes {
		strides[g] = 1
		for _, later := range s.sizes[g+1:] {
			strides[g] *= later + 1
		}
		if g > 0 {
			starts[g] = starts[g-1] + s.sizes[g-1]
		}
		if losses[g], err = lsq.Wald(ctx, fit.Coef[starts[g]:][:size],
			lsq.Block(inverse, starts[g], starts[g]+size)); err != nil {
			return nil, err
		}
	}

	// The groups whose loss costs most are decided first, and so come last in the block.
	order := make([]int, len(s.sizes))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(losses[a], losses[b]) })
	d := &descent{walker: newWalker(s), ctx: ctx, start: []float64{-fit.RSS}}
	for _, penalty := range s.penalty {
		d.weights = append(d.weights, math.Exp(penalty/float64(s.n)))
	}
	var columns []int
	below := 1.0
	for _, g := range order {
		l := level{
			size:     s.sizes[g],
			first:    len(columns) + 1,
			stride:   strides[g],
			below:    below,
			children: make([]child, s.sizes[g]+1),
		}
		l.blocks = lsq.NewMatrix(packed(l.first+l.size), l.size+1)
		d.levels = append(d.levels, l)
		below *= float64(l.size + 1)
		for j := starts[g]; j < starts[g]+l.size; j++ {
			columns = append(columns, j)
			d.start = append(d.start, fit.Coef[j])
			for _, i := range columns {
				d.start = append(d.start, inverse[j][i])
			}
		}
	}
	slices.Reverse(d.levels)
	return d, nil
}

// descend decides the group at a depth and the later ones. k columns are kept so far.
func (d *descent) descend(depth int, block []float64, k, index int) {
	if depth == len(d.levels) {
		d.offer(index, k, -block[0])
		return
	}
	const nodesBetweenChecks, reportedDepth = 1 << 12, 4
	d.nodes++
	if d.nodes%nodesBetweenChecks == 0 && d.ctx.Err() != nil {
		d.stopped = true
	}
	if d.stopped || d.hopeless(depth, block, k) {
		return
	}
	l := &d.levels[depth]
	children := l.children[:0]
	for count, current := l.size, block; count >= 0 && -current[0] <= d.cutoff[k]; count-- {
		children = append(children, child{count, -current[0] * d.weights[k+count]})
		if count > 0 {
			eliminate(l.blocks[count-1], current, l.first+count-1)
			current = l.blocks[count-1]
		}
	}
	slices.SortFunc(children, func(a, b child) int { return cmp.Compare(a.score, b.score) })
	for _, c := range children {
		current := block
		if c.count < l.size {
			current = l.blocks[c.count]
		}
		if -current[0] <= d.cutoff[k+c.count] {
			d.descend(depth+1, current, k+c.count, index+c.count*l.stride)
		}
		if depth == reportedDepth {
			d.progress.Add(l.below)
		}
	}
}

// hopeless reports whether a branch cannot be among the best, once
// it pays for the columns that are too costly to drop.
func (d *descent) hopeless(depth int, block []float64, k int) bool {
	rss := -block[0]
	for forced := 0; ; {
		room := d.cutoff[k+forced] - rss
		if room < 0 {
			return true
		}
		needed := 0
		for _, l := range d.levels[depth:] {
			// To drop a column, all later ones of its group must go too.
			for count := l.size; count > 0; count-- {
				row := l.first + count - 1
				if b := block[packed(row)]; b*b > room*block[packed(row)+row] {
					needed += count
					break
				}
			}
		}
		if needed <= forced {
			return false
		}
		forced = needed
	}
}
