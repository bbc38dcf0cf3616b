package codegen

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

func literal(n *core.Literal) js.Expr {
	switch n.Kind {
	case core.Null:
		return js.Null
	case core.Undefined:
		return js.Undefined
	case core.True:
		return js.True
	case core.False:
		return js.False
	case core.Number:
		return number(n.Number)
	case core.BigInt:
		return &js.BigInt{Digits: n.Text}
	}
	return text(n.Text)
}

func number(value float64) js.Expr { return &js.Number{Value: value} }

func text(value string) js.Expr { return &js.String{Text: value} }

func boolean(value bool) js.Expr {
	if value {
		return js.True
	}
	return js.False
}

func ident(s *js.Symbol) *js.Ident { return &js.Ident{Symbol: s} }

// fixed returns a use of a variable that is done changing.
func fixed(s *js.Symbol) *js.Ident { return &js.Ident{Symbol: s, Fixed: true} }

func binary(left js.Expr, op string, right js.Expr) js.Expr {
	return &js.Binary{Op: op, Left: left, Right: right}
}

func property(object js.Expr, name string) *js.Member {
	return &js.Member{Object: object, Key: text(name)}
}

func invoke(pos js.Pos, object js.Expr, method string, args ...js.Expr) js.Expr {
	return &js.Call{Pos: pos, Callee: property(object, method), Args: args, Method: true}
}

func parameters(names ...*js.Symbol) (list js.Pattern) {
	for _, name := range names {
		list.Elements = append(list.Elements, js.Element{Target: ident(name)})
	}
	return list
}

func arrow(params js.Pattern, value js.Expr) *js.Function {
	return &js.Function{Arrow: true, Concise: true, Params: params, Body: []js.Stmt{&js.Return{Value: value}}}
}

func iife(pos js.Pos, body []js.Stmt) *js.Call {
	return &js.Call{Pos: pos, Callee: &js.Function{Pos: pos, Arrow: true, Body: body}}
}

func evaluate(value js.Expr) js.Stmt { return &js.Evaluate{Value: value} }

// assignment returns the statement variable = value, for a store that the program did not write.
func assignment(pos js.Pos, variable *js.Symbol, value js.Expr) js.Stmt {
	return &js.Evaluate{Pos: pos, Value: store(ident(variable), nameless(value))}
}

// store returns variable = value, as += or the like where that says the same.
func store(variable *js.Ident, value js.Expr) js.Expr {
	if sum, ok := value.(*js.Binary); ok && isUseOf(sum.Left, variable.Symbol) {
		switch sum.Op {
		case "+", "-", "*", "/", "%":
			return &js.Assign{Op: sum.Op + "=", Target: variable, Value: sum.Right}
		}
	}
	return &js.Assign{Op: "=", Target: variable, Value: storable(variable.Symbol, value)}
}

// storable keeps an anonymous function or class from taking the name of a variable that the compiler made up.
func storable(variable *js.Symbol, value js.Expr) js.Expr {
	if variable.Rank <= js.Temporary {
		return nameless(value)
	}
	return value
}

// nameless keeps an anonymous function or class from taking the name of wherever it is stored.
// Whatever lowers a form to one of its parts must use it, or the name would show that it did.
func nameless(value js.Expr) js.Expr {
	if isAnonymous(value) {
		return binary(number(0), ",", value)
	}
	return value
}

func isAnonymous(value js.Expr) bool {
	switch value := value.(type) {
	case *js.Function:
		return value.Name == nil
	case *js.Class:
		return value.Name == nil
	}
	return false
}

func isUseOf(e js.Expr, variable *js.Symbol) bool {
	name, ok := e.(*js.Ident)
	return ok && name.Symbol == variable
}

// not returns a test that passes when test fails.
func not(test js.Expr) js.Expr {
	switch test := test.(type) {
	case js.Keyword, *js.Number, *js.String:
		if truthy, known := truth(test); known {
			return boolean(!truthy)
		}
	case *js.Unary:
		if test.Op == "!" {
			return test.Operand
		}
	case *js.Binary:
		switch test.Op {
		case "===", "==":
			return binary(test.Left, "!"+test.Op[1:], test.Right)
		case "!==", "!=":
			return binary(test.Left, "="+test.Op[1:], test.Right)
		}
	}
	return &js.Unary{Op: "!", Operand: test}
}

func isNil(e js.Expr) js.Expr { return binary(e, "==", js.Null) }

// isBoolean reports whether e is sure to be true or false.
func isBoolean(e js.Expr) bool {
	switch e := e.(type) {
	case *js.Unary:
		return e.Op == "!"
	case *js.Binary:
		switch e.Op {
		case "===", "!==", "==", "!=", "<", "<=", ">", ">=", "in", "instanceof":
			return true
		case "&&", "||":
			return isBoolean(e.Right) && isBoolean(e.Left)
		}
	}
	return false
}

// isNumeric reports whether e is sure to be a number.
func isNumeric(e js.Expr) bool {
	switch e := e.(type) {
	case *js.Number:
		return true
	case *js.Ident:
		return e.Number
	case *js.Conditional:
		return isNumeric(e.Then) && isNumeric(e.Else)
	}
	return false
}

// truth returns whether e is truthy, if it is a constant.
func truth(e js.Expr) (truthy, known bool) {
	switch e := e.(type) {
	case js.Keyword:
		return e == js.True, e == js.True || e == js.False || e == js.Null || e == js.Undefined
	case *js.Number:
		return e.Value != 0 && !math.IsNaN(e.Value), true
	case *js.String:
		return e.Text != "", true
	}
	return false, false
}

// comparison returns the result of comparing two constants, or nil if it is not worked out.
func comparison(left js.Expr, op string, right js.Expr) js.Expr {
	_, leftKnown := truth(left)
	if _, rightKnown := truth(right); !leftKnown || !rightKnown {
		return nil
	}
	equal := left == right
	switch a := left.(type) {
	case *js.String:
		b, ok := right.(*js.String)
		equal = ok && a.Text == b.Text
	case *js.Number:
		b, ok := right.(*js.Number)
		equal = ok && a.Value == b.Value
		switch {
		case ok && (op == "<" || op == "<="):
			return boolean(a.Value < b.Value || equal && op == "<=")
		case ok && (op == ">" || op == ">="):
			return boolean(a.Value > b.Value || equal && op == ">=")
		}
	}
	if op == "===" || op == "!==" {
		return boolean(equal == (op == "==="))
	}
	return nil
}
