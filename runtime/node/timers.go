package node

import (
	"container/heap"
	"math"
	"slices"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

type timerKind int

const (
	timeout timerKind = iota
	interval
	immediate
)

type timer struct {
	kind     timerKind
	id       int64
	callback func()
	delay    time.Duration
	due      time.Time
	sequence int64 // orders timers that are due together
	index    int   // in the queue, or -1
	claim
}

// A timerQueue is a heap with the next timer first.
type timerQueue []*timer

func (q timerQueue) Len() int { return len(q) }

func (q timerQueue) Less(i, j int) bool {
	if order := q[i].due.Compare(q[j].due); order != 0 {
		return order < 0
	}
	return q[i].sequence < q[j].sequence
}

func (q timerQueue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].index, q[j].index = i, j
}

func (q *timerQueue) Push(t any) {
	t.(*timer).index = len(*q)
	*q = append(*q, t.(*timer))
}

func (q *timerQueue) Pop() any {
	last := len(*q) - 1
	t := (*q)[last]
	(*q)[last], *q, t.index = nil, (*q)[:last], -1
	return t
}

func (l *loop) schedule(t *timer) {
	l.unschedule(t)
	l.setState(&t.claim, true, t.unref)
	l.timersByID[t.id] = t
	if t.kind == immediate {
		l.immediates = append(l.immediates, t)
		return
	}
	// Timers that are set close together count from one moment, so that their
	// delays alone decide their order, however the process is scheduled.
	if now := time.Now(); now.Sub(l.now) > timerSlack {
		l.now = now
	}
	l.sequence++
	t.due, t.sequence = l.now.Add(t.delay), l.sequence
	heap.Push(&l.timers, t)
}

const timerSlack = time.Millisecond

func (l *loop) unschedule(t *timer) {
	if t.index >= 0 {
		heap.Remove(&l.timers, t.index)
	}
	l.setState(&t.claim, false, t.unref)
	delete(l.timersByID, t.id)
}

func (h *Host) fire(t *timer) {
	if t.kind != interval {
		h.unschedule(t)
	}
	h.turn(t.callback)
	if t.kind == interval && t.active && h.engine.Stopped() == nil {
		h.schedule(t)
	} else if t.kind == interval {
		h.unschedule(t)
	}
}

// callback checks that args starts with a function, and binds it to the arguments from index first on.
func (h *Host) callback(call goja.FunctionCall, first int, this goja.Value) func() {
	f := call.Argument(0)
	if !engine.IsFunction(f) {
		h.throwArgumentType("callback", "of type function", f)
	}
	args := slices.Clone(call.Arguments[min(first, len(call.Arguments)):])
	return func() { h.engine.Call(f, this, args...) }
}

// timersModule makes node:timers, whose functions are also globals.
func (h *Host) timersModule() *goja.Object {
	vm := h.engine.VM
	h.timersByID = map[int64]*timer{}
	key := goja.NewSymbol("timer")
	find := func(handle goja.Value) *timer {
		if o, ok := handle.(*goja.Object); ok {
			if state := o.GetSymbol(key); state != nil {
				return state.Export().(*timer)
			}
			return nil
		}
		if !goja.IsNumber(handle) && !goja.IsString(handle) {
			return nil
		}
		return h.timersByID[handle.ToInteger()]
	}
	module := vm.NewObject()
	for kind, name := range [...]string{timeout: "Timeout", interval: "Interval", immediate: "Immediate"} {
		var prototype *goja.Object
		h.engine.Method(module, "set"+name, func(call goja.FunctionCall) goja.Value {
			if prototype == nil {
				prototype = h.timerPrototype(timerKind(kind), find)
			}
			h.lastID++
			handle, t := vm.CreateObject(prototype), &timer{kind: timerKind(kind), id: h.lastID, index: -1}
			if t.kind == immediate {
				t.callback = h.callback(call, 1, handle)
			} else {
				t.callback, t.delay = h.callback(call, 2, handle), time.Millisecond
				if ms := call.Argument(1).ToFloat(); ms >= 1 && ms <= math.MaxInt32 {
					t.delay *= time.Duration(ms)
				} else if ms > math.MaxInt32 {
					h.engine.Call(h.load("process").Get("emitWarning"), nil, vm.ToValue(call.Argument(1).String()+
						" does not fit into a 32-bit signed integer.\nTimeout duration was set to 1."), vm.ToValue("TimeoutOverflowWarning"))
				}
			}
			engine.Check(handle.DefineDataPropertySymbol(key, vm.ToValue(t), goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE))
			h.schedule(t)
			return handle
		})
		h.engine.Method(module, "clear"+name, func(call goja.FunctionCall) goja.Value {
			if t := find(call.Argument(0)); t != nil && (t.kind == immediate) == (timerKind(kind) == immediate) {
				h.clear(t)
			}
			return goja.Undefined()
		})
	}
	h.engine.Lazy(module, "promises", func() goja.Value { return h.load("timers/promises") })
	return module
}

// clear cancels a timer for good: it cannot be refreshed.
func (l *loop) clear(t *timer) {
	l.unschedule(t)
	t.callback = nil
}

func (h *Host) timerPrototype(kind timerKind, find func(goja.Value) *timer) *goja.Object {
	vm := h.engine.VM
	class := h.engine.Func("Timeout", func(goja.FunctionCall) goja.Value { return goja.Undefined() })
	if kind == immediate {
		class = h.engine.Func("Immediate", func(goja.FunctionCall) goja.Value { return goja.Undefined() })
	}
	prototype := vm.NewObject()
	engine.Hide(class, "prototype", prototype)
	engine.Hide(prototype, "constructor", class)
	method := func(name string, f func(*timer) any) *goja.Object {
		return h.engine.Func(name, func(call goja.FunctionCall) goja.Value {
			t := find(call.This)
			if t == nil {
				h.engine.Throw("TypeError", name+" needs a timer")
			}
			if result := f(t); result != nil {
				return vm.ToValue(result)
			}
			return call.This
		})
	}
	define := func(name string, f func(*timer) any) { engine.Hide(prototype, name, method(name, f)) }
	define("ref", func(t *timer) any { h.setState(&t.claim, t.active, false); return nil })
	define("unref", func(t *timer) any { h.setState(&t.claim, t.active, true); return nil })
	define("hasRef", func(t *timer) any { return !t.unref && (t.active || t.kind != immediate) })
	define("close", func(t *timer) any { h.clear(t); return nil })
	define("refresh", func(t *timer) any {
		if t.callback != nil && t.kind != immediate {
			h.schedule(t)
		}
		return nil
	})
	engine.Check(prototype.SetSymbol(goja.SymToPrimitive, method("toPrimitive", func(t *timer) any { return t.id })))
	return prototype
}
