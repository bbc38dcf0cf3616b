package match

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// value reads a pattern for one run-time value.
func (p *parser) value(f *reader.Form) *node {
	if p.stopped(f) {
		return &node{}
	}
	if isConstant(f) {
		return test(opLiteral, f)
	}
	switch f.Kind {
	case reader.Symbol:
		if _, ok := p.repetition(f); ok || f.Is("&") || f.Is(".") {
			return p.misplacedSequence(f)
		}
		return p.name(f)
	case reader.Path, reader.Global, reader.Selector:
		return test(opNamed, f)
	case reader.Typed:
		if len(f.Items) == 2 && (f.Items[1].Is("null") || strings.ContainsAny(f.Text, "|&")) {
			return p.fail(unexpected(f, "one type or class after the colon").
				WithHint("alternatives are written (and x (| _:String null))"))
		}
		return p.typed(f, p.value)
	case reader.Vector:
		return p.vector(f)
	case reader.Map:
		return p.object(f)
	case reader.List:
		return p.combinator(f)
	case reader.Spread:
		return p.misplacedSequence(f)
	}
	return p.fail(unexpected(f, "a pattern").WithHint("to compare with a value, write (== %s)", brief(f)))
}

func (p *parser) misplacedSequence(f *reader.Form) *node {
	return p.fail(unexpected(f, "a pattern for one value").
		WithHint("a sequence stands directly in an array pattern, as in [first rest ...]"))
}

func (p *parser) vector(f *reader.Form) *node {
	at := slices.IndexFunc(f.Items, func(item *reader.Form) bool { return item.Is("&") })
	if at < 0 {
		return p.array(f, p.items(f.Items, p.value))
	}
	parts := p.items(f.Items[:at], p.value)
	switch rest := f.Items[at+1:]; {
	case len(rest) == 0:
		return p.fail(source.BadPattern.Errorf(f.Items[at], "expected a name after &"))
	case rest[0].Kind != reader.Symbol || isConstant(rest[0]):
		return p.expected(rest[0], "a name after &")
	case len(rest) > 1:
		return p.fail(unexpected(rest[1], "the array pattern to end after & "+rest[0].Text).
			WithHint("a sequence that other patterns follow is written %s ...", rest[0].Text))
	default:
		return p.array(f, append(parts, group(restNode, rest[0], p.value(rest[0]))))
	}
}

func (p *parser) splice(f *reader.Form) *node {
	if len(f.Items) != 2 {
		return p.expected(f, "(splice array)")
	}
	return &node{kind: spliceNode, form: f.Items[1]}
}

func (p *parser) object(f *reader.Form) *node {
	fields := make([]*node, len(f.Items))
	for i, item := range f.Items {
		key, pattern := item, item
		if item.Kind == reader.Entry {
			key, pattern = item.Items[0], item.Items[1]
		} else if _, repeats := p.repetition(item); repeats || item.Kind != reader.Symbol || item.Is("&") {
			return p.expected(item, "key: pattern or a name in an object pattern")
		}
		if !isTextKey(key) {
			return p.expected(key, "a name, a string or a number as the key")
		}
		fields[i] = group(fieldNode, key, p.value(pattern))
	}
	return group(objectNode, f, fields...)
}

func isTextKey(f *reader.Form) bool {
	switch f.Kind {
	case reader.Symbol, reader.Keyword, reader.String, reader.Number, reader.BigInt:
		return true
	}
	return false
}

func (p *parser) combinator(f *reader.Form) *node {
	switch operands := len(f.Items) - 1; {
	case f.IsCall("|"):
		n := group(eitherNode, f, p.alternatives(f, nil)...)
		n.ambiguous = n.ambiguous || len(n.parts) > 1 && !distinctLiterals(n.parts)
		return n
	case f.IsCall("and"):
		return group(allNode, f, p.values(f.Items[1:])...)
	case f.IsCall("?"):
		if operands != 1 && operands != 2 {
			return p.expected(f, "(? function) or (? function pattern)")
		}
		return group(allNode, f, append([]*node{test(opPredicate, f.Items[1])}, p.values(f.Items[2:])...)...)
	case f.IsCall("=="):
		if operands != 1 {
			return p.expected(f, "(== value)")
		}
		return test(opEqual, f.Items[1])
	case f.IsCall("splice"), f.IsCall("..."):
		return p.misplacedSequence(f)
	}
	return p.fail(unexpected(f, "a pattern, or a list that starts with |, and, ? or ==").WithHint("%s", listHint(f)))
}

// alternatives appends those of (| p ...) to nodes, reading (| p (| q r)) as (| p q r).
func (p *parser) alternatives(f *reader.Form, nodes []*node) []*node {
	if len(f.Items) == 1 {
		p.expected(f, "at least one alternative, as in (| p q)")
	}
	if p.choices == maxChoices {
		p.fail(source.LimitExceeded.Errorf(f, "alternatives nest more than %d deep in this pattern", maxChoices))
	}
	for _, item := range f.Items[1:] {
		if item.IsCall("|") && !p.stopped(item) {
			nodes = p.alternatives(item, nodes)
			continue
		}
		p.choices++
		nodes = append(nodes, p.value(item))
		p.choices--
	}
	return nodes
}

func listHint(f *reader.Form) string {
	switch {
	case f.IsCall("or"), f.IsCall("||"):
		return "alternatives are written (| p q)"
	case f.IsCall("if"), f.IsCall("when"):
		return "a guard follows the whole pattern: (case pattern (if test) result)"
	case f.IsCall("quote"), f.IsCall("="), f.IsCall("==="):
		return "to compare with a value, write (== value)"
	}
	return "an array pattern has square brackets, and a test is written (? function)"
}

func (p *parser) values(forms []*reader.Form) []*node {
	nodes := make([]*node, len(forms))
	for i, f := range forms {
		nodes[i] = p.value(f)
	}
	return nodes
}

// distinctLiterals reports whether no value can match two of the alternatives, for the plainest reason.
func distinctLiterals(alternatives []*node) bool {
	seen := make(map[core.Literal]bool, len(alternatives))
	for _, n := range alternatives {
		if n.kind != testNode || n.op != opLiteral {
			return false
		}
		seen[constant(n.form)] = true
	}
	return len(seen) == len(alternatives)
}

func isConstant(f *reader.Form) bool {
	switch f.Kind {
	case reader.Nil, reader.Bool, reader.Number, reader.BigInt, reader.String, reader.Keyword:
		return true
	}
	return f.Is("null") || f.Is("undefined")
}

// constant returns the value of a form for which isConstant holds, with no position.
func constant(f *reader.Form) core.Literal {
	switch {
	case f.Kind == reader.Number:
		return core.Literal{Kind: core.Number, Number: f.Float()}
	case f.Kind == reader.BigInt:
		return core.Literal{Kind: core.BigInt, Text: f.Big().String()}
	case f.Kind == reader.String, f.Kind == reader.Keyword:
		return core.Literal{Kind: core.String, Text: f.Text}
	case f.Kind == reader.Bool && f.Text == "true":
		return core.Literal{Kind: core.True}
	case f.Kind == reader.Bool:
		return core.Literal{Kind: core.False}
	case f.Is("undefined"):
		return core.Literal{Kind: core.Undefined}
	}
	return core.Literal{Kind: core.Null}
}
