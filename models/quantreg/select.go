package quantreg

import (
	"math"

	"github.com/tsl-lang/tsl/internal/numeric"
)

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
		cut := median(part[n/4].step, part[n/2].step, part[n-1-n/4].step)
		k := 0
		for i, s := range part { // a swap on every turn costs less than a branch
			part[i], part[k] = part[k], s
			k += count(s.step < cut)
		}
		if k == 0 { // cut is the least step: take its ties in turn
			for i, s := range part {
				if s.step == cut {
					part[i], part[k] = part[k], s
					need -= s.weight
					if need <= 0 || k == n-1 {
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
			lo += k
			need -= below
		}
	}
	return lo
}

// nth returns the element of rank k, from 0. It reorders xs.
func nth(xs []float64, k int) float64 {
	numeric.Place(xs, k)
	return xs[k]
}

// quantileRange is the distance between two sample quantiles. It reorders xs.
func quantileRange(xs []float64, low, high float64) float64 {
	return numeric.Select(xs, high) - numeric.Select(xs, low)
}

// smallest returns the count values that are nearest to zero, of equals the earliest.
func smallest(xs []float64, count int) []float64 {
	sizes := make([]float64, len(xs))
	for i, x := range xs {
		sizes[i] = math.Abs(x)
	}
	cut := nth(sizes, count-1)
	var below, tied []float64
	for _, x := range xs {
		if math.Abs(x) < cut {
			below = append(below, x)
		} else if math.Abs(x) == cut {
			tied = append(tied, x)
		}
	}
	return append(below, tied[:count-len(below)]...)
}
