package driver

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/fuse"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// A cache entry is the result of compiling one file, with all that the result depends on.
type cacheEntry struct {
	core          *core.Module
	diagnostics   []*source.Diagnostic
	failed        bool // this file or one that it imports has an error
	configuration configuration
	signature     string
	forwards      bool // it exports names of other files, so its signature depends on theirs

	requests
	peers        []*cacheEntry          // of its whole component
	dependencies []dependency           // one for each specifier
	uses         map[string]*cacheEntry // by path: the modules outside its component whose compile-time code ran

	unusedOnce sync.Once
	unused     []*source.Diagnostic

	mu      sync.Mutex
	outputs map[outputKey]*output
}

// A dependency is what a specifier led to.
type dependency struct {
	specifier  string
	static     bool
	resolution resolution
	signature  string // of a static import of HQL from outside the component
}

// conclude records the entry of expandAnew.
func (c *component) conclude(requests []requests, crash *source.Diagnostic) {
	peers := make([]*cacheEntry, len(c.members))
	failed := crash != nil
	for i, m := range c.members {
		e := &cacheEntry{configuration: m.configuration, requests: requests[i], peers: peers}
		peers[i] = e
		switch {
		case m.syntax.problem != nil:
			e.diagnostics, failed = []*source.Diagnostic{m.syntax.problem}, true
		case crash != nil && i == 0:
			e.diagnostics = []*source.Diagnostic{crash}
		case crash == nil:
			e.core, e.diagnostics = m.expanded.module.Core(), m.expanded.module.Diagnostics()
			failed = failed || m.expansionFailed()
			if late := guard(m.File(), func() { m.describeExports(e) }); late != nil {
				e.diagnostics, failed = append(e.diagnostics, late), true
			}
		}
		if m.IsInstalled() { // its user can do nothing about a warning
			e.diagnostics = slices.DeleteFunc(slices.Clone(e.diagnostics), func(d *source.Diagnostic) bool { return d.Warning })
		}
		if m.settingProblems != nil {
			e.diagnostics, failed = slices.Concat(m.settingProblems, e.diagnostics), true
		}
		m.describeInputs(e)
		for _, imported := range m.staticImports(e) {
			failed = failed || imported.component != c && imported.entry.Load().failed
		}
	}
	for i, m := range c.members {
		if peers[i].failed = failed; failed { // nothing is promised of what it exports
			peers[i].signature = fmt.Sprint("failure ", failures.Add(1))
		}
		m.entry.Store(peers[i])
	}
	c.remember()
}

var failures atomic.Int64

func (c *component) remember() {
	if c.members[0].build.Err() != nil {
		return
	}
	for _, m := range c.members {
		m.build.compiler.remember(m.Path, record{m.syntax, m.entry.Load(), m.expanded})
	}
}

// staticImports returns the HQL modules that m imports, by its own words or a macro's.
func (m *Module) staticImports(e *cacheEntry) []*Module {
	if !e.generated {
		return m.imports
	}
	modules := slices.Clone(m.imports)
	for _, specifier := range e.static {
		if imported := m.imported(specifier); imported != nil {
			modules = append(modules, imported)
		}
	}
	return modules
}

// describeExports works out the signature: all that an importer can learn of m without running its code.
func (m *Module) describeExports(e *cacheEntry) {
	if m.expansionFailed() {
		return
	}
	var signature strings.Builder
	for _, export := range m.expanded.module.Exports() {
		signature.WriteString(export.Name)
		if export.Macro {
			signature.WriteString("\x00macro")
		}
		if home := m.build.moduleOf(export.Home); home != nil && home != m {
			e.forwards = true
			signature.WriteString("\x00" + home.Path)
		}
		signature.WriteString("\x00" + export.HomeName + "\x00" + export.Traits + "\n")
	}
	e.forwards = e.forwards || e.keys != nil
	exportsNamespace := false
	for _, export := range e.core.Exports {
		b := export.Local.Resolved()
		exportsNamespace = exportsNamespace || b.Kind == core.Imported
		fmt.Fprintf(&signature, "%s\x00%s\x00%d %t %t ", export.External, b.Name, b.Kind, b.Assigned, b.Owner != nil && b.Owner.Library)
		describeValue(&signature, b.Init)
	}
	for _, imported := range e.core.Imports {
		if imported.ExportAll {
			e.forwards = true
			fmt.Fprintf(&signature, "* %s\n", imported.Specifier)
		}
	}
	if exportsNamespace { // or so it may be, and then the names in it can be reached through m
		e.forwards = true
		for _, imported := range m.staticImports(e) {
			if imported.component == m.component {
				signature.WriteString(imported.File().Text)
			} else {
				fmt.Fprintf(&signature, "%s %x\n", imported.Path, sha256.Sum256([]byte(imported.entry.Load().signature)))
			}
		}
	}
	e.signature = signature.String()
}

// describeValue writes what the compiler may assume about a name from the value that it was given.
func describeValue(signature *strings.Builder, init core.Node) {
	switch init := init.(type) {
	case *core.Literal:
		fmt.Fprintf(signature, "%d %x %q\n", init.Kind, init.Number, init.Text)
	case *core.Function:
		fmt.Fprintf(signature, "fn %d %t %t %t %t %t\n", len(init.Params), init.Rest != nil, init.Async, init.Generator,
			init.UsesThis, fuse.MayGiveSequence(init))
	default:
		fmt.Fprintf(signature, "%T\n", init)
	}
}

func (m *Module) describeInputs(e *cacheEntry) {
	for i, specifier := range slices.Concat(e.static, e.dynamic) {
		e.dependencies = append(e.dependencies, m.dependency(specifier, i < len(e.static)))
	}
	var ran []*Module
	for _, expanded := range m.expanded.module.Uses() {
		ran = append(ran, m.build.moduleOf(expanded))
	}
	if m.expansionFailed() { // it may have been stopped in the code of any of its imports
		ran = walk(m.staticImports(e), func(imported *Module) []*Module {
			if imported.component == m.component {
				return imported.imports
			}
			return imported.staticImports(imported.entry.Load())
		})
	}
	for _, used := range ran {
		if used != nil && used.component != m.component {
			if e.uses == nil {
				e.uses = map[string]*cacheEntry{}
			}
			e.uses[used.Path] = used.entry.Load()
		}
	}
}

func (m *Module) dependency(specifier string, static bool) dependency {
	d := dependency{specifier: specifier, static: static, resolution: m.resolve(specifier)}
	isTarget := func(peer *Module) bool { return peer.Path == d.resolution.path }
	if static && d.resolution.isHQL && !slices.ContainsFunc(m.component.members, isTarget) {
		if e := m.build.entryAt(d.resolution.path); e != nil {
			d.signature = e.signature
		}
	}
	return d
}

// entryAt returns nil unless the file is settled.
func (b *Build) entryAt(path string) *cacheEntry {
	b.mu.Lock()
	defer b.mu.Unlock()
	if m := b.modules[path]; m != nil {
		return m.entry.Load()
	}
	return nil
}

// unaffected reports whether the members' entries from an earlier Build still hold.
func (c *component) unaffected() bool {
	for i, m := range c.members {
		e := m.previous.entry
		// What a macro would import cannot be known, and so not settled, without running it.
		if e == nil || e.generated || len(e.peers) != len(c.members) || e.peers[0] != c.members[0].previous.entry || e.peers[i] != e {
			return false
		}
		if e.configuration != m.configuration {
			return false
		}
		for _, d := range e.dependencies {
			if d != m.dependency(d.specifier, d.static) {
				return false
			}
		}
		for specifier, before := range e.keys {
			if now, err := m.jsonKeys(specifier); err != nil || !slices.Equal(now, before) {
				return false
			}
		}
		for path, used := range e.uses {
			if m.build.entryAt(path) != used {
				return false
			}
		}
	}
	// An import that the expander never reached is not among the dependencies.
	return c.members[0].previous.entry.failed || !slices.ContainsFunc(c.imports, func(imported *component) bool { return imported.members[0].Failed() })
}

// expansionsCurrent reports whether the earlier expansions point only into those that this Build uses.
func (c *component) expansionsCurrent() bool {
	for _, m := range c.members {
		if !slices.EqualFunc(m.imports, m.previous.expanded.against, func(imported *Module, against *macro.Module) bool {
			if imported.component == c {
				return imported.previous.expanded.module == against
			}
			return imported.expanded.module == against
		}) {
			return false
		}
	}
	return true
}
