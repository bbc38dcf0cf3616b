package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// isStatement reports whether n is best lowered to an if statement even when its value is wanted.
func (c *lowerer) isStatement(n *core.If) bool { return c.unrolled || c.has(n, needsStatements) }

func (c *lowerer) conditional(n *core.If, d destination) {
	if c.has(n, deep) {
		c.deepConditional(n, d)
		return
	}
	_, chained := c.unwrapped(n.Else).(*core.If)
	_, nested := c.unwrapped(n.Then).(*core.If)
	if d.wantsValue() && !c.isStatement(n) && (c.byRules || !d.returns || !chained && !nested) {
		c.deliver(c.pos(n), c.conditionalValue(n), d)
		return
	}
	c.branch(c.pos(n), c.value(n.Test), func() { c.into(n.Then, d) }, func() { c.into(n.Else, d) })
}

// branch emits an if statement, or only one of its arms if the test is a constant.
func (c *lowerer) branch(pos js.Pos, test js.Expr, then, otherwise func()) {
	if truthy, known := truth(test); known {
		if truthy {
			then()
		} else {
			otherwise()
		}
		return
	}
	jumps := c.jumps
	yes := c.scoped(then)
	// After a return there is no need for else. After a break there is: the break may yet be dropped.
	if yes.dead && (jumps == c.jumps || endsFunction(yes.body)) {
		c.emit(&js.If{Pos: pos, Test: test, Then: yes.body})
		otherwise()
		return
	}
	c.ifStatement(pos, test, yes, c.scoped(otherwise))
}

func endsFunction(body []js.Stmt) bool {
	if len(body) > 0 {
		switch body[len(body)-1].(type) {
		case *js.Return, *js.Throw:
			return true
		}
	}
	return false
}

func (c *lowerer) ifStatement(pos js.Pos, test js.Expr, yes, no fragment) {
	c.attach(fragment{tidyIf(&js.If{Pos: pos, Test: test, Then: yes.body, Else: no.body}), yes.dead && no.dead})
}

// tidyIf returns statements that do what s does, without an empty branch.
func tidyIf(s *js.If) []js.Stmt {
	switch {
	case len(s.Then) > 0:
	case len(s.Else) > 0:
		s.Test, s.Then, s.Else = not(s.Test), s.Else, nil
	case hasNoEffect(s.Test):
		return nil
	default:
		return []js.Stmt{&js.Evaluate{Pos: s.Pos, Value: s.Test}}
	}
	return []js.Stmt{s}
}

func (c *lowerer) conditionalValue(n *core.If) js.Expr {
	if c.has(n, deep) {
		return c.result(n)
	}
	test := c.value(n.Test)
	if truthy, known := c.constant(test); known {
		if truthy {
			return nameless(c.value(n.Then))
		}
		return nameless(c.value(n.Else))
	}
	if c.isStatement(n) {
		d := destination{variable: c.emptyTemporary("result")}
		c.branch(c.pos(n), test, func() { c.into(n.Then, d) }, func() { c.into(n.Else, d) })
		return fixed(d.variable)
	}
	yes := c.aside(func() js.Expr { return c.value(n.Then) })
	return c.choose(c.pos(n), test, yes, c.aside(func() js.Expr { return c.value(n.Else) }))
}

// choose returns the value of yes or of no, running the statements of that one only.
func (c *lowerer) choose(pos js.Pos, test js.Expr, yes, no pending) js.Expr {
	if len(yes.body)+len(no.body) == 0 {
		return &js.Conditional{Test: test, Then: yes.value, Else: no.value}
	}
	d := destination{variable: c.emptyTemporary("result")}
	c.ifStatement(pos, test, fragment{c.completed(yes, d), yes.dead}, fragment{c.completed(no, d), no.dead})
	return fixed(d.variable)
}

// isIIFE reports whether n is printed by the IIFE rules of docs/architecture.md. The clauses of
// a match that cannot be printed so are not either.
func (c *lowerer) isIIFE(n *core.MatchScope) bool {
	return !c.optimize && !c.has(n, escaped) && (!c.unrolled || declaresSubject(n))
}

// declaresSubject reports whether n is a whole match, and not one of its clauses.
func declaresSubject(n *core.MatchScope) bool {
	if block, ok := n.Body.(*core.Block); ok && len(block.Body) > 0 {
		if let, ok := block.Body[0].(*core.Let); ok {
			b, ok := let.Target.(*core.Binding)
			return ok && b.Kind == core.Subject
		}
	}
	return false
}

func (c *lowerer) matchScope(n *core.MatchScope, d destination) {
	if c.isIIFE(n) {
		c.deliver(c.pos(n), c.matchValue(n), d)
		return
	}
	outer := c.unrolled
	c.unrolled = !c.optimize
	c.into(n.Body, d)
	c.unrolled = outer
}

func (c *lowerer) matchValue(n *core.MatchScope) js.Expr {
	if c.optimize {
		return nameless(c.value(n.Body))
	}
	if !c.isIIFE(n) {
		return c.result(n)
	}
	outer := c.context
	c.byRules, c.unrolled = true, false
	body := c.scoped(func() { c.into(n.Body, returned) }).body
	c.context = outer
	return iife(c.pos(n), body)
}

func (c *lowerer) try(n *core.Try, d destination) {
	if n.Catch == nil && n.Finally == nil {
		c.into(n.Body, d)
		return
	}
	// The value waits in a temporary if the finally clause could see it or overwrite it, or if
	// returning it means awaiting it, which must happen outside the try.
	if d.variable != nil && n.Finally != nil && (d.visible || c.has(n.Finally, escaped)) || d.returns && c.function.isAsyncGenerator() {
		result := c.emptyTemporary("result")
		c.tryStatement(n, destination{variable: result})
		c.deliver(c.pos(n), fixed(result), d)
		return
	}
	c.tryStatement(n, d)
}

func (c *lowerer) tryStatement(n *core.Try, d destination) {
	s := &js.Try{Pos: c.pos(n), Catches: n.Catch != nil}
	outer := c.context
	c.tries++
	if n.Finally != nil {
		c.cleanups++
	}
	body := c.scoped(func() { c.into(n.Body, d) })
	s.Body = body.body
	dead := body.dead
	if n.Catch != nil {
		if n.Caught != nil {
			s.Caught = c.parameter(n.Caught).Symbol
		}
		handler := c.scoped(func() { c.into(n.Catch, d) })
		s.Catch, dead = handler.body, dead && handler.dead
	}
	c.context = outer
	if n.Finally != nil {
		cleanup := c.scoped(func() { c.into(n.Finally, effect) })
		s.Finally, dead = cleanup.body, dead || cleanup.dead
	}
	c.attach(fragment{[]js.Stmt{s}, dead})
}
