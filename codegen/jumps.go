package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A jumpTarget is a loop or a labelled block that is being lowered.
type jumpTarget struct {
	label             *js.Label
	exit              destination // of an Exit's value
	tries, cleanups   int         // those around it
	breaks, continues int         // how many jumps to it have been emitted

	slots         []slot // what a Recur or a tail call stores into
	escapingJumps []escapingJump
}

// newTarget starts a loop or block whose value goes to d. label is nil if no core jump names it.
func (c *lowerer) newTarget(label *core.Label, name string, d destination) *jumpTarget {
	t := &jumpTarget{label: &js.Label{Name: name}, tries: c.tries, cleanups: c.cleanups}
	t.exit = d.leaving(t)
	if label != nil {
		if c.targets[label] = t; label.Name != "" {
			t.label.Name = core.Spelling(label.Name)
		}
	}
	return t
}

// jump emits a break, or a continue if again is set.
func (c *lowerer) jump(pos js.Pos, t *jumpTarget, again bool) {
	if c.dead {
		return
	}
	if c.jumps++; again {
		t.continues++
	} else {
		t.breaks++
	}
	c.emitJump(&js.Jump{Pos: pos, Label: t.label, Continue: again})
}

func (c *lowerer) exit(n *core.Exit) {
	if d := c.targets[n.Label].exit; n.Value == nil {
		c.deliver(c.pos(n), js.Null, d)
	} else {
		c.into(n.Value, d)
	}
}

func (c *lowerer) labeled(n *core.Labeled, d destination) {
	if d.visible {
		c.deliver(c.pos(n), c.result(n), d)
		return
	}
	c.leavable(n.Label, d, func(t *jumpTarget) {
		if c.has(n, deep) {
			d = t.exit // which the labels inside share, needing no blocks of their own
		}
		c.into(n.Body, d)
	})
}

// leavable emits what lower does, in a labelled block if that is what it takes to jump to its end.
func (c *lowerer) leavable(label *core.Label, d destination, lower func(*jumpTarget)) {
	t := c.newTarget(label, "done", d)
	if d.jumps() {
		lower(t)
		return
	}
	body := c.scoped(func() { lower(t) })
	body.dead = body.dead && t.breaks == 0
	if body.body = t.dropLastJumps(body.body, false); t.breaks == 0 {
		c.attachScope(body)
		return
	}
	if loop, ok := body.body[0].(*js.Loop); ok && len(body.body) == 1 {
		t.label.SameAs, loop.Label.Name = loop.Label, t.label.Name
		c.emit(loop)
		return
	}
	c.emit(&js.Block{Label: t.label, Body: body.body})
}

// maxElseChain is how many breaks of one block may be turned into else branches. Engines parse those recursively.
const maxElseChain = 64

// dropLastJumps removes the breaks (or continues) of t after which body would end anyway.
func (t *jumpTarget) dropLastJumps(body []js.Stmt, continues bool) []js.Stmt {
	if len(body) == 0 {
		return body
	}
	last := len(body) - 1
	switch s := body[last].(type) {
	case *js.Jump:
		if t.isJump(s, continues) {
			if continues {
				t.continues--
			} else {
				t.breaks--
			}
			return t.dropLastJumps(body[:last], continues)
		}
	case *js.If:
		s.Then, s.Else = t.dropLastJumps(s.Then, continues), t.dropLastJumps(s.Else, continues)
		body = append(body[:last], tidyIf(s)...)
	case *js.Block:
		s.Body = t.dropLastJumps(s.Body, continues)
	case *js.Try:
		s.Body, s.Catch = t.dropLastJumps(s.Body, continues), t.dropLastJumps(s.Catch, continues)
	}
	if continues {
		return body
	}
	// if (a) { ...; break; } rest   becomes   if (a) { ... } else { rest }
	for i := len(body) - 2; i >= max(0, last-maxElseChain) && !declares(body[i+1]); i-- {
		if s, ok := body[i].(*js.If); ok && len(s.Else) == 0 && t.isJump(s.Then[len(s.Then)-1], false) {
			s.Then, s.Else = t.dropLastJumps(s.Then, false), slices.Clone(body[i+1:])
			body = append(body[:i], tidyIf(s)...)
		}
	}
	return body
}

func (t *jumpTarget) isJump(s js.Stmt, continues bool) bool {
	jump, ok := s.(*js.Jump)
	return ok && jump.Label == t.label && jump.Continue == continues
}
