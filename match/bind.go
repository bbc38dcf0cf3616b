package match

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// accept returns the statements that bind a variant's names, try the guard and then run result.
func (t *translator) accept(c *Clause, result core.Node) []core.Node {
	if !t.optimize && t.program.destructures() {
		return append(t.destructure(c), t.when(c.Guard, result))
	}
	var early, late []core.Node
	for i, b := range c.Bindings {
		v := t.values[t.program.variables[i].register]
		switch copies := v.isRun(); {
		case !copies || mayUse(c.Guard, b):
			early = append(early, t.let(b, t.read(v)))
		case !mayUse(c.Result, b):
		case isInert(c.Guard):
			late = append(late, t.let(b, t.read(v)))
		default:
			early = append(early, t.let(b, t.read(v)))
		}
	}
	if c.Guard == nil {
		return append(append(early, late...), result)
	}
	return append(early, t.when(c.Guard, append(late, result)...))
}

// destructures reports whether a JavaScript pattern can bind the names.
func (p *Program) destructures() bool { return !p.repeats && destructures(p.tree) }

func destructures(n *node) bool {
	switch n.kind {
	case arrayNode:
		for i, part := range n.parts {
			if part.isSequence() && (i < len(n.parts)-1 || part.kind == spliceNode || part.parts[0].kind > nameNode) {
				return false
			}
		}
	case allNode:
		if first := slices.IndexFunc(n.parts, bindsName); first >= 0 && some(n.parts[first+1:], bindsName) {
			return false
		}
	case eitherNode:
		return !bindsName(n)
	}
	return every(n.parts, destructures)
}

func bindsName(n *node) bool { return n.kind == nameNode || some(n.parts, bindsName) }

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

// mayUse reports whether n might mention b.
func mayUse(n core.Node, b *core.Binding) bool {
	return b.Captured || b.Assigned || !consistsOf(n, func(part core.Node) bool {
		ref, ok := part.(*core.Ref)
		return !ok || ref.Binding != b
	})
}

// isInert reports whether a guard calls nothing, and so leaves the subject as it is.
func isInert(guard core.Node) bool {
	return consistsOf(guard, func(part core.Node) bool {
		switch part := part.(type) {
		case *core.Call, *core.New, *core.Assign, *core.Spread:
			return false
		case *core.Unary:
			return part.Op != "delete"
		}
		return true
	})
}

// consistsOf reports whether n is made only of everyday nodes that are all allowed.
func consistsOf(n core.Node, allowed func(core.Node) bool) bool {
	all := func(nodes ...core.Node) bool {
		return !slices.ContainsFunc(nodes, func(part core.Node) bool { return !consistsOf(part, allowed) })
	}
	if n == nil {
		return true
	}
	if !allowed(n) {
		return false
	}
	switch n := n.(type) {
	case *core.Literal, *core.Ref, *core.This:
		return true
	case *core.Unary:
		return all(n.Operand)
	case *core.Binary:
		return all(n.Left, n.Right)
	case *core.Assign:
		return all(n.Target, n.Value)
	case *core.Member:
		return all(n.Object, n.Key)
	case *core.Call:
		return all(n.Callee) && all(n.Args...)
	case *core.New:
		return all(n.Class) && all(n.Args...)
	case *core.Array:
		return all(n.Items...)
	case *core.Spread:
		return all(n.Value)
	case *core.Template:
		return all(n.Values...)
	case *core.If:
		return all(n.Test, n.Then, n.Else)
	case *core.Block:
		return all(n.Body...)
	}
	return false
}
