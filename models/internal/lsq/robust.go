package lsq

import (
	"context"
	"errors"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// errLeverage reports an observation that is fitted exactly by construction.
var errLeverage = errors.New("an observation has leverage 1, as with a dummy for one period, so HC2, " +
	"HC3 and HC4 are undefined; use HC0 or HC1")

// HC returns the heteroskedasticity-consistent covariance of the given kind, 0
// to 3 (MacKinnon and White 1985) or 4 (Cribari-Neto 2004), for an unweighted fit with residuals e.
func (f *Fit) HC(ctx context.Context, x [][]float64, e []float64, kind int) ([][]float64, error) {
	n := len(e)
	scale := 1.0
	switch kind {
	case 1:
		scale = float64(n) / float64(n-len(f.Kept))
	case 2, 3, 4:
		adjusted, err := f.Quadratic(ctx, x, n)
		if err != nil {
			return nil, err
		}
		for t, h := range adjusted {
			room := 1 - h
			if room < 1e-10 {
				return nil, errLeverage
			}
			switch kind {
			case 2:
				room = math.Sqrt(room)
			case 4:
				room = math.Pow(room, min(4, float64(n)*h/float64(len(f.Kept)))/2)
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
func (f *Fit) HAC(
	ctx context.Context, x [][]float64, e []float64, periods []int, lags int,
) ([][]float64, error) {
	return f.bartlett(ctx, x, e, periods, lags, float64(len(e))/float64(len(e)-len(f.Kept)))
}

// HACLags is the usual truncation lag for n rows: floor(4 (n/100)^(2/9)).
func HACLags(n int) int { return int(4*math.Pow(float64(n)/100, 2.0/9) + 1e-9) }

// bartlett sums the scores g in the orthonormal basis, where nothing cancels.
// With s(t) = g(t)/2 + the weighted earlier scores, the middle is G'S + S'G.
func (f *Fit) bartlett(
	ctx context.Context, x [][]float64, e []float64, periods []int, lags int, scale float64,
) ([][]float64, error) {
	n, k := len(e), len(f.Kept)
	reach := min(lags, n-1)
	step := max(blockRows, reach)
	if err := work.Reserve(ctx, 8*float64(k)*float64(min(n, step+reach)+k)); err != nil {
		return nil, err
	}
	g := NewMatrix(min(n, step+reach), k)
	smooth := make([]float64, step)
	middle := NewMatrix(k, k)
	weight := func(l int) float64 { return max(1-float64(l)/(float64(lags)+1), 0) }
	for lo := 0; lo < n; lo += step {
		first := max(lo-reach, 0)
		hi := min(lo+step, n)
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
