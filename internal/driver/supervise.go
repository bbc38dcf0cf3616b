package driver

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// stuckAfter is a little past the time at which the engine stops a macro itself.
const stuckAfter = 12 * time.Second

// The waits after a cancellation: between interrupts, and for a macro that heeds none.
const (
	interruptPeriod = 2 * time.Millisecond
	cancelledAfter  = 200 * time.Millisecond
)

// A supervisor stops an expansion that is cancelled, and gives up on one whose macro cannot be stopped.
// The engine checks its limits between instructions, and one instruction, such as a regular
// expression's match, may never end.
type supervisor struct {
	patience  time.Duration
	cancelled atomic.Bool

	mu        sync.Mutex
	engines   []interruptible
	file      *source.File // of the outermost running call, or nil
	pos       source.Pos
	since     time.Time
	abandoned bool
}

type interruptible interface{ Interrupt() }

// oversee makes the expansion of a file answer to s.
func (s *supervisor) oversee(options *macro.Options, file *source.File) {
	options.Cancelled = &s.cancelled
	start := options.Engine
	options.Engine = func() macro.Engine {
		engine := start()
		s.mu.Lock()
		defer s.mu.Unlock()
		s.engines = append(s.engines, engine.(interruptible))
		return supervisedEngine{engine, s, file}
	}
}

// run is guard for a stage that s oversees.
func (s *supervisor) run(ctx context.Context, file *source.File, stage func()) *source.Diagnostic {
	if ctx.Err() != nil {
		return cancelled(file)
	}
	done := make(chan *source.Diagnostic, 1)
	go func() { done <- guard(file, stage) }()
	defer s.release()
	ticker := time.NewTicker(s.patience / 12)
	defer ticker.Stop()
	for {
		select {
		case crash := <-done:
			return crash
		case <-ctx.Done():
			s.cancel(done)
			return cancelled(file)
		case <-ticker.C:
			if stuck := s.abandonIfStuck(s.patience); stuck != nil {
				return stuck
			}
		}
	}
}

// release lets go of the engines, as the cached expansion keeps s alive.
func (s *supervisor) release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.engines = nil
}

// cancel interrupts again and again, as an engine hears only while it runs.
func (s *supervisor) cancel(done <-chan *source.Diagnostic) {
	s.cancelled.Store(true)
	for start := time.Now(); time.Since(start) < cancelledAfter || s.abandonIfStuck(cancelledAfter) == nil; {
		s.mu.Lock()
		for _, engine := range s.engines {
			engine.Interrupt()
		}
		s.mu.Unlock()
		select {
		case <-done: //nolint:errcheck // a crash no longer matters
			return
		case <-time.After(interruptPeriod):
		}
	}
}

func cancelled(file *source.File) *source.Diagnostic {
	d := source.Cancelled.Errorf(source.Pos(0), "the compile was cancelled")
	d.File = file
	return d
}

func (s *supervisor) abandonIfStuck(patience time.Duration) *source.Diagnostic {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil || time.Since(s.since) < patience {
		return nil
	}
	s.abandoned = true
	d := source.RunawayMacro.Errorf(reader.SpanIn(s.file, s.pos), "this macro call ran for more than 10 s").
		WithHint("it is inside one built-in operation, perhaps a regular expression that backtracks")
	d.File = s.file
	return d
}

// A supervisedEngine tells its supervisor when it is running.
type supervisedEngine struct {
	macro.Engine
	*supervisor
	owner *source.File
}

func (e supervisedEngine) Call(fn core.Node, args []*reader.Form, site macro.Site) (*reader.Form, error) {
	e.mu.Lock()
	outermost := e.file == nil
	if outermost {
		e.file, e.pos, e.since = e.owner, site.Pos(), time.Now()
	}
	e.mu.Unlock()

	form, err := e.Engine.Call(fn, args, site)

	e.mu.Lock()
	defer e.mu.Unlock()
	if e.abandoned {
		runtime.Goexit() // the build has gone on without this expansion
	}
	if outermost {
		e.file = nil
	}
	return form, err
}
