package macro

import (
	"strings"

	"github.com/hqlc/hqlc/reader"
)

// expandAll runs the macro calls in f at every depth, as far as that can be done without
// following its scopes.
func (x *expander) expandAll(f *reader.Form) *reader.Form {
	if len(f.Items) == 0 || isQuotation(f) || f.IsCall("define-syntax") || !x.descend(f) {
		return f
	}
	outer := x.stack
	defer func() { x.stack, x.depth = outer, x.depth-1 }()
	if d := x.headOf(f); d != nil && d.macros != nil && !hasClauseSyntax(x.macroInForce(d)) {
		return x.expandAll(x.expandCall(f, d))
	}
	expanded := *f
	expanded.Items = make([]*reader.Form, len(f.Items))
	for i, part := range f.Items {
		if !isBindingList(f, i) {
			expanded.Items[i] = x.expandAll(part)
			continue
		}
		asVector := *part
		asVector.Kind = reader.Vector
		bindings := *x.expandAll(&asVector)
		bindings.Kind, expanded.Items[i] = reader.List, &bindings
	}
	return &expanded
}

// isBindingList reports whether item i of f is in round brackets and yet no call.
func isBindingList(f *reader.Form, i int) bool {
	if f.Kind != reader.List || f.Items[i].Kind != reader.List || f.Items[0].Kind != reader.Symbol {
		return false
	}
	switch f.Items[0].Text {
	case "let", "var", "const", "def", "loop", "for", "for-of", "for-await-of", "%let":
		return i == 1
	case "fn", "fn*", "defn", "macro":
		return i == 1 || i == 2 && f.Items[1].Kind == reader.Symbol
	}
	return false
}

// hasClauseSyntax reports whether m is case, or a match. Those are left alone, because a list
// headed by case may as well be a clause of a match, a switch or an enum.
func hasClauseSyntax(m *macro) bool {
	return m.builtIn && (m.name == "case" || strings.Contains(m.name, "match"))
}
