package macro

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/stdlib"
)

// An Index says what each symbol of a module came to mean. The expander keeps one if
// Options.Index is set. It is read-only once its module is expanded.
type Index struct {
	// Uses are in the order of expansion, which does not depend on how names are spelled. One place
	// may have many: a template's symbol has one for each call, and a macro may repeat an argument.
	Uses []Use
	// Keys are the places of symbols that were also taken as the name of a property, as in {k}.
	Keys []Place
	// Steps are the macro calls that are written in the file.
	Steps []Step

	module *Module
	sites  []site
	copies map[*reader.Form]Place // of each symbol that a template gave, where it is written
	recorder
}

// A Place is a span of a file. The zero value is nowhere.
type Place struct {
	File *source.File
	source.Span
}

// A Use is one occurrence of a name in the expanded program.
type Use struct {
	Name *Name
	// Place is where the symbol is written: in this file, or in a template of any. It is nowhere
	// for a symbol that a macro computed.
	Place Place
	// Pos is where it took effect in this file, which for a template's symbol is the call.
	Pos      source.Pos
	Declares bool
	// Guessed marks what a template was read to mean by itself. Its calls know better, if it has any.
	Guessed bool
}

// A Step is a macro call and its result.
type Step struct{ Call, Result *reader.Form }

// A Name is something that symbols can mean: a variable, a macro, or a name for another's.
type Name struct {
	Text      string
	Place     Place        // of the symbol that declares it; nowhere if it is built in, global or computed
	File      *source.File // in which the declaration took effect
	Pos       source.Pos   // and where
	Origin    *Name        // what an import, or a renamed export, stands for; nil if that is not HQL
	Specifier string       // of an import

	kind       NameKind // unless the denotation tells
	denotation *denotation
}

// NameKind says what sort of thing a Name is.
type NameKind uint8

// The kinds of name.
const (
	VariableName NameKind = iota
	ConstantName
	ParameterName // of a function, or of a rule of a macro
	FunctionName
	ClassName
	EnumName
	MacroName
	CoreFormName
	NamespaceName
	GlobalName
)

// Resolved follows imports to the name that has the definition.
func (n *Name) Resolved() *Name {
	for n.Origin != nil {
		n = n.Origin
	}
	return n
}

// BuiltIn reports whether n is the language's or the library's.
func (n *Name) BuiltIn() bool {
	return n.denotation != nil && n.denotation.scope != nil && n.denotation.scope.module.core.Library
}

// TopLevel reports whether other files could import n.
func (n *Name) TopLevel() bool {
	d := n.denotation
	return d != nil && d.scope == d.scope.module.top
}

// IsLocal reports whether n is declared inside a form, where only a macro could show it to another file.
func (n *Name) IsLocal() bool { return n.File != nil && !n.TopLevel() }

// IsPatternVariable reports whether n is a variable of a rule of syntax-rules.
func (n *Name) IsPatternVariable() bool { return n.denotation == nil && n.kind == ParameterName }

// IsPattern reports whether n is a pattern macro.
func (n *Name) IsPattern() bool { return n.Resolved().denotation.isPattern() }

// IsUndefined reports whether n is a global that no common host has.
func (n *Name) IsUndefined() bool {
	return n.Kind() == GlobalName && !isKnownGlobal(core.Spelling(n.Text))
}

// IsOperator reports whether n is built in, and is not spelled with letters.
func (n *Name) IsOperator() bool { return n.BuiltIn() && loadLibrary().operators[n.Text] }

// Declaration returns n's Place, or else the macro call that made it up. It is nowhere if n is built in or global.
func (n *Name) Declaration() Place {
	if n.Place.File != nil {
		return n.Place
	}
	return Place{n.File, n.Pos.Span()}
}

// LibraryFolder starts the path of a file of the library, which is not on disk.
const LibraryFolder = "hql:library/"

// LibraryDeclaration returns where the library defines n. It is nowhere for a core form, and for a program's own name.
func (n *Name) LibraryDeclaration() Place {
	if d := n.Resolved().denotation; d != nil {
		if form, found := d.libraryForm(); found {
			file, text, offset := stdlib.Locate(form)
			span := source.Span{Pos: source.Pos(offset), End: source.Pos(offset + len(form.Name))}
			return Place{&source.File{Path: LibraryFolder + file, Text: text}, span}
		}
	}
	return Place{}
}

// Definition returns the form that defines n, as macros left it. It is nil for a built-in name,
// a parameter, and a name among bindings.
func (n *Name) Definition() *reader.Form {
	switch d := n.Resolved().denotation; {
	case d == nil:
		return nil
	case d.macros != nil:
		return d.macros[len(d.macros)-1].definition
	default:
		return d.definition
	}
}

// Describe returns what there is to show of n.
func (n *Name) Describe() *Description {
	if d := n.Resolved().denotation; d != nil {
		return d.describe(n.Text)
	}
	return DescribeDefinition(nil, n.Text)
}

// Binding returns the variable of n, or nil.
func (n *Name) Binding() *core.Binding {
	if n.denotation == nil {
		return nil
	}
	return n.denotation.variable
}

// Kind returns the kind of what n resolves to.
func (n *Name) Kind() NameKind {
	n = n.Resolved()
	switch d := n.denotation; {
	case d == nil:
		return n.kind
	case d.macros != nil:
		return MacroName
	case d.namespace != nil:
		return NamespaceName
	case d.variable == nil:
		return CoreFormName
	case d.function:
		return FunctionName
	case d.variable.IsLibrary():
		return ClassName
	case d.enum != nil:
		return EnumName
	case isParameter(d):
		return ParameterName
	}
	switch n.Binding().Init.(type) {
	case *core.Function:
		return FunctionName
	case *core.Class:
		return ClassName
	}
	if n.Binding().Kind == core.Constant {
		return ConstantName
	}
	return VariableName
}

func isParameter(d *denotation) (found bool) {
	if fn := d.fn.node; fn != nil {
		core.PatternBindings(&core.ArrayPattern{Elements: fn.Params, Rest: fn.Rest}, func(b *core.Binding) {
			found = found || b == d.variable
		})
	}
	return found
}

// Members returns the exports of a namespace, if it is one of HQL's.
func (n *Name) Members() []*Name {
	if d := n.Resolved().denotation; d != nil && d.namespace != nil {
		return d.namespace.names()
	}
	return nil
}

func (ns *namespace) names() (names []*Name) {
	switch {
	case ns.pack != nil:
		for _, text := range ns.pack.names {
			names = append(names, builtInName(text, ns.pack.exports[text]))
		}
	case ns.module != nil:
		for _, e := range ns.module.visibleExports() {
			if e.indexed != nil {
				names = append(names, e.indexed)
			}
		}
	}
	return names
}

func builtInName(text string, d *denotation) *Name { return &Name{Text: text, denotation: d} }

// Index returns the index of an expanded module, or nil if none was kept.
func (m *Module) Index() *Index { return m.index }

// Copied yields the places of the template symbols that the module's macro calls made copies of.
// For those, the Uses say all there is to say, and a guess counts for nothing.
func (ix *Index) Copied() iter.Seq[Place] { return maps.Values(ix.copies) }

// Exports returns the names that the module offers.
func (ix *Index) Exports() []*Name { return (&namespace{module: ix.module}).names() }

// Packages returns the exports of each built-in package, by its specifier.
func Packages() map[string][]*Name {
	packages := map[string][]*Name{}
	for title, p := range loadLibrary().packages() {
		packages["@hql/"+title] = (&namespace{pack: p}).names()
	}
	return packages
}

// A site is a written form, and where the expander stood when it came to it.
type site struct {
	span  source.Span
	scope *scope
	fn    *function
}

// siteAt returns the innermost site around pos. Of equals the later is the further in.
func (ix *Index) siteAt(pos source.Pos) site {
	found := site{scope: ix.module.top}
	for _, s := range ix.sites {
		if s.span.Pos <= pos && pos <= s.span.End && s.span.Pos >= found.span.Pos {
			found = s
		}
	}
	return found
}

// Visible returns what a symbol written at pos could mean, from the innermost scope out to the
// built-in names. It is exact if the expander met a symbol there.
func (ix *Index) Visible(pos source.Pos) (names []*Name) {
	at, seen := ix.siteAt(pos), map[string]bool{}
	for s := at.scope; s != nil; s = s.parent {
		for _, text := range slices.Compact(namesIn(s)) {
			if name := at.meaning(s, text, pos); name != nil && !seen[text] {
				names, seen[text] = append(names, name), true
			}
		}
	}
	return names
}

// Lookup returns the one of Visible(pos) with this spelling, or nil.
func (ix *Index) Lookup(text string, pos source.Pos) *Name {
	at := ix.siteAt(pos)
	for s := at.scope; s != nil; s = s.parent {
		if name := at.meaning(s, text, pos); name != nil {
			return name
		}
	}
	return nil
}

// meaning returns what text means in s itself, unless that is not usable yet at pos.
func (at site) meaning(s *scope, text string, pos source.Pos) *Name {
	switch d := s.get(key{text: text}); {
	case d == nil:
		return nil
	case d.name == nil:
		return builtInName(text, d)
	case !d.hoisted && d.fn == at.fn && d.pos > pos:
		return nil
	default:
		return d.name
	}
}

// BuiltInName returns the form, macro or library function that text means unless a program binds it, or nil.
func BuiltInName(text string) *Name {
	if d := loadLibrary().public.get(key{text: text}); d != nil {
		return builtInName(text, d)
	}
	return nil
}

// BuiltInPatterns returns the library's pattern macros.
func BuiltInPatterns() (names []*Name) {
	patterns := loadLibrary().patterns
	for _, text := range slices.Sorted(maps.Keys(patterns)) {
		names = append(names, builtInName(text, patterns[text]))
	}
	return names
}

// KnownGlobals lists the globals of JavaScript, browsers, workers and Node.
func KnownGlobals() []string { return strings.Fields(knownGlobals) }
