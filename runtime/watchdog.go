package runtime

import (
	"fmt"
	goruntime "runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

const (
	macroTimeLimit   = 10 * time.Second
	macroMemoryLimit = 256 << 20
	watchdogPeriod   = 5 * time.Millisecond
)

// A watchdog stops a call that takes too much time or memory. The calls only
// count themselves; a timer, which lapses when they cease, watches the clock and the heap.
//
// The heap is the whole process's, so it is never the verdict. It only shows when the engine
// could have outgrown its limit; the engine then measures what it holds, at its next checkpoint.
type watchdog struct {
	engine      *engine.Engine
	timeLimit   time.Duration
	memoryLimit int64

	mu      sync.Mutex
	calls   uint64
	running bool
	armed   bool

	suspect   atomic.Bool  // the timer asks for a measure
	size      atomic.Int64 // the last measure
	measuring atomic.Int64 // the time that all measures have taken

	// Owned by the engine's goroutine.
	held    []goja.Value // by built-ins that are running
	respite time.Time    // no measure comes before it, so that a busy host cannot starve the macro

	// Owned by the timer.
	watched   uint64 // the call that it saw last
	since     time.Time
	excused   time.Duration // measuring, when that call was first seen
	allocated uint64        // by the process, when it last asked for a measure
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
	if excess := w.inspect(call); excess != nil {
		w.mu.Lock()
		if w.running && w.calls == call {
			w.engine.Stop(excess)
		}
		w.mu.Unlock()
	}
	time.AfterFunc(watchdogPeriod, w.tick)
}

func (w *watchdog) inspect(call uint64) error {
	measuring := time.Duration(w.measuring.Load())
	if call != w.watched {
		w.watched, w.since, w.excused = call, time.Now(), measuring
		return nil // reading the heap stops the world, and most calls are over by the next tick
	}
	if time.Since(w.since)-(measuring-w.excused) > w.timeLimit {
		return fmt.Errorf("ran for more than %g s", w.timeLimit.Seconds())
	}
	// This does without runtime/metrics, whose initialisation every start of hqlc would pay for.
	var heap goruntime.MemStats
	goruntime.ReadMemStats(&heap)
	room := max(w.memoryLimit-w.size.Load(), w.memoryLimit/2)
	if heap.HeapAlloc > uint64(w.memoryLimit) && heap.TotalAlloc-w.allocated > uint64(room) {
		w.allocated = heap.TotalAlloc
		w.suspect.Store(true)
	}
	return nil
}

// checkpoint is called by the running macro, and does not return if that holds too much.
func (w *watchdog) checkpoint() {
	if !w.suspect.Load() || time.Now().Before(w.respite) {
		return
	}
	start := time.Now()
	size := w.engine.Size(w.held)
	w.size.Store(size)
	took := time.Since(start)
	w.measuring.Add(int64(took))
	w.respite = time.Now().Add(2 * took)
	w.suspect.Store(false)
	if size > w.memoryLimit {
		w.engine.Stop(fmt.Errorf("used too much memory (the limit is %d MiB)", w.memoryLimit>>20))
		w.engine.Poll()
	}
}

// hold counts v as the macro's until release.
func (w *watchdog) hold(v goja.Value) goja.Value {
	w.held = append(w.held, v)
	w.checkpoint()
	return v
}

// release lets go of all but the first n held values.
func (w *watchdog) release(n int) {
	clear(w.held[n:])
	w.held = w.held[:n]
}
