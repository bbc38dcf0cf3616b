package fuse

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// itemName names an item until a callback's parameter lends it a better name.
const itemName = "item"

// A callback gives the code that applies a function operand to some variables.
type callback func(args ...*core.Binding) core.Node

// callback evaluates an operand of caller that must be a function. The result may be used once,
// with every argument that caller passes.
func (f *fuser) callback(caller string, operand core.Node) callback {
	function, ok := operand.(*core.Function)
	if !ok {
		return f.reusableCallback(caller, operand)
	}
	arity := 1
	if caller == "reduce" || caller == "mapIndexed" {
		arity = 2
	}
	body := inliner{params: function.Params}
	if !isPlain(function, arity) || !body.accepts(function.Body) {
		return f.reusableCallback(caller, operand)
	}
	return func(args ...*core.Binding) core.Node {
		for _, use := range body.uses {
			arg := args[body.indexOf(use.Binding)]
			if arg.Name == itemName {
				arg.Name = use.Binding.Name
			}
			use.Binding = arg
		}
		return function.Body
	}
}

// reusableCallback is like callback, but the result may be used any number of times.
func (f *fuser) reusableCallback(caller string, operand core.Node) callback {
	name := libraryName(operand)
	var callee *core.Binding
	if name != "" && !strings.HasPrefix(name, "TRANSDUCER_") { // the library's only other values
		callee = operand.(*core.Ref).Binding
	} else {
		callee = f.bind(caller+"Fn", operand)
		if _, isFunction := operand.(*core.Function); !isFunction {
			f.check("checkFunction", core.NewString(f.pos(), caller), f.ref(callee))
		}
	}
	return func(args ...*core.Binding) core.Node {
		refs := make([]core.Node, len(args))
		for i, arg := range args {
			refs[i] = f.ref(arg)
		}
		if operation := inlineOperation(name, f.at, refs); operation != nil {
			return operation
		}
		return core.NewCall(core.NewRef(operand.Position(), callee), refs...)
	}
}

// isPlain reports whether calling function with that many arguments does no more than name them.
func isPlain(function *core.Function, arity int) bool {
	if function.Name != nil || function.Async || function.Generator || function.UsesThis ||
		function.Rest != nil || len(function.Params) > arity || function.Body == nil {
		return false
	}
	for _, param := range function.Params {
		b, isName := param.Target.(*core.Binding)
		if param.Default != nil || param.Target != nil && (!isName || b.Assigned) {
			return false
		}
	}
	return true
}

// An inliner decides whether a function's body can stand in the loop, and finds the uses of its parameters.
type inliner struct {
	params []core.Element
	uses   []*core.Ref
}

func (in *inliner) indexOf(b *core.Binding) int {
	return slices.IndexFunc(in.params, func(param core.Element) bool { return param.Target == core.Pattern(b) })
}

// accepts refuses every node that it does not know. Among those are a return, which would leave the
// wrong function, and a closure, which would see the accumulator change.
func (in *inliner) accepts(nodes ...core.Node) bool {
	for _, node := range nodes {
		if !in.acceptsOne(node) {
			return false
		}
	}
	return true
}

func (in *inliner) acceptsOne(node core.Node) bool {
	switch n := node.(type) {
	case nil, *core.Literal:
		return true
	case *core.Ref:
		if in.indexOf(n.Binding) >= 0 && !slices.Contains(in.uses, n) {
			in.uses = append(in.uses, n)
		}
		return true
	case *core.Template:
		return in.accepts(n.Values...)
	case *core.Array:
		return in.accepts(n.Items...)
	case *core.Object:
		return !slices.ContainsFunc(n.Properties, func(p core.Property) bool { return !in.accepts(p.Key, p.Value) })
	case *core.Spread:
		return in.accepts(n.Value)
	case *core.Unary:
		return in.accepts(n.Operand)
	case *core.Binary:
		return in.accepts(n.Left, n.Right)
	case *core.Assign:
		return in.accepts(n.Target, n.Value)
	case *core.Member:
		return in.accepts(n.Object, n.Key)
	case *core.Call:
		return in.accepts(n.Callee) && in.accepts(n.Args...)
	case *core.New:
		return in.accepts(n.Class) && in.accepts(n.Args...)
	case *core.If:
		return in.accepts(n.Test, n.Then, n.Else)
	case *core.Block:
		return in.accepts(n.Body...)
	case *core.Let:
		_, isName := n.Target.(*core.Binding)
		return isName && in.accepts(n.Init)
	}
	return false
}
