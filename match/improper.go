package match

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// The reader keeps the dot of (a b . c) as an item. To a pattern that list has two elements, and
// the tail c. A dot that comes first is the head of (. object name), and so an element.

func isImproper(f *reader.Form) bool {
	n := len(f.Items)
	return n > 2 && f.Items[n-2].Is(".") && f.Kind == reader.List
}

// flattened turns (a . (b c)) into (a b c), for as long as the tail is a list that joins accepts.
func flattened(f *reader.Form, joins func(tail *reader.Form) bool) *reader.Form {
	var items []*reader.Form
	last := f
	for isImproper(last) {
		dot := len(last.Items) - 2
		tail := last.Items[dot+1]
		if tail.Kind != reader.List || !joins(tail) {
			break
		}
		items, last = append(items, last.Items[:dot]...), tail
	}
	if last == f {
		return f
	}
	flat := *f
	flat.Items = append(items, last.Items...)
	return &flat
}

// elements counts those of the form in in.in. It fails if there is a tail that the pattern has no place for.
func (m *Machine) elements(in *instruction) (count int, ok bool) {
	f := m.values[in.in].Form
	if m.program.plainDots {
		return len(f.Items), true
	}
	if isImproper(f) {
		f = flattened(f, func(tail *reader.Form) bool { return m.Budget.Spend(FormCost + len(f.Items) + len(tail.Items)) })
		m.values[in.in].Form = f
	}
	// (. r) is what a template leaves of (a ... . r) when there is no a.
	if onlyTail := len(f.Items) == 2 && f.Items[0].Is("."); isImproper(f) || onlyTail && in.count == 0 && in.of.hasTail() {
		return len(f.Items) - 2, in.of.hasTail()
	}
	return len(f.Items), true
}

func (n *node) hasTail() bool { return len(n.parts) > 0 && n.parts[len(n.parts)-1].kind == tailNode }

// tail returns the items of f from an index on, as a list; but the tail of (a . b) is b.
func (m *Machine) tail(f *reader.Form, from int) *reader.Form {
	items := f.Items[from:]
	if len(items) == 2 && items[0].Is(".") && !m.program.plainDots {
		return items[1]
	}
	return &reader.Form{Kind: reader.List, Pos: f.Pos, Items: slices.Clip(items)}
}
