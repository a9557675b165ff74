package lsq

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/linalg"
)

// Refine takes one step of iterative refinement if the design is badly
// conditioned, b += (X'WX)⁻¹ X'W e, with e and X'We summed in twice the working
// precision. It returns the residuals.
func (f *Fit) Refine(ctx context.Context, x [][]float64, y, weights []float64) ([]float64, error) {
	if f.independence > 0.05 {
		return f.Residuals(x, y), nil
	}
	e, weighted := make([]float64, len(y)), make([]float64, len(y))
	for t := range y {
		if t%blockRows == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		sum := exactSum{high: y[t]}
		for i, j := range f.Kept {
			sum.addProduct(-f.Coef[i], x[j][t])
		}
		e[t] = sum.high + sum.low
		weighted[t] = e[t]
		if weights != nil {
			weighted[t] *= weights[t]
		}
	}
	step := *f
	step.Coef = make([]float64, len(f.Kept))
	for i, j := range f.Kept {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var sum exactSum
		for t, v := range x[j] {
			sum.addProduct(v, weighted[t])
		}
		step.Coef[i] = sum.high + sum.low
	}
	linalg.Forward(f.R, step.Coef)
	f.BackSolve(step.Coef)
	for i, d := range step.Coef {
		f.Coef[i] += d
	}
	e = step.Residuals(x, e)
	f.RSS = 0
	for t, v := range e {
		if weights != nil {
			f.RSS += weights[t] * v * v
		} else {
			f.RSS += v * v
		}
	}
	return e, nil
}

// exactSum carries the rounding errors of a sum of products in low.
type exactSum struct{ high, low float64 }

func (s *exactSum) addProduct(a, b float64) {
	p := float64(a * b) // the conversion forbids fusing with the sum below
	sum := s.high + p
	part := sum - s.high
	s.low += (s.high - (sum - part)) + (p - part) + math.FMA(a, b, -p)
	s.high = sum
}
