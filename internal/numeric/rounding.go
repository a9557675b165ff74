package numeric

import (
	"math"
	"strconv"
)

// Sign is -1, 0 or 1, and keeps NaN.
func Sign(x float64) float64 {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return x + 0
}

// Round gives, of the two numbers with so many decimals around x, the nearer as
// computed in doubles, and on a tie the one with the even last digit.
func Round(x, decimals float64) float64 {
	switch {
	case math.IsNaN(x) || math.IsNaN(decimals):
		return x + decimals
	case math.IsInf(x, 0) || x == 0 || decimals > 323:
		return x
	case decimals < -308:
		return 0
	case x < 0:
		return -Round(-x, decimals)
	}
	d := int(math.Floor(decimals + 0.5))
	if d == 0 {
		return math.RoundToEven(x)
	}
	if float64(d)+(math.Logb(x)+0.5)*math.Log10E*math.Ln2 > 15 {
		return x // it has no digits so far out
	}
	extra := math.Pow10(max(d-308, 0))
	scale := math.Pow10(min(d, 308))
	scaled := float64(scale*x) * extra
	below := math.Floor(scaled)
	down := below / scale / extra
	up := math.Ceil(scaled) / scale / extra
	if x-down < up-x || x-down == up-x && math.Mod(below, 2) == 0 {
		return down
	}
	return up
}

// Signif rounds x to so many significant digits, at least one.
func Signif(x, digits float64) float64 {
	switch {
	case math.IsNaN(x) || math.IsNaN(digits):
		return x + digits
	case math.IsInf(x, 0) || x == 0 || digits > 22:
		return x
	}
	n := int(max(math.Round(digits), 1))
	switch shift := n - 1 - int(math.Floor(Log10(math.Abs(x)))); {
	case shift >= 0 && shift < 300:
		return math.RoundToEven(x*math.Pow10(shift)) / math.Pow10(shift)
	case shift < 0 && shift > -300:
		return math.RoundToEven(x/math.Pow10(-shift)) * math.Pow10(-shift)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', n-1, 64), 64) // an overflow gives Inf
	return rounded
}

// Log10 is exact at the powers of ten, where math.Log10 is not.
func Log10(x float64) float64 {
	y := math.Log(x) * math.Log10E
	if whole := math.Round(y); math.Abs(whole) < 308 && math.Pow10(int(whole)) == x {
		return whole
	}
	return y
}

// Log is the logarithm to a base.
func Log(x, base float64) float64 {
	switch base {
	case 10:
		return Log10(x)
	case 2:
		return math.Log2(x)
	}
	return Ln(x) / Ln(base)
}

// Gamma is NaN at its poles.
func Gamma(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return math.Gamma(x)
}

// LogGamma is the logarithm of the absolute value of Gamma.
func LogGamma(x float64) float64 {
	y, _ := math.Lgamma(x)
	return math.Abs(y) * Sign(y)
}

// Choose is the binomial coefficient, for any real n.
func Choose(n, k float64) float64 {
	k = math.Round(k)
	whole := n == math.Trunc(n)
	switch {
	case math.IsNaN(n + k):
		return n + k
	case whole && n < 0 && k >= 0:
		return (1 - 2*math.Mod(k, 2)) * Choose(k-n-1, k)
	case whole && n >= 0 && n-k < k:
		k = n - k
	}
	if k < 0 {
		return 0
	}
	if k > 2000 {
		above, signAbove := math.Lgamma(n + 1)
		below, signBelow := math.Lgamma(n - k + 1)
		return float64(signAbove*signBelow) * math.Exp(above-below-LogGamma(k+1))
	}
	result := 1.0
	for j := 1.0; j <= k; j++ {
		if result < 1e290 {
			result = result * (n - k + j) / j
		} else {
			result *= (n - k + j) / j
		}
	}
	if whole {
		return math.Round(result)
	}
	return result
}
