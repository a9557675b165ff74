package dist

import "math"

// The kernels follow Loader (2000), "Fast and accurate computation of binomial
// probabilities": Stirling's formula with its remainder, and deviances, so that
// large parameters cause no cancellation.

func logGamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}

// stirlingRest is log Gamma(a) less Stirling's approximation.
func stirlingRest(a float64) float64 {
	if a < 15 {
		return logGamma(a) - (a-0.5)*math.Log(a) + a - logRootTwoPi
	}
	s := 1 / (a * a)
	return (1.0/12 - (1.0/360-(1.0/1260-(1.0/1680-s/1188)*s)*s)*s) / a
}

// deviance is a log(a/m) + m - a, where gap is a - m, known more exactly than m.
func deviance(a, m, gap float64) float64 {
	v := gap / (a + m)
	if !(math.Abs(v) < 0.1) {
		if ratio := a / m; ratio > 1e-300 && ratio < 1e300 {
			return a*math.Log(ratio) - gap
		}
		return a*(logOf(a)-logOf(m)) - gap
	}
	sum, term := gap*v, 2*v*a
	for k := 3.0; k < 22; k += 2 {
		term *= v * v
		sum += term / k
	}
	return sum
}

// gammaKernel is the logarithm of x^a exp(-x) / Gamma(a).
func gammaKernel(x, a float64) float64 {
	return math.Log(a)/2 - logRootTwoPi - stirlingRest(a) - deviance(a, x, a-x)
}

// betaKernel is the logarithm of x^a y^b / B(a, b), where y = 1 - x.
func betaKernel(x, y, a, b float64) float64 {
	n, gap := a+b, a*y-b*x
	return math.Log(a/n*b)/2 - logRootTwoPi + stirlingRest(n) - stirlingRest(a) - stirlingRest(b) -
		deviance(a, n*x, gap) - deviance(b, n*y, -gap)
}

// fraction evaluates first + a1/(b1 + a2/(b2 + ...)) by Lentz's method. It
// gives NaN where the parameters are too large for it to converge.
func fraction(first float64, term func(m float64) (a, b float64)) float64 {
	f, c, d := first, first, 0.0
	for m := 1.0; m < 2e6; m++ {
		a, b := term(m)
		c, d = b+a/c, 1/(b+a*d)
		f *= c * d
		if !(math.Abs(c*d-1) > 3e-16) {
			return f
		}
	}
	return math.NaN()
}

// betaTails is the incomplete beta ratio at x, where y = 1 - x, by the
// continued fraction of DiDonato and Morris (1992), ACM TOMS 18, 360-373.
func betaTails(x, y, a, b float64) tails {
	if x*(b+1) > y*(a+1) {
		return upperIs(logBetaRatio(y, x, b, a))
	}
	return lowerIs(logBetaRatio(x, y, a, b))
}

func logBetaRatio(x, y, a, b float64) float64 {
	if x == 0 {
		return math.Inf(-1)
	}
	lead := a*y - b*x + 1
	return betaKernel(x, y, a, b) - math.Log(fraction(a/(a+1)*lead, func(m float64) (float64, float64) {
		odd := a + 2*m - 1
		w := m * (b - m) * x / odd
		return w * (a + m - 1) / odd * (a + b + m - 1) * x, m + w + (a+m)/(odd+2)*(lead+m*(1+y))
	}))
}

// gammaTails is the incomplete gamma ratio: below the mode by the limit of the
// beta fraction, above it by Legendre's.
func gammaTails(x, a float64) tails {
	switch {
	case x <= 0:
		return belowAll
	case math.IsInf(x, 1):
		return aboveAll
	case math.IsInf(a, 1):
		return belowAll
	case x-a >= 1:
		return upperIs(gammaKernel(x, a) - math.Log(fraction(x-a+1, func(m float64) (float64, float64) {
			return m * (a - m), x - a + 1 + 2*m
		})))
	}
	lead := a - x + 1
	return lowerIs(gammaKernel(x, a) - math.Log(fraction(a/(a+1)*lead, func(m float64) (float64, float64) {
		odd := a + 2*m - 1
		w := m * x / odd
		return w * (a + m - 1) / odd * x, m + w + (a+m)/(odd+2)*(lead+2*m)
	})))
}

// shares splits 1 in the ratio r : 1, each part to full relative accuracy.
func shares(r float64) (x, y float64) {
	if r > 1 {
		return 1 / (1 + 1/r), 1 / (1 + r)
	}
	return r / (1 + r), 1 / (1 + r)
}
