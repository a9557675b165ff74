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
	if Place(xs, below); below+1 < len(xs) {
		Place(xs[below+1:], 0)
	}
	return Quantile(xs, p, 7)
}

// Place moves the element of rank k to xs[k], with no larger one before it and no smaller one after (Hoare 1961).
func Place(xs []float64, k int) {
	for len(xs) > 1 {
		a, b, c := xs[0], xs[len(xs)/2], xs[len(xs)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		less := 0
		for i, x := range xs {
			xs[i], xs[less] = xs[less], x
			step := 0 // so that the loop has no branch to mispredict
			if x < pivot {
				step = 1
			}
			less += step
		}
		if k < less {
			xs = xs[:less]
			continue
		}
		if less == 0 { // the pivot is the least: set its ties aside
			for i, x := range xs {
				if !(x > pivot) {
					xs[i], xs[less], less = xs[less], x, less+1
				}
			}
			if k < less {
				return
			}
		}
		xs, k = xs[less:], k-less
	}
}
