package dma

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// leastWeight is the least number whose logarithm is taken: far from subnormal,
// even after it is divided among many filters.
const leastWeight = 1e-280

// segmentSize is the most filters in a segment; its three rows fit the L1 cache.
const segmentSize = 1024

// segmentsInTask is how many segments make it worth waking another core.
const segmentsInTask = 16

// weights is the recursion from scores to weights. With a = log(w score),
//
//	p^alpha = exp(alpha (a - N)),   N = log sum exp(a)
//
// so no power is taken, and it does not matter if every score underflows. Each
// segment of the filters works relative to its own largest a, and so needs
// nothing from the others until the period is over.
type weights struct {
	alpha, c float64
	filters  int
	a        []float64
	powers   []float64 // exp(alpha (a - top)), with the top of the segment
	segments []segment
}

type segment struct {
	from, to  int
	model     int     // of the filter at from
	top       float64 // the largest a
	sum, mass float64 // of exp(a - top), and of powers
	logScale  float64 // log(p^alpha / powers)
}

// newWeights starts from the prior of some models under each of so many lambdas.
// In a row of scores, the filters of each lambda start step apart.
func (p *problem) newWeights(alpha float64, models *Models, lambdas, step int) *weights {
	k := models.Len()
	w := &weights{
		alpha:   alpha,
		c:       p.smallC(lambdas),
		filters: k * lambdas,
		a:       make([]float64, lambdas*step),
		powers:  make([]float64, lambdas*step),
	}
	if p.Prior != 0 && p.Prior != 0.5 {
		odds := math.Log(p.Prior) - math.Log1p(-p.Prior)
		for i := range k {
			w.a[i] = odds * float64(models.at(i).size())
		}
	}
	for l := range lambdas {
		copy(w.a[l*step:], w.a[:k])
		for i := 0; i < k; i += segmentSize {
			s := segment{from: l*step + i, to: l*step + min(k, i+segmentSize), model: i}
			s.top = slices.Max(w.a[s.from:s.to])
			w.raise(&s)
			w.segments = append(w.segments, s)
		}
	}
	return w
}

// raise forms the powers of a segment from its a.
func (w *weights) raise(s *segment) {
	a, powers := w.a[s.from:s.to], w.powers[s.from:s.to]
	s.sum = lanes.Exp(powers, a, 1, s.top)
	s.mass = s.sum
	if w.alpha != 1 {
		s.mass = lanes.Exp(powers, a, w.alpha, s.top)
	}
}

// total returns the sum of p^alpha + c, and sets the scale of each segment.
func (w *weights) total() float64 {
	total := w.c * float64(w.filters)
	if s := &w.segments[0]; len(w.segments) == 1 {
		s.logScale = -w.alpha * math.Log(s.sum)
		return total + math.Exp(s.logScale)*s.mass
	}
	top, sum := math.Inf(-1), 0.0
	for i := range w.segments {
		top = max(top, w.segments[i].top)
	}
	for i := range w.segments {
		sum += w.segments[i].sum * math.Exp(w.segments[i].top-top)
	}
	sum = math.Log(sum)
	for i := range w.segments {
		s := &w.segments[i]
		s.logScale = w.alpha * (s.top - top - sum)
		total += math.Exp(s.logScale) * s.mass
	}
	return total
}

// next takes the log scores of a period in row, and leaves its w there. If outside
// is not nil, w becomes omega w + outside, by model.
func (w *weights) next(ctx context.Context, row []float64, omega float64, outside []float64) error {
	total := w.total()
	if len(w.segments) <= segmentsInTask {
		w.update(w.segments, row, total, omega, outside)
		return ctx.Err()
	}
	return work.Each(ctx, "", (len(w.segments)+segmentsInTask-1)/segmentsInTask, func(_, i int) error {
		w.update(w.segments[i*segmentsInTask:min(len(w.segments), (i+1)*segmentsInTask)],
			row, total, omega, outside)
		return nil
	})
}

func (w *weights) update(segments []segment, scores []float64, total, omega float64, outside []float64) {
	for i := range segments {
		s := &segments[i]
		a, powers, row := w.a[s.from:s.to], w.powers[s.from:s.to], scores[s.from:s.to]
		scale := math.Exp(s.logScale) / total
		shift := w.c / total
		switch {
		case outside != nil:
			for i, g := range outside[s.model:][:len(powers)] {
				powers[i] = max(omega*(scale*powers[i]+shift)+g, leastWeight)
			}
			s.top = lanes.Log(a, row, powers, 1, 0)
		case w.c >= leastWeight:
			s.top = lanes.Log(a, row, powers, scale, shift)
		default: // w itself may underflow, so it stays in logarithms
			offset := s.logScale - math.Log(total)
			top := math.Inf(-1)
			for i := range a {
				a[i], row[i] = w.alpha*(a[i]-s.top)+offset+row[i], scale*powers[i]
				top = max(top, a[i])
			}
			s.top = top
		}
		w.raise(s)
	}
}

// Weigh runs the recursion of Average, from equal p, on forecasts of any kind.
// Each has a column of log scores, and gets a column of w.
func Weigh(ctx context.Context, logScores [][]float64, alpha, smallC float64) ([][]float64, error) {
	if err := cmp.Or(factors("alpha", []float64{alpha}), checkSmallC(smallC)); err != nil ||
		len(logScores) == 0 {
		return nil, err
	}
	k := len(logScores)
	p := &problem{Options: Options{SmallC: &smallC}}
	w := p.newWeights(alpha, NewModels(k, 0, func(_, _ int) bool { return true }), 1, k)
	out := lsq.NewMatrix(len(logScores[0]), k)
	row := make([]float64, k)
	for t := range logScores[0] {
		for i := range row {
			row[i] = logScores[i][t]
		}
		if err := w.next(ctx, row, 1, nil); err != nil {
			return nil, err
		}
		for i := range row {
			out[i][t] = row[i]
		}
	}
	return out, nil
}

// GoogleWeights returns G (see Options.Google) for one probability of each regressor.
func GoogleWeights(models *Models, probabilities []float64) []float64 {
	p := &problem{
		Options: Options{Google: slices.Collect(slices.Chunk(probabilities, 1))},
		n:       1,
		tiny:    tiny(models.vars),
	}
	return p.newGoogle(models, false).shares(0, 1)
}

// google gives a list of models their share of the Google probabilities.
type google struct {
	*problem
	models   *Models
	doubling bool // the models are AllModels, in order
	in, out  []float64
}

func (p *problem) newGoogle(models *Models, sorted bool) *google {
	g := &google{problem: p, models: models}
	if len(p.Google) > 0 && p.Omega < 1 {
		g.doubling = sorted && models.complete()
		g.in = make([]float64, models.Len())
		g.out = make([]float64, models.Len())
	}
	return g
}

// shares returns (1 - omega) G / lambdas for period t, or nil if that has no
// probabilities. G is in proportion to the product of g over a model's
// regressors, times that of 1 - g over the others.
func (g *google) shares(t, lambdas int) []float64 {
	if g.in == nil || t+len(g.Google[0]) < g.n {
		return nil
	}
	g.products(t + len(g.Google[0]) - g.n)
	// Each factor is lifted, or the product of two small ones would underflow.
	lifted := func(x float64) float64 { return max(cmp.Or(x, g.tiny), leastWeight) * 0x1p480 }
	sum := 0.0
	for i := range g.in {
		g.in[i] = lifted(g.in[i]) * lifted(g.out[i])
		sum += g.in[i]
	}
	for i := range g.in {
		g.in[i] = g.in[i] / sum * (1 - g.Omega) / float64(lambdas)
	}
	return g.in
}

func (g *google) products(row int) {
	if g.doubling {
		g.in[0], g.out[0] = 1, 1
		for j, column := range g.Google {
			for i, x := range g.out[:1<<j] {
				g.in[1<<j+i], g.out[1<<j+i], g.out[i] = g.in[i]*column[row], x, x*(1-column[row])
			}
		}
		return
	}
	for i := range g.in {
		m := g.models.at(i)
		in := 1.0
		out := 1.0
		for j, column := range g.Google {
			if m.has(j + 1) {
				in *= column[row]
			} else {
				out *= 1 - column[row]
			}
		}
		g.in[i], g.out[i] = in, out
	}
}
