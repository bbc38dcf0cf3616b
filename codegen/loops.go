package codegen

import (
	"cmp"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// plainLoop emits a loop that has no value of its own, with what lower emits as its body.
func (c *lowerer) plainLoop(loop *js.Loop, label *core.Label, lower func(t *jumpTarget)) {
	t := c.newTarget(label, "loop", effect)
	loop.Label = t.label
	loop.Body = t.dropLastJumps(c.scoped(func() { lower(t) }).body, true)
	c.attach(fragment{[]js.Stmt{loop}, loop.Test == js.True && t.breaks == 0})
}

func (c *lowerer) while(n *core.While) {
	loop := &js.Loop{Pos: c.pos(n), Test: js.True}
	c.plainLoop(loop, n.Label, func(t *jumpTarget) {
		mark := len(c.out)
		if test := c.value(n.Test); len(c.out) == mark {
			loop.Test = test
		} else {
			c.branch(loop.Pos, not(test), func() { c.jump(loop.Pos, t, false) }, func() {})
		}
		c.into(n.Body, effect)
	})
}

func (c *lowerer) forOf(n *core.ForOf) {
	if n.Await {
		c.awaits()
	}
	source := n.Source
	if items := cmp.Or(c.operandOf("loopItems", source), c.operandOf("strictLoopItems", source)); items != nil {
		name, isName := n.Target.(*core.Binding)
		if isNumber(c.knownValue(items)) && (isName || n.Target == nil) {
			c.count(&core.Count{At: n.At, Label: n.Label, Var: name, From: core.NewNumber(n.Position(), 0), To: items, Body: n.Body})
			return
		}
		if c.isKnownArray(items) {
			source = items
		}
	}
	loop := &js.Loop{Pos: c.pos(n), Await: n.Await, Source: c.value(source)}
	c.plainLoop(loop, n.Label, func(*jumpTarget) {
		c.cleanups++
		if n.Target == nil || c.has(n.Target, escaped) {
			item := c.temporary(patternName(n.Target, "item"))
			loop.Init = []*js.Declare{{Target: ident(item)}}
			c.bind(loop.Pos, n.Target, fixed(item))
		} else {
			loop.Init = []*js.Declare{{Target: c.parameterPattern(n.Target)}}
		}
		c.into(n.Body, effect)
		c.cleanups--
	})
}

func (c *lowerer) count(n *core.Count) {
	limits := []core.Node{n.From, n.To, n.Step}
	if n.Step == nil {
		limits[2] = core.NewNumber(n.Position(), 1)
	}
	values := c.operands(limits, c.saved)
	from, to, step := values[0], values[1], values[2]
	loop := &js.Loop{Pos: c.pos(n)}

	constant, ok := step.(*js.Number)
	if !ok || constant.Value == 0 {
		from, to, step, constant = c.saved(from), c.repeatable(to), c.repeatable(step), nil
		failure := &js.New{Pos: loop.Pos, Class: c.global("RangeError"), Args: []js.Expr{text("The step of a for loop cannot be zero")}}
		isZero := binary(step, "==", number(0)) // as 0n is
		c.emit(&js.If{Pos: loop.Pos, Test: isZero, Then: []js.Stmt{&js.Throw{Pos: loop.Pos, Value: failure}}})
	}
	ownCounter := n.Var == nil || n.Var.Assigned
	counter := ident(c.temporary("i"))
	if !ownCounter {
		counter = c.parameter(n.Var)
	}
	loop.Init = []*js.Declare{{Target: counter, Init: from}}
	if !isRepeatable(to) {
		end := ident(c.temporary("end"))
		loop.Init, to = append(loop.Init, &js.Declare{Target: end, Init: to}), end
	}
	below, above := binary(counter, "<", to), binary(counter, ">", to)
	switch {
	case constant == nil:
		loop.Test = &js.Conditional{Test: binary(step, "<", number(0)), Then: above, Else: below}
		loop.Update = advance(counter.Symbol, "+", step)
	case constant.Value < 0:
		loop.Test, loop.Update = above, advance(counter.Symbol, "-", number(-constant.Value))
	default:
		loop.Test, loop.Update = below, advance(counter.Symbol, "+", step)
	}
	c.plainLoop(loop, n.Label, func(*jumpTarget) {
		if ownCounter && n.Var != nil {
			c.bind(loop.Pos, n.Var, counter)
		}
		c.into(n.Body, effect)
	})
}
