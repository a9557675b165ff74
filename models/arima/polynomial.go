package arima

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/tsl-lang/tsl/internal/linalg"
)

// term is one coefficient of a lag polynomial. Seasonal ones are mostly zeros,
// so the filters keep only these.
type term struct {
	lag  int
	coef float64
}

// multiply appends the terms of (1 + sign a(B)) (1 + sign b(B^period)) = 1 + sign terms.
// A lag may occur twice.
func multiply(dst []term, a, b []float64, period int, sign float64) []term {
	for i, x := range a {
		dst = append(dst, term{i + 1, x})
	}
	for j, y := range b {
		dst = append(dst, term{(j + 1) * period, y})
		for i, x := range a {
			dst = append(dst, term{(j+1)*period + i + 1, sign * x * y})
		}
	}
	return dst
}

// spread writes terms to dst, which has a place for each lag from 1.
func spread(dst []float64, terms []term) []float64 {
	clear(dst)
	for _, t := range terms {
		dst[t.lag-1] += t.coef
	}
	return dst
}

// parts cuts coefficients into ar, ma, sar and sma, and those of the regressors.
func (s Spec) parts(coef []float64) (parts [4][]float64, beta []float64) {
	for i, count := range s.counts() {
		parts[i], coef = coef[:count], coef[count:]
	}
	return parts, coef
}

// extend turns an autoregression of order k into that of order k+1, whose last
// coefficient a[k] is in place (Durbin 1960).
func extend(a []float64, k int) {
	for i, j := 0, k-1; i <= j; i, j = i+1, j-1 {
		a[i], a[j] = a[i]-a[k]*a[j], a[j]-a[k]*a[i]
	}
}

// toPartials replaces autoregressive coefficients by their partial
// autocorrelations. It fails, and leaves a spoilt, unless they are stationary.
func toPartials(a []float64) bool {
	for k := len(a) - 1; k >= 0; k-- {
		if !(math.Abs(a[k]) < 1) {
			return false
		}
		scale := 1 / ((1 - a[k]) * (1 + a[k]))
		for i, j := 0, k-1; i <= j && a[k] != 0; i, j = i+1, j-1 {
			a[i], a[j] = scale*(a[i]+a[k]*a[j]), scale*(a[j]+a[k]*a[i])
		}
	}
	return true
}

// rootsBeyond reports whether all roots of 1 + sign (a1 z + a2 z² + ...) have a modulus above radius.
func rootsBeyond(a []float64, sign, radius float64) bool {
	scaled := make([]float64, len(a))
	power := -sign
	for i, x := range a {
		power *= radius
		scaled[i] = x * power
	}
	return toPartials(scaled)
}

// invert reflects the roots of a moving average that lie inside the unit circle,
// which leaves its autocorrelations as they are. It reports whether there were any.
func invert(ctx context.Context, ma []float64) bool {
	if rootsBeyond(ma, 1, 1) {
		return false
	}
	for ma[len(ma)-1] == 0 {
		ma = ma[:len(ma)-1]
	}
	roots, err := linalg.Roots(ctx, append([]float64{1}, ma...))
	if err != nil {
		return false
	}
	product := append([]complex128{1}, make([]complex128, len(roots))...)
	for _, root := range roots {
		if cmplx.Abs(root) > 1 {
			root = 1 / root
		}
		for i := len(roots); i > 0; i-- {
			product[i] -= root * product[i-1]
		}
	}
	for i := range ma {
		ma[i] = real(product[i+1])
	}
	return true
}

// difference returns x(t) - x(t-lag), taken so many times.
func difference(x []float64, lag, times int) []float64 {
	x = slices.Clone(x)
	for range times {
		n := max(len(x)-lag, 0)
		for t := range n {
			x[t] = x[t+lag] - x[t]
		}
		x = x[:n]
	}
	return x
}

func (s Spec) difference(x []float64) []float64 {
	return difference(difference(x, s.Period, s.Seasonal.D), 1, s.Order.D)
}
