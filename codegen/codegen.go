// Package codegen turns core forms into JavaScript.
//
// Every core form is an expression, and JavaScript's loops, try and jumps are not. So each form
// is lowered either for its value, giving an expression after emitting any statements that must
// run first, or into a destination: an effect, a return or a variable. The one invariant is that
// the expression for a value is evaluated before any later statement runs. Where a later operand
// emits statements, the earlier ones are therefore saved in temporaries, unless their value
// cannot change (operands.go).
//
// One pass before lowering finds the tail calls, and the forms that need statements or that a
// jump escapes (analysis.go). Core forms are shared and never written to. Names are left to
// package js, which picks them once the tree is complete; that is why a scope's declarations
// can be moved into the scope around it without a thought for capture.
// The top-level functions and methods of a large module are lowered in parallel (parallel.go).
package codegen

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
	"github.com/hqlc/hqlc/internal/source"
)

// Options say how to generate code.
type Options struct {
	Optimize, SourceMap bool
	Library             core.Library
	// Body, unless nil, takes the place of the module's own.
	Body *core.Block
	// LibrarySpecifier is the module to import library definitions from. If it is empty, those
	// that the code reaches are put at the top of the output.
	LibrarySpecifier string
	// ForBundler guards against the ways in which bundlers change what a module does.
	ForBundler bool
	// ImportPatterns lets a bundler take any computed dynamic import for a pattern of files.
	ImportPatterns bool
	// Extension, unless empty, replaces .hql at the end of a computed dynamic import.
	Extension string
	// Rewrite, unless nil, changes the specifiers of imports and of literal dynamic imports.
	// Its calls never overlap.
	Rewrite func(specifier string) string
	// SourceName is what the source map calls the file.
	SourceName string
	// Footer is a comment to end a module with, such as the link to that map.
	Footer string
	// Report, unless nil, is a function to call with the value of the module's last form.
	Report core.Node
	// File is the text of a Session's input, for its source map.
	File *source.File
}

// Output is generated code.
type Output struct {
	Code, SourceMap string
	Library         []*core.Binding // the library definitions that it refers to directly, by name
	Needs           Features
}

// Features is a set of JavaScript features that not every engine has.
type Features uint8

// The features.
const (
	TopLevelAwait Features = 1 << iota
	AsyncGenerator
	DynamicImport
	ImportMeta
	ModuleSyntax
)

// Module compiles m to an ES module.
func Module(m *core.Module, o Options) Output {
	c := newLowerer(o)
	c.module, c.own, c.mapped = m, make([]variable, m.Bindings), o.SourceMap && m.File != nil
	program := &js.Program{Directives: m.Directives, Footer: o.Footer}
	for _, imported := range m.Imports {
		program.Imports = append(program.Imports, c.importOf(imported))
	}
	for _, export := range m.Exports {
		c.variable(export.Local).exported = true
		program.Exports = append(program.Exports, js.Alias{External: export.External, Local: c.ref(export.Local, 0).Symbol})
	}
	forms := cmp.Or(o.Body, m.Body)
	c.analyse(forms)
	c.analyse(o.Report)
	c.findWaiting(forms)
	if o.Report == nil {
		c.blockBody(forms, effect)
	} else {
		value := c.saved(c.blockValue(forms))
		c.discard(0, &js.Call{Callee: c.value(o.Report), Args: []js.Expr{value}})
	}
	body := c.takeScope(0)
	c.finishFunctions()

	direct := byName(c.libraryUses)
	if o.LibrarySpecifier == "" {
		body = append(c.definitions(c.reachBindings(direct)), body...)
	} else if len(direct) > 0 {
		library := js.Import{Specifier: o.LibrarySpecifier, Names: c.aliases(direct)}
		program.Imports = slices.Insert(program.Imports, 0, library)
	}
	program.Body = append(c.helpers, body...)
	return c.print(program, m.File, direct)
}

// LibraryModule compiles a module that exports roots, each under its JavaScript spelling, and
// holds all that they reach. A bundler can drop whatever its importers do not use.
func LibraryModule(roots []*core.Binding, o Options) Output {
	c := newLowerer(o)
	c.shakable = true
	roots = byName(roots)
	body := c.definitions(c.reachBindings(roots))
	return c.print(&js.Program{Body: append(c.helpers, body...), Exports: c.aliases(roots)}, nil, roots)
}

// byName returns the distinct bindings of a list, in order of name.
func byName(bindings []*core.Binding) []*core.Binding {
	return slices.Compact(slices.SortedStableFunc(slices.Values(bindings), func(a, b *core.Binding) int {
		return cmp.Compare(a.Name, b.Name)
	}))
}

func (c *lowerer) aliases(library []*core.Binding) []js.Alias {
	aliases := make([]js.Alias, len(library))
	for i, b := range library {
		aliases[i] = js.Alias{External: core.Spelling(b.Name), Local: c.variable(b).symbol}
	}
	return aliases
}

func (c *lowerer) importOf(from *core.Import) js.Import {
	imported := js.Import{Pos: c.at(from.Pos), Specifier: c.rewrite(from.Specifier), Attributes: from.Attributes, ExportAll: from.ExportAll}
	if from.Namespace != nil {
		imported.Namespace = c.variable(from.Namespace).symbol
		c.initialised(from.Namespace)
	}
	for _, name := range from.Names {
		imported.Names = append(imported.Names, js.Alias{External: name.External, Local: c.variable(name.Local).symbol})
	}
	return imported
}

func (c *lowerer) rewrite(specifier string) string {
	if c.options.Rewrite == nil {
		return specifier
	}
	if c.parent != nil {
		c.parent.mutex.Lock()
		defer c.parent.mutex.Unlock()
	}
	return c.options.Rewrite(specifier)
}

func (c *lowerer) print(program *js.Program, file *source.File, library []*core.Binding) Output {
	if len(program.Imports)+len(program.Exports) > 0 {
		c.needs |= ModuleSyntax
	}
	if !c.options.SourceMap {
		file = nil
	}
	code, sourceMap := js.Print(program, file, c.options.SourceName)
	return Output{Code: code, SourceMap: sourceMap, Library: library, Needs: c.needs}
}
