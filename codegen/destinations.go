package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A destination says what becomes of a value. The zero destination drops it.
type destination struct {
	returns  bool
	variable *js.Symbol  // is assigned it
	visible  bool        // other code can see variable, so nothing may run between the store and the end of the form
	leave    *jumpTarget // is left once the value is delivered
}

var (
	effect   = destination{}
	returned = destination{returns: true}
)

func (d destination) wantsValue() bool { return d.returns || d.variable != nil }

// jumps reports whether delivering to d ends in a jump.
func (d destination) jumps() bool { return d.returns || d.leave != nil }

// leaving returns a destination that delivers to d from anywhere inside t.
func (d destination) leaving(t *jumpTarget) destination {
	if !d.jumps() {
		d.leave = t
	}
	return d
}

func (c *lowerer) deliver(pos js.Pos, value js.Expr, d destination) {
	switch {
	case d.returns:
		if value == js.Undefined {
			value = nil
		}
		c.emitJump(&js.Return{Pos: pos, Value: value})
	case d.variable != nil:
		c.emit(assignment(pos, d.variable, value))
	default:
		c.discard(pos, value)
	}
	if d.leave != nil {
		c.jump(pos, d.leave, false)
	}
}

// discard evaluates value for its effects, if it may have any.
func (c *lowerer) discard(pos js.Pos, value js.Expr) {
	if !hasNoEffect(value) {
		c.emit(&js.Evaluate{Pos: pos, Value: value})
	}
}

// into lowers n, which is null if it is absent, for a destination.
func (c *lowerer) into(n core.Node, d destination) {
	if c.dead {
		return
	}
	switch n := c.side(n).(type) {
	case *core.Block:
		c.block(n, d)
	case *core.If:
		c.conditional(n, d)
	case *core.Binary:
		c.binaryInto(n, d)
	case *core.Assign:
		c.assignInto(n, d)
	case *core.Let:
		c.deliver(c.pos(n), c.let(n, d.wantsValue()), d)
	case *core.MatchScope:
		c.matchScope(n, d)
	case *core.Labeled:
		c.labeled(n, d)
	case *core.Loop:
		c.loop(n, d)
	case *core.Try:
		c.try(n, d)
	default:
		c.deliver(c.pos(n), c.value(n), d)
	}
}

// value lowers n, which is null if it is absent, to an expression. The caller must evaluate that
// before any statement that it emits afterwards.
func (c *lowerer) value(n core.Node) js.Expr {
	if c.dead {
		return js.Undefined
	}
	switch n := c.side(n).(type) {
	case *core.Ref:
		return c.ref(n.Binding, c.at(n.Position()))
	case *core.Literal:
		return literal(n)
	case *core.Spread:
		return &js.Spread{Value: c.value(n.Value)}
	default:
		c.nesting++
		value := c.compound(n)
		if c.nesting%maxExpressionDepth == 0 {
			value = c.saved(value)
		}
		c.nesting--
		return value
	}
}

// compound is value for a form with parts.
func (c *lowerer) compound(n core.Node) js.Expr {
	switch n := n.(type) {
	case *core.Call:
		return c.call(n)
	case *core.Binary:
		return c.binary(n)
	case *core.Member:
		return c.member(n)
	case *core.Unary:
		return c.unary(n)
	case *core.Assign:
		return c.assign(n)
	case *core.Destructure:
		return c.destructure(n)
	case *core.New:
		return c.construct(n)
	case *core.Chain:
		return c.chain(n)
	case *core.Template:
		return &js.Template{Strings: n.Strings, Values: c.operands(n.Values, c.savedText)}
	case *core.TemplateStrings:
		return &js.TemplateStrings{Raw: n.Raw}
	case *core.RegExp:
		return &js.RegExp{Literal: n.Literal}
	case *core.Array:
		return c.frozenIf(n.Frozen, &js.Array{Items: c.operands(n.Items, c.savedOperand)})
	case *core.Object:
		return c.frozenIf(n.Frozen, c.object(n))
	case *core.This:
		return c.thisValue()
	case *core.Super:
		return c.superObject()
	case *core.NewTarget:
		return c.newTargetValue()
	case *core.PrivateName:
		return c.private.spell(n.Name)
	case *core.ImportMeta:
		c.needs |= ImportMeta
		return js.ImportMeta
	case *core.DynamicImport:
		return c.dynamicImport(n)
	case *core.Await:
		c.awaits()
		return &js.Unary{Pos: c.pos(n), Op: "await", Operand: c.value(n.Value)}
	case *core.Yield:
		return &js.Yield{Value: c.optionalValue(n.Value), Delegate: n.Delegate}
	case *core.Function:
		return c.functionValue(n)
	case *core.Class:
		return c.classValue(n)
	case *core.Let:
		return c.let(n, true)
	case *core.Block:
		if c.needsBraces(n) {
			return c.result(n)
		}
		return c.blockValue(n)
	case *core.If:
		return c.conditionalValue(n)
	case *core.MatchScope:
		return c.matchValue(n)
	case *core.Labeled, *core.Loop, *core.Try:
		return c.result(n)
	case *core.While:
		c.while(n)
	case *core.Count:
		c.count(n)
	case *core.ForOf:
		c.forOf(n)
	case *core.Recur:
		c.restart(c.pos(n), c.targets[n.Loop.Label], n.Args)
	case *core.Continue:
		c.nextPass(c.pos(n), c.targets[n.Label])
	case *core.Exit:
		c.exit(n)
	case *core.Return:
		if n.Value == nil {
			c.deliver(c.pos(n), js.Undefined, returned)
		}
		c.into(n.Value, returned)
	case *core.Throw:
		c.emitJump(&js.Throw{Pos: c.pos(n), Value: c.value(n.Value)})
	}
	return js.Null
}

func (c *lowerer) optionalValue(n core.Node) js.Expr {
	if n == nil {
		return nil
	}
	return c.value(n)
}

// result lowers n into a new temporary, and returns that.
func (c *lowerer) result(n core.Node) js.Expr {
	result := c.emptyTemporary("result")
	c.into(n, destination{variable: result})
	return fixed(result)
}

// prefersDestination reports whether the value of n would be left in a temporary.
func (c *lowerer) prefersDestination(n core.Node) bool {
	switch n := c.side(n).(type) {
	case *core.Block:
		return len(n.Body) > 0 && c.prefersDestination(n.Body[len(n.Body)-1])
	case *core.If:
		return c.isStatement(n)
	case *core.MatchScope:
		return !c.isIIFE(n) && c.prefersDestination(n.Body)
	case *core.Labeled, *core.Loop, *core.Try:
		return true
	}
	return false
}

// expression lowers n where JavaScript has no room for statements. No jump or suspension may escape n.
func (c *lowerer) expression(n core.Node) js.Expr {
	if n == nil {
		return nil
	}
	if c.prefersDestination(n) {
		return iife(c.pos(n), c.scoped(func() { c.into(n, returned) }).body)
	}
	p := c.aside(func() js.Expr { return c.value(n) })
	if len(p.body) == 0 {
		return p.value
	}
	return iife(c.pos(n), c.completed(p, returned))
}

// completed returns the statements that evaluate p for d.
func (c *lowerer) completed(p pending, d destination) []js.Stmt {
	return c.scoped(func() {
		c.attach(p.fragment)
		c.deliver(0, p.value, d)
	}).body
}

func (c *lowerer) awaits() {
	if c.function.topLevel {
		c.needs |= TopLevelAwait
	}
}
