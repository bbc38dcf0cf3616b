package match

import (
	"maps"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// value reads a pattern for one run-time value.
func (p *parser) value(f *reader.Form) *node {
	if !p.enter(f) {
		return &node{}
	}
	n := p.expanded(p.expand(f))
	p.nesting--
	return n
}

func (p *parser) expanded(f *reader.Form) *node {
	if isConstant(f) {
		return p.test(opLiteral, f)
	}
	switch f.Kind {
	case reader.Symbol:
		if _, ok := p.ellipsis(f); ok || f.Is("&") || f.Is(".") {
			return p.misplacedSequence(f)
		}
		return p.name(f)
	case reader.Path, reader.Global, reader.Selector:
		return p.named(f)
	case reader.Typed:
		if len(f.Items) == 2 && (f.Items[1].Is("null") || strings.ContainsAny(f.Text, "|&")) {
			return p.fail(unexpected(f, "one type or class after the colon").
				WithHint("alternatives are written (and x (| _:String null))"))
		}
		return p.typed(f, p.value)
	case reader.Vector:
		return p.vector(f)
	case reader.Set:
		return p.set(f)
	case reader.Map:
		return p.object(f)
	case reader.RegExp:
		return p.regExp(f, f, nil)
	case reader.List:
		return p.list(f)
	case reader.Spread:
		return p.misplacedSequence(f)
	}
	return p.fail(unexpected(f, "a pattern").WithHint("to compare with a value, write (== %s)", brief(f)))
}

func (p *parser) misplacedSequence(f *reader.Form) *node {
	return p.fail(unexpected(f, "a pattern for one value").
		WithHint("a sequence stands directly in an array pattern, as in [first rest ...]"))
}

func (p *parser) list(f *reader.Form) *node {
	switch operands := len(f.Items) - 1; {
	case operands < 0:
		return p.fail(unexpected(f, "a pattern").WithHint("an empty array is matched by [], and an empty sequence by (seq)"))
	case f.IsCall("|"):
		n := p.compound(eitherNode, f, p.alternatives(f, nil)...)
		n.ambiguous = n.ambiguous || len(n.parts) > 1 && !distinctLiterals(n.parts)
		return n
	case f.IsCall("and"):
		return p.compound(allNode, f, p.values(f.Items[1:])...)
	case f.IsCall("not") && p.operands(f, 1, "pattern"):
		return p.not(f)
	case f.IsCall("?"):
		if operands != 1 && operands != 2 {
			return p.expected(f, "(? function) or (? function pattern)")
		}
		return p.compound(allNode, f, append([]*node{p.test(opPredicate, f.Items[1])}, p.values(f.Items[2:])...)...)
	case f.IsCall("==") && p.operands(f, 1, "value"):
		return p.test(opEqual, f.Items[1])
	case f.IsCall("%view") && operands >= 2: // (%view function argument… pattern)
		return p.through(f, view{function: f.Items[1], args: f.Items[2:operands]}, p.value(f.Items[operands]))
	case f.IsCall("seq"):
		return p.seq(f)
	case f.IsCall("str"):
		return p.str(f)
	case f.Items[0].Kind == reader.RegExp:
		return p.regExp(f, f.Items[0], f.Items[1:])
	case f.IsCall("longest"):
		return p.fail(source.BadPattern.Errorf(f, "expected an ellipsis after %s", brief(f)).
			WithHint("it stands directly in an array pattern, as in [(longest x) ... rest ...]"))
	case f.IsCall("splice"), f.IsCall("..."), f.IsCall("run"):
		return p.misplacedSequence(f)
	}
	if n := p.constructor(f); n != nil {
		return n
	}
	return p.fail(source.BadPattern.Errorf(f, "expected a pattern, but none starts like %s", brief(f)).WithHint("%s", p.listHint(f)))
}

func (p *parser) not(f *reader.Form) *node {
	inner := &negation{outer: p.negation, own: map[int]bool{}, all: map[int]bool{}}
	p.negation = inner
	pattern := p.value(f.Items[1])
	if p.negation = inner.outer; inner.outer != nil {
		maps.Copy(inner.outer.all, inner.all)
	}
	return &node{kind: notNode, form: f, parts: []*node{pattern}, negation: inner}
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
		if item = p.expand(item); item.IsCall("|") && p.enter(item) {
			nodes = p.alternatives(item, nodes)
			p.nesting--
			continue
		}
		p.choices++
		nodes = append(nodes, p.value(item))
		p.choices--
	}
	return nodes
}

func (p *parser) listHint(f *reader.Form) string {
	switch {
	case f.IsCall("or"), f.IsCall("||"):
		return "alternatives are written (| p q)"
	case f.IsCall("if"), f.IsCall("when"):
		return "a guard follows the whole pattern: (case pattern (if test) result)"
	case f.IsCall("quote"), f.IsCall("="), f.IsCall("==="):
		return "to compare with a value, write (== value)"
	case p.scope.MayBeClass(f.Items[0]):
		return "an instance is matched by its properties, as in (" + brief(f.Items[0]) + " {x y})"
	}
	return "an array pattern has square brackets, a test is written (? function), and define-pattern makes new patterns"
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
