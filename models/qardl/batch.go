package qardl

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/tsl-lang/tsl/internal/work"
)

// Path is one family over many fits: windows, or replications.
type Path struct {
	Rows      int
	Value, SE []float64 // the row runs fastest, then the quantile, then the fit
	Tests     []Test    // of constancy, one for each fit; NaN for GammaSum
}

// Batch holds many fits of one model. One that failed is NaN throughout.
type Batch struct {
	Count  int
	Paths  map[Family]*Path // Beta, Phi, Gamma, GammaSum and Rho
	Failed int
	Reason error // why the first of those failed
	// Of the others, these count the fits that at some quantile lack standard
	// errors, those that lack beta, and the rest that have a singular test.
	NoErrors, NoLongRun, NoTests int

	mu       sync.Mutex
	failedAt int
}

func newBatch(ctx context.Context, o Options, k, count int) (*Batch, error) {
	size := float64(count) * (32*float64(len(o.Tau))*float64(3*k+o.P+1) + 80)
	if err := cmp.Or(o.reserve(ctx, k), work.Reserve(ctx, size)); err != nil {
		return nil, err
	}
	b := &Batch{Count: count, Paths: map[Family]*Path{}, failedAt: count}
	for f, rows := range map[Family]int{Beta: k, Phi: o.P, Gamma: k, GammaSum: k, Rho: 1} {
		blank := slices.Repeat([]float64{math.NaN()}, rows*len(o.Tau)*count)
		b.Paths[f] = &Path{
			rows, blank, slices.Clone(blank),
			slices.Repeat([]Test{{math.NaN(), rows * (len(o.Tau) - 1)}}, count),
		}
	}
	return b, nil
}

// record keeps the outcome of fit number i. It returns err if that must end the batch.
func (b *Batch) record(ctx context.Context, i int, m *Model, err error) error {
	if err != nil && (ctx.Err() != nil || errors.Is(err, work.ErrLimit) || errors.Is(err, work.ErrPanic)) {
		return err
	}
	noLongRun, noTest := false, false
	if err == nil {
		for f, path := range b.Paths {
			e, err := m.Estimates(ctx, f)
			if err != nil {
				return err
			}
			copy(path.Value[i*len(e.Value):], e.Value)
			copy(path.SE[i*len(e.Value):], e.StdErrors())
			noLongRun = noLongRun || slices.ContainsFunc(e.Value, math.IsNaN)
			if f != GammaSum && len(m.Tau) > 1 {
				if path.Tests[i], err = m.constancy(ctx, f, e); err != nil {
					return err
				}
				noTest = noTest || math.IsNaN(path.Tests[i].Statistic)
			}
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case err != nil:
		b.Failed++
		if i < b.failedAt {
			b.failedAt, b.Reason = i, err
		}
	case len(m.NoErrors) > 0:
		b.NoErrors++
	case noLongRun:
		b.NoLongRun++
	case noTest:
		b.NoTests++
	}
	return nil
}

// finish returns the batch, unless its loop ended with err or no fit succeeded.
func (b *Batch) finish(err error) (*Batch, error) {
	if err == nil && b.Failed == b.Count {
		err = b.Reason
	}
	if err != nil {
		return nil, err
	}
	return b, nil
}
