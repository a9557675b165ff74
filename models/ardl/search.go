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
	if err := m.layOut(ctx, true); err != nil {
		return m.adviseMaxLags(err)
	}
	l := m.layout(m.Scope.Lags)
	if total := l.candidates(); total > opts.MaxCandidates {
		return fmt.Errorf("the search has %.15g candidates, more than maxcombs = %.15g; "+
			"lower maxlags, fix some orders or raise maxcombs", total, opts.MaxCandidates)
	}
	k := len(m.columns)
	r, err := lsq.Compress(ctx, append(m.columns, m.y), nil)
	if err != nil {
		return err
	}
	names, columns := m.Names, r[:k]
	if m.free != nil {
		names = m.namesOf(m.free)
		columns = mix(m.free, r)
	}
	if err := lsq.CheckRank(ctx, columns, names); err != nil {
		return m.explainCollinear(err)
	}
	best, err := m.bestCandidates(ctx, l, r, opts.Top)
	if err != nil {
		return err
	}
	m.Search = &Search{Criterion: opts.Criterion, Candidates: l.candidates(), Top: make([]Candidate, len(best))}
	for i, c := range best {
		m.Search.Top[i] = Candidate{m.orders(), c.Value}
		l.setOrders(m.Search.Top[i].Orders, c.Counts)
	}
	m.Lags = m.lagsAt(m.Search.Top[0].Orders)
	return nil
}

// bestCandidates searches in the triangle r of the columns and y. Package subset
// adds one column a step, so a group of wider steps is tried at each count in turn.
func (m *Model) bestCandidates(
	ctx context.Context, l layout, r [][]float64, top int,
) ([]subset.Candidate, error) {
	wide := slices.IndexFunc(l.groups, func(g lagGroup) bool { return g.Width > 1 })
	if wide < 0 {
		p := subset.Problem{
			Fixed:   mix(l.fixed(), r),
			Y:       r[len(r)-1],
			N:       m.N(),
			Penalty: m.Scope.Criterion.Penalty(),
		}
		for _, g := range l.groups {
			p.Groups = append(p.Groups, mix(g.changes, r))
		}
		return subset.Best(ctx, p, top)
	}
	g, rest := l.groups[wide], l
	rest.groups = slices.Delete(slices.Clone(l.groups), wide, wide+1)
	var all []subset.Candidate
	for count := range g.Steps + 1 {
		rest.changes = slices.Concat(l.changes, g.changes[:count*g.Width])
		best, err := m.bestCandidates(ctx, rest, r, top)
		if err != nil {
			return nil, err
		}
		for _, c := range best {
			c.Counts = slices.Insert(c.Counts, wide, count)
			all = append(all, c)
		}
	}
	slices.SortFunc(all, func(a, b subset.Candidate) int {
		return cmp.Or(cmp.Compare(a.Value, b.Value), a.K-b.K, slices.Compare(a.Counts, b.Counts))
	})
	return all[:min(max(top, 1), len(all))], nil
}

// adviseMaxLags adds to the error of a short sample the limit that would serve, if one would.
func (m *Model) adviseMaxLags(err error) error {
	var short *SampleError
	if !errors.As(err, &short) {
		return err
	}
	if _, maxLags := m.Crowded(); maxLags > 0 {
		return fmt.Errorf("%w: these rows suit maxlags = %d", err, maxLags)
	}
	return err
}
