package node

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// A session is the part of a Host that serves a REPL. The loop runs on a
// goroutine of its own, so that timers fire while the user types.
type session struct {
	requests  chan func()
	closed    chan struct{}
	current   *evaluation
	exited    error // process.exit from a callback, for the next Evaluate to return
	afterTurn []func()
}

// An evaluation is an input whose result is awaited.
type evaluation struct {
	shown string
	err   error
	done  chan struct{}
}

// completionLimit bounds the wait for a busy host or a slow getter.
const completionLimit = time.Second

var errClosed = errors.New("the host is closed")

// NewHost starts a host that evaluates one input after another. The caller must Close it.
func NewHost(c Config) *Host {
	h := newHost(context.Background(), c)
	h.requests, h.closed = make(chan func()), make(chan struct{})
	h.fail = func(report string) { h.output.writeError(report + "\n") }
	h.holds++
	go h.serve()
	return h
}

func (h *Host) serve() {
	defer close(h.closed)
	defer h.release()
	for h.ctx.Err() == nil {
		h.iterate()
		select {
		case request := <-h.requests: // a chain of immediates must not starve the user
			request()
		default:
		}
		h.recoverFromStop()
	}
}

// recoverFromStop hands the reason for a stop to whoever waits, and makes the host usable again.
func (h *Host) recoverFromStop() {
	reason := h.engine.Stopped()
	if reason == nil {
		return
	}
	if _, exit := errors.AsType[*ExitError](reason); exit && h.current == nil {
		h.exited = reason
	}
	h.ticks, h.rejections, h.exiting = nil, nil, false
	h.engine.Resume()
	h.finish(h.current, "", reason)
}

func (h *Host) finish(e *evaluation, shown string, err error) {
	if e != nil && e == h.current {
		h.output.flush()
		h.current, e.shown, e.err = nil, shown, err
		close(e.done)
	}
}

// request runs body in a turn, and waits until it has finished its evaluation.
func (h *Host) request(ctx context.Context, body func(*evaluation)) (string, error) {
	e := &evaluation{done: make(chan struct{})}
	started := make(chan struct{})
	start := func() {
		h.recoverFromStop()
		close(started)
		h.current = e
		h.turn(func() { body(e) })
	}
	select {
	case h.requests <- start:
		<-started // from here on, a stop is this input's
	case <-h.closed:
		return "", errClosed
	case <-ctx.Done(): // a callback of an earlier input is busy
		h.stop(ctx.Err())
		return "", ctx.Err()
	}
	for cancelled := ctx.Done(); ; cancelled = nil {
		select {
		case <-e.done:
			return e.shown, e.err
		case <-h.closed:
			return "", errClosed
		case <-cancelled:
			h.stop(ctx.Err())
		}
	}
}

// Evaluate runs s as a global script, whose declarations persist. Its completion
// value is a promise of an array of one item; Evaluate waits for the item and
// returns it as Node's REPL would show it. The error is the report of an
// exception, an *ExitError, or that of ctx, which interrupts a busy loop or a
// wait and leaves the host usable.
func (h *Host) Evaluate(ctx context.Context, s Script) (shown string, err error) {
	return h.request(ctx, func(e *evaluation) {
		if exited := h.exited; exited != nil {
			h.exited = nil
			h.finish(e, "", exited)
			return
		}
		vm := h.engine.VM
		// The result is handed over once the turn's other jobs have printed.
		finish := func(shown string, err error) { h.afterTurn = append(h.afterTurn, func() { h.finish(e, shown, err) }) }
		try := func(f func()) {
			if thrown := vm.Try(f); thrown != nil {
				finish("", errors.New(h.report(thrown.Value(), thrown.Stack())))
			}
		}
		show := vm.ToValue(func(items goja.Value) {
			try(func() { finish(h.printer.Inspect(engine.Get(items, "0"), h.stdout().Options()), nil) })
		})
		reject := vm.ToValue(func(thrown goja.Value) { finish("", errors.New(h.report(thrown, h.lastThrow))) })
		try(func() {
			s.findFile()
			u, err := compileGlobal(s)
			h.throwSyntaxError(s.Path, err)
			h.units[u.name] = u
			engine.Hide(vm.GlobalObject(), repair.Importer, h.newImporter(&instance{Module: newModule(s)}))
			h.then(h.engine.RunProgram(u.program), show, reject)
		})
	})
}

// Complete returns, sorted, the property names of the value at a dotted path
// from the globals, inherited ones included, or the globals for "".
func (h *Host) Complete(path string) []string {
	ctx, cancel := context.WithTimeout(context.Background(), completionLimit)
	defer cancel()
	names, _ := h.request(ctx, func(e *evaluation) { // a failure means no names
		var names []string
		_ = h.engine.VM.Try(func() { names = h.propertyNames(path) })
		h.finish(e, strings.Join(names, " "), nil)
	})
	return strings.Fields(names)
}

func (h *Host) propertyNames(path string) []string {
	vm := h.engine.VM
	var value goja.Value = vm.GlobalObject()
	if path != "" {
		first, rest, _ := strings.Cut(path, ".")
		value = vm.Get(first) // which sees let and const too
		for name := range strings.SplitSeq(rest, ".") {
			if name != "" && !engine.IsNil(value) {
				value = value.ToObject(vm).Get(name)
			}
		}
	}
	if engine.IsNil(value) {
		return nil
	}
	var names []string
	for o := value.ToObject(vm); o != nil; o = o.Prototype() {
		names = append(names, o.GetOwnPropertyNames()...)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return name == "" || name[0] <= '9' || strings.HasPrefix(name, "__") || strings.ContainsFunc(name, endsIdentifier)
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// Close stops the host and waits for it.
func (h *Host) Close() {
	h.cancel()
	h.stop(errClosed)
	<-h.closed
}
