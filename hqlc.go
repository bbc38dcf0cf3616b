// Package hqlc compiles HQL, a Lisp, to JavaScript.
//
// [Compile] and [CompileFile] turn one file into an ES module. The HQL files that it
// imports are read too, for their macros and to check the imported names.
//
// A tool that compiles many files, or the same files again, keeps a [Compiler] and
// starts a [Build] for each round. A Build reads and expands each file once, and
// the Compiler recompiles only what has been affected by a change since earlier Builds.
//
// Everything here is safe for concurrent use, and the same input always gives the same output.
package hqlc

import (
	"context"
	"io"
	"path/filepath"

	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/vfs"
)

// Version is the version of the compiler.
const Version = "0.1.0"

// LibrarySpecifier is what modules compiled with [Options].ForBundler import the library as.
const LibrarySpecifier = driver.LibrarySpecifier

// Options say what code to generate. The zero value gives what "hqlc build FILE" does.
type Options struct {
	// Optimize gives faster code that behaves the same, as the flag -O does.
	Optimize bool

	// SourceMap fills in [Result].SourceMap.
	SourceMap bool

	// ForBundler leaves linking to a bundler. Specifiers stay as written, and modules import
	// the library from [LibrarySpecifier], whose code [Compiler.Library] gives. Without it, a
	// module carries the library functions that it reaches, and imports "./x.hql" as "./x.js".
	ForBundler bool

	// Stderr receives what macros print while they run. If it is nil, that is dropped.
	Stderr io.Writer

	// Strict turns strict mode on for every file outside node_modules, as the flag --strict
	// does. Without it, a file has the setting of the nearest package.json.
	Strict bool

	// Extension replaces ".hql" in the specifiers of a module that is not ForBundler. The default is ".js".
	Extension string

	// ForCoverage keeps Optimize from inlining functions, so that each runs where it is written.
	ForCoverage bool
}

// A Result is a compiled file. After an error it has Warnings and WatchFiles only.
type Result struct {
	// Code is an ES module. It has no sourceMappingURL comment.
	Code string

	// SourceMap is JSON. Its one source is the file's base name, and it includes the text.
	SourceMap string

	// Warnings are about this file, and not those that it imports.
	Warnings []Diagnostic

	// WatchFiles are the absolute paths of the files that the result depends on: the
	// file itself, its package.json, those that give it names or macros, and those that it missed.
	WatchFiles []string
}

// Compile compiles text as the file at path. That file need not exist: the path is for
// diagnostics and for finding imports. Any error is an [ErrorList].
func Compile(path string, text []byte, options Options) (Result, error) {
	return NewCompiler(options).NewBuild().Compile(path, text)
}

// CompileFile reads and compiles a file. Any error is an [ErrorList].
func CompileFile(path string, options Options) (Result, error) {
	return NewCompiler(options).NewBuild().CompileFile(path)
}

// A Compiler keeps its work from one [Build] to the next.
type Compiler struct {
	options Options
	driver  *driver.Compiler
}

// NewCompiler returns a Compiler. It does no work until it is asked.
func NewCompiler(options Options) *Compiler {
	return &Compiler{options, driver.New(driver.Options{Optimize: options.Optimize, Strict: options.Strict, Stderr: options.Stderr})}
}

// Library returns the module that [LibrarySpecifier] stands for. A bundler can drop
// whatever part of it is unused.
func (c *Compiler) Library() (string, error) {
	code, crash := c.driver.Library()
	if crash != nil {
		return "", ErrorList{newDiagnostic(crash)}
	}
	return code, nil
}

// A Build is one round of compiling. It reads each file once, and so does not see later changes.
type Build struct {
	options Options
	driver  *driver.Build
}

// NewBuild starts a Build, which costs next to nothing. Start one whenever files may have changed.
func (c *Compiler) NewBuild() *Build { return &Build{c.options, c.driver.Begin()} }

// NewBuildContext starts a Build that stops soon after ctx ends, even inside a macro. From
// then on its methods return the error of ctx. The Compiler stays fit for other Builds.
func (c *Compiler) NewBuildContext(ctx context.Context) *Build {
	return &Build{c.options, c.driver.BeginIn(ctx, vfs.Disk)}
}

// Hooks connect a [Build] to the tool that runs it. Either may be nil, and both are called concurrently.
type Hooks struct {
	// Resolve says where a bundler takes an import in the file importer to lead, so that macros
	// can be imported through its aliases. It is asked about a package's name, and about a path
	// that leads to no file. An external or virtual module is found, and has no path.
	Resolve func(importer, specifier string) (path string, found bool)

	// Observe is told of each path before the Build looks at it.
	Observe func(path string)
}

// NewBuildWith starts a Build that has hooks.
func (c *Compiler) NewBuildWith(hooks Hooks) *Build {
	b := c.NewBuild()
	b.driver.Resolver, b.driver.Observe = hooks.Resolve, hooks.Observe
	return b
}

// Compile is like the function [Compile].
func (b *Build) Compile(path string, text []byte) (Result, error) {
	return b.result(b.driver.OpenText(path, text))
}

// CompileFile is like the function [CompileFile].
func (b *Build) CompileFile(path string) (Result, error) {
	return b.result(b.driver.Open(path))
}

func (b *Build) result(m *driver.Module) (Result, error) {
	if err := b.driver.Err(); err != nil {
		return Result{}, err
	}
	result := Result{WatchFiles: m.WatchFiles()}
	for _, d := range m.Diagnostics() {
		if d.Warning {
			result.Warnings = append(result.Warnings, newDiagnostic(d))
		}
	}
	if m.Failed() {
		var errors ErrorList
		for _, d := range driver.Diagnostics(m.Failures()) {
			if !d.Warning {
				errors = append(errors, newDiagnostic(d))
			}
		}
		return result, errors
	}
	emit := driver.ForPlugin(b.options.ForBundler, b.options.Extension)
	emit.Unfused = b.options.ForCoverage
	if b.options.SourceMap {
		emit.SourceName = filepath.Base(m.Path)
	}
	output, crash := m.Generate(emit)
	if crash != nil {
		return result, ErrorList{newDiagnostic(crash)}
	}
	result.Code, result.SourceMap = output.Code, output.SourceMap
	return result, nil
}
