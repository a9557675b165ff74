// Package filters splits a series into a trend and a cycle.
package filters

// HodrickPrescott returns the trend that solves (I + lambda D'D) trend = x, where D takes second differences.
// The matrix has two bands on each side, so L diag(d) L' factors it in linear time.
func HodrickPrescott(x []float64, lambda float64) []float64 {
	n := len(x)
	// Column i has d[i] on the diagonal, and near[i] and far[i] below it.
	d := make([]float64, n+2)
	near := make([]float64, n+2)
	far := make([]float64, n+2)
	for i := 0; i+2 < n; i++ {
		d[i] += lambda
		d[i+1] += 4 * lambda
		d[i+2] += lambda
		near[i] -= 2 * lambda
		near[i+1] -= 2 * lambda
		far[i] += lambda
	}
	trend := append(append(make([]float64, 0, n+2), x...), 0, 0)
	for i := range n {
		d[i]++
		first, second := near[i]/d[i], far[i]/d[i]
		d[i+1] -= first * near[i]
		d[i+2] -= second * far[i]
		near[i+1] -= first * far[i]
		trend[i+1] -= first * trend[i]
		trend[i+2] -= second * trend[i]
	}
	for i := n - 1; i >= 0; i-- {
		trend[i] = (trend[i] - near[i]*trend[i+1] - far[i]*trend[i+2]) / d[i]
	}
	return trend[:n]
}
