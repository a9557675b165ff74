package qardl

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tsl-lang/tsl/internal/work"
)

// Window returns the window to use on n periods of k covariates. With
// v = max(p, q) + k, 0 gives max(n/10, v + 10), and one below v + 5 gives v + 10.
func (o Orders) Window(asked, n, k int) int {
	switch v := o.Lead() + k; {
	case asked == 0:
		return max(n/10, v+10)
	case asked < v+5:
		return v + 10
	}
	return asked
}

// Roll fits the model to each stretch of window periods or, if recursive, to all
// the periods up to the end of that stretch. Lags come from within the window.
func Roll(ctx context.Context, d Data, o Options, window int, recursive bool) (*Batch, error) {
	if err := cmp.Or(o.check(), d.check()); err != nil {
		return nil, err
	}
	n, k := len(d.Y), len(d.X)
	if window >= n {
		return nil, fmt.Errorf("window is %d, but must be below the %d rows of data", window, n)
	}
	if least := o.Lead() + o.Width(k) + 2; window < least {
		return nil, fmt.Errorf("window is %d, but p = %d and q = %d need at least %d; "+
			"widen it, or use fewer lags", window, o.P, o.Q, least)
	}
	b, err := newBatch(ctx, o, k, n-window+1)
	if err != nil {
		return nil, err
	}
	// Each window starts from the last one's basis. The blocks are fixed, so
	// that the choice among tied vertices does not depend on the cores.
	const block = 32
	inner := work.Serial(ctx)
	return b.finish(work.Each(ctx, "windows", (b.Count+block-1)/block, func(_, i int) error {
		var last *Model
		for w := i * block; w < min((i+1)*block, b.Count); w++ {
			start, shift := w, 1
			if recursive {
				start, shift = 0, 0
			}
			m, err := fit(inner, d.window(start, w+window), o, last, shift)
			if err := b.record(ctx, w, m, err); err != nil {
				return err
			}
			last = m
		}
		return nil
	}))
}
