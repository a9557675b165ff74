package lsq

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Covariance returns s2 (X'WX)⁻¹.
func (f *Fit) Covariance(s2 float64) [][]float64 {
	k := len(f.Kept)
	middle := NewMatrix(k, k)
	for j := range middle {
		middle[j][j] = s2
	}
	return f.sandwich(middle)
}

// CovarianceOf returns s2 J (X'WX)⁻¹ J' for the rows of J. It works from R, so
// unlike Transform it keeps its digits when the terms of a combination cancel.
func (f *Fit) CovarianceOf(rows [][]float64, s2 float64) [][]float64 {
	g, out := NewMatrix(len(f.Kept), len(rows)), NewMatrix(len(rows), len(rows))
	for j, row := range rows {
		copy(g[j], row)
		f.forwardSolve(g[j])
		for i := range j + 1 {
			out[i][j] = s2 * kernel.Dot(g[i], g[j])
			out[j][i] = out[i][j]
		}
	}
	return out
}

// sandwich replaces the symmetric m by R⁻¹ m R'⁻¹.
func (f *Fit) sandwich(m [][]float64) [][]float64 {
	for range 2 {
		for _, col := range m {
			f.BackSolve(col)
		}
		for j := range m {
			for i := range j {
				m[i][j], m[j][i] = m[j][i], m[i][j]
			}
		}
	}
	for j := range m {
		for i := range j {
			m[i][j] = m[j][i]
		}
	}
	return m
}

// basis fills q with rows lo..hi-1 of X R⁻¹, whose columns are orthonormal.
func (f *Fit) basis(q, x [][]float64, lo, hi int) {
	for j, col := range f.Kept {
		q[j] = q[j][:hi-lo]
		copy(q[j], x[col][lo:hi])
		for i := range j {
			kernel.Axpy(-f.R[j][i], q[i], q[j])
		}
		inv := 1 / f.R[j][j]
		for t := range q[j] {
			q[j][t] *= inv
		}
	}
}

// Quadratic returns x'(X'WX)⁻¹x for each of the n rows x of a design. On the
// fitted design, without weights, these are the leverages.
func (f *Fit) Quadratic(x [][]float64, n int) []float64 {
	h, q := make([]float64, n), NewMatrix(min(n, blockRows), len(f.Kept))
	for lo := 0; lo < n; lo += blockRows {
		f.basis(q, x, lo, min(lo+blockRows, n))
		for _, col := range q {
			for t, v := range col {
				h[lo+t] += v * v
			}
		}
	}
	return h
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
		adjusted := f.Quadratic(x, n)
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
	g, smooth, middle := NewMatrix(min(n, step+reach), k), make([]float64, step), NewMatrix(k, k)
	weight := func(l int) float64 { return max(1-float64(l)/(float64(lags)+1), 0) }
	for lo := 0; lo < n; lo += step {
		first, hi := max(lo-reach, 0), min(lo+step, n)
		f.basis(g, x, first, hi)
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
				if l%64 == 0 && ctx.Err() != nil {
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
	return f.sandwich(middle), nil
}

// Transform returns J V J' for the rows of the Jacobian J.
func Transform(jacobian, v [][]float64) [][]float64 {
	out, vj := NewMatrix(len(jacobian), len(jacobian)), make([]float64, len(v))
	for j, row := range jacobian {
		for i := range v {
			vj[i] = kernel.Dot(v[i], row)
		}
		for i := range j + 1 {
			out[i][j] = kernel.Dot(jacobian[i], vj)
			out[j][i] = out[i][j]
		}
	}
	return out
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
func Wald(b []float64, v [][]float64) float64 {
	chol := Fit{R: NewMatrix(len(b), len(b))}
	for j, col := range chol.R {
		copy(col, v[j][:j])
		chol.forwardSolve(col[:j])
		left := v[j][j] - kernel.Dot(col[:j], col)
		if !(left > 1e-14*v[j][j]) {
			return math.NaN()
		}
		col[j] = math.Sqrt(left)
	}
	z := append([]float64(nil), b...)
	chol.forwardSolve(z)
	return kernel.Dot(z, z)
}

// Restriction returns the rise in RSS when the combinations of coefficients in
// rows are forced to differ from their estimates by gap. Over sigma² it is the
// classical Wald statistic, found from R alone, without forming a covariance.
func (f *Fit) Restriction(rows [][]float64, gap []float64) float64 {
	a := NewMatrix(len(f.Kept), len(rows)+1)
	for j, row := range rows {
		copy(a[j], row)
		f.forwardSolve(a[j])
	}
	inner := solve(a)
	if len(inner.Aliased) > 0 {
		return math.NaN()
	}
	z := append([]float64(nil), gap...)
	inner.forwardSolve(z)
	return kernel.Dot(z, z)
}
