package dma

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/dma/internal/lanes"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// RollingTVP runs, for each period, a fresh TVP on the window periods that end
// there, and keeps its last period. v is Filter.V. The first variances come from
// the window's own rows, so they have seen the y that is forecast.
func RollingTVP(
	ctx context.Context, d Data, window int, lambda float64, constant bool, v float64,
) (*Path, error) {
	err := cmp.Or(d.Check(), factors("lambda", []float64{lambda}), Filter{V: v}.check(),
		rule("window", float64(window), window > 0, "at least 1"),
		work.Reserve(ctx, 2*resultBytes(d)+2*blockBytes(float64(len(d.X)+1))))
	if err != nil {
		return nil, err
	}
	p := newProblem(d, Options{})
	models := fullModel(d, constant)
	path := newPath(p.n, models.at(0).size())
	var r lanes.Runner
	return path, lsq.Slide(ctx, slices.Concat([][]float64{numeric.Ones(p.n)}, d.X),
		d.Y, window, func(t int, fit *lsq.Fit) error {
			from := max(0, t+1-window)
			b := bank{models, windowPriors(d, from, t+1, fit.Coef[0])}.start(0, 1, v)[0]
			clock := lanes.NewClock(d.Y[from:t+1], p.z[from*p.vars:(t+1)*p.vars], lambda, lanes.Recursive)
			err := b.trace(ctx, &r, clock, t+1-from, func(s, row int, scores *lanes.Lanes) {
				if from+s == t {
					path.record(t, &r, b, row, 0, scores)
				}
			})
			if broken, ok := errors.AsType[*VarianceError](err); ok {
				broken.Period += from
			}
			return err
		})
}

// windowPriors are those of one model on some rows, where it has this intercept.
func windowPriors(d Data, from, to int, intercept float64) *priors {
	variance := func(x []float64) float64 {
		if !varies(x[from:to]) {
			return 0
		}
		return numeric.Variance(x[from:to])
	}
	pr := &priors{varY: variance(d.Y), varX: make([]float64, len(d.X)+1)}
	pr.constant = []float64{intercept*intercept + pr.varY}
	for j, x := range d.X {
		pr.varX[j+1] = variance(x)
	}
	return pr
}
