package driver

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// InParallel calls do on every item and waits. A lone item stays on the caller's goroutine.
func InParallel[T any](items []T, do func(T)) {
	var next atomic.Int64
	work := func() {
		for i := next.Add(1) - 1; i < int64(len(items)); i = next.Add(1) - 1 {
			do(items[i])
		}
	}
	var workers sync.WaitGroup
	// Twice the cores, as a worker may be waiting for the disk or for another's work.
	for range min(len(items), 2*runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
}
