// Package script loads the modules of a program for "hqlc run", on either engine.
//
// Nothing is bundled. Before the program starts, its imports are followed from the main file, and
// each file is compiled to one JavaScript module (graph.go). The HQL files of one such walk share
// a module with the library functions that they reach. An import that is known only at run time
// starts another walk, which stops at the files that are already loaded.
//
// The built-in engine asks for these modules one by one. Node is given a table of them, and
// loads the JavaScript in node_modules by itself (table.go).
package script

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/driver"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/runtime/node"
)

// A Program is a main file and the Build that compiles it. It is the node.Loader of one run.
type Program struct {
	Build   *driver.Build
	Main    *driver.Module // nil if the file is not HQL
	Foreign string         // and then its name
	Report  core.Node      // see driver.Emit

	// LoadedLate, if set, is told of each file that is loaded after the program has started.
	LoadedLate func(path string)

	forNode       bool
	workingFolder string // when the program started
	files         map[fileID]*file
	linked        map[*node.Request]*file // where statements lead
	called        map[call]*file          // where calls of import() and require() have led
}

type call struct {
	importer, specifier, kind string
	style                     node.Style
}

func (p *Program) name() string {
	if p.Main == nil {
		return p.Foreign
	}
	return p.Main.Name
}

// nameLikeMain names a file from where the user named the main one.
func (p *Program) nameLikeMain(path string) string {
	if relative, err := filepath.Rel(p.workingFolder, path); err == nil && !filepath.IsAbs(p.name()) {
		return relative
	}
	return path
}

// start loads the main file and all that it imports. The file is of no use if a diagnostic is an error.
func (p *Program) start() (main *file, loaded []*file, diagnostics []*source.Diagnostic) {
	if p.Main == nil {
		p.Build.Packages().File(p.Build.Files().Abs(p.Foreign), nil) // for the observer to see
		main = p.fileAt(fileID{path: p.Build.Files().RealPath(p.Foreign)})
	} else {
		main = p.fileAt(fileID{path: p.Main.Path})
		main.hql = p.Main
	}
	main.isMain = true
	loaded, diagnostics = p.walk(main, func() *driver.Build { return p.Build })
	return main, loaded, diagnostics
}

// Embedded returns the main module for the built-in engine. It is of no use if a diagnostic is an error.
func (p *Program) Embedded() (*node.Module, []*source.Diagnostic) {
	main, _, diagnostics := p.start()
	return main.parsed, diagnostics
}

// Scan only looks at the files that the program starts with, for the sake of the Build's observer.
func (p *Program) Scan() {
	p.forNode = true // which opens the least of node_modules
	p.start()
}

// standsAlone reports whether the main module imports nothing but Node's own.
func (p *Program) standsAlone() bool {
	return !slices.ContainsFunc(p.Main.Specifiers(), func(specifier string) bool { return !node.IsBuiltIn(specifier) })
}

// Resolve implements node.Loader.
func (p *Program) Resolve(importer string, r *node.Request) (string, error) {
	id, err := p.resolve(importer, r)
	return id.path, err
}

// Load implements node.Loader.
func (p *Program) Load(importer string, r *node.Request) (*node.Module, error) {
	key := call{importer, r.Specifier, r.Attributes["type"], r.Style}
	if f := p.linked[r]; f != nil {
		return f.parsed, nil
	} else if f := p.called[key]; f != nil {
		return f.parsed, nil
	}
	f, _, err := p.loadLate(importer, r)
	if err != nil {
		return nil, err
	}
	p.called[key] = f
	return f.parsed, nil
}

// loadLate serves an import at run time. The program may have written the file since it was compiled.
func (p *Program) loadLate(importer string, r *node.Request) (root *file, loaded []*file, err error) {
	id, err := p.resolve(importer, r)
	if err != nil {
		return nil, nil, err
	}
	var build *driver.Build
	root = p.fileAt(id)
	loaded, diagnostics := p.walk(root, func() *driver.Build {
		if build == nil {
			build = p.Build.Again()
		}
		return build
	})
	for _, f := range loaded {
		if p.LoadedLate != nil && filepath.IsAbs(f.path) {
			p.LoadedLate(f.path)
		}
	}
	return root, loaded, asLoadError(diagnostics)
}

func asLoadError(diagnostics []*source.Diagnostic) error {
	failure := &node.LoadError{Class: "SyntaxError"}
	var lines []string
	for _, d := range diagnostics {
		if d.Code == source.UnresolvedImport {
			failure.Class, failure.Code = "Error", "ERR_MODULE_NOT_FOUND"
		}
		if !d.Warning {
			lines = append(lines, d.Error())
		}
	}
	if failure.Message = strings.Join(lines, "\n"); lines == nil {
		return nil
	}
	return failure
}

func codeOf(err error) string {
	if known, ok := errors.AsType[*node.LoadError](err); ok {
		return known.Code
	}
	return ""
}
