package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// A do that a macro gives belongs to the scope around it if it holds nothing but definitions.
// That is known only once the macros among its forms have run. So it is expanded in a
// provisional scope, whose names then either move outwards or stay.

// A provision is what a provisional scope remembers, to hand on if it is spliced.
type provision struct {
	names       []provisionalName
	moduleForms []*reader.Form // imports and exports, which are wrong unless it is spliced
}

type provisionalName struct {
	symbol     *reader.Form
	denotation *denotation
}

const workPerMovedName = 4

// mayBeDefinitions reports whether it is a do with no form that is plainly an expression.
func (x *expander) mayBeDefinitions(it *item) bool {
	if !it.form.IsCall("do") {
		return false
	}
	forms := it.form.Items[1:]
	for i, f := range forms {
		if f.Kind != reader.List || len(f.Items) == 0 {
			return false
		}
		// A head that is unknown here may be a macro that an earlier form defines.
		d := x.headOf(f)
		if d != nil && d.form != nil && !f.IsCall("do") && x.classify(&item{form: f, last: i == len(forms)-1}) == expression {
			return false
		}
	}
	return true
}

func (x *expander) spliceOrEnclose(it *item, nodes []core.Node) []core.Node {
	if len(it.form.Items) == 1 {
		return x.expandDeclaration(&item{form: it.form, last: it.last}, nodes)
	}
	if !x.descend(it.form) {
		return nodes
	}
	outer := x.scope
	s := x.openBody()
	s.provision, s.cursor, s.top, s.awaitedCalls = &provision{}, outer.cursor, outer.top, outer.awaitedCalls
	items := inPlaceOf(it, x.itemsOf(it.form.Items[1:]))
	for _, part := range items {
		part.produced = true
	}
	items[len(items)-1].last = true
	first := len(nodes)
	nodes = x.expandItems(x.declareItems(items), nodes)
	x.depth--

	if !s.hasExpression {
		x.closeScope()
		return x.spliceScope(s, nodes)
	}
	x.finishPostponed()
	x.closeScope()
	for _, f := range s.provision.moduleForms {
		x.belowTopLevel(f)
	}
	outer.hasExpression = true
	body := append([]core.Node(nil), nodes[first:]...)
	return append(nodes[:first], &core.Block{At: at(it.form), Hoisted: s.hoisted, Body: body})
}

// spliceScope moves all that s declared into the current scope.
func (x *expander) spliceScope(s *scope, nodes []core.Node) []core.Node {
	outer, cursor := x.scope, *x.scope.cursor
	x.trail.budget.Spend(workPerMovedName * len(s.provision.names)) // the next form finds out if that was too much
	s.entries, s.index, s.host = nil, nil, outer
	for _, name := range s.provision.names {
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
	if outer.provision != nil {
		outer.provision.moduleForms = append(outer.provision.moduleForms, s.provision.moduleForms...)
	}
	s.provision = nil
	return nodes
}
