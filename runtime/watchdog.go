package runtime

import (
	"fmt"
	goruntime "runtime"
	"sync"
	"time"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

const (
	macroTimeLimit   = 10 * time.Second
	macroMemoryLimit = 256 << 20
	watchdogPeriod   = 5 * time.Millisecond
)

// A watchdog stops a call that takes too much time or memory. The calls only
// count themselves; a timer, which lapses when they cease, does the measuring.
type watchdog struct {
	engine    *engine.Engine
	timeLimit time.Duration

	mu      sync.Mutex
	calls   uint64
	running bool
	armed   bool

	// Owned by the timer: the call that it saw last, and its first readings of it.
	watched  uint64
	since    time.Time
	baseline uint64
}

func (w *watchdog) begin() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.calls++
	w.running = true
	if !w.armed {
		w.armed = true
		time.AfterFunc(watchdogPeriod, w.tick)
	}
}

func (w *watchdog) end() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.running = false
	if w.engine.Stopped() != nil {
		w.engine.Resume()
	}
}

// interrupt stops the call that is running, if there is one.
func (w *watchdog) interrupt(reason error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.running {
		w.engine.Stop(reason)
	}
}

func (w *watchdog) tick() {
	w.mu.Lock()
	call, running := w.calls, w.running
	w.armed = running
	w.mu.Unlock()
	if !running {
		return
	}
	if excess := w.measure(call); excess != nil {
		w.mu.Lock()
		if w.running && w.calls == call {
			w.engine.Stop(excess)
		}
		w.mu.Unlock()
	}
	time.AfterFunc(watchdogPeriod, w.tick)
}

func (w *watchdog) measure(call uint64) error {
	if call != w.watched {
		w.watched, w.since, w.baseline = call, time.Now(), 0
		return nil
	}
	if w.baseline == 0 { // not read at first sight: that stops the world, and most calls are over by now
		w.baseline = heapInUse()
	}
	if time.Since(w.since) > w.timeLimit {
		return fmt.Errorf("ran for more than %g s", w.timeLimit.Seconds())
	}
	if limit := w.baseline + macroMemoryLimit; heapInUse() > limit {
		goruntime.GC() // garbage does not count
		if heapInUse() > limit-macroMemoryLimit/4 {
			return fmt.Errorf("used too much memory (the limit is %d MiB)", macroMemoryLimit>>20)
		}
	}
	return nil
}

// heapInUse does without runtime/metrics, whose initialisation every start of hqlc would pay for.
func heapInUse() uint64 {
	var stats goruntime.MemStats
	goruntime.ReadMemStats(&stats)
	return stats.HeapAlloc
}
