package fevar

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/models/internal/longrun"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// shape is all that the null distributions depend on.
type shape struct {
	n, maxLags int
	trend      bool
}

// tester computes both statistics for series of one shape. It reuses its memory, as a simulation needs.
// Its results mean nothing once ctx is done.
type tester struct {
	ctx context.Context
	shape
	e, changes, ones, time, acf []float64
	exact                       bool // the deterministic terms leave nothing
	cols, gram                  [][]float64
}

func newTester(ctx context.Context, s shape) *tester {
	space := lsq.NewMatrix(s.n, 4)
	t := &tester{
		ctx:     ctx,
		shape:   s,
		e:       space[0],
		changes: space[1],
		ones:    space[2],
		time:    space[3],
		acf:     make([]float64, s.maxLags+1),
		gram:    lsq.NewMatrix(s.maxLags+4, s.maxLags+4),
	}
	for i := range s.n {
		t.ones[i], t.time[i] = 1, float64(i)-float64(s.n-1)/2
	}
	return t
}

// load takes the deterministic terms out of a series, and returns its lag.
func (t *tester) load(x []float64) (lag int) {
	copy(t.e, x)
	kernel.Axpy(-kernel.Dot(x, t.ones)/float64(t.n), t.ones, t.e)
	total := kernel.Dot(t.e, t.e)
	for j := range t.acf {
		if j%16 == 15 && t.ctx.Err() != nil {
			return 0
		}
		t.acf[j] = kernel.Dot(t.e[j:], t.e) / total
	}
	// exp(AIC / n) is a running product, which needs no logarithm.
	score := 1.0
	lowest := 1.0
	penalty := math.Exp(2 / float64(t.n))
	for j, r := range numeric.PartialCorrelations(t.acf, func() {}) {
		score *= (1 - r*r) * penalty
		if score < lowest {
			lag, lowest = j+1, score
		}
	}
	if t.trend {
		kernel.Axpy(-kernel.Dot(t.e, t.time)/kernel.Dot(t.time, t.time), t.time, t.e)
	}
	t.exact = !(kernel.Dot(t.e, t.e) > negligible*total)
	return lag
}

// adf is the t ratio of the lagged level, or NaN if the regression is degenerate.
func (t *tester) adf(lag int) float64 {
	for i := 1; i < t.n; i++ {
		t.changes[i] = t.e[i] - t.e[i-1]
	}
	first := lag + 1
	cols := append(t.cols[:0], t.ones[first:])
	if t.trend {
		cols = append(cols, t.time[first:])
	}
	for j := 1; j <= lag; j++ {
		cols = append(cols, t.changes[first-j:t.n-j])
	}
	t.cols = append(cols, t.e[first-1:t.n-1], t.changes[first:])
	gram := t.gram[:len(t.cols)]
	for j, col := range t.cols {
		for i := range j + 1 {
			if i%16 == 15 && t.ctx.Err() != nil {
				return math.NaN()
			}
			gram[j][i] = kernel.Dot(t.cols[i], col)
		}
	}
	k := len(gram) - 1
	if rank, _ := linalg.Root(t.ctx, gram, pivotTolerance); rank <= k || t.exact {
		return math.NaN()
	}
	return gram[k][k-1] / gram[k][k] * math.Sqrt(float64(t.n-first-k))
}

func (t *tester) kpss(lag int) float64 {
	if t.exact {
		return math.NaN()
	}
	return longrun.KPSS(t.ctx, t.e, lag)
}
