package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A slot carries a value from one pass of a Loop, or of a function that calls itself, to the next.
type slot struct {
	symbol  *js.Symbol
	binding *core.Binding // nil for a parameter that is no plain name
	copied  bool          // each pass reads a copy of its own, which closures may keep
}

// An escapingJump is a jump to the next pass that has stores to make after the finally clauses on its
// way, which must see the old values and may cancel it. It breaks out of a block around the pass.
type escapingJump struct {
	block       *jumpTarget
	temporaries []js.Stmt
	stores      []js.Stmt
}

func (c *lowerer) loop(n *core.Loop, d destination) {
	if d.visible {
		c.deliver(c.pos(n), c.result(n), d)
		return
	}
	t := c.newTarget(n.Label, "loop", d)
	for _, b := range n.Vars {
		v := c.variable(b)
		s := slot{symbol: v.symbol, binding: b, copied: b.Captured}
		if s.copied {
			if v.closedOver {
				s.symbol = c.newTemporary("next_"+v.symbol.Name, ident(v.symbol))
			} else {
				s.symbol.Name, s.symbol.Rank = "next_"+s.symbol.Name, js.Temporary
			}
			defer c.renewed(b)()
		}
		t.slots = append(t.slots, s)
	}
	c.passes(c.pos(n), t, n.Body, func() {
		for _, s := range t.slots {
			if s.copied {
				c.bind(0, s.binding, ident(s.symbol))
			}
		}
	})
}

// passes emits the loop t, each pass of which runs prologue and then body.
func (c *lowerer) passes(pos js.Pos, t *jumpTarget, body core.Node, prologue func()) {
	if c.dead {
		return
	}
	loop := &js.Loop{Pos: pos, Label: t.label, Test: js.True}
	var after fragment
	shared := 0 // how many statements the stores of an escapingJump may need the names of
	loop.Body = c.scoped(func() {
		mark := len(c.out)
		if prologue(); len(t.escapingJumps) == 0 && !c.dead {
			shared = len(c.out) - mark
		}
		head, ok := c.unwrapped(body).(*core.If)
		if !ok || len(c.out) > mark {
			c.into(body, t.exit)
		} else if test := c.value(head.Test); len(c.out) > mark {
			c.branch(c.pos(head), test, func() { c.into(head.Then, t.exit) }, func() { c.into(head.Else, t.exit) })
		} else {
			loop.Test, after = c.testedPass(t, head, test)
		}
	}).body
	if len(t.escapingJumps) > 0 {
		loop.Body = slices.Concat(loop.Body[:shared], t.withEscapingJumps(loop.Body[shared:]))
	}
	loop.Body = t.dropLastJumps(loop.Body, true)
	c.emit(loop)
	c.dead = loop.Test == js.True && t.breaks == 0
	c.attachScope(after)
}

// testedPass emits a pass that is one If. If it can, it makes the test the loop's own, and
// returns the branch that ends the loop, to come after it.
func (c *lowerer) testedPass(t *jumpTarget, head *core.If, test js.Expr) (loopTest js.Expr, after fragment) {
	type arm struct {
		fragment
		breaks  int
		repeats bool
	}
	lower := func(n core.Node) arm {
		breaks, repeats := t.breaks, t.continues+len(t.escapingJumps)
		body := c.scoped(func() { c.into(n, t.exit) })
		return arm{body, t.breaks - breaks, t.continues+len(t.escapingJumps) > repeats}
	}
	again := lower(head.Then)
	last := lower(head.Else)
	if !again.repeats && last.repeats {
		test, again, last = not(test), last, again
	}
	if last.repeats {
		c.ifStatement(c.pos(head), test, again.fragment, last.fragment)
		return js.True, fragment{}
	}
	last.body, last.dead = t.dropLastJumps(last.body, false), last.breaks == 0
	// A break would run what comes after the loop.
	if t.breaks == again.breaks && (again.breaks == 0 || len(last.body) == 0 && !last.dead) {
		c.attach(again.fragment)
		return test, last.fragment
	}
	c.emit(&js.If{Pos: c.pos(head), Test: not(test), Then: c.scoped(func() {
		c.attach(last.fragment)
		c.jump(0, t, false)
	}).body})
	c.attach(again.fragment)
	return js.True, fragment{}
}

// withEscapingJumps puts the blocks that the escaping jumps break out of around a pass, which ends in a jump.
func (t *jumpTarget) withEscapingJumps(pass []js.Stmt) []js.Stmt {
	for _, d := range t.escapingJumps {
		next := &js.Jump{Label: t.label, Continue: true}
		pass = slices.Concat(d.temporaries, []js.Stmt{&js.Block{Label: d.block.label, Body: pass}}, d.stores, []js.Stmt{next})
	}
	return pass
}

// escapePass leaves the pass, makes the stores and goes on to the next pass.
func (c *lowerer) escapePass(pos js.Pos, t *jumpTarget, d escapingJump) {
	if !c.dead {
		d.block = c.newTarget(nil, "pass", effect)
		t.escapingJumps = append(t.escapingJumps, d)
		c.jump(pos, d.block, false)
	}
}

// nextPass starts the next pass of any loop. Its variables keep their current values.
func (c *lowerer) nextPass(pos js.Pos, t *jumpTarget) {
	var stores []js.Stmt
	for _, s := range t.slots {
		if s.copied && s.binding.Assigned {
			stores = append(stores, assignment(pos, s.symbol, c.ref(s.binding, 0)))
		}
	}
	if len(stores) > 0 && c.cleanups > t.cleanups {
		c.escapePass(pos, t, escapingJump{stores: stores})
		return
	}
	c.emit(stores...)
	c.jump(pos, t, true)
}

// restart starts the next pass of t with the values of args in its slots.
func (c *lowerer) restart(pos js.Pos, t *jumpTarget, args []core.Node) {
	lowered := make([]int32, len(args)) // the clock after each
	values := c.sequence(len(args), func(i int) js.Expr {
		value := c.value(args[i])
		lowered[i] = c.clock
		return value
	}, func(_ int, value js.Expr) js.Expr { return c.saved(value) })

	var d escapingJump
	escaping := c.cleanups > t.cleanups
	for i, s := range t.slots {
		value := values[i]
		if s.binding != nil && !s.binding.Assigned && isUseOf(value, c.variable(s.binding).symbol) {
			continue
		}
		// A store waits while a later argument reads the old value, or may throw to code that does.
		waits := s.binding != nil && !s.copied && c.variable(s.binding).lastUse > lowered[i] ||
			c.tries > t.tries && i < len(args)-1
		_, constant := truth(value)
		switch {
		case escaping && !constant:
			next := c.temporary(s.nextName())
			d.temporaries = append(d.temporaries, &js.Declare{Target: ident(next)})
			c.emit(assignment(pos, next, value))
			value = ident(next)
		case !escaping && !waits:
			c.emit(c.storeSlot(pos, s, value))
			continue
		case !constant && !c.isCount(s, value):
			value = ident(c.newTemporary(s.nextName(), value))
		}
		d.stores = append(d.stores, c.storeSlot(pos, s, value))
	}
	if escaping {
		c.escapePass(pos, t, d)
		return
	}
	c.emit(d.stores...)
	c.jump(pos, t, true)
}

func (s slot) nextName() string {
	if s.binding == nil {
		return "next"
	}
	return "next_" + core.Spelling(s.binding.Name)
}

// isCount reports whether value moves a variable that is always a number by a constant. That has
// no effect and reads nothing else, so it can be put off.
func (c *lowerer) isCount(s slot, value js.Expr) bool {
	sum, ok := value.(*js.Binary)
	return ok && c.rebound[s.binding] && isUseOf(sum.Left, s.symbol)
}

func (c *lowerer) storeSlot(pos js.Pos, s slot, value js.Expr) js.Stmt {
	if c.isCount(s, value) {
		sum := value.(*js.Binary)
		return &js.Evaluate{Pos: pos, Value: advance(s.symbol, sum.Op, sum.Right)}
	}
	return assignment(pos, s.symbol, value)
}

// advance returns counter += step or counter -= step, as ++ or -- if step is 1.
func advance(counter *js.Symbol, op string, step js.Expr) js.Expr {
	if constant, ok := step.(*js.Number); ok && constant.Value == 1 {
		return &js.Update{Op: op + op, Target: ident(counter)}
	}
	return &js.Assign{Op: op + "=", Target: ident(counter), Value: step}
}
