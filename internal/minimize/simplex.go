package minimize

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// NelderMead searches without derivatives, and without regard to the bounds. It has converged once the
// values at enough trial points in a row, two for each corner of the simplex, are all near the best.
func (p Problem) NelderMead(x []float64) (Result, error) {
	r, err := p.start(x)
	if err != nil || p.MaxIterations == 0 {
		return r, err
	}
	method := &optimize.NelderMead{SimplexSize: 0.1}
	if largest := floats.Norm(x, math.Inf(1)); largest > 0 {
		method.SimplexSize *= largest
	}
	method.Init(len(x), 1)

	// The method runs beside this loop, and asks it for each value.
	requests := make(chan optimize.Task, 1)
	answers := make(chan optimize.Task, 2)
	first := &optimize.Location{X: append([]float64(nil), r.X...), F: r.F}
	go method.Run(requests, answers, []optimize.Task{{Op: optimize.FuncEvaluation, Location: first}})
	defer func() {
		answers <- optimize.Task{Op: optimize.PostIteration}
		close(answers)
		for range requests { //nolint:revive // the method ends by closing this
		}
	}()

	floor := min(math.Abs(r.F), 1) // so that a minimum of 0 can be reached
	near, iterations := 0, 0
	for task := range requests {
		switch {
		case task.Op == optimize.MajorIteration:
			iterations++
		case task.Op&optimize.FuncEvaluation != 0:
			task.F = p.value(task.X)
			r.Evaluations++
			near++
			if math.Abs(task.F-r.F) > p.Tolerance*max(math.Abs(r.F), floor) {
				near = 0
			}
			if task.F < r.F {
				r.F = task.F
				copy(r.X, task.X)
			}
		}
		r.Converged = near >= 2*(len(x)+1)
		if r.Converged || iterations > p.MaxIterations || task.Op == optimize.MethodDone {
			break
		}
		answers <- task
	}
	return r, nil
}
