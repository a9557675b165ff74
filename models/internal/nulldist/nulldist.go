// Package nulldist simulates the null distribution of a test at the user's own design.
//
// A test describes its design as a plain value with a Sampler method, and calls
// Of. The draws are made on the worker pool from a fixed seed, sorted, and kept
// under the whole value of the design. So a result depends neither on the number
// of cores nor on what the cache holds, and a loop over samples pays once.
//
//	nulldist.go  Of, and the uncached Run that a bootstrap uses
//	sorted.go    p-values and quantiles of the draws
//	cache.go     the designs last used, for the whole process
//	key.go       from a design to its key
package nulldist

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
)

const (
	fixedSeed = 20010501
	blockSize = 32 // the draws that share one random stream
	mostTries = 50 // degenerate samples in a row before a draw gives up
)

// ErrDegenerate reports a design on whose samples the statistic cannot be computed.
var ErrDegenerate = errors.New("the statistic is undefined on the simulated samples, which are collinear or " +
	"too short; use fewer lags or terms")

// Sampler makes one sample from rng and writes its statistics to out. It may
// reuse a workspace, but must carry nothing over from one draw to the next. A
// NaN in out marks a degenerate sample, which is drawn again.
type Sampler func(rng *rand.Rand, out []float64)

// Design is all that a simulation reads.
type Design interface {
	// Sampler returns a sampler for one goroutine. If a single draw can take
	// long, it should return early once ctx is done.
	Sampler(ctx context.Context) Sampler
}

// Plan gives the size of a simulation.
type Plan struct {
	Task       string  // what a progress report calls it
	Draws      int     // samples
	Statistics int     // numbers from each sample
	Workspace  float64 // bytes that one sampler allocates, if they can be many
}

// Of returns the sorted draws of each statistic, from the cache if they are there.
// The design is the key, so it must hold only numbers, booleans, strings, and
// slices, arrays and structs of those. Callers must not write to the result.
func Of(ctx context.Context, design Design, plan Plan) ([]Sorted, error) {
	// The limits come first, so that they too are the same whatever the cache holds.
	if err := plan.check(ctx); err != nil {
		return nil, err
	}
	k, err := keyOf(design, plan)
	if err != nil {
		return nil, err
	}
	return shared.get(ctx, k, func() ([]Sorted, error) { return Run(ctx, design, plan, fixedSeed) })
}

// Run is Of for draws that will not be wanted again, such as resamples of the
// data: it takes a seed, caches nothing, and accepts any design.
func Run(ctx context.Context, design Design, plan Plan, seed uint64) ([]Sorted, error) {
	if err := plan.check(ctx); err != nil {
		return nil, err
	}
	draws := make([]Sorted, plan.Statistics)
	for s := range draws {
		draws[s] = make(Sorted, plan.Draws)
	}
	samplers := make([]Sampler, work.Workers(ctx))
	blocks := (plan.Draws + blockSize - 1) / blockSize
	err := work.Each(ctx, plan.Task, blocks, func(worker, block int) error {
		if samplers[worker] == nil {
			samplers[worker] = design.Sampler(work.Serial(ctx))
		}
		rng := work.Stream(seed, block)
		out := make([]float64, plan.Statistics)
		for i := block * blockSize; i < min((block+1)*blockSize, plan.Draws); i++ {
			if err := drawOne(ctx, samplers[worker], rng, out); err != nil {
				return err
			}
			for s, statistic := range out {
				draws[s][i] = statistic
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, statistic := range draws {
		if err := numeric.Sort(ctx, statistic); err != nil {
			return nil, err
		}
	}
	return draws, nil
}

// drawOne fills out from the next sample that is not degenerate.
func drawOne(ctx context.Context, sample Sampler, rng *rand.Rand, out []float64) error {
	for range mostTries {
		sample(rng, out)
		select {
		case <-ctx.Done(): // the sampler may have stopped halfway
			return ctx.Err()
		default:
		}
		if !slices.ContainsFunc(out, math.IsNaN) {
			return nil
		}
	}
	return ErrDegenerate
}

func (p Plan) check(ctx context.Context) error {
	if p.Draws < 1 {
		return fmt.Errorf("the number of draws is %d, but must be at least 1", p.Draws)
	}
	draws := 8 * float64(p.Draws) * float64(p.Statistics)
	return work.Reserve(ctx, draws+float64(work.Workers(ctx))*p.Workspace)
}
