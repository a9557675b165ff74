// Package optim maximises likelihoods that have no derivatives in closed form.
// It drives gonum's BFGS and finite differences on the caller's goroutine.
//
// A function should be scaled so that it, its arguments and its curvature are
// of order 1. It returns +Inf or NaN where it is not defined.
package optim

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/tsl-lang/tsl/internal/linalg"
)

const (
	maxIterations = 500
	// A search has converged at a gradient below flat, or after two gains below stalled.
	flat, stalled = 1e-6, 1e-11
	// If no step leads down any more, a gradient below nearlyFlat is put down to rounding.
	nearlyFlat = 1e-3
)

// guarded is f with +Inf for NaN, and for everything once ctx is done.
func guarded(ctx context.Context, f func([]float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		if ctx.Err() == nil {
			if v := f(x); !math.IsNaN(v - v) {
				return v
			}
		}
		return math.Inf(1)
	}
}

// cautious is BFGS with short first trials, which keep it in the basin where it starts.
type cautious struct{ optimize.BFGS }

func (c *cautious) InitDirection(loc *optimize.Location, dir []float64) float64 {
	return min(1, 0.1*c.BFGS.InitDirection(loc, dir))
}

func (c *cautious) NextDirection(loc *optimize.Location, dir []float64) float64 {
	return min(c.BFGS.NextDirection(loc, dir), 0.5/floats.Norm(dir, 2))
}

// Minimize moves x to a local minimum of f, and returns the value there. It uses
// forward differences, and central ones if those lead no further.
func Minimize(
	ctx context.Context, f func([]float64) float64, x []float64,
) (least float64, converged bool, err error) {
	f = guarded(ctx, f)
	least = f(x)
	converged = len(x) == 0
	for _, formula := range []fd.Formula{fd.Forward, fd.Central} {
		if converged || math.IsInf(least, 1) {
			break
		}
		var slope float64
		least, slope, converged = descend(f, x, least, formula)
		converged = converged || formula.Step == fd.Central.Step && slope < nearlyFlat
	}
	return least, converged, ctx.Err()
}

// descend runs one search from x, where f is start. slope is the largest derivative at its end.
func descend(
	f func([]float64) float64, x []float64, start float64, formula fd.Formula,
) (least, slope float64, converged bool) {
	loc := &optimize.Location{X: slices.Clone(x), F: start, Gradient: make([]float64, len(x))}
	gradient := func() {
		fd.Gradient(loc.Gradient, f, loc.X,
			&fd.Settings{Formula: formula, OriginKnown: true, OriginValue: loc.F})
	}
	gradient()
	least = start
	slope = floats.Norm(loc.Gradient, math.Inf(1))
	if !(slope >= flat && slope < math.Inf(1)) {
		return least, slope, slope < flat
	}
	search := optimize.LinesearchMethod{NextDirectioner: &cautious{}, Linesearcher: &optimize.Bisection{}}
	op, err := search.Init(loc)
	for iterations, trials, stalls := 0, 0, 0; err == nil &&
		iterations < maxIterations && trials < 60; trials++ {
		if op&optimize.FuncEvaluation != 0 {
			loc.F = f(loc.X)
		}
		if op&optimize.GradEvaluation != 0 {
			gradient()
			if math.IsNaN(0 * floats.Sum(loc.Gradient)) {
				break
			}
		}
		if op == optimize.MajorIteration {
			stalls++
			if least-loc.F > stalled {
				stalls = 0
			}
			copy(x, loc.X)
			least = loc.F
			slope = floats.Norm(loc.Gradient, math.Inf(1))
			iterations++
			trials = 0
			if slope < flat || stalls >= 2 && slope < nearlyFlat {
				return least, slope, true
			}
		}
		op, err = search.Iterate(loc)
	}
	return least, slope, false
}

// InverseHessian returns that of f at x, or nil if there is none, and whether it
// is positive definite. Its steps shrink if f is not defined all round x.
func InverseHessian(
	ctx context.Context, f func([]float64) float64, x []float64,
) (inverse [][]float64, definite bool) {
	n := len(x)
	if n == 0 {
		return [][]float64{}, true
	}
	hessian := mat.NewSymDense(n, nil)
	for _, step := range []float64{1e-4, 1e-5, 1e-6} {
		fd.Hessian(hessian, guarded(ctx, f), x, &fd.Settings{Formula: fd.Central, Step: step})
		if ctx.Err() != nil {
			break
		} else if math.IsNaN(0 * mat.Sum(hessian)) {
			continue
		}
		h := linalg.Matrix{Rows: n, Cols: n, Data: mat.DenseCopyOf(hessian).RawMatrix().Data}
		solved, err := linalg.Solve(ctx, h, linalg.Identity(n, n), 1e-16)
		if err != nil {
			break
		}
		_, err = linalg.Cholesky(ctx, h)
		return solved.Columns(), err == nil
	}
	return nil, false
}
