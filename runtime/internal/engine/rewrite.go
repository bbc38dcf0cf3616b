package engine

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/parser"
	"github.com/dop251/goja/unistring"
)

// An Editor walks a syntax tree. Any of its functions may be nil.
type Editor struct {
	Enter func(ast.Node) bool // sees a node before its parts, and says whether to walk them

	// These give the replacement of a node whose parts have been walked.
	Expression func(ast.Expression) ast.Expression
	Statement  func(ast.Statement) ast.Statement

	moveTo file.Idx // if not zero, the position to give to every node
}

// Walk edits the tree below root.
func (e Editor) Walk(root ast.Node) { e.walk(reflect.ValueOf(root)) }

func (e *Editor) walk(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if node, ok := v.Interface().(ast.Node); ok && !v.IsNil() && (e.Enter == nil || e.Enter(node)) {
			e.walk(v.Elem())
		} else if _, isFile := v.Interface().(*file.File); !ok && !isFile {
			e.walk(v.Elem())
		}
	case reflect.Interface:
		e.walk(v.Elem())
		switch slot := v.Addr().Interface().(type) {
		case *ast.Expression:
			if *slot != nil && e.Expression != nil {
				*slot = e.Expression(*slot)
			}
		case *ast.Statement:
			if *slot != nil && e.Statement != nil {
				*slot = e.Statement(*slot)
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			if f := v.Field(i); f.CanSet() {
				e.walk(f)
			}
		}
	case reflect.Slice:
		if v.Type() != reflect.TypeFor[[]*ast.VariableDeclaration]() { // a second path to nodes of the body
			for i := range v.Len() {
				e.walk(v.Index(i))
			}
		}
	case reflect.Int:
		if e.moveTo != 0 && v.Type() == reflect.TypeFor[file.Idx]() {
			v.SetInt(int64(e.moveTo))
		}
	}
}

// Rewrite replaces each expression of a program, innermost first, by what edit returns.
func Rewrite(program *ast.Program, edit func(ast.Expression) ast.Expression) {
	Editor{Expression: edit}.Walk(program)
}

// InSameFunction is the Enter of an Editor that stays out of nested functions.
func InSameFunction(node ast.Node) bool {
	switch node.(type) {
	case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral:
		return false
	}
	return true
}

// Contains reports whether there is a T at or below root, outside nested functions.
func Contains[T ast.Node](root ast.Node) (found bool) {
	Editor{Enter: func(node ast.Node) bool {
		_, is := node.(T)
		found = found || is
		return !found && InSameFunction(node)
	}}.Walk(root)
	return found
}

// Statement parses a statement of a generator's body, and places it at a position.
// In code, _0, _1 and so on stand for parts, which are expressions or statements.
func Statement(at file.Idx, code string, parts ...ast.Node) ast.Statement {
	program := Must(parser.ParseFile(nil, "", "function*_(){"+code+"}", 0, parser.WithDisableSourceMaps))
	body := program.Body[0].(*ast.FunctionDeclaration).Function.Body
	partFor := func(x ast.Expression) ast.Node {
		if name, ok := x.(*ast.Identifier); ok {
			if digits, isHole := strings.CutPrefix(name.Name.String(), "_"); isHole {
				return parts[Must(strconv.Atoi(digits))]
			}
		}
		return nil
	}
	Editor{
		moveTo: at,
		Expression: func(x ast.Expression) ast.Expression {
			if part, ok := partFor(x).(ast.Expression); ok {
				return part
			}
			return x
		},
		Statement: func(s ast.Statement) ast.Statement {
			// A hole that is still there is not for an expression.
			if hole, ok := s.(*ast.ExpressionStatement); ok {
				if part, ok := partFor(hole.Expression).(ast.Statement); ok {
					return part
				}
			}
			return s
		},
	}.Walk(body)
	return body.List[0]
}

// Expression is Statement for an expression.
func Expression(at file.Idx, code string, parts ...ast.Node) ast.Expression {
	return Statement(at, "return "+code, parts...).(*ast.ReturnStatement).Argument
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
