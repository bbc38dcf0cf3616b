// Package core defines the language that the expander produces and codegen consumes.
//
// Macros are gone and every name is resolved: a variable is a *Binding and a jump
// target a *Label, so nothing downstream looks a name up. Every node is an expression
// with a value and may stand in any operand position; operands run left to right.
// Nodes form a tree, and are read-only once their module is expanded, since modules and
// the library are shared between goroutines.
package core

import "github.com/hqlc/hqlc/internal/source"

// BindingKind says how a binding came to be.
type BindingKind uint8

// The kinds of binding.
const (
	Variable  BindingKind = iota // let, var, a parameter, a pattern's name, a class or enum
	Constant                     // const, def
	Func                         // the name of a Function
	Temporary                    // made by the compiler; Name is only a suggestion
	Subject                      // the value of a match; codegen numbers these match_0, match_1, ...
	Imported                     // a name in one of Owner's Imports
	Global                       // of the JavaScript host; Name is in JavaScript spelling
)

// A Binding is one variable. Its flags are final once its module is expanded.
type Binding struct {
	Name     string // in HQL spelling
	Kind     BindingKind
	Assigned bool // an Assign targets it (a Recur does not count)
	Captured bool // a Function or class member nested in its scope refers to it
	Marked   bool // a macro introduced the name, so it gives way to the user's own
	Foreign  bool // its value is imported from JavaScript, or comes of a call or path on one that is
	Pos      source.Pos
	Owner    *Module // nil for a Global
	Index    int32   // dense within Owner, for side tables
	Init     Node    // the Function that it names, or the value that a Let gives this name alone; nil if unknown

	Origin     *Binding    // what an Imported name is in its own HQL module; nil if it is from JavaScript or a namespace
	Definition *Definition // set for a top-level name that a form of the file declares
}

// Resolved follows imports to the binding that holds the value.
func (b *Binding) Resolved() *Binding {
	for b.Origin != nil {
		b = b.Origin
	}
	return b
}

// A Definition is a top-level declaration that can be compiled without the rest of its file.
// That is how output carries only the library functions that it reaches, and how a macro
// body reaches its helpers.
type Definition struct {
	Owner *Module
	Order int // among Owner's definitions
	// Node expands the declaration on first use. It gives a Let or a declared Function, or
	// a Block that opens no scope and holds several; nil if that failed or is under way.
	Node func() Node
}

// A Label is the target of jumps: a loop or a Labeled.
type Label struct {
	Name string // in HQL spelling; empty unless the user named it
}
