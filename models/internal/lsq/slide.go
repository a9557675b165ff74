package lsq

import (
	"context"
	"math"

	"github.com/tsl-lang/tsl/internal/kernel"
	"github.com/tsl-lang/tsl/internal/work"
)

// Slide calls visit, for each row t in turn, with the fit of y on x over the
// window rows that end at t, or as many as there are.
//
// Taking a row out of a factor drifts, and hides a lost rank. So time is cut into
// stretches of one window, and each fit joins the factor of a tail of the last
// stretch to that of the head of this one: O(k³) a row for any window.
func Slide(
	ctx context.Context, x [][]float64, y []float64, window int, visit func(t int, fit *Fit) error,
) error {
	k, n := len(x), len(y)
	for _, col := range append(x[:k:k], y) {
		if !(kernel.Dot(col, col) < math.MaxFloat64) {
			return ErrRange
		}
	}
	count := max(0, min(window-1, n-window))
	if err := work.Reserve(ctx, 8*float64(count+3)*float64(k+4)*float64(k+1)); err != nil {
		return err
	}
	// The columns of tail i start at i (k+1). It lacks the first i+1 rows of its stretch.
	tails := NewMatrix(k+1, count*(k+1))
	for start := 0; start < n; start += window {
		tail, head := NewUpdater(k), NewUpdater(k)
		for i := window - 2; i >= 0 && start > 0; i-- {
			if err := ctx.Err(); err != nil {
				return err
			}
			tail.Add(x, y, start-window+i+1)
			if i < count {
				tail.triangle(tails[i*(k+1):])
			}
		}
		for t := start; t < min(n, start+window); t++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			head.Add(x, y, t)
			var fit *Fit
			var err error
			if i := t - start; start == 0 || i == window-1 {
				fit, err = head.Fit(ctx)
			} else {
				joined := NewMatrix(2*(k+1), k+1)
				head.triangle(joined)
				for j, col := range joined {
					copy(col[k+1:], tails[i*(k+1)+j])
				}
				fit, err = solve(ctx, joined)
			}
			if err != nil {
				return err
			}
			if err := visit(t, fit); err != nil {
				return err
			}
		}
	}
	return nil
}
