package core

import "github.com/hqlc/hqlc/internal/source"

// Types holds what a module says about types. It lies beside the nodes, since no JavaScript depends on it.
type Types struct {
	// Of has the annotation of a Pattern, of the result of a *Function, and of a field by its Key.
	Of map[any]*Type
	// Parameters has the <T, U> of a *Function or a *Class, and Arguments those that follow a name in use.
	Parameters, Arguments map[any]*Type
	Arities               map[*Function][]*Function // the clauses, which share their nodes with the whole
	Enums                 map[*Binding]*Enum
	Declarations          []*TypeDeclaration
	Imports               []TypeImport
}

// A Type is an annotation, in TypeScript's syntax.
type Type struct {
	source.Span
	Parts    []TypePart
	Optional bool // it was written Type?
}

// A TypePart is a stretch of a Type.
type TypePart struct {
	Text    string
	Kind    TypePartKind
	Applied bool // type arguments follow this name
}

// TypePartKind tells the parts of a type that depend on where it is printed from the rest.
type TypePartKind uint8

// The kinds of part.
const (
	TypeSyntax    TypePartKind = iota
	TypeName                   // in HQL spelling
	TypeParameter              // a name that is being declared
	TypeValue                  // the name after typeof
	TypeSpecifier              // of import("…"), unquoted
)

// DeclarationKind says which form a TypeDeclaration was.
type DeclarationKind uint8

// The kinds of declaration.
const (
	Alias DeclarationKind = iota
	Interface
	Ambient  // a global, and its type
	Overload // a function, and one of its signatures
)

// A TypeDeclaration is a form that produces no code.
type TypeDeclaration struct {
	Kind             DeclarationKind
	Name, Doc        string
	Pos              source.Pos // of the name
	Parameters, Type *Type      // the first may be nil
	Extends          []*Type
	Local            bool // it is not at the top level
}

// A TypeImport gives a type of another module, or with no Specifier one of this module, a name.
type TypeImport struct {
	Pos                 source.Pos
	Specifier, Name, As string
	IsExport            bool // the name is for importers, and not for this module
}

// An Enum is an enum as it was written.
type Enum struct {
	Parameters *Type
	Cases      []EnumCase
	HasFields  bool
}

// An EnumCase has a Value or, in an enum with fields, Fields.
type EnumCase struct {
	Name   string
	Value  Node
	Fields []*Binding
}
