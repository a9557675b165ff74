package quantreg

import "math"

// stop is a row that the plane meets after a step, where the slope of the loss
// rises by weight.
type stop struct {
	step, weight float64
	row          int
}

func median(a, b, c float64) float64 { return max(min(a, b), min(max(a, b), c)) }

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// selectByWeight returns the place k of the stop at which the weights, in order
// of step, reach need. It leaves the earlier stops before k, and the later after.
func selectByWeight(stops []stop, need float64) int {
	lo, hi := 0, len(stops)
	for hi-lo > 1 {
		part := stops[lo:hi]
		n := len(part)
		cut, k := median(part[n/4].step, part[n/2].step, part[n-1-n/4].step), 0
		for i, s := range part { // a swap on every turn costs less than a branch
			part[i], part[k] = part[k], s
			k += count(s.step < cut)
		}
		if k == 0 { // cut is the least step: take its ties in turn
			for i, s := range part {
				if s.step == cut {
					part[i], part[k] = part[k], s
					if need -= s.weight; need <= 0 || k == n-1 {
						return lo + k
					}
					k++
				}
			}
			lo += k
			continue
		}
		below := 0.0
		for _, s := range part[:k] {
			below += s.weight
		}
		if below >= need {
			hi = lo + k
		} else {
			lo, need = lo+k, need-below
		}
	}
	return lo
}

// nth returns the element of rank k, from 0, and leaves the larger ones after it.
func nth(xs []float64, k int) float64 {
	for len(xs) > 1 {
		n := len(xs)
		cut := median(xs[n/4], xs[n/2], xs[n-1-n/4])
		below := partition(xs, cut)
		if below == 0 {
			if below = partition(xs, math.Nextafter(cut, math.Inf(1))); k < below || below == 0 {
				return cut
			}
		}
		if k < below {
			xs = xs[:below]
		} else {
			xs, k = xs[below:], k-below
		}
	}
	return xs[0]
}

// partition moves the elements below cut to the front, and counts them.
func partition(xs []float64, cut float64) (k int) {
	for i, x := range xs {
		xs[i], xs[k] = xs[k], x
		k += count(x < cut)
	}
	return k
}

// quantileRange is the distance between two sample quantiles (definition 7 of
// Hyndman and Fan). It reorders xs.
func quantileRange(xs []float64, low, high float64) float64 {
	at := func(p float64) float64 {
		whole, part := math.Modf(p * float64(len(xs)-1))
		k := int(whole)
		x := nth(xs, k)
		if part == 0 {
			return x
		}
		next := xs[k+1]
		for _, later := range xs[k+2:] {
			if later < next {
				next = later
			}
		}
		return x + part*(next-x)
	}
	return at(high) - at(low)
}
