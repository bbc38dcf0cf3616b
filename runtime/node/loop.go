package node

import (
	"container/heap"
	"context"
	"sync/atomic"
	"time"
)

// A loop holds everything that is waiting for a turn.
type loop struct {
	ctx    context.Context // ends with the host
	cancel context.CancelFunc
	inbox  chan func()   // turns that other goroutines ask for
	wake   chan struct{} // ends a wait after a stop

	ticks      []func()
	immediates []*timer
	timers     timerQueue
	timersByID map[int64]*timer
	lastID     int64
	sequence   int64
	now        time.Time // the moment from which new timers count
	holds      int       // timers and background jobs that keep the loop alive

	writeError atomic.Pointer[error]
}

func (l *loop) alive() bool { return l.holds > 0 }

// A claim keeps the loop alive while it is active, unless it is unref'd.
type claim struct{ active, unref bool }

// setState keeps the count of holds in step with a claim.
func (l *loop) setState(c *claim, active, unref bool) {
	if c.active && !c.unref {
		l.holds--
	}
	if c.active, c.unref = active, unref; active && !unref {
		l.holds++
	}
}

// stop aborts the running JavaScript or the wait for more. Any goroutine may call it.
func (h *Host) stop(reason error) {
	h.engine.Stop(reason)
	select {
	case h.wake <- struct{}{}:
	default:
	}
}

// turn runs a callback and everything that it queues. After a stop it does nothing.
func (h *Host) turn(callback func()) {
	if h.engine.Stopped() != nil {
		return
	}
	h.now, h.lastThrow = time.Time{}, nil
	err := h.engine.Do(func() {
		h.attempt(callback)
		h.settle()
	})
	if err != nil {
		h.stop(err)
	} else {
		for _, f := range h.afterTurn {
			f()
		}
	}
	h.afterTurn = nil
}

func (h *Host) settle() {
	for {
		for len(h.ticks) > 0 {
			tick := h.ticks[0]
			h.ticks = h.ticks[1:]
			h.attempt(tick)
		}
		h.engine.RunJobs()
		if len(h.ticks) > 0 {
			continue
		}
		if len(h.rejections) == 0 {
			return
		}
		first := h.rejections[0]
		h.rejections = h.rejections[1:]
		h.unhandled(first)
	}
}

// iterate goes once through Node's phases: timers, input, immediates.
func (h *Host) iterate() {
	for now := time.Now(); len(h.timers) > 0 && !h.timers[0].due.After(now) && h.engine.Stopped() == nil; {
		h.fire(heap.Pop(&h.timers).(*timer))
	}
	h.poll()
	batch := h.immediates
	h.immediates = nil
	for _, t := range batch {
		if t.active {
			h.fire(t)
		}
	}
}

// poll takes a turn from the inbox, and waits for one if there is nothing else to do.
func (h *Host) poll() {
	if len(h.immediates) > 0 || !h.alive() || h.engine.Stopped() != nil {
		select {
		case callback := <-h.inbox:
			h.turn(callback)
		default:
		}
		return
	}
	h.output.flush()
	var due <-chan time.Time
	if len(h.timers) > 0 {
		due = time.After(time.Until(h.timers[0].due))
	}
	select {
	case callback := <-h.inbox:
		h.turn(callback)
	case request := <-h.requests:
		request()
	case <-due:
	case <-h.wake:
	}
}

// post asks for a turn from another goroutine.
func (h *Host) post(callback func()) {
	select {
	case h.inbox <- callback:
	case <-h.ctx.Done():
	}
}

// background runs work on another goroutine, then gives a turn to the callback
// that it returns. The loop stays alive until then, unless hold says otherwise.
func (h *Host) background(work func() (callback func())) (hold func(bool)) {
	job := &claim{}
	h.setState(job, true, false)
	go func() {
		callback := work()
		h.post(func() {
			h.setState(job, false, false)
			callback()
		})
	}()
	return func(on bool) { h.setState(job, job.active, !on) }
}

// block waits for work that may never finish, such as reading a terminal, but not past a stop.
func (h *Host) block(work func()) {
	h.output.flush()
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	for {
		select {
		case <-done:
			return
		case <-h.wake:
			h.engine.Poll()
		}
	}
}
