package match

import (
	"slices"

	"github.com/hqlc/hqlc/internal/source"
)

// An occurrence says which register holds a variable.
type occurrence struct {
	variable int
	register register
	rank     int // in written order; of equal values, a name gets the one written first
	hides    int // the variable's entry in compiler.latest before this one
}

// A compiler turns a tree into instructions. The body of a repetition and each alternative is
// a scope: its names are compared among themselves, and with the others once they leave it.
type compiler struct {
	*Program
	out     []instruction
	bound   []occurrence // of all the open scopes
	scope   int          // where the innermost starts in bound
	latest  []int        // by variable: 1 + its last index in bound, or 0
	floor   int          // where the innermost repetition's starts
	depth   int          // how many repetitions are open
	waiting []pendingNot // until the end of the innermost scope
	emitted int32
	err     *source.Diagnostic
}

func compile(p *Program) (*Program, *source.Diagnostic) {
	p.registers, p.positions = 1, 1
	c := compiler{Program: p, latest: make([]int, len(p.variables))}
	if parts := len(p.tree.parts); parts > 0 {
		c.out = p.scratch.instructions.Slice(parts + 2)[:0]
	}
	c.match(p.tree, 0)
	c.flushNegations()
	if c.err != nil {
		return nil, c.err
	}
	p.code = c.out
	for _, o := range c.bound {
		p.variables[o.variable].register = o.register
	}
	return p, nil
}

func (c *compiler) fail(err *source.Diagnostic) {
	if c.err == nil {
		c.err = err
	}
}

func (c *compiler) emit(in instruction) {
	c.emitted++
	in.serial = c.emitted
	c.out = c.scratch.instructions.Append(c.out, in)
}

func (c *compiler) newRegister() register {
	c.registers++
	return register(c.registers - 1)
}

func (c *compiler) newPosition() position {
	c.positions++
	return position{base: int32(c.positions - 1)}
}

// match emits the instructions that match n against the value in r.
func (c *compiler) match(n *node, r register) {
	switch n.kind {
	case nameNode:
		c.bind(occurrence{variable: n.variable, register: r, rank: n.rank})
	case testNode:
		c.emit(instruction{op: n.op, in: r, form: n.form})
	case allNode:
		c.all(n.parts, r)
	case eitherNode:
		c.either(n, r)
	case notNode:
		c.not(n, r)
	case viewNode:
		c.match(n.parts[0], c.derive(n.op, n, r))
	case arrayNode:
		c.array(n, r)
	case objectNode:
		c.emit(instruction{op: opShape, in: r, form: n.form})
		c.all(n.parts, r)
	case fieldNode:
		if n.parts[0].kind != anyNode {
			c.match(n.parts[0], c.derive(opField, n, r))
		}
	case caseNode:
		c.all(n.parts, c.derive(opCase, n, r))
	case setNode:
		c.set(n, r)
	case stringNode:
		c.str(n, r)
	}
}

// derive emits an instruction that makes a value from the one in r, and returns where it puts it.
func (c *compiler) derive(op opcode, n *node, r register) register {
	out := c.newRegister()
	c.emit(instruction{op: op, in: r, out: out, form: n.form, of: n})
	return out
}

func (c *compiler) all(parts []*node, r register) {
	for _, part := range c.inWalkOrder(parts) {
		c.match(part, r)
	}
}

// inWalkOrder mirrors, under $r, only the parts that have variants. The others stay as written,
// so that in (and _:Point (? f)) the type still protects the call.
func (c *compiler) inWalkOrder(parts []*node) []*node {
	if !c.rightToLeft {
		return parts
	}
	parts = slices.Clone(parts)
	for i, j := 0, len(parts)-1; i < j; {
		switch {
		case !parts[i].ambiguous:
			i++
		case !parts[j].ambiguous:
			j--
		default:
			parts[i], parts[j] = parts[j], parts[i]
			i, j = i+1, j-1
		}
	}
	return parts
}

// lookup returns the occurrence of a variable in the innermost scope, or nil.
func (c *compiler) lookup(variable int) *occurrence {
	if at := c.latest[variable]; at > c.scope {
		return &c.bound[at-1]
	}
	return nil
}

func (c *compiler) bind(o occurrence) {
	first := c.lookup(o.variable)
	if first == nil {
		o.hides = c.latest[o.variable]
		c.bound = c.scratch.occurrences.Append(c.bound, o)
		c.latest[o.variable] = len(c.bound)
		return
	}
	v := &c.variables[o.variable]
	v.repeated, c.repeats = true, true
	c.emit(instruction{op: opCompare, in: o.register, other: first.register, form: v.symbol})
	if o.rank < first.rank {
		first.register, first.rank = o.register, o.rank
	}
}

// nested runs emit in a scope of its own, and returns its code and its names, sorted by variable.
func (c *compiler) nested(emit func()) ([]instruction, []occurrence) {
	out, scope, waiting := c.out, c.scope, c.waiting
	c.out, c.scope, c.waiting = nil, len(c.bound), nil
	emit()
	c.flushNegations()
	code, names := c.out, slices.Clone(c.bound[c.scope:])
	for _, o := range names {
		c.latest[o.variable] = o.hides
	}
	c.out, c.bound, c.scope, c.waiting = out, c.bound[:c.scope], scope, waiting
	slices.SortFunc(names, func(a, b occurrence) int { return a.variable - b.variable })
	return code, names
}

// repeated is nested for the body of a repetition, in which a name means an entry and not the whole.
func (c *compiler) repeated(emit func()) ([]instruction, []occurrence) {
	floor := c.floor
	c.floor = len(c.bound)
	code, names := c.nested(emit)
	c.floor = floor
	return code, names
}

// exportsOf gives each name of a closed scope a register outside it.
func (c *compiler) exportsOf(names []occurrence) []export {
	exports := make([]export, len(names))
	for i, o := range names {
		exports[i] = export{variable: o.variable, from: []register{o.register}, to: c.newRegister(),
			nested: c.variables[o.variable].depth > c.depth}
	}
	return exports
}

// emitScope emits an instruction that has nested code, and binds the names that leave it.
func (c *compiler) emitScope(in instruction, names []occurrence) {
	c.emit(in)
	for i, o := range names {
		o.register = in.exports[i].to
		c.bind(o)
	}
}

func (c *compiler) either(n *node, r register) {
	first, names := c.nested(func() { c.match(n.parts[0], r) })
	in := instruction{op: opEither, in: r, form: n.form, ambiguous: n.ambiguous,
		alternatives: [][]instruction{first}, exports: c.exportsOf(names)}
	for _, alternative := range n.parts[1:] {
		code, others := c.nested(func() { c.match(alternative, r) })
		if !c.sameNames(n, alternative, names, others) {
			return
		}
		in.alternatives = append(in.alternatives, code)
		for i, o := range others {
			in.exports[i].from = append(in.exports[i].from, o.register)
		}
	}
	c.emitScope(in, names)
}

// sameNames checks that an alternative of either binds just what the first one does.
func (c *compiler) sameNames(either, alternative *node, first, names []occurrence) bool {
	for len(first) > 0 && len(names) > 0 && first[0].variable == names[0].variable {
		first, names = first[1:], names[1:]
	}
	if len(first) == 0 && len(names) == 0 {
		return true
	}
	if len(first) == 0 || len(names) > 0 && names[0].variable < first[0].variable {
		first, alternative = names, either.parts[0]
	}
	c.fail(source.BadPattern.Errorf(either.form, "expected every alternative to bind the same names, but %s does not bind %s",
		brief(alternative.form), c.variables[first[0].variable].symbol.Text))
	return false
}
