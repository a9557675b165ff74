package null

import (
	"context"
	"math"
	"slices"

	"github.com/tsl-lang/tsl/internal/kernel"
)

// Distributions counts the distinct null distributions: F in the five cases,
// and t in cases 1, 3 and 5.
const Distributions = 8

// F is the index of the F distribution of a case from 1 to 5.
func F(c int) int { return c - 1 }

// T is the index of the t distribution of a case from 1 to 5.
func T(c int) int { return 5 + c/2 }

// Statistics holds a batch of draws from each distribution.
type Statistics [Distributions]kernel.Lanes

// read computes the statistics from the cross-products of the regressors'
// levels, intercept (c), trend (t), level of y (y) and response (r), from which
// the short-run terms are gone. free is the number of rows less those terms.
func (s *Statistics) read(ctx context.Context, m *square, free int) {
	k := m.size - 4
	c := m.row(k)[k:]
	t := m.row(k + 1)[k:]
	y := m.row(k + 2)[k:]
	r := m.row(k + 3)[k:]

	// The restricted sums of squares, with 0, 1 and 2 deterministic terms.
	var rss0, rss1, rss2 lanes
	for l := range kernel.Width {
		ic := 1 / c[0][l]
		rss0[l] = r[3][l]
		rss1[l] = rss0[l] - r[0][l]*r[0][l]*ic
		rt := r[1][l] - r[0][l]*t[0][l]*ic
		rss2[l] = rss1[l] - rt*rt/(t[1][l]-t[0][l]*t[0][l]*ic)
	}

	m.eliminate(ctx, 0, k, k)
	df, levels := float64(free-k-1), float64(k+1)
	per, perMore := 1/levels, 1/(levels+1)
	for l := range kernel.Width {
		yy, ry, rr := y[2][l], r[2][l], r[3][l]
		rss, precision, tStat := finish(yy, ry, rr, df)
		s[0][l], s[5][l] = (rss0[l]-rss)*precision*per, tStat

		ic := 1 / c[0][l]
		tc, yc, rc := t[0][l], y[0][l], r[0][l]
		yy -= yc * yc * ic
		ry -= rc * yc * ic
		rr -= rc * rc * ic
		rss, precision, tStat = finish(yy, ry, rr, df-1)
		s[1][l], s[2][l], s[6][l] = (rss0[l]-rss)*precision*perMore, (rss1[l]-rss)*precision*per, tStat

		it := 1 / (t[1][l] - tc*tc*ic)
		yt, rt := y[1][l]-yc*tc*ic, r[1][l]-rc*tc*ic
		rss, precision, tStat = finish(yy-yt*yt*it, ry-rt*yt*it, rr-rt*rt*it, df-2)
		s[3][l], s[4][l], s[7][l] = (rss1[l]-rss)*precision*perMore, (rss2[l]-rss)*precision*per, tStat
	}
}

// finish regresses the response on the level of y, the last column left.
func finish(yy, ry, rr, df float64) (rss, precision, t float64) {
	inv := 1 / yy
	rss = rr - ry*ry*inv
	precision = df / rss
	return rss, precision, ry * math.Sqrt(precision*inv)
}

// Quantiles returns sample quantiles of x, interpolated linearly between order
// statistics. It sorts only the values that lie near a wanted rank.
func Quantiles(x, probs []float64) []float64 {
	// bucket rises with v: it is the sign, exponent and leading digits.
	bucket := func(v float64) uint16 {
		bits := math.Float32bits(float32(v))
		return uint16((bits ^ (uint32(int32(bits)>>31) | 1<<31)) >> 16)
	}
	below := make([]int, 1<<16+1)
	for _, v := range x {
		below[int(bucket(v))+1]++
	}
	for b := range 1 << 16 {
		below[b+1] += below[b]
	}
	holder := func(rank int) int {
		b, _ := slices.BinarySearch(below, rank+1)
		return b - 1
	}
	ranks := func(p float64) (lo, hi int, share float64) {
		h := p * float64(len(x)-1)
		return int(h), min(int(h)+1, len(x)-1), h - math.Floor(h)
	}
	wanted := make([]bool, 1<<16)
	for _, p := range probs {
		lo, hi, _ := ranks(p)
		wanted[holder(lo)], wanted[holder(hi)] = true, true
	}
	var near []float64
	for _, v := range x {
		if wanted[bucket(v)] {
			near = append(near, v)
		}
	}
	slices.Sort(near)
	at := func(rank int) float64 {
		b := holder(rank)
		first, _ := slices.BinarySearchFunc(near, b, func(v float64, b int) int { return int(bucket(v)) - b })
		return near[first+rank-below[b]]
	}
	q := make([]float64, len(probs))
	for i, p := range probs {
		lo, hi, share := ranks(p)
		q[i] = (1-share)*at(lo) + share*at(hi)
	}
	return q
}
