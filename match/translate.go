package match

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// A goal says which variants of a match can make a difference.
type goal uint8

const (
	anyVariant     goal = iota // only whether there is one
	firstVariant               // the names of the first
	guardedVariant             // the names of each, until a guard accepts them
	everyVariant               // each, even if its names are those of another
)

const (
	maxReads = 3  // how many property reads a test may repeat; it keeps output linear in a deep pattern
	maxHeld  = 16 // how many parts are held just for speed; each nests the code one level deeper
)

// A translator turns the instructions of one pattern into steps.
type translator struct {
	builder
	env           Env
	program       *Program
	goal          goal
	optimize      bool
	destructuring bool     // names are bound by a JavaScript pattern
	values        []*value // by register
	positions     []*value // by position register
	steps         []step
	held          int  // how many parts have been read into variables
	runsCode      bool // the steps run code of the program's, which could change the subject
}

func translate(env Env, subject *core.Binding, p *Program, goal goal, optimize bool) *translator {
	registers := make([]*value, p.registers+p.positions)
	t := &translator{env: env, program: p, goal: goal, optimize: optimize, destructuring: !optimize && p.destructures(),
		values: registers[:p.registers], positions: registers[p.registers:]}
	t.values[0] = held(subject)
	t.steps = t.translate(p.code)
	return t
}

// translate returns the steps for code.
func (t *translator) translate(code []instruction) []step {
	outer, pos := t.steps, t.pos
	t.steps = nil
	for i := range code {
		t.pos = code[i].form.Pos
		t.instruction(&code[i])
	}
	steps := t.steps
	t.steps, t.pos = outer, pos
	return steps
}

func (t *translator) instruction(in *instruction) {
	v := t.values[in.in]
	switch in.op {
	case opShape:
		t.shorten(v)
		if in.form.Kind == reader.Map {
			t.testType(v, "Object")
		} else {
			t.testType(v, "Array")
		}
	case opLength:
		t.length(in, v.length())
	case opItem:
		t.values[in.out] = v.item(t.position(in.from))
	case opField:
		t.values[in.out] = v.property(propertyKey(in.form))
	case opLiteral:
		t.compare(v, "===", constant(in.form))
	case opNamed:
		t.test(core.NewBinary(t.read(v), "===", t.env.Expr(in.form)))
	case opType:
		t.typed(v, in.form)
	case opPredicate:
		t.test(&core.Call{At: t.at(), Callee: t.expression(in.form), Args: []core.Node{t.read(v)}})
	case opEqual:
		if wanted := t.expression(in.form); isLiteral(wanted) {
			t.test(core.NewBinary(t.read(v), "===", wanted))
		} else {
			t.test(t.library("equalValues", t.read(v), wanted))
		}
	case opCompare:
		t.equal(t.values[in.other], v)
	case opLoad:
		t.values[in.out] = t.declare("spliced", t.expression(in.form))
		t.testType(t.values[in.out], "Array")
		t.values[in.out].array = true
	case opSpan:
		t.span(in)
	case opRun:
		t.run(in, t.position(in.from), t.position(in.to))
	case opSplit:
		t.split(in)
	case opEither:
		t.either(in)
	}
}

func isLiteral(n core.Node) bool {
	_, ok := n.(*core.Literal)
	return ok
}

func propertyKey(f *reader.Form) core.Literal {
	if f.Kind == reader.Symbol {
		return core.Literal{Kind: core.String, Text: f.Text}
	}
	return constant(f)
}

func (t *translator) position(p position) index { return index{t.positions[p.base], int(p.offset)} }

func (t *translator) expression(f *reader.Form) core.Node {
	t.runsCode = true
	return t.env.Expr(f)
}

func (t *translator) library(name string, args ...core.Node) core.Node {
	return core.NewCall(t.env.Library(name, t.pos), args...)
}

func (t *translator) temporary(name string) *core.Binding { return t.env.Temporary(name, t.pos) }

func (t *translator) test(condition core.Node) { t.steps = append(t.steps, step{node: condition}) }

// ask adds a test that neighbouring clauses may share.
func (t *translator) ask(p probe, condition core.Node) {
	t.steps = append(t.steps, step{node: condition, probe: p})
}

func (t *translator) compare(v *value, op string, with core.Literal) {
	t.ask(probe{place: v, question: op, operand: with, compares: true}, core.NewBinary(t.read(v), op, t.literal(with)))
}

func (t *translator) declare(name string, init core.Node) *value {
	b := t.temporary(name)
	t.steps = append(t.steps, step{kind: letStep, binding: b, node: init})
	return held(b)
}

// shorten reads v, which is about to be taken apart, into a variable if that is worth while.
func (t *translator) shorten(v *value) {
	if v.reads > maxReads || v.reads > 0 && t.optimize && t.held < maxHeld {
		t.held++
		v.held, v.reads = t.declare(nameFor(v, "part"), t.read(v)).held, 0
		t.steps[len(t.steps)-1].probe = probe{place: v}
	}
}

// nameFor names a temporary after the property that it holds, if it can.
func nameFor(v *value, otherwise string) string {
	if v.key.Kind == core.String && core.IsIdentifierName(v.key.Text) {
		return v.key.Text
	}
	return otherwise
}

func (t *translator) length(in *instruction, length *value) {
	count := core.Literal{Kind: core.Number, Number: float64(in.count)}
	if in.exact {
		t.compare(length, "===", count)
		return
	}
	t.positions[in.mark] = length
	if in.count > 0 || t.destructuring {
		t.compare(length, ">=", count)
	}
	if t.goal >= guardedVariant && t.program.tree.ambiguous {
		// A guard or result may resize the array between one variant and the next.
		t.positions[in.mark] = t.declare("length", t.read(length))
	}
}

func (t *translator) span(in *instruction) {
	model, from := t.values[in.other], t.position(in.from)
	move, within := "+", "<="
	if in.backward {
		move, within = "-", ">="
	}
	end := t.size(model)
	if from != (index{}) {
		end = core.NewBinary(t.index(from), move, end)
	}
	t.positions[in.mark] = t.declare("edge", end)
	t.test(core.NewBinary(t.read(t.positions[in.mark]), within, t.index(t.position(in.to))))
	if in.count > 0 {
		t.test(core.NewBinary(t.size(model), ">=", t.number(int(in.count))))
	}
}

// equal compares runs where they lie, and only if their lengths agree.
func (t *translator) equal(a, b *value) {
	if !a.isRun() && !b.isRun() {
		t.test(t.library("equalValues", t.read(a), t.read(b)))
		return
	}
	args := make([]core.Node, 0, 5)
	for _, v := range [...]*value{a, b} {
		if v.kind == sliceValue {
			args = append(args, t.read(v.of), t.index(v.from))
			continue
		}
		if !v.isRun() && !v.array {
			t.testType(v, "Array")
		}
		args = append(args, t.read(v), t.number(0))
	}
	t.test(core.NewBinary(t.size(a), "===", t.size(b)))
	t.test(t.library("equalRuns", append(args, t.size(a))...))
}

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

// needed returns the exports of in that something reads.
func (t *translator) needed(in *instruction) []export {
	if t.goal != anyVariant {
		return in.exports
	}
	return slices.DeleteFunc(slices.Clone(in.exports), func(e export) bool {
		return e.variable != noVariable && !t.program.variables[e.variable].repeated
	})
}

// exhaustive reports whether variants other than the first of in's nested code can matter.
func (t *translator) exhaustive(in *instruction) bool {
	return in.ambiguous &&
		(t.goal == everyVariant || t.goal == guardedVariant && len(in.exports) > 0 || t.program.comparesExportOf(in))
}
