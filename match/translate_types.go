package match

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// typed tests v against a built-in type, unless the program has a class of that name.
func (t *translator) typed(v *value, name *reader.Form) {
	if name.Kind == reader.Symbol {
		if isTypeofName(name.Text) {
			t.ask(probe{place: v, question: name.Text}, t.typeIs(v, name.Text))
			return
		}
		if !t.env.Bound(name) && t.testType(v, name.Text) {
			return
		}
	}
	t.test(core.NewBinary(t.read(v), "instanceof", t.env.Expr(name)))
}

func isTypeofName(name string) bool {
	switch name {
	case "number", "string", "boolean", "bigint", "function", "symbol", "object", "undefined":
		return true
	}
	return false
}

// testType adds the test for a built-in type, and reports whether name is one.
func (t *translator) testType(v *value, name string) bool {
	var test core.Node
	switch name {
	case "Number", "String", "Boolean", "BigInt", "Function", "Symbol":
		name = strings.ToLower(name)
		test = t.typeIs(v, name)
	case "Integer":
		test = t.isInteger(v)
	case "Real":
		test = and(t.typeIs(v, "number"), t.not(t.isInteger(v)))
	case "Array":
		test = t.isArray(v)
	case "Atom":
		test = t.not(t.isArray(v))
	case "Object":
		notNull := core.NewBinary(t.read(v), "!==", core.NewConstant(t.pos, core.Null))
		test = and(and(t.typeIs(v, "object"), notNull), t.not(t.isArray(v)))
	default:
		return false
	}
	t.ask(probe{place: v, question: name}, test)
	return true
}

func (t *translator) typeIs(v *value, name string) core.Node {
	return core.NewBinary(&core.Unary{At: t.at(), Op: "typeof", Operand: t.read(v)}, "===", core.NewString(t.pos, name))
}

func (t *translator) isArray(v *value) core.Node {
	return t.method(core.NewGlobal(t.pos, "Array"), "isArray", t.read(v))
}

func (t *translator) isInteger(v *value) core.Node {
	return t.method(core.NewGlobal(t.pos, "Number"), "isInteger", t.read(v))
}
