package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// A function may use names that macro calls further down define, and how it is compiled can
// depend on what they are. So while such calls remain, expanding it is put off to the end of
// the body. Nothing can tell, unless it runs a procedural macro; then it keeps its turn.

func (x *expander) shouldPostpone(it *item) bool {
	return x.scope.awaitedCalls > 0 && x.session == nil && !slices.ContainsFunc(it.form.Items[2:], x.mayRunProcedure)
}

// postpone returns the node of a declaration, which is an empty shell until finishPostponed.
func (x *expander) postpone(it *item) core.Node {
	x.scope.postponed = append(x.scope.postponed, x.deferExpansion(func() core.Node {
		node := it.node()
		if let, ok := it.shell.(*core.Let); ok && node != nil {
			*let = *node.(*core.Let)
		}
		return node
	}))
	return it.shell
}

func (x *expander) finishPostponed() {
	for _, d := range x.scope.postponed {
		x.withScratch(d.expand)
	}
	x.scope.postponed = nil
}

// mayRunProcedure reports whether expanding f could run a procedural macro, its own included.
func (x *expander) mayRunProcedure(f *reader.Form) bool {
	var d *denotation
	switch f.Kind {
	case reader.Symbol:
		if f.Is("macro") {
			return true
		}
		d = x.lookupHead(f)
	case reader.Path:
		d = x.namespacedMacro(f)
	}
	if d != nil {
		return slices.ContainsFunc(d.macros, x.mayLeadToProcedure)
	}
	if len(f.Items) == 0 || !x.descend(f) {
		return false
	}
	defer func() { x.depth-- }()
	return slices.ContainsFunc(f.Items, x.mayRunProcedure)
}

func (x *expander) mayLeadToProcedure(m *macro) bool {
	if m.builtIn || m.procedure != nil {
		return !m.builtIn
	}
	if answer, asked := x.leadsToProcedure[m]; asked {
		return answer
	}
	if x.leadsToProcedure == nil {
		x.leadsToProcedure = map[*macro]bool{}
	}
	x.leadsToProcedure[m] = false // for a recursive macro
	inner := x.scope
	x.scope = m.scope
	x.leadsToProcedure[m] = slices.ContainsFunc(m.symbols(), x.mayRunProcedure)
	x.scope = inner
	return x.leadsToProcedure[m]
}
