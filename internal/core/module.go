package core

import (
	"slices"

	"github.com/hqlc/hqlc/internal/source"
)

// A Module is an expanded file, or the library.
type Module struct {
	File       *source.File // nil for the library
	Library    bool
	Rank       int      // 0 for the library; otherwise above that of every module that it imports outside a cycle
	Bindings   int32    // how many Binding.Index values are taken
	Directives []string // such as "use client"
	Imports    []*Import
	Exports    []Export
	Body       *Block
	Types      Types
}

// NewBinding returns a binding owned by m.
func (m *Module) NewBinding(name string, kind BindingKind, pos source.Pos) *Binding {
	m.Bindings++
	return &Binding{Name: name, Kind: kind, Pos: pos, Owner: m, Index: m.Bindings - 1}
}

// An Import is one module that this one loads. With no names it is loaded for its effects.
type Import struct {
	Pos        source.Pos
	Specifier  string
	Attributes []Attribute
	Names      []ImportName
	Namespace  *Binding
	ExportAll  bool // export * from it
}

// An Attribute says how to load an import, as type: "json" does.
type Attribute struct{ Key, Value string }

// IsJSON reports whether the module is a parsed JSON file.
func (i *Import) IsJSON() bool { return slices.Contains(i.Attributes, JSONAttribute) }

// JSONAttribute is what an import of a JSON file needs.
var JSONAttribute = Attribute{Key: "type", Value: "json"}

// An ImportName binds one export of another module.
type ImportName struct {
	External string // as JavaScript sees it; not always an identifier
	Local    *Binding
}

// An Export publishes a top-level, imported or library binding.
type Export struct {
	External string // as JavaScript sees it; not always an identifier
	Local    *Binding
}

// A Library finds the library's definitions by name, the private ones too.
type Library interface {
	Lookup(name string) *Binding
	Defines(name string) bool
}
