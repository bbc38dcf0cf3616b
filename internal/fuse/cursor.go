package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A cursor stands for a variable of a loop that only goes along a collection:
//
//	(loop [s (seq xs)] (when s (print (first s)) (recur (next s))))
//
// No code can keep such a sequence or go back in it, so its place is all there is to know. The loop
// carries a state and the first item instead, and a walker does the reading.
type cursor struct {
	walker
	// state is true or false once it is known whether there is an item. It is null after rest, which
	// does not read on. It is undefined while the variable has the collection itself, of which each
	// use is a reading of its own; that is then in raw, and the walker is not yet open.
	state, first, raw *core.Ref
	ahead             *core.Ref // the item that next has read, until recur makes it the first
	shape
}

// A shape is what the uses of a cursor's variable call for.
type shape struct {
	startsRaw bool          // its initial value is not a call of seq, next or rest
	hasRest   bool          // it starts as a rest, or some recur gives it (rest s)
	alias     *core.Binding // t, if the variable has no use but in (let t (seq s)), as by if-let
}

// A loopWithCursors is a loop that is being visited, and the cursor of each of its original variables.
type loopWithCursors struct {
	*core.Loop
	cursors []*cursor
}

func lastLoop(n *core.Block) *core.Loop {
	if len(n.Body) == 0 {
		return nil
	}
	loop, _ := n.Body[len(n.Body)-1].(*core.Loop)
	return loop
}

// loop visits the forms of a block that ends in a loop.
func (p *pass) loop(before []core.Node, n *core.Loop) (out []core.Node) {
	var changed *loopWithCursors
	done := 0
	for i, form := range before {
		let, ok := form.(*core.Let)
		if !ok {
			continue
		}
		b, _ := let.Target.(*core.Binding)
		slot := slices.Index(n.Vars, b)
		shape, ok := shapeOf(let, slot, before[i+1:], n)
		if !ok {
			continue
		}
		if changed == nil {
			changed = &loopWithCursors{&core.Loop{At: n.At, Label: n.Label, Vars: slices.Clone(n.Vars)}, make([]*cursor, len(n.Vars))}
			p.loops[n.Label] = changed
		}
		out, done = append(out, p.forms(before[done:i])...), i+1
		c := p.newCursor(let, shape, &out)
		changed.cursors[slot], changed.Vars[slot] = c, c.state.Binding
	}
	out = append(out, p.forms(before[done:])...)
	if contains(isChange, n.Body) {
		for _, b := range n.Vars {
			if !b.Assigned && !b.Captured {
				p.at(n).own(b, n.Body, n, &out)
			}
		}
	}
	body := p.repeated(func() core.Node { return p.visit(n.Body) })
	switch {
	case changed != nil:
		for _, c := range changed.cursors {
			if c != nil {
				changed.Vars = append(changed.Vars, c.first.Binding)
			}
			if c != nil && c.startsRaw {
				changed.Vars = append(changed.Vars, c.raw.Binding)
			}
		}
		changed.Body, n = body, changed.Loop
	case body != n.Body:
		n = &core.Loop{At: n.At, Label: n.Label, Vars: n.Vars, Body: body}
	}
	return append(out, n)
}

func (p *pass) newCursor(let *core.Let, shape shape, out *[]core.Node) *cursor {
	s, b, c := p.at(let), let.Target.(*core.Binding), &cursor{shape: shape}
	coll := operandOf(let.Init, "seq", "next", "rest")
	var run, state core.Node
	switch {
	case shape.startsRaw:
		c.raw = s.declare("coll", p.visit(let.Init), out)
		run = s.declare("run", nil, out)
	case coll == nil:
		run, state = p.settleSource(let.Init, consumed, out), s.constant(core.Null)
	default:
		run = p.settleSource(coll, consumed, out)
	}
	c.walker, c.ahead = s.newWalker(run, out), s.declare("ahead", nil, out)
	if !shape.startsRaw {
		*out = append(*out, c.open())
	}
	if coll != nil {
		state = c.readInto(c.ahead)
	}
	if name, _ := libraryCallOf(let.Init); coll != nil && name != "seq" {
		state = c.step(name, state)
	}
	c.state = s.declare(b.Name, state, out)
	c.first = s.declare("first", c.ahead, out)
	if p.cursors[b] = c; shape.alias != nil {
		p.cursors[shape.alias] = c
	}
	return c
}

// readInto reads an item into target, and tells whether there was one.
func (c *cursor) readInto(target *core.Ref) core.Node {
	return c.choose(c.advance(),
		c.comma(c.assign(target, "=", c.item()), c.constant(core.True)),
		c.comma(c.assign(target, "=", c.constant(core.Undefined)), c.constant(core.False)))
}

// hasItem tells whether the sequence has an item, which is then in c.first.
func (c *cursor) hasItem() core.Node {
	if c.hasRest {
		return c.assign(c.state, "??=", c.readInto(c.first))
	}
	return c.state
}

// unlessRaw chooses by whether the variable still has the collection itself.
func (c *cursor) unlessRaw(walking core.Node, raw func() core.Node) core.Node {
	if !c.startsRaw {
		return walking
	}
	return c.choose(c.binary(c.state, "===", c.constant(core.Undefined)), raw(), walking)
}

// truth stands for the variable where only its truth counts.
func (c *cursor) truth(n *core.Ref) core.Node {
	if n.Binding == c.alias {
		return n
	}
	return c.unlessRaw(c.state, func() core.Node { return c.raw })
}

func (p *pass) cursorOf(n core.Node) *cursor {
	if ref, ok := n.(*core.Ref); ok && len(p.cursors) > 0 {
		return p.cursors[ref.Binding]
	}
	return nil
}

// onCursor returns what a call of the library on a cursor's variable becomes, or nil.
func (s site) onCursor(name string, args []core.Node) core.Node {
	if len(args) != 1 || s.cursorOf(args[0]) == nil {
		return nil
	}
	c := s.cursorOf(args[0])
	raw := func() core.Node { return s.helper(name, c.raw) }
	switch name {
	case "first":
		if c.hasRest {
			return c.unlessRaw(s.comma(c.hasItem(), c.first), raw)
		}
		return c.unlessRaw(c.first, raw)
	case "isEmpty", "isNil":
		return c.unlessRaw(s.not(c.hasItem()), raw)
	default: // seq, hasElements or isSome
		return c.unlessRaw(c.hasItem(), raw)
	}
}

func (p *pass) recur(n *core.Recur) core.Node {
	loop := p.loops[n.Loop.Label]
	if loop == nil {
		return p.children(n)
	}
	jump := &core.Recur{At: n.At, Loop: loop.Loop}
	var added []core.Node
	for i, arg := range n.Args {
		c := loop.cursors[i]
		if c == nil {
			jump.Args = append(jump.Args, p.visit(arg))
			continue
		}
		state, first, raw := c.after(arg)
		if jump.Args, added = append(jump.Args, state), append(added, first); c.startsRaw {
			added = append(added, raw)
		}
	}
	jump.Args = append(jump.Args, added...)
	return jump
}

// after returns the values for the next pass, in which the variable was to be arg.
func (c *cursor) after(arg core.Node) (state, first, raw core.Node) {
	name, _ := libraryCallOf(arg)
	if name == "" {
		return c.state, c.first, c.raw
	}
	hasItem := c.unlessRaw(c.hasItem(), func() core.Node {
		return c.comma(c.assign(c.run, "=", c.raw), c.open(), c.readInto(c.ahead))
	})
	if first = c.ahead; name == "rest" {
		first = c.first
	}
	return c.step(name, hasItem), first, c.constant(core.Null)
}

// step returns the state after rest or next, given a test of whether there was an item.
func (c *cursor) step(name string, hasItem core.Node) core.Node {
	no := c.constant(core.False)
	if name == "rest" {
		return c.choose(hasItem, c.constant(core.Null), no)
	}
	return c.choose(hasItem, c.readInto(c.ahead), c.comma(c.assign(c.ahead, "=", c.constant(core.Undefined)), no))
}

// A cursorCheck finds out whether a cursor can stand for a variable.
type cursorCheck struct {
	shape
	variable    *core.Binding
	loop        *core.Loop
	slot        int
	nesting     int // of tries and loops
	uses, steps int
	needsRead   bool // some use is right only if each pass starts with the first item read
	fails       bool
}

// shapeOf checks the variable in the given slot of loop. let declares it, and the forms after it follow.
func shapeOf(let *core.Let, slot int, after []core.Node, loop *core.Loop) (shape, bool) {
	if slot < 0 || loop.Vars[slot].Assigned || loop.Vars[slot].Captured || mayNotBeCollection(let.Init) {
		return shape{}, false
	}
	c := &cursorCheck{variable: loop.Vars[slot], loop: loop, slot: slot}
	c.startsRaw, c.hasRest = operandOf(let.Init, "seq", "next", "rest") == nil, operandOf(let.Init, "rest") != nil
	for _, form := range after {
		c.value(form)
	}
	c.value(loop.Body)
	if c.alias != nil && c.uses == 1 && !c.needsRead && c.startsRaw {
		c.startsRaw, c.hasRest = false, true // each pass starts by reading it, once
	}
	// The result of rest is unread, and truthy even if it is empty. A collection is read anew for an alias.
	return c.shape, !c.fails && c.steps > 0 && (!c.needsRead || !c.hasRest) && (c.alias == nil || !c.startsRaw)
}

func mayNotBeCollection(n core.Node) bool {
	switch n.(type) {
	case nil, *core.Literal, *core.Binary:
		return true
	}
	return false
}

// names reports whether n is the variable or its alias, and counts the use.
func (c *cursorCheck) names(n core.Node) bool {
	ref, ok := n.(*core.Ref)
	if ok && ref.Binding == c.variable {
		c.uses++
		return true
	}
	return ok && ref.Binding == c.alias
}

// test checks a form of which only the truth counts.
func (c *cursorCheck) test(n core.Node) {
	switch n := n.(type) {
	case *core.Ref:
		c.needsRead = c.names(n) && n.Binding == c.variable || c.needsRead
		return
	case *core.Binary:
		if n.Op == "&&" || n.Op == "||" {
			c.test(n.Left)
			c.test(n.Right)
			return
		}
	}
	if !c.names(operandOf(n, "seq")) {
		c.value(n)
	}
}

func (c *cursorCheck) value(n core.Node) {
	if c.fails {
		return
	}
	switch n := n.(type) {
	case *core.Ref:
		c.fails = c.names(n)
	case *core.Function, *core.Class: // which capture neither name
	case *core.If:
		c.test(n.Test)
		c.value(n.Then)
		c.value(n.Else)
	case *core.Unary:
		if n.Op == "!" {
			c.test(n.Operand)
		} else {
			c.value(n.Operand)
		}
	case *core.Try, *core.Loop, *core.While, *core.Count, *core.ForOf:
		c.nesting++
		eachChild(n, c.value)
		c.nesting--
	case *core.Block:
		for i, form := range n.Body {
			if i == len(n.Body)-1 || lastLoop(n) != nil || !c.takeAlias(form) {
				c.value(form)
			}
		}
	case *core.Recur:
		c.recur(n)
	case *core.Call:
		if c.names(operandOf(n, "isNil", "isSome")) {
			c.needsRead = true
		} else if !c.names(operandOf(n, "first", "isEmpty", "hasElements")) {
			eachChild(n, c.value)
		}
	case nil:
	default:
		eachChild(n, c.value)
	}
}

// takeAlias reports whether n is the first (let t (seq s)).
func (c *cursorCheck) takeAlias(n core.Node) bool {
	let, ok := n.(*core.Let)
	if !ok || let.Hoisted || c.alias != nil || c.nesting > 0 {
		return false
	}
	if b, ok := let.Target.(*core.Binding); ok && !b.Assigned && !b.Captured && c.names(operandOf(let.Init, "seq")) {
		c.alias = b
	}
	return c.alias != nil
}

func (c *cursorCheck) recur(n *core.Recur) {
	isKept := false
	for i, arg := range n.Args {
		switch ref, isRef := arg.(*core.Ref); {
		case n.Loop.Label != c.loop.Label || i != c.slot:
			before := c.uses
			c.value(arg)
			c.needsRead = c.needsRead || isKept && c.uses > before // the state that is passed on would be stale
		case isRef && ref.Binding == c.variable:
			c.uses, isKept = c.uses+1, true
		case c.names(operandOf(arg, "rest", "next")):
			// Once the walker has moved, nothing may keep the next pass from starting.
			c.fails = c.fails || c.nesting > 0 || slices.ContainsFunc(n.Args, escapes)
			c.steps, c.hasRest = c.steps+1, c.hasRest || operandOf(arg, "rest") != nil
		default:
			c.fails = true
		}
	}
}
