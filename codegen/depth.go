package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// Engines parse JavaScript recursively and run out of stack at a nesting that a recursive macro
// reaches with ease. So past these depths an expression is cut into temporaries, a choice becomes
// a run of guards, and a match gives up its IIFEs.
const (
	maxExpressionDepth = 128
	maxChoiceDepth     = 100
	maxMatchDepth      = 50
)

// guard emits a choice whose shallow arm delivers to d and jumps away, so that the deep arm can
// follow without nesting.
func (c *lowerer) guard(pos js.Pos, test js.Expr, d destination, shallow, rest func(destination)) {
	c.leavable(nil, d, func(t *jumpTarget) {
		if truthy, known := truth(test); !known {
			c.emit(&js.If{Pos: pos, Test: test, Then: c.scoped(func() { shallow(t.exit) }).body})
		} else if truthy {
			shallow(t.exit)
		}
		rest(t.exit)
	})
}

func (c *lowerer) deepConditional(n *core.If, d destination) {
	test, shallow, rest := c.value(n.Test), n.Then, n.Else
	if c.has(n, deepThen) {
		test, shallow, rest = not(test), rest, shallow
	}
	c.guard(c.pos(n), test, d, func(d destination) { c.into(shallow, d) }, func(d destination) { c.into(rest, d) })
}
