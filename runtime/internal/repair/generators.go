package repair

import (
	_ "embed"
	"strconv"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// goja parses async generators but cannot compile them. This file turns each into a plain
// generator where it stands, so that its name, this, super and positions are its own.
// The function is then adopted: generators.cjs gives it the prototypes of an async
// generator, whose methods drive the plain one.

// generators names the global that holds the exports of generators.cjs.
const generators = "$hqlGenerators"

//go:embed generators.cjs
var generatorsSource string

func installGenerators(e *engine.Engine) {
	e.Lazy(e.VM.GlobalObject(), generators, func() goja.Value { return e.RunCommonJS("generators.cjs", generatorsSource, goja.Undefined()) })
}

func lowerAsyncGenerators(program *ast.Program) {
	names := map[ast.Expression]string{} // that anonymous functions take from where they stand
	holders := map[ast.Expression]bool{} // object literals with async generators in them
	engine.Editor{
		Enter: func(node ast.Node) bool {
			if name, value := naming(node); isAsyncGenerator(value) {
				names[value] = name
			}
			if object, ok := node.(*ast.ObjectLiteral); ok && lowerProperties(object) {
				holders[object] = true
			}
			lowerDeclarations(node)
			return true
		},
		Expression: func(x ast.Expression) ast.Expression {
			if holders[x] {
				return engine.Expression(x.Idx0(), generators+".adoptMembers(_0)", x)
			} else if lowerFunction(x) {
				return engine.Expression(x.Idx0(), generators+".adopt(_0,"+strconv.Quote(names[x])+")", x)
			}
			return x
		},
	}.Walk(program)
}

func isAsyncGenerator(x ast.Expression) bool {
	f, ok := x.(*ast.FunctionLiteral)
	return ok && f.Async && f.Generator
}

// naming returns the name that node would give to its value, were that an anonymous function.
func naming(node ast.Node) (name string, value ast.Expression) {
	var target ast.Expression
	switch node := node.(type) {
	case *ast.Binding:
		target, value = node.Target, node.Initializer
	case *ast.PropertyShort:
		target, value = &node.Name, node.Initializer
	case *ast.AssignExpression:
		target, value = node.Left, node.Right
	case *ast.FieldDefinition:
		if !node.Computed {
			target, value = node.Key, node.Initializer
		}
	}
	switch target := target.(type) {
	case *ast.Identifier:
		name = target.Name.String()
	case *ast.PrivateIdentifier:
		name = "#" + target.Name.String()
	case *ast.StringLiteral:
		name = target.Value.String()
	}
	return name, value
}

func lowerProperties(object *ast.ObjectLiteral) (lowered bool) {
	for _, property := range object.Value {
		if keyed, ok := property.(*ast.PropertyKeyed); ok && lowerFunction(keyed.Value) {
			lowered = true
		}
	}
	return lowered
}

// lowerDeclarations lowers the async generators that a scope or a class declares, and
// has it adopt them before any of its code runs.
func lowerDeclarations(node ast.Node) {
	switch node := node.(type) {
	case *ast.Program:
		node.Body = append(adoptions(node.Body), node.Body...)
	case *ast.BlockStatement:
		node.List = append(adoptions(node.List), node.List...)
	case *ast.SwitchStatement:
		var all []ast.Statement
		for _, clause := range node.Body {
			all = append(all, adoptions(clause.Consequent)...)
		}
		for _, clause := range node.Body {
			clause.Consequent = append(all[:len(all):len(all)], clause.Consequent...)
		}
	case *ast.ClassLiteral:
		lowerMethods(node)
	}
}

func adoptions(statements []ast.Statement) (calls []ast.Statement) {
	for _, s := range statements {
		if d, ok := s.(*ast.FunctionDeclaration); ok && lowerFunction(d.Function) {
			calls = append(calls, engine.Statement(d.Idx0(), generators+".adopt(_0)", d.Function.Name))
		}
	}
	return calls
}

func lowerMethods(class *ast.ClassLiteral) {
	var members string
	for i, element := range class.Body {
		method, ok := element.(*ast.MethodDefinition)
		if !ok || !lowerFunction(method.Body) {
			continue
		}
		switch private, isPrivate := method.Key.(*ast.PrivateIdentifier); {
		case isPrivate && method.Static:
			members += "static{" + generators + ".adopt(this.#" + private.Name.String() + ")}"
		case isPrivate: // only an instance leads to it
			members += "#$hql" + strconv.Itoa(i) + "=" + generators + ".adopt(this.#" + private.Name.String() + ");"
		case method.Static:
			members += "static{" + generators + ".adoptMembers(this)}"
		default:
			members += "static{" + generators + ".adoptMembers(this.prototype)}"
		}
	}
	if members != "" {
		class.Body = append(engine.Expression(class.Idx0(), "class{"+members+"}").(*ast.ClassLiteral).Body, class.Body...)
	}
}

// lowerFunction makes x a plain generator if it is an async one, and reports whether it was.
// In the result a bare yield awaits, and the other operations come from generators.cjs.
func lowerFunction(x ast.Expression) bool {
	if !isAsyncGenerator(x) {
		return false
	}
	f := x.(*ast.FunctionLiteral)
	f.Async = false
	loops := map[ast.Statement]*ast.BlockStatement{} // what a for await became, and the block in it that holds the loop
	engine.Editor{Enter: engine.InSameFunction, Expression: lowerSuspension, Statement: func(s ast.Statement) ast.Statement {
		switch s := s.(type) {
		case *ast.ReturnStatement:
			if s.Argument != nil {
				s.Argument = &ast.YieldExpression{Yield: s.Return, Argument: s.Argument}
			}
		case *ast.ForOfStatement:
			if s.Await {
				lowered, holder := lowerForAwait(s)
				loops[lowered] = holder
				return lowered
			}
		case *ast.LabelledStatement:
			if lowered, holder := s.Statement, loops[s.Statement]; holder != nil { // the label stays on the loop
				s.Statement, holder.List[0] = holder.List[0], s
				return lowered
			}
		}
		return s
	}}.Walk(f.Body)
	return true
}

func lowerSuspension(x ast.Expression) ast.Expression {
	switch x := x.(type) {
	case *ast.AwaitExpression:
		return &ast.YieldExpression{Yield: x.Await, Argument: x.Argument}
	case *ast.YieldExpression:
		switch {
		case x.Delegate:
			x.Argument = engine.Expression(x.Yield, generators+".delegate(_0)", x.Argument)
		case x.Argument == nil:
			x.Argument = engine.Expression(x.Yield, generators+".give()")
		default:
			x.Argument = engine.Expression(x.Yield, generators+".give(_0)", x.Argument)
		}
		x.Delegate = true
	}
	return x
}

// lowerForAwait keeps the loop, with its bindings and jumps, as a plain one that runs once for each item.
func lowerForAwait(loop *ast.ForOfStatement) (lowered ast.Statement, holder *ast.BlockStatement) {
	holder = &ast.BlockStatement{LeftBrace: loop.For, List: []ast.Statement{loop}, RightBrace: loop.For}
	lowered = engine.Statement(loop.For, `{
		const $hqlItems = new `+generators+`.Items(_0);
		try {
			while (!$hqlItems.left && $hqlItems.accept(yield $hqlItems.request())) _1;
		} catch ($hqlError) {
			try { yield* $hqlItems.close() } finally { throw $hqlError }
		} finally {
			yield* $hqlItems.close();
		}
	}`, loop.Source, holder)
	loop.Await, loop.Source = false, engine.Expression(loop.For, "$hqlItems")
	return lowered, holder
}
