// Package heap tunes Go's collector for a command that runs for milliseconds.
//
// Until a file is expanded, most of what was allocated for it stays live, so early collections
// free little. Collection is therefore put off to the one moment at which it pays.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	firstCollection = 64 << 20
	usualPercent    = 100
	usualMinimum    = 4 << 20 // the heap at which Go first collects, at that percentage
	lingerPercent   = 300

	bytesPerSourceByte = 160     // with room for macros, which make a program larger than its source
	worthCollecting    = 8 << 20 // below this a collection costs more than the faults that it saves
	mostExpected       = 512 << 20
)

var (
	tuned, large bool
	endDelay     runtime.Cleanup // runs after the next collection
)

// Tune is for the start of main. Without it, the rest of this package does nothing.
func Tune() {
	if tuned = os.Getenv("GOGC") == ""; tuned {
		delayCollection(firstCollection)
	}
}

// delayCollection lets the heap reach at least size before the next collection.
func delayCollection(size int64) {
	endDelay.Stop()
	debug.SetGCPercent(int(usualPercent * size / usualMinimum))
	endDelay = runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usualPercent)
}

// Linger is for a command that compiles again and again. Each compile allocates about as much
// as stays live, so at the usual percentage every one would pay for a collection.
func Linger() {
	if tuned {
		endDelay.Stop()
		debug.SetGCPercent(lingerPercent)
	}
}

// Expect prepares the heap for compiling that much source. It is for the start of a command.
func Expect(sourceBytes int64) {
	if !tuned {
		return
	}
	size := min(sourceBytes*bytesPerSourceByte, mostExpected)
	if large = size >= worthCollecting; size > firstCollection {
		delayCollection(size)
	}
}

// Reuse is for when much of the heap has just become garbage. What follows then needs no new pages.
func Reuse() {
	if large {
		endDelay.Stop()
		runtime.GC()
		delayCollection(firstCollection)
	}
}
