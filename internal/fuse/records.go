package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A link is one call in a chain such as (-> m (assoc "a" 1) (update "b" inc)). Nothing sees the
// objects between the links, so for a plain object one copy does for all of them.
type link struct {
	isUpdate bool
	args     []core.Node // after the map
}

const maxLinks = 16

func linkOf(name string, args []core.Node) (link, bool) {
	switch {
	case name == "update" && len(args) >= 3:
		return link{true, args[1:]}, isOrdinaryKey(args[1])
	case name == "assoc" && len(args) >= 3 && len(args)%2 == 1:
		for i := 1; i < len(args); i += 2 {
			if !isOrdinaryKey(args[i]) {
				return link{}, false
			}
		}
		return link{false, args[1:]}, true
	}
	return link{}, false
}

func (l link) keys() (keys []core.Node) {
	for i := 0; i < len(l.args) && (i == 0 || !l.isUpdate); i += 2 {
		keys = append(keys, l.args[i])
	}
	return keys
}

// changedCopy returns the code of the chain that ends in n, or nil.
func (s site) changedCopy(n *core.Call) core.Node {
	var links []link
	var owner *core.Ref // if the first link may change its map in place
	inner := core.Node(n)
	for l, ok := linkOf(libraryCallOf(inner)); ok && len(links) < maxLinks; l, ok = linkOf(libraryCallOf(inner)) {
		call := inner.(*core.Call)
		links, inner, owner = append(links, l), call.Args[0], s.owners[call]
	}
	if links == nil {
		return nil
	}
	slices.Reverse(links)
	var out []core.Node
	m := s.declare("m", s.visit(inner), &out)
	isRecord := s.declare("isRecord", s.isRecord(m), &out)
	for i, l := range links {
		pairs := s.newEntries(l, m, isRecord, &out)
		var stores []core.Node
		if i == 0 {
			stores = append(stores, s.unlessOwned(owner, m, s.assign(m, "=", s.recordCopy(m, links))))
		}
		for pair := range slices.Chunk(pairs, 2) {
			stores = append(stores, s.assign(s.index(m, pair[0]), "=", pair[1]))
		}
		general := s.helper("assoc", append([]core.Node{m}, pairs...)...)
		if owner != nil {
			general = s.helper("assocOwn", append([]core.Node{owner}, general.Args...)...)
		}
		out = append(out, s.choose(isRecord, s.sequence(stores...), s.assign(m, "=", general)))
	}
	return s.sequence(append(out, m)...)
}

// unlessOwned makes the copy of m only if owner, which may be nil, does not have m.
func (s site) unlessOwned(owner *core.Ref, m, copying core.Node) core.Node {
	if owner == nil {
		return copying
	}
	owned := func() core.Node { return s.index(owner, s.text("changed")) }
	return s.when(s.binary(m, "!==", owned()), s.assign(owned(), "=", copying))
}

// newEntries adds to out the code that works out what l stores, and returns the keys and values in turn.
func (s site) newEntries(l link, m, isRecord core.Node, out *[]core.Node) (pairs []core.Node) {
	if !l.isUpdate {
		for _, arg := range l.args {
			pairs = append(pairs, s.settleValue(arg, out))
		}
		return pairs
	}
	key := l.args[0]
	return []core.Node{key, s.updated(l.args[1:], s.choose(isRecord, s.index(m, key), s.helper("get", m, key)), out)}
}

// updated adds to out the call of update's callback, the first of args, and returns its result. read gives the old value.
func (s site) updated(args []core.Node, read core.Node, out *[]core.Node) core.Node {
	var checks []core.Node
	old := &variable{}
	callback, operands := s.settleCallback("update", len(args), args[0], out, &checks), []*variable{old}
	for _, arg := range args[1:] {
		operands = append(operands, holding(s.declare("value", s.visit(arg), out)))
	}
	value := s.callBack(callback, operands...)
	*out = append(append(*out, checks...), core.NewLet(s.use(old).Binding, read))
	return s.declare("value", value, out)
}

// recordCopy copies the plain object m. A spread is quickest where it is written, but V8 is very slow
// to add a key to its result.
func (s site) recordCopy(m core.Node, links []link) core.Node {
	var hasAll core.Node
	for _, l := range links {
		for _, key := range l.keys() {
			if has := s.binary(key, "in", m); hasAll == nil {
				hasAll = has
			} else {
				hasAll = s.binary(hasAll, "&&", has)
			}
		}
	}
	return s.choose(hasAll, &core.Object{At: s.here(), Properties: []core.Property{{Value: m}}}, s.helper("copyOf", m))
}
