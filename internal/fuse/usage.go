package fuse

import "github.com/hqlc/hqlc/internal/core"

// A usage is how a variable is used.
type usage struct {
	depth    int32 // how many functions and loops are around its declaration, counted from 1
	uses     int32
	reading  reading    // by its last use, if that runs at most once for each value of the variable
	call     *core.Call // of a function of the program, to which that use passes it
	argument int
}

// A reading is what becomes of a collection.
type reading uint8

const (
	shared   reading = iota // anything may
	read                    // it is read once, perhaps by a lazy sequence that lives on
	consumed                // it is read once, and by the time that the call around it returns
)

// usageOf returns nil unless b is one of the module's own variables, and keeps its value.
func (p *pass) usageOf(b *core.Binding) *usage {
	if b = p.original(b); b.Owner != p.module || b.Assigned || b.Index == unlisted {
		return nil
	}
	return &p.usages()[b.Index]
}

// readingOf tells what becomes of the value of the variable b.
func (p *pass) readingOf(b *core.Binding) reading {
	u := p.usageOf(b)
	if u == nil || u.uses != 1 {
		return shared
	}
	if u.call == nil {
		return u.reading
	}
	if _, asked := p.readings[u]; !asked {
		p.readings[u] = shared // as it stays if the function passes it back here
		if inner := p.readingOfArgument(u.call, u.argument); inner != shared {
			p.readings[u] = max(inner, u.reading)
		}
	}
	return p.readings[u]
}

// readingOfArgument tells what a call of one of the program's functions does with an argument.
func (p *pass) readingOfArgument(call *core.Call, i int) reading {
	if parts := p.composition(call); parts != nil {
		return p.readingByComposition(parts)
	}
	if f := p.ownFunction(call.Callee); f != nil && i < len(f.Params) && f.Params[i].Default == nil && !f.Async && !f.Generator {
		if b, ok := f.Params[i].Target.(*core.Binding); ok {
			return p.readingOf(b)
		}
	}
	return shared
}

// readingByLibrary tells what a call of the library does with an argument, where its result has the given reading.
func readingByLibrary(call *core.Call, i int, result reading) reading {
	switch role, lazy := core.SignatureOf(call.Callee).Role(i, len(call.Args)), core.GivesSequence(call); {
	case role == core.Collection && !lazy:
		return consumed
	case role == core.Collection:
		return max(read, result)
	case role == core.Kept && result == consumed:
		return consumed
	}
	return shared
}

// A census finds the usage of every variable of a module.
type census struct {
	usages []usage
	module *core.Module
	depth  int32
	child  func(core.Node)
}

func countUses(m *core.Module) []usage {
	c := &census{usages: make([]usage, m.Bindings), module: m, depth: 1}
	c.child = func(n core.Node) { c.walk(n, shared) }
	c.walk(m.Body, shared)
	for _, export := range m.Exports {
		c.use(export.Local, shared)
	}
	return c.usages
}

func (c *census) declare(target core.Pattern) {
	if b, ok := target.(*core.Binding); ok && b.Owner == c.module {
		c.usages[b.Index].depth = c.depth
	}
}

// use counts a use of b, and returns its usage if that runs at most once for each value.
func (c *census) use(b *core.Binding, r reading) *usage {
	if b.Owner != c.module {
		return nil
	}
	u := &c.usages[b.Index]
	if u.uses++; u.depth != c.depth {
		return nil
	}
	u.reading = r
	return u
}

// walk counts the uses in n, whose value has the reading r.
func (c *census) walk(n core.Node, r reading) {
	switch n := n.(type) {
	case *core.Ref:
		c.use(n.Binding, r)
	case *core.Call:
		c.call(n, r)
	case *core.Let:
		eachChild(n, c.child)
		if !n.Hoisted {
			c.declare(n.Target)
		}
	case *core.ForOf:
		source, r := loopSource(n), consumed
		if n.Await {
			r = shared
		}
		c.walk(source, r)
		c.depth++
		core.PatternNodes(n.Target, c.child)
		c.child(n.Body)
		c.depth--
	case *core.Function, *core.Class, *core.Loop, *core.While, *core.Count:
		c.depth++
		if f, ok := n.(*core.Function); ok {
			for _, param := range f.Params {
				c.declare(param.Target)
			}
		} else if loop, ok := n.(*core.Loop); ok {
			for _, b := range loop.Vars {
				c.use(b, shared)
			}
		}
		eachChild(n, c.child)
		c.depth--
	default:
		eachChild(n, c.child)
	}
}

func (c *census) call(n *core.Call, r reading) {
	name, args := libraryCallOf(n)
	if len(args) == 0 {
		eachChild(n, c.child)
		return
	}
	c.child(n.Callee)
	for i, arg := range args {
		if name != "" {
			c.walk(arg, readingByLibrary(n, i, r))
		} else if ref, ok := arg.(*core.Ref); !ok {
			c.child(arg)
		} else if u := c.use(ref.Binding, r); u != nil {
			u.call, u.argument = n, i
		}
	}
}

// loopSource returns the collection of a for loop as it was written.
func loopSource(n *core.ForOf) core.Node {
	if written := operandOf(n.Source, "loopItems", "strictLoopItems"); written != nil {
		return written
	}
	return n.Source
}
