package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// sequenceFacts are what is known of a value that may be a lazy sequence.
type sequenceFacts struct {
	lazy    bool // it may be one
	fresh   bool // if it is one, it has just been made, and nothing else holds it
	linked  bool // reading it may leave items that its head holds on to, even with no cache
	fusible bool // it is a pipeline, or becomes one by inlining
}

// MayGiveSequence reports all that the pass over another module learns from init, the value of an export.
func MayGiveSequence(init core.Node) bool {
	f, ok := init.(*core.Function)
	return ok && newPass(nil, nil).resultsOf(f).lazy
}

// resultsOf returns the facts of what f gives. A recursive call sees none.
func (p *pass) resultsOf(f *core.Function) sequenceFacts {
	facts, known := p.results[f]
	if !known && !f.Async && !f.Generator {
		p.results[f] = facts
		facts = p.sequenceFactsOf(f.Body)
		facts.fresh = facts.fresh && facts.lazy && !returns(f)
		p.results[f] = facts
	}
	return facts
}

// sequenceFactsOf returns the facts of the value of n, which is still to be visited.
func (p *pass) sequenceFactsOf(n core.Node) sequenceFacts {
	switch n := n.(type) {
	case nil, *core.Literal, *core.Array, *core.Throw, *core.Recur:
		return sequenceFacts{fresh: true}
	case *core.Ref:
		if pipeline := p.movedTo(n); pipeline != nil {
			return p.sequenceFactsOf(pipeline)
		}
	case *core.Call:
		return p.resultFacts(n)
	case *core.Block:
		if len(n.Body) > 0 {
			facts := p.sequenceFactsOf(n.Body[len(n.Body)-1])
			facts.fusible = facts.fusible && n.Hoisted == nil && !slices.ContainsFunc(n.Body, isDeclaredFunction)
			return facts
		}
	case *core.If:
		a, b := p.sequenceFactsOf(n.Then), p.sequenceFactsOf(n.Else)
		return sequenceFacts{lazy: a.lazy || b.lazy, fresh: a.fresh && b.fresh, linked: a.lazy || b.lazy}
	case *core.MatchScope:
		return mayBe(p.sequenceFactsOf(n.Body))
	case *core.Labeled:
		return mayBe(p.sequenceFactsOf(n.Body))
	case *core.Loop:
		return mayBe(p.sequenceFactsOf(n.Body))
	case *core.Return:
		return mayBe(p.sequenceFactsOf(n.Value))
	case *core.Exit:
		return mayBe(p.sequenceFactsOf(n.Value))
	}
	return sequenceFacts{}
}

// mayBe returns the facts of a value that may be one with the given facts, or anything else.
func mayBe(facts sequenceFacts) sequenceFacts {
	return sequenceFacts{lazy: facts.lazy, linked: facts.lazy}
}

func isDeclaredFunction(n core.Node) bool {
	f, ok := n.(*core.Function)
	return ok && f.Declared
}

func (p *pass) resultFacts(n *core.Call) sequenceFacts {
	switch name := core.LibraryName(n.Callee); {
	case name == "deepFreeze" && len(n.Args) == 1:
		return p.sequenceFactsOf(n.Args[0])
	case (name == "seq" || name == "rest" || name == "next") && len(n.Args) == 1:
		return mayBe(p.sequenceFactsOf(n.Args[0]))
	case name == "apply" && len(n.Args) == 2 && core.LibraryName(n.Args[0]) == "concat" && p.isPipeline(n.Args[1]):
		return sequenceFacts{lazy: true, fresh: true, linked: true, fusible: true}
	case name == "apply" && len(n.Args) > 1:
		return mayBe(sequenceFacts{lazy: core.GivesSequence(core.NewCall(n.Args[0], n.Args[1:]...))})
	case core.GivesSequence(n):
		return sequenceFacts{lazy: true, fresh: true, linked: p.isLinked(n, name), fusible: isStage(n)}
	case name != "":
		return sequenceFacts{}
	}
	if parts := p.composition(n); parts != nil {
		return p.sequenceFactsOf(p.at(n).composed(parts, n.Args[0], same))
	}
	f, ok := valueOf(n.Callee).(*core.Function)
	if !ok {
		return sequenceFacts{}
	}
	facts := p.resultsOf(f)
	if p.ownFunction(n.Callee) == nil {
		return mayBe(facts)
	}
	// An argument stays alive, with its head, until the consumer around the call returns.
	facts.linked = facts.lazy
	facts.fusible = facts.fusible && p.canInline(n)
	return facts
}

// isLinked reports whether the sequence of a library call, or one that it reads, is made of cells.
func (p *pass) isLinked(n *core.Call, name string) bool {
	switch name {
	case "concat", "cons", "cycle", "drop", "dropWhile", "lazySeq":
		return true
	}
	// Looking no further keeps a long pipeline linear.
	return slices.ContainsFunc(n.Args, func(arg core.Node) bool {
		if name, _ := libraryCallOf(arg); core.GivesSequence(arg) {
			return name != "range" && name != "iterate"
		}
		return p.sequenceFactsOf(arg).lazy
	})
}

func (p *pass) isPipeline(n core.Node) bool { return p.sequenceFactsOf(n).fusible }

// libraryCall visits a call of the library that stays one.
func (p *pass) libraryCall(n *core.Call, name string) core.Node {
	if core.SignatureOf(n.Callee) == "" {
		return p.children(n)
	}
	call := p.withOperands(n, func(i int) reading {
		r := readingByLibrary(n, i, shared)
		if r == consumed && keepsAllItems(name) {
			return read
		}
		return r
	})
	if name == "map" && len(n.Args) == 2 {
		return &core.Call{At: n.At, Callee: p.at(n.Callee).definition("mapOne"), Args: call.Args}
	}
	return call
}

// keepsAllItems reports whether the result of a consumer is as large as all that it reads, so that
// letting go of the head would gain little.
func keepsAllItems(name string) bool {
	switch name {
	case "apply", "doall", "groupBy", "into", "reverse", "sort", "sortBy", "splitAt", "splitWith", "strJoin", "vec", "zipmap":
		return true
	}
	return false
}

// withOperands visits a call whose arguments have the given readings.
func (p *pass) withOperands(n *core.Call, readingOf func(int) reading) *core.Call {
	callee, args := p.visit(n.Callee), n.Args
	for i, arg := range n.Args {
		if visited := p.collection(arg, readingOf(i)); visited != arg {
			if &args[0] == &n.Args[0] {
				args = slices.Clone(args)
			}
			args[i] = visited
		}
	}
	if callee == n.Callee && slices.Equal(args, n.Args) {
		return n
	}
	changed := *n
	changed.Callee, changed.Args = callee, args
	return &changed
}

// collection visits a form whose value has the reading r.
func (p *pass) collection(n core.Node, r reading) core.Node {
	if r == shared {
		return p.visit(n)
	}
	if ref, ok := n.(*core.Ref); ok && p.movedTo(ref) != nil {
		n = p.movedTo(ref)
	}
	facts, s := p.sequenceFactsOf(n), p.at(n)
	if name, _ := libraryCallOf(n); !facts.lazy || name == "range" { // which remembers nothing
		return p.visit(n)
	}
	if p.optimize && facts.fresh {
		n = s.helper("uncached", n)
	}
	if r == consumed && (facts.linked || !p.optimize) && !escapes(n) {
		n = s.helper("withoutHead", &core.Function{At: s.here(), Body: n, Arrow: true, LexicalThis: true, UsesThis: true})
	}
	return p.visit(n)
}

// escapes reports whether n suspends its function, or jumps to something around it.
func escapes(n core.Node) (found bool) {
	var inside []*core.Label
	var walk func(core.Node)
	walk = func(n core.Node) {
		var target *core.Label
		switch n := n.(type) {
		case *core.Function:
			return
		case *core.Await, *core.Yield, *core.Return:
			found = true
		case *core.Exit:
			target = n.Label
		case *core.Continue:
			target = n.Label
		case *core.Recur:
			target = n.Loop.Label
		case *core.Labeled:
			inside = append(inside, n.Label)
		case *core.Loop:
			inside = append(inside, n.Label)
		case *core.While:
			inside = append(inside, n.Label)
		case *core.Count:
			inside = append(inside, n.Label)
		case *core.ForOf:
			inside, found = append(inside, n.Label), found || n.Await
		}
		if found = found || target != nil && !slices.Contains(inside, target); !found {
			eachChild(n, walk)
		}
	}
	walk(n)
	return found
}
