package driver

import (
	"fmt"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/codegen"
	"github.com/hqlc/hqlc/internal/comptime"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/parallel"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// An expandedModule is a module as the expander left it.
type expandedModule struct {
	module  *macro.Module
	against []*macro.Module // the expansions of its static imports, into which it points
}

// settle gives each member its entry.
func (c *component) settle() {
	c.settleOnce.Do(func() {
		InParallel(c.imports, (*component).settle)
		if c.unaffected() {
			for _, m := range c.members {
				m.entry.Store(m.previous.entry)
			}
			return
		}
		c.expandOnce.Do(func() { c.conclude(c.expandAnew()) })
	})
}

// expand gives each member an expansion that an importer can be expanded against.
func (c *component) expand() {
	c.settle()
	c.expandOnce.Do(func() { // only a component that kept its entries gets here
		InParallel(c.imports, (*component).expand)
		if c.expansionsCurrent() {
			for _, m := range c.members {
				m.setExpanded(m.previous.expanded)
			}
			return
		}
		asked, crash := c.expandAnew()
		if !c.members[0].Failed() && (crash != nil || slices.ContainsFunc(c.members, (*Module).expansionFailed)) {
			c.conclude(asked, crash) // a macro need not do the same thing twice
			return
		}
		c.remember()
	})
}

func (m *Module) expansionFailed() bool { return m.expanded.module.Failed() }

func (m *Module) setExpanded(e *expandedModule) {
	m.expanded = e
	m.build.mu.Lock()
	defer m.build.mu.Unlock()
	m.build.owners[e.module] = m
}

// moduleOf returns the Module that has this expansion, or nil for the library.
func (b *Build) moduleOf(expanded *macro.Module) *Module {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.owners[expanded]
}

// expandAnew runs the expander. It returns what each member asked for.
func (c *component) expandAnew() (asked []requests, crash *source.Diagnostic) {
	InParallel(c.imports, (*component).expand)
	first := c.members[0]
	importers := make([]importer, len(c.members))
	if first.syntax.problem == nil { // a file that cannot be read imports nothing, so it is alone
		crash = c.runExpander(importers)
	}
	for i, m := range c.members {
		if crash != nil || m.syntax.problem != nil {
			m.setExpanded(&expandedModule{module: macro.Broken(m.syntax.file)})
		}
		asked = append(asked, importers[i].requests)
		importers[i] = importer{} // the expansion outlives this Build, and must not keep it alive
	}
	for _, m := range c.members {
		for _, imported := range m.imports {
			m.expanded.against = append(m.expanded.against, imported.expanded.module)
		}
	}
	return asked, crash
}

func (c *component) runExpander(importers []importer) *source.Diagnostic {
	b, file := c.members[0].build, c.members[0].File()
	select {
	case b.compiler.cores <- struct{}{}:
		defer func() { <-b.compiler.cores }()
	case <-b.ctx.Done():
		return cancelled(file)
	}
	supervisor := &supervisor{patience: stuckAfter}
	return supervisor.run(b.ctx, file, func() {
		group := make([]*macro.Module, len(c.members))
		for i, m := range c.members {
			importers[i].module = m
			options := m.options(&importers[i])
			supervisor.oversee(&options, m.File())
			if start, replace := options.Engine, b.Engine; replace != nil {
				options.Engine = func() macro.Engine { return replace(start) }
			}
			options.Syntax = m.syntax.tree
			group[i] = macro.NewModule(m.File(), m.syntax.tree.Forms, options)
			m.setExpanded(&expandedModule{module: group[i]})
		}
		macro.Expand(group...)
	})
}

// options returns those with which to expand m.
func (m *Module) options(importer macro.Importer) macro.Options {
	compiler, currentFile := m.build.compiler, m.currentFile() // the options outlive the Build
	return macro.Options{
		Optimize:        compiler.options.Optimize,
		Index:           compiler.options.ForEditor,
		Strict:          m.configuration.Strict,
		JSXImportSource: m.configuration.JSXImportSource,
		CurrentFile:     func() string { return currentFile },
		Importer:        importer,
		Engine:          func() macro.Engine { return comptime.New(compiler.options.Stderr) },
		Generate:        func(forms *core.Block) string { return codegen.Fragment(forms, macro.Library()) },
	}
}

// requests are the specifiers that the expander asked about.
type requests struct {
	static, dynamic []string
	keys            map[string][]string // by specifier: those of the JSON files under export *
	generated       bool                // a macro made an import of a file that the source does not name
}

// An importer serves the expansion of one module.
type importer struct {
	module *Module
	requests
}

func (in *importer) Import(specifier string) (*macro.Module, error) {
	m := in.module
	in.static = append(in.static, specifier)
	if err := in.resolve(specifier).err(); err != nil {
		return nil, err
	}
	imported := m.imported(specifier)
	if imported == nil {
		return nil, nil
	}
	if !slices.Contains(m.imports, imported) && !in.generate(imported) {
		in.static = in.static[:len(in.static)-1]
		return nil, fmt.Errorf("a macro cannot generate an import of %q, which in turn imports this file", specifier)
	}
	return imported.expanded.module, nil
}

// yieldCore lets another expansion run until the function that it returns is called.
func (b *Build) yieldCore() (reclaim func()) {
	<-b.compiler.cores
	return func() { b.compiler.cores <- struct{}{} }
}

func (in *importer) resolve(specifier string) resolution {
	if b := in.module.build; b.Resolver != nil { // which may wait for another compile
		defer b.yieldCore()()
	}
	return in.module.resolve(specifier)
}

// generate expands a module that discovery could not foresee. It fails if that needs the importer.
func (in *importer) generate(imported *Module) bool {
	in.generated = true
	b := in.module.build
	defer b.yieldCore()()
	b.discover([]*Module{imported})
	if imported.component == in.module.component {
		return true
	}
	if !b.addGenerated(in.module.component, imported.component) {
		return false
	}
	imported.component.expand()
	return true
}

func (in *importer) ImportLater(specifier string) (isHQL bool, err error) {
	in.dynamic = append(in.dynamic, specifier)
	r := in.resolve(specifier)
	return r.isHQL, r.err()
}

func (in *importer) Keys(specifier string) ([]string, error) {
	keys, err := in.module.jsonKeys(specifier)
	if in.keys == nil {
		in.keys = map[string][]string{}
	}
	in.keys[specifier] = keys
	return keys, err
}

func (in *importer) Specifier(target *macro.Module) string {
	m, path := in.module, in.module.build.moduleOf(target).Path
	for _, specifier := range in.static {
		if !IsPath(specifier) && m.Resolve(specifier) == path {
			return specifier // under two spellings, a bundler or a host might load it twice
		}
	}
	return RelativeSpecifier(filepath.Dir(m.Path), path)
}

// guard runs a stage, and reports a panic in it as an error in the file.
func guard(file *source.File, stage func()) (crash *source.Diagnostic) {
	defer func() {
		if cause := recover(); cause != nil {
			crash = InternalError(cause)
			crash.File = file
		}
	}()
	parallel.GrowStack()
	stage()
	return nil
}

// InternalError describes a panic. It is for the deferred function that recovered cause.
func InternalError(cause any) *source.Diagnostic {
	d := source.InternalError.Errorf(source.Pos(0), "internal compiler error: %v", cause).
		WithHint("this is a fault in hqlc; please report it with the program that caused it")
	_, frames, _ := strings.Cut(string(debug.Stack()), "\npanic(")
	places := 0
	for line := range strings.Lines(frames) {
		if strings.HasPrefix(line, "\t") && !strings.Contains(line, "/runtime/panic.go") && places < 4 {
			place, _, _ := strings.Cut(strings.TrimSpace(line), " +0x")
			d.Notes = append(d.Notes, source.Note{Message: "at " + filepath.Base(filepath.Dir(place)) + "/" + filepath.Base(place)})
			places++
		}
	}
	return d
}
