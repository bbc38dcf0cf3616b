package match

import (
	"github.com/hqlc/hqlc/internal/arena"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

type valueKind uint8

const (
	heldValue      valueKind = iota // the variable held
	propertyValue                   // of[key]
	itemValue                       // of[from]
	sliceValue                      // the items of of between from and to
	collectedValue                  // the array of, with an entry for each repeat of a run
	othersValue                     // the items of of but the one at from
	pieceValue                      // the text of of between from and to
	optionalValue                   // of, unless from is to, and then undefined
	chosenValue                     // the one of options that the number of picks
)

// A value is what a register holds while a pattern is lowered: not a node, which could stand in
// only one place, but a recipe for one. So a part is read, or a run copied, only where it is used.
type value struct {
	kind     valueKind
	reversed bool // a collectedValue was filled from its last entry to its first
	array    bool // it is known to be one
	of       *value
	key      core.Literal
	from, to index
	options  []*value
	library  func() core.Node // gives the function that makes an othersValue
	reads    int              // how many property reads lie between it and a variable

	held *core.Binding // a variable that has the value, if any
	uses []*core.Ref   // of held, if another clause's variable may replace it

	arena *arena.Of[value] // for its properties; it may be nil
}

// An index is the number base, if there is one, plus a constant.
type index struct {
	base   *value
	offset int
}

func (i index) plus(n int) index { return index{i.base, i.offset + n} }

func (t *translator) holding(b *core.Binding) *value {
	values := t.program.scratch.values
	return values.Put(value{held: b, arena: values})
}

func (v *value) property(key core.Literal) *value {
	return v.arena.Put(value{kind: propertyValue, of: v, key: key, reads: v.reads + 1, arena: v.arena})
}

func (v *value) length() *value { return v.property(core.Literal{Kind: core.String, Text: "length"}) }

func (v *value) item(at index) *value {
	if at.base == nil {
		return v.property(core.Literal{Kind: core.Number, Number: float64(at.offset)})
	}
	return &value{kind: itemValue, of: v, from: at, reads: v.reads + 1}
}

func (v *value) isRun() bool {
	return v.kind == sliceValue || v.kind == collectedValue || v.kind == othersValue
}

// samePlace reports whether two clauses reach a value by the same constant keys.
func samePlace(a, b *value) bool {
	for a.kind == propertyValue && b.kind == propertyValue && a.key == b.key {
		a, b = a.of, b.of
	}
	return a.kind == heldValue && b.kind == heldValue && a.held == b.held
}

// A builder makes nodes at one position.
type builder struct{ pos source.Pos }

func (b builder) at() core.At { return core.At(b.pos) }

// read returns a node for v. A run is a new array each time.
func (b builder) read(v *value) core.Node {
	if v.held != nil {
		ref := b.ref(v.held)
		if v.kind == propertyValue {
			v.uses = append(v.uses, ref)
		}
		return ref
	}
	switch v.kind {
	case propertyValue:
		return b.member(b.read(v.of), b.literal(v.key))
	case itemValue:
		return b.member(b.read(v.of), b.index(v.from))
	case sliceValue, pieceValue:
		if end := v.to.base; v.to.offset == 0 && end != nil && end.kind == propertyValue && end.of == v.of && end.held == nil {
			return b.method(b.read(v.of), "slice", b.index(v.from))
		}
		return b.method(b.read(v.of), "slice", b.index(v.from), b.index(v.to))
	case collectedValue:
		entries := b.method(b.read(v.of), "slice")
		if v.reversed {
			return b.method(entries, "reverse")
		}
		return entries
	case othersValue:
		return core.NewCall(v.library(), b.read(v.of), b.index(v.from))
	case optionalValue:
		absent := core.NewBinary(b.index(v.from), "===", b.index(v.to))
		return &core.If{At: b.at(), Test: absent, Then: core.NewConstant(b.pos, core.Undefined), Else: b.read(v.of)}
	}
	options := make([]core.Node, len(v.options))
	for i, option := range v.options {
		options[i] = b.read(option)
	}
	return b.pick(v.of.held, options)
}

// size returns the length of a run or an array, without making the run.
func (b builder) size(v *value) core.Node {
	switch v.kind {
	case sliceValue:
		return b.distance(v.from, v.to)
	case collectedValue:
		return b.size(v.of)
	case othersValue:
		return b.add(b.size(v.of), -1)
	}
	return b.read(v.length())
}

func (b builder) index(i index) core.Node {
	if i.base == nil {
		return b.number(i.offset)
	}
	return b.add(b.read(i.base), i.offset)
}

func (b builder) distance(from, to index) core.Node {
	if from.base == nil {
		return b.index(to.plus(-from.offset))
	}
	return b.add(core.NewBinary(b.index(index{base: to.base}), "-", b.read(from.base)), to.offset-from.offset)
}

func (b builder) add(n core.Node, constant int) core.Node {
	switch {
	case constant > 0:
		return core.NewBinary(n, "+", b.number(constant))
	case constant < 0:
		return core.NewBinary(n, "-", b.number(-constant))
	}
	return n
}

// pick returns the option whose number is in choice.
func (b builder) pick(choice *core.Binding, options []core.Node) core.Node {
	result := options[len(options)-1]
	for i := len(options) - 2; i >= 0; i-- {
		result = &core.If{At: b.at(), Test: core.NewBinary(b.ref(choice), "===", b.number(i)), Then: options[i], Else: result}
	}
	return result
}

func (b builder) ref(binding *core.Binding) *core.Ref { return core.NewRef(b.pos, binding) }

func (b builder) number(n int) core.Node { return core.NewNumber(b.pos, float64(n)) }

func (b builder) boolean(truth bool) core.Node {
	if truth {
		return core.NewConstant(b.pos, core.True)
	}
	return core.NewConstant(b.pos, core.False)
}

func (b builder) literal(l core.Literal) core.Node {
	l.At = b.at()
	return &l
}

func (b builder) member(object, key core.Node) core.Node {
	return &core.Member{At: b.at(), Object: object, Key: key}
}

func (b builder) method(object core.Node, name string, args ...core.Node) core.Node {
	return core.NewCall(core.NewMember(object, name), args...)
}

func (b builder) not(n core.Node) core.Node {
	if comparison, ok := n.(*core.Binary); ok && comparison.Op == "===" {
		return core.NewBinary(comparison.Left, "!==", comparison.Right)
	}
	return &core.Unary{At: b.at(), Op: "!", Operand: n}
}

// and joins two tests, of which the first may be nil. It keeps a chain of && flat.
func and(left, right core.Node) core.Node {
	if left == nil {
		return right
	}
	if chain, ok := right.(*core.Binary); ok && chain.Op == "&&" {
		return core.NewBinary(and(left, chain.Left), "&&", chain.Right)
	}
	return core.NewBinary(left, "&&", right)
}

func (b builder) assign(target core.Node, op string, value core.Node) core.Node {
	if ref, ok := target.(*core.Ref); ok {
		ref.Binding.Assigned = true
	}
	return &core.Assign{At: b.at(), Op: op, Target: target, Value: value}
}

func (b builder) set(target *core.Binding, value core.Node) core.Node {
	return b.assign(b.ref(target), "=", value)
}

func (b builder) let(target *core.Binding, init core.Node) core.Node {
	return core.NewLet(target, init)
}

// block returns body as one node, in a scope if it may need one.
func (b builder) block(body ...core.Node) core.Node {
	if len(body) == 1 {
		if _, declares := body[0].(*core.Let); !declares {
			return body[0]
		}
	}
	return core.NewBlock(b.pos, body...)
}

// when runs body if test holds. A nil test always does.
func (b builder) when(test core.Node, body ...core.Node) core.Node {
	then := b.block(body...)
	if test == nil {
		return then
	}
	if inner, ok := then.(*core.If); ok && inner.Else == nil {
		test, then = and(test, inner.Test), inner.Then
	}
	return &core.If{At: b.at(), Test: test, Then: then}
}

func (b builder) exit(label *core.Label, value core.Node) core.Node {
	return &core.Exit{At: b.at(), Label: label, Value: value}
}

func (b builder) labeled(label *core.Label, body ...core.Node) core.Node {
	return &core.Labeled{At: b.at(), Label: label, Body: b.block(body...)}
}
