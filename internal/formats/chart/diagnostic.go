package chart

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tsl-lang/tsl/internal/dist"
)

// NormalScore is the normal quantile of a rank among n, from 1, for a Q-Q plot:
// qnorm((rank - a) / (n + 1 - 2a)), with a = 3/8 up to ten values and else 1/2.
func NormalScore(rank, n int) float64 {
	a := 0.5
	if n <= 10 {
		a = 0.375
	}
	return dist.QNorm((float64(rank)-a)/(float64(n)+1-2*a), dist.Lower)
}

// QuantileLine goes through two quantiles of a Q-Q plot, usually those at 0.25 and 0.75.
func QuantileLine(sorted []float64, p, q float64) Slope {
	x0 := dist.QNorm(p, dist.Lower)
	x1 := dist.QNorm(q, dist.Lower)
	y0 := quantile(sorted, p)
	y1 := quantile(sorted, q)
	slope := (y1 - y0) / (x1 - x0)
	return Slope{A: y0 - slope*x0, B: slope}
}

func quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	at, share := math.Modf(p * float64(len(sorted)-1))
	return (1-share)*sorted[int(at)] + share*sorted[min(int(at)+1, len(sorted)-1)]
}

// Smooth is a trend through a scatter, to guide the eye: Cleveland's (1979) robust
// locally weighted lines over two thirds of the points, fitted at 50 places.
func Smooth(xs, ys []float64) Line {
	const places, rounds, mostPoints = 50, 4, 50000
	var points []point
	for i := 0; i < len(ys); i += len(ys)/mostPoints + 1 {
		if p := (point{xs[i], ys[i]}); p.finite() {
			points = append(points, p)
		}
	}
	if len(points) < 4 {
		return Line{}
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	var line Line
	for k := range places {
		line.X = append(line.X, points[k*(len(points)-1)/(places-1)].x)
	}
	line.X = slices.Compact(line.X)
	line.Y = make([]float64, len(line.X))
	trust := slices.Repeat([]float64{1}, len(points))
	for range rounds {
		for k, x := range line.X {
			line.Y[k] = localFit(points, trust, x)
		}
		if !reweigh(trust, points, line) {
			break
		}
	}
	return line
}

// localFit is the value at x of a line fitted to the nearest points, with tricube weights.
func localFit(points []point, trust []float64, x float64) float64 {
	n := 2 * len(points) / 3
	first := sort.Search(len(points)-n, func(i int) bool { return x-points[i].x <= points[i+n].x-x })
	reach := max(x-points[first].x, points[first+n-1].x-x, 1e-300)
	var w, wu, wy, wuu, wuy float64
	for i, p := range points {
		if u := (p.x - x) / reach; math.Abs(u) < 1 {
			near := 1 - math.Abs(u*u*u)
			weight := trust[i] * near * near * near
			w = w + weight
			wu = wu + weight*u
			wy = wy + weight*p.y
			wuu = wuu + weight*u*u
			wuy = wuy + weight*u*p.y
		}
	}
	if spread := w*wuu - wu*wu; spread > 1e-8*w*w {
		return (wuu*wy - wu*wuy) / spread
	}
	return wy / w
}

// reweigh trusts each point less the further it lies from the line. It reports
// false if the line already fits most points exactly.
func reweigh(trust []float64, points []point, line Line) bool {
	misses := make([]float64, len(points))
	for i, p := range points {
		k := sort.SearchFloat64s(line.X, p.x)
		fit := line.Y[k]
		if line.X[k] > p.x {
			fit += (line.Y[k-1] - fit) * (line.X[k] - p.x) / (line.X[k] - line.X[k-1])
		}
		misses[i] = math.Abs(p.y - fit)
	}
	limit := 6 * quantile(slices.Sorted(slices.Values(misses)), 0.5)
	for i, miss := range misses {
		u := min(miss/limit, 1)
		trust[i] = (1 - u*u) * (1 - u*u)
	}
	return limit > 0
}
