// Package engine makes goja safe to hand to a program that nobody has read.
//
// On its own, goja treats endless recursion as an error that JavaScript cannot
// catch and that takes quadratic time to unwind, lets some built-ins recurse
// until the Go stack overflows, and runs promise jobs at moments of its own
// choosing. An Engine runs all JavaScript above one native frame, the floor.
// goja reads that frame's name whenever it captures a stack, and the name is a
// getter: that is where an overflow becomes an ordinary RangeError. As the call
// stack is never empty above the floor, promise jobs wait for RunJobs.
//
// Everything that reads goja's private fields is in private.go and size.go.
package engine

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"
)

// maxCallDepth leaves room for 10,000 levels of a recursion that passes through
// native callbacks, where one level takes up to four frames.
const maxCallDepth = 45_000

// Native is the signature of a JavaScript function written in Go.
type Native = func(goja.FunctionCall) goja.Value

// An Engine is a goja runtime. Only Stop may be called from another goroutine.
type Engine struct {
	VM *goja.Runtime
	// OnThrow, if set, is called when an error is made or a value is thrown.
	OnThrow func()
	// MaxItems, if not zero, bounds the array that flat may build.
	MaxItems int64
	// Remedy ends the message of Refuse.
	Remedy string

	private   private
	enter     goja.Callable // calls the floor from JavaScript, which gives it a frame
	floor     goja.Value
	body      func() // what the floor runs next
	entered   bool
	capturing bool
	nesting   int // depth of built-ins that call each other without a frame
	stopped   atomic.Pointer[error]
}

// seeds makes the two values that Go cannot: a caller with a frame, and a generator function.
var seeds = sync.OnceValue(func() *goja.Program {
	return goja.MustCompile("", "[f=>{f()},function*(){}]", true)
})

// New returns an engine with the ECMAScript globals and nothing else.
func New() *Engine {
	vm := goja.New()
	vm.SetMaxCallStackSize(maxCallDepth)
	vm.SetParserOptions(parser.WithDisableSourceMaps) // eval must not read files
	e := &Engine{VM: vm, private: openPrivate(vm)}
	made := Must(vm.RunProgram(seeds()))
	e.enter, _ = goja.AssertFunction(Get(made, "0"))
	floor := e.Func("", func(goja.FunctionCall) goja.Value {
		e.body()
		return nil
	})
	Check(floor.DefineAccessorProperty("name", vm.ToValue(e.stackCaptured), nil, goja.FLAG_TRUE, goja.FLAG_FALSE))
	e.floor = floor
	e.private.rememberIdleState()
	e.boundRecursion()
	e.boundDelegation(Get(Get(made, "1"), "prototype").(*goja.Object).Prototype())
	return e
}

// Do runs body above the floor. It returns what body threw, as a
// *goja.Exception, or the reason given to Stop, or a Go panic inside goja.
// After any of them the engine can be used again. Do is not re-entrant.
func (e *Engine) Do(body func()) (err error) {
	e.body, e.entered = body, true
	defer func() {
		e.entered = false
		if p := recover(); p != nil {
			err = fmt.Errorf("the JavaScript engine failed: %v", p)
		}
		if reason := e.Stopped(); reason != nil {
			err = reason
		}
		if err == nil {
			return
		}
		if _, thrown := errors.AsType[*goja.Exception](err); !thrown {
			e.private.restoreIdleState()
			e.nesting, e.capturing = 0, false
		}
	}()
	_, err = e.enter(nil, e.floor)
	return err
}

// Entered reports whether a call of Do is in progress.
func (e *Engine) Entered() bool { return e.entered }

// Stop ends the running JavaScript, and any that starts before Resume, in a
// way that it cannot catch. The first reason stands.
func (e *Engine) Stop(reason error) {
	if e.stopped.CompareAndSwap(nil, &reason) {
		e.VM.Interrupt(reason)
	}
}

// Stopped returns the reason given to Stop, or nil.
func (e *Engine) Stopped() error {
	if reason := e.stopped.Load(); reason != nil {
		return *reason
	}
	return nil
}

// Resume undoes Stop.
func (e *Engine) Resume() {
	e.stopped.Store(nil)
	e.VM.ClearInterrupt()
}

// Poll lets long-running Go code, which goja cannot interrupt, honour Stop.
func (e *Engine) Poll() {
	if e.stopped.Load() != nil {
		panic(&goja.InterruptedError{})
	}
}

// Enqueue adds a job to the queue of promise jobs.
func (e *Engine) Enqueue(job func()) { *e.private.jobs = append(*e.private.jobs, job) }

// RunJobs runs promise jobs until there are none.
func (e *Engine) RunJobs() {
	for queue := e.private.jobs; len(*queue) > 0; {
		job := (*queue)[0]
		(*queue)[0] = nil
		*queue = (*queue)[1:]
		e.Poll()
		job()
	}
}

// stackCaptured is the getter of the floor's name.
func (e *Engine) stackCaptured(goja.FunctionCall) goja.Value {
	if !e.capturing {
		e.capturing = true
		defer func() { e.capturing = false }()
		if e.private.callStack.Len() > maxCallDepth && pushingFrame() {
			e.Overflow()
		}
		if e.OnThrow != nil {
			e.OnThrow()
		}
	}
	return goja.Undefined()
}

// pushingFrame tells an overflow from an error that is made in the last frame.
func pushingFrame() bool {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	for {
		frame, more := frames.Next()
		if found := strings.HasSuffix(frame.Function, ".pushCtx"); found || !more {
			return found
		}
	}
}

// Frames returns the innermost frames of the current stack.
func (e *Engine) Frames(limit int) []goja.StackFrame {
	defer func(was bool) { e.capturing = was }(e.capturing)
	e.capturing = true
	return e.VM.CaptureCallStack(limit, nil)
}

// RunProgram runs a program from inside Do, however deep the stack is, and throws what it throws.
func (e *Engine) RunProgram(p *goja.Program) goja.Value {
	e.VM.SetMaxCallStackSize(maxCallDepth + 100)
	defer e.VM.SetMaxCallStackSize(maxCallDepth)
	return Must(e.VM.RunProgram(p))
}

// RunCommonJS runs a module that is part of hqlc, and returns its exports.
func (e *Engine) RunCommonJS(name, source string, require goja.Value) *goja.Object {
	module := e.VM.NewObject()
	Check(module.Set("exports", e.VM.NewObject()))
	e.Call(e.RunProgram(Must(goja.Compile(name, "(function(module,require){"+source+"\n})", true))), nil, module, require)
	return module.Get("exports").ToObject(e.VM)
}
