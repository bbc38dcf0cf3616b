package repair

import (
	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// goja corrupts its stack when ?. skips a call such as a?.f(...xs) or a?.f()().
// This file turns those chains into conditionals.

const (
	// link names the global that holds the value before a ?. while it is tested.
	// One serves all chains, as it is read again before any other code can run.
	link = "$hqlLink"
	// bindMethod names the function that binds a method, unless it is nil, to its object.
	bindMethod = "$hqlBind"
)

func installChains(e *engine.Engine) {
	global := e.VM.GlobalObject()
	engine.Hide(global, link, goja.Undefined())
	engine.Hide(global, bindMethod, e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		object, method := call.Argument(0), call.Argument(1)
		if !engine.IsFunction(method) {
			return method
		}
		return e.VM.ToValue(func(call goja.FunctionCall) goja.Value { return e.Call(method, object, call.Arguments...) })
	}))
}

func repairChains(tree *ast.Program) {
	ends := map[ast.Expression]*ast.Expression{} // of each lowered chain, what it gives if nothing is skipped
	engine.Rewrite(tree, func(x ast.Expression) ast.Expression {
		switch x := x.(type) {
		case *ast.OptionalChain:
			if isBroken(x.Expression) {
				end := lowerChain(&x.Expression)
				ends[x.Expression] = end
				return x.Expression
			}
		case *ast.UnaryExpression:
			if end := ends[x.Operand]; end != nil && x.Operator == token.DELETE {
				*end = engine.Expression(x.Idx, "delete _0", *end)
				return engine.Expression(x.Idx, "_0 ?? true", x.Operand)
			}
		case *ast.CallExpression:
			if end := ends[x.Callee]; end != nil {
				*end = bound(*end)
			}
		}
		return x
	})
}

// previous returns the place of the link before x in a chain, or nil if x starts it.
func previous(x ast.Expression) *ast.Expression {
	switch x := x.(type) {
	case *ast.Optional:
		return &x.Expression
	case *ast.DotExpression:
		return &x.Left
	case *ast.PrivateDotExpression:
		return &x.Left
	case *ast.BracketExpression:
		return &x.Left
	case *ast.CallExpression:
		return &x.Callee
	}
	return nil
}

// InOptionalChain reports whether x is a link that ?. may skip.
func InOptionalChain(x ast.Expression) bool {
	for at := &x; at != nil; at = previous(*at) {
		if _, optional := (*at).(*ast.Optional); optional {
			return true
		}
	}
	return false
}

func isBroken(chain ast.Expression) bool {
	for at := &chain; at != nil; at = previous(*at) {
		if call, ok := (*at).(*ast.CallExpression); ok && isFragile(call) && InOptionalChain(call.Callee) {
			return true
		}
	}
	return false
}

// isFragile reports whether goja pushes something for a call before it evaluates the callee.
func isFragile(call *ast.CallExpression) bool {
	callee := call.Callee
	if optional, ok := callee.(*ast.Optional); ok {
		callee = optional.Expression
	}
	_, fragile := callee.(*ast.CallExpression)
	for _, arg := range call.ArgumentList {
		_, spread := arg.(*ast.SpreadElement)
		fragile = fragile || spread
	}
	return fragile
}

// lowerChain replaces each ?. of a chain, from the first on, and returns the place of the innermost branch.
func lowerChain(chain *ast.Expression) (end *ast.Expression) {
	var first *ast.Expression
	var user, later ast.Expression // the links that follow first and at
	for at := chain; at != nil; later, at = *at, previous(*at) {
		if _, optional := (*at).(*ast.Optional); optional {
			first, user = at, later
		}
	}
	if first == nil {
		return chain
	}
	tested := *previous(*first)
	if _, called := user.(*ast.CallExpression); called {
		tested = bound(tested)
	}
	at := tested.Idx0()
	*first = engine.Expression(at, link)
	choice := engine.Expression(at, "("+link+" = _0) == null ? void 0 : _1", tested, *chain).(*ast.ConditionalExpression)
	*chain = choice
	return lowerChain(&choice.Alternate)
}

// bound returns an expression for a callee that keeps its this wherever it is called.
func bound(callee ast.Expression) ast.Expression {
	place, at := previous(callee), callee.Idx0()
	if _, isCall := callee.(*ast.CallExpression); place == nil || isCall {
		return callee
	}
	object := *place
	if _, isSuper := object.(*ast.SuperExpression); isSuper {
		return engine.Expression(at, bindMethod+"(this, _0)", callee)
	}
	*place = engine.Expression(at, link)
	return engine.Expression(at, bindMethod+"("+link+" = _0, _1)", object, callee)
}
