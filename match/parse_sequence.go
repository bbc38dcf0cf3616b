package match

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// ellipsis reports whether f is one, and what it asks for. A symbol that only looks like one is an error.
func (p *parser) ellipsis(f *reader.Form) (repetition, bool) {
	r := repetition{written: true}
	if p.notation.IsEllipsis(f) {
		return r, true
	}
	bounds, ok := strings.CutPrefix(f.Text, "..")
	if !ok || f.Kind != reader.Symbol || f.Is("...") || p.notation.isLiteral(f) {
		return repetition{}, false
	}
	least, most, bounded := strings.Cut(bounds, "..")
	switch {
	case bounds == "?" && p.notation == nil:
		r.most, r.bounded, r.longest, r.optional = 1, true, true, true
	case bounds == "?":
		p.fail(source.BadPattern.Errorf(f, "..? is for values: a template could not tell that the form is missing").
			WithHint("write ..0..1, and repeat the form with ... in the template"))
	case !isDigits(least) || bounded && !isDigits(most):
		p.fail(unexpected(f, "an ellipsis").WithHint("write ... for any number, ..2 for at least 2, or ..2..4 for 2 to 4"))
	case bounded:
		if r.count, r.most, r.bounded = p.count(f, least), p.count(f, most), true; r.count > r.most {
			p.expected(f, "the smaller count first")
		}
	default:
		r.count = p.count(f, least)
	}
	return r, true
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func (p *parser) count(f *reader.Form, digits string) int {
	count, err := strconv.Atoi(digits)
	if err != nil || count > maxLength {
		p.expected(f, "a count of at most "+strconv.Itoa(maxLength))
		return 0
	}
	return count
}

// shorthand reports whether f is a sequence by itself: ...x, __ or ___, the last two perhaps typed.
func (p *parser) shorthand(f *reader.Form) (element *reader.Form, r repetition, ok bool) {
	blank, r := f, repetition{written: true}
	switch {
	case f.Kind == reader.Spread:
		return f.Items[0], r, true
	case p.notation == nil && f.IsCall("...") && len(f.Items) == 2:
		return f.Items[1], r, true
	case f.Kind == reader.Typed:
		blank = f.Items[0]
	}
	if blank.Is("__") {
		r.count = 1
	}
	return f, r, (blank.Is("__") || blank.Is("___")) && !p.notation.isLiteral(blank)
}

// items reads the patterns between brackets, with the ellipses that follow them.
func (p *parser) items(forms []*reader.Form, single func(*reader.Form) *node, repeated func(*reader.Form, repetition) *node) []*node {
	parts := make([]*node, 0, len(forms)+1)
	for i := 0; i < len(forms) && p.err == nil; i++ {
		if _, ok := p.ellipsis(forms[i]); ok {
			p.fail(source.BadPattern.Errorf(forms[i], "expected a pattern for one element before %s", brief(forms[i])))
			break
		}
		f, r, repeats := p.shorthand(p.expand(forms[i]))
		if !repeats && i+1 < len(forms) && !p.isCall(f, "splice") {
			if r, repeats = p.ellipsis(forms[i+1]); repeats {
				i++
			}
		}
		switch {
		case repeats:
			for f = p.expand(f); p.isCall(f, "longest") && p.operands(f, 1, "pattern") && !p.stopped(f); {
				f, r.longest = p.expand(f.Items[1]), true
			}
			parts = append(parts, repeated(f, r))
		case p.isCall(f, "run") && p.enter(f):
			parts = append(parts, p.items(f.Items[1:], single, repeated)...)
			p.nesting--
		default:
			parts = append(parts, single(f))
		}
	}
	return parts
}

// elements reads patterns for the elements of an array.
func (p *parser) elements(forms []*reader.Form) []*node { return p.items(forms, p.element, p.repeat) }

func (p *parser) element(f *reader.Form) *node {
	switch {
	case p.notation != nil:
		return p.syntax(f)
	case f.IsCall("splice") && p.operands(f, 1, "array"):
		return &node{kind: spliceNode, form: f.Items[1]}
	}
	return p.value(f)
}

// repeat reads f under an ellipsis.
func (p *parser) repeat(f *reader.Form, r repetition) *node {
	level := &p.depth
	if r.optional {
		level = &p.optionals
	}
	*level++
	n := p.compound(repeatNode, f, p.unit(f))
	n.repetition = r
	*level--
	return n
}

// unit reads what an ellipsis repeats.
func (p *parser) unit(f *reader.Form) *node {
	switch {
	case p.notation != nil:
		return p.syntax(f)
	case !f.IsCall("run"):
		return p.value(f)
	case !p.enter(f):
		return &node{}
	}
	n := p.array(f, p.elements(f.Items[1:]))
	p.nesting--
	if len(n.parts) == 0 {
		return p.expected(f, "at least one pattern to repeat, as in (run key value)")
	}
	n.kind, n.ambiguous = groupNode, n.ambiguous || some(n.parts, (*node).isSequence)
	return n
}

// array returns the node for parts in brackets. Its count is the fewest items that it takes.
func (p *parser) array(f *reader.Form, parts []*node) *node {
	n, open := p.compound(arrayNode, f, parts...), 0
	for _, part := range parts {
		if part.kind == repeatNode || part.kind == restNode || part.kind == pieceNode {
			open++
		}
		if n.count += part.minimum(); n.count > maxLength {
			return p.expected(f, "a pattern for at most "+strconv.Itoa(maxLength)+" elements")
		}
	}
	n.ambiguous = n.ambiguous || open > 1
	return n
}

// cutRest splits p… & rest. The rest is nil if there is no &.
func (p *parser) cutRest(forms []*reader.Form) (before []*reader.Form, rest *reader.Form) {
	at := slices.IndexFunc(forms, func(item *reader.Form) bool { return item.Is("&") })
	switch {
	case at < 0:
		return forms, nil
	case at == len(forms)-1:
		p.fail(source.BadPattern.Errorf(forms[at], "expected a name after &"))
		return forms[:at], nil
	case at < len(forms)-2:
		p.fail(unexpected(forms[at+2], "the pattern to end after & "+brief(forms[at+1])).
			WithHint("in an array, a sequence that other patterns follow is written %s ...", brief(forms[at+1])))
	}
	return forms[:at], forms[at+1]
}
