package match

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

// An odometer goes through the combinations of the variants of a run's items. Its slowest wheel is
// the first item of the walk. An item's next variant is found by matching it again and skipping
// those already tried, so its code appears once and keeps no state.
type odometer struct {
	*translator
	columns       []column
	tried, wheel  *value // how many variants each item has had; which item is turning
	ready, search *core.Label
}

func (t *translator) newOdometer(in *instruction, from, to index) odometer {
	return odometer{translator: t, columns: t.columns(in, from, to, in.backward), ready: &core.Label{}, search: &core.Label{},
		tried: t.declare("tried", &core.Array{At: t.at(), Items: []core.Node{t.number(0)}}), wheel: t.declare("at", t.number(0))}
}

// entry returns the place in list of the item that is turning.
func (o odometer) entry(list *value) core.Node { return o.read(list.item(index{base: o.wheel})) }

func (o odometer) turn(op string) core.Node { return o.assign(o.read(o.wheel), op, o.number(1)) }

// nextVariant finds an untried variant of steps and moves on to the next item, or else falls through.
func (o odometer) nextVariant(steps []step, then ...core.Node) []core.Node {
	skip := o.temporary("skip")
	var store []core.Node
	for _, c := range o.columns {
		store = append(store, o.assign(o.entry(c.list), "=", o.read(o.values[c.entry])))
	}
	store = append(append(store, o.turn("+="), o.assign(o.entry(o.tried), "=", o.number(0))), then...)
	wanted := core.NewBinary(o.assign(o.ref(skip), "-=", o.number(1)), "<", o.number(0))
	return []core.Node{
		o.let(skip, o.entry(o.tried)),
		o.assign(o.entry(o.tried), "+=", o.number(1)),
		o.block(o.nest(steps, o.when(wanted, append(store, &core.Continue{At: o.at(), Label: o.search})...))...),
	}
}

// start adds the loop that goes on whenever pass has a combination ready, up to limit times.
func (o odometer) start(pass []core.Node, limit float64) {
	advance := &core.While{At: o.at(), Label: o.search, Test: core.NewBinary(o.read(o.wheel), ">=", o.number(0)), Body: o.block(pass...)}
	o.repeatWhile(o.labeled(o.ready, advance, o.boolean(false)), limit)
}

// combinations loops over those of a run whose items, or groups, have a fixed width:
//
//	while (at >= 0) {
//	  if (at === size) { at -= 1; a combination is ready }
//	  let skip = tried[at]; tried[at] += 1;
//	  for each variant of the item: if ((skip -= 1) < 0) { store; at += 1; tried[at] = 0; continue }
//	  if (tried[at] === 1) break; // it has none, and no earlier choice can help
//	  at -= 1;
//	}
func (t *translator) combinations(in *instruction, from, to index) {
	o, item, width := t.newOdometer(in, from, to), t.temporary("i"), in.of.width()
	taken := func() core.Node { return t.scaled(t.read(o.wheel), "*", width) }
	itemIndex := core.NewBinary(t.index(from), "+", taken())
	if in.backward {
		itemIndex = core.NewBinary(t.index(to.plus(-width)), "-", taken())
	}
	pass := []core.Node{
		t.when(core.NewBinary(taken(), "===", t.distance(from, to)), o.turn("-="), t.exit(o.ready, t.boolean(true))),
		t.let(item, itemIndex),
	}
	pass = append(pass, o.nextVariant(t.item(in, index{base: t.holding(item)}))...)
	o.start(append(pass, t.when(core.NewBinary(o.entry(o.tried), "===", t.number(1)), t.exit(o.search, nil)), o.turn("-=")), math.Inf(1))
}

// divisions loops over the ways to divide a run among the repeats of a group whose width varies.
// It is like combinations, with a stack of the places at which the repeats start. A
// repeat takes at least one item, and a place from which the end was never reached is not tried again:
//
//	while (at >= 0) {
//	  let cursor = starts[at];
//	  if (cursor === end) { live = at; at -= 1; a division is ready }
//	  let skip = tried[at]; tried[at] += 1;
//	  if (!dead.has(cursor)) for each variant of the group at cursor, which stops at stop:
//	    if (stop !== cursor && (skip -= 1) < 0) { store; at += 1; tried[at] = 0; starts[at] = stop; continue }
//	  if (at < live) live = at; else dead.add(cursor);
//	  at -= 1;
//	}
func (t *translator) divisions(in *instruction, from, to index) {
	start, end := from, to
	if in.backward {
		start, end = to, from
	}
	o := t.newOdometer(in, from, to)
	starts := t.declare("starts", &core.Array{At: t.at(), Items: []core.Node{t.index(start)}})
	dead := t.declare("dead", &core.New{At: t.at(), Class: core.NewGlobal(t.pos, "Set")})
	live, cursor := t.declare("live", t.number(0)), t.temporary("cursor")
	compareAt := func(op string, with core.Node) core.Node { return core.NewBinary(t.read(o.wheel), op, with) }
	markLive := func() core.Node { return t.set(live.held, t.read(o.wheel)) }
	again := func() core.Node { return &core.Continue{At: t.at(), Label: o.search} }

	steps := t.item(in, index{base: t.holding(cursor)})
	stop := t.position(in.stop)
	steps = append(steps, step{node: core.NewBinary(t.index(stop), "!==", t.ref(cursor))})
	tooFew, tooMany := t.boolean(false), t.boolean(false)
	if in.of.count > 0 {
		tooFew = compareAt("<", t.number(in.of.count))
	}
	if in.of.bounded {
		tooMany = compareAt("===", t.number(in.of.most))
	}
	atEnd := func() core.Node { return core.NewBinary(t.ref(cursor), "===", t.index(end)) }
	pass := []core.Node{t.let(cursor, o.entry(starts))}
	if in.of.count > 0 || in.of.bounded {
		// With another number of repeats the same places may do, so they stay alive.
		refused := &core.If{At: t.at(), Test: atEnd(), Then: tooFew, Else: tooMany}
		pass = append(pass, t.when(refused, markLive(), o.turn("-="), again()))
	}
	ready := append(t.truncations(o.columns, func() core.Node { return t.read(o.wheel) }), markLive(), o.turn("-="), t.exit(o.ready, t.boolean(true)))
	pass = append(pass,
		t.when(atEnd(), ready...),
		t.when(t.not(t.method(t.read(dead), "has", t.ref(cursor))), o.nextVariant(steps, t.assign(o.entry(starts), "=", t.index(stop)))...),
		&core.If{At: t.at(), Test: compareAt("<", t.read(live)), Then: markLive(), Else: t.method(t.read(dead), "add", t.ref(cursor))},
		o.turn("-="))
	limit := 1.0
	if t.exhaustive(in) {
		limit = math.Inf(1)
	}
	o.start(pass, limit)
}
