package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A recurTarget is a loop form. Its variables are the names in its pairs, so a recur takes
// its arguments apart by the same patterns before it jumps.
type recurTarget struct {
	node  *core.Loop
	pairs []pair
	scope *scope // around the loop
	valid bool
}

func (x *expander) loop(f *reader.Form) core.Node {
	if len(f.Items) < 2 || !isBracketed(f.Items[1]) {
		return x.malformed(f, "[name value ...] body...")
	}
	errors := x.module.errors
	loop := &core.Loop{At: at(f), Label: &core.Label{}}
	recur := &recurTarget{node: loop, pairs: x.pairs(f.Items[1]), scope: x.scope}
	recur.valid = x.module.errors == errors

	s := x.openBody()
	lets := x.bindPairs(f, recur.pairs)
	for _, let := range lets {
		core.PatternBindings(let.(*core.Let).Target, func(b *core.Binding) { loop.Vars = append(loop.Vars, b) })
	}
	x.inLoop(loop.Label, recur, func() { loop.Body = x.body(f, f.Items[2:]) })
	x.closeScope()
	return &core.Block{At: at(f), Hoisted: s.hoisted, Body: append(lets, loop)}
}

func (x *expander) recur(f *reader.Form) core.Node {
	t := x.targets
	for t != nil && t.recur == nil {
		t = t.outer
	}
	args := x.exprs(f.Items[1:])
	switch {
	case t == nil:
		d := source.MisplacedForm.Errorf(f, "recur has no loop form around it")
		if x.fn.parent != nil {
			d.Message += " in the same function"
			d = d.WithHint("a function can call itself by name: in tail position that uses no stack")
		}
		return x.fail(d)
	case !t.recur.valid:
		return undefined(f)
	case len(args) != len(t.recur.pairs):
		return x.fail(source.ArgumentCount.Errorf(f, "recur gives %s, but its loop binds %d", plural(len(args), "value"), len(t.recur.pairs)).
			WithNote(t.recur.node.Position(), "the loop is here"))
	case slices.ContainsFunc(t.recur.pairs, func(p pair) bool { return !p.target.isName() || p.target.discards() }):
		return x.recurThroughPatterns(f, t.recur, args)
	}
	return &core.Recur{At: at(f), Loop: t.recur.node, Args: args}
}

func (x *expander) recurThroughPatterns(f *reader.Form, recur *recurTarget, args []core.Node) core.Node {
	// A default may have effects, so then every argument is evaluated before any is taken apart.
	var body []core.Node
	for i, arg := range args {
		if _, constant := arg.(*core.Literal); !constant && len(args) > 1 {
			held := x.temporary("next", arg.Position())
			body, args[i] = append(body, core.NewLet(held, arg)), core.NewRef(held.Pos, held)
		}
	}
	inner := x.scope
	x.scope = recur.scope
	x.openScope()
	jump := &core.Recur{At: at(f), Loop: recur.node}
	for i := range recur.pairs {
		t := &recur.pairs[i].target
		if t.isName() && !t.discards() && !slices.ContainsFunc(recur.pairs[i:], func(p pair) bool { return p.target.hasDefault() }) {
			jump.Args = append(jump.Args, args[i])
			continue
		}
		let := &core.Let{At: at(f), Init: args[i], Target: x.bindLocal(t, core.Variable)}
		body = append(body, let)
		core.PatternBindings(let.Target, func(b *core.Binding) {
			b.Marked = true
			jump.Args = append(jump.Args, core.NewRef(f.Pos, b))
		})
	}
	x.scope = inner
	return core.NewBlock(f.Pos, append(body, jump)...)
}

func (x *expander) while(f *reader.Form) core.Node {
	if !x.operands(f, 1, unlimited, "test body...") {
		return undefined(f)
	}
	loop := &core.While{At: at(f), Label: &core.Label{}}
	x.inLoop(loop.Label, nil, func() {
		loop.Test = x.test(f.Items[1])
		loop.Body = x.body(f, f.Items[2:])
	})
	x.discard(loop.Body)
	return loop
}

// loopBody binds the loop's own names and expands its body.
func (x *expander) loopBody(f *reader.Form, label *core.Label, names *reader.Form) (bound core.Pattern, body core.Node) {
	x.openScope()
	if names != nil {
		t := x.bindingPattern(names)
		bound = x.bindLocal(&t, core.Variable)
	}
	x.inLoop(label, nil, func() { body = x.body(f, f.Items[2:]) })
	x.discard(body)
	x.closeScope()
	return bound, body
}

func (x *expander) forOf(f *reader.Form) core.Node {
	if len(f.Items) < 2 {
		return x.malformed(f, "[name iterable] body...")
	}
	bindings := f.Items[1]
	if !isBracketed(bindings) || len(bindings.Items) != 2 {
		return x.errorf(source.MalformedForm, bindings, "the bindings of %s are written [name iterable]", f.Items[0].Text)
	}
	loop := x.iterate(f, x.expr(bindings.Items[1]))
	if loop.Await = f.IsCall("for-await-of"); loop.Await {
		x.checkAwait(f)
	}
	return loop
}

func (x *expander) iterate(f *reader.Form, items core.Node) *core.ForOf {
	loop := &core.ForOf{At: at(f), Label: &core.Label{}, Source: items}
	loop.Target, loop.Body = x.loopBody(f, loop.Label, f.Items[1].Items[0])
	return loop
}

func (x *expander) forForm(f *reader.Form) core.Node {
	loop := x.forLoop(f)
	x.checkLoopValue(f, loop, false)
	return loop
}

func (x *expander) forLoop(f *reader.Form) core.Node {
	if len(f.Items) < 2 {
		return x.malformed(f, "[name items] body...")
	}
	bindings := f.Items[1]
	if !isBracketed(bindings) || len(bindings.Items) < 2 {
		return x.malformedBounds(bindings)
	}
	name, bounds := bindings.Items[0], bindings.Items[1:]
	x.checkForClauses(bounds[1:])
	if len(bounds) == 2 && (bounds[0].Is("in") || bounds[0].Is("of")) {
		x.hintIfUnbound(bounds[0], "write (for ["+show(name)+" "+show(bounds[1])+"] body...)")
	} else if len(bounds) == 3 && bounds[1].Kind == reader.Symbol {
		x.hintIfUnbound(bounds[1], "for binds one name: to walk two collections, put one for inside another")
	}
	if len(bounds) == 1 && bounds[0].Kind != reader.Tag && (bounds[0].Kind != reader.Number || plainName(name) == nil) {
		items := x.expr(bounds[0])
		if !isCollection(bounds[0]) || bounds[0].Kind == reader.Map {
			items = core.NewCall(x.libraryRef(x.loopItems(f), bounds[0].Pos), items)
		}
		return x.iterate(f, items)
	}
	loop := &core.Count{At: at(f), From: core.NewNumber(f.Pos, 0)}
	setup, ok := x.bounds(loop, bounds)
	if !ok || plainName(name) == nil {
		return x.malformedBounds(bindings)
	}
	x.countingBody(f, loop, name)
	if setup == nil {
		return loop
	}
	return sequence(f, setup, loop)
}

func (x *expander) malformedBounds(bindings *reader.Form) core.Node {
	return x.errorf(source.MalformedForm, bindings, "the bindings of for are written [x items], [i start end step?] or [i from: start to: end by: step]")
}

func isTag(f *reader.Form) bool { return f.Kind == reader.Tag }

// bounds fills in the limits of loop. Tags out of order need setup, to be evaluated as written.
func (x *expander) bounds(loop *core.Count, forms []*reader.Form) (setup []core.Node, ok bool) {
	slots := []*core.Node{&loop.From, &loop.To, &loop.Step}
	if !slices.ContainsFunc(forms, isTag) {
		if len(forms) == 1 {
			slots = slots[1:]
		}
		for i, f := range forms[:min(len(forms), len(slots))] {
			*slots[i] = x.expr(f)
		}
		return nil, len(forms) <= len(slots)
	}
	var written []int
	for tagged := range slices.Chunk(forms, 2) {
		slot := slices.Index([]string{"from", "to", "by"}, tagged[0].Text)
		if len(tagged) < 2 || !isTag(tagged[0]) || isTag(tagged[1]) || slot < 0 || slices.Contains(written, slot) {
			return nil, false
		}
		*slots[slot], written = x.expr(tagged[1]), append(written, slot)
	}
	for _, slot := range written {
		if _, constant := (*slots[slot]).(*core.Literal); !constant && !slices.IsSorted(written) {
			held := x.temporary("bound", (*slots[slot]).Position())
			setup, *slots[slot] = append(setup, core.NewLet(held, *slots[slot])), core.NewRef(held.Pos, held)
		}
	}
	return setup, loop.To != nil
}

func (x *expander) countingBody(f *reader.Form, loop *core.Count, name *reader.Form) {
	loop.Label = &core.Label{}
	counter, body := x.loopBody(f, loop.Label, name)
	loop.Var, _ = counter.(*core.Binding)
	loop.Body = body
}

// repeat is a loop if it has a body, and otherwise the library's function.
func (x *expander) repeat(f *reader.Form) core.Node {
	if len(f.Items) < 3 {
		return x.call(f, x.headOf(f))
	}
	x.logSyntax(f.Items[0])
	loop := &core.Count{At: at(f), From: core.NewNumber(f.Pos, 0), To: x.expr(f.Items[1])}
	x.countingBody(f, loop, nil)
	return loop
}
