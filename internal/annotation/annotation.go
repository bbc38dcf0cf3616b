// Package annotation parses types.
//
// One recursive descent reads TypeScript's syntax and the Lisp forms that may be mixed with it, such
// as (| a b). Commas are optional, as everywhere in HQL, so a [ indexes only what it touches. There is
// no tree: each rule gives its text in TypeScript's syntax, with the names set apart, and its precedence.
package annotation

import (
	"fmt"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A Goal is what a text should be.
type Goal uint8

// The goals.
const (
	Type       Goal = iota
	Result          // a type, or a predicate such as "x is string"
	Object          // the {…} of an interface
	Parameters      // <T, U extends V>
	Arguments       // <string, T>
	Signature       // <T>(x: T): U
	Member          // name: Type or name(x: T): U, which gives the type, after a part for the name
)

// Parse reads all of text, which isSource if it is forms as they stand in a file.
func Parse(text string, goal Goal, isSource bool) (t *core.Type, err error) {
	defer func() {
		if r := recover(); r != nil {
			problem, ok := r.(fault)
			if !ok {
				panic(r)
			}
			t, err = nil, problem
		}
	}()
	p := &parser{tokens: scan(text, isSource)}
	t = &core.Type{Parts: p.goal(goal).parts}
	if p.peek().kind != end {
		p.expected("its end")
	}
	t.Optional = len(p.tokens) > 1 && p.tokens[len(p.tokens)-2].text == "?"
	return t, nil
}

func (p *parser) goal(goal Goal) phrase {
	switch goal {
	case Result:
		return p.result()
	case Object:
		return p.object()
	case Parameters:
		return p.typeParameters()
	case Arguments:
		return p.typeArguments()
	case Signature:
		return p.signature()
	case Member:
		declared := part(core.TypeValue, p.name())
		if p.take(":") {
			return join(declared, p.anyType())
		}
		return join(declared, "{ ", p.signature(), " }")
	}
	return p.anyType()
}

// A fault ends a parse.
type fault string

func (f fault) Error() string { return string(f) }

const maxDepth = 100

type parser struct {
	tokens    []token
	at, depth int
}

func (p *parser) ahead(n int) token { return p.tokens[min(p.at+n, len(p.tokens)-1)] }

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) next() token {
	t := p.peek()
	p.at++
	return t
}

func (p *parser) sees(texts ...string) bool { return slices.Contains(texts, p.peek().text) }

func (p *parser) take(text string) bool {
	found := p.sees(text)
	if found {
		p.at++
	}
	return found
}

// optional takes text if it is next, and returns what to print for it.
func (p *parser) optional(text, printed string) string {
	if p.take(text) {
		return printed
	}
	return ""
}

func (p *parser) need(text string) {
	if !p.take(text) {
		p.expected(text)
	}
}

func (p *parser) name() string {
	if p.peek().kind != word {
		p.expected("a name")
	}
	return p.next().text
}

func (p *parser) expected(what string) {
	if p.peek().kind == end {
		panic(fault(fmt.Sprintf("expected %s at its end", what)))
	}
	panic(fault(fmt.Sprintf("expected %s, not %s", what, p.peek().text)))
}

// list reads items up to a closer, and then that.
func (p *parser) list(closer string, item func() phrase) (items []phrase) {
	for !p.take(closer) {
		if p.peek().kind == end {
			p.expected(closer)
		}
		items = append(items, item())
		_ = p.take(",") || closer == "}" && p.take(";")
	}
	return items
}

// A looseness is the opposite of a precedence.
type looseness uint8

const (
	primary looseness = iota
	prefixed
	intersection
	union
	arrow // a function or a conditional type
)

// A phrase is the text that a rule gives.
type phrase struct {
	parts []core.TypePart
	looseness
}

func part(kind core.TypePartKind, text string) phrase {
	return phrase{parts: []core.TypePart{{Kind: kind, Text: text}}}
}

// join makes one phrase of strings and phrases.
func join(pieces ...any) (whole phrase) {
	for _, piece := range pieces {
		switch piece := piece.(type) {
		case phrase:
			whole.parts = append(whole.parts, piece.parts...)
		case string:
			whole.parts = append(whole.parts, core.TypePart{Text: piece})
		}
	}
	return whole
}

func (ph phrase) as(l looseness) phrase { return phrase{ph.parts, l} }

// within brackets ph if it is looser than l.
func (ph phrase) within(l looseness) phrase {
	if ph.looseness > l {
		return join("(", ph, ")")
	}
	return ph
}

func separated(items []phrase, separator string, l looseness) phrase {
	var pieces []any
	for _, item := range items {
		pieces = append(pieces, separator, item.within(l))
	}
	return join(pieces[min(1, len(pieces)):]...).as(l)
}

func commas(items []phrase) phrase { return separated(items, ", ", arrow) }
