package match

import (
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// str reads (str part…).
func (p *parser) str(f *reader.Form) *node {
	parts := p.items(f.Items[1:], func(part *reader.Form) *node { return p.piece(part, repetition{}) }, p.piece)
	n := p.array(f, slices.DeleteFunc(parts, func(part *node) bool { return part.kind == textNode && part.count == 0 }))
	n.kind = stringNode
	return n
}

// piece reads one part of a string. Its names are no deeper for an ellipsis, as they bind one string.
func (p *parser) piece(f *reader.Form, r repetition) *node {
	pattern := p.value(f)
	if neverString(pattern) {
		return p.fail(unexpected(f, "a pattern for a part of a string").
			WithHint("to match the number that a part spells, write (-> Number pattern)"))
	}
	choices := literalChoices(pattern)
	if pattern.kind == testNode && choices != nil && !r.written {
		n := &node{kind: textNode, form: pattern.form}
		n.count = len(utf16.Encode([]rune(choices[0])))
		return n
	}
	n := p.compound(pieceNode, f, pattern)
	n.repetition, n.ambiguous = r, n.ambiguous && !r.written
	switch {
	case choices == nil:
	case r.optional:
		n.choices, n.bounded = distinct(append(choices, "")), false
	case !r.written:
		n.choices = distinct(choices)
	case slices.ContainsFunc(choices, func(text string) bool { return utf8.RuneCountInString(text) != 1 }):
		return p.fail(unexpected(f, "a pattern for one code point before the ellipsis").
			WithHint("to repeat a longer text, use a regular expression"))
	}
	return n
}

func neverString(n *node) bool {
	switch {
	case n.kind == allNode:
		return some(n.parts, neverString)
	case n.kind != testNode:
		return n.kind == arrayNode || n.kind == objectNode || n.kind == caseNode
	case n.op == opLiteral:
		return !isString(n.form)
	}
	return n.op == opType && (n.form.Is("Integer") || n.form.Is("Real") || n.form.Is("Number") || n.form.Is("number"))
}

func isString(f *reader.Form) bool { return f.Kind == reader.String || f.Kind == reader.Keyword }

// literalChoices returns all the strings that n could match, or nil if they are not spelled out.
// Half a surrogate pair does not count: a search for that could cut a code point in two.
func literalChoices(n *node) (choices []string) {
	switch n.kind {
	case testNode:
		if n.op == opLiteral && isString(n.form) && utf8.ValidString(n.form.Text) {
			return []string{n.form.Text}
		}
	case allNode:
		for i := 0; i < len(n.parts) && choices == nil; i++ {
			choices = literalChoices(n.parts[i])
		}
	case eitherNode:
		for _, part := range n.parts {
			more := literalChoices(part)
			if more == nil {
				return nil
			}
			choices = append(choices, more...)
		}
	}
	return choices
}

func distinct(texts []string) []string {
	seen := make(map[string]bool, len(texts))
	return slices.DeleteFunc(texts, func(text string) bool {
		again := seen[text]
		seen[text] = true
		return again
	})
}

// regExp reads a regular expression, with the patterns for its first groups.
func (p *parser) regExp(f, expression *reader.Form, forms []*reader.Form) *node {
	_, flags := expression.Pattern()
	if at := strings.IndexAny(flags, "gy"); at >= 0 {
		return p.fail(source.BadPattern.Errorf(expression, "a regular expression in a pattern cannot have the flag %c", flags[at]).
			WithHint("the search always starts at the beginning; to anchor it there, write ^"))
	}
	parts := append([]*node{{}}, p.elements(forms)...)
	if !some(parts, (*node).isSequence) {
		parts = append(parts, p.compound(repeatNode, f, &node{}))
	}
	found := p.array(f, parts)
	if groups := expression.Groups(); found.count-1 > groups {
		return p.fail(source.BadPattern.Errorf(f.Items[len(f.Items)-1], "%s has %s, but this has %s for them",
			brief(expression), plural(groups, "group"), plural(found.count-1, "pattern")))
	}
	return p.through(f, view{name: "findGroups", args: []*reader.Form{expression}}, found)
}
