package fuse

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// inlineOperation returns the operator that a call of the named library function comes to, or nil.
func inlineOperation(name string, at core.At, args []core.Node) core.Node {
	switch len(args) {
	case 1:
		return inlineUnary(name, at, args[0])
	case 2:
		if op := binaryOperator(name); op != "" {
			return &core.Binary{At: at, Op: op, Left: args[0], Right: args[1]}
		}
	}
	return nil
}

func inlineUnary(name string, at core.At, x core.Node) core.Node {
	withNumber := func(left core.Node, op string, n float64) core.Node {
		return &core.Binary{At: at, Op: op, Left: left, Right: core.NewNumber(source.Pos(at), n)}
	}
	withNull := func(op string) core.Node {
		return &core.Binary{At: at, Op: op, Left: x, Right: core.NewConstant(source.Pos(at), core.Null)}
	}
	switch name {
	case "inc":
		return withNumber(x, "+", 1)
	case "dec":
		return withNumber(x, "-", 1)
	case "isEven":
		return withNumber(withNumber(x, "%", 2), "===", 0)
	case "isOdd":
		return withNumber(withNumber(x, "%", 2), "!==", 0)
	case "isZero":
		return withNumber(x, "===", 0)
	case "isPositive":
		return withNumber(x, ">", 0)
	case "isNegative":
		return withNumber(x, "<", 0)
	case "isNil":
		return withNull("==")
	case "isSome":
		return withNull("!=")
	}
	return nil
}

// binaryOperator returns what the named function does with two arguments, or "".
func binaryOperator(name string) string {
	switch name {
	case "add", "operatorAdd":
		return "+"
	case "sub", "operatorSubtract":
		return "-"
	case "mul", "operatorMultiply":
		return "*"
	case "div", "operatorDivide":
		return "/"
	case "mod", "operatorRemainder":
		return "%"
	case "lt", "operatorLess":
		return "<"
	case "gt", "operatorGreater":
		return ">"
	case "lte", "operatorLessOrEqual":
		return "<="
	case "gte", "operatorGreaterOrEqual":
		return ">="
	}
	return ""
}
