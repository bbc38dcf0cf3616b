package driver

import (
	"runtime"
	"sync"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// stuckAfter is a little past the time at which the engine stops a macro itself.
const stuckAfter = 12 * time.Second

// A supervisor gives up on an expansion whose macro cannot be stopped. The engine checks its
// limits between instructions, and one instruction, such as a regular expression's match, may never end.
type supervisor struct {
	patience time.Duration

	mu        sync.Mutex
	file      *source.File // of the outermost running call, or nil
	pos       source.Pos
	since     time.Time
	abandoned bool
}

// run is guard for a stage whose engines are supervised.
func (s *supervisor) run(file *source.File, stage func()) *source.Diagnostic {
	done := make(chan *source.Diagnostic, 1)
	go func() { done <- guard(file, stage) }()
	ticker := time.NewTicker(s.patience / 12)
	defer ticker.Stop()
	for {
		select {
		case crash := <-done:
			return crash
		case <-ticker.C:
			if stuck := s.abandonIfStuck(); stuck != nil {
				return stuck
			}
		}
	}
}

func (s *supervisor) abandonIfStuck() *source.Diagnostic {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.file == nil || time.Since(s.since) < s.patience {
		return nil
	}
	s.abandoned = true
	d := source.Errorf(s.pos, "this macro call ran for more than 10 s").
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
