package unitroot

// PositiveP is the p-value that DickeyFuller gives a statistic, with that raised to the least
// at which the approximation holds. It is never 0, so that the logs of several can be summed.
// The terms must not be Drift.
func PositiveP(terms Terms, statistic float64) float64 {
	d := nulls[terms]
	return d.p(max(statistic, d.min))
}
