package ide

import (
	"context"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hqlc/hqlc/internal/build/watch"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

const (
	// patience is how long the procedural macros of one file may run before questions stop waiting for them.
	patience = 500 * time.Millisecond
	// headStart lets the exact expansion of a file that those macros do not hold up finish first.
	headStart = 100 * time.Millisecond
)

// A Snapshot is one state of a workspace. It is safe for concurrent use.
type Snapshot struct {
	workspace *Workspace
	roots     []string
	buffers   map[string][]byte
	disk      *watchedDisk
	files     vfs.FS

	ctx          context.Context
	cancel       context.CancelFunc
	holders      atomic.Int32
	exact, quick pass
	stalled      chan struct{} // closed once a macro has outlasted patience
}

// A pass is the files of a snapshot, expanded in one way.
type pass struct {
	build   *driver.Build
	futures sync.Map // *future by path
}

// A future is a File that is being expanded.
type future struct {
	done chan struct{}
	file *File
}

func newSnapshot(ctx context.Context, w *Workspace, roots []string, buffers map[string][]byte) *Snapshot {
	stalled := make(chan struct{})
	s := &Snapshot{workspace: w, roots: roots, buffers: buffers, disk: &watchedDisk{FS: vfs.Disk}, stalled: stalled}
	s.files = vfs.Overlay(s.disk, buffers)
	s.ctx, s.cancel = context.WithCancel(ctx)
	s.holders.Store(1)
	s.exact.build, s.quick.build = w.exact.BeginIn(s.ctx, s.files), w.quick.BeginIn(s.ctx, s.files)

	// The driver's cache keeps these functions, so they must not hold on to s.
	stall := sync.OnceFunc(func() { close(stalled) })
	s.exact.build.Engine = func(start func() macro.Engine) macro.Engine { return &timedEngine{Engine: start(), stall: stall} }
	s.quick.build.Engine = func(func() macro.Engine) macro.Engine { return noEngine{} }
	return s
}

// Release lets go of s. Its work stops once it is out of date and nobody holds it.
func (s *Snapshot) Release() {
	if s.holders.Add(-1) == 0 {
		s.cancel()
	}
}

// after returns the state that some changes would lead to. The caller releases it.
func (s *Snapshot) after(changes ...Change) *Snapshot {
	buffers := maps.Clone(s.buffers)
	for _, change := range changes {
		buffers[s.pathOf(change.File)] = source.Rewrite([]byte(change.File.Text), change.Edits)
	}
	return newSnapshot(s.ctx, s.workspace, s.roots, buffers)
}

// pathOf returns the real path of a file, which the driver may know by a link.
func (s *Snapshot) pathOf(file *source.File) string { return s.files.RealPath(file.Path) }

// start begins to expand a file, unless that has begun.
func (s *Snapshot) start(p *pass, path string) *future {
	known, started := p.futures.LoadOrStore(path, &future{done: make(chan struct{})})
	fut := known.(*future)
	if !started {
		go func() {
			defer close(fut.done)
			fut.file = s.expand(p, path)
		}()
	}
	return fut
}

func (s *Snapshot) expand(p *pass, path string) (f *File) {
	f = &File{path: path, exact: p == &s.exact}
	defer func() {
		if cause := recover(); cause != nil {
			f.Text, f.module, f.index = s.Text(path), nil, nil
			crash := driver.InternalError(cause)
			crash.File, f.crash = f.Source, crash
		}
	}()
	f.module = p.build.Open(path)
	f.index = f.module.Expansion().Index()
	f.Text = &Text{Source: f.module.File(), forms: f.module.Forms(), snapshot: s}
	return f
}

// exactFile returns a file as a build would expand it, however long its macros take.
func (s *Snapshot) exactFile(ctx context.Context, path string) (*File, error) {
	fut := s.start(&s.exact, path)
	select {
	case <-fut.done:
		return fut.file, s.ctx.Err()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// File returns a file expanded, without its procedural macros if they run away.
func (s *Snapshot) File(ctx context.Context, path string) (*File, error) {
	exact, stalled := s.start(&s.exact, path), s.stalled
	var late <-chan time.Time
	var quick *future
	var exactDone, quickDone <-chan struct{} = exact.done, nil
	for {
		select {
		case <-exactDone:
			if exact.file.index != nil {
				return exact.file, s.ctx.Err()
			}
			quick, exactDone = s.start(&s.quick, path), nil // the expansion was abandoned
			quickDone = quick.done
		case <-stalled:
			stalled, late = nil, time.After(headStart)
		case <-late:
			quick = s.start(&s.quick, path)
			quickDone = quick.done
		case <-quickDone:
			return quick.file, s.ctx.Err()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// A timedEngine calls stall when its macros have run for longer than patience in all.
type timedEngine struct {
	macro.Engine
	stall func()
	spent time.Duration
}

func (e *timedEngine) Call(fn core.Node, args []*reader.Form, site macro.Site) (*reader.Form, error) {
	spent, start := e.spent, time.Now()
	defer time.AfterFunc(patience-spent, e.stall).Stop()
	form, err := e.Engine.Call(fn, args, site)
	e.spent = spent + time.Since(start)
	return form, err
}

// noEngine fails every call of a procedural macro, in silence.
type noEngine struct{}

func (noEngine) Call(core.Node, []*reader.Form, macro.Site) (*reader.Form, error) {
	return nil, macro.ErrReported
}

// A watchedDisk remembers the files that were looked at, so that a change to one can be noticed.
type watchedDisk struct {
	vfs.FS
	seen watch.Set
}

func (d *watchedDisk) Kind(path string) vfs.Kind {
	d.seen.Add(path)
	return d.FS.Kind(path)
}

func (d *watchedDisk) ReadFile(path string, limit int64) ([]byte, error) {
	d.seen.Add(path)
	return d.FS.ReadFile(path, limit)
}
