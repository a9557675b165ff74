package fevar

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Criterion is an information criterion.
type Criterion string

// The criteria.
const (
	BIC  Criterion = "bic"
	AIC  Criterion = "aic"
	AICc Criterion = "aicc"
	HQIC Criterion = "hqic"
)

var penalties = map[Criterion]lsq.Penalty{
	BIC:  lsq.BIC,
	AIC:  lsq.AIC,
	HQIC: lsq.HQ,
	AICc: func(k, n int) float64 {
		if n <= k+1 {
			return lsq.AIC(k, n)
		}
		return lsq.AICc(k, n)
	},
}

// settleSample finds the top order, and drops the units that are too short for it.
func (m *Model) settleSample(o Options) (order int, err error) {
	fixed := 0
	levels := m.levels()
	shortest := len(m.Time)
	for y := range m.M {
		effects, terms := m.terms(y, 0, levels)
		fixed = max(fixed, m.size(&Equation{Effects: effects, Terms: terms}))
	}
	times := 0
	if m.Period {
		times = len(m.times(m.after(0)))
	}
	spare := func(order int) int {
		rows, lost := 0, m.lost(order)
		for u := range m.Units {
			rows += max(m.Periods(u)-lost, 0)
			shortest = min(shortest, m.Periods(u))
		}
		if m.Period {
			rows -= max(times-lost, 0)
		}
		return rows - fixed - m.M*order - max(m.M, 5)
	}
	if short := -spare(0); short > 0 {
		return 0, fmt.Errorf("too few rows in data even for a model with no lags; it needs %d more", short)
	}
	limit := 0
	for spare(limit+1) >= 0 {
		limit++
	}
	order = min(max(o.Lags, 0), limit)
	if o.Lags == Auto {
		order = min(limit, max(1, min(shortest-3, int(math.RoundToEven(math.Sqrt(float64(shortest)))))))
	} else if order != o.Lags {
		m.warnf("the data allow from 0 to %d lags; using %d", limit, order)
	}
	var rows []int
	if o.DropMissing {
		rows = m.sample(order)
	} else {
		rows = m.after(m.lost(order))
	}
	m.Panel = m.keep(rows, 2, fmt.Sprintf("fewer than two rows at lag order %d", order))
	if len(m.Units) == 0 {
		return 0, fmt.Errorf("too few rows: no unit has two complete ones at lag order %d; use fewer lags",
			order)
	}
	if len(m.Units) == 1 && m.Trend == UnitTrend {
		m.Trend = GlobalTrend
	}
	return order, nil
}

// after lists the rows that follow the first few of their unit.
func (p *Panel) after(first int) []int {
	rows := make([]int, 0, len(p.Time))
	for u := range p.Units {
		for r := p.Start[u] + first; r < p.Start[u+1]; r++ {
			rows = append(rows, r)
		}
	}
	return rows
}

// chooseOrder scores orders 1 to top on the rows of the last. The
// columns run lag by lag, so one factor serves all.
func (m *Model) chooseOrder(ctx context.Context, top int, criterion Criterion) (int, error) {
	if err := m.specify(top); err != nil {
		return 0, err
	}
	views, err := m.regress(ctx, m.Equations, nil)
	if err != nil {
		return 0, err
	}
	n := len(views[0].rows)
	for order := 1; order <= top; order++ {
		score, size, unused := 0.0, m.M, m.M*(top-order)
		for y, v := range views {
			score = score + lsq.Deviance(v.rss(v.k-unused), n)
			size = size + m.size(&m.Equations[y]) - unused
		}
		m.Scores = append(m.Scores, score+penalties[criterion](size, m.M*n))
	}
	return slices.Index(m.Scores, slices.Min(m.Scores)) + 1, nil
}

// shrinking is a regression from which columns are removed, each in O(k²).
type shrinking struct {
	b   []float64
	w   [][]float64 // (X'X)⁻¹
	rss float64
}

func newShrinking(ctx context.Context, v view) (*shrinking, error) {
	w, err := v.expected.unscaled(ctx, v.at)
	return &shrinking{v.own(v.expected.solve(v.expected.r[v.response])), w, v.rss(v.k)}, err
}

// span is the columns of one term: all the dummies of a variable go together.
type span struct{ lo, hi int }

// rise is how much RSS grows without some columns, or NaN if ctx is done.
func (s *shrinking) rise(ctx context.Context, c span) float64 {
	if c.hi == c.lo+1 {
		return s.b[c.lo] * s.b[c.lo] / s.w[c.lo][c.lo]
	}
	wald, _ := lsq.Wald(ctx, s.b[c.lo:c.hi], lsq.Block(s.w, c.lo, c.hi))
	return wald
}

func (s *shrinking) remove(c span) {
	for j := c.lo; j < c.hi; j++ {
		pivot := s.w[j]
		s.w[j] = nil
		s.rss += s.b[j] * s.b[j] / pivot[j]
		kernel.Axpy(-s.b[j]/pivot[j], pivot, s.b)
		for i, col := range s.w {
			if col != nil {
				kernel.Axpy(-pivot[i]/pivot[j], pivot, col)
			}
		}
	}
}

// restrict prunes each equation, and gives it all the rows where what is left is present.
func (m *Model) restrict(ctx context.Context, criterion Criterion, gaps *holes) error {
	// An equation with unit trends is followed in a twin without them.
	all := slices.Clone(m.Equations)
	twins := make([]int, m.M)
	views, err := m.regress(ctx, all, gaps)
	if err != nil {
		return err
	}
	all = all[:0]
	for y, e := range m.Equations {
		if e.Effects == UnitTrends {
			e.Effects = UnitEffects
			twins[y], all = len(all), append(all, e)
		}
	}
	trendless, err := m.views(ctx, all, gaps)
	if err != nil {
		return err
	}
	return work.Each(ctx, "restriction", m.M, func(_, y int) error {
		e := &m.Equations[y]
		followed := []view{views[y]}
		if e.Effects == UnitTrends {
			followed = append(followed, trendless[twins[y]])
		}
		var fits []*shrinking
		for _, v := range followed {
			fit, err := newShrinking(ctx, v)
			if err != nil {
				return err
			}
			fits = append(fits, fit)
		}
		k := m.size(e) + 1
		m.prune(ctx, e, fits, penalties[criterion](k, len(e.Rows))/float64(k))
		e.Rows = m.complete(append(slices.Clone(e.Terms), Term{Var: y}))
		return ctx.Err()
	})
}

// prune removes the term that gains most, while one saves more than cost for each of its columns.
func (m *Model) prune(ctx context.Context, e *Equation, fits []*shrinking, cost float64) {
	var spans []span
	for j, t := range e.Terms {
		if j == 0 || t.Var != e.Terms[j-1].Var || t.Lag != e.Terms[j-1].Lag {
			spans = append(spans, span{lo: j})
		}
		spans[len(spans)-1].hi = j + 1
	}
	change := func(rise float64, columns int) float64 {
		return float64(len(e.Rows))*math.Log1p(rise/fits[0].rss) - cost*float64(columns)
	}
	for ctx.Err() == nil {
		best, lowest := -1, 0.0
		for i, c := range spans {
			if value := change(fits[0].rise(ctx, c), c.hi-c.lo); value < lowest {
				best, lowest = i, value
			}
		}
		if len(fits) == 2 && change(fits[1].rss-fits[0].rss, len(m.Units)) < lowest {
			fits, e.Effects = fits[1:], UnitEffects
			continue
		}
		if best < 0 {
			break
		}
		for _, fit := range fits {
			fit.remove(spans[best])
		}
		spans = slices.Delete(spans, best, best+1)
	}
	var kept []Term
	for _, c := range spans {
		kept = append(kept, e.Terms[c.lo:c.hi]...)
	}
	e.Terms = kept
}
