package match

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// Irrefutable reports whether the pattern matches every value.
func (p *Program) Irrefutable() bool { return !p.repeats && irrefutable(p.tree) }

// Covers reports whether p surely matches whatever q does. It may miss cases.
func (p *Program) Covers(q *Program) bool {
	effort := Budget{Left: 200}
	return !p.repeats && covers(p.tree, q.tree, &effort)
}

func irrefutable(n *node) bool {
	switch n.kind {
	case anyNode, nameNode:
		return true
	case allNode:
		return every(n.parts, irrefutable)
	case eitherNode:
		return some(n.parts, irrefutable)
	}
	return false
}

func some(nodes []*node, holds func(*node) bool) bool { return slices.ContainsFunc(nodes, holds) }

func every(nodes []*node, holds func(*node) bool) bool {
	return !some(nodes, func(n *node) bool { return !holds(n) })
}

func covers(p, q *node, effort *Budget) bool {
	coversQ := func(part *node) bool { return covers(part, q, effort) }
	coveredByP := func(part *node) bool { return covers(p, part, effort) }
	switch {
	case !effort.Spend(1):
		return false
	case p.kind == anyNode, p.kind == nameNode:
		return true
	case p.kind == allNode:
		return every(p.parts, coversQ)
	case q.kind == eitherNode:
		return every(q.parts, coveredByP)
	case p.kind == eitherNode:
		return some(p.parts, coversQ)
	case q.kind == allNode:
		return some(q.parts, coveredByP)
	case p.kind != q.kind:
		return false
	case p.kind == arrayNode:
		return coversItems(p.parts, q.parts, effort)
	case p.kind == objectNode:
		return every(p.parts, func(field *node) bool {
			return irrefutable(field.parts[0]) || some(q.parts, func(other *node) bool { return covers(field, other, effort) })
		})
	case p.kind == fieldNode:
		return p.form.Kind == q.form.Kind && p.form.Text == q.form.Text && covers(p.parts[0], q.parts[0], effort)
	}
	// An expression may give another value each time, so only constants and types count.
	return p.op == q.op && (p.op == opLiteral || p.op == opType || p.op == opNamed) && sameAtom(p.form, q.form)
}

func sameAtom(a, b *reader.Form) bool {
	return a.Kind == b.Kind && reader.SameName(a, b) && slices.EqualFunc(a.Items, b.Items, sameAtom)
}

// coversItems pairs off single items from both ends, and lets one sequence of p take the rest of q.
func coversItems(p, q []*node, effort *Budget) bool {
	for _, s := range [...]side{front, back} {
		pw, qw := window{parts: p}, window{parts: q}
		for len(pw.parts) > 0 && len(qw.parts) > 0 && !pw.peek(s).isSequence() && !qw.peek(s).isSequence() {
			if !covers(pw.pop(s), qw.pop(s), effort) {
				return false
			}
		}
		p, q = pw.parts, qw.parts
	}
	if len(p) != 1 || p[0].kind != repeatNode && p[0].kind != restNode {
		return len(p) == 0 && len(q) == 0
	}
	length := 0
	for _, item := range q {
		length += item.minimum()
		if item.kind == repeatNode || item.kind == restNode {
			item = item.parts[0]
		}
		if !covers(p[0].parts[0], item, effort) {
			return false
		}
	}
	return length >= p[0].count
}
