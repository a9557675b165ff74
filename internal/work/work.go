// Package work runs long computations for every search, bootstrap and
// simulation: a parallel loop with cancellation, progress reports, a memory
// allowance, and one random stream a task.
//
// The host's settings travel in the context, so an estimator takes a plain
// context.Context and works with the defaults when it carries none.
package work

import (
	"context"
	"errors"
	"fmt"
	"runtime"
)

// ErrLimit is wrapped by every error that reports a limit of the host.
var ErrLimit = errors.New("limit exceeded")

// Settings are the host's choices for long work. The zero value means all
// cores, no memory limit and no reports.
type Settings struct {
	Workers   int
	MaxMemory int64
	// Progress is told the share done, from 0 to 1. Calls never overlap, and
	// the last one for a task has share 1, even if the task was cut short.
	Progress func(task string, share float64)
}

type settingsKey struct{}

// With returns a context that carries s.
func With(ctx context.Context, s Settings) context.Context {
	return context.WithValue(ctx, settingsKey{}, s)
}

func settings(ctx context.Context) Settings {
	s, _ := ctx.Value(settingsKey{}).(Settings)
	return s
}

// Workers is the number of goroutines that Each uses at most.
func Workers(ctx context.Context) int {
	if n := settings(ctx).Workers; n > 0 {
		return n
	}
	return runtime.GOMAXPROCS(0)
}

// Serial returns a context for work inside a task of Each: one worker, and no
// progress reports of its own.
func Serial(ctx context.Context) context.Context {
	return With(ctx, Settings{Workers: 1, MaxMemory: settings(ctx).MaxMemory})
}

// Reserve refuses an allocation that is larger than the memory limit. The size
// is a float so that a product of counts cannot overflow.
func Reserve(ctx context.Context, bytes float64) error {
	limit := float64(settings(ctx).MaxMemory)
	if limit <= 0 {
		limit = 1 << 46
	}
	if bytes <= limit {
		return nil
	}
	return Limitf("this needs %s, above the memory limit of %s; make it smaller, or raise MaxMemory",
		Size(bytes), Size(limit))
}

// Limitf makes an error that wraps ErrLimit.
func Limitf(format string, args ...any) error {
	return limitError(fmt.Sprintf(format, args...))
}

type limitError string

func (e limitError) Error() string { return string(e) }
func (limitError) Unwrap() error   { return ErrLimit }

// Size writes a number of bytes in the largest unit that fits.
func Size(bytes float64) string {
	for _, unit := range []string{"bytes", "KiB", "MiB", "GiB"} {
		if bytes < 1024 {
			return fmt.Sprintf("%.4g %s", bytes, unit)
		}
		bytes /= 1024
	}
	return fmt.Sprintf("%.4g TiB", bytes)
}
