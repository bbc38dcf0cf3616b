package repair

import (
	"github.com/dop251/goja/ast"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// repairNewTarget keeps a plain call from seeing the new.target of a constructor that is still
// running, as goja lets it. A function is taken to be constructing only if its this fits.
func repairNewTarget(tree *ast.Program) {
	isConstructor := map[*ast.FunctionLiteral]bool{} // of each method
	engine.Editor{Enter: func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.MethodDefinition:
			name, ok := node.Key.(*ast.StringLiteral)
			isConstructor[node.Body] = ok && name.Value == "constructor" && !node.Static && !node.Computed
		case *ast.FunctionLiteral:
			switch constructs, isMethod := isConstructor[node]; {
			case constructs:
			case isMethod || node.Async || node.Generator:
				replaceNewTarget(node, "void 0")
			default:
				replaceNewTarget(node, "new.target && this instanceof new.target ? new.target : void 0")
			}
		}
		return true
	}}.Walk(tree)
}

func replaceNewTarget(function *ast.FunctionLiteral, code string) {
	engine.Editor{
		Enter: func(node ast.Node) bool {
			inner, ok := node.(*ast.FunctionLiteral)
			return !ok || inner == function
		},
		Expression: func(x ast.Expression) ast.Expression {
			if meta, ok := x.(*ast.MetaProperty); ok && meta.Meta.Name == "new" {
				return engine.Expression(meta.Idx, code)
			}
			return x
		},
	}.Walk(function)
}
