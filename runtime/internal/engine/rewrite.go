package engine

import (
	"reflect"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/unistring"
)

// Rewrite replaces each expression of a program, innermost first, by what edit returns.
func Rewrite(program *ast.Program, edit func(ast.Expression) ast.Expression) {
	expression := reflect.TypeFor[ast.Expression]()
	declarations := reflect.TypeFor[[]*ast.VariableDeclaration]() // a second path to nodes of the body
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Pointer:
			walk(v.Elem())
		case reflect.Interface:
			walk(v.Elem())
			if v.Type() == expression && !v.IsNil() {
				v.Set(reflect.ValueOf(edit(v.Interface().(ast.Expression))))
			}
		case reflect.Struct:
			for i := range v.NumField() {
				if f := v.Field(i); f.CanSet() {
					walk(f)
				}
			}
		case reflect.Slice:
			for i := 0; i < v.Len() && v.Type() != declarations; i++ {
				walk(v.Index(i))
			}
		}
	}
	walk(reflect.ValueOf(program.Body))
}

// Through returns the expression that passes args to the global function name.
func Through(name string, args ...ast.Expression) ast.Expression {
	x := args[0]
	return &ast.CallExpression{
		Callee:           &ast.Identifier{Name: unistring.String(name), Idx: x.Idx0()},
		LeftParenthesis:  x.Idx0(),
		ArgumentList:     args,
		RightParenthesis: x.Idx0(),
	}
}
