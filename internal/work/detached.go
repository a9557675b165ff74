package work

import (
	"context"
	"fmt"
)

// Detached runs a job that cannot be interrupted, such as a factorisation in
// gonum, and returns as soon as ctx is done. The job then finishes unseen, so it
// must write to nothing that it shares.
func Detached[T any](ctx context.Context, job func() (T, error)) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if r := recover(); r != nil {
				o.err = fmt.Errorf("%w: %v", ErrPanic, r)
			}
			done <- o
		}()
		o.result, o.err = job()
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}
