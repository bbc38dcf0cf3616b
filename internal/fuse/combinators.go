package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A callback that partial, comp, complement or fnil makes is only ever called with a known number of
// arguments. So once its operands are settled it can be written out as a literal function.

// maxConstantOperands bounds what is copied from a variable that holds such a function.
const maxConstantOperands = 32

// combinatorOf returns the name and the operands of n if it calls one of those four with a function.
func combinatorOf(n core.Node) (name string, args []core.Node) {
	switch name, args = libraryCallOf(n); {
	case len(args) == 0 || len(args) > maxComposedParts:
	case name == "partial", name == "comp", name == "fnil", name == "complement" && len(args) == 1:
		return name, args
	}
	return "", nil
}

func isCombinator(n core.Node) bool {
	name, _ := combinatorOf(n)
	return name != ""
}

// isConstantFunction reports whether n gives a function that does the same wherever n is evaluated.
func (p *pass) isConstantFunction(n core.Node) bool {
	budget := maxConstantOperands
	var isConstant func(core.Node) bool
	isConstant = func(n core.Node) bool {
		if f, ok := n.(*core.Function); ok {
			return p.bulkOf(f).forms > 0
		}
		name, args := combinatorOf(p.ownValue(n))
		if budget -= len(args); name == "" || budget < 0 {
			return isLibraryFunction(n) || isImportedFunction(n) || p.ownFunction(n) != nil
		}
		for i, arg := range args {
			// Only a function that is called, and never seen, may be a copy.
			isCalled := i == 0 || name == "comp" || name == "partial" && core.SignatureOf(args[0]).Role(i-1, len(args)).IsCallback()
			if _, isLiteral := arg.(*core.Literal); isCalled && !isConstant(arg) || !isCalled && !isLiteral {
				return false
			}
		}
		return true
	}
	return isConstant(n)
}

func isImportedFunction(n core.Node) bool {
	ref, ok := n.(*core.Ref)
	return ok && ref.Binding.Origin != nil && ref.Binding.Resolved().Kind == core.Func && !ref.Binding.Resolved().Assigned
}

// settleCombinator adds to out all that evaluating n does, and returns a literal function of arity
// parameters that stands for its value. If n is nothing of the kind, it does nothing and returns nil.
func (p *pass) settleCombinator(n core.Node, arity int, out *[]core.Node) *core.Function {
	value := p.ownValue(n)
	name, args := combinatorOf(value)
	if name == "" || arity < 0 || arity > maxComposedParts || name == "fnil" && len(args)-1 > arity || value != n && !p.isConstantFunction(n) {
		return nil
	}
	if value != n {
		*out = append(*out, n) // which throws if it is not yet initialised
		_, args = combinatorOf(p.clone(value))
	}
	s, params := p.at(n), make([]*variable, arity)
	for i := range params {
		params[i] = &variable{}
	}
	var checks []core.Node
	f := &core.Function{At: s.here(), Body: s.combined(name, args, params, out, &checks), Arrow: true, LexicalThis: true}
	*out = append(*out, checks...)
	for _, param := range params {
		f.Params = append(f.Params, core.Element{Target: s.use(param).Binding})
	}
	return f
}

// combined settles the operands of a combinator, and returns what its result does with params.
func (s site) combined(name string, args []core.Node, params []*variable, out, checks *[]core.Node) core.Node {
	if name == "comp" {
		return s.chained(args, params, out, checks)
	}
	arity := len(params)
	if name == "partial" {
		arity += len(args) - 1
	}
	f, values := s.settleCallback(name, arity, args[0], out, checks), make([]*variable, len(args)-1)
	for i, arg := range args[1:] {
		values[i] = holding(s.declare("value", s.visit(arg), out))
	}
	switch name {
	case "partial":
		return s.applied(f, append(values, params...)...)
	case "complement":
		return s.not(s.applied(f, params...))
	}
	var body []core.Node
	for i, fallback := range values {
		values[i] = holding(s.declare("given", s.binary(s.use(params[i]), "??", s.use(fallback)), &body))
	}
	return s.sequence(append(body, s.applied(f, append(values, params[len(values):]...)...))...)
}

// chained is combined for comp.
func (s site) chained(args []core.Node, params []*variable, out, checks *[]core.Node) core.Node {
	functions, last := make([]core.Node, len(args)), len(args)-1
	for i, arg := range args[:last] {
		functions[i] = s.settleCallback("comp", 1, arg, out, checks)
	}
	value := s.applied(s.settleCallback("comp", len(params), args[last], out, checks), params...)
	for _, f := range slices.Backward(functions[:last]) {
		value = s.sequence(s.yield(value, func(item *variable) []core.Node { return []core.Node{s.applied(f, item)} })...)
	}
	return value
}
