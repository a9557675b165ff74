package lsq

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
	"gonum.org/v1/gonum/floats"
)

var errPrewhiten = errors.New("the scores cannot be prewhitened for the HAC covariance, as the sample is too short or a regressor moves in one period only; use fewer lags, or leave out HAC")

// Prewhitened returns the covariance of Newey and West (1994) for an unweighted
// fit of full rank with residuals e. The scores u(t) = x(t) e(t) are first
// filtered by a VAR(1), u(t) = A u(t-1) + v(t) (Andrews and Monahan 1992). The
// Bartlett sum M of the v then gives B D M D'B, with B = (X'X)⁻¹ and D = (I-A)⁻¹.
// Its bandwidth comes from the sum of the elements of v from column first on.
//
// It works in an orthonormal basis of X, where the scores are far from collinear.
func (f *Fit) Prewhitened(ctx context.Context, x [][]float64, e []float64, first int) ([][]float64, error) {
	n, k := len(e), len(f.Kept)
	if n-1 <= k {
		return nil, errPrewhiten
	}
	if err := work.Reserve(ctx, 16*float64(n)*float64(k+1)); err != nil {
		return nil, err
	}
	u, err := f.Orthonormal(ctx, x, n)
	if err != nil {
		return nil, err
	}
	for _, col := range u {
		floats.Mul(col, e)
	}
	before, now := Rows(u, 0, n-1), Rows(u, 1, n)
	short, err := Compress(ctx, slices.Concat(before, now), nil)
	if err != nil {
		return nil, err
	}
	v, filter, sum := make([][]float64, k), NewMatrix(k, k), make([]float64, n-1)
	for i := range k {
		row, err := Solve(ctx, short[:k], short[k+i])
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		} else if len(row.Aliased) > 0 {
			return nil, errPrewhiten
		}
		v[i], filter[i][i] = row.Residuals(before, now[i]), 1
		kernel.Axpy(-1, row.Coef, filter[i])
		for _, col := range f.R[first:] {
			kernel.Axpy(col[i], v[i], sum)
		}
	}
	middle, err := bartlettSum(ctx, v, bandwidth(sum))
	if err != nil {
		return nil, err
	}
	recolour := make([][]float64, k) // the rows of D, as filter holds those of I - A
	for i := range recolour {
		unit := make([]float64, k)
		unit[i] = 1
		row, err := Solve(ctx, filter, unit)
		if err != nil {
			return nil, err
		} else if len(row.Aliased) > 0 {
			return nil, errPrewhiten
		}
		recolour[i] = row.Coef
	}
	if middle, err = Transform(ctx, recolour, middle); err != nil {
		return nil, err
	}
	return f.sandwich(ctx, middle)
}

// bandwidth is the automatic lag of Newey and West (1994) for a prewhitened series.
func bandwidth(w []float64) float64 {
	n := float64(len(w) + 1)
	level, moment := kernel.Dot(w, w), 0.0
	for j := 1; j <= min(int(3*math.Pow(n/100, 2.0/9)), len(w)); j++ {
		g := kernel.Dot(w[j:], w)
		level, moment = level+2*g, moment+2*float64(j)*g
	}
	if moment == 0 {
		return 0
	}
	return math.Floor(1.1447 * math.Cbrt(n*(moment/level)*(moment/level)))
}

// bartlettSum adds the products v(t) v(s)' with weights 1 - |t-s|/(lags+1), where that is positive.
func bartlettSum(ctx context.Context, v [][]float64, lags float64) ([][]float64, error) {
	n := len(v[0])
	sum, smooth := NewMatrix(len(v), len(v)), make([]float64, n)
	for j, col := range v {
		clear(smooth)
		kernel.Axpy(0.5, col, smooth)
		for l := 1; l < n && float64(l) <= lags; l++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			kernel.Axpy(1-float64(l)/(lags+1), col[:n-l], smooth[l:])
		}
		for i, other := range v {
			product := kernel.Dot(smooth, other)
			sum[i][j] += product
			sum[j][i] += product
		}
	}
	return sum, nil
}
