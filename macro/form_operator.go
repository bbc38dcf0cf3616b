package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// An operator is a form at the head of a list, and a library function elsewhere.
type operator struct {
	name     string
	function string
	form     coreForm
}

func operators() []operator {
	fold, compare, logical, negate := (*expander).arithmetic, (*expander).comparison, (*expander).logical, (*expander).unary
	return []operator{
		{"+", "operatorAdd", fold},
		{"-", "operatorSubtract", fold},
		{"*", "operatorMultiply", fold},
		{"/", "operatorDivide", fold},
		{"%", "operatorRemainder", fold},
		{"**", "operatorPower", fold},
		{"&", "operatorBitAnd", fold},
		{"|", "operatorBitOr", fold},
		{"^", "operatorBitXor", fold},
		{"<<", "operatorShiftLeft", fold},
		{">>", "operatorShiftRight", fold},
		{">>>", "operatorShiftRightUnsigned", fold},
		{"<", "operatorLess", compare},
		{"<=", "operatorLessOrEqual", compare},
		{">", "operatorGreater", compare},
		{">=", "operatorGreaterOrEqual", compare},
		{"===", "operatorSame", compare},
		{"!==", "operatorNotSame", compare},
		{"==", "operatorLooselyEqual", compare},
		{"!=", "operatorLooselyUnequal", compare},
		{"&&", "operatorAnd", logical},
		{"and", "operatorAnd", logical},
		{"||", "operatorOr", logical},
		{"or", "operatorOr", logical},
		{"??", "operatorNullish", logical},
		{"!", "operatorNot", negate},
		{"not", "operatorNot", negate},
		{"~", "operatorBitNot", negate},
	}
}

// spreadCall calls the operator's function if an operand is a spread, and otherwise returns nil.
func (x *expander) spreadCall(f *reader.Form) core.Node {
	if !slices.ContainsFunc(f.Items[1:], isSpread) {
		return nil
	}
	d := x.headOf(f)
	if d.variable == nil {
		return nil
	}
	return &core.Call{At: at(f), Callee: core.NewRef(f.Items[0].Pos, d.variable), Args: x.arguments(f.Items[1:])}
}

// operatorName returns the JavaScript operator that heads f.
func operatorName(f *reader.Form) string {
	switch name := f.Items[0].Text; name {
	case "and":
		return "&&"
	case "or":
		return "||"
	case "not":
		return "!"
	default:
		return name
	}
}

func (x *expander) arithmetic(f *reader.Form) core.Node {
	if call := x.spreadCall(f); call != nil {
		return call
	}
	op, operands := f.Items[0].Text, x.exprs(f.Items[1:])
	switch n := len(operands); {
	case n >= 2 && op == "**":
		result := operands[n-1]
		for _, base := range slices.Backward(operands[:n-1]) {
			result = &core.Binary{At: at(f), Op: op, Left: base, Right: result}
		}
		return result
	case n >= 2, n == 1 && op == "*":
		return foldLeft(f, op, operands)
	case n == 1 && (op == "+" || op == "-"):
		return &core.Unary{At: at(f), Op: op, Operand: operands[0]}
	case n == 1 && op == "/":
		return &core.Binary{At: at(f), Op: op, Left: core.NewNumber(f.Pos, 1), Right: operands[0]}
	case n == 0 && op == "+":
		return core.NewNumber(f.Pos, 0)
	case n == 0 && op == "*":
		return core.NewNumber(f.Pos, 1)
	case op == "-" || op == "/":
		return x.errorf(source.MalformedForm, f, "%s needs at least one operand", op)
	}
	return x.errorf(source.MalformedForm, f, "%s needs at least two operands", op)
}

func foldLeft(f *reader.Form, op string, operands []core.Node) core.Node {
	result := operands[0]
	for _, right := range operands[1:] {
		result = &core.Binary{At: at(f), Op: op, Left: result, Right: right}
	}
	return result
}

func (x *expander) comparison(f *reader.Form) core.Node {
	if call := x.spreadCall(f); call != nil {
		return call
	}
	x.checkComparison(f)
	op, operands := f.Items[0].Text, x.exprs(f.Items[1:])
	switch len(operands) {
	case 0, 1:
		return x.errorf(source.MalformedForm, f, "%s needs at least two operands", op)
	case 2:
		return foldLeft(f, op, operands)
	}
	// Every operand is evaluated before any test, and the inner ones are tested twice.
	var lets []core.Node
	if slices.ContainsFunc(operands, isCompound) {
		for i, operand := range operands {
			if _, constant := operand.(*core.Literal); !constant {
				held := x.temporary("operand", operand.Position())
				lets, operands[i] = append(lets, core.NewLet(held, operand)), core.NewRef(held.Pos, held)
			}
		}
	}
	tests := make([]core.Node, len(operands)-1)
	for i := range tests {
		tests[i] = &core.Binary{At: at(f), Op: op, Left: x.again(operands[i], i > 0), Right: operands[i+1]}
	}
	if lets == nil {
		return foldLeft(f, "&&", tests)
	}
	return sequence(f, lets, foldLeft(f, "&&", tests))
}

// isCompound reports whether evaluating n could do anything but give a value.
func isCompound(n core.Node) bool {
	switch n := n.(type) {
	case *core.Literal:
		return false
	case *core.Ref:
		return n.Binding.Kind == core.Global
	}
	return true
}

// again returns a second node for a literal or variable that is used twice, if twice is set.
func (x *expander) again(n core.Node, twice bool) core.Node {
	if !twice {
		return n
	}
	if constant, ok := n.(*core.Literal); ok {
		duplicate := *constant
		return &duplicate
	}
	ref := n.(*core.Ref)
	duplicate := core.NewRef(ref.Position(), ref.Binding)
	for i := len(x.uses) - 1; i >= 0 && ref.Binding.Kind != core.Temporary; i-- {
		if u := x.uses[i]; u.ref == ref {
			u.ref = duplicate
			x.uses = append(x.uses, u)
			break
		}
	}
	return duplicate
}

func (x *expander) logical(f *reader.Form) core.Node {
	if call := x.spreadCall(f); call != nil {
		return call
	}
	op := operatorName(f)
	switch {
	case len(f.Items) > 1:
		operands := make([]core.Node, len(f.Items)-1)
		for i, operand := range f.Items[1:] {
			if i < len(operands)-1 && op != "??" {
				operands[i] = x.test(operand)
			} else {
				operands[i] = x.expr(operand)
			}
		}
		return foldLeft(f, op, operands)
	case op == "??":
		return x.errorf(source.MalformedForm, f, "?? needs at least one operand")
	}
	return boolean(f, op == "&&")
}

func (x *expander) unary(f *reader.Form) core.Node {
	if call := x.spreadCall(f); call != nil {
		return call
	}
	if !x.operands(f, 1, 1, "operand") {
		return undefined(f)
	}
	if operatorName(f) == "!" {
		return &core.Unary{At: at(f), Op: "!", Operand: x.test(f.Items[1])}
	}
	node := &core.Unary{At: at(f), Op: f.Items[0].Text, Operand: x.expr(f.Items[1])}
	if node.Op == "typeof" {
		x.noteSite(node.Operand, node)
	}
	return node
}

func (x *expander) relation(f *reader.Form) core.Node {
	shape := "key object"
	if f.IsCall("instanceof") {
		shape = "value Class"
	}
	if !x.operands(f, 2, 2, shape) {
		return undefined(f)
	}
	if f.IsCall("in") {
		return foldLeft(f, "in", []core.Node{x.testedKey(f.Items[1]), x.expr(f.Items[2])})
	}
	return foldLeft(f, "instanceof", x.exprs(f.Items[1:]))
}

func (x *expander) delete(f *reader.Form) core.Node {
	if !x.operands(f, 1, 1, "place") {
		return undefined(f)
	}
	member, ok := x.place(f.Items[1]).(*core.Member)
	if !ok || member.Private {
		return x.errorf(source.MalformedForm, f, "delete needs a public property, such as o.key or (js-get o key)")
	}
	x.checkStore(f, f.Items[1])
	return &core.Unary{At: at(f), Op: "delete", Operand: member}
}
