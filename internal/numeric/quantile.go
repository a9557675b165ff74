package numeric

import "math"

// Quantile is the sample quantile of sorted values, which must not be empty, by
// one of the nine definitions of Hyndman and Fan (1996), "Sample quantiles in
// statistical packages", The American Statistician 50.
func Quantile(sorted []float64, p float64, definition int) float64 {
	const fuzz = 4 * 0x1p-52
	n := float64(len(sorted))
	at := func(rank float64) float64 { return sorted[int(min(max(rank, 1), n))-1] }
	var rank, weight float64 // the order statistic below, and the weight of the next
	switch definition {
	case 1, 2:
		rank = math.Floor(n*p + fuzz)
		if n*p > rank {
			weight = 1
		} else if definition == 2 {
			weight = 0.5
		}
	case 3:
		rank = math.Floor(float64(n*p) - 0.5 + fuzz)
		if float64(n*p)-0.5 != rank || math.Mod(rank, 2) != 0 {
			weight = 1
		}
	case 7:
		rank, weight = math.Modf(1 + float64((n-1)*p))
	default:
		a := [...]float64{4: 0, 5: 0.5, 6: 0, 8: 1.0 / 3, 9: 3.0 / 8}[definition]
		b := a
		if definition == 4 {
			b = 1
		}
		position := a + float64(p*(n+1-a-b))
		rank = math.Floor(position + fuzz)
		weight = position - rank
		if math.Abs(weight) < fuzz {
			weight = 0
		}
	}
	switch low, high := at(rank), at(rank+1); {
	case weight == 0 || low == high:
		return low
	case weight == 1:
		return high
	default:
		return float64((1-weight)*low) + float64(weight*high)
	}
}

// Interpolate reads the line through the points (xs, ys), sorted by xs, at x
// within their range.
func Interpolate(xs, ys []float64, x float64) float64 {
	lo, hi := Bracket(xs, x)
	switch x {
	case xs[hi]:
		return ys[hi]
	case xs[lo]:
		return ys[lo]
	}
	return ys[lo] + float64((ys[hi]-ys[lo])*((x-xs[lo])/(xs[hi]-xs[lo])))
}

// Bracket finds neighbours in sorted xs that lie around x.
func Bracket(xs []float64, x float64) (lo, hi int) {
	for hi = len(xs) - 1; lo < hi-1; {
		if middle := (lo + hi) / 2; x < xs[middle] {
			hi = middle
		} else {
			lo = middle
		}
	}
	return lo, hi
}

// CountUpTo counts the sorted values below x, and with ties those
// equal to it. Its search has no branch to mispredict.
func CountUpTo(sorted []float64, x float64, ties bool) int {
	if len(sorted) == 0 {
		return 0
	}
	if !ties {
		if math.IsInf(x, -1) {
			return 0
		}
		x = math.Nextafter(x, math.Inf(-1))
	}
	first := 0
	for n := len(sorted); n > 1; n -= n >> 1 {
		first += n >> 1 & -oneIf(sorted[first+n>>1] <= x)
	}
	return first + oneIf(sorted[first] <= x)
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
