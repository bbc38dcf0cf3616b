// Package repair works round the ordinary JavaScript that goja lacks or gets wrong.
//
// Parse edits a program's tree. Install gives an engine the functions that edited
// trees call, and replaces the built-ins that are at fault.
package repair

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// power names the function that stands in for the ** operator.
const power = "$hqlPower"

// Install prepares an engine for the programs that Parse gives.
func Install(e *engine.Engine) {
	repairMath(e)
	installGenerators(e)
	installChains(e)
	installRegExps(e)
	installLocale(e)
}

// repair edits the tree of text.
// Looking at the text first spares most programs every walk.
func repair(tree *ast.Program, text string) {
	has := func(part string) bool { return strings.Contains(text, part) }
	if has("async") && has("*") {
		lowerAsyncGenerators(tree)
	}
	if has("finally") || has("super") {
		engine.Editor{Enter: func(node ast.Node) bool {
			if field, ok := node.(*ast.FieldDefinition); ok {
				repairField(field)
			}
			return true
		}, Statement: repairFinally}.Walk(tree)
	}
	if has("?.") {
		repairChains(tree)
	}
	if has("new.target") {
		repairNewTarget(tree)
	}
	if has("**") {
		repairPowers(tree)
	}
	if maySpellSurrogate(text) {
		repairRegExps(tree)
	}
}

// repairField moves an initialiser that uses super into an arrow function, where goja allows it.
func repairField(field *ast.FieldDefinition) {
	if x := field.Initializer; x != nil && engine.Contains[*ast.SuperExpression](x) {
		field.Initializer = engine.Expression(x.Idx0(), "(()=>_0)()", x)
	}
}

// repairFinally works round two faults with jumps in a finally block. goja has one place for a
// function's pending result, which a return overwrites even if it is then cancelled; so returns
// wait for the end of the block. And if the block ends in a break or continue, goja sends all
// the statement's other jumps there too; a label hides that ending.
func repairFinally(s ast.Statement) ast.Statement {
	try, ok := s.(*ast.TryStatement)
	if !ok || try.Finally == nil {
		return s
	}
	block, at := try.Finally, try.Finally.Idx0()
	name := "$hql" + strconv.Itoa(int(at)) // of a label and a variable, which those of nested blocks must not hide
	code := "{" + name + ": _0}"
	if engine.Contains[*ast.ReturnStatement](block) {
		code = "{let " + name + "; " + name + "end: {" + name + ": {_0; break " + name + "end} return " + name + "}}"
		engine.Editor{Enter: engine.InSameFunction, Statement: func(s ast.Statement) ast.Statement {
			if exit, ok := s.(*ast.ReturnStatement); ok {
				result := cmp.Or(exit.Argument, engine.Expression(at, "void 0"))
				// The comma keeps the variable's name off an anonymous function.
				return engine.Statement(exit.Return, name+": {"+name+" = (0, _0); break "+name+"}", result).(*ast.LabelledStatement).Statement
			}
			return s
		}}.Walk(block)
	} else if !engine.Contains[*ast.BranchStatement](block) {
		return s
	}
	try.Finally = engine.Statement(at, code, block).(*ast.BlockStatement)
	return s
}

func repairPowers(tree *ast.Program) {
	engine.Rewrite(tree, func(x ast.Expression) ast.Expression {
		switch x := x.(type) {
		case *ast.BinaryExpression:
			if n, isNumber := x.Right.(*ast.NumberLiteral); x.Operator == token.EXPONENT && (!isNumber || n.Literal != "2") {
				return engine.Through(power, x.Left, x.Right)
			}
		case *ast.AssignExpression:
			if _, isName := x.Left.(*ast.Identifier); x.Operator == token.EXPONENT && isName {
				x.Operator, x.Right = token.ASSIGN, engine.Through(power, x.Left, x.Right)
			}
		}
		return x
	})
}

// repairMath replaces the results of Go's math package that are off by enough
// to show: 1.1 ** 100 in its last two digits, and Math.log10(1e15), which is below 15.
func repairMath(e *engine.Engine) {
	raise := func(call goja.FunctionCall, original engine.Native) goja.Value {
		if base, exponent := call.Argument(0), call.Argument(1); goja.IsNumber(base) && goja.IsNumber(exponent) {
			if result, ok := wholePower(base.ToFloat(), exponent.ToFloat()); ok {
				return e.VM.ToValue(result)
			}
		}
		return original(call)
	}
	e.Lazy(e.VM.GlobalObject(), power, func() goja.Value {
		operator := e.RunProgram(goja.MustCompile("", "(a,b)=>a**b", true)).Export().(engine.Native)
		return e.VM.ToValue(func(call goja.FunctionCall) goja.Value { return raise(call, operator) })
	})
	e.Wrap(e.Global("Math"), "pow", raise)
	e.Wrap(e.Global("Math"), "log10", func(call goja.FunctionCall, _ engine.Native) goja.Value {
		x := call.Argument(0).ToFloat()
		log := math.Log10(x)
		if whole := math.Round(log); math.Abs(whole) < 400 && math.Pow10(int(whole)) == x {
			log = whole
		}
		return e.VM.ToValue(log)
	})
}

// wholePower raises x to a whole power by squaring in twice the precision, and
// rounds once. It declines other powers, and results that are not normal numbers.
func wholePower(x, y float64) (float64, bool) {
	if y != math.Trunc(y) || math.Abs(y) > math.MaxInt32 {
		return 0, false
	}
	type wide struct{ high, low float64 }
	times := func(a, b wide) wide {
		product := float64(a.high * b.high) // the conversion forbids fusing
		rest := math.FMA(a.high, b.high, -product) + (a.high*b.low + a.low*b.high)
		sum := product + rest
		return wide{sum, rest - (sum - product)}
	}
	result, square := wide{high: 1}, wide{high: x}
	for n := int(math.Abs(y)); n > 0; n >>= 1 {
		if n&1 == 1 {
			result = times(result, square)
		}
		square = times(square, square)
	}
	value := result.high
	if y < 0 {
		value = 1 / result.high
		value += value * (math.FMA(-value, result.high, 1) - value*result.low)
	}
	const smallest = 0x1p-960 // below it the low half loses digits
	return value, math.Abs(value) >= smallest && math.Abs(result.high) >= smallest && !math.IsInf(value, 0)
}
