package breaks

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Partition is the best way to place some number of breaks.
type Partition struct {
	Breaks   []int
	RSS, BIC float64
}

// MostBreaks is the usual limit for n rows in segments of at least h.
func MostBreaks(n, h int) int { return max((n+h-1)/max(h, 1)-2, 1) }

// Partitions returns the partitions with the least RSS, for 0 to most breaks and
// segments of at least h rows (Bai and Perron 2003). most is cut to MostBreaks.
//
// From each start, rows are added by Givens rotations, and each segment's RSS goes
// straight into the dynamic programme. That takes O(n² k²) time, and memory for n times most.
func (r Regression) Partitions(ctx context.Context, h, most int) ([]Partition, error) {
	r, err := r.centred(ctx)
	if err != nil {
		return nil, err
	}
	n, k := len(r.Y), len(r.X)
	switch {
	case h <= k:
		return nil, fmt.Errorf("h gives segments of %d rows, but they must be longer than the %d "+
			"coefficients; raise h", h, k)
	case 2*h > n:
		return nil, fmt.Errorf("h gives segments of %d rows, but two must fit into the %d rows; lower h", h, n)
	case most < 1:
		return nil, fmt.Errorf("breaks is %d, but at least 1 must be tried", most)
	}
	most = min(most, MostBreaks(n, h))
	if err := work.Reserve(ctx, 16*float64(n+1)*float64(most+1)); err != nil {
		return nil, err
	}
	best, err := r.programme(ctx, h, most)
	if err != nil {
		return nil, err
	}
	// Below this an RSS is rounding error. Exact fits then tie, and the fewest breaks win.
	floor := 1e-24 * kernel.Dot(r.Y, r.Y)
	partitions := make([]Partition, most+1)
	for m := range partitions {
		at := make([]int, m)
		for i, end := m, n; i > 0; i-- {
			end = best[end][i].start
			at[i-1] = end
		}
		partitions[m] = r.scored(at, max(best[n][m].rss, floor))
	}
	return partitions, nil
}

// Partition scores some given breaks.
func (r Regression) Partition(ctx context.Context, breaks []int) (Partition, error) {
	segments, err := r.Segments(ctx, breaks)
	rss := 0.0
	for _, s := range segments {
		rss += s.RSS
	}
	return r.scored(breaks, rss), err
}

func (r Regression) scored(breaks []int, rss float64) Partition {
	logLik, parameters := LogLik(rss, len(r.Y), len(r.X), len(breaks))
	return Partition{breaks, rss, -2*logLik + lsq.BIC(parameters, len(r.Y))}
}

// ending is the best partition of some first rows: its RSS, and where its last segment starts.
type ending struct {
	rss   float64
	start int
}

// programme returns the ending for each number of first rows, and each number of breaks.
func (r Regression) programme(ctx context.Context, h, most int) ([][]ending, error) {
	n := len(r.Y)
	best := slices.Collect(slices.Chunk(slices.Repeat([]ending{{rss: math.Inf(1)}}, (n+1)*(most+1)), most+1))
	progress := work.NewProgress(ctx, "searching breaks", float64(n)*float64(n)/2)
	defer progress.Done()
	growing := lsq.NewUpdater(len(r.X))
	for start := 0; start+h <= n; start = max(start+1, h) {
		growing.Reset()
		for end := start + 1; end <= n; end++ {
			if end%4096 == 0 && ctx.Err() != nil {
				break
			}
			growing.Add(r.X, r.Y, end-1)
			if start == 0 {
				best[end][0].rss = growing.RSS()
				continue
			}
			for m := 1; m <= min(most, start/h) && end-start >= h; m++ {
				if rss := best[start][m-1].rss + growing.RSS(); rss < best[end][m].rss {
					best[end][m] = ending{rss, start}
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress.Add(float64(n - start))
	}
	return best, nil
}

// ByBIC returns the number of breaks of the partition with the least BIC.
func ByBIC(partitions []Partition) int {
	chosen := 0
	for m, p := range partitions {
		if p.BIC < partitions[chosen].BIC {
			chosen = m
		}
	}
	return chosen
}
