package panel

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/internal/subset"
)

// maxCandidates bounds a search, which scores each candidate in each unit.
const maxCandidates = 1e7

// search cuts the orders of the units to the best, and returns the number of candidates.
func search(ctx context.Context, units []*unit, o Options) (int, error) {
	var searched, choices []int
	total := 1.0
	for v, lags := range o.Lags {
		if lags.Search {
			searched = append(searched, v)
			choices = append(choices, lags.Order-lowest(v)+1)
			total *= float64(lags.Order - lowest(v) + 1)
		}
	}
	if total > maxCandidates {
		return 0, fmt.Errorf("the search has %.15g candidates for each unit; lower maxlags, or fix some orders",
			total)
	}
	choose := func(u *unit, counts []int) {
		for g, v := range searched {
			u.orders[v] = lowest(v) + counts[g]
		}
	}
	if o.ByUnit {
		return int(total), work.Each(ctx, "", len(units), func(_, i int) error {
			inner := work.Serial(ctx)
			p, err := units[i].problem(inner, o)
			if err != nil {
				return err
			}
			best, err := subset.Best(inner, p, 1)
			if err == nil {
				choose(units[i], best[0].Counts)
			}
			return err
		})
	}
	counts, err := bestForAll(ctx, units, o, choices, int(total))
	if err != nil {
		return 0, err
	}
	for _, u := range units {
		choose(u, counts)
	}
	return int(total), nil
}

// problem factors the unit's largest candidate once. Each further lag of a searched variable adds one change.
func (u *unit) problem(ctx context.Context, o Options) (subset.Problem, error) {
	fixed := slices.Concat(u.fixedTerms().values, u.ownLevels())
	var groups [][][]float64
	for v, changes := range u.changes() {
		if o.Lags[v].Search {
			groups = append(groups, changes)
		} else {
			fixed = append(fixed, changes...)
		}
	}
	r, err := lsq.Compress(ctx, slices.Concat(fixed, slices.Concat(groups...), [][]float64{u.response()}), nil)
	if err != nil {
		return subset.Problem{}, err
	}
	p := subset.Problem{Fixed: r[:len(fixed)], Y: r[len(r)-1], N: u.n(), Penalty: o.Criterion.Penalty()}
	r = r[len(fixed):]
	for _, group := range groups {
		p.Groups = append(p.Groups, r[:len(group)])
		r = r[len(group):]
	}
	return p, nil
}

// bestForAll finds the candidate with the least sum of the units'
// criteria. Ties go to fewer lags, then to lower orders from y on.
func bestForAll(ctx context.Context, units []*unit, o Options, choices []int, total int) ([]int, error) {
	sums := make([]float64, total)
	for _, u := range units {
		p, err := u.problem(ctx, o)
		if err != nil {
			return nil, err
		}
		penalty := p.Penalty
		p.Penalty = nil
		err = subset.Each(ctx, p, func(v *subset.Visit) error {
			index := 0
			for g, count := range v.Counts {
				index = index*choices[g] + count
			}
			sums[index] += lsq.Deviance(v.RSS, p.N) + penalty(v.K, p.N)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	decode := func(index int) (counts []int, size int) {
		counts = make([]int, len(choices))
		for g, n := range slices.Backward(choices) {
			counts[g], index = index%n, index/n
			size += counts[g]
		}
		return counts, size
	}
	least := slices.Min(sums)
	best := make([]int, len(choices))
	fewest := math.MaxInt
	for index, sum := range sums {
		if sum != least {
			continue
		}
		if counts, size := decode(index); size < fewest {
			best, fewest = counts, size
		}
	}
	return best, nil
}
