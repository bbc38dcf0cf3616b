package driver

import "github.com/hqlc/hqlc/reader"

// Peek returns a file only to follow its imports. It is not expanded, so no macro runs, and it need not exist.
func (b *Build) Peek(name string) *Module { return b.module(b.RealPath(name), name, nil) }

// PeekImport returns the HQL file that m means by a specifier, and its forms as read. Both may be nil.
func (m *Module) PeekImport(specifier string) (*Module, []*reader.Form) {
	imported := m.imported(specifier)
	if imported == nil {
		return nil, nil
	}
	if imported.load(); imported.syntax.tree == nil {
		return imported, nil
	}
	return imported, imported.syntax.tree.Forms
}
