package fevar

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/tsl-lang/tsl/internal/numeric"
)

// quantitative reports whether x is numeric, and not a dummy.
func (x *Variable) quantitative() bool {
	other := slices.ContainsFunc(x.Values, func(y float64) bool { return present(y) && y != 0 && y != 1 })
	return x.Levels == nil && (other || !slices.Contains(x.Values, 0) || !slices.Contains(x.Values, 1))
}

// Forward is the transformation of Box and Cox (1964), ((y + Offset)^Lambda - 1) / Lambda.
// For Lambda 0 it is the logarithm, and for 1 it is y itself.
func (x *Variable) Forward(y float64) float64 {
	if x.Lambda == 1 {
		return y
	}
	return power(math.Log(y+x.Offset), x.Lambda)
}

// power is the Box-Cox transformation of the number with logarithm u.
func power(u, lambda float64) float64 {
	if lambda == 0 {
		return u
	}
	return math.Expm1(lambda*u) / lambda
}

// Inverse undoes Forward. Beyond the range of Forward it gives -Offset or infinity.
func (x *Variable) Inverse(z float64) float64 {
	switch x.Lambda {
	case 1:
		return z
	case 0:
		return math.Exp(z) - x.Offset
	}
	return math.Pow(max(1+x.Lambda*z, 0), 1/x.Lambda) - x.Offset
}

// settleBoxCox sets the offset, which makes all values positive, and estimates Lambda if it is NaN.
// The estimate means nothing if ctx is done.
func (x *Variable) settleBoxCox(ctx context.Context) {
	x.Offset = 0
	if x.Lambda == 1 {
		return
	}
	u := slices.DeleteFunc(slices.Clone(x.Values), math.IsNaN)
	least := slices.Min(u)
	next := math.Inf(1)
	for _, y := range u {
		if y > least {
			next = min(next, y)
		}
	}
	if math.IsInf(next, 1) && (least <= 0 || math.IsNaN(x.Lambda)) {
		x.Lambda = 1 // a constant has no gap for an offset, and no spread to even out
		return
	}
	if least <= 0 {
		x.Offset = -least + (next-least)/2
	}
	if present(x.Lambda) {
		return
	}
	for i, y := range u {
		u[i] = math.Log(y + x.Offset)
	}
	mean := numeric.Mean(u)
	z := make([]float64, len(u))
	variance := func(step int) float64 {
		for i := range u {
			z[i] = power(u[i]-mean, float64(step-2000)/1000)
		}
		return numeric.Variance(z)
	}
	// The variance is convex in lambda, so bisection finds the best point of the grid.
	best := sort.Search(4000, func(step int) bool {
		return ctx.Err() != nil || variance(step+1) >= variance(step)
	})
	x.Lambda = float64(best-2000) / 1000
	if x.Lambda == 1 {
		x.Offset = 0
	}
}

// transform fills Z and W.
func (p *Panel) transform(ctx context.Context, maxDiff int) error {
	limit := 0
	for u := range p.Units {
		limit = max(limit, p.Periods(u)-5)
	}
	p.Z = make([][]float64, len(p.Vars))
	p.W = make([][]float64, len(p.Vars))
	for v := range p.Vars {
		x := &p.Vars[v]
		if !x.quantitative() {
			x.BoxCox, x.Diff = false, 0
		}
		if !x.BoxCox {
			x.Lambda = 1
		}
		x.settleBoxCox(ctx)
		p.Z[v] = x.Values
		if x.Lambda != 1 {
			p.Z[v] = make([]float64, len(x.Values))
			for r, y := range x.Values {
				p.Z[v][r] = x.Forward(y)
				if math.IsInf(p.Z[v][r], 0) {
					return fmt.Errorf("the Box-Cox transformation of %s overflows; rescale the variable",
						x.Name)
				}
			}
		}
		if x.Diff == Auto {
			if err := p.chooseDiff(ctx, v, min(maxDiff, limit)); err != nil {
				return err
			}
		} else if held := min(max(x.Diff, 0), limit); held != x.Diff {
			p.warnf("ndiff of %s must be from 0 to %d; using %d", x.Name, limit, held)
			x.Diff = held
		}
		p.difference(v)
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// chooseDiff takes differences while both tests point to a unit root.
func (p *Panel) chooseDiff(ctx context.Context, v, most int) error {
	x := &p.Vars[v]
	for x.Diff = 0; x.Diff < most; x.Diff++ {
		test, err := p.UnitRoot(ctx, v, Auto)
		if errors.Is(err, errUntestable) {
			p.warnf("%s cannot be tested for a unit root with ndiff = %d, so it stays at that", x.Name, x.Diff)
			return nil
		}
		if err != nil || !(test.ADF.P > 0.05 && test.KPSS.P < 0.05) {
			return err
		}
	}
	return nil
}

// difference computes W of a variable from its Z.
func (p *Panel) difference(v int) {
	p.W[v] = p.Z[v]
	if p.Vars[v].Diff > 0 {
		p.W[v] = slices.Clone(p.Z[v])
		for u := range p.Units {
			differences(p.of(u, p.W[v]), p.Vars[v].Diff)
		}
	}
}

// differences replaces x by its d-th differences, of which the first d are NaN.
func differences(x []float64, d int) {
	for k := range min(d, len(x)) {
		for i := len(x) - 1; i > k; i-- {
			x[i] -= x[i-1]
		}
		x[k] = math.NaN()
	}
}

// differenceWeights returns the coefficients of (1 - L)^d.
func differenceWeights(d int) []float64 {
	c := []float64{1}
	for j := range d {
		c = append(c, -c[j]*float64(d-j)/float64(j+1))
	}
	return c
}

// maxDiff is the most differences among some variables.
func maxDiff(vars []Variable) (d int) {
	for _, x := range vars {
		d = max(d, x.Diff)
	}
	return d
}

// lost is the number of rows at the start of a unit that an order cannot use.
func (p *Panel) lost(order int) int {
	return max(order+maxDiff(p.Vars[:p.M]), maxDiff(p.Vars[p.M:]))
}
