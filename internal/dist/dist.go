// Package dist gives densities (D), probabilities (P) and quantiles (Q) under
// R's names, to about 1e-12 relative in both tails. Degrees of freedom may be
// fractional or infinite. An impossible parameter gives NaN.
//
//	p := 2 * dist.PT(math.Abs(t), df, dist.Upper)
//	c := dist.QChisq(0.95, df, dist.Lower)
//
//	normal.go      the standard normal
//	sampling.go    t, chi-squared and F
//	binomial.go    the binomial
//	incomplete.go  the incomplete beta and gamma functions, in logarithms
//	invert.go      from a tail probability to its point
//	curve.go       many quantiles with the same degrees of freedom
package dist

import "math"

// Tail says how a probability is stated: Lower or Upper, optionally |Log.
type Tail uint8

// The ways to state a probability.
const (
	Lower Tail = 0 // P(X <= x)
	Upper Tail = 1 // P(X > x)
	Log   Tail = 2 // its natural logarithm
)

// tails holds the logarithms of P(X <= x) and P(X > x). The smaller is
// computed directly, so both keep their relative accuracy.
type tails struct{ lower, upper float64 }

var (
	belowAll  = tails{math.Inf(-1), 0}
	aboveAll  = belowAll.flipped()
	undefined = tails{math.NaN(), math.NaN()}
)

func lowerIs(logP float64) tails {
	logP = min(logP, 0)
	if logP > -math.Ln2 {
		return tails{logP, math.Log(-math.Expm1(logP))}
	}
	return tails{logP, math.Log1p(-math.Exp(logP))}
}

func upperIs(logP float64) tails { return lowerIs(logP).flipped() }

func (t tails) flipped() tails { return tails{t.upper, t.lower} }

func (t tails) as(tail Tail) float64 {
	logP := t.lower
	if tail&Upper != 0 {
		logP = t.upper
	}
	if tail&Log != 0 {
		return logP
	}
	return math.Exp(logP)
}

// stated reads a probability; it is undefined outside [0, 1].
func stated(p float64, tail Tail) tails {
	var t tails
	switch {
	case tail&Log != 0 && p <= 0:
		t = lowerIs(p)
	case tail&Log == 0 && p >= 0 && p <= 1:
		t = tails{logOf(p), math.Log1p(-p)}
	default:
		return undefined
	}
	if tail&Upper != 0 {
		return t.flipped()
	}
	return t
}

// logOf is math.Log, which on some processors is wrong for subnormal numbers.
func logOf(x float64) float64 {
	if x > 0 && x < 0x1p-1022 {
		return math.Log(x*0x1p64) - 64*math.Ln2
	}
	return math.Log(x)
}

func density(logD float64, log bool) float64 {
	if log {
		return logD
	}
	return math.Exp(logD)
}

// QExp is the quantile of the exponential distribution with rate 1.
func QExp(p float64, tail Tail) float64 { return -stated(p, tail).upper }
