package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// A do that a macro gives belongs to the scope around it if it holds nothing but definitions.
// If macro calls are among its forms, that is known only once they have run. Then it is expanded in a
// tentative scope, whose names then either move outwards or stay.

// A tentativeSplice is what a tentative scope remembers, to hand on if it is spliced.
type tentativeSplice struct {
	base        *scope // the nearest around it that is not tentative
	names       []tentativeName
	moduleForms []*reader.Form // imports and exports, which are wrong unless it is spliced
}

type tentativeName struct {
	symbol     *reader.Form
	denotation *denotation
}

const workPerMovedName = 4

// doContents is what can be told of a do without running any macro.
type doContents uint8

const (
	allDefinitions doContents = iota
	undecided
	hasExpression
)

// classifyDo takes apart a do that a macro gave.
func (x *expander) classifyDo(it *item) (parts []*item, v doContents) {
	if !it.produced || !it.form.IsCall("do") {
		return nil, hasExpression
	}
	parts = x.itemsOf(it.form.Items[1:])
	for i, part := range parts {
		part.produced = true
		part.last = i == len(parts)-1 && (it.last || x.usesItsPairs(part.form))
		switch d := x.headOf(part.form); {
		case part.form.Kind != reader.List || len(part.form.Items) == 0:
			return nil, hasExpression
		case x.classify(part) != expression:
		case d != nil && d.form != nil && !part.form.IsCall("do"):
			return nil, hasExpression
		default: // a head that is unknown here may be a macro that an earlier form defines
			v = undecided
		}
	}
	return parts, v
}

// usesItsPairs tells (let [m n] (f m)), which ends a body, from (let [a b] pair), which declares
// for the code after a spliced do.
func (x *expander) usesItsPairs(f *reader.Form) bool {
	if len(f.Items) != 3 || f.Items[1].Kind != reader.Vector {
		return false
	}
	for pair := range slices.Chunk(f.Items[1].Items, 2) {
		if name := plainName(pair[0]); name == nil || x.mentions(f.Items[2], name.Text) {
			return true
		}
	}
	return false
}

func (x *expander) mentions(f *reader.Form, name string) bool {
	if len(f.Items) == 0 || !x.descend(f) {
		return f.Is(name)
	}
	defer func() { x.depth-- }()
	return slices.ContainsFunc(f.Items, func(part *reader.Form) bool { return x.mentions(part, name) })
}

// splice expands the parts of a do in its place.
func (x *expander) splice(it *item, parts []*item, nodes []core.Node) []core.Node {
	if len(parts) == 0 {
		return x.expandDeclaration(&item{form: it.form, last: it.last}, nodes)
	}
	return x.expandItems(x.declareItems(inPlaceOf(it, parts)), nodes)
}

func (x *expander) spliceOrEnclose(it *item, parts []*item, nodes []core.Node) []core.Node {
	if !x.descend(it.form) {
		return nodes
	}
	outer := x.scope
	s := x.openBody()
	s.tentative, s.cursor, s.top, s.awaitedCalls = &tentativeSplice{base: outer}, outer.cursor, outer.top, outer.awaitedCalls
	if outer.tentative != nil {
		s.tentative.base = outer.tentative.base
	}
	last := parts[len(parts)-1]
	endsBody := last.last
	inPlaceOf(it, parts)
	last.last = endsBody
	first := len(nodes)
	x.tentativeScopes = append(x.tentativeScopes, s)
	nodes = x.expandItems(x.declareItems(parts), nodes)
	x.tentativeScopes = slices.Delete(x.tentativeScopes, len(x.tentativeScopes)-1, len(x.tentativeScopes))
	x.depth--

	if !s.hasExpression {
		x.closeScope()
		return x.spliceScope(s, nodes)
	}
	x.finishPostponed()
	x.closeScope()
	for _, f := range s.tentative.moduleForms {
		x.belowTopLevel(f)
	}
	outer.hasExpression = true
	body := append([]core.Node(nil), nodes[first:]...)
	return append(nodes[:first], &core.Block{At: at(it.form), Hoisted: s.hoisted, Body: body})
}

// spliceScope moves all that s declared into the current scope.
func (x *expander) spliceScope(s *scope, nodes []core.Node) []core.Node {
	outer, cursor := x.scope, *x.scope.cursor
	x.stack.budget.Spend(workPerMovedName * len(s.tentative.names)) // the next form finds out if that was too much
	s.names, s.host = names{}, outer
	for _, name := range s.tentative.names {
		d, variable := name.denotation, name.denotation.variable
		*outer.cursor = d.order
		if d.macros != nil && d.macros[0].scope.module == x.module {
			x.declareMacros(name.symbol, d)
		} else {
			x.declare(outer, name.symbol, d.pos, d)
		}
		d.late = s.firstUse + 1
		if d.variable != variable { // a REPL has put the variable of an earlier input in its place
			nodes = append(nodes, core.NewLet(d.variable, core.NewRef(d.pos, variable)))
		}
	}
	*outer.cursor = cursor
	outer.hoisted, outer.postponed = append(outer.hoisted, s.hoisted...), append(outer.postponed, s.postponed...)
	if outer.tentative != nil {
		outer.tentative.moduleForms = append(outer.tentative.moduleForms, s.tentative.moduleForms...)
	} else {
		x.settleSplicedNames(s)
	}
	s.tentative = nil
	return nodes
}

// findTentative finds what a template's name will mean if the open tentative scopes are
// spliced into a scope around home. It is for names that otherwise mean nothing.
func (x *expander) findTentative(home *scope, k key) *denotation {
	for _, s := range slices.Backward(x.tentativeScopes) {
		if d := s.get(k); d != nil && !x.inOwnInitialiser(d) && home.within(s.tentative.base) && !isKnownGlobal(k.text) {
			return d
		}
	}
	return nil
}
