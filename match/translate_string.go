package match

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

func (t *translator) text(text string) core.Node { return core.NewString(t.pos, text) }

// repeatWhile goes on once for each time that a condition holds, up to a limit.
func (t *translator) repeatWhile(condition core.Node, limit float64) {
	t.steps = append(t.steps, step{kind: loopStep, loop: &loop{from: t.number(0), to: core.NewNumber(t.pos, limit), while: condition}})
}

// find goes from one occurrence of a text to the next.
func (t *translator) find(in *instruction) {
	at := t.declare("at", t.index(t.position(in.from).plus(-in.direction())))
	t.positions[in.mark] = index{base: at}
	last := func() core.Node { return t.index(t.position(in.to)) }
	search := func(method string) core.Node {
		return t.set(at.held, t.method(t.read(t.values[in.in]), method, t.text(in.form.Text), t.add(t.read(at), in.direction())))
	}
	if in.backward { // lastIndexOf would take -1 for 0
		t.repeatWhile(and(core.NewBinary(t.read(at), ">", last()), core.NewBinary(search("lastIndexOf"), ">=", last())), math.Inf(1))
	} else {
		t.repeatWhile(and(core.NewBinary(search("indexOf"), ">=", t.number(0)), core.NewBinary(t.read(at), "<=", last())), math.Inf(1))
	}
}

// cut loops over the places at which a piece can end.
func (t *translator) cut(in *instruction) {
	if in.of.choices != nil {
		t.cutAtChoices(in)
		return
	}
	nearest, furthest := t.pieceEnds(in)
	end := t.temporary("split")
	t.countBetween(end, nearest, furthest, in.direction(), in.of.longest)
	t.positions[in.mark] = index{base: t.holding(end)}
	t.test(t.library("isBetweenCodePoints", t.read(t.values[in.in]), t.ref(end)))
}

func (t *translator) cutAtChoices(in *instruction) {
	choice, options := t.temporary("choice"), &core.Array{At: t.at()}
	for _, text := range in.of.choices {
		options.Items = append(options.Items, t.text(text))
	}
	texts := t.declare("texts", options)
	t.steps = append(t.steps, step{kind: loopStep, loop: &loop{binding: choice, from: t.number(0), to: t.number(len(options.Items))}})
	text, method := texts.item(index{base: t.holding(choice)}), "startsWith"
	if in.backward {
		method = "endsWith"
	}
	t.test(t.method(t.read(t.values[in.in]), method, t.read(text), t.index(t.position(in.from))))
	t.stepOver(in, t.size(text))
}

// check tests a piece whose bounds are known.
func (t *translator) check(in *instruction) {
	nearest, furthest := t.pieceEnds(in)
	to := t.position(in.to)
	if in.of.count > 1 {
		t.test(core.NewBinary(t.index(nearest), "<=", t.index(to)))
	}
	if furthest != to {
		t.test(core.NewBinary(t.index(furthest), "===", t.index(to)))
	}
}

// pieceEnds returns where a piece ends at its shortest and at its longest.
func (t *translator) pieceEnds(in *instruction) (nearest, furthest index) {
	subject, start, limit := t.values[in.in], t.position(in.from), t.position(in.to)
	skip := func(name string, count int, stop index) index {
		return index{base: t.declare(name, t.library("skipCodePoints", t.read(subject), t.index(start), t.number(count), t.index(stop)))}
	}
	nearest, furthest = start.plus(in.direction()*in.of.count), limit
	if in.of.count > 1 {
		nearest = skip("nearest", in.of.count, limit.plus(in.direction()))
	}
	if in.of.bounded {
		furthest = skip("furthest", in.of.most, limit)
	}
	if len(in.body) > 0 {
		furthest = t.scanCodePoints(in, start, furthest)
	}
	return nearest, furthest
}

// scanCodePoints returns how far from start, but not past limit, each code point passes the body of in.
func (t *translator) scanCodePoints(in *instruction, start, limit index) index {
	reach, point, label := t.declare("reach", t.index(start)), t.temporary("point"), &core.Label{}
	reader := "codePointAfter"
	if in.backward {
		reader = "codePointBefore"
	}
	move, within := in.operators()
	next := func() core.Node { return core.NewBinary(t.read(reach), move, t.size(t.holding(point))) }
	t.values[in.out] = t.holding(point)
	passes := and(core.NewBinary(next(), within, t.index(limit)), t.anyVariantOf(in.body))
	t.steps = append(t.steps, step{kind: doStep, node: &core.While{At: t.at(), Label: label,
		Test: core.NewBinary(t.read(reach), "!==", t.index(limit)),
		Body: t.block(
			t.let(point, t.library(reader, t.read(t.values[in.in]), t.read(reach))),
			t.when(t.not(passes), t.exit(label, nil)),
			t.set(reach.held, next()))}})
	return index{base: reach}
}

// maybe tests an optional piece, unless it is empty.
func (t *translator) maybe(in *instruction) {
	text := t.values[in.in]
	t.hold(text, "piece")
	if len(in.body) > 0 {
		t.test(core.NewBinary(core.NewBinary(t.read(text), "===", t.text("")), "||", t.anyVariantOf(in.body)))
	}
	t.values[in.out] = &value{kind: optionalValue, of: text, from: text.from, to: text.to}
}
