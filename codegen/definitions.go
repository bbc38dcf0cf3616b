package codegen

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A reach is a search for the top-level definitions that some code needs.
type reach struct {
	*lowerer
	found   map[*core.Definition]core.Node
	order   []*core.Definition // as they were found; those past done are still to be searched
	done    int
	local   map[*core.Binding]bool // declared in the code searched
	hoisted []*core.Binding        // set by its hoisted Lets
	others  []*core.Ref            // uses of anything but a definition that was found
}

func (c *lowerer) newReach() *reach {
	return &reach{lowerer: c, found: map[*core.Definition]core.Node{}, local: map[*core.Binding]bool{}}
}

func (c *lowerer) reachBindings(roots []*core.Binding) *reach {
	r := c.newReach()
	for _, b := range roots {
		r.need(b)
	}
	r.search(nil)
	return r
}

// search finds all that n, which may be nil, and the definitions found so far refer to.
func (r *reach) search(n core.Node) {
	for r.walk(n); r.done < len(r.order); r.done++ {
		r.walk(r.found[r.order[r.done]])
	}
}

// need reports whether b is defined by an earlier script or by a definition, which it then adds.
func (r *reach) need(b *core.Binding) bool {
	if r.session != nil && r.session.names[b] != "" {
		return true
	}
	if b.Definition == nil {
		return false
	}
	if r.found[b.Definition] == nil {
		n := b.Definition.Node()
		if n == nil {
			return false
		}
		r.found[b.Definition], r.order = n, append(r.order, b.Definition)
	}
	return true
}

func (r *reach) declare(b *core.Binding) {
	if b != nil {
		r.local[b] = true
	}
}

func (r *reach) walk(n core.Node) {
	n = r.side(n)
	switch n := n.(type) {
	case *core.Ref:
		if b := n.Binding.Resolved(); b.Kind != core.Global && !r.need(b) {
			r.others = append(r.others, n)
		}
	case *core.Call:
		if n.Lookup && r.kindOf(n.Callee) == unknown {
			r.need(r.options.Library.Lookup(callOrLookUp))
		}
	case *core.Chain:
		for i, step := range n.Steps {
			if step.Mode == core.ReadOrCall {
				r.need(r.options.Library.Lookup(stepSupport(step, i == 0 && r.isSuper(n.Head))))
			}
		}
	case *core.Block:
		r.noteLoops(n)
		for _, b := range n.Hoisted {
			r.declare(b)
		}
	case *core.Let:
		if n.Hoisted {
			core.PatternBindings(n.Target, func(b *core.Binding) { r.hoisted = append(r.hoisted, b) })
		} else {
			core.PatternBindings(n.Target, r.declare)
		}
	case *core.Function:
		r.declare(n.Name)
		core.PatternBindings(&core.ArrayPattern{Elements: n.Params, Rest: n.Rest}, r.declare)
	case *core.Class:
		r.declare(n.Name)
	case *core.Count:
		r.declare(n.Var)
	case *core.ForOf:
		core.PatternBindings(n.Target, r.declare)
	case *core.Try:
		r.declare(n.Caught)
	}
	core.Children(n, r.walk)
}

// missing returns the uses of variables that neither the code searched nor any definition declares.
func (r *reach) missing() []*core.Ref {
	hoisted := map[*core.Binding]bool{}
	for _, b := range r.hoisted {
		hoisted[b] = true
	}
	return slices.DeleteFunc(r.others, func(ref *core.Ref) bool { return r.local[ref.Binding] || hoisted[ref.Binding] })
}

// block returns the definitions found as one scope, in the order in which they are to run.
func (r *reach) block() *core.Block {
	slices.SortStableFunc(r.order, func(a, b *core.Definition) int {
		return cmp.Or(cmp.Compare(a.Owner.Rank, b.Owner.Rank), cmp.Compare(a.Order, b.Order))
	})
	all := &core.Block{}
	for _, b := range r.hoisted {
		if !r.local[b] {
			all.Hoisted = append(all.Hoisted, b)
		}
	}
	for _, definition := range r.order {
		if several, ok := r.found[definition].(*core.Block); ok {
			all.Hoisted, all.Body = append(all.Hoisted, several.Hoisted...), append(all.Body, several.Body...)
		} else {
			all.Body = append(all.Body, r.found[definition])
		}
	}
	return all
}

// definitions lowers those that r found. They come from other files, so they get no mappings.
func (c *lowerer) definitions(r *reach) []js.Stmt { return c.foreignBlock(r.block()) }

func (c *lowerer) foreignBlock(b *core.Block) []js.Stmt {
	optimize, mapped := c.optimize, c.mapped
	c.optimize, c.mapped, c.copying = true, false, true
	c.analyse(b)
	body := c.scoped(func() { c.blockBody(b, effect) }).body
	c.optimize, c.mapped, c.copying = optimize, mapped, false
	return body
}

// pure returns value in a form that a bundler drops if nothing uses it.
func pure(value js.Expr) js.Expr {
	if isPlain(value) {
		return value
	}
	switch value := value.(type) {
	case *js.Call:
		if value.Pure = allPlain(value.Args); value.Pure {
			return value
		}
	case *js.New:
		if value.Pure = allPlain(value.Args); value.Pure {
			return value
		}
	}
	return &js.Call{Callee: arrow(js.Pattern{}, value), Pure: true}
}

// isPlain reports whether a bundler can see that evaluating e has no effect.
func isPlain(e js.Expr) bool {
	switch e := e.(type) {
	case *js.Ident:
		return e.Symbol.Rank != js.Global
	case *js.Array:
		return allPlain(e.Items)
	}
	return isStable(e)
}

func allPlain(list []js.Expr) bool {
	return !slices.ContainsFunc(list, func(e js.Expr) bool { return !isPlain(e) })
}

// isInert reports whether a bundler can see that making the class n has no effect.
func (c *lowerer) isInert(n *core.Class) bool {
	if parent, ok := c.side(n.Extends).(*core.Ref); n.Extends != nil && (!ok || parent.Binding.Kind == core.Global) {
		return false
	}
	return !slices.ContainsFunc(n.Members, func(member core.ClassMember) bool {
		_, named := member.Key.(*core.Literal)
		return member.Static && member.Kind == core.Field || member.Kind == core.StaticBlock || member.Key != nil && !named
	})
}
