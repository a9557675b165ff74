package quantreg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/numeric"
	"github.com/tsl-lang/tsl/internal/work"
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
	zeros, size := n-len(u), max(m+1, int(math.Ceil(float64(n)*rule(f.Tau, n))))+1
	if size > len(u) {
		return 0, fmt.Errorf(`se = "iid" needs %d residuals that are not zero, but there are %d; give more rows, or use se = "boot"`, size, len(u))
	}
	near, line := smallest(u, size), lsq.NewMatrix(size, 2)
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

// Bootstrap fits reps samples of the rows, drawn with replacement; a singular one
// is drawn again. It returns the draws of each coefficient and their covariance,
// which depend on seed and not on the number of cores.
func (p *Problem) Bootstrap(ctx context.Context, f *Fit, reps int, seed uint64) (draws, cov [][]float64, err error) {
	n, m := len(p.y), len(p.z)
	if reps < 2 {
		return nil, nil, fmt.Errorf("the bootstrap needs at least 2 replications, not %d", reps)
	}
	if err := work.Reserve(ctx, 16*float64(reps)*float64(m)+8*float64(work.Workers(ctx))*float64(n)*float64(2*m+8)); err != nil {
		return nil, nil, err
	}
	draws, inner := lsq.NewMatrix(reps, m), work.Serial(ctx)
	err = work.Each(ctx, "bootstrap", reps, func(_, r int) error {
		random, rows := work.Stream(seed, r), make([]int, n)
		for range 1000 {
			for i := range rows {
				rows[i] = random.IntN(n)
			}
			all := append(p.z[:m:m], p.y)
			for j := range all {
				if err := ctx.Err(); err != nil {
					return err
				}
				all[j] = takeRows(nil, all[j:j+1], rows)[0]
			}
			resample, err := New(inner, all[:m], all[m], nil)
			if singular := (*CollinearError)(nil); errors.As(err, &singular) {
				continue
			} else if err != nil {
				return err
			}
			fit, err := resample.Fit(inner, f.Tau)
			for j := 0; err == nil && j < m; j++ {
				draws[j][r] = fit.Coef[j]
			}
			return err
		}
		return errors.New("1000 bootstrap samples in a row were singular; drop the dummies that mark very few rows, or use another se")
	})
	if err != nil {
		return nil, nil, err
	}
	centred := lsq.NewMatrix(reps, m)
	for j, col := range draws {
		mean := numeric.Mean(col)
		for r, b := range col {
			centred[j][r] = b - mean
		}
	}
	cov, err = lsq.Products(ctx, centred, 1/float64(reps-1))
	return draws, cov, err
}
