package driver

import (
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/internal/unused"
)

// Unused returns the warnings about the names in m that nothing reads. They are no part of its
// Diagnostics, as only some tools show them. The Compiler must not be one that optimises.
func (m *Module) Unused() []*source.Diagnostic {
	e := m.entry.Load()
	e.unusedOnce.Do(func() { e.unused = m.findUnused() })
	return e.unused
}

func (m *Module) findUnused() (warnings []*source.Diagnostic) {
	if module := m.Core(); module != nil && !m.IsInstalled() {
		// What is left of a faulty file need not hang together, and it has errors to show.
		if crash := guard(m.File(), func() { warnings = unused.Find(m.syntax.tree.Forms, module) }); crash != nil && !m.Failed() {
			return []*source.Diagnostic{crash}
		}
	}
	return warnings
}
