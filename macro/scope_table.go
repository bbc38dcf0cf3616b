package macro

import (
	"maps"

	"github.com/hqlc/hqlc/internal/arena"
)

// names is a table for the many scopes that hold a name or two, and for the few that hold thousands.
type names struct {
	latest *entry
	index  *nameIndex // replaces the entries once there are many
}

// A nameIndex keeps the plain names apart, as Go finds a string much faster than a struct.
type nameIndex struct {
	plain  map[string]*denotation
	marked map[key]*denotation
}

func newNameIndex(size int) *nameIndex {
	return &nameIndex{plain: make(map[string]*denotation, size), marked: map[key]*denotation{}}
}

func (n *nameIndex) put(k key, d *denotation) {
	if k.mark == nil {
		n.plain[k.text] = d
	} else {
		n.marked[k] = d
	}
}

func (n *nameIndex) clone() *nameIndex { return &nameIndex{maps.Clone(n.plain), maps.Clone(n.marked)} }

type entry struct {
	key
	denotation *denotation
	earlier    *entry
	count      int // of it and those before it
}

const maxListedEntries = 12

func (n *names) get(k key) *denotation {
	if n.index != nil && k.mark == nil {
		return n.index.plain[k.text]
	} else if n.index != nil {
		return n.index.marked[k]
	}
	for e := n.latest; e != nil; e = e.earlier {
		if e.key == k {
			return e.denotation
		}
	}
	return nil
}

func (n *names) put(k key, d *denotation, entries *arena.Of[entry]) {
	switch {
	case n.index != nil:
		n.index.put(k, d)
	case n.latest == nil:
		n.latest = entries.Put(entry{k, d, nil, 1})
	case n.latest.count < maxListedEntries:
		n.latest = entries.Put(entry{k, d, n.latest, n.latest.count + 1})
	default:
		index := newNameIndex(4 * maxListedEntries)
		n.each(index.put)
		index.put(k, d)
		*n = names{index: index}
	}
}

func (n *names) each(visit func(key, *denotation)) {
	if n.latest.each(visit); n.index == nil {
		return
	}
	for text, d := range n.index.plain {
		visit(key{text: text}, d)
	}
	for k, d := range n.index.marked {
		visit(k, d)
	}
}

// each visits e last. It may be nil.
func (e *entry) each(visit func(key, *denotation)) {
	if e != nil {
		e.earlier.each(visit)
		visit(e.key, e.denotation)
	}
}
