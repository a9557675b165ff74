package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	leastGrowth  = 16 << 20
	usualPercent = 100
	// mostPercent serves a tiny heap: Go's floor of 4 MB scales with it.
	mostPercent = 500
)

// collectLater lets the heap grow by at least 16 MB between collections. Go's own
// floor is 4 MB, which costs a small script a third of its time.
func collectLater() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(mostPercent)
		paceAfterCollection(mostPercent)
	}
}

// paceAfterCollection fits the percentage, which is now current, to what each collection leaves.
func paceAfterCollection(current int) {
	sentinel := new([32]byte)
	runtime.AddCleanup(sentinel, func(current int) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		percent := percentFor(live[0].Value.Uint64())
		if percent != current {
			debug.SetGCPercent(percent)
		}
		paceAfterCollection(percent)
	}, current)
}

// percentFor is the growth to allow a heap of so many live bytes: as much again, and leastGrowth more.
func percentFor(live uint64) int {
	return int(min(usualPercent+100*leastGrowth/max(live, 1), mostPercent))
}
