// Package parallel shares the definitions of one large module among the cores.
package parallel

import "sync"

// The shares depend on the number of items alone, so that the output is the same on every machine.
const (
	itemsPerShare = 64
	mostShares    = 8
)

// Shares cuts items into runs, calls do on them all at once, and returns the results in order. A panic
// goes on in the caller. Few items make one run, which stays on the caller's goroutine.
func Shares[T, R any](items []T, do func(share []T) R) []R {
	count := max(1, min(len(items)/itemsPerShare, mostShares))
	if count == 1 {
		return []R{do(items)}
	}
	results, panics := make([]R, count), make([]any, count)
	var running sync.WaitGroup
	for i := range count {
		running.Go(func() {
			defer func() { panics[i] = recover() }()
			GrowStack()
			results[i] = do(items[i*len(items)/count : (i+1)*len(items)/count])
		})
	}
	running.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause)
		}
	}
	return results
}
