package match

import (
	"slices"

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
	*lowering
	program       *Program
	goal          goal
	optimize      bool
	destructuring bool     // names are bound by a JavaScript pattern
	values        []*value // by register
	positions     []index  // by position register
	steps         []step
	held          int  // how many parts have been read into variables
	runsCode      bool // the steps run code of the program's, which could change the subject
}

func (l *lowering) translator(subject *core.Binding, p *Program, goal goal, optimize bool) *translator {
	t := p.scratch.translators.Put(translator{lowering: l, program: p, goal: goal, optimize: optimize, destructuring: !optimize && p.destructures(),
		values: make([]*value, p.registers), positions: make([]index, p.positions)})
	t.values[0] = t.holding(subject)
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
		t.runsCode = true
		t.test(t.env.Call(in.form, t.read(v)))
	case opEqual:
		if wanted := t.expression(in.form); core.IsLiteral(wanted) {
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
	case opNot:
		if takesApart(in.body) {
			t.shorten(v) // now, since a variable that the body set would be missing after it
		}
		t.test(t.not(t.anyVariantOf(in.body)))
	case opFit:
		t.fit(in)
	case opView:
		t.values[in.out] = t.view(in.of.view, v)
	case opDefault:
		given := t.declare(nameFor(v, "given"), t.read(v))
		missing := core.NewBinary(t.read(given), "===", core.NewConstant(t.pos, core.Undefined))
		t.values[in.out] = t.declare(nameFor(v, "value"), &core.If{At: t.at(), Test: missing, Then: t.expression(in.form), Else: t.read(given)})
	case opCase:
		t.values[in.out] = t.enumCase(in, v)
	case opPick:
		t.pickItem(in)
	case opOthers:
		t.others(in)
	case opString:
		t.shorten(v)
		t.testType(v, "String")
	case opText:
		t.test(t.method(t.read(v), "startsWith", t.text(in.form.Text), t.index(t.position(in.from))))
	case opFind:
		t.find(in)
	case opCut:
		t.cut(in)
	case opCheck:
		t.check(in)
	case opPiece:
		t.values[in.out] = &value{kind: pieceValue, of: v, from: t.position(in.from), to: t.position(in.to)}
	case opMaybe:
		t.maybe(in)
	}
}

// anyVariantOf returns whether code matches at all.
func (t *translator) anyVariantOf(code []instruction) core.Node {
	goal := t.goal
	t.goal = anyVariant
	steps := t.translate(code)
	t.goal = goal
	return t.holds(steps)
}

func (t *translator) view(view *view, v *value) *value {
	t.runsCode = true
	args := []core.Node{t.read(v)}
	for _, f := range view.args {
		args = append(args, t.expression(f))
	}
	if view.shares {
		if t.shared == nil {
			t.shared = t.temporary("read")
		}
		args = append(args, t.ref(t.shared))
	}
	if view.function == nil {
		return t.declare("view", t.library(view.name, args...))
	}
	return t.declare("view", t.env.Call(view.function, args...))
}

// enumCase tests for a case of an enum with fields, and returns its record of them.
func (t *translator) enumCase(in *instruction, v *value) *value {
	t.shorten(v)
	c := in.of.enumCase
	isNot := func(kind core.LiteralKind) core.Node {
		return core.NewBinary(t.read(v), "!==", core.NewConstant(t.pos, kind))
	}
	// V8 folds this into the check that reading the type needs anyway, while instanceof walks the prototypes.
	madeByEnum := core.NewBinary(core.NewMember(t.read(v), "constructor"), "===", t.env.Enum(in.form))
	t.ask(probe{place: v, question: "constructor", enum: c.Enum}, and(and(isNot(core.Null), isNot(core.Undefined)), madeByEnum))
	t.compare(v.property(core.Literal{Kind: core.String, Text: "type"}), "===", core.Literal{Kind: core.String, Text: c.Name})
	return v.property(core.Literal{Kind: core.String, Text: "values"})
}

func propertyKey(f *reader.Form) core.Literal {
	if f.Kind == reader.Symbol {
		return core.Literal{Kind: core.String, Text: f.Text}
	}
	return constant(f)
}

func (t *translator) position(p position) index { return t.positions[p.base].plus(int(p.offset)) }

func (t *translator) expression(f *reader.Form) core.Node {
	t.runsCode = true
	return t.env.Expr(f)
}

func (t *translator) library(name string, args ...core.Node) core.Node {
	return core.NewCall(t.env.Library(name, t.pos), args...)
}

func (t *translator) temporary(name string) *core.Binding { return t.env.Temporary(name, t.pos) }

func (t *translator) addStep(s step) { t.steps = t.program.scratch.steps.Append(t.steps, s) }

func (t *translator) test(condition core.Node) { t.addStep(step{node: condition}) }

// ask adds a test that neighbouring clauses may share.
func (t *translator) ask(p probe, condition core.Node) {
	t.addStep(step{node: condition, probe: p})
}

func (t *translator) compare(v *value, op string, with core.Literal) {
	t.ask(probe{place: v, question: op, operand: with, compares: true}, core.NewBinary(t.read(v), op, t.literal(with)))
}

func (t *translator) declare(name string, init core.Node) *value {
	b := t.temporary(name)
	t.addStep(step{kind: letStep, binding: b, node: init})
	return t.holding(b)
}

// shorten reads v, which is about to be taken apart, into a variable if that is worth while.
func (t *translator) shorten(v *value) {
	switch {
	case v.kind == pieceValue:
		t.hold(v, "piece")
	case v.reads > maxReads || v.reads > 0 && t.optimize && t.held < maxHeld:
		t.held++
		v.held, v.reads = t.declare(nameFor(v, "part"), t.read(v)).held, 0
		t.steps[len(t.steps)-1].probe = probe{place: v}
	}
}

func (t *translator) hold(v *value, name string) {
	if v.held == nil {
		v.held = t.declare(name, t.read(v)).held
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
	t.positions[in.mark] = index{base: length}
	if in.count > 0 || t.destructuring {
		t.compare(length, ">=", count)
	}
	if t.goal >= guardedVariant && t.program.tree.ambiguous && in.of.kind != stringNode {
		// A guard or result may resize the array between one variant and the next.
		t.positions[in.mark] = index{base: t.declare("length", t.read(length))}
	}
}

// stepOver sets the mark of in at a distance from its start, which must not take it past its limit.
func (t *translator) stepOver(in *instruction, distance core.Node) {
	move, within := in.operators()
	if from := t.position(in.from); from != (index{}) || in.backward {
		distance = core.NewBinary(t.index(from), move, distance)
	}
	t.positions[in.mark] = index{base: t.declare("edge", distance)}
	t.test(core.NewBinary(t.index(t.positions[in.mark]), within, t.index(t.position(in.to))))
}

func (t *translator) span(in *instruction) {
	model := t.values[in.other]
	t.stepOver(in, t.size(model))
	if in.count > 0 {
		t.test(core.NewBinary(t.size(model), ">=", t.number(int(in.count))))
	}
}

// equal compares runs where they lie, and only if their lengths agree.
func (t *translator) equal(a, b *value) {
	if a.kind == pieceValue || b.kind == pieceValue {
		t.test(core.NewBinary(t.read(a), "===", t.read(b)))
		return
	}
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
