// Package minimize searches for a local minimum of a function that a script has written.
//
//	minimize.go  the problem, and its derivatives by differences
//	simplex.go   Nelder and Mead's method
//	bfgs.go      BFGS, within bounds if there are any
//
// The methods are gonum's. They are driven from here and not by optimize.Minimize, which calls the function
// on goroutines of its own, where an interpreter cannot run and a panic would end the process.
package minimize

import (
	"errors"
	"math"
	"slices"
)

// Problem is a function to minimise. F may give NaN or an infinity where it is not defined.
type Problem struct {
	F        func(x []float64) float64
	Gradient func(x []float64) []float64 // nil for finite differences
	// Lower and Upper have a bound, perhaps infinite, for each argument. F is never called outside them.
	Lower, Upper []float64
	// A search ends when F gains less than Tolerance of its size, or after MaxIterations.
	Tolerance     float64
	MaxIterations int
}

// Result is the best point of a search.
type Result struct {
	X                      []float64
	F                      float64
	Evaluations, Gradients int // the first does not count those for differences
	Converged              bool
}

// The failures of a search.
var (
	ErrStart    = errors.New("the function is not finite at the starting values; start elsewhere")
	ErrGradient = errors.New("the gradient is not finite at a point of the search; " +
		"give bounds, or start elsewhere")
)

// value is F, with +Inf where it is not defined.
func (p Problem) value(x []float64) float64 {
	if f := p.F(x); !math.IsNaN(f - f) {
		return f
	}
	return math.Inf(1)
}

func (p Problem) clip(i int, x float64) float64 { return min(max(x, p.Lower[i]), p.Upper[i]) }

// start evaluates the point within the bounds that is nearest to x.
func (p Problem) start(x []float64) (Result, error) {
	r := Result{X: slices.Clone(x), Evaluations: 1}
	for i := range x {
		r.X[i] = p.clip(i, x[i])
	}
	r.F = p.value(r.X)
	if math.IsInf(r.F, 1) {
		return r, ErrStart
	}
	return r, nil
}

// slope is the gradient at x. step gives the step of a central difference, which is one-sided at a bound.
// It fails at the edge of where F is defined, at which a search would stall and seem to have converged.
func (p Problem) slope(x []float64, step func(x float64) float64) ([]float64, error) {
	var g []float64
	if p.Gradient != nil {
		g = p.Gradient(x)
	} else {
		g = make([]float64, len(x))
		probe := slices.Clone(x)
		side := func(i int, step float64) (at, f float64) {
			probe[i] = p.clip(i, x[i]+step)
			at, f = probe[i], p.value(probe)
			probe[i] = x[i]
			return at, f
		}
		for i := range x {
			if p.Lower[i] < p.Upper[i] {
				low, fLow := side(i, -step(x[i]))
				high, fHigh := side(i, step(x[i]))
				g[i] = (fHigh - fLow) / (high - low)
			}
		}
	}
	if slices.ContainsFunc(g, func(v float64) bool { return math.IsNaN(v - v) }) {
		return nil, ErrGradient
	}
	return g, nil
}

// These balance the error of a difference against rounding, for a first and for a second derivative.
func fineStep(x float64) float64   { return 6e-6 * max(math.Abs(x), 0.01) }
func coarseStep(x float64) float64 { return 1e-4 * max(math.Abs(x), 0.1) }

// Hessian gives the second derivatives at x, from differences of the
// gradient. Near a bound it takes them a little inside.
func (p Problem) Hessian(x []float64) ([][]float64, error) {
	centre := slices.Clone(x)
	for i := range x {
		room := min(2*coarseStep(x[i]), (p.Upper[i]-p.Lower[i])/2)
		centre[i] = min(max(x[i], p.Lower[i]+room), p.Upper[i]-room)
	}
	hessian := make([][]float64, len(x))
	for i := range x {
		low, high := slices.Clone(centre), slices.Clone(centre)
		low[i] = p.clip(i, centre[i]-coarseStep(x[i]))
		high[i] = p.clip(i, centre[i]+coarseStep(x[i]))
		below, errLow := p.slope(low, coarseStep)
		above, errHigh := p.slope(high, coarseStep)
		if errLow != nil || errHigh != nil {
			return nil, ErrGradient
		}
		hessian[i] = make([]float64, len(x))
		if low[i] < high[i] {
			for j := range x {
				hessian[i][j] = (above[j] - below[j]) / (high[i] - low[i])
			}
		}
	}
	for i := range x {
		for j := range i {
			mean := (hessian[i][j] + hessian[j][i]) / 2
			hessian[i][j], hessian[j][i] = mean, mean
		}
	}
	return hessian, nil
}
