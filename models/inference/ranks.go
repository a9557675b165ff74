package inference

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/tsl-lang/tsl/internal/dist"
)

// midRanks gives equal values their mean rank, and lists the sizes of such groups.
func midRanks(x []float64) (ranks, ties []float64) {
	sorted := slices.Clone(x)
	order := make([]int, len(x))
	floats.Argsort(sorted, order)
	ranks = make([]float64, len(x))
	for lo, hi := 0, 0; lo < len(x); lo = hi {
		for hi = lo + 1; hi < len(x) && sorted[hi] == sorted[lo]; {
			hi++
		}
		for _, i := range order[lo:hi] {
			ranks[i] = float64(lo+hi+1) / 2
		}
		if hi-lo > 1 {
			ties = append(ties, float64(hi-lo))
		}
	}
	return ranks, ties
}

// spearmanAtLeast is P(S >= s): counted up to n = 9, and then by the Edgeworth series of AS 89.
func spearmanAtLeast(s float64, n int) float64 {
	if s <= 0 {
		return 1
	}
	if n <= 9 {
		var reached, all float64
		order := make([]int, n)
		for g := combin.NewPermutationGenerator(n, n); g.Next(); all++ {
			sum := 0
			for i, j := range g.Permutation(order) {
				sum += (i - j) * (i - j)
			}
			if float64(sum) >= s {
				reached++
			}
		}
		return reached / all
	}
	m := float64(n)
	b := 1 / m
	x := (6*(s-1)/(m*m*m-m) - 1) * math.Sqrt(m-1)
	y := x * x
	high := 0.0879 + 0.0151*b - y*(0.0072-0.0831*b+y*b*(0.0131-0.00046*y))
	series := 0.2274 + b*(0.2531+0.1745*b) + y*(-0.0758+b*(0.1033+0.3932*b)-y*b*high)
	return min(max(dist.PNorm(x, dist.Upper)+x*b*series*math.Exp(-y/2), 0), 1)
}

// kendallAtMost is the chance that a random order of n has at most k inversions.
// Item m adds from 0 to m-1 of them, each equally likely.
func kendallAtMost(k, n int) float64 {
	mass := make([]float64, k+1)
	mass[0] = 1
	for m := 2; m <= n; m++ {
		for i := min(k, m*(m-1)/2); i >= 0; i-- {
			mass[i] = floats.Sum(mass[max(i-m+1, 0):i+1]) / float64(m)
		}
	}
	return min(floats.Sum(mass), 1)
}
