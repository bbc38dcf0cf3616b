package match

import (
	"cmp"
	"math"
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

// Impossible reports whether no value can match, because the pattern asks for NaN or negates a wildcard.
func (p *Program) Impossible() bool { return impossible(p.tree) }

func impossible(n *node) bool {
	switch n.kind {
	case testNode:
		return (n.op == opLiteral || n.op == opEqual) && n.form.Kind == reader.Number && math.IsNaN(n.form.Float())
	case eitherNode:
		return every(n.parts, impossible)
	case notNode:
		return n.parts[0].kind == anyNode || len(n.negation.all) == 0 && irrefutable(n.parts[0])
	case repeatNode, pieceNode:
		return n.count > 0 && impossible(n.parts[0])
	}
	return some(n.parts, impossible)
}

// NeedsArray reports whether the pattern is an array pattern, or has one for an alternative or a conjunct.
func (p *Program) NeedsArray() bool { return needsArray(p.tree) }

func needsArray(n *node) bool {
	return n.kind == arrayNode || (n.kind == allNode || n.kind == eitherNode) && some(n.parts, needsArray)
}

// A DeadAlternative is one that nothing reaches, and what takes its values first. That is nil if it has none.
type DeadAlternative struct{ Form, Earlier *reader.Form }

// DeadAlternatives finds the alternatives that an earlier one covers, and those of the whole
// pattern that an earlier clause does. It leaves out the ones that a macro put together.
func (p *Program) DeadAlternatives(clauses []Clause) (dead []DeadAlternative) {
	effort := Budget{Left: 100_000}
	var visit func(n *node, before []*node)
	visit = func(n *node, before []*node) {
		for i, part := range n.parts {
			if n.kind != eitherNode || !n.form.Written() || !part.form.Written() {
				visit(part, nil)
			} else if impossible(part) {
				dead = append(dead, DeadAlternative{Form: part.form})
			} else if earlier := cmp.Or(firstCover(before, part, &effort), repeatedBy(n.parts[:i], part, &effort)); earlier != nil {
				dead = append(dead, DeadAlternative{part.form, earlier.form})
			} else {
				visit(part, nil)
			}
		}
	}
	var before []*node
	for i := 0; i < len(clauses) && p.tree.kind == eitherNode; i++ {
		if c := &clauses[i]; c.Guard == nil && c.Pattern != nil && !c.Pattern.repeats {
			before = append(before, c.Pattern.tree)
		}
	}
	visit(p.tree, before)
	return dead
}

func firstCover(earlier []*node, n *node, effort *Budget) *node {
	for i := 0; i < len(earlier) && effort.Left > 0; i++ {
		if covers(earlier[i], n, effort) {
			return earlier[i]
		}
	}
	return nil
}

// repeatedBy finds what makes an alternative useless. One that binds names in another way is not:
// a guard or a repeated name may yet ask for it.
func repeatedBy(earlier []*node, n *node, effort *Budget) *node {
	if !bindsName(n) {
		return firstCover(earlier, n, effort)
	}
	for i := 0; i < len(earlier) && effort.Left > 0; i++ {
		if covers(earlier[i], n, effort) && bindsAlike(earlier[i], n) {
			return earlier[i]
		}
	}
	return nil
}

func bindsAlike(a, b *node) bool {
	return !bindsName(a) && !bindsName(b) ||
		a.kind == b.kind && a.variable == b.variable && a.repetition == b.repetition && slices.EqualFunc(a.parts, b.parts, bindsAlike) &&
			(a.kind != fieldNode || a.form.Text == b.form.Text)
}

func covers(p, q *node, effort *Budget) bool {
	coversQ := func(part *node) bool { return covers(part, q, effort) }
	coveredByP := func(part *node) bool { return covers(p, part, effort) }
	switch {
	case !effort.Spend(1):
		return false
	case p.isVariable():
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
	case p.enumCase != nil && (q.enumCase == nil || p.enumCase.original() != q.enumCase.original()):
		return false
	case p.kind == objectNode, p.enumCase != nil:
		return every(p.parts, func(field *node) bool {
			return irrefutable(field.parts[0]) || some(q.parts, func(other *node) bool { return covers(field, other, effort) })
		})
	case p.kind == fieldNode:
		return p.form.Kind == q.form.Kind && p.form.Text == q.form.Text && covers(p.parts[0], q.parts[0], effort)
	}
	// An expression may give another value each time, so only constants and types count.
	return p.kind == testNode && p.op == q.op && (p.op == opLiteral || p.op == opType || p.op == opNamed) && sameAtom(p.form, q.form)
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
	if len(p) != 1 || p[0].kind != repeatNode && p[0].kind != restNode || p[0].bounded {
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
