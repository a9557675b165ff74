package dlm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// SpreadOptions specify the simulation of SpreadLimits.
type SpreadOptions struct {
	N      int     // the length of the series
	Cor    float64 // their sample correlation
	Widths []int
	Draws  int
	Probs  []float64
	Seed   uint64
}

// SpreadLimits returns, for each width, quantiles of the standard deviation of
// the rolling correlations of two normal white-noise series with a given sample
// correlation (Gershunov, Schneider and Barnett 2001). One set of draws serves
// all widths, at O(N) each. A seed gives one result on any number of cores.
func SpreadLimits(ctx context.Context, o SpreadOptions) ([][]float64, error) {
	switch {
	case !(math.Abs(o.Cor) < 1):
		return nil, fmt.Errorf("cor is %v, but limits need a correlation strictly between -1 and 1", o.Cor)
	case o.Draws < 1:
		return nil, fmt.Errorf("%d draws are too few", o.Draws)
	case slices.ContainsFunc(o.Probs, func(p float64) bool { return !(p >= 0 && p <= 1) }):
		return nil, errors.New("percentiles must lie between 0 and 1, such as 0.95")
	}
	if err := checkWidths(o.Widths, o.N); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx,
		8*(float64(o.Draws+len(o.Probs))*float64(len(o.Widths))+
			2*float64(o.N)*float64(work.Workers(ctx)))); err != nil {
		return nil, err
	}
	spreads := lsq.NewMatrix(o.Draws, len(o.Widths))
	spaces := make([][][]float64, work.Workers(ctx))
	batch := max(1, 16384/o.N)
	err := work.Each(ctx, "simulating limits", (o.Draws+batch-1)/batch, func(worker, task int) error {
		if spaces[worker] == nil {
			spaces[worker] = lsq.NewMatrix(o.N, 2)
		}
		a := spaces[worker][0]
		b := spaces[worker][1]
		random := work.Stream(o.Seed, task)
		for draw := task * batch; draw < min((task+1)*batch, o.Draws); draw++ {
			drawPair(random, a, b, o.Cor)
			for i, w := range o.Widths {
				spreads[i][draw] = rollingSpread(a, b, w)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	limits := lsq.NewMatrix(len(o.Probs), len(o.Widths))
	for i, draws := range spreads {
		slices.Sort(draws)
		for j, p := range o.Probs {
			limits[i][j] = numeric.Quantile(draws, p, 7)
		}
	}
	return limits, nil
}

// drawPair fills a and b with centred normal series whose sample correlation is cor.
func drawPair(random *rand.Rand, a, b []float64, cor float64) {
	for _, x := range [2][]float64{a, b} {
		sum := 0.0
		for t := range x {
			x[t] = random.NormFloat64()
			sum += x[t]
		}
		floats.AddConst(-sum/float64(len(x)), x)
	}
	size := squares(a)
	kernel.Axpy(-kernel.Dot(a, b)/size, a, b)
	floats.Scale(math.Sqrt((1-cor*cor)*size/squares(b)), b)
	kernel.Axpy(cor, a, b)
}

// rollingSpread is the standard deviation of the rolling correlations, by running
// sums. These are accurate for centred noise, which is all that it gets.
func rollingSpread(a, b []float64, width int) float64 {
	var sa, sb, saa, sbb, sab, count, first, sum, sumSquares float64
	w := float64(width)
	for t, x := range a {
		y := b[t]
		sa += x
		sb += y
		saa += x * x
		sbb += y * y
		sab += x * y
		if t+1 < width {
			continue
		}
		if scale := (w*saa - sa*sa) * (w*sbb - sb*sb); scale > 0 {
			r := (w*sab - sa*sb) / math.Sqrt(scale)
			if count == 0 {
				first = r // measuring from it keeps a tiny spread from cancelling
			}
			r -= first
			count++
			sum += r
			sumSquares += r * r
		}
		x, y = a[t+1-width], b[t+1-width]
		sa -= x
		sb -= y
		saa -= x * x
		sbb -= y * y
		sab -= x * y
	}
	return math.Sqrt(max(sumSquares-sum*sum/count, 0) / (count - 1))
}
