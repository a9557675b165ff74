package ardl

import (
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// Search records how the lag orders were chosen.
type Search struct {
	Criterion  Criterion
	Candidates float64     // how many there were
	Top        []Candidate // the best of them, best first
}

// Candidate is one combination of lag orders.
type Candidate struct {
	Orders []int // for y, then each regressor
	Value  float64
}

// search cuts m.Lags from those of the largest candidate to those of the best.
// The data are read once, to factor the largest candidate.
func (m *Model) search(ctx context.Context, opts Options) error {
	var searched []int
	total := 1.0
	for v, l := range opts.Lags {
		if l.Search {
			searched, total = append(searched, v), total*float64(len(m.Lags[v]))
		}
	}
	if total > opts.MaxCandidates {
		return fmt.Errorf("the search has %.15g candidates, more than maxcombs = %.15g; lower maxlags, fix some orders or raise maxcombs", total, opts.MaxCandidates)
	}
	if err := m.layOut(ctx, true); err != nil {
		return err
	}
	k := len(m.columns)
	r, err := lsq.Compress(ctx, append(m.columns, m.sample.Lag(m.series[0], 0)), nil)
	if err != nil {
		return err
	}
	if err := lsq.CheckRank(ctx, r[:k], m.Names); err != nil {
		return err
	}

	// A searched variable always has its lowest lag, and each further lag adds
	// what the change between the two does.
	p := subset.Problem{Y: r[k], N: m.N(), Penalty: opts.Criterion.penalty()}
	optional := make([]bool, k)
	for _, v := range searched {
		var changes [][]float64
		for j := m.first[v] + 1; j < m.first[v]+len(m.Lags[v]); j++ {
			changes, optional[j] = append(changes, numeric.Minus(r[j-1], r[j])), true
		}
		p.Groups = append(p.Groups, changes)
	}
	for j, col := range r[:k] {
		if !optional[j] {
			p.Fixed = append(p.Fixed, col)
		}
	}
	best, err := subset.Best(ctx, p, opts.Top)
	if err != nil {
		return err
	}

	m.Search = &Search{Criterion: opts.Criterion, Candidates: total, Top: make([]Candidate, len(best))}
	for i, c := range best {
		orders := make([]int, len(m.Lags))
		for v := range orders {
			orders[v] = m.Order(v)
		}
		for g, v := range searched {
			orders[v] = lowest(v) + c.Counts[g]
		}
		m.Search.Top[i] = Candidate{orders, c.Value}
	}
	for g, v := range searched {
		m.Lags[v] = m.Lags[v][:1+best[0].Counts[g]]
	}
	return nil
}
