package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory, but the collector counts it as live.
var ballast []byte

// collectLater lets the heap grow by at least 16 MB between collections. Go's own
// floor is 4 MB, which costs a small script a third of its time.
//
// Making the ballast would itself start a collection, which a short run never needs.
// So the first one is put off by the percentage, and the ballast takes over after it.
func collectLater() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(400) // the floor scales with it
	sentinel := new([32]byte)
	runtime.AddCleanup(sentinel, func(percent int) {
		ballast = make([]byte, 16<<20)
		debug.SetGCPercent(percent)
	}, usual)
}
