package driver

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Module is one file in one Build.
type Module struct {
	Name string // as the user gave it, or relative to that
	Path string // real and absolute

	build       *Build
	content     []byte   // nil if it is to be read
	resolutions sync.Map // by specifier

	loadOnce, linkOnce sync.Once
	previous           record // from an earlier Build that saw the same text
	configuration      configuration
	settingProblems    []*source.Diagnostic
	syntax             *syntax
	imports            []*Module
	component          *component
	entry              atomic.Pointer[cacheEntry]
	expanded           *expandedModule
}

// File returns the text of m, which is empty if it could not be read.
func (m *Module) File() *source.File { return m.syntax.file }

// Forms returns m as it was read.
func (m *Module) Forms() []*reader.Form {
	if m.syntax.tree == nil {
		return nil
	}
	return m.syntax.tree.Forms
}

// Core returns m after expansion. It is of no use if m failed.
func (m *Module) Core() *core.Module { return m.entry.Load().core }

// Expansion returns m as the expander leaves it, current against its imports, even if it failed.
func (m *Module) Expansion() *macro.Module {
	m.component.expand()
	return m.expanded.module
}

// Release lets go of the forms and scopes of m, which are most of its memory. It is for the last
// file that a Build opens: m can still be generated, but not imported or looked into.
func (m *Module) Release() {
	m.build.compiler.remember(m.Path, record{})
	m.build.mu.Lock()
	defer m.build.mu.Unlock()
	delete(m.build.owners, m.expanded.module)
	m.syntax, m.expanded = &syntax{file: m.File()}, nil
}

// Failed reports whether there is an error in m, or in a file that it imports.
func (m *Module) Failed() bool { return m.entry.Load().failed }

// Diagnostics returns the errors and warnings of m alone.
func (m *Module) Diagnostics() []*source.Diagnostic { return m.entry.Load().diagnostics }

// Specifiers returns what m imports, dynamically too, apart from built-in packages.
func (m *Module) Specifiers() []string {
	e := m.entry.Load()
	return slices.Concat(e.static, e.dynamic)
}

// Failures returns m and, if it failed, the failed modules that it imports, directly or not.
func (m *Module) Failures() []*Module {
	return walk([]*Module{m}, func(m *Module) []*Module {
		if !m.Failed() {
			return nil
		}
		return slices.DeleteFunc(slices.Clone(m.staticImports(m.entry.Load())), func(imported *Module) bool { return !imported.Failed() })
	})
}

// Reach returns the roots and every HQL file that they import, dynamically too, all opened.
func Reach(roots []*Module) []*Module {
	return walk(roots, func(m *Module) []*Module {
		e := m.entry.Load()
		var later []*Module
		for _, specifier := range e.dynamic {
			if imported := m.imported(specifier); imported != nil {
				later = append(later, imported)
			}
		}
		if later != nil {
			m.build.compile(later)
		}
		return slices.Concat(m.staticImports(e), later)
	})
}

// Diagnostics returns the errors and warnings of all the modules, in their order.
func Diagnostics(modules []*Module) (all []*source.Diagnostic) {
	for _, m := range modules {
		all = append(all, m.Diagnostics()...)
	}
	return Distinct(all)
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
		e := m.entry.Load()
		files[m.Path], files[m.configuration.manifest] = true, true
		for _, d := range e.dependencies {
			if _, read := e.keys[d.specifier]; read || d.resolution.problem != "" || d.resolution.isHQL {
				files[d.resolution.written], files[d.resolution.path], files[d.resolution.manifest] = true, true, true
			}
		}
		for _, imported := range m.staticImports(e) {
			files[imported.Path] = true
			if imported.Failed() || imported.entry.Load().forwards || imported.component == m.component {
				deeper = append(deeper, imported)
			}
		}
		for path := range e.uses {
			deeper = append(deeper, m.build.module(path, path, nil))
		}
		return deeper
	})
	delete(files, "")
	return slices.Sorted(maps.Keys(files))
}

// Inputs returns the real paths of m, of the HQL files that it imports, directly or not, and of all that those name.
func (m *Module) Inputs() (paths []string) {
	for _, m := range walk([]*Module{m}, func(m *Module) []*Module { return m.staticImports(m.entry.Load()) }) {
		paths = append(paths, m.Path)
		for _, d := range m.entry.Load().dependencies {
			if d.resolution.path != "" {
				paths = append(paths, d.resolution.path)
			}
		}
	}
	return paths
}
