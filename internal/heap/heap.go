// Package heap tunes Go's heap for a command that runs for milliseconds.
//
// Nearly all that a build allocates stays live until it exits, so early collections free next
// to nothing, and the real cost of memory is the page fault on first touching it. In a virtual
// machine those faults can be most of the build. So the first collection is put off, and on
// Linux the heap is asked to use huge pages, each of which saves 511 faults.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"

	"github.com/hqlc/hqlc/internal/heap/hugepage"
)

const (
	firstCollection = 64 << 20
	usualPercent    = 100
	lingerPercent   = 200
	usualMinimum    = 4 << 20 // the heap at which Go first collects, at that percentage

	bytesPerSourceByte = 160
	roomForMacros      = 3       // they make a program larger than its source
	worthReserving     = 8 << 20 // reserving takes a collection
	mostReserved       = 512 << 20
)

var (
	tuned    bool
	endDelay runtime.Cleanup // runs after the first collection
)

// Tune is for the start of main. Without it, the rest of this package does nothing.
func Tune() {
	if tuned = os.Getenv("GOGC") == ""; tuned {
		delayCollection(firstCollection)
	}
}

// delayCollection lets the heap reach size before the next collection.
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
	size := min(sourceBytes*bytesPerSourceByte, mostReserved)
	if !tuned || size < worthReserving {
		return
	}
	if hugepage.Available {
		// Advice does not stick to address space that the runtime has yet to map. A block that is
		// freed untouched takes no memory, and leaves its space mapped for what is allocated next.
		endDelay.Stop()
		debug.SetGCPercent(-1)
		hugepage.Advise(make([]byte, min(size*roomForMacros, mostReserved)))
		runtime.GC()
	}
	delayCollection(max(size, firstCollection))
}
