package quantreg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/models/internal/lsq"
)

// A Root has a row for each estimate at one quantile. The covariance of row a at
// tau and row b at tau' is (min(tau, tau') - tau tau') a'b. A combination of the
// estimates has that combination of the rows, and never forms Z'Z.
type Root [][]float64

// Overlap is min(a, b) - a b, the covariance of the signs at two quantiles.
func Overlap(a, b float64) float64 { return min(a, b) - a*b }

// Covariance returns the covariance of the estimates at tau.
func (r Root) Covariance(ctx context.Context, tau float64) ([][]float64, error) {
	return lsq.Products(ctx, r, Overlap(tau, tau))
}

// ConstantRoot is the root of s² (Z'Z)⁻¹, for a sparsity s that all rows share.
func (p *Problem) ConstantRoot(ctx context.Context, sparsity float64) (Root, error) {
	inner := lsq.NewMatrix(len(p.z), len(p.z))
	for j := range inner {
		inner[j][j] = sparsity
	}
	return inner, p.ls.SolveColumns(ctx, inner)
}

// SandwichRoot is the root of H⁻¹ Z'Z H⁻¹, where H is the sum of f z z' for the
// densities f. The error is ErrDensity if H is singular.
func (p *Problem) SandwichRoot(ctx context.Context, densities []float64) (Root, error) {
	h, err := lsq.Regress(ctx, p.q, p.q[0], densities)
	if errors.Is(err, lsq.ErrRange) || err == nil && len(h.Aliased) > 0 {
		return nil, ErrDensity
	} else if err != nil {
		return nil, err
	}
	inner, err := h.Covariance(ctx, 1)
	if err != nil {
		return nil, err
	}
	return inner, p.ls.SolveColumns(ctx, inner)
}

// Method names an estimator of the covariance of one fit.
type Method string

// The methods that need no resampling.
const (
	NID Method = "nid" // the sandwich with localDensities
	Ker Method = "ker" // the sandwich with KernelDensities
	IID Method = "iid" // one sparsity, from the residuals nearest to zero
)

// Root returns the root of the covariance of a fit by a method.
func (p *Problem) Root(ctx context.Context, f *Fit, method Method, rule Bandwidth) (Root, error) {
	var densities []float64
	var err error
	switch method {
	case NID:
		densities, err = p.localDensities(ctx, f, rule)
	case Ker:
		densities, err = p.KernelDensities(f, rule)
	case IID:
		s, err := p.slopeSparsity(ctx, f, rule)
		if err != nil {
			return nil, err
		}
		return p.ConstantRoot(ctx, s)
	default:
		err = fmt.Errorf("unknown covariance method %q", method)
	}
	if err != nil {
		return nil, err
	}
	return p.SandwichRoot(ctx, densities)
}

// slopeSparsity is the slope of the median line through the ordered residuals
// that are nearest to zero, against their ranks over n - m.
func (p *Problem) slopeSparsity(ctx context.Context, f *Fit, rule Bandwidth) (float64, error) {
	n, m := len(p.y), len(p.z)
	u := slices.DeleteFunc(slices.Clone(f.Residuals), func(e float64) bool { return math.Abs(e) < negligible })
	zeros := n - len(u)
	size := max(m+1, int(math.Ceil(float64(n)*rule(f.Tau, n)))) + 1
	if size > len(u) {
		return 0, fmt.Errorf(`se = "iid" needs %d residuals that are not zero, but there are %d; `+
			`give more rows, or use se = "boot"`, size, len(u))
	}
	near := smallest(u, size)
	line := lsq.NewMatrix(size, 2)
	slices.Sort(near)
	for i := range near {
		line[0][i], line[1][i] = 1, float64(zeros+i+1)/float64(n-m)
	}
	ranks, err := New(ctx, line, near, nil)
	if err != nil {
		return 0, err
	}
	fit, err := ranks.Fit(ctx, 0.5)
	if err != nil {
		return 0, err
	}
	if !(fit.Coef[1]*float64(size)/float64(n-m) > p.rounding(f)) {
		return 0, ErrDensity
	}
	return fit.Coef[1], nil
}
