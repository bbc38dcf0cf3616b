package runtime

import (
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// A macro's memory can be measured only while it stands still, and goja cannot be paused.
// So each loop and function passes a checkpoint, where the macro measures itself if the
// watchdog has asked. This file places those, and shows the measure what it could not see.

const (
	checkpoint = "$hqlCheckpoint"
	collect    = "$hqlCollect" // passes an iterable, but makes an array of one that may be endless
)

func addCheckpoints(tree *ast.Program) {
	call := func(at ast.Node) ast.Expression {
		return &ast.CallExpression{Callee: &ast.Identifier{Name: checkpoint, Idx: at.Idx0()}, LeftParenthesis: at.Idx0(), RightParenthesis: at.Idx0()}
	}
	inBlock := func(block *ast.BlockStatement) {
		block.List = append([]ast.Statement{&ast.ExpressionStatement{Expression: call(block)}}, block.List...)
	}
	inLoop := func(loop ast.Node, body *ast.Statement) {
		*body = &ast.BlockStatement{LeftBrace: loop.Idx0(), List: []ast.Statement{*body}, RightBrace: loop.Idx0()}
		inBlock((*body).(*ast.BlockStatement))
	}
	engine.Editor{Enter: func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ForStatement:
			inLoop(node, &node.Body)
		case *ast.ForInStatement:
			inLoop(node, &node.Body)
		case *ast.ForOfStatement:
			inLoop(node, &node.Body)
		case *ast.WhileStatement:
			inLoop(node, &node.Body)
		case *ast.DoWhileStatement:
			inLoop(node, &node.Body)
		case *ast.FunctionLiteral:
			inBlock(node.Body)
		case *ast.ArrowFunctionLiteral:
			if body, isExpression := node.Body.(*ast.ExpressionBody); isExpression {
				body.Expression = &ast.SequenceExpression{Sequence: []ast.Expression{call(node), body.Expression}}
			} else {
				inBlock(node.Body.(*ast.BlockStatement))
			}
		case *ast.NewExpression:
			if class, ok := node.Callee.(*ast.Identifier); ok && len(node.ArgumentList) == 1 && (class.Name == "Set" || class.Name == "Map") {
				if _, spread := node.ArgumentList[0].(*ast.SpreadElement); !spread {
					node.ArgumentList[0] = engine.Through(collect, node.ArgumentList[0])
				}
			}
		}
		return true
	}}.Walk(tree)
}

func (s *Sealed) installCheckpoints() {
	e := s.engine
	engine.Hide(e.VM.GlobalObject(), checkpoint, e.VM.ToValue(func(goja.FunctionCall) goja.Value {
		s.watchdog.checkpoint()
		return goja.Undefined()
	}))
	s.exposeResults()
	s.exposeBoundArguments()
	s.checkCodeFromStrings()
}

// exposeResults has the watchdog hold each item that a running built-in has gathered.
func (s *Sealed) exposeResults() {
	e, w := s.engine, &s.watchdog
	holding := func(callback int) func(goja.FunctionCall, engine.Native) goja.Value {
		return func(call goja.FunctionCall, original engine.Native) goja.Value {
			if !engine.IsFunction(call.Argument(callback)) {
				return original(call)
			}
			f := call.Arguments[callback].(*goja.Object)
			call.Arguments = append([]goja.Value(nil), call.Arguments...)
			call.Arguments[callback] = e.VM.ToValue(func(visit goja.FunctionCall) goja.Value {
				return w.hold(e.Call(f, visit.This, visit.Arguments...))
			})
			defer w.release(len(w.held))
			return original(call)
		}
	}
	array, text := e.Global("Array", "prototype"), e.Global("String", "prototype")
	e.Wrap(array, "map", holding(0))
	e.Wrap(array, "flatMap", holding(0))
	e.Wrap(text, "replace", holding(1))
	e.Wrap(text, "replaceAll", holding(1))

	identity := e.VM.ToValue(func(call goja.FunctionCall) goja.Value { return call.Argument(0) })
	e.Wrap(e.Global("Array"), "from", func(call goja.FunctionCall, original engine.Native) goja.Value {
		if goja.IsUndefined(call.Argument(1)) {
			call.Arguments = []goja.Value{call.Argument(0), identity}
		}
		return holding(1)(call, original)
	})
	from := e.Global("Array", "from")
	gather := func(items goja.Value) goja.Value {
		if o, ok := items.(*goja.Object); ok && engine.KindOf(o) == engine.Ordinary && engine.IsFunction(o.GetSymbol(goja.SymIterator)) {
			return e.Call(from, nil, o)
		}
		return items
	}
	engine.Hide(e.VM.GlobalObject(), collect, e.VM.ToValue(func(call goja.FunctionCall) goja.Value { return gather(call.Argument(0)) }))
	e.Wrap(e.Global("Object"), "fromEntries", func(call goja.FunctionCall, original engine.Native) goja.Value {
		return original(goja.FunctionCall{This: call.This, Arguments: []goja.Value{gather(call.Argument(0))}})
	})
	e.Wrap(e.Global("Iterator", "prototype"), "toArray", func(call goja.FunctionCall, _ engine.Native) goja.Value {
		return e.Call(from, nil, call.This)
	})
}

// exposeBoundArguments hangs on a bound function what goja keeps only in a closure.
func (s *Sealed) exposeBoundArguments() {
	e, key := s.engine, goja.NewSymbol("bound")
	e.Wrap(e.Global("Function", "prototype"), "bind", func(call goja.FunctionCall, original engine.Native) goja.Value {
		bound, kept := original(call).(*goja.Object), make([]any, len(call.Arguments))
		for i, arg := range call.Arguments {
			kept[i] = arg
		}
		engine.Check(bound.DefineDataPropertySymbol(key, e.VM.NewArray(kept...), goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE))
		return bound
	})
}

// checkCodeFromStrings gives the code of eval and Function the same checks as any other. It runs as a global script.
func (s *Sealed) checkCodeFromStrings() {
	e := s.engine
	run := func(code string) goja.Value {
		program, err := compileSealed(code, false)
		if err != nil {
			e.Throw("SyntaxError", strings.TrimPrefix(err.Error(), "SyntaxError: "))
		}
		return e.RunProgram(program)
	}
	// A new function, as goja runs a call of its own eval without calling it.
	engine.Hide(e.VM.GlobalObject(), "eval", e.Func("eval", func(call goja.FunctionCall) goja.Value {
		if !goja.IsString(call.Argument(0)) {
			return call.Argument(0)
		}
		return run("{" + call.Argument(0).String() + "\n}") // a block keeps its let and const to itself
	}))
	engine.AfterConstruction(e.Global("Function"), func(f *goja.Object) *goja.Object {
		return run("(" + f.String() + ")").(*goja.Object)
	})
}
