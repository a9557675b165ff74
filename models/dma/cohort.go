package dma

import (
	"cmp"
	"context"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

// cohort is a block of models that joined a Window's population together.
type cohort struct {
	block
	scores []float64 // the log scores of its lanes, for each period that it has seen
	needed int       // the number of periods of the last round that used it
}

// seat is the place of a model's filter.
type seat struct {
	*cohort
	lane int
}

func (s seat) score(t int) float64 { return s.scores[t*lanes.Width+s.lane] }

// cohorts keeps the filters of a Window from one round to the next. With a fixed
// W a filter does not depend on the round, so a model that stays in the
// population takes one step. Otherwise all start again from the round's priors.
type cohorts struct {
	*problem
	clock   *lanes.Clock
	seats   map[string]seat
	runners []lanes.Runner
	spare   [][]float64 // scores that are free to be used again
	running []*cohort
}

// advance brings the filters of a population through the first n periods.
func (c *cohorts) advance(ctx context.Context, models *Models, n int) ([]seat, error) {
	seats := make([]seat, models.Len())
	old := c.running
	c.running = nil
	var newcomers []int
	for i := range seats {
		s, ok := c.seats[models.at(i).key()]
		seats[i] = s
		if !ok {
			newcomers = append(newcomers, i)
		} else if s.needed < n {
			s.needed = n
			c.running = append(c.running, s.cohort)
		}
	}
	for _, gone := range old {
		if gone.needed < n {
			c.spare = append(c.spare, gone.scores[:0])
		}
	}
	if err := c.enrol(ctx, models, newcomers, seats, n); err != nil {
		return nil, err
	}
	if c.W > 0 {
		c.seats = make(map[string]seat, len(seats))
		for i, s := range seats {
			c.seats[models.at(i).key()] = s
		}
	}
	if c.runners == nil {
		c.runners = make([]lanes.Runner, work.Workers(ctx))
	}
	if len(newcomers)*n < 4096 {
		ctx = work.Serial(ctx)
	}
	return seats, work.Each(ctx, "", len(c.running), func(w, i int) error {
		return c.catchUp(ctx, &c.runners[w], c.running[i], n)
	})
}

// enrol starts cohorts for the models at some positions, and seats them.
func (c *cohorts) enrol(ctx context.Context, models *Models, newcomers []int, seats []seat, n int) error {
	set := modelSet{given: models.Pick(newcomers)}
	set.sort()
	bytes := set.stateBytes(len(c.X)) + 16*lanes.Width*float64(n)*float64(len(c.running)+set.blocks())
	for _, running := range c.running {
		bytes += blockBytes(float64(len(running.Columns)))
	}
	err := reservePopulation(ctx, float64(len(seats)), n, bytes)
	if err == nil {
		set.priors, err = c.newPriors(ctx, set.models, n)
	}
	for b := 0; b < set.blocks() && err == nil; b, err = b+1, ctx.Err() {
		fresh := &cohort{block: set.start(b, b+1, c.V)[0], needed: n}
		if last := len(c.spare) - 1; last >= 0 {
			fresh.scores, c.spare = c.spare[last], c.spare[:last]
		}
		c.running = append(c.running, fresh)
		for l, i := range set.order[b*lanes.Width : min((b+1)*lanes.Width, len(newcomers))] {
			seats[newcomers[i]] = seat{fresh, l}
		}
	}
	return err
}

func (c *cohorts) catchUp(ctx context.Context, r *lanes.Runner, k *cohort, n int) error {
	seen := len(k.scores) / lanes.Width
	k.scores = slices.Grow(k.scores, (n-seen)*lanes.Width)[:n*lanes.Width]
	for from, step := seen, tileLength(len(k.Columns)); from < n; from += step {
		scores := lanes.Rows{Data: k.scores[from*lanes.Width:], Step: lanes.Width}
		if err := cmp.Or(ctx.Err(),
			c.score(r, k.Block, c.clock, from, min(from+step, n), scores, &k.tally)); err != nil {
			return err
		}
	}
	return nil
}
