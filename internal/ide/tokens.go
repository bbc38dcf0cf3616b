package ide

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Token is a name, with what it takes to colour it. Literals and comments need no expander, and are left to the editor.
type Token struct {
	source.Span
	Kind              Kind
	Declares, BuiltIn bool
}

// Tokens returns the names that overlap a span, in order.
func (f *File) Tokens(span source.Span) (tokens []Token) {
	kinds := map[*macro.Name]Kind{}
	add := func(at source.Span, name *macro.Name, declares bool) {
		kind, known := kinds[name]
		if !known {
			kind = kindOf(name)
			kinds[name] = kind
		}
		if !name.IsUndefined() {
			tokens = append(tokens, Token{at, kind, declares, name.Kind() == macro.GlobalName || name.Resolved().BuiltIn()})
		}
	}
	for _, u := range f.written() {
		add(u.Place.Span, u.Name, u.Declares)
	}
	f.eachCase(func(c enumCase) {
		tokens = append(tokens, Token{Span: c.span, Kind: EnumCase, Declares: c.declaration == Place{File: f.Source, Span: c.span}})
	})
	for _, member := range Flatten(f.Symbols()) {
		if member.Container != "" {
			tokens = append(tokens, Token{Span: member.Span, Kind: member.Kind, Declares: true})
		}
	}
	// The expander takes definitions, and the clauses of a form, apart by their spelling.
	walk(f.forms, func(form *reader.Form) bool {
		if form.Kind == reader.List && len(form.Items) > 0 && form.Items[0].Kind == reader.Symbol {
			if head := form.Items[0]; f.slice(head.Span()) == head.Text && isKeyword(head.Text) {
				tokens = append(tokens, Token{Span: head.Span(), Kind: CoreForm, BuiltIn: true})
			}
		}
		return !isQuoted(form)
	})
	slices.SortStableFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Pos, b.Pos) })
	tokens = slices.CompactFunc(tokens, func(a, b Token) bool { return a.Pos == b.Pos })
	return slices.DeleteFunc(tokens, func(t Token) bool {
		return t.End <= span.Pos || span.End <= t.Pos || t.Pos == t.End || strings.ContainsAny(f.slice(t.Span)[:1], "'`~")
	})
}

func isKeyword(head string) bool {
	name := macro.BuiltInName(head)
	return name != nil && kindOf(name) == CoreForm ||
		slices.Contains([]string{"case", "default", "else", "catch", "finally", "static", "getter", "setter"}, head)
}
