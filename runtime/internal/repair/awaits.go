package repair

import "github.com/dop251/goja/ast"

// AwaitByYielding turns an async function into a generator that yields whatever it awaited.
// Its caller can then start it, and resume it, at moments of its own choosing.
func AwaitByYielding(f *ast.FunctionLiteral) {
	f.Generator = true
	lowerFunction(f)
}
