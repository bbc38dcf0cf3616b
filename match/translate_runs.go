package match

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

// A column is an array that gets one entry for each item of a run.
type column struct {
	list  *value
	entry register
}

// columns gives values to the names that leave a run. A name for the items themselves is a slice;
// each of the others needs a column.
func (t *translator) columns(in *instruction, from, to index, reversed bool) []column {
	var columns []column
	for _, e := range t.needed(in) {
		if in.bindsItem(e) {
			t.values[e.to] = &value{kind: sliceValue, of: t.values[in.in], from: from, to: to}
			continue
		}
		list := t.declare(t.program.variables[e.variable].symbol.Text+"s", &core.Array{At: t.at()})
		t.values[e.to] = &value{kind: collectedValue, of: list, from: from, to: to, reversed: reversed}
		columns = append(columns, column{list, e.from[0]})
	}
	return columns
}

// item returns the steps that match the item at an index.
func (t *translator) item(in *instruction, at index) []step {
	t.values[in.out] = t.values[in.in].item(at)
	return t.translate(in.body)
}

func (t *translator) pushes(columns []column) []core.Node {
	pushes := make([]core.Node, len(columns))
	for i, c := range columns {
		pushes[i] = t.method(t.read(c.list), "push", t.read(t.values[c.entry]))
	}
	return pushes
}

// run matches the items between two known indexes.
func (t *translator) run(in *instruction, from, to index) {
	if t.exhaustive(in) {
		t.combinations(in, from, to)
		return
	}
	columns := t.columns(in, from, to, false)
	if len(in.body) == 0 {
		return
	}
	if !t.program.tree.ambiguous {
		// With only one variant, nothing else will see a column, and it needs no copy.
		for _, e := range t.needed(in) {
			if v := t.values[e.to]; v.kind == collectedValue {
				v.held = v.of.held
			}
		}
	}
	counter, next, failed := t.temporary("i"), &core.Label{}, &core.Label{}
	steps := t.item(in, index{base: held(counter)})
	var body core.Node
	switch {
	case len(steps) == 0:
		body = t.block(t.pushes(columns)...)
	case onlyTests(steps):
		body = t.block(append([]core.Node{t.when(t.not(conjunction(steps)), t.exit(failed, nil))}, t.pushes(columns)...)...)
	default:
		found := append(t.pushes(columns), &core.Continue{At: t.at(), Label: next})
		body = t.block(append(t.nest(steps, found...), t.exit(failed, nil))...)
	}
	t.steps = append(t.steps, step{kind: doStep, label: failed,
		node: &core.Count{At: t.at(), Label: next, Var: counter, From: t.index(from), To: t.index(to), Body: body}})
}

// split loops over the lengths of a run. A longer run tests only its one new item, and the first
// item that does not match ends the search.
func (t *translator) split(in *instruction) {
	l := &loop{binding: t.temporary("split")}
	t.positions[in.mark] = held(l.binding)
	start, end := t.position(in.from), index{base: t.positions[in.mark]}
	from, to, newest := start, end, end.plus(-1)
	if in.backward {
		from, to, newest = end, start, end
		l.stride = t.number(-1)
	}

	exhaustive, shortest := t.exhaustive(in), int(in.count)
	if !exhaustive {
		columns := t.columns(in, from, to, in.backward)
		if len(in.body) > 0 {
			shortest = min(shortest, 1)
			steps := t.item(in, newest)
			l.while = t.holds(steps, t.pushes(columns)...)
			if shortest == 0 {
				l.while = core.NewBinary(core.NewBinary(t.index(end), "===", t.index(start)), "||", l.while)
			}
		}
	}
	l.from = t.index(start.plus(in.direction() * shortest))
	l.to = t.index(t.position(in.to).plus(in.direction()))
	t.steps = append(t.steps, step{kind: loopStep, loop: l})
	if shortest < int(in.count) {
		t.test(core.NewBinary(t.distance(from, to), ">=", t.number(int(in.count))))
	}
	if exhaustive {
		t.combinations(in, from, to)
	}
}

// combinations loops over every combination of the variants of a run's items, like an odometer
// whose slowest wheel is the first item of the walk. An item's next variant is found by matching
// it again and skipping those already tried, so its code appears once and keeps no state:
//
//	while (at >= 0) {
//	  if (at === size) { at -= 1; a combination is ready }
//	  let skip = tried[at]; tried[at] += 1;
//	  for each variant of the item: if ((skip -= 1) < 0) { store; at += 1; tried[at] = 0; continue }
//	  if (tried[at] === 1) break; // it has none, and no earlier choice can help
//	  at -= 1;
//	}
func (t *translator) combinations(in *instruction, from, to index) {
	columns := t.columns(in, from, to, in.backward)
	tried := t.declare("tried", &core.Array{At: t.at(), Items: []core.Node{t.number(0)}})
	at := t.declare("at", t.number(0))
	wheel := func() core.Node { return t.read(tried.item(index{base: at})) }
	turn := func(op string) core.Node { return t.assign(t.read(at), op, t.number(1)) }
	skip, item := t.temporary("skip"), t.temporary("i")
	ready, search := &core.Label{}, &core.Label{}

	itemIndex := core.NewBinary(t.index(from), "+", t.read(at))
	if in.backward {
		itemIndex = core.NewBinary(t.index(to.plus(-1)), "-", t.read(at))
	}
	steps := t.item(in, index{base: held(item)})
	var store []core.Node
	for _, c := range columns {
		store = append(store, t.assign(t.read(c.list.item(index{base: at})), "=", t.read(t.values[c.entry])))
	}
	store = append(store, turn("+="), t.assign(wheel(), "=", t.number(0)), &core.Continue{At: t.at(), Label: search})
	wanted := core.NewBinary(t.assign(t.ref(skip), "-=", t.number(1)), "<", t.number(0))

	pass := t.block(
		t.when(core.NewBinary(t.read(at), "===", t.distance(from, to)), turn("-="), t.exit(ready, t.boolean(true))),
		t.let(item, itemIndex),
		t.let(skip, wheel()),
		t.assign(wheel(), "+=", t.number(1)),
		t.block(t.nest(steps, t.when(wanted, store...))...),
		t.when(core.NewBinary(wheel(), "===", t.number(1)), t.exit(search, nil)),
		turn("-="),
	)
	advance := &core.While{At: t.at(), Label: search, Test: core.NewBinary(t.read(at), ">=", t.number(0)), Body: pass}
	t.steps = append(t.steps, step{kind: loopStep, loop: &loop{
		from: t.number(0), to: core.NewNumber(t.pos, math.Inf(1)), while: t.labeled(ready, advance, t.boolean(false))}})
}
