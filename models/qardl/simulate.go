package qardl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// Process is y[t] = Σ Phi[i] y[t-1-i] + Gamma'x[t] + u[t], where each x is a
// random walk. The errors and the steps of x are independent and normal.
type Process struct {
	Phi, Gamma     []float64
	SigmaU, SigmaX float64
}

// Beta is the long run of the process, Gamma / (1 - sum(Phi)).
func (p Process) Beta() []float64 { return scaled(1/(1-numeric.Sum(p.Phi)), p.Gamma) }

// ImpactFor returns the Gamma that gives the process a long run of beta.
func (p Process) ImpactFor(beta []float64) []float64 { return scaled(1-numeric.Sum(p.Phi), beta) }

func (p Process) check(ctx context.Context) error {
	if !(p.SigmaU > 0 && p.SigmaX > 0) || math.IsInf(p.SigmaU+p.SigmaX, 0) {
		return fmt.Errorf("sigma_u and sigma_x must be positive and finite, not %g and %g", p.SigmaU, p.SigmaX)
	}
	roots, err := linalg.Roots(ctx, append([]float64{1}, scaled(-1, p.Phi)...))
	if len(roots) > 0 && !(cmplx.Abs(roots[0]) > 1+1e-8) {
		return fmt.Errorf("phi_true is not stable: its lag polynomial has a root of modulus %.4g, "+
			"and all must be above 1", cmplx.Abs(roots[0]))
	}
	return err
}

const burnIn = 100

// draw makes n periods after the burn-in, whose first lead values of y are noise.
func (p Process) draw(random *rand.Rand, n, lead int) Data {
	all := lsq.NewMatrix(n+burnIn, len(p.Gamma)+1)
	y, xs := all[0], all[1:]
	for _, x := range xs {
		level := 0.0
		for t := range x {
			level += p.SigmaX * random.NormFloat64()
			x[t] = level
		}
	}
	for t := range y {
		v := p.SigmaU * random.NormFloat64()
		if t >= lead {
			for i, phi := range p.Phi {
				v += phi * y[t-1-i]
			}
			for j, gamma := range p.Gamma {
				v += gamma * xs[j][t]
			}
		}
		y[t] = v
	}
	return Data{Y: y, X: xs}.window(burnIn, len(y))
}

// Simulate fits the model to reps samples of n periods from a process, after a
// burn-in of 100. The result depends on seed, and not on the number of cores.
func Simulate(ctx context.Context, p Process, o Options, n, reps int, seed uint64) (*Batch, error) {
	k := len(p.Gamma)
	switch err, least := o.check(), o.Lead()+o.Width(k)+2; {
	case err != nil:
		return nil, err
	case len(p.Phi) != o.P || k == 0:
		return nil, errors.New("the process needs p values of phi, and at least one covariate")
	case reps < 1:
		return nil, fmt.Errorf("reps must be at least 1, not %d", reps)
	case n < least:
		return nil, fmt.Errorf("nobs is %d, but p = %d, q = %d and k = %d need at least %d",
			n, o.P, o.Q, k, least)
	}
	b, err := newBatch(ctx, o, k, reps)
	if err = cmp.Or(err, work.Reserve(ctx, 8*float64(n+burnIn)*float64(o.Width(k)+k+2))); err != nil {
		return nil, err
	}
	if err := p.check(ctx); err != nil {
		return nil, err
	}
	inner := work.Serial(ctx)
	return b.finish(work.Each(ctx, "replications", reps, func(_, r int) error {
		m, err := fit(inner, p.draw(work.Stream(seed, r), n, o.Lead()), o, nil, 0)
		return b.record(ctx, r, m, err)
	}))
}

// Accuracy compares a path with the truth, for each row and quantile: the mean
// error, its root mean square, and the share of errors within 1.96 standard
// errors. Fits that are NaN are left out.
func (p *Path) Accuracy(truth []float64) (bias, rmse, coverage []float64) {
	cells := len(p.Value) / len(p.Tests)
	for cell := range cells {
		var sum, squares, fits, covered, intervals float64
		for i := cell; i < len(p.Value); i += cells {
			gap := p.Value[i] - truth[cell%p.Rows]
			if !math.IsNaN(gap) {
				sum += gap
				squares += gap * gap
				fits++
			}
			if !math.IsNaN(gap + p.SE[i]) {
				intervals++
			}
			if math.Abs(gap) <= 1.96*p.SE[i] {
				covered++
			}
		}
		bias = append(bias, sum/fits)
		rmse = append(rmse, math.Sqrt(squares/fits))
		coverage = append(coverage, covered/intervals)
	}
	return bias, rmse, coverage
}

// Rejections is the share of the tests that are not NaN with a p-value below level.
func (p *Path) Rejections(level float64) float64 {
	if check.Level(level) != nil {
		return math.NaN()
	}
	tests := slices.DeleteFunc(slices.Clone(p.Tests), func(t Test) bool { return math.IsNaN(t.Statistic) })
	rejected := 0.0
	for _, t := range tests {
		if t.PValue() < level {
			rejected++
		}
	}
	return rejected / float64(len(tests))
}
