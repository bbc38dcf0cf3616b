// Package ide answers an editor's questions about HQL. It knows nothing of any protocol: files
// are real paths, and positions are the compiler's.
//
// Every answer comes from the real expander, through the index that it keeps of what each symbol
// came to mean, so a macro's arguments are understood exactly as a build understands them.
//
// A Workspace holds the unsaved buffers. A Snapshot is one state of those and of the disk, in which
// each file is expanded at most once; the driver's cache carries over what an edit leaves alone.
// While a procedural macro keeps an expansion waiting, questions are answered from a second one
// that runs no such macros. Only diagnostics and renaming, which must be exact, wait.
package ide

import (
	"context"
	"io"
	"maps"
	"sync"

	"github.com/hqlc/hqlc/internal/driver"
)

// A Workspace is the files that one editor works on. It is safe for concurrent use.
type Workspace struct {
	ctx          context.Context
	exact, quick *driver.Compiler
	outlines     sync.Map // *outline by path

	mu      sync.Mutex
	roots   []string
	buffers map[string][]byte
	current *Snapshot // nil after a change
}

// NewWorkspace returns a workspace that works until ctx ends. What macros print goes to stderr.
func NewWorkspace(ctx context.Context, stderr io.Writer) *Workspace {
	options := driver.Options{ForEditor: true, Stderr: stderr}
	return &Workspace{ctx: ctx, exact: driver.New(options), quick: driver.New(options), buffers: map[string][]byte{}}
}

// SetRoots says which folders to search for files that are not open.
func (w *Workspace) SetRoots(roots []string) { w.change(func() { w.roots = roots }) }

// Edit lays text over the file at path.
func (w *Workspace) Edit(path, text string) { w.change(func() { w.buffers[path] = []byte(text) }) }

// Close takes back the text that was laid over a file.
func (w *Workspace) Close(path string) { w.change(func() { delete(w.buffers, path) }) }

func (w *Workspace) change(apply func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	apply()
	w.retire()
}

func (w *Workspace) retire() {
	if w.current != nil {
		w.current.Release()
		w.current = nil
	}
}

// Snapshot returns the present state, which is the same as the last if nothing that it has read
// has changed. The caller releases it.
func (w *Workspace) Snapshot() *Snapshot {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.current != nil && w.current.disk.seen.Changed() {
		w.retire()
	}
	if w.current == nil {
		w.current = newSnapshot(w.ctx, w, w.roots, maps.Clone(w.buffers))
	}
	w.current.holders.Add(1)
	return w.current
}
