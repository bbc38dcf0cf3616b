package ide

import (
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
	uses := f.written()
	tokens = make([]Token, 0, len(uses))
	for _, u := range uses {
		if name := u.Name; !name.IsUndefined() {
			tokens = append(tokens, Token{u.Place.Span, kindOf(name), u.Declares, name.Kind() == macro.GlobalName || name.Resolved().BuiltIn()})
		}
	}
	f.eachCase(func(c enumCase) {
		tokens = append(tokens, Token{Span: c.span, Kind: EnumCase, Declares: c.declaration == Place{File: f.Source, Span: c.span}})
	})
	for _, member := range f.allMembers() {
		tokens = append(tokens, Token{Span: member.Span, Kind: member.Kind, Declares: true})
	}
	// The expander takes definitions, and the clauses of a form, apart by their spelling.
	walk(f.forms, func(form *reader.Form) bool {
		if form.Kind == reader.List && len(form.Items) > 0 && form.Items[0].Kind == reader.Symbol {
			if head := form.Items[0]; f.slice(head.Span()) == head.Text && (isKeyword(head.Text) || f.isPatternWord(head)) {
				tokens = append(tokens, Token{Span: head.Span(), Kind: CoreForm, BuiltIn: true})
			}
		}
		return !isQuoted(form)
	})
	tokens = sortedBy(tokens, func(t *Token) source.Pos { return t.Pos })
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
