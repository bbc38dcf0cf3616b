package runtime

import (
	"fmt"
	goruntime "runtime"
	"runtime/metrics"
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
	const allocated, live = "/memory/classes/heap/objects:bytes", "/gc/heap/live:bytes"
	if call != w.watched {
		w.watched, w.since, w.baseline = call, time.Now(), readMetric(allocated)
		return nil
	}
	if time.Since(w.since) > w.timeLimit {
		return fmt.Errorf("ran for more than %g s", w.timeLimit.Seconds())
	}
	if limit := w.baseline + macroMemoryLimit; readMetric(allocated) > limit {
		goruntime.GC() // garbage does not count
		if readMetric(live) > limit-macroMemoryLimit/4 {
			return fmt.Errorf("used too much memory (the limit is %d MiB)", macroMemoryLimit>>20)
		}
	}
	return nil
}

func readMetric(name string) uint64 {
	sample := [1]metrics.Sample{{Name: name}}
	metrics.Read(sample[:])
	return sample[0].Value.Uint64()
}
