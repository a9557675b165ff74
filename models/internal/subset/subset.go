// Package subset finds the best regressions among nested choices of columns,
// such as the lag orders of several variables, by an information criterion.
//
// The search is exhaustive in effect. The fixed columns are taken out by QR;
// then one cross-product matrix is walked depth first, with one elimination for
// each added column, on the block of later columns only (walk.go). A branch is
// skipped only if not even all its columns together could place it among the
// best. The leaders are fitted again by QR. Each (each.go) takes the same walk
// and skips nothing, for searches that report every score. A Winner
// (winner.go) repeats a search inside the draws of a simulation. BestBackward
// (backward.go) walks the other way, which suits many groups.
package subset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

const (
	taskSize = 50000 // at most so many candidates between checks for cancellation
	spare    = 4     // runners-up kept in case the refit by QR reorders the leaders
	maxRefit = 128
)

// Problem is a family of regressions of Y. Each has the Fixed columns, and the
// first 0, 1, ... or all columns of each group. The columns must have full
// rank, and should be short: pass the output of lsq.Compress. Give the lags of
// a trending series as a fixed level and a group of changes, which are far
// better conditioned.
type Problem struct {
	Fixed   [][]float64
	Groups  [][][]float64
	Y       []float64
	N       int // the rows of the data
	Penalty lsq.Penalty
}

// Candidate is one regression.
type Candidate struct {
	Counts []int   // how many columns it takes from each group
	K      int     // its columns, the fixed ones included
	RSS    float64 // its sum of squared residuals
	Value  float64 // deviance plus penalty
}

// entry is a candidate during the search. index has the counts as its digits,
// that of the first group leading.
type entry struct {
	index, k   int
	rss, value float64
}

func compare(a, b entry) int {
	return cmp.Or(cmp.Compare(a.value, b.value), a.k-b.k, cmp.Compare(a.index, b.index))
}

// Best returns the top candidates, best first. Ties go to fewer columns, then
// to lower counts from the first group on. The number of cores does not matter.
func Best(ctx context.Context, p Problem, top int) ([]Candidate, error) {
	total, top, err := p.size(ctx, top)
	if err != nil {
		return nil, err
	}
	s, err := newSearch(ctx, p, top+spare)
	if err != nil {
		return nil, err
	}
	split, tasks := 0, 1
	for ; split < len(p.Groups)-1 && total/float64(tasks) > taskSize; split++ {
		tasks *= len(p.Groups[split]) + 1
	}
	walkers := make([]*walker, work.Workers(ctx))
	err = work.Each(ctx, "searching lags", tasks, func(worker, task int) error {
		if walkers[worker] == nil {
			walkers[worker] = newWalker(s)
		}
		walkers[worker].run(split, task)
		return nil
	})
	if err != nil {
		return nil, err
	}
	var found []entry
	for _, w := range walkers {
		if w != nil {
			found = append(found, w.best...)
		}
	}
	return s.leaders(ctx, found, top)
}

// size counts the candidates, and cuts top to them.
func (p Problem) size(ctx context.Context, top int) (total float64, kept int, err error) {
	total = 1
	for _, g := range p.Groups {
		total *= float64(len(g) + 1)
	}
	if total > 1e15 {
		return 0, 0, fmt.Errorf("%.3g candidates are too many to search", total)
	}
	kept = min(max(top, 1), int(total))
	return total, kept, work.Reserve(ctx, float64(kept)*float64(128+8*len(p.Groups)))
}

// leaders fits the best of those found again by QR, and returns the top.
func (s *search) leaders(ctx context.Context, found []entry, top int) ([]Candidate, error) {
	slices.SortFunc(found, compare)
	found = found[:min(len(found), s.keep)]
	leaders := found[:min(len(found), maxRefit)]
	for i := range leaders {
		if err := s.refit(ctx, &leaders[i]); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(leaders, compare)
	best := make([]Candidate, top)
	for i, e := range found[:top] {
		best[i] = Candidate{Counts: s.counts(e.index, len(s.sizes)), K: e.k, RSS: e.rss, Value: e.value}
	}
	return best, nil
}

// search is what all walkers share.
type search struct {
	n, fixed, keep int
	sizes          []int       // of the groups
	penalty        []float64   // by number of columns
	triangle       [][]float64 // the factor of the fixed columns, those of the groups, and y
	columns        [][]float64 // those of the groups and then y, free of the fixed ones
	// cross is the packed lower triangle of their cross-products, in reverse
	// order: y is first, and eliminating the last row leaves a prefix.
	cross []float64
	// A sum of squares below its floor is rounding error. Raising it to the
	// floor lets exact fits tie, so that the smallest of them wins.
	crossFloor, qrFloor float64
}

func newSearch(ctx context.Context, p Problem, keep int) (*search, error) {
	s := &search{n: p.N, fixed: len(p.Fixed), keep: keep}
	all := slices.Clone(p.Fixed)
	for _, g := range p.Groups {
		all = append(all, g...)
		s.sizes = append(s.sizes, len(g))
	}
	r, err := lsq.Compress(ctx, append(all, p.Y), nil)
	if err != nil {
		return nil, err
	}
	s.triangle = r
	for k := range r {
		s.penalty = append(s.penalty, p.Penalty(k, p.N))
	}
	for _, col := range r[s.fixed:] {
		s.columns = append(s.columns, col[s.fixed:])
	}
	last := len(s.columns) - 1
	for i := range s.columns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := range i + 1 {
			s.cross = append(s.cross, kernel.Dot(s.columns[last-i], s.columns[last-j]))
		}
	}
	s.qrFloor = max(1e-27*kernel.Dot(p.Y, p.Y), math.SmallestNonzeroFloat64)
	s.crossFloor = max(1e-14*s.cross[0], s.qrFloor)
	return s, nil
}

// counts decodes an index over the first so many groups.
func (s *search) counts(index, groups int) []int {
	counts := make([]int, groups)
	for g := groups - 1; g >= 0; g-- {
		counts[g], index = index%(s.sizes[g]+1), index/(s.sizes[g]+1)
	}
	return counts
}

func (s *search) score(rss float64, k int) float64 { return lsq.Deviance(rss, s.n) + s.penalty[k] }

func (s *search) refit(ctx context.Context, e *entry) error {
	var x [][]float64
	start := 0
	for g, count := range s.counts(e.index, len(s.sizes)) {
		x = append(x, s.columns[start:start+count]...)
		start += s.sizes[g]
	}
	fit, err := lsq.Solve(ctx, x, s.columns[start])
	if err != nil {
		return err
	}
	e.rss = max(fit.RSS, s.qrFloor)
	e.value = s.score(e.rss, e.k)
	return ctx.Err()
}
