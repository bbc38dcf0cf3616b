// Package fuse is a pass over the core forms of an expanded module that makes its use of the library
// cheaper. Above all it turns a pipeline of lazy sequences into one loop.
//
//	(reduce f 0 (filter p (map g xs)))
//
// No code can get hold of the sequences in between, and they are read once, one item at a time. So
// pulling items through them does the same as pushing each item of xs through g, p and f in turn.
//
// That takes two steps. Making a sequence evaluates and checks its operands, and reads nothing. To
// settle a pipeline is to do just that much, into temporaries (settle.go). What remains has no
// effects until it is read, so it can move: from a let to the one place that reads the variable
// (usage.go) or to the first of several (record.go), and out of a small function that is inlined
// (inline.go). Then the loop is built from the consumer inwards: each stage wraps the code that
// takes its items, a sink, in a sink for the stage before it, and the source puts a loop around the
// last (consumers.go, stages.go).
//
// Smaller jobs share the walk. A loop or a recursion that goes by first and next gets an index in place
// of its sequence (cursor.go, recursion.go). An accumulator that nothing else can see is changed in place
// (owned.go). Calls such as (count xs) and (get o "k") get their commonest case written out (direct.go),
// and so do callbacks such as (partial + 1) (combinators.go). And a sequence that stays lazy is handed to
// its reader without a cache, and without its head (operands.go). Without -O the pass only lets go of
// heads, and spares a program the library code that its calls of print and map do not need.
//
// Callbacks, reads and errors keep their order. The forms that come in are left as they are, for
// compile-time code and editors; those on the way to a change are copied. Each is visited at most once,
// and what the pass makes is not visited again, unless it says that it is still to be.
package fuse

import (
	"slices"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
)

// Body returns a block that means the same as the body of m.
func Body(m *core.Module, library core.Library, optimize bool) *core.Block {
	p := newPass(m, library)
	p.optimize, p.usages = optimize, sync.OnceValue(func() []usage { return countUses(m) })
	p.visitFunctions()
	return p.block(m.Body)
}

// A pass rewrites one module.
type pass struct {
	module   *core.Module
	library  core.Library
	optimize bool

	visitChild func(core.Node)
	changes    []change // of the children of the forms being visited
	// scratch collects the temporaries of the function or top-level loop being visited. It is nil
	// in code that runs only once, or that has no place to declare them.
	scratch *[]*core.Binding

	usages     func() []usage                   // by Binding.Index
	readings   map[*usage]reading               // of those that depend on a call, as far as they were asked for
	visited    map[*core.Function]core.Node     // by visitFunctions
	originals  map[*core.Binding]*core.Binding  // of the variables of inlined code
	results    map[*core.Function]sequenceFacts // as far as they were asked for
	bulks      map[*core.Function]bulk          // likewise
	callbacks  map[*core.Binding]*core.Function // what temporaries and inlined parameters hold
	settled    map[core.Node]int                // pipelines, each with its number of stages
	moved      map[*core.Binding]core.Node      // the settled pipeline that stands for a variable
	recordings map[*core.Ref]core.Node          // the one that stands for the first of its uses
	passes     map[*core.Label]*passLabel       // of the for loops that are being fused
	cursors    map[*core.Binding]*cursor        // by the variables that they replace
	owners     map[*core.Call]*core.Ref         // of the changes that are made in place
	loops      map[*core.Label]*loopWithCursors // by their labels
}

func newPass(m *core.Module, library core.Library) *pass {
	p := &pass{
		module: m, library: library,
		originals: map[*core.Binding]*core.Binding{}, results: map[*core.Function]sequenceFacts{}, bulks: map[*core.Function]bulk{},
		callbacks: map[*core.Binding]*core.Function{}, settled: map[core.Node]int{}, moved: map[*core.Binding]core.Node{},
		recordings: map[*core.Ref]core.Node{}, owners: map[*core.Call]*core.Ref{}, readings: map[*usage]reading{},
		passes: map[*core.Label]*passLabel{}, cursors: map[*core.Binding]*cursor{}, loops: map[*core.Label]*loopWithCursors{},
	}
	p.visitChild = func(child core.Node) {
		if visited := p.visit(child); visited != child {
			p.changes = append(p.changes, change{child, visited})
		}
	}
	return p
}

// visit returns what n, which may be nil, becomes.
func (p *pass) visit(n core.Node) core.Node {
	switch n := n.(type) {
	case nil, *core.Literal:
		return n
	case *core.Ref:
		return p.ref(n)
	case *core.Call:
		return p.call(n)
	case *core.Block:
		return p.block(n)
	case *core.Function:
		if visited := p.visited[n]; visited != nil {
			return visited
		}
		return p.function(n)
	case *core.Phase:
		return p.phase(n)
	case *core.Class:
		outer := p.scratch
		p.scratch = nil // a field's initialiser may run while they are in use
		defer func() { p.scratch = outer }()
	case *core.ForOf:
		return p.repeated(func() core.Node { return p.forOf(n) })
	case *core.While, *core.Count:
		return p.repeated(func() core.Node { return p.children(n) })
	case *core.Continue:
		return p.nextPass(n)
	case *core.Recur:
		return p.recur(n)
	}
	return p.children(n)
}

// children returns n with its children visited.
func (p *pass) children(n core.Node) core.Node {
	mark := len(p.changes)
	core.Children(n, p.visitChild)
	return p.applyChanges(n, mark)
}

func (p *pass) applyChanges(n core.Node, mark int) core.Node {
	if len(p.changes) > mark {
		n, p.changes = withChanges(n, p.changes[mark:]), p.changes[:mark]
	}
	return n
}

func (p *pass) ref(n *core.Ref) core.Node {
	if len(p.moved)+len(p.recordings)+len(p.cursors) == 0 {
		return n
	}
	if pipeline := p.movedTo(n); pipeline != nil {
		return p.visit(pipeline)
	}
	if c := p.cursors[n.Binding]; c != nil {
		return c.truth(n)
	}
	return n
}

func (p *pass) phase(n *core.Phase) core.Node {
	if visited := p.visit(n.RunTime); visited != n.RunTime {
		return &core.Phase{At: n.At, RunTime: visited, CompileTime: n.CompileTime}
	}
	return n
}

func (p *pass) function(n *core.Function) core.Node {
	if p.optimize {
		n = p.asLoop(n)
	}
	outer, mark := p.scratch, len(p.changes)
	p.scratch = nil
	core.Children(n, func(child core.Node) {
		if child != n.Body {
			p.visitChild(child)
		} else if body := p.repeated(func() core.Node { return p.visit(child) }); body != child {
			p.changes = append(p.changes, change{child, body})
		}
	})
	p.scratch = outer
	return p.applyChanges(n, mark)
}

// repeated builds code that may run many times, with a place for its temporaries.
func (p *pass) repeated(build func() core.Node) core.Node {
	if p.scratch != nil || !p.optimize {
		return build()
	}
	p.scratch = new([]*core.Binding)
	n := build()
	if declared := *p.scratch; declared != nil {
		n = &core.Block{At: core.At(n.Position()), Hoisted: declared, Body: []core.Node{n}}
	}
	p.scratch = nil
	return n
}

func (p *pass) block(n *core.Block) *core.Block {
	var body []core.Node
	if loop := lastLoop(n); loop != nil && p.optimize {
		body = p.loop(n.Body[:len(n.Body)-1], loop)
	} else {
		body = p.forms(n.Body)
	}
	if slices.Equal(body, n.Body) {
		return n
	}
	return &core.Block{At: n.At, Hoisted: n.Hoisted, Body: body}
}

// forms visits a run of the forms of a block. If none changes, it returns the same slice.
func (p *pass) forms(forms []core.Node) []core.Node {
	var out []core.Node
	changed := false
	for i, form := range forms {
		replacement, isReplaced := p.pipelineLet(form, forms[i+1:])
		if !isReplaced {
			form = p.visit(form)
		}
		if !changed && (isReplaced || form != forms[i]) {
			out, changed = append(make([]core.Node, 0, len(forms)), forms[:i]...), true
		}
		if isReplaced {
			out = append(out, replacement...)
		} else if changed {
			out = append(out, form)
		}
	}
	if !changed {
		return forms
	}
	return out
}

func (p *pass) call(n *core.Call) core.Node {
	name := core.LibraryName(n.Callee)
	switch {
	case name == "print":
		log := core.NewMember(core.NewGlobal(n.Callee.Position(), "console"), "log")
		return p.children(&core.Call{At: n.At, Callee: log, Args: n.Args})
	case slices.ContainsFunc(n.Args, isSpread):
		return p.children(n)
	case name == "":
		return p.ownCall(n)
	}
	if owner := p.owners[n]; owner != nil {
		return p.at(n).changeInPlace(n, owner)
	}
	if p.optimize {
		for _, improve := range [...]func(site, string, []core.Node) core.Node{site.onCursor, site.consume, site.direct} {
			if better := improve(p.at(n), name, n.Args); better != nil {
				return better
			}
		}
	}
	return p.libraryCall(n, name)
}

func isSpread(n core.Node) bool {
	_, ok := n.(*core.Spread)
	return ok
}
