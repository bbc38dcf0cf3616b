package fuse

import (
	"math"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// maxMovedStages keeps a long run of lets from becoming one deeply nested form.
const maxMovedStages = 32

// pipelineLet returns what takes the place of form, if that is a let whose pipeline can move. The
// forms after it follow.
func (p *pass) pipelineLet(form core.Node, after []core.Node) (out []core.Node, moves bool) {
	let, ok := form.(*core.Let)
	if !ok || !p.optimize || let.Hoisted {
		return nil, false
	}
	b, isName := let.Target.(*core.Binding)
	if facts := p.sequenceFactsOf(let.Init); !isName || !facts.lazy || !facts.fresh {
		return nil, false
	}
	if p.readingOf(b) != shared {
		p.move(let, &out)
	} else if first := p.firstReader(let, after); first != nil {
		p.record(let, first, &out)
	} else {
		return nil, false
	}
	return out, true
}

// movedTo returns the settled pipeline that stands for this use of a variable, or nil.
func (p *pass) movedTo(use *core.Ref) core.Node {
	if recording := p.recordings[use]; recording != nil {
		return recording
	}
	return p.moved[use.Binding]
}

// move settles the value of n into out, and leaves the rest to the only use of its variable.
func (p *pass) move(n *core.Let, out *[]core.Node) {
	b := n.Target.(*core.Binding)
	pipeline := p.settle(n.Init, p.readingOf(b), out)
	if p.settled[pipeline] > maxMovedStages {
		*out = append(*out, core.NewLet(b, p.collection(pipeline, read)))
		return
	}
	p.moved[b] = pipeline
}

// settle adds to out all that evaluating the collection n does. It returns a settled pipeline:
// stages whose operands are temporaries, constants and literal functions, which are still to be
// visited, around a temporary that nothing else uses.
func (p *pass) settle(n core.Node, r reading, out *[]core.Node) core.Node {
	if _, ok := p.settled[n]; ok {
		return n
	}
	if !p.isPipeline(n) {
		return p.settleSource(n, r, out)
	}
	switch n := withoutFreezing(n).(type) {
	case *core.Ref:
		return p.movedTo(n)
	case *core.Block:
		last := len(n.Body) - 1
		*out = append(*out, p.forms(n.Body[:last])...)
		return p.settle(n.Body[last], r, out)
	case *core.Call:
		switch s := p.at(n); core.LibraryName(n.Callee) {
		case "":
			return p.settle(p.inline(n), r, out)
		case "cons":
			n = s.helper("concat", s.array(n.Args[0]), n.Args[1])
		case "apply": // of concat, which is given all the collections before it reads one
			n = s.helper("mapcat", s.definition("identity"), s.helper("vec", n.Args[1]))
		}
		return p.settleCall(n, r, out)
	}
	panic("fuse: a pipeline of an unknown kind")
}

func (p *pass) settleSource(n core.Node, r reading, out *[]core.Node) core.Node {
	source := p.at(n).declare("run", p.collection(n, r), out)
	p.settled[source] = 0
	return source
}

// settleCall settles a stage or a consumer. As in the library, the checks follow all the operands.
func (p *pass) settleCall(n *core.Call, r reading, out *[]core.Node) *core.Call {
	s, name, signature := p.at(n), core.LibraryName(n.Callee), core.SignatureOf(n.Callee)
	call, stages := &core.Call{At: n.At, Callee: n.Callee, Args: make([]core.Node, len(n.Args))}, 0
	var checks []core.Node
	for i, arg := range n.Args {
		switch role := signature.Role(i, len(n.Args)); {
		case role.IsCallback():
			call.Args[i] = s.settleCallback(name, callbackArity(name, n.Args), arg, out, &checks)
		case role == core.Value:
			call.Args[i] = s.settleValue(arg, out)
		case name == "concat" || name == "map" && i == 2: // these are pulled, not pushed
			call.Args[i] = p.settleSource(arg, r, out)
		default:
			call.Args[i] = p.settle(arg, r, out)
			stages = p.settled[call.Args[i]]
		}
	}
	switch name {
	case "take", "drop":
		if _, known := numberOf(call.Args[0]); !known {
			checks = append(checks, s.helper("checkNumber", s.text(name), call.Args[0]))
		}
	case "range":
		if start, end, step := s.bounds(call.Args); !isValidRange(start, end, step) {
			checks = append(checks, s.helper("checkRange", start, end, step))
		}
	}
	*out, p.settled[call] = append(*out, checks...), stages+1
	return call
}

func (s site) settleValue(n core.Node, out *[]core.Node) core.Node {
	if _, ok := n.(*core.Literal); ok {
		return n
	}
	return s.declare("value", s.visit(n), out)
}

// callbackArity returns the number of arguments with which the fused call of name calls its callback,
// or -1 if it has more uses for it than one.
func callbackArity(name string, args []core.Node) int {
	switch name {
	case "map":
		return len(args) - 1
	case "repeatedly":
		return 0
	case "mapIndexed", "keepIndexed":
		return 2
	case "reduce":
		if len(args) == 3 {
			return 2
		}
		return -1
	case "apply", "sort":
		return -1
	}
	return 1
}

func (s site) settleCallback(caller string, arity int, n core.Node, out, checks *[]core.Node) core.Node {
	if combined := s.settleCombinator(n, arity, out); combined != nil {
		return combined
	}
	known := s.callbackFunction(n)
	switch n := n.(type) {
	case *core.Function:
		if n.Name == nil && len(n.Params) <= arity && isJustItsBody(n) {
			return n
		}
	case *core.Ref:
		if isLibraryFunction(n) || isImportedFunction(n) || known != nil && n.Binding.Kind == core.Func {
			return n
		}
	}
	held := s.declare(caller+"Fn", s.visit(n), out)
	if s.callbacks[held.Binding] = known; known == nil {
		*checks = append(*checks, s.helper("checkFunction", s.text(caller), held))
	}
	return held
}

func isLibraryFunction(n core.Node) bool {
	name := core.LibraryName(n)
	return name != "" && !strings.HasPrefix(name, "TRANSDUCER_") && n.(*core.Ref).Binding.Kind != core.Constant
}

// bounds returns the operands of (range args...) in full.
func (s site) bounds(args []core.Node) (start, end, step core.Node) {
	all := [...]core.Node{s.number(0), s.number(math.Inf(1)), s.number(1)}
	if len(args) == 1 {
		all[1] = args[0]
	} else {
		copy(all[:], args)
	}
	return all[0], all[1], all[2]
}

func isValidRange(start, end, step core.Node) bool {
	isFinite := func(n core.Node) bool {
		value, known := numberOf(n)
		return known && !math.IsInf(value, 0) && !math.IsNaN(value)
	}
	by, _ := numberOf(step)
	_, hasEnd := numberOf(end)
	return isFinite(start) && hasEnd && isFinite(step) && by != 0
}
