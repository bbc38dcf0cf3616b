// Package typescript describes a module to TypeScript, in two ways.
//
// Declarations gives the .d.ts file of its output. It infers nothing: what has no annotation is any,
// or has the type of its literal.
//
// ShadowOf gives a program that is checked in the module's stead, and never run. It is printed straight
// from the core forms, since it need keep only their types: not their order of evaluation, nor a jump
// out of an operand. Two devices keep it from faulting code that has no annotations.
//
//   - It is quiet by default. TypeScript places an error at the start of a node, and is told to ignore
//     all but the audible tokens, which start arguments, the names of members and annotated values.
//     So what a macro or the pattern compiler makes need not be well typed.
//   - A value is typed if its type comes of an annotation, and is then checked as TypeScript would. Any
//     other passes through the library's loose, which removes nil, and makes any of a type that
//     TypeScript's own users would narrow with a cast.
package typescript

import (
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A module holds what both printers need.
type module struct {
	*core.Module
	facts
	rewrite func(specifier string) string

	top     map[string]*core.Binding // by HQL name
	names   map[*core.Binding]string
	visible map[string]bool // the identifiers in scope
	needed  []*core.Binding // top-level names that types mention, with repeats
	library map[string]bool // the entries that are used
}

// namespace holds the library's types in each file that needs them.
const namespace = "hql$"

func newModule(m *core.Module, rewrite func(string) string) *module {
	t := &module{
		Module: m, facts: gatherFacts(m), rewrite: rewrite,
		top: map[string]*core.Binding{}, names: map[*core.Binding]string{}, library: map[string]bool{},
		visible: map[string]bool{namespace: true, "globalThis": true, "undefined": true},
	}
	all := declaredIn(m.Body)
	for _, imported := range m.Imports {
		if imported.Namespace != nil {
			all = append(all, imported.Namespace)
		}
		for _, name := range imported.Names {
			all = append(all, name.Local)
		}
	}
	for _, wantsMarked := range [...]bool{false, true} { // the user's names come first
		for _, b := range all {
			if b.Marked == wantsMarked {
				if t.declare(b); t.top[b.Name] == nil {
					t.top[b.Name] = b
				}
			}
		}
	}
	return t
}

// declaredIn lists the variables of a block's scope.
func declaredIn(block *core.Block) []*core.Binding {
	all := append([]*core.Binding(nil), block.Hoisted...)
	for _, n := range block.Body {
		switch n := n.(type) {
		case *core.Let:
			if !n.Hoisted {
				core.PatternBindings(n.Target, func(b *core.Binding) { all = append(all, b) })
			}
		case *core.Function:
			if n.Declared {
				all = append(all, n.Name)
			}
		}
	}
	return all
}

// declare gives b an identifier that hides no other.
func (m *module) declare(b *core.Binding) {
	name := core.Spelling(b.Name)
	if m.visible[name] {
		name += "$" + strconv.Itoa(int(b.Index))
	}
	m.names[b], m.visible[name] = name, true
}

// global returns a way to name a global that the module may have hidden.
func (m *module) global(name string) string {
	if m.visible[name] && name != "globalThis" && name != "undefined" {
		return "globalThis." + name
	}
	return name
}

// propertyName returns name as the key of a member, an import or an export.
func propertyName(name string) string {
	if core.IsIdentifierName(name) {
		return name
	}
	return js.Quote(name)
}

// renaming returns "from as to", or one name for both.
func renaming(from, to string) string {
	if from == to {
		return propertyName(from)
	}
	return propertyName(from) + " as " + propertyName(to)
}

// comment returns a docstring as a JSDoc comment and a line end, or nothing if it is empty.
func comment(doc, indent string) string {
	if doc == "" {
		return ""
	}
	lines := js.DocLines(doc)
	if len(lines) == 1 {
		return indent + "/** " + lines[0] + " */\n"
	}
	text := indent + "/**\n"
	for _, line := range lines {
		text += strings.TrimRight(indent+" * "+line, " \t") + "\n"
	}
	return text + indent + " */\n"
}

func choose(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}
