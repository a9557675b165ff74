package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// terminated is the signal that ends the run.
type terminated syscall.Signal

func (t terminated) Error() string { return syscall.Signal(t).String() }

// untilTerminated gives a context that ends at SIGHUP or SIGTERM, with the signal
// as its cause. The run then ends in order, unless a second SIGTERM comes first.
func untilTerminated() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		number, _ := (<-signals).(syscall.Signal)
		signal.Reset(syscall.SIGTERM)
		cancel(terminated(number))
	}()
	return ctx
}
