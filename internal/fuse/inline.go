package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// How many forms a function may have to be inlined, with those that it may inline in turn.
const (
	maxInlinedForms  = 150
	maxCallbackForms = 40
)

// A bulk is what it would take to inline a function.
type bulk struct {
	forms  int  // 0 if it cannot be inlined, and -1 while that is being worked out
	isLeaf bool // it calls only the library, and has no throw
}

// valueOf returns the form that gave n its value, if n is a variable that keeps it, and otherwise n.
func valueOf(n core.Node) core.Node {
	if ref, ok := n.(*core.Ref); ok {
		if b := ref.Binding.Resolved(); !b.IsLibrary() && !b.Assigned && b.Init != nil {
			return withoutFreezing(b.Init)
		}
	}
	return n
}

// withoutFreezing sees through what a const does, which is nothing to a sequence or a function.
func withoutFreezing(n core.Node) core.Node {
	if value := operandOf(n, "deepFreeze"); value != nil {
		return value
	}
	return n
}

// ownValue is valueOf for the variables of this module, whose code may be copied.
func (p *pass) ownValue(n core.Node) core.Node {
	if ref, ok := n.(*core.Ref); ok && (ref.Binding.Owner != p.module || ref.Binding.Kind == core.Imported) {
		return n
	}
	return valueOf(n)
}

// ownFunction returns the function of this module that n is or always holds, or nil.
func (p *pass) ownFunction(n core.Node) *core.Function {
	f, _ := p.ownValue(n).(*core.Function)
	return f
}

func (p *pass) bulkOf(f *core.Function) bulk {
	b, known := p.bulks[f]
	if !known {
		if p.bulks[f] = (bulk{forms: -1}); !f.UsesThis && isJustItsBody(f) {
			b = p.measure(f)
		}
		p.bulks[f] = b
	}
	return b
}

// measure gives a function that may call itself no size, so that inlining comes to an end.
func (p *pass) measure(f *core.Function) bulk {
	b := bulk{isLeaf: true}
	var walk func(core.Node)
	walk = func(n core.Node) {
		if b.forms++; b.forms > maxInlinedForms {
			return
		}
		switch n := n.(type) {
		case *core.Ref:
			switch value := p.ownValue(n).(type) {
			case *core.Function:
				inner := p.bulkOf(value).forms
				if b.forms += inner; inner < 0 {
					b.forms += maxInlinedForms
				}
			case *core.Call:
				if isComposer(value) || isCombinator(value) {
					walk(value)
				}
			}
		case *core.Call:
			b.isLeaf = b.isLeaf && core.LibraryName(n.Callee) != ""
		case *core.Throw, *core.New, *core.Chain:
			b.isLeaf = false
		}
		eachChild(n, walk)
	}
	if eachChild(f, walk); b.forms > maxInlinedForms {
		return bulk{}
	}
	return b
}

// isJustItsBody reports whether a call of f does no more than bind its parameters and evaluate its body.
func isJustItsBody(f *core.Function) bool {
	hasDefault := func(param core.Element) bool { return param.Default != nil }
	return !f.Async && !f.Generator && (!f.UsesThis || f.LexicalThis) && f.Rest == nil && f.Directives == nil &&
		!slices.ContainsFunc(f.Params, hasDefault) && !returns(f)
}

// returns reports whether f has a return form.
func returns(f *core.Function) (found bool) {
	var walk func(core.Node)
	walk = func(n core.Node) {
		switch n.(type) {
		case *core.Return:
			found = true
		case *core.Function:
		default:
			eachChild(n, walk)
		}
	}
	eachChild(f, walk)
	return found
}

// ownCall visits a call of anything but the library.
func (p *pass) ownCall(n *core.Call) core.Node {
	if _, isMethod := n.Callee.(*core.Member); isMethod || len(n.Args) == 0 {
		return p.children(n)
	}
	if p.optimize && p.composition(n) != nil {
		return p.at(n).nameless(p.visit(p.inline(n)))
	}
	readings := func(i int) reading {
		if p.sequenceFactsOf(n.Args[i]).lazy {
			return p.readingOfArgument(n, i)
		}
		return shared
	}
	for i, arg := range n.Args {
		if p.optimize && readings(i) == consumed && p.isPipeline(arg) && p.canInline(n) {
			return p.at(n).nameless(p.visit(p.inline(n)))
		}
	}
	return p.withOperands(n, readings)
}

func (p *pass) canInline(call *core.Call) bool {
	if p.composition(call) != nil {
		return true
	}
	f := p.ownFunction(call.Callee)
	isPattern := func(param core.Element) bool {
		elements, rest := core.PatternParts(param.Target)
		return elements != nil || rest != nil
	}
	// A pattern takes its argument apart only after the later ones have been evaluated.
	return f != nil && p.bulkOf(f).forms > 0 && len(f.Params) == len(call.Args) &&
		!slices.ContainsFunc(call.Args, isSpread) && !slices.ContainsFunc(f.Params[:max(len(f.Params)-1, 0)], isPattern)
}

// inline returns a block that does what call does. It is still to be visited.
func (p *pass) inline(call *core.Call) core.Node {
	s := p.at(call)
	var body []core.Node
	if ref, ok := call.Callee.(*core.Ref); ok && ref.Binding.Kind != core.Func {
		body = append(body, ref) // which throws if it is not yet initialised
	}
	if parts := p.composition(call); parts != nil {
		return s.sequence(append(body, s.composed(parts, call.Args[0], p.clone))...)
	}
	f := p.clone(p.ownFunction(call.Callee)).(*core.Function)
	for i, param := range f.Params {
		body = append(body, &core.Let{At: s.here(), Target: param.Target, Init: s.nameless(call.Args[i])})
		if b, ok := param.Target.(*core.Binding); ok && !b.Assigned {
			p.callbacks[b] = p.callbackFunction(call.Args[i])
		}
	}
	return s.sequence(append(body, f.Body)...)
}

// callbackFunction is ownFunction, for a callback that may have been passed on.
func (p *pass) callbackFunction(n core.Node) *core.Function {
	if ref, ok := n.(*core.Ref); ok && p.callbacks[ref.Binding] != nil {
		return p.callbacks[ref.Binding]
	}
	return p.ownFunction(n)
}

// A variable gets its binding when it is first used. That lets an item live in the parameter of
// the first callback that takes it.
type variable struct{ binding *core.Binding }

func holding(ref *core.Ref) *variable { return &variable{ref.Binding} }

func (s site) use(v *variable) *core.Ref {
	if v.binding == nil {
		v.binding = s.temporary("item").Binding
	}
	return core.NewRef(s.pos, v.binding)
}

// bind adds to out what it takes for target, which may be nil, to have the value of v.
func (s site) bind(target core.Pattern, v *variable, out *[]core.Node) {
	if name, isName := target.(*core.Binding); isName && !name.Assigned && v.binding == nil {
		v.binding = name
	} else if target != nil {
		*out = append(*out, &core.Let{At: s.here(), Target: target, Init: s.use(v)})
	}
}

// applied returns a call of a settled callback, which is still to be visited. The body of a literal
// function takes the place of the call, and so does that of a small one that no stack trace will miss.
func (s site) applied(callback core.Node, args ...*variable) core.Node {
	f, isLiteral := callback.(*core.Function)
	if known := s.callbackFunction(callback); !isLiteral && known != nil && len(known.Params) <= len(args) {
		if b := s.bulkOf(known); b.isLeaf && b.forms <= maxCallbackForms {
			f = s.clone(known).(*core.Function)
		}
	}
	if f == nil {
		call := &core.Call{At: core.At(callback.Position()), Callee: callback}
		for _, arg := range args {
			call.Args = append(call.Args, s.use(arg))
		}
		return call
	}
	var body []core.Node
	for i, param := range f.Params {
		s.at(f).bind(param.Target, args[i], &body)
	}
	if body == nil {
		return f.Body
	}
	return s.sequence(append(body, f.Body)...)
}

// callBack is applied, visited.
func (s site) callBack(callback core.Node, args ...*variable) core.Node {
	return s.visit(s.applied(callback, args...))
}
