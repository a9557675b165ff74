// Package worktest lets a test cancel long work without a clock.
package worktest

import (
	"context"
	"sync/atomic"
)

// Countdown is a context whose Err reports a cancellation after so many checks.
type Countdown struct {
	context.Context
	left atomic.Int64
}

// CancelAfter makes a Countdown that passes so many checks.
func CancelAfter(parent context.Context, checks int) *Countdown {
	c := &Countdown{Context: parent}
	c.left.Store(int64(checks))
	return c
}

// Err counts one check.
func (c *Countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Left is the number of checks that would still pass. It goes below 0 with each that failed.
func (c *Countdown) Left() int { return int(c.left.Load()) }
