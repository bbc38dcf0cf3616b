package driver

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
)

// An outcome is the result of compiling one file, with all that the result depends on.
type outcome struct {
	core        *core.Module
	diagnostics []*source.Diagnostic
	failed      bool // this file or one that it imports has an error
	signature   string
	forwards    bool // it exports names of other files, so its signature depends on theirs

	requests
	peers  []*outcome          // of its whole component
	probes []probe             // one for each specifier that names a file
	uses   map[string]*outcome // by path: the modules outside its component whose compile-time code ran

	mu      sync.Mutex
	outputs map[outputKey]*output
}

// A probe is what a specifier led to.
type probe struct {
	specifier string
	static    bool
	target    target
	signature string // of a static import of HQL from outside the component
}

// conclude records the outcome of expandAnew.
func (c *component) conclude(requests []requests, crash *source.Diagnostic) {
	peers := make([]*outcome, len(c.members))
	failed := crash != nil
	for i, m := range c.members {
		o := &outcome{requests: requests[i], peers: peers}
		peers[i] = o
		switch {
		case m.syntax.problem != nil:
			o.diagnostics, failed = []*source.Diagnostic{m.syntax.problem}, true
		case crash != nil && i == 0:
			o.diagnostics = []*source.Diagnostic{crash}
		case crash == nil:
			o.core, o.diagnostics = m.expansion.module.Core(), m.expansion.module.Diagnostics()
			failed = failed || m.expansionFailed()
			if late := guard(m.File(), func() { m.describeExports(o) }); late != nil {
				o.diagnostics, failed = append(o.diagnostics, late), true
			}
		}
		m.describeInputs(o)
		for _, imported := range m.staticImports(o) {
			failed = failed || imported.component != c && imported.outcome.Load().failed
		}
	}
	for i, m := range c.members {
		peers[i].failed = failed
		m.outcome.Store(peers[i])
	}
	if !failed { // the last good outcome is the one worth having when the error is put right
		c.remember()
	}
}

func (c *component) remember() {
	for _, m := range c.members {
		m.build.compiler.remember(m.Path, record{m.syntax, m.outcome.Load(), m.expansion})
	}
}

// staticImports returns the HQL modules that m imports, by its own words or a macro's.
func (m *Module) staticImports(o *outcome) []*Module {
	if !o.generated {
		return m.imports
	}
	modules := slices.Clone(m.imports)
	for _, specifier := range o.static {
		if imported := m.imported(specifier); imported != nil {
			modules = append(modules, imported)
		}
	}
	return modules
}

// describeExports works out the signature: all that an importer can learn of m without running its code.
func (m *Module) describeExports(o *outcome) {
	if m.expansionFailed() {
		return
	}
	var signature strings.Builder
	for _, export := range m.expansion.module.Exports() {
		signature.WriteString(export.Name)
		if export.Macro {
			signature.WriteString("\x00macro")
		}
		if home := m.build.moduleOf(export.Home); home != nil && home != m {
			o.forwards = true
			signature.WriteString("\x00" + home.Path)
		}
		signature.WriteString("\x00" + export.HomeName + "\x00" + export.Traits + "\n")
	}
	o.forwards = o.forwards || o.keys != nil
	exportsNamespace := false
	for _, export := range o.core.Exports {
		b := export.Local.Resolved()
		exportsNamespace = exportsNamespace || b.Kind == core.Imported
		fmt.Fprintf(&signature, "%s\x00%s\x00%d %t %t ", export.External, b.Name, b.Kind, b.Assigned, b.Owner != nil && b.Owner.Library)
		describeValue(&signature, b.Init)
	}
	for _, imported := range o.core.Imports {
		if imported.ExportAll {
			o.forwards = true
			fmt.Fprintf(&signature, "* %s\n", imported.Specifier)
		}
	}
	if exportsNamespace { // or so it may be, and then the names in it can be reached through m
		o.forwards = true
		for _, imported := range m.staticImports(o) {
			if imported.component == m.component {
				signature.WriteString(imported.File().Text)
			} else {
				fmt.Fprintf(&signature, "%s %x\n", imported.Path, sha256.Sum256([]byte(imported.outcome.Load().signature)))
			}
		}
	}
	o.signature = signature.String()
}

// describeValue writes what the compiler may assume about a name from the value that it was given.
func describeValue(signature *strings.Builder, init core.Node) {
	switch init := init.(type) {
	case *core.Literal:
		fmt.Fprintf(signature, "%d %x %q\n", init.Kind, init.Number, init.Text)
	case *core.Function:
		fmt.Fprintf(signature, "fn %d %t %t %t %t\n", len(init.Params), init.Rest != nil, init.Async, init.Generator, init.UsesThis)
	default:
		fmt.Fprintf(signature, "%T\n", init)
	}
}

func (m *Module) describeInputs(o *outcome) {
	for i, specifier := range slices.Concat(o.static, o.dynamic) {
		if IsPath(specifier) {
			o.probes = append(o.probes, m.probe(specifier, i < len(o.static)))
		}
	}
	if o.core == nil {
		return
	}
	for _, expanded := range m.expansion.module.Uses() {
		if used := m.build.moduleOf(expanded); used != nil && used.component != m.component {
			if o.uses == nil {
				o.uses = map[string]*outcome{}
			}
			o.uses[used.Path] = used.outcome.Load()
		}
	}
}

func (m *Module) probe(specifier string, static bool) probe {
	p := probe{specifier: specifier, static: static, target: m.resolve(specifier)}
	isTarget := func(peer *Module) bool { return peer.Path == p.target.path }
	if static && IsHQL(specifier) && !slices.ContainsFunc(m.component.members, isTarget) {
		if o := m.build.outcomeAt(p.target.path); o != nil {
			p.signature = o.signature
		}
	}
	return p
}

// outcomeAt returns nil unless the file is settled.
func (b *Build) outcomeAt(path string) *outcome {
	b.mu.Lock()
	defer b.mu.Unlock()
	if m := b.modules[path]; m != nil {
		return m.outcome.Load()
	}
	return nil
}

// unaffected reports whether the members' outcomes from an earlier Build still hold.
func (c *component) unaffected() bool {
	for i, m := range c.members {
		o := m.previous.outcome
		// What a macro would import cannot be known, and so not settled, without running it.
		if o == nil || o.generated || len(o.peers) != len(c.members) || o.peers[0] != c.members[0].previous.outcome || o.peers[i] != o {
			return false
		}
		for _, p := range o.probes {
			if p != m.probe(p.specifier, p.static) {
				return false
			}
		}
		for specifier, before := range o.keys {
			if now, err := m.jsonKeys(specifier); err != nil || !slices.Equal(now, before) {
				return false
			}
		}
		for path, used := range o.uses {
			if m.build.outcomeAt(path) != used {
				return false
			}
		}
	}
	return !slices.ContainsFunc(c.imports, func(imported *component) bool { return imported.members[0].Failed() })
}

// expansionsCurrent reports whether the earlier expansions point only into those that this Build uses.
func (c *component) expansionsCurrent() bool {
	for _, m := range c.members {
		if !slices.EqualFunc(m.imports, m.previous.expansion.against, func(imported *Module, against *macro.Module) bool {
			if imported.component == c {
				return imported.previous.expansion.module == against
			}
			return imported.expansion.module == against
		}) {
			return false
		}
	}
	return true
}
