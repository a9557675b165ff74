package chart

import (
	"context"
	"math"
	"slices"
	"sort"
)

// Sturges is the usual number of bins for n values.
func Sturges(n int) int { return int(math.Ceil(math.Log2(float64(max(n, 1))) + 1)) }

// RoundCuts covers lo to hi with about n equal bins whose width is 1, 2 or 5
// times a power of ten. It leans to the wider bin as R's pretty does.
func RoundCuts(lo, hi float64, n int) []float64 {
	size := max(math.Abs(lo), math.Abs(hi))
	wanted := (hi/2 - lo/2) / float64(n) * 2
	if hi-lo <= size*float64(n)*1e-15 { // one value: a bin of about its size
		wanted = size
		if size > 10 {
			wanted = 9 + size/10
		} else if size == 0 {
			wanted = 1
		}
		wanted *= 0.75
	}
	width := math.Pow(10, math.Floor(math.Log10(max(wanted, 1e-300))))
	switch ratio := wanted / width; {
	case ratio > 7:
		width *= 10
	case ratio > 2.8:
		width *= 5
	case ratio > 1.4:
		width *= 2
	}
	first := math.Floor(lo/width + 1e-10)
	last := math.Ceil(hi/width - 1e-10)
	if first >= last {
		last = first
		if first >= 0 {
			first--
		} else {
			last++
		}
	}
	cuts := make([]float64, int(last-first)+1)
	step := (last*width - first*width) / (last - first)
	for i := range cuts {
		cuts[i] = first*width + float64(float64(i)*step)
	}
	cuts[len(cuts)-1] = last * width
	return cuts
}

// Count tells how many of the finite xs fall in each bin between rising cuts. A
// bin holds its right end, or with leftClosed its left one, and the outer ends
// count too. A value within 1e-7 of a bin's width from a cut lies on it.
func Count(ctx context.Context, xs, cuts []float64, leftClosed bool) (counts []int, outside int, err error) {
	counts = make([]int, len(cuts)-1)
	widths := make([]float64, len(counts))
	for i := range widths {
		widths[i] = cuts[i+1] - cuts[i]
	}
	slices.Sort(widths)
	slack := 1e-7 * widths[len(widths)/2]
	for _, x := range xs {
		switch {
		case ctx.Err() != nil:
			return nil, 0, ctx.Err()
		case math.IsNaN(x) || math.IsInf(x, 0):
		case x < cuts[0]-slack || x > cuts[len(counts)]+slack:
			outside++
		case leftClosed:
			counts[min(max(sort.SearchFloat64s(cuts, x+slack)-1, 0), len(counts)-1)]++
		default:
			counts[min(max(sort.SearchFloat64s(cuts, x-slack)-1, 0), len(counts)-1)]++
		}
	}
	return counts, outside, nil
}

// Histogram counts the finite xs in Sturges' number of round bins.
func Histogram(ctx context.Context, xs []float64) (Boxes, error) {
	s := newSpan(false)
	s.add(xs...)
	if s.empty() {
		return Boxes{}, nil
	}
	cuts := RoundCuts(s.lo, s.hi, Sturges(len(xs)))
	counts, _, err := Count(ctx, xs, cuts, false)
	boxes := Boxes{X0: cuts[:len(counts)], X1: cuts[1:], Y0: []float64{0}, Borders: []Style{{Color: Gray}}}
	for _, n := range counts {
		boxes.Y1 = append(boxes.Y1, float64(n))
	}
	return boxes, err
}
