package dlm

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/design"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// maxCandidates is the most scores that one grid may hold.
const maxCandidates = 5e7

// OrderOptions specify a search for the orders of an error-correction model.
type OrderOptions struct {
	By         Score // AIC, BIC, MASE or GMRAE
	MaxP, MaxQ int   // 1 or more
	Min        int   // the least order: 0 or 1
	Full       bool  // every combination, in place of two stages
	OwnRows    bool  // as in LengthOptions
}

// Grid holds a score for every combination of some orders.
type Grid struct {
	Low, High []int     // the range of each regressor's order, then that of y
	Scores    []float64 // q varies fastest, then p_1, p_2 and so on
}

// Order returns, for candidate i, the order of regressor v, or of y if v is their number.
func (g Grid) Order(i, v int) int {
	m := len(g.Low) - 1
	for at := m; at != v; at = (at + 1) % (m + 1) {
		i /= g.High[at] - g.Low[at] + 1
	}
	return g.Low[v] + i%(g.High[v]-g.Low[v]+1)
}

// Orders is the outcome of a search.
type Orders struct {
	P          []int
	Q          int
	Score      float64
	MaxP, MaxQ int // after any lowering
	// First and Last are the rows of the largest candidate.
	First, Last int
	Common      Grid // stage 1, with one p for all regressors; empty after a full search
	Grid        Grid // stage 2, or the full search
}

// SearchOrders chooses the orders of the regression of the change dy(t) on an
// intercept, y(t-1), each x_j(t-1), dx_j at lags 0..p_j, and dy at lags 1..q.
//
// In two stages (Demirhan 2020, algorithm 1), the first finds the best common p
// and q from 1 up. The second keeps that q, and tries each p_j up to that p, or
// to MaxP if it is 1. If the largest candidate cannot be fitted, both maxima
// are capped until it has two rows for each coefficient.
//
// The data are factored once. A candidate then costs one elimination on a small
// matrix, and for MASE and GMRAE one pass over its columns.
func SearchOrders(ctx context.Context, d Data, o OrderOptions) (*Orders, error) {
	d, cut, err := d.trimmed()
	switch {
	case err != nil:
		return nil, err
	case !slices.Contains([]Score{AIC, BIC, MASE, GMRAE}, o.By):
		return nil, fmt.Errorf("orders cannot be chosen by %q; use AIC, BIC, MASE or GMRAE", o.By)
	case o.MaxP < 1 || o.MaxQ < 1 || o.Min < 0 || o.Min > 1:
		return nil, errors.New("the highest orders must be 1 or more, and the least 0 or 1")
	}
	s, err := newOrderSearch(ctx, d, o)
	if err != nil {
		return nil, err
	}
	m := len(d.X)
	found := &Orders{MaxP: s.MaxP, MaxQ: s.MaxQ, First: cut + s.start, Last: cut + d.len() - 1}
	maxP, minQ, maxQ := s.MaxP, o.Min, s.MaxQ
	if !o.Full {
		if found.Common, err = s.grid(ctx, [][]int{design.Span(1, m)}, 1, maxP, 1, maxQ); err != nil {
			return nil, err
		}
		best := 0
		for i, score := range found.Common.Scores { // in a tie the smaller q, then the smaller p
			if order := upwards(score, found.Common.Scores[best]); order < 0 ||
				order == 0 && i%maxQ < best%maxQ {
				best = i
			}
		}
		minQ, maxQ = found.Common.Order(best, 1), found.Common.Order(best, 1)
		if p := found.Common.Order(best, 0); p > 1 {
			maxP = p
		}
	}
	if found.Grid, err = s.grid(ctx, slices.Collect(slices.Chunk(design.Span(1, m), 1)),
		o.Min, maxP, minQ, maxQ); err != nil {
		return nil, err
	}
	best := least(found.Grid.Scores)
	for v := range m {
		found.P = append(found.P, found.Grid.Order(best, v))
	}
	found.Q = found.Grid.Order(best, m)
	found.Score = found.Grid.Scores[best]
	return found, nil
}

// column is a series at a lag, with its part of the largest candidate's factor.
type column struct {
	series []float64
	lag    int
	short  []float64
}

// from returns the column on the rows from start on.
func (c column) from(start int) []float64 { return c.series[start-c.lag : len(c.series)-c.lag] }

type orderSearch struct {
	OrderOptions
	start    int        // the first row of the largest candidate
	fixed    []column   // those that every candidate has
	lagged   [][]column // the changes of y and then each regressor, from lag 1
	response column
}

func newOrderSearch(ctx context.Context, d Data, o OrderOptions) (*orderSearch, error) {
	n, m := d.len(), len(d.X)
	rows := func() int { return n - 1 - max(o.MaxP, o.MaxQ) }
	size := func() int { return 2 + m*(o.MaxP+2) + o.MaxQ }
	if rows() <= size() {
		for limit := max(min(max(o.MaxP, o.MaxQ), n), 1); limit >= 1 && rows() < 2*size(); limit-- {
			o.MaxP, o.MaxQ = min(o.MaxP, limit), min(o.MaxQ, limit)
		}
	}
	s := &orderSearch{
		OrderOptions: o,
		start:        1 + max(o.MaxP, o.MaxQ),
		lagged:       make([][]column, m+1),
		response:     column{series: changes(d.Y.Values)},
	}
	largest, err := newRegression(ctx, design.Sample{Positions: design.Span(s.start, n-1)},
		s.response.series, false, size())
	if err != nil {
		return nil, err
	}
	add := func(to *[]column, name string, series []float64, lag int) {
		*to = append(*to, column{series: series, lag: lag})
		largest.add(name, (*to)[len(*to)-1].from(s.start))
	}
	add(&s.fixed, design.InterceptName, numeric.Ones(n), 0)
	differences := d.differences().all()
	for v, x := range d.all() {
		add(&s.fixed, design.LagName(x.Name, 1), x.Values, 1)
		if v > 0 {
			add(&s.fixed, design.LagName(differences[v].Name, 0), differences[v].Values, 0)
		}
	}
	for v, x := range differences {
		for lag := 1; v == 0 && lag <= o.MaxQ || v > 0 && lag <= o.MaxP; lag++ {
			add(&s.lagged[v], design.LagName(x.Name, lag), x.Values, lag)
		}
	}
	triangle, err := compress(ctx, largest)
	if err != nil {
		return nil, err
	}
	for _, columns := range append([][]column{s.fixed}, s.lagged...) {
		for j := range columns {
			columns[j].short, triangle = triangle[0], triangle[1:]
		}
	}
	s.response.short = triangle[0]
	return s, nil
}

// dimension is some series that share an order, with the range of that order.
type dimension struct {
	series    []int // 0 is y
	low, high int
}

// grid scores every combination of an order for each set of regressors, counted from 1, and one for y.
func (s *orderSearch) grid(ctx context.Context, sets [][]int, minP, maxP, minQ, maxQ int) (g Grid, err error) {
	dimensions := []dimension{{[]int{0}, minQ, maxQ}}
	total := float64(maxQ - minQ + 1)
	for _, set := range sets {
		dimensions = append(dimensions, dimension{set, minP, maxP})
		total *= float64(maxP - minP + 1)
		g.Low = append(g.Low, minP)
		g.High = append(g.High, maxP)
	}
	slices.Reverse(dimensions) // the slowest first
	if total > maxCandidates {
		return g, fmt.Errorf("the search would score %.3g models, and the most is %.0g; "+
			"lower max.p, or use ardl(), which skips those that cannot win", total, maxCandidates)
	}
	if err := work.Reserve(ctx, 8*total); err != nil {
		return g, err
	}
	g.Low = append(g.Low, minQ)
	g.High = append(g.High, maxQ)
	g.Scores = make([]float64, int(total))
	if !s.OwnRows {
		return g, s.score(ctx, dimensions, s.start-1, g.Scores)
	}
	for longest := max(1, minP, minQ); longest <= max(maxP, maxQ) && err == nil; longest++ {
		err = s.score(ctx, dimensions, longest, g.Scores)
	}
	return g, err
}

// score fills in the candidates whose sample starts after a lag of longest.
func (s *orderSearch) score(ctx context.Context, dimensions []dimension, longest int, scores []float64) error {
	start := longest + 1
	short := func(c column) []float64 { return slices.Concat(c.short, c.from(start)[:s.start-start]) }
	y := s.response.from(start)
	p := subset.Problem{Y: short(s.response), N: len(y), Groups: make([][][]float64, len(dimensions))}
	fixed := slices.Clone(s.fixed)
	grouped := []column(nil)
	for g, dim := range dimensions {
		for lag := 1; lag <= min(dim.high, longest); lag++ {
			for _, v := range dim.series {
				if c := s.lagged[v][lag-1]; lag <= dim.low {
					fixed = append(fixed, c)
				} else {
					grouped, p.Groups[g] = append(grouped, c), append(p.Groups[g], short(c))
				}
			}
		}
	}
	for _, c := range fixed {
		p.Fixed = append(p.Fixed, short(c))
	}
	measure := func(v *subset.Visit) (float64, error) { return criterion(s.By, v.RSS, p.N, v.K), nil }
	if s.By == MASE || s.By == GMRAE {
		measure = s.byResiduals(ctx, append(fixed, grouped...), start)
	}
	return subset.Each(ctx, p, func(v *subset.Visit) (err error) {
		index, highest := 0, 1
		for g, dim := range dimensions {
			steps := v.Counts[g]
			if width := len(dim.series); width > 1 {
				if steps%width != 0 {
					return nil
				}
				steps /= width
			}
			index = index*(dim.high-dim.low+1) + steps
			highest = max(highest, dim.low+steps)
		}
		if !s.OwnRows || highest == longest {
			scores[index], err = measure(v)
		}
		return err
	})
}

// byResiduals returns the function that finds MASE or GMRAE of a candidate among the columns.
func (s *orderSearch) byResiduals(
	ctx context.Context, columns []column, start int,
) func(*subset.Visit) (float64, error) {
	y := s.response.from(start)
	spaces := make([][]float64, work.Workers(ctx))
	benchmark := newNaive(y)
	return func(v *subset.Visit) (float64, error) {
		if spaces[v.Worker] == nil {
			spaces[v.Worker] = make([]float64, len(y))
		}
		e := spaces[v.Worker]
		copy(e, y)
		for j, b := range v.Coef() {
			if b != 0 {
				kernel.Axpy(-b, columns[j].from(start), e)
			}
		}
		if s.By == MASE {
			return benchmark.mase(e), ctx.Err()
		}
		return benchmark.gmrae(e), ctx.Err()
	}
}
