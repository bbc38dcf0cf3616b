package typescript

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A Shadow is the TypeScript that is checked in the stead of a module.
type Shadow struct {
	Text     string
	Segments []Segment         // in order
	Names    map[string]string // the HQL names of the identifiers that are spelled otherwise
}

// A Segment ties bytes of a Shadow to the source.
type Segment struct {
	Start, End int
	Source     source.Span
	Audible    bool // errors that start in it count; all others are to be ignored
}

// A shadower prints a Shadow.
type shadower struct {
	*module
	*frame
	forms    []*reader.Form
	out      strings.Builder
	segments []Segment
	heard    *source.Span // what the next token is to be audible as
	muted    bool
	scope    []*core.Binding
	labels   int

	typed    map[*core.Binding]bool
	standIns map[*core.Binding]core.Node // what to print for the subject of a match
	steps    map[core.Node]core.Step     // the step of a chain that each of its members and calls is
	spelled  map[string]string
}

// ShadowOf returns the shadow of m, which was read as forms and has not failed.
func ShadowOf(m *core.Module, forms []*reader.Form) *Shadow {
	s := &shadower{
		module: newModule(m, func(specifier string) string { return specifier }), frame: &frame{}, forms: forms,
		typed: map[*core.Binding]bool{}, standIns: map[*core.Binding]core.Node{}, steps: map[core.Node]core.Step{}, spelled: map[string]string{},
	}
	for b := range s.names {
		s.noteSpelling(b)
	}
	s.imports()
	s.typeDeclarations()
	s.statements(m.Body, effect)
	s.exports()
	library := s.libraryTypes() // which must come first, for the sake of static members
	for i := range s.segments {
		s.segments[i].Start += len(library)
		s.segments[i].End += len(library)
	}
	return &Shadow{Text: library + s.out.String(), Segments: s.segments, Names: s.spelled}
}

func (s *shadower) write(texts ...string) {
	for _, text := range texts {
		if s.heard != nil && text != "" {
			s.segments = append(s.segments, Segment{s.out.Len(), s.out.Len() + len(text), *s.heard, true})
			if text != "(" { // TypeScript may place the error outside the bracket or inside
				s.heard = nil
			}
		}
		s.out.WriteString(text)
	}
}

// hear makes the next token audible, unless a comment silences the line or a form around it is already waiting.
func (s *shadower) hear(span source.Span) {
	if s.heard == nil && !s.muted && !s.File.Silences(&source.Diagnostic{Pos: span.Pos, Code: source.TypeError}) {
		s.heard = &span
	}
}

func (s *shadower) hearIf(audible bool, n core.Node) {
	if audible {
		s.hear(s.spanOf(n))
	}
}

func (s *shadower) spanOf(n core.Node) source.Span { return reader.SpanAt(s.forms, n.Position()) }

// spanOfName finds name in the atom at pos. If a macro made that, it gives the form at pos.
func (s *shadower) spanOfName(pos source.Pos, name string) source.Span {
	atom := s.File.Text[s.File.Offset(pos):]
	if end := strings.IndexAny(atom, " \t\n,()[]{}\";"); end >= 0 {
		atom = atom[:end]
	}
	for at := 0; name != "" && strings.Contains(atom[at:], name); {
		start := at + strings.Index(atom[at:], name)
		at = start + len(name)
		if (start == 0 || strings.IndexByte(".-?#", atom[start-1]) >= 0) && (at == len(atom) || strings.IndexByte(".?:<", atom[at]) >= 0) {
			return source.Span{Pos: pos + source.Pos(start), End: pos + source.Pos(at)}
		}
	}
	return reader.SpanAt(s.forms, pos)
}

// writeMapped writes text that an editor can follow to the source, and that is quiet unless it has been heard.
func (s *shadower) writeMapped(span source.Span, text string) {
	if s.heard == nil {
		s.segments = append(s.segments, Segment{s.out.Len(), s.out.Len() + len(text), span, false})
	}
	s.write(text)
}

func (s *shadower) writeName(b *core.Binding) { s.writeMapped(s.spanOfName(b.Pos, b.Name), s.names[b]) }

// writeType writes text for t, which may be nil. What a macro made may name types that only its own file has.
func (s *shadower) writeType(before string, t *core.Type, text string) {
	if text == "" {
		return
	}
	if s.write(before); t != nil && t.End > t.Pos {
		s.hear(t.Span)
	}
	s.write(text)
}

func (s *shadower) writeAnnotation(before string, t *core.Type) { s.writeType(before, t, s.text(t)) }

// scoped runs print with the given names in scope, and those that it binds.
func (s *shadower) scoped(bindings []*core.Binding, print func()) {
	outer := len(s.scope)
	for _, b := range bindings {
		s.bind(b)
	}
	print()
	for _, b := range s.scope[outer:] {
		delete(s.visible, s.names[b])
		delete(s.names, b)
	}
	s.scope = s.scope[:outer]
}

func (s *shadower) bind(b *core.Binding) {
	if s.names[b] == "" {
		s.declare(b)
		s.noteSpelling(b)
		s.scope = append(s.scope, b)
	}
}

func (s *shadower) noteSpelling(b *core.Binding) {
	if s.names[b] != b.Name {
		s.spelled[s.names[b]] = b.Name
	}
}

// imports leaves specifiers quiet, so that a module with no types is any. The names of an HQL file are checked already.
func (s *shadower) imports() {
	for _, imported := range s.Imports {
		from := js.Quote(imported.Specifier)
		if imported.IsJSON() {
			from += ` with { type: "json" }`
		}
		s.write("import {")
		for _, name := range imported.Names {
			s.write(" ")
			if !name.Local.Marked && name.External != "default" && !strings.HasSuffix(imported.Specifier, ".hql") {
				s.hear(s.spanOfName(name.Local.Pos, name.Local.Name))
			}
			s.write(propertyName(name.External), " as ", s.names[name.Local], ",")
		}
		s.write(" } from ", from, ";\n")
		if imported.Namespace != nil {
			s.write("import * as ", s.names[imported.Namespace], " from ", from, ";\n")
		}
		if imported.ExportAll {
			s.write("export * from ", from, ";\n")
		}
	}
	for _, imported := range s.Types.Imports {
		before, name, after := s.typeImport(imported)
		s.write(before)
		s.hear(s.spanOfName(imported.Pos, imported.Name))
		s.write(name, after, "\n")
	}
}

// typeDeclarations puts local ones at the top level too. There they may miss a name, so they are quiet.
func (s *shadower) typeDeclarations() {
	for _, d := range s.Types.Declarations {
		text := s.typeDeclaration(d)
		if text == "" {
			continue
		}
		if s.write(comment(d.Doc, "")); !d.Local && d.Kind != core.Ambient {
			s.write("export ")
		}
		if name := core.Spelling(d.Name); name != d.Name {
			s.spelled[name] = d.Name
		}
		span := s.spanOfName(d.Pos, d.Name)
		if !d.Local && d.Type != nil && d.Type.End > d.Type.Pos {
			s.hear(span)
		}
		s.writeMapped(span, text)
		s.write("\n")
	}
}

func (s *shadower) exports() {
	var list []string
	for _, export := range s.Exports {
		b := export.Local
		if s.names[b] == "" {
			s.write("const ", s.exportedName(b), " = ", s.fromLibrary(b.Name), ";\n")
		}
		list = append(list, renaming(s.names[b], export.External))
	}
	s.write("export { ", strings.Join(list, ", "), " };\n")
}

// isTyped reports whether the type of n comes of an annotation.
func (s *shadower) isTyped(n core.Node) bool {
	switch n := bare(n).(type) {
	case *core.Ref:
		return s.isTypedName(n.Binding.Resolved())
	case *core.This:
		return s.class != nil && isAnnotated(&s.Types, s.class)
	case *core.Member:
		return s.isTyped(n.Object)
	case *core.Chain:
		return s.isTyped(s.unchained(n))
	case *core.Await:
		return s.isTyped(n.Value)
	case *core.New:
		return s.isTyped(n.Class)
	case *core.Call:
		if fn, types := s.definitionOf(n.Callee); fn != nil {
			return types.Of[fn] != nil
		}
		return is[*core.Ref](n.Callee) && s.isTyped(n.Callee)
	}
	return false
}

func (s *shadower) isTypedName(b *core.Binding) bool {
	switch {
	case b.Kind == core.Global:
		return slices.ContainsFunc(s.Types.Declarations, func(d *core.TypeDeclaration) bool {
			return d.Kind == core.Ambient && core.Spelling(d.Name) == b.Name
		})
	case isCompilers(b) || b.IsLibrary():
		return false
	}
	if known, asked := s.typed[b]; asked {
		return known
	}
	s.typed[b] = false // for a value that mentions itself
	switch value, types := s.valueOf(b), &b.Owner.Types; {
	case types.Of[b] != nil, s.inferred[b]:
		s.typed[b] = true
	case types.Enums[b] != nil:
		s.typed[b] = slices.ContainsFunc(types.Enums[b].Cases, func(c core.EnumCase) bool {
			return slices.ContainsFunc(c.Fields, func(field *core.Binding) bool { return types.Of[field] != nil })
		})
	case is[*core.Function](value):
		s.typed[b] = isAnnotated(types, value)
	case is[*core.Class](value):
		parent := value.(*core.Class).Extends
		s.typed[b] = isAnnotated(types, value) || types.Arguments[parent] != nil || s.isTyped(parent)
	default:
		s.typed[b] = s.isTyped(value)
	}
	return s.typed[b]
}

func isCompilers(b *core.Binding) bool { return b.Kind == core.Temporary || b.Kind == core.Subject }

// rootOf returns what a path starts from.
func rootOf(n core.Node) core.Node {
	if member, ok := bare(n).(*core.Member); ok {
		return rootOf(member.Object)
	}
	return bare(n)
}

// isGenerated reports whether n is a path from one of the compiler's own variables.
func isGenerated(n core.Node) bool {
	root, ok := rootOf(n).(*core.Ref)
	return ok && isCompilers(root.Binding)
}

// dataOf returns the collection that n is, or is part of, if that has only the type of its first contents.
func (s *shadower) dataOf(n core.Node) core.Node {
	root := rootOf(n)
	for hops := 0; is[*core.Ref](root) && hops < 8; hops++ {
		if s.isTyped(root) {
			return nil
		}
		root = rootOf(s.valueOf(root.(*core.Ref).Binding))
	}
	switch root := root.(type) {
	case *core.Array, *core.Object:
		return root
	case *core.New:
		if s.holdsAnything(root) {
			return root
		}
	}
	return nil
}

// holdsAnything reports whether n makes a standard collection or a promise, and does not say of what.
func (s *shadower) holdsAnything(n *core.New) bool {
	class, ok := n.Class.(*core.Ref)
	return ok && class.Binding.Kind == core.Global && standardClasses[class.Binding.Name] != "" && s.Types.Arguments[class] == nil
}
