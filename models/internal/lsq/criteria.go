package lsq

import "math"

// Deviance is -2 times the Gaussian log likelihood: n (log(2π RSS/n) + 1).
func Deviance(rss float64, n int) float64 {
	return float64(n) * (math.Log(2*math.Pi*rss/float64(n)) + 1)
}

// Penalty is what an information criterion adds to the deviance of a model
// with k coefficients on n rows.
type Penalty func(k, n int) float64

// AIC is Akaike's penalty, 2 k.
func AIC(k, _ int) float64 { return 2 * float64(k) }

// AICc is Hurvich and Tsai's: 2 k + 2 k (k+1) / (n-k-1), infinite if n <= k+1.
func AICc(k, n int) float64 {
	return AIC(k, n) + 2*float64(k)*float64(k+1)/float64(max(n-k-1, 0))
}

// BIC is Schwarz's penalty, k log n.
func BIC(k, n int) float64 { return float64(k) * math.Log(float64(n)) }

// HQ is Hannan and Quinn's penalty, 2 k log(log n).
func HQ(k, n int) float64 { return 2 * float64(k) * math.Log(math.Log(float64(n))) }
