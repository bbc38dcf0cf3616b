// Package node runs scripts on goja as Node would. It knows nothing of the compiler.
//
// All of a Host's JavaScript runs on one
// goroutine, in turns: a turn is one callback, then the nextTick and promise
// queues until both are empty, then a check for unhandled rejections. Work that
// blocks runs on other goroutines, which touch no JavaScript value and post a
// turn to the inbox when they finish. The loop ends when no timer or such work
// holds it open.
//
// Start-up does next to nothing. Each global is made at its first use, the parts
// of the host that are written in JavaScript (in js/) are parsed only then, and
// source maps are read only when a stack is shown.
package node

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/inspect"
)

// Config is a script's view of the world. A nil stream is empty or discards.
type Config struct {
	Args           []string // after the script's path
	Env            []string // as os.Environ gives them
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Color allows colour, on those streams that are not redirected to a file or pipe.
	Color bool
	// Loader, if not nil, finds the modules that are not built in.
	Loader Loader
}

// An ExitError says that the script asked to end the process.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return "exit status " + strconv.Itoa(e.Code) }

// The exit statuses that Node and Unix shells use.
const (
	exitUncaught    = 1
	exitUnsettled   = 13
	exitInterrupted = 128 + 2
	exitBrokenPipe  = 128 + 13
)

// A Host is a global environment with an event loop.
type Host struct {
	engine  *engine.Engine
	printer *inspect.Printer
	config  Config
	output  output
	path    string // of the main script
	started time.Time
	loop
	session
	registry

	units      map[string]*unit
	modules    map[string]*goja.Object // the host's own, as require gives them
	signals    map[string]func()       // stops listening, by signal name
	files      openFiles
	rejections []rejection
	lastThrow  []goja.StackFrame
	exiting    bool
	// fail handles the report of an exception that nothing caught.
	fail func(report string)
}

// A rejection is a promise that was rejected with no handler, and where that happened.
type rejection struct {
	promise *goja.Promise
	frames  []goja.StackFrame
}

func newHost(ctx context.Context, c Config) *Host {
	h := &Host{
		engine: engine.New(), config: c, started: time.Now(),
		units: map[string]*unit{}, modules: map[string]*goja.Object{},
		registry: newRegistry(), signals: map[string]func(){},
	}
	if c.Loader == nil {
		h.config.Loader = noLoader{}
	}
	h.ctx, h.cancel = context.WithCancel(ctx)
	h.inbox, h.wake = make(chan func()), make(chan struct{}, 1)
	h.printer = inspect.New(h.engine, h.rewriteStack)
	h.output.stdout, h.output.stderr, h.output.failed = c.Stdout, c.Stderr, h.outputFailed
	h.engine.OnThrow = func() { h.lastThrow = h.engine.Frames(thrownFrames) }
	h.engine.VM.SetPromiseRejectionTracker(h.trackRejection)
	h.installGlobals()
	return h
}

// Run runs a script and its event loop to the end, and returns the exit status.
// Cancelling ctx ends it with the status of an interrupt.
func Run(ctx context.Context, s Script, c Config) (exitCode int) {
	main, err := Parse(s)
	if err != nil { // for the host to throw
		main = newModule(s)
		main.unfit = err
	}
	return Prepare(ctx, c)(main)
}

// Prepare is Run in two steps, so that the host can be set up while the script is being compiled.
func Prepare(ctx context.Context, c Config) (run func(main *Module) (exitCode int)) {
	ready := make(chan *Host, 1)
	go func() { ready <- newHost(ctx, c) }()
	return func(main *Module) int { return (<-ready).run(ctx, main) }
}

func (h *Host) run(ctx context.Context, main *Module) (exitCode int) {
	defer h.release()
	defer context.AfterFunc(ctx, func() { h.stop(&ExitError{exitInterrupted}) })()
	h.path = main.Path
	h.fail = func(report string) {
		h.output.writeError(report + "\n")
		h.exit(exitUncaught)
	}

	h.turn(func() {
		h.startMain(main)
		h.engine.RunJobs() // a module is itself a job, so jobs precede its ticks
	})
	for again := true; again; again = h.running() { // a listener may find more to do
		for h.running() {
			h.iterate()
		}
		h.turn(func() { h.emit("beforeExit", h.engine.VM.ToValue(h.exitCode())) })
	}
	h.turn(func() {
		code := h.exitCode()
		if h.mainIsWaiting() && code == 0 {
			h.output.writeError(main.Path + ": error: a top-level await never finished: nothing is left that could settle its promise\n")
			code = exitUnsettled
		}
		h.exit(code)
	})

	h.output.flush()
	if h.writeError.Load() != nil {
		return h.statusAfterWriteError()
	}
	if exit, ok := errors.AsType[*ExitError](h.engine.Stopped()); ok {
		return exit.Code
	}
	h.output.writeError(fmt.Sprintf("%s: error: %v\n", main.Path, h.engine.Stopped()))
	return exitUncaught
}

func (h *Host) running() bool { return h.engine.Stopped() == nil && h.alive() }

func (h *Host) outputFailed(err error) {
	h.writeError.CompareAndSwap(nil, &err)
	h.stop(err)
}

// statusAfterWriteError is silent about a reader that has gone, as Unix tools are.
func (h *Host) statusAfterWriteError() int {
	err := *h.writeError.Load()
	if errors.Is(err, syscall.EPIPE) || errors.Is(err, io.ErrClosedPipe) {
		return exitBrokenPipe
	}
	h.output.writeError(fmt.Sprintf("error: cannot write the output: %v\n", err))
	return exitUncaught
}

// release ends whatever the script left running.
func (h *Host) release() {
	h.cancel()
	for _, stop := range h.signals {
		stop()
	}
	h.output.flush()
}

// emit raises an event on process, and reports whether anything listened.
func (h *Host) emit(event string, args ...goja.Value) bool {
	process := h.modules["process"]
	if process == nil {
		return false
	}
	args = append([]goja.Value{h.engine.VM.ToValue(event)}, args...)
	return h.engine.Call(process.Get("emit"), process, args...).ToBoolean()
}

func (h *Host) exitCode() int {
	if process := h.modules["process"]; process != nil {
		return int(engine.Get(process, "exitCode").ToInteger())
	}
	return 0
}

// exit runs the exit listeners, which may change the status, and does not return.
func (h *Host) exit(code int) {
	if process := h.modules["process"]; process != nil && !h.exiting {
		h.exiting = true
		if code != h.exitCode() {
			engine.Check(process.Set("exitCode", code))
		}
		h.attempt(func() { h.emit("exit", h.engine.VM.ToValue(code)) })
		code = h.exitCode()
	}
	h.stop(&ExitError{code})
	h.engine.Poll()
}

// thrownFrames is how much stack is kept for a thrown value that has none of its own.
const thrownFrames = 32

func (h *Host) trackRejection(p *goja.Promise, operation goja.PromiseRejectionOperation) {
	if operation == goja.PromiseRejectionHandle {
		// Handlers mostly arrive in order, or straight after the rejection.
		if last := len(h.rejections) - 1; last >= 0 && h.rejections[last].promise == p {
			h.rejections = h.rejections[:last]
		} else if i := slices.IndexFunc(h.rejections, func(r rejection) bool { return r.promise == p }); i == 0 {
			h.rejections = h.rejections[1:]
		} else if i > 0 {
			h.rejections = slices.Delete(h.rejections, i, i+1)
		} else { // it has been reported
			h.ticks = append(h.ticks, func() { h.emit("rejectionHandled", h.engine.VM.ToValue(p)) })
		}
		return
	}
	frames := h.lastThrow
	if here := h.engine.Frames(thrownFrames); frames == nil || len(here) > 0 && here[0].FuncName() == "reject" {
		frames = here
	}
	h.rejections = append(h.rejections, rejection{p, frames})
}

// attempt runs f, and treats what it throws as uncaught.
func (h *Host) attempt(f func()) {
	if thrown := h.engine.VM.Try(f); thrown != nil {
		h.uncaught(thrown.Value(), thrown.Stack(), "uncaughtException")
	}
}

func (h *Host) uncaught(thrown goja.Value, frames []goja.StackFrame, origin string) {
	handled := false
	if again := h.engine.VM.Try(func() {
		h.emit("uncaughtExceptionMonitor", thrown, h.engine.VM.ToValue(origin))
		handled = h.emit("uncaughtException", thrown, h.engine.VM.ToValue(origin))
	}); again != nil {
		thrown, frames = again.Value(), again.Stack()
	}
	if !handled {
		h.fail(h.report(thrown, frames))
	}
}

func (h *Host) unhandled(r rejection) {
	h.attempt(func() {
		if !h.emit("unhandledRejection", r.promise.Result(), h.engine.VM.ToValue(r.promise)) {
			h.uncaught(r.promise.Result(), r.frames, "unhandledRejection")
		}
	})
}
