// Package driver takes HQL files through the compiler's stages, each file once.
//
// A Build is one look at a file system. Opening a file in it goes through three steps,
// each of which runs at most once for a file however many goroutines ask:
//
//  1. Discovery reads and parses everything that the file imports, a level at a time
//     and each level in parallel. A file is known by its real path.
//  2. The import graph is cut into strongly connected components. They form an
//     acyclic graph, so a goroutine that waits for a component's imports cannot deadlock.
//     An import that a macro generates adds an edge only if the graph stays acyclic.
//  3. A component is settled after those that it imports: it keeps the cache entry of an
//     earlier Build if nothing that it depends on has changed, and is expanded otherwise.
//
// A Compiler carries entries from one Build to the next, failed ones too. An entry depends on
// the file's text and settings, on the signatures of its imports, and on the entries of the modules
// whose compile-time code it ran. A kept entry may point into modules that have since been
// replaced, which is harmless for generating code but not for expanding an importer. So
// the expansion is tracked apart from the entry, and redone only when an importer needs it.
//
// A Build whose context has ended fails every file that it has yet to expand, and caches nothing.
package driver

import (
	"context"
	"io"
	"runtime"
	"sync"

	"github.com/hqlc/hqlc/internal/packages"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/vfs"
	"github.com/hqlc/hqlc/macro"
)

// Options hold for every Build of a Compiler.
type Options struct {
	Optimize bool
	Strict   bool // whatever the settings say, for every file outside node_modules
	// ForEditor keeps an index of each file, and lets more files be expanded at once than there are cores.
	ForEditor bool
	Stderr    io.Writer         // receives what macros print; nil discards it
	Observe   func(path string) // what each Build's starts as
}

// A Compiler remembers what its Builds worked out. It is safe for concurrent use.
type Compiler struct {
	options Options
	cores   chan struct{} // a macro's time limit is by the clock, so expansions must not crowd each other

	mu      sync.Mutex
	records map[string]record // by real path

	libraryOnce  sync.Once
	library      string
	libraryCrash *source.Diagnostic
}

// A record is what is known about one file. Its parts never change.
type record struct {
	syntax   *syntax
	entry    *cacheEntry
	expanded *expandedModule
}

// spareCores keeps a few runaway macros from holding up every other file.
const spareCores = 4

// New returns a Compiler that remembers nothing yet.
func New(options Options) *Compiler {
	if options.Stderr == nil {
		options.Stderr = io.Discard
	}
	options.Stderr = &lockedWriter{writer: options.Stderr}
	go macro.Library() // which is indexed while the first file is read
	cores := runtime.GOMAXPROCS(0)
	if options.ForEditor {
		cores += spareCores
	}
	return &Compiler{
		options: options,
		cores:   make(chan struct{}, cores),
		records: map[string]record{},
	}
}

func (c *Compiler) recall(path string) record {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.records[path]
}

func (c *Compiler) remember(path string, r record) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.records[path] = r
}

// A Build reads each file at most once. It is safe for concurrent use.
type Build struct {
	// These may be set before the first file is opened.
	Resolver Resolver
	Observe  func(path string) // is told of each file before it is looked at
	// Engine, if it is set before the first file is opened, gives the engine of each. It may call start for the usual one.
	Engine func(start func() macro.Engine) macro.Engine

	compiler    *Compiler
	ctx         context.Context
	files       vfs.FS
	packages    *packages.Finder
	realFolders sync.Map // absolute path to real path
	answers     sync.Map // what Resolver said, by folder and specifier

	mu      sync.Mutex // also guards the edges between components
	modules map[string]*Module
	owners  map[*macro.Module]*Module
}

// Begin starts a Build, which sees the disk as it is from now on.
func (c *Compiler) Begin() *Build { return c.BeginIn(context.Background(), vfs.Disk) }

// BeginIn starts a Build of the given files, which stops work soon after ctx ends.
func (c *Compiler) BeginIn(ctx context.Context, files vfs.FS) *Build {
	b := &Build{
		Observe: c.options.Observe, compiler: c, ctx: ctx, files: files,
		modules: map[string]*Module{}, owners: map[*macro.Module]*Module{},
	}
	b.packages = packages.NewFinder(files, b.observe)
	return b
}

func (b *Build) observe(path string) {
	if b.Observe != nil {
		b.Observe(path)
	}
}

// Again starts a Build like b, which sees the files as they are from now on.
func (b *Build) Again() *Build {
	next := b.compiler.BeginIn(b.ctx, b.files)
	next.Resolver, next.Observe = b.Resolver, b.Observe
	return next
}

// Err returns the error of the Build's context. Once there is one, a module's errors are not to be shown.
func (b *Build) Err() error { return b.ctx.Err() }

// Files returns the file system that b reads.
func (b *Build) Files() vfs.FS { return b.files }

// Packages returns what b knows of package.json files.
func (b *Build) Packages() *packages.Finder { return b.packages }

// Open compiles a file, and all that it imports, up to the generation of code.
// Diagnostics call the file name, unless the Build already knows it by another.
func (b *Build) Open(name string) *Module {
	return b.OpenAll([]string{name})[0]
}

// OpenAll opens files in parallel.
func (b *Build) OpenAll(names []string) []*Module {
	modules := make([]*Module, len(names))
	for i, name := range names {
		modules[i] = b.module(b.RealPath(name), name, nil)
	}
	b.compile(modules)
	return modules
}

// OpenText opens a file whose content is given. It need not exist.
func (b *Build) OpenText(name string, content []byte) *Module {
	if content == nil {
		content = []byte{}
	}
	m := b.module(b.RealPath(name), name, content)
	if !m.holds(content) {
		return b.Again().OpenText(name, content)
	}
	b.compile([]*Module{m})
	return m
}

func (b *Build) compile(modules []*Module) {
	b.discover(modules)
	InParallel(modules, func(m *Module) { m.component.settle() })
}

// RealPath is that of the file system, at one system call for most files.
func (b *Build) RealPath(name string) string {
	path, _ := b.locate(b.files.Abs(name))
	return path
}

// module returns the one Module for a real path.
func (b *Build) module(path, name string, content []byte) *Module {
	b.mu.Lock()
	defer b.mu.Unlock()
	m := b.modules[path]
	if m == nil {
		m = &Module{Name: name, Path: path, build: b, content: content}
		b.modules[path] = m
	}
	return m
}

type lockedWriter struct {
	mu     sync.Mutex
	writer io.Writer
}

func (w *lockedWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.writer.Write(p)
}
