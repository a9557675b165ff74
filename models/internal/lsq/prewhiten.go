package lsq

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

var errPrewhiten = errors.New("the scores cannot be prewhitened for the HAC covariance, " +
	"as the sample is too short or " +
	"a regressor moves in one period only; use fewer lags, or leave out HAC")

// Weigher gives the weights of the lags from 1 on, given the scores of a sample of n rows. There is
// a column of scores for each coefficient; it is a row short if they were prewhitened.
type Weigher func(scores [][]float64, n int) []float64

// Prewhitened returns the covariance of Newey and West (1994), with
// its bandwidth from the scores from column first on.
func (f *Fit) Prewhitened(ctx context.Context, x [][]float64, e []float64, first int) ([][]float64, error) {
	return f.Kernel(ctx, x, e, true, func(scores [][]float64, n int) []float64 {
		return Bartlett(NeweyWestLag(scores[first:], n), n)
	})
}

// Kernel returns a HAC covariance B M B for an unweighted fit of full rank with residuals
// e. B is (X'X)⁻¹, and M the weighted sum of the autocovariances of the scores u(t) =
// x(t) e(t). With prewhiten they are first filtered by a VAR(1), u(t) = A u(t-1) + v(t),
// and M is D M(v) D' with D = (I-A)⁻¹ (Andrews and Monahan 1992).
//
// It works in an orthonormal basis of X, where the scores are far from collinear.
func (f *Fit) Kernel(
	ctx context.Context, x [][]float64, e []float64, prewhiten bool, weigh Weigher,
) ([][]float64, error) {
	n, k := len(e), len(f.Kept)
	if err := work.Reserve(ctx, 24*float64(n)*float64(k+1)); err != nil {
		return nil, err
	}
	v, err := f.Orthonormal(ctx, x, n)
	if err != nil {
		return nil, err
	}
	for _, col := range v {
		floats.Mul(col, e)
	}
	var recolour [][]float64
	if prewhiten {
		if v, recolour, err = filterScores(ctx, v); err != nil {
			return nil, err
		}
	}
	scores := NewMatrix(len(v[0]), k)
	for j, col := range f.R {
		for i := range j + 1 {
			kernel.Axpy(col[i], v[i], scores[j])
		}
	}
	middle, err := weightedSum(ctx, v, weigh(scores, n))
	if err == nil && prewhiten {
		middle, err = Transform(ctx, recolour, middle)
	}
	if err != nil {
		return nil, err
	}
	return f.sandwich(ctx, middle)
}

// filterScores returns the residuals of a VAR(1) in u, and the rows of (I-A)⁻¹.
func filterScores(ctx context.Context, u [][]float64) (v, recolour [][]float64, err error) {
	n, k := len(u[0]), len(u)
	if n-1 <= k {
		return nil, nil, errPrewhiten
	}
	solve := func(x [][]float64, y []float64) (*Fit, error) {
		fit, err := Solve(ctx, x, y)
		if err == nil && len(fit.Aliased) > 0 {
			err = errPrewhiten
		}
		return fit, cmp.Or(err, ctx.Err())
	}
	before, now := Rows(u, 0, n-1), Rows(u, 1, n)
	short, err := Compress(ctx, slices.Concat(before, now), nil)
	if err != nil {
		return nil, nil, err
	}
	filter := NewMatrix(k, k) // the rows of I - A
	for i := range k {
		row, err := solve(short[:k], short[k+i])
		if err != nil {
			return nil, nil, err
		}
		v = append(v, row.Residuals(before, now[i]))
		filter[i][i] = 1
		kernel.Axpy(-1, row.Coef, filter[i])
	}
	for i := range k {
		unit := make([]float64, k)
		unit[i] = 1
		row, err := solve(filter, unit)
		if err != nil {
			return nil, nil, err
		}
		recolour = append(recolour, row.Coef)
	}
	return v, recolour, nil
}

// NeweyWestLag is the automatic lag of Newey and West (1994),
// from the sum of some scores of a sample of n rows.
func NeweyWestLag(scores [][]float64, n int) float64 {
	if len(scores) == 0 {
		return 0
	}
	w := make([]float64, len(scores[0]))
	for _, col := range scores {
		floats.Add(w, col)
	}
	factor := 4.0
	if len(w) < n { // prewhitened
		factor = 3
	}
	level := kernel.Dot(w, w)
	moment := 0.0
	for j := 1; j <= min(int(factor*math.Pow(float64(n)/100, 2.0/9)), len(w)); j++ {
		g := kernel.Dot(w[j:], w)
		level += 2 * g
		moment += 2 * float64(j) * g
	}
	if moment == 0 {
		return 0
	}
	return math.Floor(1.1447 * math.Cbrt(float64(n)*(moment/level)*(moment/level)))
}

// Bartlett gives the weights 1 - l/(lags+1), for the lags l that n rows have.
func Bartlett(lags float64, n int) (weights []float64) {
	for l := 1; l < n && float64(l) <= lags; l++ {
		weights = append(weights, 1-float64(l)/(lags+1))
	}
	return weights
}

// weightedSum adds the products v(t) v(s)', with the weight of the lag |t-s|, and 1 at lag 0.
func weightedSum(ctx context.Context, v [][]float64, weights []float64) ([][]float64, error) {
	n := len(v[0])
	sum := NewMatrix(len(v), len(v))
	smooth := make([]float64, n)
	for j, col := range v {
		clear(smooth)
		kernel.Axpy(0.5, col, smooth)
		for l := 1; l < n && l <= len(weights); l++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			kernel.Axpy(weights[l-1], col[:n-l], smooth[l:])
		}
		for i, other := range v {
			product := kernel.Dot(smooth, other)
			sum[i][j] += product
			sum[j][i] += product
		}
	}
	return sum, nil
}
