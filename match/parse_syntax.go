package match

import (
	"math"
	"slices"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A Notation says which symbols are special in patterns for syntax.
type Notation struct {
	Ellipsis *reader.Form   // nil for ...
	Literals []*reader.Form // symbols that stand for themselves
}

// IsEllipsis reports whether f is the ellipsis. One that is listed as a literal is not.
func (n *Notation) IsEllipsis(f *reader.Form) bool {
	if n == nil || n.Ellipsis == nil {
		return f.Is("...") && !n.isLiteral(f)
	}
	return f.Kind == n.Ellipsis.Kind && f.Text == n.Ellipsis.Text && !n.isLiteral(f)
}

func (n *Notation) isLiteral(f *reader.Form) bool {
	return n != nil && f.Kind == reader.Symbol &&
		slices.ContainsFunc(n.Literals, func(literal *reader.Form) bool { return reader.SameName(literal, f) })
}

// dotIsLiteral reports whether a dot is a symbol like any other, so that no list is improper.
func (n *Notation) dotIsLiteral() bool {
	return slices.ContainsFunc(n.Literals, func(literal *reader.Form) bool { return literal.Is(".") })
}

// call reads the pattern of a whole macro call.
func (p *parser) call(f *reader.Form) *node {
	if f.Kind != reader.List || len(f.Items) == 0 {
		return p.expected(f, "a pattern for the whole call, such as (_ a b)")
	}
	return p.brackets(f, []*node{{form: f.Items[0]}})
}

// syntax reads a pattern for one form.
func (p *parser) syntax(f *reader.Form) *node {
	if p.stopped(f) {
		return &node{}
	}
	if _, ok := p.ellipsis(f); ok || f.Kind == reader.Spread {
		return p.expected(f, "a pattern for one form")
	}
	switch f.Kind {
	case reader.Symbol:
		switch {
		case p.notation.isLiteral(f):
			return p.test(opNamed, f)
		case isConstant(f), f.Is("."):
			return p.test(opLiteral, f)
		}
		return p.name(f)
	case reader.Typed:
		if len(f.Items) == 2 && !isSyntaxType(f.Items[1]) {
			return p.expected(f, "one of the types Symbol, Integer, Real, Number, String, Boolean, List, Vector, Map and Atom")
		}
		return p.typed(f, p.syntax)
	case reader.List:
		if len(f.Items) == 2 && p.notation.IsEllipsis(f.Items[0]) && p.notation.IsEllipsis(f.Items[1]) {
			return p.test(opLiteral, f.Items[1])
		}
		return p.brackets(f, nil)
	case reader.Vector, reader.Set, reader.Map:
		return p.brackets(f, nil)
	case reader.Entry:
		return p.array(f, []*node{p.key(f.Items[0]), p.syntax(f.Items[1])})
	case reader.Path:
		return p.test(opNamed, f)
	}
	return p.test(opLiteral, f)
}

// key reads the key of an entry. Keys are never renamed, so a literal one goes by its spelling.
func (p *parser) key(f *reader.Form) *node {
	if f.Kind == reader.Keyword || f.Kind == reader.String || p.notation.isLiteral(f) {
		return p.test(opKey, f)
	}
	return p.syntax(f)
}

// brackets reads the items of f that follow those already read as head.
func (p *parser) brackets(f *reader.Form, head []*node) *node {
	if f.Kind == reader.List && !p.notation.dotIsLiteral() {
		f = flattened(f, func(tail *reader.Form) bool { return len(tail.Items) == 0 || !p.notation.IsEllipsis(tail.Items[0]) })
	}
	at := len(head)
	for at < len(f.Items) && !p.startsTail(f.Items, at) {
		at++
	}
	parts := append(head, p.elements(f.Items[len(head):at])...)
	switch tail := f.Items[at:]; len(tail) {
	case 0:
	case 1:
		return p.fail(source.BadPattern.Errorf(tail[0], "expected a pattern for the remaining forms after %s", tail[0].Text))
	case 2:
		parts = append(parts, p.compound(tailNode, f, p.syntax(tail[1])))
	default:
		return p.fail(unexpected(tail[2], "the pattern to end after "+tail[0].Text+" "+brief(tail[1])).
			WithHint("to match the symbol %s itself, list it among the literals", tail[0].Text))
	}
	return p.array(f, parts)
}

// startsTail allows for (. object name), where the dot is a head.
func (p *parser) startsTail(items []*reader.Form, at int) bool {
	return (items[at].Is("&") || items[at].Is(".") && at > 0) && !p.notation.isLiteral(items[at])
}

func isSyntaxType(f *reader.Form) bool {
	_, known := hasSyntaxType(f, f.Text)
	return known && f.Kind == reader.Symbol
}

func hasSyntaxType(f *reader.Form, name string) (has, known bool) {
	switch name {
	case "Symbol":
		return f.Kind == reader.Symbol, true
	case "Integer":
		return f.Kind == reader.Number && isInteger(f.Float()), true
	case "Real":
		return f.Kind == reader.Number && !isInteger(f.Float()), true
	case "Number":
		return f.Kind == reader.Number, true
	case "String":
		return f.Kind == reader.String, true
	case "Boolean":
		return f.Kind == reader.Bool, true
	case "List":
		return f.Kind == reader.List, true
	case "Vector":
		return f.Kind == reader.Vector, true
	case "Map":
		return f.Kind == reader.Map, true
	case "Atom":
		return f.Kind != reader.List && f.Kind != reader.Vector && f.Kind != reader.Map && f.Kind != reader.Set, true
	}
	return false, false
}

func isInteger(x float64) bool { return math.Mod(x, 1) == 0 }
