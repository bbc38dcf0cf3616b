package driver

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// A Module is one file in one Build.
type Module struct {
	Name string // as the user gave it, or relative to that
	Path string // real and absolute

	build   *Build
	content []byte   // nil if it is to be read
	targets sync.Map // specifier to target

	loadOnce, linkOnce sync.Once
	previous           record // from an earlier Build that saw the same text
	syntax             *syntax
	imports            []*Module
	component          *component
	outcome            atomic.Pointer[outcome]
	expansion          *expansion
}

// File returns the text of m, which is empty if it could not be read.
func (m *Module) File() *source.File { return m.syntax.file }

// Core returns m after expansion. It is of no use if m failed.
func (m *Module) Core() *core.Module { return m.outcome.Load().core }

// Failed reports whether there is an error in m, or in a file that it imports.
func (m *Module) Failed() bool { return m.outcome.Load().failed }

// Diagnostics returns the errors and warnings of m alone.
func (m *Module) Diagnostics() []*source.Diagnostic { return m.outcome.Load().diagnostics }

// Specifiers returns what m imports, dynamically too, apart from built-in packages.
func (m *Module) Specifiers() []string {
	o := m.outcome.Load()
	return slices.Concat(o.static, o.dynamic)
}

// Failures returns m and, if it failed, the failed modules that it imports, directly or not.
func (m *Module) Failures() []*Module {
	return walk([]*Module{m}, func(m *Module) []*Module {
		if !m.Failed() {
			return nil
		}
		return slices.DeleteFunc(slices.Clone(m.staticImports(m.outcome.Load())), func(imported *Module) bool { return !imported.Failed() })
	})
}

// Reach returns the roots and every HQL file that they import, dynamically too, all opened.
func Reach(roots []*Module) []*Module {
	return walk(roots, func(m *Module) []*Module {
		o := m.outcome.Load()
		var later []*Module
		for _, specifier := range o.dynamic {
			if imported := m.imported(specifier); imported != nil {
				later = append(later, imported)
			}
		}
		if later != nil {
			m.build.compile(later)
		}
		return slices.Concat(m.staticImports(o), later)
	})
}

// Diagnostics returns the errors and warnings of all the modules, in their order.
func Diagnostics(modules []*Module) (all []*source.Diagnostic) {
	for _, m := range modules {
		all = append(all, m.Diagnostics()...)
	}
	return all
}

// walk lists modules breadth first, each once.
func walk(roots []*Module, next func(*Module) []*Module) (found []*Module) {
	seen := map[*Module]bool{}
	add := func(modules []*Module) {
		for _, m := range modules {
			if !seen[m] {
				seen[m] = true
				found = append(found, m)
			}
		}
	}
	add(roots)
	for i := 0; i < len(found); i++ {
		add(next(found[i]))
	}
	return found
}

// WatchFiles returns, sorted, the files whose change, arrival or removal could change
// the code or the diagnostics of m. That is seldom all that it imports indirectly.
func (m *Module) WatchFiles() []string {
	files := map[string]bool{}
	// Each module of the walk is one on whose imports the result depends.
	walk([]*Module{m}, func(m *Module) (deeper []*Module) {
		o := m.outcome.Load()
		files[m.Path] = true
		for _, p := range o.probes {
			if _, read := o.keys[p.specifier]; read || p.target.problem != "" || IsHQL(p.specifier) {
				files[p.target.written], files[p.target.path] = true, true
			}
		}
		for _, imported := range m.staticImports(o) {
			files[imported.Path] = true
			if imported.Failed() || imported.outcome.Load().forwards || imported.component == m.component {
				deeper = append(deeper, imported)
			}
		}
		for path := range o.uses {
			deeper = append(deeper, m.build.module(path, path, nil))
		}
		return deeper
	})
	return slices.Sorted(maps.Keys(files))
}

// Inputs returns the real paths of m, of the HQL files that it imports, directly or not, and of all that those name.
func (m *Module) Inputs() (paths []string) {
	for _, m := range walk([]*Module{m}, func(m *Module) []*Module { return m.staticImports(m.outcome.Load()) }) {
		paths = append(paths, m.Path)
		for _, p := range m.outcome.Load().probes {
			paths = append(paths, p.target.path)
		}
	}
	return paths
}
