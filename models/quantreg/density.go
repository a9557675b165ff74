package quantreg

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/dist"
	"github.com/tsl-lang/tsl/internal/numeric"
)

// A Bandwidth is a rule for the distance in tau over which a density is measured
// on n rows.
type Bandwidth func(tau float64, n int) float64

// HallSheather is n^(-1/3) qnorm(0.975)^(2/3) (1.5 d² / (2 z² + 1))^(1/3), with
// z = qnorm(tau) and d = dnorm(z) (Hall and Sheather 1988).
func HallSheather(tau float64, n int) float64 {
	const level = 1.959963984540054
	z := dist.QNorm(tau, dist.Lower)
	d := dist.DNorm(z, false)
	return math.Cbrt(level * level * 1.5 * d * d / (2*z*z + 1) / float64(n))
}

// Bofinger is n^(-1/5) (4.5 d⁴ / (2 z² + 1)²)^(1/5) (Bofinger 1975).
func Bofinger(tau float64, n int) float64 {
	z := dist.QNorm(tau, dist.Lower)
	d := dist.DNorm(z, false)
	ratio := d * d / (2*z*z + 1)
	return math.Pow(4.5*ratio*ratio/float64(n), 0.2)
}

// within halves the bandwidth until tau ± h lies between 0 and 1.
func (rule Bandwidth) within(f *Fit) float64 {
	h := rule(f.Tau, len(f.Residuals))
	for f.Tau-h < 0 || f.Tau+h > 1 {
		h /= 2
	}
	return h
}

// ErrDensity reports residuals from which no standard error can be had.
var ErrDensity = errors.New("the density of the errors at this quantile cannot be estimated: " +
	"too many residuals are tied, or too few lie near it")

// negligible is the root of the machine's precision, below which the rules of
// Koenker (2005, Quantile Regression, section 3.4) count a residual as zero.
const negligible = 0x1p-26

// rounding is the size below which a difference of residuals is noise.
func (p *Problem) rounding(f *Fit) (size float64) {
	for _, t := range f.Basis {
		for j, col := range p.z {
			size += math.Abs(col[t] * f.Coef[j])
		}
	}
	return 1e-13 * size / float64(len(f.Basis))
}

// Sparsity estimates 1 over the density of errors that are independent of the
// design: (Q(tau + h) - Q(tau - h)) / (2 h), where Q is the sample quantile of the
// residuals outside the basis and h is Hall and Sheather's bandwidth.
func (p *Problem) Sparsity(f *Fit) (float64, error) {
	s := workspaces.Get().(*simplex)
	defer workspaces.Put(s)
	s.w = resized(s.w, len(f.Residuals))
	others, zeros := s.w[:0], 0
	for _, u := range f.Residuals {
		if u == 0 && zeros < len(f.Basis) {
			zeros++
		} else {
			others = append(others, u)
		}
	}
	if len(others) < 2 {
		return 0, ErrDensity
	}
	h := Bandwidth(HallSheather).within(f)
	width := quantileRange(others, f.Tau-h, f.Tau+h)
	if !(width > p.rounding(f)) {
		return 0, ErrDensity
	}
	return width / (2 * h), nil
}

// localDensities estimates the density of each row's error from two more fits
// (Hendricks and Koenker 1992): max(0, 2 h / (z'(b(tau + h) - b(tau - h)) - 2⁻²⁶)).
func (p *Problem) localDensities(ctx context.Context, f *Fit, rule Bandwidth) ([]float64, error) {
	h := rule.within(f)
	if CheckTau(f.Tau-h, f.Tau+h) != nil {
		return nil, ErrDensity
	}
	high, err := p.FitFrom(ctx, f.Tau+h, f.Coef, nil)
	if err != nil {
		return nil, err
	}
	low, err := p.FitFrom(ctx, f.Tau-h, f.Coef, nil)
	if err != nil {
		return nil, err
	}
	densities := low.Residuals
	noise := p.rounding(f)
	for t, u := range low.Residuals {
		densities[t] = 0
		if gap := u - high.Residuals[t]; gap > max(negligible, noise) {
			densities[t] = 2 * h / (gap - negligible)
		}
	}
	return densities, nil
}

// KernelDensities gives Powell's (1991) weights dnorm(u / c) / c, with
// c = (qnorm(tau + h) - qnorm(tau - h)) min(sd(u), IQR(u) / 1.34).
func (p *Problem) KernelDensities(f *Fit, rule Bandwidth) ([]float64, error) {
	h, u := rule.within(f), f.Residuals
	scale := min(math.Sqrt(numeric.Variance(u)), quantileRange(slices.Clone(u), 0.25, 0.75)/1.34)
	c := (dist.QNorm(f.Tau+h, dist.Lower) - dist.QNorm(f.Tau-h, dist.Lower)) * scale
	if !(scale > p.rounding(f) && c > 0) || math.IsInf(c, 0) {
		return nil, ErrDensity
	}
	return NormalKernel(u, c), nil
}

// NormalKernel returns dnorm(u / width) / width for each residual.
func NormalKernel(u []float64, width float64) []float64 {
	out := make([]float64, len(u))
	for t, v := range u {
		z := v / width
		out[t] = math.Exp(-z*z/2) / (width * math.Sqrt2 * math.SqrtPi)
	}
	return out
}
