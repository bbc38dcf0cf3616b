package match

import (
	"cmp"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// either lowers alternatives without repeating what follows them: a variable holds the number
// of the one that matched, and each name picks its value by that number.
func (t *translator) either(in *instruction) {
	alternatives := make([][]step, len(in.alternatives))
	if slices.ContainsFunc(in.alternatives, takesApart) {
		t.shorten(t.values[in.in]) // now, since a variable that one alternative set would be missing in the next
	}
	for i, code := range in.alternatives {
		alternatives[i] = t.translate(code)
	}
	exports := t.needed(in)
	if len(exports) == 0 && !t.exhaustive(in) {
		test := t.holds(alternatives[0])
		for _, steps := range alternatives[1:] {
			test = core.NewBinary(test, "||", t.holds(steps))
		}
		t.test(test)
		return
	}

	for i := range alternatives {
		alternatives[i] = t.hoist(alternatives[i])
	}
	choice := t.temporary("choice")
	if t.exhaustive(in) {
		t.everyAlternative(choice, alternatives)
	} else {
		t.firstAlternative(choice, alternatives)
	}
	for _, e := range exports {
		chosen := &value{kind: chosenValue, of: t.holding(choice)}
		for _, r := range e.from {
			chosen.options = append(chosen.options, t.values[r])
		}
		if !slices.ContainsFunc(e.from, func(r register) bool { return r != in.in }) {
			chosen = t.values[in.in]
		}
		t.values[e.to] = chosen
	}
}

func takesApart(code []instruction) bool {
	return slices.ContainsFunc(code, func(in instruction) bool {
		return in.op == opShape || in.op == opEither || in.op == opNot || in.op == opCase || in.op == opString
	})
}

// hoist declares the variables of an alternative ahead of it, where later steps can see them.
func (t *translator) hoist(steps []step) []step {
	var rest []step
	for _, s := range steps {
		switch {
		case s.kind == letStep:
			t.steps = append(t.steps, step{kind: letStep, binding: s.binding})
			if s.node == nil {
				continue
			}
			s = step{kind: doStep, node: t.set(s.binding, s.node)}
		case s.kind == loopStep && s.loop.binding != nil:
			t.steps = append(t.steps, step{kind: letStep, binding: s.loop.binding})
		}
		rest = append(rest, s)
	}
	return rest
}

func (t *translator) firstAlternative(choice *core.Binding, alternatives [][]step) {
	number := t.number(-1)
	for i, steps := range slices.Backward(alternatives) {
		for _, s := range steps {
			if s.kind == loopStep && s.loop.binding != nil {
				counter := t.temporary("i")
				s.loop.binding, s.loop.while = counter, t.enter(s.loop, counter)
			}
		}
		number = &core.If{At: t.at(), Test: t.holds(steps), Then: t.number(i), Else: number}
	}
	t.steps = append(t.steps, step{kind: letStep, binding: choice, node: number})
	t.test(core.NewBinary(t.ref(choice), ">=", t.number(0)))
}

// everyAlternative loops over the alternatives. Their own loops must also surround what follows,
// so they share them: the nth loop of the result acts as the nth loop of the current alternative,
// or makes one pass if that has fewer.
func (t *translator) everyAlternative(choice *core.Binding, alternatives [][]step) {
	t.steps = append(t.steps, step{kind: loopStep, loop: &loop{binding: choice, from: t.number(0), to: t.number(len(alternatives))}})
	isLoop := func(s step) bool { return s.kind == loopStep }
	for {
		count := len(alternatives)
		tests, loops := make([]core.Node, count), make([]*loop, count)
		tested, looped := false, false
		for i, steps := range alternatives {
			at := slices.IndexFunc(steps, isLoop)
			if at < 0 {
				at, alternatives[i], loops[i] = len(steps), nil, &loop{from: t.number(0), to: t.number(1)}
			} else {
				alternatives[i], loops[i], looped = steps[at+1:], steps[at].loop, true
			}
			tests[i], tested = t.holds(steps[:at]), tested || at > 0
		}
		if tested {
			t.test(t.pick(choice, tests))
		}
		if !looped {
			return
		}
		t.steps = append(t.steps, step{kind: loopStep, loop: t.sharedLoop(choice, loops)})
	}
}

func (t *translator) sharedLoop(choice *core.Binding, loops []*loop) *loop {
	counter := t.temporary("i")
	var from, to, stride, while []core.Node
	for _, l := range loops {
		from, to = append(from, l.from), append(to, l.to)
		stride = append(stride, cmp.Or(l.stride, t.number(1)))
		while = append(while, t.enter(l, counter))
	}
	shared := &loop{binding: counter, from: t.pick(choice, from), to: t.pick(choice, to), while: t.pick(choice, while)}
	if slices.ContainsFunc(loops, func(l *loop) bool { return l.stride != nil }) {
		shared.stride = t.pick(choice, stride)
	}
	return shared
}
