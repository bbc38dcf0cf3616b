package runtime

import (
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/hqlc/hqlc/runtime/internal/engine"
)

// The watchdog can stop a macro only between two instructions, and a single
// instruction can ask for any amount of memory. This file refuses those.

const (
	maxMacroString = 1 << 25
	maxMacroArray  = 1 << 21

	checkValue = "$hqlCheckValue" // passes a string or array that is not too long
	checkCount = "$hqlCheckCount" // passes what a constructor may take as a length
)

// checkGrowth adds a check to an expression that can make a huge value at once.
// Strings need one because + builds a rope, which costs nothing until it is read.
func checkGrowth(x ast.Expression) ast.Expression {
	switch x := x.(type) {
	case *ast.BinaryExpression:
		if x.Operator == token.PLUS && !isLiteral(x.Left) && !isLiteral(x.Right) {
			return engine.Through(checkValue, x)
		}
	case *ast.AssignExpression:
		if x.Operator == token.PLUS && !isLiteral(x.Right) {
			return engine.Through(checkValue, x)
		}
	case *ast.TemplateLiteral:
		if x.Tag == nil && len(x.Expressions) > 1 {
			return engine.Through(checkValue, x)
		}
	case *ast.SpreadElement:
		x.Expression = engine.Through(checkValue, x.Expression)
	case *ast.NewExpression:
		checkConstructor(x.Callee, x.ArgumentList)
	case *ast.CallExpression:
		checkConstructor(x.Callee, x.ArgumentList)
	}
	return x
}

func isLiteral(x ast.Expression) bool {
	switch x.(type) {
	case *ast.NumberLiteral, *ast.StringLiteral:
		return true
	}
	return false
}

func checkConstructor(callee ast.Expression, args []ast.Expression) {
	name, ok := callee.(*ast.Identifier)
	if !ok || len(args) != 1 {
		return
	}
	switch name.Name {
	case "Array", "ArrayBuffer", "Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array",
		"Int32Array", "Uint32Array", "Float16Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array":
		if _, spread := args[0].(*ast.SpreadElement); !spread {
			args[0] = engine.Through(checkCount, args[0])
		}
	}
}

// boundAllocations defines the checks, and puts them in front of the built-ins that need them.
func boundAllocations(e *engine.Engine) {
	e.MaxItems = maxMacroArray
	characters := func(n float64) {
		if n > maxMacroString {
			e.Throw("RangeError", "used too much memory: the string is too long")
		}
	}
	items := func(n float64) {
		if n > maxMacroArray {
			e.Throw("RangeError", "used too much memory: the array is too long")
		}
	}
	length := func(v goja.Value) float64 { return float64(engine.Length(v)) }
	total := func(values []goja.Value) (n float64) {
		for _, v := range values {
			n += length(v)
		}
		return n
	}

	engine.Hide(e.VM.GlobalObject(), checkValue, e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		v := call.Argument(0)
		if goja.IsString(v) {
			characters(length(v))
		} else if engine.Is(v, engine.Array) {
			items(length(v))
		}
		return v
	}))
	engine.Hide(e.VM.GlobalObject(), checkCount, e.VM.ToValue(func(call goja.FunctionCall) goja.Value {
		v := call.Argument(0)
		if goja.IsNumber(v) {
			items(v.ToFloat())
		}
		return v
	}))

	before := func(o *goja.Object, names string, check func(goja.FunctionCall)) {
		for name := range strings.FieldsSeq(names) {
			e.Wrap(o, name, func(call goja.FunctionCall, original engine.Native) goja.Value {
				check(call)
				return original(call)
			})
		}
	}
	text, array := e.Global("String", "prototype"), e.Global("Array", "prototype")
	before(text, "repeat", func(c goja.FunctionCall) { characters(length(c.This) * c.Argument(0).ToFloat()) })
	before(text, "padStart padEnd", func(c goja.FunctionCall) { characters(c.Argument(0).ToFloat()) })
	before(text, "concat", func(c goja.FunctionCall) { characters(length(c.This) + total(c.Arguments)) })
	before(text, "replaceAll", func(c goja.FunctionCall) {
		if goja.IsString(c.This) && goja.IsString(c.Argument(0)) {
			characters(float64(strings.Count(c.This.String(), c.Argument(0).String())) * length(c.Argument(1)))
		}
	})
	before(text, "split", func(c goja.FunctionCall) {
		if length(c.This) > maxMacroArray && goja.IsString(c.Argument(0)) {
			items(float64(strings.Count(c.This.String(), c.Argument(0).String())))
		}
	})
	before(e.Global("Array"), "from", func(c goja.FunctionCall) { items(length(c.Argument(0))) })
	before(array, "fill keys entries sort toSorted toReversed toSpliced with", func(c goja.FunctionCall) { items(length(c.This)) })
	before(array, "concat", func(c goja.FunctionCall) {
		n := length(c.This)
		for _, v := range c.Arguments {
			if engine.Is(v, engine.Array) {
				n += length(v)
			}
		}
		items(n)
	})
	before(array, "join", func(c goja.FunctionCall) {
		count := length(c.This)
		items(count)
		n, list := count*length(c.Argument(0)), c.This.ToObject(e.VM)
		for i := range int64(count) {
			if s, ok := list.GetIdx(i).(goja.String); ok {
				n += float64(s.Length())
			}
		}
		characters(n)
	})
}
