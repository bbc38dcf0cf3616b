// Package runtime runs macros on goja, in a sealed engine: one with no I/O, and
// with limits on time and memory. It knows nothing of the compiler.
//
// Its internal packages, which make goja safe and repair its faults, also serve
// runtime/node, the host of scripts.
package runtime

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"sync"

	"github.com/dop251/goja"

	"github.com/hqlc/hqlc/runtime/internal/console"
	"github.com/hqlc/hqlc/runtime/internal/engine"
	"github.com/hqlc/hqlc/runtime/internal/inspect"
	"github.com/hqlc/hqlc/runtime/internal/repair"
)

// Sealed is the engine that runs macros. It has the ECMAScript globals and a
// console, and no I/O. Its zone is UTC, its locale en-US, and Math.random gives
// the same numbers on every run.
// One goroutine may use it at a time.
type Sealed struct {
	// OnRealClock, if set, is called when code reads the clock and SOURCE_DATE_EPOCH does not fix it.
	OnRealClock func()

	engine   *engine.Engine
	printer  *inspect.Printer
	watchdog watchdog
}

// NewSealed returns a sealed engine whose console writes to stderr.
func NewSealed(stderr io.Writer) *Sealed {
	e := engine.New()
	s := &Sealed{engine: e, printer: inspect.New(e, nil)}
	s.watchdog.engine, s.watchdog.timeLimit, s.watchdog.memoryLimit = e, macroTimeLimit, macroMemoryLimit
	e.Remedy = "a macro must leave that to the code that it returns"
	e.VM.SetRandSource(rand.New(rand.NewPCG(1, 2)).Float64)
	write := func(text string) {
		if stderr != nil {
			_, _ = io.WriteString(stderr, text) // a lost message must not fail a build
		}
	}
	e.Lazy(e.VM.GlobalObject(), "console", func() goja.Value {
		return console.New(e, s.printer, console.Stream{Write: write}, console.Stream{Write: write})
	})
	repair.Install(e)
	boundAllocations(e)
	s.installCheckpoints()
	s.installClock()
	return s
}

// Interrupt makes the Guard that is running, if any, fail. Any goroutine may call it.
func (s *Sealed) Interrupt() { s.watchdog.interrupt(errors.New("it was interrupted")) }

// VM returns the underlying runtime. Call into it from inside Guard.
func (s *Sealed) VM() *goja.Runtime { return s.engine.VM }

// Eval runs code as a strict script, under Guard, and returns its completion value.
func (s *Sealed) Eval(code string) (goja.Value, error) {
	program, err := sealedPrograms.get(code)
	if err != nil {
		return nil, err
	}
	var result goja.Value
	err = s.Guard(func() error {
		result = s.engine.RunProgram(program)
		return nil
	})
	return result, err
}

// Guard calls run under the limits on time, call depth and memory. A JavaScript
// exception, whether run returns it or panics with it, becomes an error whose
// text is one short line and which unwraps to the *goja.Exception. Other errors
// of run come back as they are. Nested calls share the outermost one's limits.
func (s *Sealed) Guard(run func() error) (err error) {
	if s.engine.Entered() {
		return s.attempt(run)
	}
	s.watchdog.begin()
	aborted := s.engine.Do(func() {
		err = s.attempt(run)
		s.engine.RunJobs()
	})
	s.watchdog.end()
	if aborted != nil {
		return aborted
	}
	return err
}

func (s *Sealed) attempt(run func() error) (err error) {
	if thrown := s.engine.VM.Try(func() { err = run() }); thrown != nil {
		err = thrown
	}
	s.engine.Poll()
	if thrown, ok := err.(*goja.Exception); ok {
		return &macroError{s.describe(thrown.Value()), thrown}
	}
	return err
}

// describe returns the message of a thrown value, as one short line.
func (s *Sealed) describe(thrown goja.Value) string {
	text := "an exception that cannot be shown"
	_ = s.engine.VM.Try(func() { // a getter may throw; the text above then stands
		switch message := engine.Get(thrown, "message"); {
		case goja.IsString(message) && message.String() != "":
			text = repair.Clarify(message.String())
		case goja.IsString(thrown), engine.Is(thrown, engine.Error):
			text = thrown.String()
		default:
			text = s.printer.Inspect(thrown, inspect.Defaults())
		}
	})
	const limit = 500
	if len(text) > limit {
		text = strings.ToValidUTF8(text[:limit], "") + "..."
	}
	lines := strings.Split(text, "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, " ")
}

type macroError struct {
	message string
	thrown  *goja.Exception
}

func (e *macroError) Error() string { return e.message }
func (e *macroError) Unwrap() error { return e.thrown }

// A programCache shares compiled programs, which are immutable, between engines.
type programCache struct {
	mu       sync.Mutex
	programs map[string]*goja.Program
	size     int // of the keys
}

const maxCachedText = 4 << 20

var sealedPrograms programCache

func (c *programCache) get(code string) (*goja.Program, error) {
	c.mu.Lock()
	program := c.programs[code]
	c.mu.Unlock()
	if program != nil {
		return program, nil
	}
	program, err := compileSealed(code, true)
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.size += len(code); c.programs == nil || c.size > maxCachedText {
		c.programs, c.size = map[string]*goja.Program{}, len(code)
	}
	c.programs[code] = program
	return program, nil
}

func compileSealed(code string, strict bool) (*goja.Program, error) {
	tree, err := repair.Parse("macro", code)
	if err != nil {
		return nil, err
	}
	engine.Rewrite(tree, checkGrowth)
	addCheckpoints(tree)
	return goja.CompileAST(tree, strict)
}
