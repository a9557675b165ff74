package optim

import (
	"math"
	"testing"
)

// Rosenbrock's valley, cut off just past its minimum at (1, 1), where the Hessian is (802, -400; -400, 200).
func TestValley(t *testing.T) {
	f := func(x []float64) float64 {
		if x[0] > 1.01 {
			return math.NaN()
		}
		across, along := x[1]-x[0]*x[0], 1-x[0]
		return 100*across*across + along*along
	}
	x := []float64{-1.2, 1}
	if _, converged, err := Minimize(t.Context(), f, x); err != nil || !converged || math.Abs(x[1]-1) > 1e-3 {
		t.Errorf("got %v, converged %v, %v", x, converged, err)
	}
	if v, definite := InverseHessian(t.Context(), f, []float64{1, 1}); !definite ||
		math.Abs(v[0][0]-0.5)+math.Abs(v[0][1]-1) > 1e-3 {
		t.Errorf("inverse Hessian %v", v)
	}
}
