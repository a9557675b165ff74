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

// Rolling holds the rolling correlations of two series.
type Rolling struct {
	// Cor has for each width the correlation in the window that ends at each
	// row: NaN before the first, or if a series is constant in it.
	Cor      [][]float64
	SD       []float64 // of each width's correlations
	Mean     []float64 // of each row's
	Filtered []float64 // running medians of 3 of Mean, with Tukey's rule at the ends
	Overall  float64   // the correlation of the whole series
}

func checkWidths(widths []int, n int) error {
	if len(widths) == 0 {
		return errors.New("width is empty; give one or more window widths")
	}
	for _, w := range widths {
		if w < 3 || w >= n {
			return fmt.Errorf("width holds %d, but a window must have from 3 to n - 1 = %d values", w, n-1)
		}
	}
	return nil
}

// Correlate returns the rolling correlations of two complete series, for windows of several widths.
func Correlate(ctx context.Context, x, y Series, widths []int) (*Rolling, error) {
	n := len(y.Values)
	for _, s := range []Series{y, x} {
		if err := s.Check(y); err != nil {
			return nil, err
		} else if gap := slices.IndexFunc(s.Values, math.IsNaN); gap >= 0 {
			return nil, fmt.Errorf("%s is missing in row %d; fill it, or cut both series to complete rows", s.Name, gap+1)
		}
	}
	if err := checkWidths(widths, n); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 8*float64(n)*float64(len(widths)+4)); err != nil {
		return nil, err
	}
	r := &Rolling{Cor: lsq.NewMatrix(n, len(widths)), Mean: make([]float64, n), Overall: correlation(x.Values, y.Values)}
	if math.IsNaN(r.Overall) {
		return nil, fmt.Errorf("%s and %s have no correlation, as one is constant or too large to be squared", x.Name, y.Name)
	}
	for t := range n {
		var row numeric.Average
		for i, w := range widths {
			if r.Cor[i][t] = math.NaN(); t+1 >= w {
				r.Cor[i][t] = correlation(x.Values[t+1-w:t+1], y.Values[t+1-w:t+1])
			}
			if row.Add(r.Cor[i][t]); ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		r.Mean[t] = row.Mean()
	}
	for _, column := range r.Cor {
		r.SD = append(r.SD, math.NaN())
		if values := numeric.Present(column); len(values) > 1 {
			r.SD[len(r.SD)-1] = math.Sqrt(numeric.Variance(values))
		}
	}
	r.Filtered = slices.Clone(r.Mean)
	smooth := runningMedians(numeric.Present(r.Mean))
	for t, v := range r.Mean {
		if !math.IsNaN(v) {
			r.Filtered[t], smooth = smooth[0], smooth[1:]
		}
	}
	return r, nil
}

// correlation measures both series from their first values, so a constant one gives exactly 0/0.
func correlation(x, y []float64) float64 {
	var sx, sy, sxx, syy, sxy float64
	for t := range x {
		a, b := x[t]-x[0], y[t]-y[0]
		sx, sy, sxx, syy, sxy = sx+a, sy+b, sxx+a*a, syy+b*b, sxy+a*b
	}
	n := float64(len(x))
	return max(-1, min(1, (sxy-sx*sy/n)/(math.Sqrt(sxx-sx*sx/n)*math.Sqrt(syy-sy*sy/n))))
}

func runningMedians(v []float64) []float64 {
	median := func(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }
	s, last := slices.Clone(v), len(v)-1
	for t := 1; t < last; t++ {
		s[t] = median(v[t-1], v[t], v[t+1])
	}
	if last >= 2 {
		s[0] = median(v[0], s[1], 3*s[1]-2*s[2])
		s[last] = median(v[last], s[last-1], 3*s[last-1]-2*s[last-2])
	}
	return s
}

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
	if err := work.Reserve(ctx, 8*(float64(o.Draws+len(o.Probs))*float64(len(o.Widths))+2*float64(o.N)*float64(work.Workers(ctx)))); err != nil {
		return nil, err
	}
	spreads, spaces, batch := lsq.NewMatrix(o.Draws, len(o.Widths)), make([][][]float64, work.Workers(ctx)), max(1, 16384/o.N)
	err := work.Each(ctx, "simulating limits", (o.Draws+batch-1)/batch, func(worker, task int) error {
		if spaces[worker] == nil {
			spaces[worker] = lsq.NewMatrix(o.N, 2)
		}
		a, b, random := spaces[worker][0], spaces[worker][1], work.Stream(o.Seed, task)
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
		sa, sb, saa, sbb, sab = sa+x, sb+y, saa+x*x, sbb+y*y, sab+x*y
		if t+1 < width {
			continue
		}
		if scale := (w*saa - sa*sa) * (w*sbb - sb*sb); scale > 0 {
			r := (w*sab - sa*sb) / math.Sqrt(scale)
			if count == 0 {
				first = r // measuring from it keeps a tiny spread from cancelling
			}
			r -= first
			count, sum, sumSquares = count+1, sum+r, sumSquares+r*r
		}
		x, y = a[t+1-width], b[t+1-width]
		sa, sb, saa, sbb, sab = sa-x, sb-y, saa-x*x, sbb-y*y, sab-x*y
	}
	return math.Sqrt(max(sumSquares-sum*sum/count, 0) / (count - 1))
}
