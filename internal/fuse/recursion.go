package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A function that goes along a collection by calling itself is a loop in all but name:
//
//	(fn total [xs sum] (if (empty? xs) sum (total (rest xs) (+ sum (first xs)))))
//
// Written as one, with the parameters as its variables, it can have a cursor.

// asLoop returns f with such a loop for its body, or else f itself.
func (p *pass) asLoop(f *core.Function) *core.Function {
	if f.Name == nil || f.Name.Assigned || f.Async || f.Generator || f.UsesThis || f.Rest != nil || !stepsAlong(f, f.Body) {
		return f
	}
	s, changed, loop := p.at(f), *f, &core.Loop{At: f.At, Label: &core.Label{}}
	changed.Params = nil
	var lets []core.Node
	for _, param := range f.Params {
		b, isName := param.Target.(*core.Binding)
		if !isName || param.Default != nil {
			return f
		}
		given := s.temporary(b.Name)
		changed.Params, loop.Vars = append(changed.Params, core.Element{Target: given.Binding}), append(loop.Vars, b)
		lets = append(lets, core.NewLet(b, given))
	}
	loop.Body = withRecurs(f, f.Body, loop)
	body := slices.Clip(lets)
	for slot, form := range lets {
		if let := form.(*core.Let); hasCursor(let, slot, loop) {
			body = append(body, s.assign(let.Init, "=", s.constant(core.Null))) // or it would hold the head
		}
	}
	if len(body) == len(lets) {
		return f
	}
	changed.Body = s.sequence(append(body, loop)...)
	return &changed
}

func hasCursor(let *core.Let, slot int, loop *core.Loop) bool {
	_, ok := shapeOf(let, slot, nil, loop)
	return ok
}

// selfCall returns n if it is a call of f with an argument for each parameter, and otherwise nil.
func selfCall(f *core.Function, n core.Node) *core.Call {
	if call, ok := n.(*core.Call); ok && len(call.Args) == len(f.Params) && !slices.ContainsFunc(call.Args, isSpread) {
		if callee, ok := call.Callee.(*core.Ref); ok && callee.Binding == f.Name {
			return call
		}
	}
	return nil
}

// tailsOf returns the parts of n that are in tail position if it is.
func tailsOf(n core.Node) (first, second core.Node) {
	switch n := n.(type) {
	case *core.If:
		return n.Then, n.Else
	case *core.Block:
		if len(n.Body) > 0 {
			return n.Body[len(n.Body)-1], nil
		}
	}
	return nil, nil
}

// stepsAlong reports whether n ends, somewhere, in a call of f with the rest of something.
func stepsAlong(f *core.Function, n core.Node) bool {
	if call := selfCall(f, n); call != nil {
		return slices.ContainsFunc(call.Args, func(arg core.Node) bool { return operandOf(arg, "rest", "next") != nil })
	}
	first, second := tailsOf(n)
	return first != nil && stepsAlong(f, first) || second != nil && stepsAlong(f, second)
}

// withRecurs returns n with a Recur for each such call of f that it ends in.
func withRecurs(f *core.Function, n core.Node, loop *core.Loop) core.Node {
	if call := selfCall(f, n); call != nil {
		return &core.Recur{At: call.At, Loop: loop, Args: call.Args}
	}
	var changes []change
	first, second := tailsOf(n)
	for _, tail := range [...]core.Node{first, second} {
		if tail != nil {
			if recurring := withRecurs(f, tail, loop); recurring != tail {
				changes = append(changes, change{tail, recurring})
			}
		}
	}
	if changes == nil {
		return n
	}
	return withChanges(n, changes)
}
