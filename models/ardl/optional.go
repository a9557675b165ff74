package ardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// Dropped stands for the order of a regressor that a search has left out.
const Dropped = -1

// maxApart bounds the searches that are run one after another.
const maxApart = 1 << 16

// FitOptional is Fit with a search that may also drop the regressors that optional
// marks. All candidates have the sample of the largest. The model has only the kept
// regressors; its Search has an order for each one of the data.
func FitOptional(ctx context.Context, data Data, opts Options, optional []bool) (*Model, error) {
	if len(optional) != len(data.X) || len(opts.Lags) != len(data.X)+1 {
		return nil, fmt.Errorf("optional and the lags need one entry for each of the %d regressors",
			len(data.X))
	}
	if len(data.Own) > 0 {
		return nil, errors.New("regressors cannot be optional beside terms that are made of the model's own " +
			"lags; give those as lags")
	}
	var err error
	if opts.Lags, err = shareLags(data, opts.Lags, opts.Splits); err != nil {
		return nil, err
	}
	for _, s := range opts.Splits {
		if optional[s.Rises] || optional[s.Rises+1] {
			return nil, fmt.Errorf("%s is one of a pair of partial sums, and cannot be optional",
				data.X[s.Rises].Name)
		}
	}
	opts.Criterion = cmp.Or(opts.Criterion, BIC)
	largest := opts
	largest.Lags = make([]Lags, len(opts.Lags))
	for v, l := range opts.Lags {
		largest.Lags[v] = Fixed(l.Order, l.Omit...)
	}
	full, err := Fit(ctx, data, largest)
	if err != nil {
		return nil, err
	}
	search, err := full.searchOptional(ctx, opts, append([]bool{false}, optional...))
	if err != nil {
		return nil, err
	}

	kept, winner := data, opts
	kept.X = nil
	kept.Subset = make([]bool, len(data.Y.Values))
	winner.Lags, winner.Splits = nil, nil
	for _, row := range full.Sample {
		kept.Subset[row] = true
	}
	scope := Scope{Criterion: opts.Criterion, Foreign: true}
	for v, order := range search.Top[0].Orders {
		if order == Dropped {
			continue
		}
		for _, s := range opts.Splits {
			if s.Rises == v-1 {
				winner.Splits = append(winner.Splits, Split{Rises: len(kept.X), In: s.In})
			}
		}
		if v > 0 {
			kept.X = append(kept.X, data.X[v-1])
		}
		winner.Lags = append(winner.Lags, Fixed(order, opts.Lags[v].Omit...))
		scope.Lags = append(scope.Lags, opts.Lags[v])
	}
	m, err := Fit(ctx, kept, winner)
	if err != nil {
		return nil, err
	}
	m.Scope, m.Search = scope, search
	return m, nil
}

// A choice is the ways in which one variable, or one tied pair,
// may enter. Each way adds columns to the one before.
type choice struct {
	variables []int
	orders    []int   // of each way
	columns   []blend // of the last way
	width     int     // the columns that one way adds
}

// choices splits the columns of m into those of every candidate, and those that the search decides on.
func (m *Model) choices(lags []Lags, optional []bool) (fixed []blend, all []choice) {
	required := *m
	required.Lags = slices.Clone(m.Lags)
	for v := range m.Lags {
		if !optional[v] {
			continue
		}
		required.Lags[v] = nil
		c := choice{variables: []int{v}, columns: append([]blend{m.level(v, 0)}, m.changes(v)...)}
		if lags[v].Search {
			c.orders = append([]int{Dropped}, m.Lags[v]...)
			c.width = 1
		} else {
			c.orders = []int{Dropped, m.Order(v)}
			c.width = len(c.columns)
		}
		all = append(all, c)
	}
	l := required.layout(lags)
	for _, g := range l.groups {
		c := choice{variables: g.variables, columns: g.changes, width: g.Width}
		for step := range g.Steps + 1 {
			c.orders = append(c.orders, g.least+step)
		}
		all = append(all, c)
	}
	slices.SortFunc(all, func(a, b choice) int { return a.variables[0] - b.variables[0] })
	return l.fixed(), all
}

func (c choice) setOrder(orders []int, way int) {
	for _, v := range c.variables {
		orders[v] = c.orders[way]
	}
}

// searchOptional ranks the candidates within m, which is the largest. One search decides on all the
// choices that add a column at a time. It is run for each combination of the others.
func (m *Model) searchOptional(ctx context.Context, opts Options, optional []bool) (*Search, error) {
	r, err := lsq.Compress(ctx, append(slices.Clone(m.columns), m.y), nil)
	if err != nil {
		return nil, err
	}
	fixed, choices := m.choices(opts.Lags, optional)
	base := subset.Problem{Fixed: mix(fixed, r), Y: r[len(r)-1], N: m.N(), Penalty: opts.Criterion.Penalty()}
	s := &Search{Criterion: opts.Criterion, Candidates: 1}
	var narrow, wide []choice
	combinations := 1.0
	for _, c := range choices {
		s.Candidates *= float64(len(c.orders))
		if c.width == 1 {
			narrow = append(narrow, c)
			base.Groups = append(base.Groups, mix(c.columns, r))
		} else {
			wide = append(wide, c)
			combinations *= float64(len(c.orders))
		}
	}
	if s.Candidates > cmp.Or(opts.MaxCandidates, DefaultMaxCandidates) || combinations > maxApart {
		return nil, fmt.Errorf("the search has %.15g candidates, which is too many; "+
			"lower maxlags, make fewer regressors optional or raise maxcombs", s.Candidates)
	}

	top := cmp.Or(opts.Top, DefaultTop)
	var ranked []subset.Candidate // with the orders as their counts
	for combination := range int(combinations) {
		p, orders := base, m.orders()
		for _, c := range wide {
			way := combination % len(c.orders)
			combination /= len(c.orders)
			c.setOrder(orders, way)
			p.Fixed = slices.Concat(p.Fixed, mix(c.columns[:way*c.width], r))
		}
		best, err := bestOrOnly(ctx, p, top)
		if err != nil {
			return nil, err
		}
		for _, candidate := range best {
			for g, c := range narrow {
				c.setOrder(orders, candidate.Counts[g])
			}
			candidate.Counts = slices.Clone(orders)
			ranked = append(ranked, candidate)
		}
		slices.SortFunc(ranked, func(a, b subset.Candidate) int {
			return cmp.Or(cmp.Compare(a.Value, b.Value), a.K-b.K, slices.Compare(a.Counts, b.Counts))
		})
		ranked = ranked[:min(top, len(ranked))]
	}
	for _, c := range ranked {
		s.Top = append(s.Top, Candidate{c.Counts, c.Value})
	}
	return s, nil
}

// bestOrOnly is subset.BestBackward, also for a problem with nothing to choose.
func bestOrOnly(ctx context.Context, p subset.Problem, top int) ([]subset.Candidate, error) {
	if len(slices.Concat(p.Groups...)) > 0 {
		return subset.BestBackward(ctx, p, top)
	}
	fit, err := lsq.Solve(ctx, p.Fixed, p.Y)
	if err != nil {
		return nil, err
	}
	return []subset.Candidate{{
		Counts: make([]int, len(p.Groups)),
		K:      len(p.Fixed),
		RSS:    fit.RSS,
		Value:  lsq.Deviance(fit.RSS, p.N) + p.Penalty(len(p.Fixed), p.N),
	}}, nil
}
