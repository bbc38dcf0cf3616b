package macro

import "github.com/hqlc/hqlc/reader"

// An operandSyntax says what the operands of a macro are.
type operandSyntax uint8

const (
	codeOperands operandSyntax = iota
	// clauseOperands include patterns or clauses. expandAll leaves such a call alone, because a
	// list headed by case may as well be a clause of a match, a switch or an enum.
	clauseOperands
)

// builtInOperands returns the syntax of a built-in macro's operands.
func builtInOperands(name string) operandSyntax {
	switch name {
	case "case", "match", "%match-impl", "%match-clause", "match?", "match-all",
		"if-match", "when-match", "match-fn", "rewrite", "rewrite*", "%rewrite":
		return clauseOperands
	}
	return codeOperands
}

// expandAll runs the macro calls in f at every depth, as far as that can be done without
// following its scopes.
func (x *expander) expandAll(f *reader.Form) *reader.Form {
	if len(f.Items) == 0 || isQuotation(f) || f.IsCall("define-syntax") || f.IsCall("define-pattern") || !x.descend(f) {
		return f
	}
	outer := x.stack
	defer func() { x.stack, x.depth = outer, x.depth-1 }()
	if d := x.codeMacroOf(f); d != nil {
		return x.expandAll(x.expandCalls(f, d, x.codeMacroOf))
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

func (x *expander) codeMacroOf(f *reader.Form) *denotation {
	if d := x.macroOf(f); d != nil && x.macroInForce(d).operands == codeOperands {
		return d
	}
	return nil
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
		return i == 1 || f.Items[1].Kind == reader.Symbol && (i == 2 || i == 3 && f.Items[2].Kind == reader.String)
	}
	return false
}
