package fuse

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// A callback gives the code that applies a function operand to some variables.
type callback func(args ...*variable) core.Node

// callback evaluates an operand of caller that must be a function. The result may be used once,
// with every argument that caller passes. The body of a literal function goes straight into the loop.
func (f *fuser) callback(caller string, operand core.Node) callback {
	arity := 1
	if caller == "reduce" || caller == "mapIndexed" {
		arity = 2
	}
	function, ok := operand.(*core.Function)
	if !ok || !isInlinable(function, arity) {
		return f.reusableCallback(caller, operand)
	}
	return func(args ...*variable) core.Node {
		var body []core.Node
		for i, param := range function.Params {
			name, isName := param.Target.(*core.Binding)
			switch {
			case isName && !name.Assigned && args[i].binding == nil:
				args[i].binding = name
			case param.Target != nil:
				body = append(body, &core.Let{At: function.At, Target: param.Target, Init: f.ref(args[i])})
			}
		}
		if body == nil {
			return function.Body
		}
		return f.block(append(body, function.Body)...)
	}
}

// reusableCallback is like callback, but the result may be used any number of times.
func (f *fuser) reusableCallback(caller string, operand core.Node) callback {
	name := libraryName(operand)
	var callee *core.Binding
	if name != "" && !strings.HasPrefix(name, "TRANSDUCER_") { // the library's only other values
		callee = operand.(*core.Ref).Binding
	} else {
		held := f.bind(caller+"Fn", operand)
		if _, isFunction := operand.(*core.Function); !isFunction {
			f.check("checkFunction", core.NewString(f.pos(), caller), f.ref(held))
		}
		callee = held.binding
	}
	return func(args ...*variable) core.Node {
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

// isInlinable reports whether a call of function with that many arguments does no more than
// bind them and evaluate the body.
func isInlinable(function *core.Function, arity int) bool {
	if function.Name != nil || function.Async || function.Generator || function.UsesThis ||
		function.Rest != nil || len(function.Params) > arity {
		return false
	}
	for _, param := range function.Params {
		if _, isName := param.Target.(*core.Binding); param.Default != nil || !isName && param.Target != nil {
			return false
		}
	}
	return !returns(function.Body)
}

// returns reports whether node holds a return from the function around it.
func returns(node core.Node) (found bool) {
	switch n := node.(type) {
	case *core.Return:
		return true
	case *core.Function:
		return false
	case *core.Phase:
		return returns(n.RunTime)
	}
	core.Children(node, func(child core.Node) { found = found || returns(child) })
	return found
}
