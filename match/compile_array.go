package match

import (
	"slices"

	"github.com/hqlc/hqlc/reader"
)

// A side is one end of an array.
type side int

const (
	front side = iota
	back
)

// sign is the direction in which a cursor moves inwards from s.
func (s side) sign() int { return 1 - 2*int(s) }

// A placement is a part of an array whose bounds are settled.
type placement struct {
	part     *node
	from, to position
	spliced  register // what a spliceNode must equal
}

// A window is what is still unmatched of one array.
type window struct {
	array     register
	parts     []*node
	edge      [2]position
	minimum   int            // how many items the parts need
	sequences int            // how many of the parts are sequences
	waiting   [2][]placement // parts that have variants, outermost first; they wait for their turn in the walk
}

func (w *window) peek(s side) *node { return w.parts[int(s)*(len(w.parts)-1)] }

func (w *window) pop(s side) *node {
	part := w.peek(s)
	w.parts = w.parts[1-int(s) : len(w.parts)-int(s)]
	w.minimum -= part.minimum()
	if part.isSequence() {
		w.sequences--
	}
	return part
}

// limit is how far the edge on side s may move and leave room for the remaining parts.
func (w *window) limit(s side) position { return w.edge[1-s].plus(-s.sign() * w.minimum) }

// advance moves the edge on side s to a new position, and returns part placed in the gap.
func (w *window) advance(s side, part *node, to position) placement {
	from := w.edge[s]
	w.edge[s] = to
	if s == back {
		from, to = to, from
	}
	return placement{part: part, from: from, to: to}
}

func newWindow(array register, parts []*node) window {
	w := window{array: array, parts: parts}
	for _, part := range parts {
		w.minimum += part.minimum()
		if part.isSequence() {
			w.sequences++
		}
	}
	return w
}

// near is the side from which the walk comes.
func (c *compiler) near() side {
	if c.rightToLeft {
		return back
	}
	return front
}

// length emits the test of a length, and returns the position of the end.
func (c *compiler) length(r register, count int, exact bool, whole *node) position {
	end := position{offset: int32(count)}
	if !exact {
		end = c.newPosition()
	}
	c.emit(instruction{op: opLength, in: r, count: int32(count), exact: exact, mark: end.base, form: whole.form, of: whole})
	return end
}

func (c *compiler) array(n *node, r register) {
	w := newWindow(r, n.parts)
	c.emit(instruction{op: opShape, in: r, form: n.form})
	if n.form.Kind != reader.Entry {
		w.edge[back] = c.length(r, w.minimum, w.sequences == 0, n)
	}
	if w.sequences > 1 && w.peek(back).kind == tailNode {
		// As in R7RS, an ellipsis leaves nothing for a tail.
		c.settle(&w, back, w.advance(back, w.pop(back), w.edge[back]))
	}
	c.fill(&w)
}

// fill places all the parts of w. It returns the place of the sequence that gets what the others leave.
func (c *compiler) fill(w *window) (last placement) {
	near := c.near()
	for len(w.parts) > 0 {
		if c.takeFixed(w, front) || c.takeFixed(w, back) {
			continue
		}
		c.flush(w, near)
		if w.sequences > 1 {
			c.split(w, near)
		} else {
			last = w.advance(front, w.pop(front), w.edge[back])
			c.place(w.array, last)
		}
	}
	c.flush(w, near)
	slices.Reverse(w.waiting[1-near])
	c.flush(w, 1-near)
	return last
}

// takeFixed takes the outermost part on one side if its width is known without a search.
func (c *compiler) takeFixed(w *window, s side) bool {
	part := w.peek(s)
	if !part.isSequence() {
		c.settle(w, s, w.advance(s, w.pop(s), w.edge[s].plus(s.sign())))
		return true
	}
	if w.sequences == 1 {
		return false
	}
	model, known := c.model(part)
	if !known {
		return false
	}
	w.pop(s)
	end := c.newPosition()
	c.emit(instruction{op: opSpan, in: w.array, other: model, mark: end.base, count: int32(part.count),
		from: w.edge[s], to: w.limit(s), backward: s == back, form: part.form})
	placed := w.advance(s, part, end)
	placed.spliced = model
	c.settle(w, s, placed)
	return true
}

// model returns a register whose length a sequence must have: the array of a splice, or an
// earlier run of a name that it repeats.
func (c *compiler) model(sequence *node) (register, bool) {
	switch sequence.kind {
	case spliceNode:
		out := c.newRegister()
		c.emit(instruction{op: opLoad, out: out, form: sequence.form})
		return out, true
	case repeatNode:
		if !sequence.optional && sequence.width() == 1 {
			return c.earlierRun(sequence)
		}
	}
	return 0, false
}

func (c *compiler) earlierRun(n *node) (register, bool) {
	switch n.kind {
	case notNode:
		return 0, false
	case nameNode:
		if o := c.lookup(n.variable); o != nil && !c.variables[n.variable].optional {
			return o.register, true
		}
	}
	for _, part := range n.parts {
		if r, ok := c.earlierRun(part); ok {
			return r, true
		}
	}
	return 0, false
}

func (c *compiler) settle(w *window, s side, p placement) {
	if p.part.ambiguous {
		w.waiting[s] = append(w.waiting[s], p)
	} else {
		c.place(w.array, p)
	}
}

func (c *compiler) flush(w *window, s side) {
	for _, p := range w.waiting[s] {
		c.place(w.array, p)
	}
	w.waiting[s] = nil
}

// place emits the instructions that match a part within its bounds.
func (c *compiler) place(array register, p placement) {
	in := instruction{in: array, from: p.from, to: p.to, form: p.part.form, of: p.part}
	switch p.part.kind {
	case anyNode:
	case repeatNode, restNode:
		if width := p.part.width(); width > 1 || width == 1 && p.part.bounded {
			in.op = opFit
			c.emit(in)
		}
		in.op, in.backward = opRun, c.rightToLeft
		c.repeat(in, p.part)
	case spliceNode:
		if p.spliced == 0 {
			p.spliced, _ = c.model(p.part)
		}
		in.op, in.out = opRun, c.newRegister()
		in.exports = []export{{variable: noVariable, from: []register{in.out}, to: c.newRegister()}}
		c.emit(in)
		c.emit(instruction{op: opCompare, in: in.exports[0].to, other: p.spliced, form: p.part.form})
	case tailNode:
		in.op, in.out = opTail, c.newRegister()
		c.emit(in)
		c.match(p.part.parts[0], in.out)
	default:
		in.op, in.out = opItem, c.newRegister()
		c.emit(in)
		c.match(p.part, in.out)
	}
}

// split emits the search for the length of the outermost sequence on one side.
func (c *compiler) split(w *window, s side) {
	part, end := w.pop(s), c.newPosition()
	c.repeat(instruction{op: opSplit, in: w.array, mark: end.base, count: int32(part.count),
		from: w.edge[s], to: w.limit(s), backward: s == back, form: part.form, of: part}, part)
	w.edge[s] = end
}

// repeat completes a run or split with the pattern for its items.
func (c *compiler) repeat(in instruction, sequence *node) {
	unit := sequence.parts[0]
	if in.out = c.newRegister(); sequence.kind == restNode && !unit.isVariable() {
		in.exports = []export{{variable: noVariable, from: []register{in.out}, to: c.newRegister()}}
		c.emit(in)
		c.match(unit, in.exports[0].to)
		return
	}
	var names []occurrence
	in.ambiguous = sequence.ambiguous
	c.depth++
	in.body, names = c.repeated(func() {
		if unit.kind == groupNode {
			c.group(&in, unit)
		} else {
			c.match(unit, in.out)
		}
	})
	in.exports = c.exportsOf(names)
	c.depth--
	if in.op == opSplit || len(in.body) > 0 || len(names) > 0 {
		c.emitScope(in, names)
	}
}

// group emits one repeat of (run p q…). If its width varies, it takes a prefix of what is left of the run.
func (c *compiler) group(in *instruction, n *node) {
	cursor := c.newPosition()
	in.cursor = cursor.base
	if width := in.of.width(); width > 0 {
		w := newWindow(in.in, n.parts)
		w.edge = [2]position{cursor, cursor.plus(width)}
		c.fill(&w)
		return
	}
	near, remainder := c.near(), new(compound(restNode, n.form, &node{}))
	w := newWindow(in.in, slices.Insert(slices.Clone(n.parts), int(1-near)*len(n.parts), remainder))
	w.edge = [2]position{in.from, in.to}
	if w.edge[near] = cursor; in.op == opSplit {
		w.edge[1-near] = position{base: in.mark}
	}
	c.emit(instruction{op: opFit, in: in.in, from: w.edge[front], to: w.edge[back], count: int32(w.minimum), form: n.form, of: remainder})
	left := c.fill(&w)
	in.stop = [2]position{left.from, left.to}[near]
}

// set lets each pattern pick an item from those that the patterns before it have left.
func (c *compiler) set(n *node, pool register) {
	picks, rest := n.parts, &node{}
	last := len(picks) - 1
	exact := last < 0 || picks[last].kind != restNode
	if !exact {
		picks, rest = picks[:last], picks[last].parts[0]
	}
	if c.rightToLeft {
		picks = slices.Clone(picks)
		slices.Reverse(picks)
	}
	c.emit(instruction{op: opShape, in: pool, form: n.form})
	end := c.length(pool, len(picks), exact, n)
	for i, part := range picks {
		item, at, next := c.newRegister(), c.newPosition(), n
		c.emit(instruction{op: opPick, in: pool, out: item, mark: at.base, to: end.plus(-i), backward: c.rightToLeft, form: n.form})
		c.match(part, item)
		if i == len(picks)-1 {
			next = rest
		}
		if next.kind != anyNode {
			others := c.newRegister()
			c.emit(instruction{op: opOthers, in: pool, out: others, from: at, form: n.form, of: next})
			pool = others
		}
	}
	c.match(rest, pool)
}
