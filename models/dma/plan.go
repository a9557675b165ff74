package dma

import (
	"context"
	"fmt"
	"math"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
)

const (
	// tilePeriods is how many periods a block runs while it is in the cache.
	tilePeriods = 32
	// filterBytes is what one alpha needs for each filter: a tile, and the weights.
	filterBytes = 8 * (tilePeriods + 4)
	// batchBytes limits the tiles of the alphas that share a sweep.
	batchBytes = 256 << 20
	// smallSweep is the number of filters up to which a grid gives each core
	// whole sweeps, instead of parts of one.
	smallSweep = 4096
)

// tileLength is tilePeriods, or for filters with hundreds of columns so few
// periods that a cancellation is seen soon.
func tileLength(columns int) int { return min(max(1<<22/(columns*columns+1), 1), tilePeriods) }

// blockBytes is the size of a block with k columns.
func blockBytes(k float64) float64 { return 8*lanes.Width*(k*(k+5)/2+4) + 5*k + 160 }

// averages fills a grid of fits over a fixed set of models.
func (p *problem) averages(ctx context.Context, fits [][]*Fit, alphas []float64, lambdas [][]float64) error {
	widest, sum := 0, 0
	for _, l := range lambdas {
		widest = max(widest, len(l))
		sum += len(l)
	}
	set := modelSet{given: p.Models}
	count := math.Ldexp(1, len(p.X))
	if p.Models != nil {
		set.sort()
		count = float64(p.Models.Len())
	}
	batch := int(max(1, min(float64(len(alphas)), batchBytes/(filterBytes*count*float64(widest)))))
	running := float64(widest) * (set.stateBytes(len(p.X)) + float64(batch)*filterBytes*count + 48*float64(p.n))
	kept := 8 * count * float64(p.vars+4+len(alphas)*sum)
	if p.KeepSeries && p.Report == Mean {
		kept += 8 * count * float64(p.n) * float64(sum+len(alphas)*len(lambdas))
	}
	side := count*float64(widest) <= smallSweep && len(lambdas) > 1
	if side {
		running *= float64(min(work.Workers(ctx), len(lambdas)))
	}
	if err := reserveModels(ctx, count, running+kept); err != nil {
		return err
	}
	if p.Models == nil {
		set.given = AllModels(len(p.X))
		set.models, set.order = set.given, positions(set.given.Len())
	}
	var err error
	if set.priors, err = p.newPriors(ctx, set.models, p.n); err != nil {
		return err
	}

	batches := (len(alphas) + batch - 1) / batch
	progress := work.NewProgress(ctx, fmt.Sprintf("averaging %.0f models", count),
		float64(set.blocks())*float64(p.n)*float64(sum*batches))
	defer progress.Done()
	outer := work.Serial(ctx)
	inner := ctx
	if side {
		outer, inner = inner, outer
	}
	return work.Each(outer, "", len(lambdas)*batches, func(_, task int) error {
		j, from := task/batches, task%batches*batch
		s := p.newSweep(set, alphas[from:min(from+batch, len(alphas))], lambdas[j], progress)
		for i, r := range s.reports {
			fits[from+i][j] = r.Fit
		}
		return s.run(inner)
	})
}

// reserveModels refuses so many models if they need more than the memory limit.
// A list that no limit would allow is the caller's mistake, and not work.ErrLimit.
func reserveModels(ctx context.Context, count, bytes float64) error {
	const advice = "Search among them with Occam's window (DOW = 0.5, DOW.limit.nmods = 10), " +
		"or list fewer in mods.incl"
	if count > 1e15 {
		return fmt.Errorf("over 1e15 models are too many to average. %s", advice)
	}
	if count > math.MaxInt32 {
		return fmt.Errorf("%.0f models are too many to average: they would need %s of memory. %s",
			count, work.Size(bytes), advice)
	}
	if err := work.Reserve(ctx, bytes); err != nil {
		return fmt.Errorf("%.0f models are too many: %w. %s", count, err, advice)
	}
	return nil
}

// modelSet is the models as the caller gave them, and in a bank in sorted order.
type modelSet struct {
	bank
	given *Models
	order []int // for each model of the bank, its position in given
}

func (s *modelSet) sort() {
	s.order = s.given.order()
	s.models = s.given.Pick(s.order)
}

// stateBytes is the size of all blocks under one lambda. It lists no models: if
// there are none yet, it counts for AllModels.
func (s *modelSet) stateBytes(regressors int) (bytes float64) {
	if s.models == nil {
		// A block has four columns, and each of the other regressors half the time.
		others := float64(max(regressors-3, 0))
		return math.Ldexp(blockBytes(4+others/2)+lanes.Width*others, int(others))
	}
	var columns []int32
	for block := range s.blocks() {
		columns = s.columns(columns[:0], block)
		bytes += blockBytes(float64(len(columns)))
	}
	return bytes
}
