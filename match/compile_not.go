package match

import "github.com/hqlc/hqlc/internal/source"

// A negation binds nothing, but a name that is bound around it is a repeated name like any other:
// [x (not x)] matches two values that differ. Such a negation waits until its scope has all its names.
type pendingNot struct {
	node    *node
	subject register
}

func (c *compiler) not(n *node, r register) {
	for variable := range n.negation.all {
		if c.boundAround(n.negation, variable) {
			c.waiting = append(c.waiting, pendingNot{n, r})
			return
		}
	}
	c.emitNot(n, r)
}

func (c *compiler) flushNegations() {
	for _, pending := range c.waiting {
		c.emitNot(pending.node, pending.subject)
	}
}

func (c *compiler) boundAround(n *negation, variable int) bool {
	for outer := n.outer; outer != nil; outer = outer.outer {
		if outer.own[variable] {
			return true
		}
	}
	return c.variables[variable].bound
}

func (c *compiler) emitNot(n *node, r register) {
	body, names := c.nested(func() { c.match(n.parts[0], r) })
	for _, o := range names {
		switch v, at := &c.variables[o.variable], c.latest[o.variable]; {
		case !c.boundAround(n.negation, o.variable):
		case at <= c.floor:
			c.fail(source.BadPattern.Errorf(n.form, "%s is bound elsewhere in the pattern, where this negation cannot compare with it", v.symbol.Text).
				WithHint("give the two different names, and compare them in a guard"))
		default:
			v.repeated, c.repeats = true, true
			body = append(body, instruction{op: opCompare, in: o.register, other: c.bound[at-1].register, form: v.symbol})
		}
	}
	c.emit(instruction{op: opNot, in: r, form: n.form, body: body})
}
