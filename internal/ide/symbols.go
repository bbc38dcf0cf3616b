package ide

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Symbol is a definition in an outline.
type Symbol struct {
	Place                 // of its name
	Form      source.Span // of all of it
	Text      string
	Detail    string
	Container string
	Kind      Kind
	Children  []Symbol
	isStatic  bool
}

// Symbols returns the top-level definitions of f, those that macros make included.
func (f *File) Symbols() (symbols []Symbol) {
	for _, u := range f.allUses() {
		name, nest := u.Name, f.formsAt(u.Pos)
		if !u.Declares || !name.TopLevel() || name.Specifier != "" || name.Origin != nil || name.Definition() == nil || len(nest) == 0 {
			continue
		}
		if b := name.Binding(); b != nil && b.Marked { // a macro's own
			continue
		}
		s := f.symbol(name.Text, kindOf(name), nest[0], nest[0])
		if u.Place.File == f.Source && contains(s.Form, u.Place.Span) {
			s.Span = u.Place.Span
		}
		s.Detail, s.Children = entryOf(name).detail, membersOf(name.Definition(), f.Source)
		symbols = append(symbols, s)
	}
	for _, form := range f.forms {
		declaration := form
		if form.IsCall("export") && len(form.Items) == 2 {
			declaration = form.Items[1]
		}
		if slices.ContainsFunc([]string{"type", "deftype", "interface"}, declaration.IsCall) && len(declaration.Items) > 2 {
			name := unannotated(declaration.Items[1])
			symbols = append(symbols, f.symbol(name.Text, Type, name, form))
		}
	}
	symbols = slices.DeleteFunc(symbols, func(s Symbol) bool { return s.Text == "" })
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Compare(a.Pos, b.Pos) })
	return symbols
}

func (f *File) symbol(text string, kind Kind, name, whole *reader.Form) Symbol {
	return Symbol{Place: Place{File: f.Source, Span: name.Span()}, Form: whole.Span(), Text: text, Kind: kind}
}

func unannotated(f *reader.Form) *reader.Form {
	if f.Kind == reader.Typed {
		return f.Items[0]
	}
	return f
}

// Flatten lists symbols with their children among them.
func Flatten(symbols []Symbol) (flat []Symbol) {
	for _, s := range symbols {
		flat = append(append(flat, s), Flatten(s.Children)...)
	}
	return flat
}

func (f *File) exports() []*macro.Name {
	if f.index == nil {
		return nil
	}
	return f.index.Exports()
}

// An outline is what the workspace remembers of a file for as long as its text stays the same.
type outline struct {
	path, text string
	symbols    []Symbol
	exports    []entry
}

// outlines returns those of every file but one, which is spared an expansion.
func (s *Snapshot) outlines(ctx context.Context, except string) (outlines []*outline, err error) {
	paths, err := s.paths(ctx)
	if err != nil {
		return nil, err
	}
	var changed []string
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return path == except }) {
		if known, ok := s.workspace.outlines.Load(path); ok && known.(*outline).text == s.read(path).Text {
			outlines = append(outlines, known.(*outline))
		} else {
			changed = append(changed, path)
		}
	}
	files, err := s.expandAll(ctx, changed, s.File)
	for _, f := range files {
		o := &outline{path: f.path, text: f.Source.Text, symbols: Flatten(f.Symbols())}
		for _, name := range f.exports() {
			if name.File == f.Source { // and not passed on by export *
				o.exports = append(o.exports, entryOf(name))
			}
		}
		if outlines = append(outlines, o); f.exact && f.module != nil && !f.module.Failed() {
			s.workspace.outlines.Store(f.path, o)
		}
	}
	slices.SortFunc(outlines, func(a, b *outline) int { return strings.Compare(a.path, b.path) })
	return outlines, err
}

const maxFoundSymbols = 500

// FindSymbols returns the definitions in the workspace whose names fit a query, the closest first.
func (s *Snapshot) FindSymbols(ctx context.Context, query string) (found []Symbol, err error) {
	outlines, err := s.outlines(ctx, "")
	for _, o := range outlines {
		for _, symbol := range o.symbols {
			if fits(query, symbol.Text) {
				found = append(found, symbol)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Symbol) int {
		return cmp.Or(distance(query, a.Text)-distance(query, b.Text), len(a.Text)-len(b.Text))
	})
	return found[:min(len(found), maxFoundSymbols)], err
}
