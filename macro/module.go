package macro

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An Importer finds the files that one module imports.
type Importer interface {
	// Import returns the module of an HQL file, and nil for any other that exists or is the
	// host's to find. A module outside the group being expanded must be expanded already.
	Import(specifier string) (*Module, error)
	// ImportLater checks the specifier of a dynamic import.
	ImportLater(specifier string) (isHQL bool, err error)
	// Keys returns the keys of the object in a JSON file that Import has accepted.
	Keys(specifier string) ([]string, error)
	// Specifier returns a specifier by which the module can import target.
	Specifier(target *Module) string
}

// Options says how to expand a module.
type Options struct {
	Optimize bool
	// Strict and JSXImportSource are the settings of the file's project.
	Strict          bool
	JSXImportSource string
	// CurrentFile, if set, gives the name by which macros know the file, in place of its path.
	CurrentFile func() string
	Importer    Importer
	// Syntax, if set, is where the forms come from. Its errors and warnings become the module's.
	Syntax *reader.Tree
	// Cancelled, unless nil, halts the expansion without a diagnostic once it is true.
	Cancelled *atomic.Bool
	// Engine starts the engine for procedural macros. It is called at most once.
	Engine func() Engine
	// Generate gives the JavaScript of some forms, for the macro compiled.
	Generate func(*core.Block) string
	// Index asks for an Index. As editors want all of a file, a runaway macro then halts only its top-level form.
	Index bool
	// Trace, if set, sees each macro call and what it became.
	Trace func(call, result *reader.Form, builtIn bool)
}

// A Module is one file. Once expanded it is read-only.
type Module struct {
	core        *core.Module
	forms       []*reader.Form
	options     Options
	top         *scope
	serial      int64 // names the module to the engine
	diagnostics []*source.Diagnostic
	errors      int
	expanded    bool
	broken      bool // unreadable or given up on, so it exports whatever it is asked for

	imported  []*Module
	used      []*Module // whose macros or compile-time code its expansion ran
	templates []*template
	index     *Index // nil unless it was asked for
	exportTable
	hiddenExports
}

var moduleSerial atomic.Int64

// NewModule returns a module that has yet to be expanded.
func NewModule(file *source.File, forms []*reader.Form, options Options) *Module {
	m := &Module{
		core:    &core.Module{File: file, Rank: 1, Body: &core.Block{}},
		forms:   forms,
		options: options,
		serial:  moduleSerial.Add(1),
	}
	m.top = &scope{parent: loadLibrary().public, module: m, top: true}
	m.top.host, m.top.cursor = m.top, new(order)
	if len(forms) > maxListedEntries {
		m.top.index = newNameIndex(len(forms))
	}
	if options.Index {
		m.index = newIndex(m)
	}
	return m
}

// Broken stands for a file that could not be read, so that its importers add no errors of their own.
func Broken(file *source.File) *Module {
	m := NewModule(file, nil, Options{})
	m.expanded, m.broken = true, true
	return m
}

// Expand expands modules that import one another in a cycle, or one that is in no cycle.
func Expand(group ...*Module) {
	expanders := make([]*expander, len(group))
	items := make([][]*item, len(group))
	for i, m := range group {
		expanders[i] = newExpander(m)
		expanders[i].uses = make([]use, 0, min(len(m.core.File.Text)/bytesPerUse, maxExpectedUses))
		expanders[i].reportSyntax(m.options.Syntax)
		items[i] = expanders[i].declareBody(expanders[i].itemsOf(m.forms))
	}
	for _, x := range expanders {
		x.linkKnownImports()
	}
	for i, x := range expanders {
		x.module.core.Body = x.topLevel(items[i])
		x.resolveExports()
	}
	for _, x := range expanders {
		x.linkImports()
	}
	for _, x := range expanders {
		x.publishExports()
	}
	for _, x := range expanders {
		x.noteForeignParameters()
		x.freezeConstants()
		x.checkIndexSyntax()
		x.checkEffects()
		x.checkUses()
		x.sortDiagnostics()
	}
	finishIndexes(expanders)
	for i, m := range group {
		m.broken = expanders[i].halted || expanders[i].runaways != nil || m.options.Syntax != nil && len(m.options.Syntax.Errors) > 0
		m.expanded, m.forms, m.options.Syntax = true, nil, nil
	}
}

func (x *expander) topLevel(items []*item) *core.Block {
	body := x.expandBody(items)
	x.discard(body[:max(len(body)-1, 0)]...) // eval and the REPL show the last
	x.settleLateNames(x.scope)
	if x.session == nil {
		body = cutDirectives(body, &x.module.core.Directives)
	}
	return &core.Block{Hoisted: x.scope.hoisted, Body: x.afterPrologue(body)}
}

func (x *expander) afterPrologue(body []core.Node) []core.Node {
	if x.prologue != nil {
		body, x.prologue = append(x.prologue, body...), nil
	}
	return body
}

func (x *expander) sortDiagnostics() {
	slices.SortStableFunc(x.module.diagnostics, func(a, b *source.Diagnostic) int {
		return cmp.Compare(a.Pos, b.Pos)
	})
}

// Core returns the expanded program. It is meaningless if the module failed.
func (m *Module) Core() *core.Module { return m.core }

// Diagnostics returns the module's errors and warnings in source order.
func (m *Module) Diagnostics() []*source.Diagnostic { return m.diagnostics }

// Failed reports whether the module has errors.
func (m *Module) Failed() bool { return m.errors > 0 || m.broken }

// Uses returns the other modules whose macros or compile-time code this one's expansion ran.
func (m *Module) Uses() []*Module { return m.used }

func (m *Module) use(other *Module) {
	if other != m && !slices.Contains(m.used, other) {
		m.used = append(m.used, other)
	}
}

// owners indexes m, and all that it imports, by their core modules.
func (m *Module) owners() map[*core.Module]*Module {
	owners := map[*core.Module]*Module{}
	for _, other := range m.reachable() {
		owners[other.core] = other
	}
	return owners
}

// reachable returns m, then all that it imports, directly or not.
func (m *Module) reachable() []*Module {
	all := []*Module{m}
	seen := map[*Module]bool{m: true}
	for i := 0; i < len(all); i++ {
		for _, next := range all[i].imported {
			if !seen[next] {
				seen[next] = true
				all = append(all, next)
			}
		}
	}
	return all
}
