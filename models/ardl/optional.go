package ardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// Dropped stands for the order of a regressor that a search has left out.
const Dropped = -1

// maxAllOrNothing bounds the optional regressors with fixed orders, each of which doubles the work.
const maxAllOrNothing = 16

// FitOptional is Fit with a search that may also drop the regressors that optional marks. All candidates have the
// sample of the largest. The model has only the kept regressors; its Search has an order for each one of the data.
func FitOptional(ctx context.Context, data Data, opts Options, optional []bool) (*Model, error) {
	if len(optional) != len(data.X) || len(opts.Lags) != len(data.X)+1 {
		return nil, fmt.Errorf("optional and the lags need one entry for each of the %d regressors", len(data.X))
	}
	if len(opts.Splits) > 0 || len(data.Own) > 0 {
		return nil, errors.New("regressors cannot be optional beside rises and falls, or terms that are made of the model's own lags; fit the two apart")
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
	kept.X, kept.Subset, winner.Lags = nil, make([]bool, len(data.Y.Values)), nil
	for _, row := range full.Sample {
		kept.Subset[row] = true
	}
	scope := Scope{Criterion: opts.Criterion, Foreign: true}
	for v, order := range search.Top[0].Orders {
		if order == Dropped {
			continue
		}
		if v > 0 {
			kept.X = append(kept.X, data.X[v-1])
		}
		winner.Lags, scope.Lags = append(winner.Lags, Fixed(order, opts.Lags[v].Omit...)), append(scope.Lags, opts.Lags[v])
	}
	m, err := Fit(ctx, kept, winner)
	if err != nil {
		return nil, err
	}
	m.Scope, m.Search = scope, search
	return m, nil
}

// searchOptional ranks the candidates within m, which is the largest.
func (m *Model) searchOptional(ctx context.Context, opts Options, optional []bool) (*Search, error) {
	r, err := lsq.Compress(ctx, append(slices.Clone(m.columns), m.y), nil)
	if err != nil {
		return nil, err
	}
	base := subset.Problem{Y: r[len(r)-1], N: m.N(), Penalty: opts.Criterion.Penalty()}
	s := &Search{Criterion: opts.Criterion, Candidates: 1}
	var searched, allOrNothing []int
	free := make([]bool, len(m.columns)) // whether a column is not in every candidate
	for v, l := range opts.Lags {
		from, to := m.first[v], m.first[v]+len(m.Lags[v])
		if l.Search && !optional[v] {
			from++
		}
		switch {
		case l.Search:
			// An optional group starts with the level. Each further lag adds the change between two.
			var group [][]float64
			for j := from; j < to; j++ {
				if j == m.first[v] {
					group = append(group, r[j])
				} else {
					group = append(group, numeric.Minus(r[j-1], r[j]))
				}
			}
			searched, base.Groups = append(searched, v), append(base.Groups, group)
			s.Candidates *= float64(len(group) + 1)
		case optional[v]:
			allOrNothing = append(allOrNothing, v)
			s.Candidates *= 2
		default:
			continue
		}
		for j := from; j < to; j++ {
			free[j] = true
		}
	}
	if limit := cmp.Or(opts.MaxCandidates, DefaultMaxCandidates); s.Candidates > limit || len(allOrNothing) > maxAllOrNothing {
		return nil, fmt.Errorf("the search has %.15g candidates, which is too many; lower maxlags, make fewer regressors optional or raise maxcombs", s.Candidates)
	}
	for j, isFree := range free {
		if !isFree {
			base.Fixed = append(base.Fixed, r[j])
		}
	}

	top := cmp.Or(opts.Top, DefaultTop)
	var ranked []subset.Candidate // with the orders as their counts
	for choice := range 1 << len(allOrNothing) {
		p, orders := base, m.orders()
		for bit, v := range allOrNothing {
			if choice>>bit&1 == 0 {
				orders[v] = Dropped
			} else {
				p.Fixed = slices.Concat(p.Fixed, r[m.first[v]:][:len(m.Lags[v])])
			}
		}
		best, err := bestOrOnly(ctx, p, top)
		if err != nil {
			return nil, err
		}
		for _, c := range best {
			own := slices.Clone(orders)
			for g, v := range searched {
				if own[v] = lowest(v) + c.Counts[g]; optional[v] {
					own[v]--
				}
			}
			c.Counts = own
			ranked = append(ranked, c)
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
	return []subset.Candidate{{Counts: make([]int, len(p.Groups)), K: len(p.Fixed), RSS: fit.RSS, Value: lsq.Deviance(fit.RSS, p.N) + p.Penalty(len(p.Fixed), p.N)}}, nil
}
