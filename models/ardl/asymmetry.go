package ardl

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/work"
	"github.com/tsl-lang/tsl/models/internal/check"
	"github.com/tsl-lang/tsl/models/internal/lsq"
	"github.com/tsl-lang/tsl/models/timegrid"
	"gonum.org/v1/gonum/floats"
)

// The endings of the names of partial sums.
const (
	PosSuffix = "_pos"
	NegSuffix = "_neg"
)

// PartialSums splits x into the running sums of its rises and of its falls, both
// 0 in the first period that has x. As two regressors they give the asymmetric
// model of Shin, Yu and Greenwood-Nimmo (2014). x may be missing only at its ends.
func PartialSums(x Series, grid timegrid.Grid) (pos, neg Series, err error) {
	n := len(x.Values)
	if !grid.Fits(n) {
		return pos, neg, fmt.Errorf("%s has %d values, which is not one for each time", x.Name, n)
	}
	pos = Series{x.Name + PosSuffix, slices.Repeat([]float64{math.NaN()}, n)}
	neg = Series{x.Name + NegSuffix, slices.Clone(pos.Values)}
	last, rises, falls := -1, 0.0, 0.0
	for i := range n {
		row := grid.Row(i)
		switch v := x.Values[row]; {
		case math.IsNaN(v):
			continue
		case math.IsInf(v, 0):
			return pos, neg, infinite(x, row)
		case last >= 0 && grid.Period(i) != grid.Period(last)+1:
			return pos, neg, fmt.Errorf("%s has a gap after row %d, which its partial sums cannot cross; "+
				"fill it, or cut the data there", x.Name, grid.Row(last)+1)
		case last >= 0:
			change := v - x.Values[grid.Row(last)]
			rises += max(change, 0)
			falls += min(change, 0)
		}
		last, pos.Values[row], neg.Values[row] = i, rises, falls
	}
	return pos, neg, nil
}

// pair checks that regressors j and j + 1, counted from 0, exist and have a long run to compare.
func (m *Model) pair(j int) error {
	if j < 0 || j+1 >= len(m.Data.X) {
		return fmt.Errorf("the model has no regressors %d and %d to compare", j+1, j+2)
	}
	return m.CheckLongRun()
}

// Asymmetry holds the interim multipliers of a pair of partial sums from step 0
// on, each for a rise of 1, and Pos - Neg with its delta-method error.
type Asymmetry struct{ Pos, Neg, Difference, SE []float64 }

// Asymmetry compares regressor j, counted from 0, with the next, at steps 0 to h.
func (m *Model) Asymmetry(ctx context.Context, j, h int) (*Asymmetry, error) {
	if err := check.Horizon(h, 0); err != nil {
		return nil, err
	}
	if err := m.pair(j); err != nil {
		return nil, err
	}
	if err := work.Reserve(ctx, 80*float64(h+1)); err != nil {
		return nil, err
	}
	psi := m.impulse(ctx, h+1)
	cols := lsq.NewMatrix(h+1, 4)
	up, upGradient := m.delay(ctx, j+1, psi)
	down, downGradient := m.delay(ctx, j+2, psi)
	a := &Asymmetry{
		floats.CumSum(cols[0], up), floats.CumSum(cols[1], down),
		floats.SubTo(cols[2], cols[0], cols[1]), cols[3],
	}
	gradient := make([]float64, len(m.Coef))
	for s := range a.SE {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		floats.Add(gradient, upGradient(s))
		floats.Sub(gradient, downGradient(s))
		a.SE[s] = math.Sqrt(lsq.Variance(gradient, m.Cov))
	}
	return a, nil
}
