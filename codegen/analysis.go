package codegen

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

// facts are what lowering must know of a form before it gets there.
type facts struct {
	traits  map[any]traits         // of nodes and patterns; most have none
	present traits                 // those that something has. All but the first are rare, and so cost no look-up.
	rebound map[*core.Binding]bool // the variables of Loops, each with whether it only counts
	written map[string]bool        // the names of globals and properties that are assigned
}

type traits uint8

const (
	// needsStatements marks an If or a short-circuit that will not be one expression. It is a
	// matter of style only: lowering copes with being wrong.
	needsStatements traits = 1 << iota
	// escaped marks a MatchScope, a default, a pattern or a finally clause that a jump, a tail
	// call or a suspension leaves, and a MatchScope with too many others inside it.
	escaped
	// selfTail marks a tail call of a function to itself, and that function.
	selfTail
	// cycleTail marks a tail call around a cycle of functions, and those functions.
	cycleTail
	// deep marks an If, a short-circuit or a Labeled with too many others nested in it.
	deep
	// deepThen says that it is the first arm that holds the most.
	deepThen
)

func (f *facts) has(key any, t traits) bool { return f.present&t != 0 && f.traits[key]&t != 0 }

func (f *facts) note(key any, t traits) {
	f.traits[key] |= t
	f.present |= t
}

// noteLoops records the variables that the loops directly in b rebind, so that their Init
// says nothing of their value.
func (c *lowerer) noteLoops(b *core.Block) {
	for _, n := range b.Body {
		if loop, ok := c.side(n).(*core.Loop); ok {
			for _, v := range loop.Vars {
				c.rebound[v] = false
			}
		}
	}
}

func isNumber(n core.Node) bool {
	literal, ok := n.(*core.Literal)
	return ok && literal.Kind == core.Number
}

// An analyser walks forms once to find their facts.
type analyser struct {
	*lowerer
	labels map[*core.Label]labelFacts
	depth  int // how many labels are open
	position
	regions []region
	calls   map[*core.Binding][]tailCall // of each function, to others
}

// A position is where the walk stands in the current function.
type position struct {
	caller   *core.Binding // the function's name, if its tail calls are to use no stack
	region   int           // the innermost, counted from 1
	tries    int
	barriers int // tries and for…of loops
}

type labelFacts struct {
	depth, barriers int
	tail            bool
}

// A region is a form that has to become statements if a call in it turns out to be a jump.
type region struct {
	node   core.Node
	parent int
}

// A summary is what a form means to the forms around it.
type summary struct {
	statements bool
	// leaves is how far out control goes: nowhere if it is 0, otherwise math.MaxInt less the depth
	// of the outermost label that is jumped to. A return or a suspension is at depth 0.
	leaves int
	// How deeply choices and MatchScopes nest in it.
	choices, matches int
}

var leavesFunction = summary{leaves: math.MaxInt}

func (s *summary) add(other summary) {
	s.statements, s.leaves = s.statements || other.statements, max(s.leaves, other.leaves)
	s.choices, s.matches = max(s.choices, other.choices), max(s.matches, other.matches)
}

// analyse finds the facts of n, which may be nil.
func (c *lowerer) analyse(n core.Node) {
	a := analyser{lowerer: c, labels: map[*core.Label]labelFacts{}, calls: map[*core.Binding][]tailCall{}}
	a.walk(n, false)
}

// escapes reports whether control leaves a form that stands at the current depth.
func (a *analyser) escapes(s summary) bool { return math.MaxInt-s.leaves <= a.depth }

func (a *analyser) children(n core.Node) (s summary) {
	core.Children(n, func(child core.Node) { s.add(a.walk(child, false)) })
	return s
}

func (a *analyser) walk(n core.Node, tail bool) (s summary) {
	switch n := a.side(n).(type) {
	case nil, *core.Ref, *core.Literal:
	case *core.Call:
		a.noteCall(n, tail)
		return a.children(n)
	case *core.Binary:
		if !isShortCircuit(n.Op) {
			s = a.walk(n.Left, false)
			s.add(a.walk(n.Right, false))
			return s
		}
		return a.choice(n, n.Left, n.Right, nil, tail)
	case *core.If:
		return a.choice(n, n.Test, n.Then, n.Else, tail)
	case *core.Block:
		return a.block(n, tail)
	case *core.MatchScope:
		return a.matchScope(n, tail)
	case *core.Let:
		s = a.walk(n.Init, false)
		s.add(a.pattern(n.Target))
		s.statements = s.statements || !n.Hoisted
	case *core.Assign:
		a.noteWrite(n.Target)
		return a.children(n)
	case *core.Destructure:
		s = a.walk(n.Value, false)
		s.add(a.pattern(n.Target))
	case *core.Function:
		a.function(n, n.Name)
	case *core.Class:
		return a.class(n)
	case *core.Await, *core.Yield:
		s = a.children(n)
		s.add(leavesFunction)
	case *core.Loop, *core.Labeled, *core.While, *core.Count, *core.ForOf, *core.Try,
		*core.Recur, *core.Continue, *core.Exit, *core.Return, *core.Throw:
		s = a.control(n, tail)
		s.statements = true
	default:
		return a.children(n)
	}
	return s
}

func (a *analyser) control(n core.Node, tail bool) (s summary) {
	switch n := n.(type) {
	case *core.Loop:
		return a.labeled(n.Label, tail, func() summary { return a.walk(n.Body, tail) })
	case *core.Labeled:
		s = a.labeled(n.Label, tail, func() summary { return a.walk(n.Body, tail) })
		if s.choices++; s.choices > maxChoiceDepth {
			a.note(n, deep)
		}
	case *core.While:
		return a.labeled(n.Label, false, func() summary { return a.children(n) })
	case *core.Count:
		return a.labeled(n.Label, false, func() summary { return a.children(n) })
	case *core.ForOf:
		if s = a.walk(n.Source, false); n.Await {
			s.add(leavesFunction)
		}
		a.barriers++
		s.add(a.labeled(n.Label, false, func() summary {
			inner := a.pattern(n.Target)
			inner.add(a.walk(n.Body, false))
			return inner
		}))
		a.barriers--
	case *core.Try:
		a.tries, a.barriers = a.tries+1, a.barriers+1
		s = a.walk(n.Body, false)
		s.add(a.walk(n.Catch, false))
		s.add(a.enclosed(n.Finally))
		a.tries, a.barriers = a.tries-1, a.barriers-1
	case *core.Recur:
		a.noteSteps(n)
		s = a.children(n)
		s.add(a.jumpTo(n.Loop.Label))
	case *core.Continue:
		return a.jumpTo(n.Label)
	case *core.Exit:
		label := a.labels[n.Label]
		s = a.walk(n.Value, label.tail && label.barriers == a.barriers)
		s.add(a.jumpTo(n.Label))
	case *core.Return:
		s = a.walk(n.Value, a.tries == 0)
		s.add(leavesFunction)
	case *core.Throw:
		return a.walk(n.Value, false)
	}
	return s
}

func (a *analyser) labeled(label *core.Label, tail bool, inside func() summary) summary {
	a.depth++
	a.labels[label] = labelFacts{a.depth, a.barriers, tail}
	s := inside()
	delete(a.labels, label)
	a.depth--
	return s
}

func (a *analyser) jumpTo(label *core.Label) summary {
	return summary{leaves: math.MaxInt - a.labels[label].depth}
}

// enclosed walks n and notes whether a jump or a suspension escapes it.
func (a *analyser) enclosed(n core.Node) summary {
	s := a.walk(n, false)
	if a.escapes(s) {
		a.note(n, escaped)
	}
	return s
}

// enterRegion returns the region to go back to.
func (a *analyser) enterRegion(n core.Node) int {
	outer := a.region
	if a.caller != nil {
		a.regions = append(a.regions, region{n, outer})
		a.region = len(a.regions)
	}
	return outer
}

func (a *analyser) choice(n, test, first, second core.Node, tail bool) summary {
	s := a.walk(test, false)
	outer := a.enterRegion(n)
	arms := a.walk(first, tail)
	other := a.walk(second, tail)
	a.region = outer
	firstIsDeeper := arms.choices > other.choices
	arms.add(other)
	if arms.choices++; arms.choices > maxChoiceDepth {
		arms.statements = true
		if a.note(n, deep); firstIsDeeper {
			a.note(n, deepThen)
		}
	}
	if arms.statements {
		a.note(n, needsStatements)
	}
	s.add(arms)
	return s
}

func (a *analyser) matchScope(n *core.MatchScope, tail bool) summary {
	if a.optimize {
		return a.walk(n.Body, tail)
	}
	outer := a.enterRegion(n)
	s := a.walk(n.Body, tail)
	a.region = outer
	if s.matches++; s.matches <= maxMatchDepth && !a.escapes(s) {
		return summary{choices: s.choices, matches: s.matches}
	}
	s.statements = true
	a.note(n, escaped)
	return s
}

func (a *analyser) block(n *core.Block, tail bool) summary {
	a.noteLoops(n)
	s := summary{statements: len(n.Body) > 1 || len(n.Hoisted) > 0}
	for i, form := range n.Body {
		if let, ok := a.side(form).(*core.Let); ok && isNumber(let.Init) {
			b, _ := let.Target.(*core.Binding)
			if _, rebound := a.rebound[b]; rebound {
				a.rebound[b] = !b.Assigned
			}
		}
		s.add(a.walk(form, tail && i == len(n.Body)-1))
	}
	if len(a.calls) > 0 {
		a.findCycles(n)
	}
	return s
}

func (a *analyser) pattern(p core.Pattern) (s summary) {
	if place, ok := p.(*core.Place); ok {
		a.noteWrite(place.Target)
		s = a.walk(place.Target, false)
	}
	elements, rest := core.PatternParts(p)
	for _, element := range elements {
		s.add(a.walk(element.Key, false))
		s.add(a.enclosed(element.Default))
		s.add(a.pattern(element.Target))
	}
	if rest != nil {
		s.add(a.pattern(rest))
	}
	if a.escapes(s) {
		a.note(p, escaped)
	}
	return s
}

// function walks f. name is what it can call itself by, or nil.
func (a *analyser) function(f *core.Function, name *core.Binding) {
	outer, regions, callers := a.position, len(a.regions), len(a.calls)
	a.position = position{}
	if name != nil && !name.Assigned && !f.Async && !f.Generator && !f.UsesNewTarget {
		a.caller = name
	}
	for _, param := range f.Params {
		a.enclosed(param.Default)
		a.pattern(param.Target)
	}
	a.pattern(f.Rest)
	a.walk(f.Body, true)
	if a.caller != nil {
		a.findSelfCalls(f)
	}
	if a.position = outer; len(a.calls) == callers {
		a.regions = a.regions[:regions] // no call will ask for them
	}
}

func (a *analyser) class(n *core.Class) summary {
	s := a.walk(n.Extends, false)
	for _, member := range n.Members {
		s.add(a.walk(member.Key, false))
		if member.Kind == core.Field {
			a.function(&core.Function{Body: member.Value}, nil)
		} else {
			a.function(member.Value.(*core.Function), nil)
		}
	}
	return s
}

func (a *analyser) noteWrite(target core.Node) {
	switch target := a.side(target).(type) {
	case *core.Ref:
		if target.Binding.Kind == core.Global {
			a.written[target.Binding.Name] = true
		}
	case *core.Member:
		if key, ok := target.Key.(*core.Literal); ok {
			a.written[key.Text] = true
		}
	}
}

// noteSteps keeps as counters only the variables that n leaves alone or moves by a constant.
func (a *analyser) noteSteps(n *core.Recur) {
	for i, v := range n.Loop.Vars {
		next := a.side(n.Args[i])
		if sum, ok := next.(*core.Binary); ok && (sum.Op == "+" || sum.Op == "-") && isNumber(sum.Right) {
			next = sum.Left
		}
		if ref, ok := next.(*core.Ref); !ok || ref.Binding != v {
			a.rebound[v] = false
		}
	}
}
