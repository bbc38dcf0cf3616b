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
	depth   int          // how many repetitions are open
	emitted int32
	err     *source.Diagnostic
}

func compile(p *Program) (*Program, *source.Diagnostic) {
	p.registers, p.positions = 1, 1
	c := compiler{Program: p, latest: make([]int, len(p.variables))}
	if parts := len(p.tree.parts); parts > 0 {
		c.out = make([]instruction, 0, parts+2)
	}
	c.match(p.tree, 0)
	if c.err != nil {
		return nil, c.err
	}
	p.code = c.out
	for _, o := range c.bound {
		p.variables[o.variable].register = o.register
	}
	return p, nil
}

func (c *compiler) emit(in instruction) {
	c.emitted++
	in.serial = c.emitted
	c.out = append(c.out, in)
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
		c.bind(occurrence{variable: n.variable, register: r, rank: n.count})
	case testNode:
		c.emit(instruction{op: n.op, in: r, form: n.form})
	case allNode:
		for _, part := range c.inWalkOrder(n.parts) {
			c.match(part, r)
		}
	case eitherNode:
		c.either(n, r)
	case arrayNode:
		c.array(n, r)
	case objectNode:
		c.emit(instruction{op: opShape, in: r, form: n.form})
		for _, field := range c.inWalkOrder(n.parts) {
			if field.parts[0].kind != anyNode {
				out := c.newRegister()
				c.emit(instruction{op: opField, in: r, out: out, form: field.form})
				c.match(field.parts[0], out)
			}
		}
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
		c.bound = append(c.bound, o)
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

// nested compiles n in a scope of its own, and returns its code and its names, sorted by variable.
func (c *compiler) nested(n *node, r register) ([]instruction, []occurrence) {
	out, scope := c.out, c.scope
	c.out, c.scope = nil, len(c.bound)
	c.match(n, r)
	code, names := c.out, slices.Clone(c.bound[c.scope:])
	for _, o := range names {
		c.latest[o.variable] = o.hides
	}
	c.out, c.bound, c.scope = out, c.bound[:c.scope], scope
	slices.SortFunc(names, func(a, b occurrence) int { return a.variable - b.variable })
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
	first, names := c.nested(n.parts[0], r)
	in := instruction{op: opEither, in: r, form: n.form, ambiguous: n.ambiguous,
		alternatives: [][]instruction{first}, exports: c.exportsOf(names)}
	for _, alternative := range n.parts[1:] {
		code, others := c.nested(alternative, r)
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
	if c.err == nil {
		c.err = source.BadPattern.Errorf(either.form, "expected every alternative to bind the same names, but %s does not bind %s",
			brief(alternative.form), c.variables[first[0].variable].symbol.Text)
	}
	return false
}
