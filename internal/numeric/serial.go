package numeric

import "math"

// LaggedProduct is the autocovariance of centred series at a lag: the sum of
// x[t+lag] y[t] over the pairs with no NaN, divided by their number plus the lag.
func LaggedProduct(xs, ys []float64, lag int) float64 {
	sum, pairs := 0.0, 0
	for t := lag; t < len(xs); t++ {
		if product := xs[t] * ys[t-lag]; !math.IsNaN(product) {
			sum += product
			pairs++
		}
	}
	if pairs == 0 {
		return math.NaN()
	}
	return sum / float64(pairs+lag)
}

// PartialCorrelations gives those at lags 1 and up from the autocorrelations at
// lags 0 and up, by the recursion of Durbin and Levinson.
func PartialCorrelations(acf []float64, poll func()) []float64 {
	var phi, partial []float64
	for k := 1; k < len(acf); k++ {
		poll()
		above, below := acf[k], 1.0
		for j, p := range phi {
			above -= p * acf[k-1-j]
			below -= p * acf[j+1]
		}
		last := above / below
		next := make([]float64, k)
		for j, p := range phi {
			next[j] = p - last*phi[k-2-j]
		}
		next[k-1] = last
		phi = next
		partial = append(partial, last)
	}
	return partial
}

// Convolve writes to out the sum of weights[j] xs[t+shift-j]. Where that reaches
// outside xs, unless it is circular, or meets a NaN, it writes missing.
func Convolve(out, xs, weights []float64, shift int, circular bool, missing float64, poll func()) {
	n := len(xs)
	for t := range out {
		if t%1024 == 0 {
			poll()
		}
		out[t] = missing
		if !circular && (t+shift < len(weights)-1 || t+shift >= n) {
			continue
		}
		sum := 0.0
		for j, w := range weights {
			i := t + shift - j
			if circular {
				i = (i + n) % n
			}
			sum += float64(w * xs[i])
		}
		if !math.IsNaN(sum) {
			out[t] = sum
		}
	}
}

// Recurse writes to out y[t] = xs[t] + the sum of weights[j] y[t-1-j]. The
// values before the start are in before, newest first.
func Recurse(out, xs, weights, before []float64, poll func()) {
	for t, sum := range xs {
		if t%1024 == 0 || len(weights) > 1024 {
			poll()
		}
		for j, w := range weights {
			if j < t {
				sum += float64(w * out[t-1-j])
			} else {
				sum += float64(w * before[j-t])
			}
		}
		out[t] = sum
	}
}
