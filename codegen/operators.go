package codegen

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

func isShortCircuit(op string) bool { return op == "&&" || op == "||" || op == "??" }

func (c *lowerer) unary(n *core.Unary) js.Expr {
	if n.Op == "delete" {
		return c.delete(n)
	}
	operand := c.value(n.Operand)
	switch n.Op {
	case "typeof":
		// It forgives an unbound name, which its operand must not become by lowering.
		_, wasName := c.side(n.Operand).(*core.Ref)
		if name, ok := operand.(*js.Ident); ok && !wasName && name.Symbol.Rank == js.Global {
			operand = binary(number(0), ",", operand)
		}
	case "!":
		if truthy, known := c.constant(operand); known {
			return boolean(!truthy)
		}
		if _, isBinary := operand.(*js.Binary); isBinary {
			return not(operand)
		}
	}
	return &js.Unary{Pos: c.pos(n), Op: n.Op, Operand: operand}
}

func (c *lowerer) delete(n *core.Unary) js.Expr {
	if member, ok := c.side(n.Operand).(*core.Member); ok {
		return &js.Unary{Pos: c.pos(n), Op: n.Op, Operand: c.member(member)}
	}
	c.into(n.Operand, effect)
	return js.True
}

// constant returns whether e is truthy, if that is known and may be acted on.
func (c *lowerer) constant(e js.Expr) (truthy, known bool) {
	if !c.optimize {
		return false, false
	}
	return truth(e)
}

func (c *lowerer) binary(n *core.Binary) js.Expr {
	if isShortCircuit(n.Op) {
		return c.shortCircuit(n)
	}
	left := c.value(n.Left)
	right := c.after(&left, n.Right)
	if c.optimize {
		if result := comparison(left, n.Op, right); result != nil {
			return result
		}
	}
	return binary(left, n.Op, right)
}

// goesOn returns the test that the left operand of a short-circuit passes if the right is to be evaluated.
func goesOn(left js.Expr, op string) js.Expr {
	switch op {
	case "&&":
		return left
	case "||":
		return not(left)
	}
	return isNil(left)
}

func (c *lowerer) shortCircuit(n *core.Binary) js.Expr {
	if c.has(n, deep) {
		return c.result(n)
	}
	left := c.value(n.Left)
	if truthy, known := c.constant(left); known {
		nullish := left == js.Null || left == js.Undefined
		if n.Op == "&&" && truthy || n.Op == "||" && !truthy || n.Op == "??" && nullish {
			return nameless(c.value(n.Right))
		}
		return left
	}
	right := c.aside(func() js.Expr { return c.value(n.Right) })
	switch {
	case len(right.body) == 0:
		return binary(left, n.Op, right.value)
	case right.dead:
		left = c.rereadable(left)
		c.emit(&js.If{Pos: c.pos(n), Test: goesOn(left, n.Op), Then: right.body})
		return left
	}
	result := c.newTemporary("result", left)
	c.emit(&js.If{Pos: c.pos(n), Test: goesOn(ident(result), n.Op), Then: c.completed(right, destination{variable: result})})
	return fixed(result)
}

func (c *lowerer) binaryInto(n *core.Binary, d destination) {
	if !isShortCircuit(n.Op) || d.wantsValue() && !c.has(n, needsStatements) {
		c.deliver(c.pos(n), c.binary(n), d)
		return
	}
	left := c.value(n.Left)
	var decided js.Expr // the value if the right operand is skipped
	switch {
	case !d.wantsValue():
		decided = js.Null
	case n.Op != "??" && isBoolean(left):
		decided = boolean(n.Op == "||")
	default:
		left = c.rereadable(left)
		decided = left
	}
	pos, stops := c.pos(n), not(goesOn(left, n.Op))
	if c.has(n, deep) {
		c.guard(pos, stops, d, func(d destination) { c.deliver(pos, decided, d) }, func(d destination) { c.into(n.Right, d) })
	} else {
		c.branch(pos, stops, func() { c.deliver(pos, decided, d) }, func() { c.into(n.Right, d) })
	}
}

func (c *lowerer) assignInto(n *core.Assign, d destination) {
	if ref, ok := c.side(n.Target).(*core.Ref); ok && n.Op == "=" && d == effect && c.prefersDestination(n.Value) &&
		ref.Binding.Kind != core.Global && c.isReady(c.variable(ref.Binding)) {
		c.into(n.Value, destination{variable: c.ref(ref.Binding, 0).Symbol, visible: true})
		return
	}
	c.deliver(c.pos(n), c.assign(n), d)
}

// place lowers a Ref or a Member that is to be stored into.
func (c *lowerer) place(n core.Node) js.Expr {
	if member, ok := c.side(n).(*core.Member); ok {
		return c.member(member)
	}
	place := c.value(n)
	if name, ok := place.(*js.Ident); ok {
		name.Fixed = false
	}
	return place
}

// pin evaluates the parts of a place now, ahead of the statements that work out what to store there.
func (c *lowerer) pin(place js.Expr) {
	if member, ok := place.(*js.Member); ok {
		member.Object = c.repeatable(member.Object)
		member.Key = c.repeatable(member.Key)
	}
}

func (c *lowerer) assign(n *core.Assign) js.Expr {
	place := c.place(n.Target)
	value := c.aside(func() js.Expr { return c.value(n.Value) })
	if len(value.body) == 0 {
		if name, isName := place.(*js.Ident); isName && n.Op == "=" {
			return store(name, value.value)
		}
		return &js.Assign{Op: n.Op, Target: place, Value: value.value}
	}
	c.pin(place)
	op := strings.TrimSuffix(n.Op, "=")
	if isShortCircuit(op) {
		result := c.newTemporary("result", place)
		value.value = &js.Assign{Op: "=", Target: place, Value: value.value}
		c.emit(&js.If{Pos: c.pos(n), Test: goesOn(ident(result), op), Then: c.completed(value, destination{variable: result})})
		return fixed(result)
	}
	if op != "" {
		value.value = binary(c.saved(place), op, value.value)
	}
	c.attach(value.fragment)
	return &js.Assign{Op: "=", Target: place, Value: value.value}
}
