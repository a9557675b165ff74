package work

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
)

// ErrPanic is wrapped by the error that stands for a recovered Go panic.
var ErrPanic = errors.New("internal error")

// Each calls fn for i from 0 to n-1 on up to Workers(ctx) goroutines, and
// returns when all have stopped. worker is below Workers(ctx) and indexes a
// workspace that no other running call has. An empty task reports no progress.
//
// Cancellation is seen between calls, so keep each short or check ctx inside.
// Of several errors, that of the lowest i is returned. For a result that does
// not depend on the number of cores, store by i and reduce afterwards.
func Each(ctx context.Context, task string, n int, fn func(worker, i int) error) error {
	l := loop{n: n, fn: fn, failedAt: n, progress: NewProgress(ctx, task, float64(n))}
	defer l.progress.Done()
	var wg sync.WaitGroup
	for worker := 1; worker < min(Workers(ctx), n); worker++ {
		wg.Go(func() { l.run(ctx, worker) })
	}
	l.run(ctx, 0)
	wg.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	return l.err
}

type loop struct {
	n        int
	fn       func(worker, i int) error
	progress *Progress
	next     atomic.Int64

	mu       sync.Mutex
	failedAt int
	err      error
}

func (l *loop) run(ctx context.Context, worker int) {
	i := 0
	defer func() {
		if r := recover(); r != nil {
			l.fail(i, fmt.Errorf("%w: %v", ErrPanic, r))
		}
	}()
	for ctx.Err() == nil {
		i = int(l.next.Add(1)) - 1
		if i >= l.n {
			return
		}
		if err := l.fn(worker, i); err != nil {
			l.fail(i, err)
			return
		}
		l.progress.Add(1)
	}
}

func (l *loop) fail(i int, err error) {
	l.next.Store(int64(l.n))
	l.mu.Lock()
	defer l.mu.Unlock()
	if i < l.failedAt {
		l.failedAt, l.err = i, err
	}
}
