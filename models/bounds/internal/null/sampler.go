// Package null draws the statistics of the bounds test under its null
// hypothesis. It serves both the generator of the response surfaces and the
// simulation of a fitted design.
//
// A Sampler works on kernel.Width draws at once. It forms one cross-product
// matrix (products.go), eliminates the short-run terms in order, and reads
// the statistics of all five cases off the block that remains (statistics.go).
package null

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

type lanes = kernel.Lanes

// burnIn is the number of periods that a walk has run before its first value.
const burnIn = 50

// longStretch, as a mask, picks the rows of a long series at which to look at the context.
const longStretch = 1<<16 - 1

// Term is v(t-Lag) - v(t-Lag-Span), or the level v(t-Lag) if Span is 0.
// Variable 0 is the dependent one.
type Term struct{ Var, Lag, Span int }

// Design is a regression of y(t) - y(t-s) on short-run terms, levels and
// deterministic terms, where s is the lag of Levels[0].
type Design struct {
	N      int
	Fixed  [][]float64 // short-run columns that are the same in every draw
	Short  []Term      // the other short-run columns
	Levels []Term      // one for each variable, y first
	Trend  []float64   // nil for 1..N
	// Stops lists, ascending, how many of the short-run columns (Fixed, then
	// Short) each regression has.
	Stops []int
}

// presample is the number of periods before the first row that the terms need.
func (d Design) presample() int {
	p := 0
	for _, terms := range [][]Term{d.Short, d.Levels} {
		for _, t := range terms {
			p = max(p, t.Lag+t.Span)
		}
	}
	return p
}

// Bytes bounds the memory of one Sampler.
func (d Design) Bytes() float64 {
	m := float64(len(d.Fixed) + len(d.Short) + len(d.Levels) + 3)
	series := m + float64(len(d.Levels))
	return 8 * kernel.Width * (series*float64(d.N+d.presample()) + 2*m*m)
}

// Sampler holds the workspace for one goroutine.
type Sampler struct {
	design  Design
	levels  [][]lanes // by variable, over the presample and the rows
	changes []change
	cross   *products
	tail    square
}

// change is a series of differences, from which lagged columns are cut.
type change struct {
	variable, span int
	values         []lanes
}

// NewSampler lays out the columns of d in the order: short-run terms, levels
// of the regressors, intercept, trend, level of y, response. If ctx is done, the
// result is unfinished, and its Draw fails under ctx.
func NewSampler(ctx context.Context, d Design) *Sampler {
	s := &Sampler{design: d, tail: newSquare(len(d.Levels) + 3)}
	pre := d.presample()
	series := map[Term][]lanes{}
	for v := range d.Levels {
		s.levels = append(s.levels, make([]lanes, pre+d.N))
		series[Term{Var: v}] = s.levels[v]
	}
	var cols []column
	addFixed := func(at func(i int) float64) {
		values := make([]lanes, d.N)
		for i := range values {
			if i&longStretch == longStretch && ctx.Err() != nil {
				break
			}
			for l := range values[i] {
				values[i][l] = at(i)
			}
		}
		cols = append(cols, column{term: Term{Var: -1}, values: values})
	}
	add := func(terms ...Term) {
		for _, t := range terms {
			key := Term{Var: t.Var, Span: t.Span}
			if series[key] == nil {
				series[key] = make([]lanes, pre+d.N)
				s.changes = append(s.changes, change{t.Var, t.Span, series[key]})
			}
			cols = append(cols, column{term: t, values: series[key][pre-t.Lag:][:d.N]})
		}
	}
	for _, f := range d.Fixed {
		addFixed(func(i int) float64 { return f[i] })
	}
	add(d.Short...)
	add(d.Levels[1:]...)
	addFixed(func(int) float64 { return 1 })
	addFixed(func(i int) float64 {
		if d.Trend != nil {
			return d.Trend[i]
		}
		return float64(i + 1)
	})
	add(d.Levels[0], Term{Span: d.Levels[0].Lag})
	s.cross = newProducts(cols)
	return s
}

// Draw makes kernel.Width draws. out[b][i] receives the statistics for I(b)
// regressors and the i-th stop. Both bounds share their shocks.
func (s *Sampler) Draw(ctx context.Context, rng *rand.Rand, out [2][]Statistics) error {
	for _, series := range s.levels {
		for part := range slices.Chunk(series, 1<<14) {
			if err := ctx.Err(); err != nil {
				return err
			}
			for t := range part {
				for l := range kernel.Width {
					part[t][l] = rng.NormFloat64()
				}
			}
		}
	}
	accumulate(rng, s.levels[0], s.design.Levels[0].Lag)
	s.regress(ctx, out[0])
	if len(s.levels) == 1 {
		copy(out[1], out[0])
		return ctx.Err()
	}
	for _, x := range s.levels[1:] {
		if err := ctx.Err(); err != nil {
			return err
		}
		accumulate(rng, x, 1)
	}
	s.regress(ctx, out[1])
	return ctx.Err()
}

// accumulate turns shocks e into v(t) = v(t-step) + e(t). The sum of the
// shocks of the burn-in is itself normal, so it takes one draw.
func accumulate(rng *rand.Rand, v []lanes, step int) {
	for t := range step {
		sd := math.Sqrt(float64((burnIn + t) / step))
		for l := range kernel.Width {
			v[t][l] += sd * rng.NormFloat64()
		}
	}
	for t := step; t < len(v); t++ {
		a, b := &v[t], &v[t-step]
		a[0], a[1], a[2], a[3] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
		a[4], a[5], a[6], a[7] = a[4]+b[4], a[5]+b[5], a[6]+b[6], a[7]+b[7]
	}
}

// regress leaves meaningless values in out if ctx is cancelled.
func (s *Sampler) regress(ctx context.Context, out []Statistics) {
	for _, c := range s.changes {
		if ctx.Err() != nil {
			return
		}
		v := s.levels[c.variable]
		for t := c.span; t < len(v); t++ {
			if t&longStretch == longStretch && ctx.Err() != nil {
				return
			}
			d, a, b := &c.values[t], &v[t], &v[t-c.span]
			d[0], d[1], d[2], d[3] = a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
			d[4], d[5], d[6], d[7] = a[4]-b[4], a[5]-b[5], a[6]-b[6], a[7]-b[7]
		}
	}
	g := s.cross.compute(ctx)
	first := g.size - s.tail.size
	done := 0
	for i, stop := range s.design.Stops {
		g.eliminate(ctx, done, stop, first)
		done = stop
		for r := range s.tail.size {
			copy(s.tail.row(r), g.row(first + r)[first:])
		}
		out[i].read(ctx, &s.tail, s.design.N-stop)
	}
}
