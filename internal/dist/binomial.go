package dist

import "math"

func isBinomial(n, p float64) bool {
	return n >= 0 && n <= 1<<53 && math.Abs(n-math.Round(n)) <= 1e-7*max(n, 1) && p >= 0 && p <= 1
}

// DBinom is the probability of k successes in n trials, or its logarithm.
func DBinom(k, n, p float64, log bool) float64 {
	if !isBinomial(n, p) || math.IsNaN(k) {
		return math.NaN()
	}
	whole, n := math.Round(k), math.Round(n)
	switch {
	case whole < 0 || whole > n || math.Abs(k-whole) > 1e-7*max(k, 1):
		return density(math.Inf(-1), log)
	case n == 0:
		return density(0, log)
	case whole == 0:
		return density(n*math.Log1p(-p), log)
	case whole == n:
		return density(n*math.Log(p), log)
	}
	return density(betaKernel(p, 1-p, whole, n-whole)+math.Log(n/whole/(n-whole)), log)
}

func binomialTails(k, n, p float64) tails {
	switch {
	case k < 0:
		return belowAll
	case k >= n:
		return aboveAll
	}
	return betaTails(p, 1-p, k+1, n-k).flipped()
}

// PBinom is the probability of at most k successes in n trials, or of more.
func PBinom(k, n, p float64, tail Tail) float64 {
	if !isBinomial(n, p) || math.IsNaN(k) {
		return math.NaN()
	}
	return binomialTails(math.Floor(k+1e-7), math.Round(n), p).as(tail)
}

// QBinom is the least k whose lower tail reaches q.
func QBinom(q, n, p float64, tail Tail) float64 {
	want := stated(q, tail)
	if !isBinomial(n, p) || math.IsNaN(want.lower) {
		return math.NaN()
	}
	n = math.Round(n)
	if p > 0 && math.IsInf(want.upper, -1) {
		return n
	}
	// The slack lets QBinom undo PBinom in spite of rounding.
	slack := 1e-13
	if q > 0.5 && q < 1 {
		slack += 2e-16 / (1 - q)
	}
	lo, hi := -1.0, n
	for hi-lo > 1 {
		mid := lo + math.Floor((hi-lo)/2)
		got := binomialTails(mid, n, p)
		reached := got.lower >= want.lower*(1+1e-14)-slack
		if want.upper < want.lower {
			reached = got.upper <= want.upper*(1-1e-14)+slack
		}
		if reached {
			hi = mid
		} else {
			lo = mid
		}
	}
	return hi
}
