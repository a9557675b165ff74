package minimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// BFGS searches along quasi-Newton directions, which it cuts off at the bounds.
// An argument that the gradient presses against its bound stays there, and the
// curvature is learnt anew whenever the set of those changes.
func (p Problem) BFGS(x []float64) (Result, error) {
	r, err := p.start(x)
	if err != nil {
		return r, err
	}
	var method optimize.BFGS
	var last *optimize.Location
	var lastFree []int
	floor := p.Tolerance * min(math.Abs(r.F), 1)
	smallGains := 0
	for range p.MaxIterations {
		gradient, err := p.slope(r.X, fineStep)
		r.Gradients++
		if err != nil {
			return r, err
		}
		free, here := p.freePart(r, gradient)
		if floats.Norm(here.Gradient, 2) == 0 {
			r.Converged = true
			break
		}
		before := r.F
		direction := make([]float64, len(free))
		moved := false
		if last != nil && slices.Equal(free, lastFree) && curvesUp(last, here) {
			step := method.NextDirection(here, direction)
			moved = p.advance(&r, free, here.Gradient, direction, step)
		}
		if !moved { // start again, straight downhill
			step := method.InitDirection(here, direction)
			moved = p.advance(&r, free, here.Gradient, direction, step)
		}
		last, lastFree = here, free
		smallGains++
		if before-r.F > p.Tolerance*max(math.Abs(r.F), floor) {
			smallGains = 0
		}
		if !moved || smallGains >= 3 {
			r.Converged = true
			break
		}
	}
	return r, nil
}

// freePart lists the arguments that can move downhill, and gives the point and the gradient in those.
func (p Problem) freePart(r Result, gradient []float64) (free []int, part *optimize.Location) {
	part = &optimize.Location{F: r.F}
	for i, g := range gradient {
		if r.X[i] <= p.Lower[i] && g >= 0 || r.X[i] >= p.Upper[i] && g <= 0 {
			continue
		}
		free = append(free, i)
		part.X = append(part.X, r.X[i])
		part.Gradient = append(part.Gradient, g)
	}
	return free, part
}

// curvesUp reports whether the slope has risen along the step
// from a to b, without which BFGS cannot learn from it.
func curvesUp(a, b *optimize.Location) bool {
	rise := 0.0
	for i := range a.X {
		rise += (b.X[i] - a.X[i]) * (b.Gradient[i] - a.Gradient[i])
	}
	return rise > 0
}

// advance moves r along a direction, and reports whether it could. It halves the step until F falls
// by enough (Armijo's rule), and doubles it while F falls almost as fast as its tangent.
func (p Problem) advance(r *Result, free []int, gradient, direction []float64, step float64) (moved bool) {
	const enough, nearlyAll, mostTrials = 1e-4, 0.75, 70
	from := slices.Clone(r.X)
	start := r.F
	shrunk := false
	for range mostTrials {
		trial := slices.Clone(from)
		promised := 0.0
		for k, i := range free {
			trial[i] = p.clip(i, from[i]+step*direction[k])
			promised -= gradient[k] * (trial[i] - from[i])
		}
		f := math.Inf(1)
		if promised > 0 && promised < math.Inf(1) {
			f = p.value(trial)
			r.Evaluations++
		}
		switch accepted := f < r.F && start-f >= enough*promised; {
		case accepted:
			r.X, r.F, moved = trial, f, true
			if shrunk || start-f < nearlyAll*promised {
				return true
			}
			step *= 2
		case moved || slices.Equal(trial, from):
			return moved
		default:
			step /= 2
			shrunk = true
		}
	}
	return moved
}
