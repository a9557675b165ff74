package subset

import (
	"context"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// leastTasks is the number of branches that Each wants, to keep the cores busy.
const leastTasks = 32

// Visit is the candidate that Each has reached. It is valid during one call.
type Visit struct {
	Worker int   // below work.Workers, to index a workspace
	Counts []int // how many columns it takes from each group
	K      int   // its columns, the fixed ones included
	RSS    float64

	walker *walker
	pivots [][]float64 // the row of each eliminated column, in turn
	coef   []float64
}

// Each calls visit for every candidate, from several goroutines and in no fixed
// order. The problem needs a group, and no Penalty. The caller bounds its size.
func Each(ctx context.Context, p Problem, visit func(*Visit) error) error {
	p.Penalty = func(_, _ int) float64 { return 0 }
	s, err := newSearch(ctx, p, 0)
	if err != nil {
		return err
	}
	split, tasks := 0, 1
	for ; split < len(s.sizes)-1 && tasks < leastTasks; split++ {
		tasks *= s.sizes[split] + 1
	}
	visits := make([]*Visit, work.Workers(ctx))
	return work.Each(ctx, "searching lags", tasks, func(worker, task int) error {
		if visits[worker] == nil {
			visits[worker] = &Visit{
				Worker: worker,
				Counts: make([]int, len(s.sizes)),
				walker: newWalker(s),
				coef:   make([]float64, len(s.triangle)-1),
			}
		}
		return visits[worker].descend(ctx, 0, s.cross, s.counts(task, split), visit)
	})
}

// descend goes through group g and the later ones. The first groups keep the counts of branch.
func (v *Visit) descend(
	ctx context.Context, g int, block []float64, branch []int, visit func(*Visit) error,
) (err error) {
	w, depth := v.walker, len(v.pivots)
	if g == len(w.sizes) {
		v.K = w.fixed + depth
		v.RSS = max(block[0], w.crossFloor)
		return visit(v)
	}
	first, last := 0, w.sizes[g]
	if g < len(branch) {
		first, last = branch[g], branch[g]
	}
	err = ctx.Err()
	for count := 0; count <= last && err == nil; count++ {
		if p := w.rows[g] - count; count > 0 {
			// Later eliminations write only to earlier rows, so this one stays.
			v.pivots = append(v.pivots, block[packed(p):][:p+1])
			eliminate(w.blocks[g], block, p)
			block = w.blocks[g]
		}
		v.Counts[g] = count
		if count >= first {
			err = v.descend(ctx, g+1, block, branch, visit)
		}
	}
	v.pivots = v.pivots[:depth]
	return err
}

// Coef returns a coefficient for each fixed column and then each column of the
// groups, which is 0 if the candidate lacks it. It takes O(K²), and reuses the slice.
func (v *Visit) Coef() []float64 {
	s, b := v.walker.search, v.coef
	clear(b)
	grouped := b[s.fixed:] // in the reverse order of cross, until it is turned round
	for _, row := range slices.Backward(v.pivots) {
		if p := len(row) - 1; row[p] > 0 {
			grouped[p-1] = (row[0] - kernel.Dot(row[1:p], grouped)) / row[p]
		}
	}
	slices.Reverse(grouped)
	copy(b[:s.fixed], s.triangle[len(b)])
	for j := len(b) - 1; j >= 0; j-- {
		if j < s.fixed {
			b[j] /= s.triangle[j][j]
		}
		if b[j] != 0 {
			kernel.Axpy(-b[j], s.triangle[j][:min(j, s.fixed)], b)
		}
	}
	return b
}
