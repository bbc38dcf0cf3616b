package match

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// accept returns the statements that bind a variant's names, try the guard and then run result.
// A run that the guard does not use is copied after it if that is safe, and an unused one never.
func (t *translator) accept(c *Clause, result core.Node) []core.Node {
	if t.destructuring {
		return append(t.destructure(c), t.when(c.Guard, result))
	}
	var early, late []core.Node
	bindings := c.Bindings
	for _, name := range t.program.variables {
		if !name.bound {
			continue
		}
		b, v := bindings[0], t.values[name.register]
		bindings = bindings[1:]
		copiedForResult := v.isRun() && !mentions(c.Guard, b)
		switch {
		case copiedForResult && !mentions(c.Result, b):
		case copiedForResult && c.Guard != nil && isInert(c.Guard):
			late = append(late, t.let(b, t.read(v)))
		default:
			early = append(early, t.let(b, t.read(v)))
		}
	}
	if t.optimize && c.Guard == nil && len(early) > 0 {
		last := len(early) - 1
		if direct := substituted(early[last].(*core.Let), result); direct != nil {
			early, result = early[:last], direct
		}
	}
	return append(early, t.when(c.Guard, append(late, result)...))
}

// substituted returns result with the value of let for its name, if result is nothing but that
// name, and otherwise nil.
func substituted(let *core.Let, result core.Node) core.Node {
	switch n := result.(type) {
	case *core.Ref:
		if let.Target == n.Binding {
			return let.Init
		}
	case *core.Block:
		if len(n.Body) == 1 && len(n.Hoisted) == 0 {
			return substituted(let, n.Body[0])
		}
	case *core.Exit:
		if value := substituted(let, n.Value); value != nil {
			return &core.Exit{At: n.At, Label: n.Label, Value: value}
		}
	}
	return nil
}

// destructures reports whether a JavaScript pattern can bind the names.
func (p *Program) destructures() bool {
	return !p.repeats && destructures(p.tree, 0) && !slices.ContainsFunc(p.variables, func(v variable) bool { return !v.bound })
}

func destructures(n *node, depth int) bool {
	if depth > maxNesting {
		return false
	}
	switch n.kind {
	case arrayNode:
		for i, part := range n.parts {
			// A run is a slice, which JavaScript's rest element is not quite. The rules ask for that after & only.
			isTail := part.kind == restNode || part.kind == repeatNode && part.parts[0].kind == anyNode
			if part.isSequence() && (i < len(n.parts)-1 || !isTail) {
				return false
			}
		}
	case allNode:
		if first := slices.IndexFunc(n.parts, bindsName); first >= 0 && some(n.parts[first+1:], bindsName) {
			return false
		}
	case eitherNode, viewNode, caseNode, stringNode:
		return !bindsName(n)
	}
	return every(n.parts, func(part *node) bool { return destructures(part, depth+1) })
}

// destructure returns let pattern = subject, or nothing if the clause binds no name.
func (t *translator) destructure(c *Clause) []core.Node {
	target := target(t.program.tree, c.Bindings)
	if target == nil {
		return nil
	}
	return []core.Node{&core.Let{At: core.At(t.program.tree.form.Pos), Target: target, Init: t.read(t.values[0])}}
}

// target returns the JavaScript pattern for the names in n, or nil if there are none.
func target(n *node, bindings []*core.Binding) core.Pattern {
	switch n.kind {
	case nameNode:
		return bindings[n.variable]
	case arrayNode:
		return arrayTarget(n, bindings)
	case objectNode:
		var fields []core.Element
		for _, field := range n.parts {
			if inner := target(field, bindings); inner != nil {
				fields = append(fields, core.Element{Key: builder{field.form.Pos}.literal(propertyKey(field.form)), Target: inner})
			}
		}
		if fields == nil {
			return nil
		}
		return &core.ObjectPattern{Elements: fields}
	}
	for _, part := range n.parts {
		if inner := target(part, bindings); inner != nil {
			return inner
		}
	}
	return nil
}

func arrayTarget(n *node, bindings []*core.Binding) core.Pattern {
	array := &core.ArrayPattern{}
	for _, part := range n.parts {
		if part.isSequence() {
			array.Rest = target(part, bindings)
		} else {
			array.Elements = append(array.Elements, core.Element{Target: target(part, bindings)})
		}
	}
	for array.Rest == nil && len(array.Elements) > 0 && array.Elements[len(array.Elements)-1].Target == nil {
		array.Elements = array.Elements[:len(array.Elements)-1]
	}
	if array.Rest == nil && len(array.Elements) == 0 {
		return nil
	}
	return array
}

// mentions reports whether n refers to b.
func mentions(n core.Node, b *core.Binding) bool {
	return b.Captured || b.Assigned || contains(n, func(part core.Node) bool {
		ref, ok := part.(*core.Ref)
		return ok && ref.Binding == b
	})
}

// isInert reports whether a guard only reads and compares, and so leaves the subject as it is.
func isInert(guard core.Node) bool {
	return !contains(guard, func(part core.Node) bool {
		switch part := part.(type) {
		case *core.Literal, *core.Ref, *core.This, *core.Member, *core.Binary, *core.If, *core.Block:
			return false
		case *core.Unary:
			return part.Op == "delete"
		}
		return true
	})
}

// contains reports whether wanted holds for n, which may be nil, or for a node inside it.
func contains(n core.Node, wanted func(core.Node) bool) bool {
	found := n != nil && wanted(n)
	core.Children(n, func(child core.Node) { found = found || contains(child, wanted) })
	return found
}
