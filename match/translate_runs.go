package match

import (
	"cmp"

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
		run := &value{kind: sliceValue, of: t.values[in.in], from: from, to: to}
		first := from
		if !in.bindsItem(e) {
			list := t.declare(t.program.variables[e.variable].symbol.Text+"s", &core.Array{At: t.at()})
			run, first = &value{kind: collectedValue, of: list, reversed: reversed}, index{}
			columns = append(columns, column{list, e.from[0]})
		}
		if t.values[e.to] = run; in.of.optional {
			t.values[e.to] = &value{kind: optionalValue, of: run.of.item(first), from: from, to: to}
		}
	}
	return columns
}

// truncations cuts the columns down to the entries that are still wanted.
func (t *translator) truncations(columns []column, size func() core.Node) []core.Node {
	cuts := make([]core.Node, len(columns))
	for i, c := range columns {
		cuts[i] = t.assign(t.size(c.list), "=", size())
	}
	return cuts
}

// item returns the steps that match the item, or the group of items, at an index.
func (t *translator) item(in *instruction, at index) []step {
	if in.cursor != 0 {
		t.positions[in.cursor] = at
	} else {
		t.values[in.out] = t.values[in.in].item(at)
	}
	return t.translate(in.body)
}

func (t *translator) pushes(columns []column) []core.Node {
	pushes := make([]core.Node, len(columns))
	for i, c := range columns {
		pushes[i] = t.method(t.read(c.list), "push", t.read(t.values[c.entry]))
	}
	return pushes
}

// fit tests that a sequence can take just the items between two indexes.
func (t *translator) fit(in *instruction) {
	size, width := func() core.Node { return t.distance(t.position(in.from), t.position(in.to)) }, in.of.width()
	if in.count > 0 {
		t.test(core.NewBinary(size(), ">=", t.number(int(in.count))))
	}
	if in.of.bounded {
		t.test(core.NewBinary(size(), "<=", t.number(in.of.most*width)))
	}
	if width > 1 {
		t.test(core.NewBinary(core.NewBinary(size(), "%", t.number(width)), "===", t.number(0)))
	}
}

// searches reports whether the items of a run cannot just be matched once each, as they come.
func (t *translator) searches(in *instruction) bool {
	return len(in.body) > 0 && (in.of.width() == 0 || t.exhaustive(in))
}

func (t *translator) search(in *instruction, from, to index) {
	if in.of.width() == 0 {
		t.divisions(in, from, to)
	} else {
		t.combinations(in, from, to)
	}
}

// stride returns the step of a loop, which is nil for 1.
func (t *translator) stride(step int) core.Node {
	if step == 1 {
		return nil
	}
	return t.number(step)
}

// countBetween adds a loop from first to last, both included, or else from last back to first.
func (t *translator) countBetween(counter *core.Binding, first, last index, stride int, reversed bool) *loop {
	if reversed {
		first, last, stride = last, first, -stride
	}
	l := &loop{binding: counter, from: t.index(first), to: t.index(last.plus(cmp.Compare(stride, 0))), stride: t.stride(stride)}
	t.steps = append(t.steps, step{kind: loopStep, loop: l})
	return l
}

// run matches the items between two known indexes.
func (t *translator) run(in *instruction, from, to index) {
	if t.searches(in) {
		t.search(in, from, to)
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
	steps := t.item(in, index{base: t.holding(counter)})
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
		node: &core.Count{At: t.at(), Label: next, Var: counter, From: t.index(from), To: t.index(to), Step: t.stride(in.of.width()), Body: body}})
}

// split loops over the lengths of a run.
func (t *translator) split(in *instruction) {
	end := t.holding(t.temporary("split"))
	t.positions[in.mark] = index{base: end}
	start, furthest := t.position(in.from), t.furthest(in)
	from, to := start, t.positions[in.mark]
	if in.backward {
		from, to = to, from
	}
	stride := in.direction() * max(1, in.of.width())
	nearest := start.plus(in.direction() * in.of.minimum())
	if t.searches(in) {
		t.countBetween(end.held, nearest, furthest, stride, in.of.longest)
		t.search(in, from, to)
		return
	}
	columns := t.columns(in, from, to, in.backward)
	switch {
	case len(in.body) == 0:
		t.countBetween(end.held, nearest, furthest, stride, in.of.longest)
	case in.of.longest:
		// The items are matched once, as far as they go. A shorter run just drops the last entries.
		l := t.countBetween(end.held, nearest, t.scan(in, columns, start, furthest, stride), stride, true)
		if len(columns) > 0 {
			repeats := func() core.Node { return t.scaled(t.distance(from, to), "/", in.of.width()) }
			l.while = t.block(append(t.truncations(columns, repeats), t.boolean(true))...)
		}
	default:
		// A longer run tests only its one new item, and the first that does not match ends the search.
		l := t.countBetween(end.held, start.plus(stride*min(in.of.count, 1)), furthest, stride, false)
		if l.while = t.lastItem(in, columns, end, stride); in.count == 0 {
			l.while = core.NewBinary(core.NewBinary(t.read(end), "===", t.index(start)), "||", l.while)
		}
		if in.count > 1 {
			t.test(core.NewBinary(t.distance(from, to), ">=", t.number(in.of.minimum())))
		}
	}
}

// furthest returns where the longest run that a split may try ends.
func (t *translator) furthest(in *instruction) index {
	start, limit, width := t.position(in.from), t.position(in.to), in.of.width()
	move, _ := in.operators()
	if width > 1 && in.of.longest {
		room := t.distance(start, limit)
		if in.backward {
			room = t.distance(limit, start)
		}
		repeats := t.method(core.NewGlobal(t.pos, "Math"), "floor", t.scaled(room, "/", width))
		limit = index{base: t.declare("furthest", core.NewBinary(t.index(start), move, t.scaled(repeats, "*", width)))}
	}
	if width > 0 && in.of.bounded {
		nearer, most := "min", start.plus(in.direction()*in.of.most*width)
		if in.backward {
			nearer = "max"
		}
		limit = index{base: t.declare("furthest", t.method(core.NewGlobal(t.pos, "Math"), nearer, t.index(limit), t.index(most)))}
	}
	return limit
}

// lastItem returns whether the last item of the run that ends at end matches, and collects its entries.
func (t *translator) lastItem(in *instruction, columns []column, end *value, stride int) core.Node {
	steps := t.item(in, index{base: end, offset: -max(0, stride)})
	return t.holds(steps, t.pushes(columns)...)
}

// scan returns how far from start, but not past limit, the items match.
func (t *translator) scan(in *instruction, columns []column, start, limit index, stride int) index {
	reach, end, label := t.declare("reach", t.index(start)), t.temporary("i"), &core.Label{}
	body := t.block(t.when(t.not(t.lastItem(in, columns, t.holding(end), stride)), t.exit(label, nil)), t.set(reach.held, t.ref(end)))
	t.steps = append(t.steps, step{kind: doStep, node: &core.Count{At: t.at(), Label: label, Var: end,
		From: t.index(start.plus(stride)), To: t.index(limit.plus(in.direction())), Step: t.stride(stride), Body: body}})
	return index{base: reach}
}

// scaled multiplies or divides n by a width, unless that is 1.
func (t *translator) scaled(n core.Node, op string, width int) core.Node {
	if width == 1 {
		return n
	}
	return core.NewBinary(n, op, t.number(width))
}

// pickItem loops over the items of an array.
func (t *translator) pickItem(in *instruction) {
	at := t.temporary("i")
	t.countBetween(at, index{}, t.position(in.to).plus(-1), 1, in.backward)
	t.positions[in.mark] = index{base: t.holding(at)}
	t.values[in.out] = t.values[in.in].item(t.positions[in.mark])
}

// others leaves one item out of an array. A name for the result is filled only when it is used.
func (t *translator) others(in *instruction) {
	v := &value{kind: othersValue, of: t.values[in.in], from: t.position(in.from), array: true,
		library: func() core.Node { return t.env.Library("withoutItem", t.pos) }}
	if in.of.kind != nameNode {
		v = t.declare("others", t.read(v))
	}
	t.values[in.out] = v
}
