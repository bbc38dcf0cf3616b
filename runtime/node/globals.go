package node

import (
	"io"
	"os"
	"strings"

	"github.com/dop251/goja"
	"golang.org/x/term"

	"github.com/hqlc/hqlc/runtime/internal/console"
	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// installGlobals declares what Node has and goja lacks. Nothing is built until it is read.
func (h *Host) installGlobals() {
	e, global := h.engine, h.engine.VM.GlobalObject()
	for _, name := range [...]string{"console", "process"} {
		e.Lazy(global, name, func() goja.Value { return h.load(name) })
	}
	for _, group := range [...]struct{ module, names string }{
		{"timers", "setTimeout clearTimeout setInterval clearInterval setImmediate clearImmediate"},
		{"buffer", "Buffer atob btoa"},
		{"encoding", "TextEncoder TextDecoder"},
		{"url", "URL URLSearchParams"},
		{"headers", "Headers"},
		{"messages", "Request Response"},
		{"fetch", "fetch"},
		{"web", "AbortController AbortSignal DOMException Event CustomEvent EventTarget"},
		{"weak", "WeakRef FinalizationRegistry"},
		{"web-crypto", "crypto"},
		{"clone", "structuredClone"},
		{"perf_hooks", "performance"},
	} {
		for name := range strings.FieldsSeq(group.names) {
			e.Lazy(global, name, func() goja.Value { return h.load(group.module).Get(name) })
		}
	}
	engine.Hide(global, "global", global)
	engine.Hide(global, "queueMicrotask", e.Func("queueMicrotask", func(call goja.FunctionCall) goja.Value {
		callback := h.callback(call, len(call.Arguments), nil)
		e.Enqueue(func() { h.attempt(callback) })
		return goja.Undefined()
	}))
	engine.Hide(global, showStack, e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		if o, ok := call.Argument(0).(*goja.Object); ok {
			h.rewriteStack(o)
		}
		return call.Argument(0)
	}))
	engine.Hide(e.Global("Error"), "captureStackTrace", e.Func("captureStackTrace", h.captureStackTrace))
	repair.Install(e)
	e.Remedy = "run the script with --engine node"
}

// captureStackTrace gives a stack to an object that is not an Error; an Error has one already.
func (h *Host) captureStackTrace(call goja.FunctionCall) goja.Value {
	if o := call.Argument(0).ToObject(h.engine.VM); engine.KindOf(o) != engine.Error {
		frames := h.engine.Frames(thrownFrames)
		h.engine.Lazy(o, "stack", func() goja.Value {
			heading := h.engine.Call(h.engine.Global("Error", "prototype", "toString"), o)
			return h.engine.VM.ToValue(heading.String() + formatStack(h.places(frames)))
		})
	}
	return goja.Undefined()
}

func (h *Host) stdout() console.Stream {
	return console.Stream{Write: h.output.write, Color: h.colors(h.config.Stdout)}
}
func (h *Host) stderr() console.Stream {
	return console.Stream{Write: h.output.writeError, Color: h.colors(h.config.Stderr)}
}

func (h *Host) colors(w io.Writer) bool {
	_, isFile := w.(*os.File)
	return h.config.Color && (!isFile || isTerminal(w))
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}
