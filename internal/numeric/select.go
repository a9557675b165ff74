package numeric

import (
	"cmp"
	"context"
	"slices"
)

// Sort sorts xs, which holds no NaN, and stops soon after ctx is done.
func Sort(ctx context.Context, xs []float64) error {
	if len(xs) <= 1<<17 {
		slices.Sort(xs)
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	half := len(xs) / 2
	Place(xs, half)
	return cmp.Or(Sort(ctx, xs[:half]), Sort(ctx, xs[half:]))
}

// Select is Quantile by definition 7 for values in any order, which it moves about.
func Select(xs []float64, p float64) float64 {
	below := int(1+float64(float64(len(xs)-1)*p)) - 1
	Place(xs, below)
	if below+1 < len(xs) {
		Place(xs[below+1:], 0)
	}
	return Quantile(xs, p, 7)
}

// Place moves the element of rank k to xs[k], with no larger one
// before it and no smaller one after (Hoare 1961).
func Place(xs []float64, k int) {
	for len(xs) > 1 {
		less := partition(xs)
		if k < less {
			xs = xs[:less]
			continue
		}
		if less == 0 { // the pivot is the least
			less = setTiesAside(xs)
			if k < less {
				return
			}
		}
		xs = xs[less:]
		k -= less
	}
}

// PlaceRange moves the elements of ranks lo to hi - 1 to their places, in order, with no
// larger one before them and no smaller one after. xs holds no NaN. poll may stop it with a panic.
func PlaceRange(xs []float64, lo, hi int, poll func()) {
	const short = 12
	// Bad pivots can take quadratic time, so after too many the rest is sorted.
	for rounds := 0; len(xs) > short && rounds < 60; rounds++ {
		poll()
		less := partition(xs)
		switch {
		case less == 0: // the pivot is the least
			less = setTiesAside(xs)
			if hi <= less {
				return
			}
			xs = xs[less:]
			lo = max(lo-less, 0)
			hi -= less
		case hi <= less:
			xs = xs[:less]
		case lo >= less:
			xs = xs[less:]
			lo -= less
			hi -= less
		default:
			PlaceRange(xs[:less], lo, less, poll)
			xs = xs[less:]
			lo = 0
			hi -= less
		}
	}
	slices.Sort(xs)
}

// partition moves what is below a pivot to the front, and tells
// how many that is. It has no branch to mispredict.
func partition(xs []float64) (less int) {
	a, b, c := xs[0], xs[len(xs)/2], xs[len(xs)-1]
	pivot := max(min(a, b), min(max(a, b), c))
	for i, x := range xs {
		xs[i], xs[less] = xs[less], x
		less += oneIf(x < pivot)
	}
	return less
}

// setTiesAside moves the least element and its ties to the front, and tells how many they are.
func setTiesAside(xs []float64) (ties int) {
	least := xs[0]
	for _, x := range xs {
		if x < least {
			least = x
		}
	}
	for i, x := range xs {
		if !(x > least) {
			xs[i], xs[ties] = xs[ties], x
			ties++
		}
	}
	return ties
}
