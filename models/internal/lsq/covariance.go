package lsq

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/linalg"
	"github.com/tsl-lang/tsl/internal/work"
)

// Covariance returns s2 (X'WX)⁻¹.
func (f *Fit) Covariance(ctx context.Context, s2 float64) ([][]float64, error) {
	k := len(f.Kept)
	middle := NewMatrix(k, k)
	for j := range middle {
		middle[j][j] = s2
	}
	return f.sandwich(ctx, middle)
}

// CovarianceOf returns s2 J (X'WX)⁻¹ J' for the rows of J. It works from R, so
// unlike Transform it keeps its digits when the terms of a combination cancel.
func (f *Fit) CovarianceOf(ctx context.Context, rows [][]float64, s2 float64) ([][]float64, error) {
	g, err := f.whiten(ctx, rows)
	if err != nil {
		return nil, err
	}
	return Products(ctx, g, s2)
}

// Spread is the root of g'(X'WX)⁻¹g: the standard error of g'b over that of the residuals.
func (f *Fit) Spread(g []float64) float64 {
	z := slices.Clone(g)
	linalg.Forward(f.R, z)
	return math.Sqrt(kernel.Dot(z, z))
}

// whiten returns R'⁻¹ times each of rows.
func (f *Fit) whiten(ctx context.Context, rows [][]float64) ([][]float64, error) {
	g := NewMatrix(len(f.Kept), len(rows))
	for j, row := range rows {
		if stopped(ctx, j) {
			return nil, ctx.Err()
		}
		copy(g[j], row)
		linalg.Forward(f.R, g[j])
	}
	return g, nil
}

// SolveColumns replaces the square m by the transpose of R⁻¹ m.
func (f *Fit) SolveColumns(ctx context.Context, m [][]float64) error {
	for j, col := range m {
		if stopped(ctx, j) {
			return ctx.Err()
		}
		f.BackSolve(col)
	}
	for j := range m {
		for i := range j {
			m[i][j], m[j][i] = m[j][i], m[i][j]
		}
	}
	return nil
}

// sandwich replaces the symmetric m by R⁻¹ m R'⁻¹.
func (f *Fit) sandwich(ctx context.Context, m [][]float64) ([][]float64, error) {
	for range 2 {
		if err := f.SolveColumns(ctx, m); err != nil {
			return nil, err
		}
	}
	for j := range m {
		for i := range j {
			m[i][j] = m[j][i]
		}
	}
	return m, nil
}

// Quadratic returns x'(X'WX)⁻¹x for each of the n rows x of a design. On the
// fitted design, without weights, these are the leverages.
func (f *Fit) Quadratic(ctx context.Context, x [][]float64, n int) ([]float64, error) {
	h, q := make([]float64, n), NewMatrix(min(n, blockRows), len(f.Kept))
	for lo := 0; lo < n; lo += blockRows {
		if err := f.basis(ctx, q, x, lo, min(lo+blockRows, n)); err != nil {
			return nil, err
		}
		for _, col := range q {
			for t, v := range col {
				h[lo+t] += v * v
			}
		}
	}
	return h, nil
}

// errLeverage reports an observation that is fitted exactly by construction.
var errLeverage = errors.New("an observation has leverage 1, as with a dummy for one period, so HC2 and HC3 are undefined; use HC0 or HC1")

// HC returns the heteroskedasticity-consistent covariance of the given kind, 0
// to 3 (MacKinnon and White 1985), for an unweighted fit with residuals e.
func (f *Fit) HC(ctx context.Context, x [][]float64, e []float64, kind int) ([][]float64, error) {
	n := len(e)
	scale := 1.0
	switch kind {
	case 1:
		scale = float64(n) / float64(n-len(f.Kept))
	case 2, 3:
		adjusted, err := f.Quadratic(ctx, x, n)
		if err != nil {
			return nil, err
		}
		for t, h := range adjusted {
			room := 1 - h
			if room < 1e-10 {
				return nil, errLeverage
			}
			if kind == 2 {
				room = math.Sqrt(room)
			}
			adjusted[t] = e[t] / room
		}
		e = adjusted
	}
	return f.bartlett(ctx, x, e, nil, 0, scale)
}

// HAC returns the covariance of Newey and West (1987) with Bartlett weights
// 1 - l/(lags+1), times n/(n-K), for an unweighted fit with residuals e. Rows
// pair up by their ascending periods, which are consecutive if nil.
func (f *Fit) HAC(ctx context.Context, x [][]float64, e []float64, periods []int, lags int) ([][]float64, error) {
	return f.bartlett(ctx, x, e, periods, lags, float64(len(e))/float64(len(e)-len(f.Kept)))
}

// HACLags is the usual truncation lag for n rows: floor(4 (n/100)^(2/9)).
func HACLags(n int) int { return int(4*math.Pow(float64(n)/100, 2.0/9) + 1e-9) }

// bartlett sums the scores g in the orthonormal basis, where nothing cancels.
// With s(t) = g(t)/2 + the weighted earlier scores, the middle is G'S + S'G.
func (f *Fit) bartlett(ctx context.Context, x [][]float64, e []float64, periods []int, lags int, scale float64) ([][]float64, error) {
	n, k := len(e), len(f.Kept)
	reach := min(lags, n-1)
	step := max(blockRows, reach)
	if err := work.Reserve(ctx, 8*float64(k)*float64(min(n, step+reach)+k)); err != nil {
		return nil, err
	}
	g, smooth, middle := NewMatrix(min(n, step+reach), k), make([]float64, step), NewMatrix(k, k)
	weight := func(l int) float64 { return max(1-float64(l)/(float64(lags)+1), 0) }
	for lo := 0; lo < n; lo += step {
		first, hi := max(lo-reach, 0), min(lo+step, n)
		if err := f.basis(ctx, g, x, first, hi); err != nil {
			return nil, err
		}
		for _, col := range g {
			for t := range col {
				col[t] *= e[first+t]
			}
		}
		for j, col := range g {
			s := smooth[:hi-lo]
			clear(s)
			kernel.Axpy(0.5, col[lo-first:], s)
			for l := 0; l <= min(reach, hi-1); l++ {
				if l%8 == 0 && ctx.Err() != nil {
					return nil, ctx.Err()
				}
				from := max(lo, l)
				switch {
				case l == 0:
				case periods == nil:
					kernel.Axpy(weight(l), col[from-l-first:hi-l-first], s[from-lo:])
				default:
					for t := from; t < hi; t++ {
						s[t-lo] += weight(periods[t]-periods[t-l]) * col[t-l-first]
					}
				}
			}
			for i, other := range g {
				sum := scale * kernel.Dot(s, other[lo-first:])
				middle[i][j] += sum
				middle[j][i] += sum
			}
		}
	}
	return f.sandwich(ctx, middle)
}

// Transform returns J V J' for the rows of the Jacobian J.
func Transform(ctx context.Context, jacobian, v [][]float64) ([][]float64, error) {
	out, vj := NewMatrix(len(jacobian), len(jacobian)), make([]float64, len(v))
	for j, row := range jacobian {
		if stopped(ctx, j) {
			return nil, ctx.Err()
		}
		for i := range v {
			vj[i] = kernel.Dot(v[i], row)
		}
		for i := range j + 1 {
			out[i][j] = kernel.Dot(jacobian[i], vj)
			out[j][i] = out[i][j]
		}
	}
	return out, nil
}

// Variance returns g'V g, the variance of a function with gradient g.
func Variance(g []float64, v [][]float64) float64 {
	sum := 0.0
	for i, col := range v {
		sum += g[i] * kernel.Dot(col, g)
	}
	return max(sum, 0)
}

// Wald returns b'V⁻¹b by Cholesky's method, so the units of b do not matter.
// It is NaN if V is singular.
func Wald(ctx context.Context, b []float64, v [][]float64) (float64, error) {
	root := NewMatrix(len(b), len(b))
	for j, col := range root {
		copy(col, v[j][:j+1])
	}
	if rank, err := linalg.Root(ctx, root, 1e-14); err != nil || rank < len(b) {
		return math.NaN(), err
	}
	z := slices.Clone(b)
	linalg.Forward(root, z)
	return kernel.Dot(z, z), nil
}

// Restriction returns the rise in RSS when the combinations of coefficients in
// rows are forced to differ from their estimates by gap. Over sigma² it is the
// classical Wald statistic, found from R alone, without forming a covariance.
func (f *Fit) Restriction(ctx context.Context, rows [][]float64, gap []float64) (float64, error) {
	g, err := f.whiten(ctx, rows)
	if err != nil {
		return 0, err
	}
	inner, err := solve(ctx, append(g, make([]float64, len(f.Kept))))
	if err != nil || len(inner.Aliased) > 0 {
		return math.NaN(), err
	}
	z := slices.Clone(gap)
	linalg.Forward(inner.R, z)
	return kernel.Dot(z, z), nil
}
