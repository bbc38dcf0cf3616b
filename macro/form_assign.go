package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// place expands the target of an assignment to a Ref or a Member, or returns nil if it is no place.
func (x *expander) place(f *reader.Form) core.Node {
	switch f.Kind {
	case reader.Symbol:
		if d := x.lookup(f); x.unbindable(f) == nil && (d != nil || f.Text != "_") {
			return x.reference(f, d)
		}
	case reader.Global:
		return x.global(f)
	case reader.Path:
		if member, ok := x.path(f).(*core.Member); ok {
			return member
		}
	case reader.List:
		return x.listPlace(f)
	}
	return nil
}

func (x *expander) listPlace(f *reader.Form) core.Node {
	switch d := x.headOf(f); {
	case d != nil && d.macros != nil:
		outer := x.stack
		place := x.place(x.expandCalls(f, d, x.macroOf))
		x.stack = outer
		return place
	case len(f.Items) != 3:
	case x.isForm(f, "js-get"), x.isForm(f, "get"):
		return x.index(f)
	case x.isForm(f, "."):
		if member, ok := x.dot(f).(*core.Member); ok {
			return member
		}
	}
	return nil
}

func (x *expander) assign(f *reader.Form) core.Node {
	if !x.operands(f, 2, 2, "place value") {
		return undefined(f)
	}
	node := x.assignment(f, f.Items[0].Text)
	x.noteEqualSign(f, node)
	return node
}

// setForm is assignment with two operands, and otherwise the library's function.
func (x *expander) setForm(f *reader.Form) core.Node {
	if len(f.Items) != 3 || slices.ContainsFunc(f.Items[1:], isSpread) {
		return x.call(f, x.headOf(f))
	}
	x.logSyntax(f.Items[0])
	return x.assignment(f, "=")
}

func (x *expander) assignment(f *reader.Form, op string) core.Node {
	place, value := f.Items[1], f.Items[2]
	if op == "=" && isDestructuring(place) && len(place.Items) > 0 {
		return x.destructure(f)
	}
	node := &core.Assign{At: at(f), Op: op}
	if !x.storeInto(node, place, f) {
		x.expr(value)
		return undefined(f)
	}
	if _, isProperty := node.Target.(*core.Member); isProperty {
		node.Value = x.propertyValue(value)
	} else {
		node.Value = x.expr(value)
	}
	return node
}

// storeInto gives node its target, which is a place of the assignment f. If it is no place, that is reported.
func (x *expander) storeInto(node *core.Assign, place, f *reader.Form) (ok bool) {
	switch node.Target = x.place(place); target := node.Target.(type) {
	case *core.Member:
		if place.Kind == reader.Path && x.isNamespaceMember(place) {
			x.errorf(source.NotAssignable, f, "cannot assign to %s: imports are read-only", show(place))
		}
		x.checkStore(f, place)
		return true
	case *core.Ref:
		if hidden := x.hiddenByLocal[target.Binding]; hidden != nil {
			node.Target = x.throughCell(target, hidden, f)
			return true
		}
		x.noteSite(target, node)
		if target.Binding.Owner == x.module.core {
			target.Binding.Assigned = true
		}
		return true
	}
	d := source.NotAssignable.Errorf(place, "cannot assign to %s, which is neither a variable nor a property", show(place))
	switch {
	case place.Kind == reader.Path:
		d.Message = "cannot assign to " + show(place)
	case f.IsCall("="):
		d = d.WithHint("= assigns; to compare, write (=== %s %s)", show(f.Items[1]), show(f.Items[2]))
	}
	x.report(d)
	return false
}

// destructure expands (= pattern value). As in JavaScript, the value is evaluated first.
func (x *expander) destructure(f *reader.Form) core.Node {
	node := &core.Destructure{At: at(f), Value: x.expr(f.Items[2])}
	t, d := x.parsePlaces(f.Items[1])
	if d != nil {
		return x.fail(d)
	}
	errors := x.module.errors
	node.Target = x.pattern(&t, func(place *reader.Form) core.Pattern {
		store := &core.Assign{At: at(f), Op: "="}
		if x.module.errors > errors || !x.storeInto(store, place, f) {
			return nil
		}
		return &core.Place{Target: store.Target}
	})
	return node
}

// parsePlaces parses a pattern that has places where others have names.
func (x *expander) parsePlaces(f *reader.Form) (bindingPattern, *source.Diagnostic) {
	if isDestructuring(f) {
		return x.parseParts(f, (*expander).parsePlaces)
	}
	return bindingPattern{form: f, isPlace: true}, nil
}
