package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// initialiser expands the value of a pair, whose names are declared but not yet bound. Outside
// functions such a name means the outer variable. Inside them it means the new one, which lets
// a function call itself, unless the initialiser reads the outer one: no name means both.
func (x *expander) initialiser(p *pair) core.Node {
	if p.init == nil {
		return nil
	}
	firstUse, firstBinding := len(x.uses), x.module.core.Bindings
	init := x.expr(p.init)
	x.checkLoopValue(p.init, init, true)
	p.target.eachName(func(symbol *reader.Form) {
		if d := x.beingInitialised(symbol); d != nil && d.variable.Captured {
			x.settleOwnName(symbol, d, x.uses[firstUse:], firstBinding)
		}
	})
	return init
}

func (x *expander) beingInitialised(symbol *reader.Form) *denotation {
	for s := x.scope; s != nil; s = s.parent {
		if d := s.get(boundName(symbol)); d != nil {
			if d.variable == nil || !x.inOwnInitialiser(d) {
				break
			}
			return d
		}
	}
	return nil
}

// settleOwnName decides what the functions in an initialiser mean by the name that it is for.
// uses are the initialiser's, and its own variables are those from firstBinding on.
func (x *expander) settleOwnName(symbol *reader.Form, own *denotation, uses []use, firstBinding int32) {
	read := slices.IndexFunc(uses, func(u use) bool {
		if u.ref == nil || u.fn != x.fn || u.syntax != nil || boundName(u.symbol) != boundName(symbol) {
			return false
		}
		b := u.ref.Binding
		return b.Owner != x.module.core || b.Index < firstBinding || b.Kind == core.Imported
	})
	if read < 0 {
		x.checkOuterName(symbol, own, uses)
		return // they see the new variable
	}
	outer, declared := uses[read].ref.Binding, x.lookup(uses[read].symbol)
	for i := range uses {
		u := &uses[i]
		if u.ref == nil || u.ref.Binding != own.variable {
			continue
		}
		u.ref.Binding, u.afterDefinition = outer, uses[read].afterDefinition
		if call, ok := u.site.(*core.Call); ok && declared != nil && declared.collection {
			call.Lookup = hasOnePlainArgument(call)
		}
		if _, assigns := u.site.(*core.Assign); outer.Owner == x.module.core {
			outer.Captured, outer.Assigned = true, outer.Assigned || assigns
		}
		u.readsOuter = true
		x.indexLateUse(u, declared)
	}
}
