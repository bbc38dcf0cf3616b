package fuse

import "github.com/hqlc/hqlc/internal/core"

// A fuser builds the code of one settled call that reads its last operand.
type fuser struct {
	site
	name  string
	args  []core.Node
	loop  *core.Label
	whole *core.Label // of all the code, once a search has left it with an answer
	out   []core.Node
}

// consumerOf returns what builds the code of a call and gives its value, or nil.
func consumerOf(name string, count int) func(*fuser) core.Node {
	switch {
	case count == 1 && (name == "vec" || name == "doall"):
		return (*fuser).collect
	case count == 1 && name == "count":
		return (*fuser).count
	case count == 1 && name == "first":
		return (*fuser).first
	case count == 1 && name == "last":
		return (*fuser).last
	case count == 1 && name == "toSet":
		return (*fuser).toSet
	case count == 1 && name == "frequencies":
		return (*fuser).frequencies
	case count == 1 && (name == "reverse" || name == "sort"), count == 2 && name == "sort":
		return (*fuser).collectFirst
	case count == 2 && name == "strJoin":
		return (*fuser).join
	case count >= 2 && name == "apply":
		return (*fuser).applyToAll
	case count == 2 && (name == "some" || name == "every" || name == "notEvery" || name == "notAny"):
		return (*fuser).search
	case count == 2 && name == "runBang":
		return (*fuser).runEach
	case count == 2 && name == "groupBy":
		return (*fuser).groupBy
	case count == 2 && name == "reduce":
		return (*fuser).reduceFromFirst
	case count == 3 && name == "reduce":
		return (*fuser).reduce
	}
	return nil
}

// consume returns a loop that does what the call of a consumer does, or nil.
func (s site) consume(name string, args []core.Node) core.Node {
	switch {
	case name == "someOrIsSome" && len(args) == 2:
		name = "some"
	case name == "into" && len(args) == 2 && isEmptyArray(args[0]) && s.isPipeline(args[1]):
		name, args = "vec", args[1:]
	case (name == "into" || name == "transduce") && len(args) > 2:
		name, args = s.withoutTransducer(name, args)
	}
	build := consumerOf(name, len(args))
	if build == nil || !s.isWorthALoop(name, args) {
		return nil
	}
	return s.repeated(func() core.Node {
		f := &fuser{site: s, name: name, loop: &core.Label{}}
		f.args = s.settleCall(s.helper(name, args...), consumed, &f.out).Args
		result := build(f)
		code := s.sequence(append(f.out, result)...)
		if f.whole != nil {
			return &core.Labeled{At: s.here(), Label: f.whole, Body: code}
		}
		return code
	})
}

func isEmptyArray(n core.Node) bool {
	array, ok := n.(*core.Array)
	return ok && len(array.Items) == 0
}

// isWorthALoop reports whether a loop would spare the named consumer a sequence, or a call for each item.
func (s site) isWorthALoop(name string, args []core.Node) bool {
	coll := args[len(args)-1]
	if s.isPipeline(coll) {
		return name != "count" || !s.mayBeRange(coll)
	}
	if !core.SignatureOf(s.definition(name)).Role(0, len(args)).IsCallback() || name == "apply" || name == "sort" {
		return false
	}
	_, isLiteral := args[0].(*core.Function)
	return isLiteral || isCombinator(args[0]) || s.isConstantFunction(args[0]) || s.callbackFunction(args[0]) != nil
}

// mayBeRange reports whether a pipeline has no stage but range, whose count takes constant time.
func (p *pass) mayBeRange(n core.Node) bool {
	switch n := withoutFreezing(n).(type) {
	case *core.Ref:
		return p.mayBeRange(p.movedTo(n))
	case *core.Block:
		return p.mayBeRange(n.Body[len(n.Body)-1])
	case *core.Call:
		if parts := p.composition(n); parts != nil {
			return p.mayBeRange(parts[0])
		}
		if f := p.ownFunction(n.Callee); f != nil {
			return p.mayBeRange(f.Body)
		}
		return core.LibraryName(n.Callee) == "range"
	}
	return false
}

func (f *fuser) variable(name string, value core.Node) *core.Ref {
	return f.declare(name, value, &f.out)
}

// each adds the loop.
func (f *fuser) each(take sink) {
	loop := f.feed(f.args[len(f.args)-1], f.loop, take)
	f.out = append(f.out, loop...)
}

// eachDo adds a loop whose pass is one form.
func (f *fuser) eachDo(form func(item *variable) core.Node) {
	f.each(func(item *variable) []core.Node { return []core.Node{form(item)} })
}

func (f *fuser) collect() core.Node {
	all := f.variable("all", f.array())
	f.eachDo(func(item *variable) core.Node { return f.method(all, "push", f.use(item)) })
	return all
}

func (f *fuser) toSet() core.Node {
	all := f.variable("all", f.construct("Set"))
	f.eachDo(func(item *variable) core.Node { return f.method(all, "add", f.use(item)) })
	return all
}

func (f *fuser) count() core.Node {
	total := f.variable("total", f.number(0))
	f.eachDo(func(*variable) core.Node { return f.add(total, 1) })
	return total
}

func (f *fuser) last() core.Node {
	latest := f.variable("latest", f.constant(core.Null))
	f.eachDo(func(item *variable) core.Node { return f.assign(latest, "=", f.use(item)) })
	return latest
}

func (f *fuser) runEach() core.Node {
	f.eachDo(func(item *variable) core.Node { return f.callBack(f.args[0], item) })
	return f.constant(core.Null)
}

func (f *fuser) frequencies() core.Node {
	counts := f.variable("counts", f.method(f.global("Object"), "create", f.constant(core.Null)))
	f.eachDo(func(item *variable) core.Node {
		sofar := f.binary(f.index(counts, f.use(item)), "??", f.number(0))
		return f.assign(f.index(counts, f.use(item)), "=", f.binary(sofar, "+", f.number(1)))
	})
	return f.method(f.global("Object"), "setPrototypeOf", counts, f.index(f.global("Object"), f.text("prototype")))
}

func (f *fuser) groupBy() core.Node {
	groups := f.variable("groups", f.construct("Map"))
	f.each(func(item *variable) (out []core.Node) {
		key := f.declare("key", f.callBack(f.args[0], item), &out)
		group := f.declare("group", f.method(groups, "get", key), &out)
		return append(out, f.choose(group, f.method(group, "push", f.use(item)), f.method(groups, "set", key, f.array(f.use(item)))))
	})
	return groups
}

func (f *fuser) reduce() core.Node {
	acc := f.variable("acc", f.args[1])
	f.each(func(item *variable) []core.Node { return f.accumulate(acc, item) })
	return acc
}

func (f *fuser) reduceFromFirst() core.Node {
	// It starts as a number, so that engines need not box the sums of a numeric reduce.
	acc, started := f.variable("acc", f.number(0)), f.variable("started", f.constant(core.False))
	f.eachDo(func(item *variable) core.Node {
		return f.choose(started, f.sequence(f.accumulate(acc, item)...),
			f.sequence(f.assign(acc, "=", f.use(item)), f.assign(started, "=", f.constant(core.True))))
	})
	return f.choose(started, acc, core.NewCall(f.args[0]))
}

func (f *fuser) accumulate(acc *core.Ref, item *variable) []core.Node {
	acc.Binding.Assigned = true
	pass := f.applied(f.args[0], holding(acc), item)
	if contains(isChange, pass) {
		f.own(acc.Binding, pass, nil, &f.out)
	}
	value := f.visit(pass)
	store := f.assign(acc, "=", value)
	if !mayBeReduced(value) {
		return []core.Node{store}
	}
	isDone := f.binary(f.hasType(acc, "object"), "&&", f.helper("isReduced", acc))
	return []core.Node{store, f.when(isDone, f.assign(acc, "=", f.helper("unreduced", acc)), f.exit(f.loop, nil))}
}

// mayBeReduced reports whether the value of n might be a wrapper that ends a reduce.
func mayBeReduced(n core.Node) bool {
	switch n := n.(type) {
	case nil, *core.Literal, *core.Template, *core.Unary, *core.Array:
		return false
	case *core.Binary:
		return n.Op == "&&" || n.Op == "||" || n.Op == "??" || n.Op == ","
	case *core.If:
		return mayBeReduced(n.Then) || mayBeReduced(n.Else)
	case *core.Block:
		return len(n.Body) > 0 && mayBeReduced(n.Body[len(n.Body)-1])
	case *core.Call:
		name := core.LibraryName(n.Callee)
		return name != "max" && name != "min"
	}
	return true
}

// answer ends a search with value.
func (f *fuser) answer(value core.Node) core.Node {
	if f.whole == nil {
		f.whole = &core.Label{}
	}
	return f.exit(f.whole, value)
}

func (f *fuser) first() core.Node {
	f.eachDo(func(item *variable) core.Node { return f.answer(f.use(item)) })
	return f.constant(core.Undefined)
}

func (f *fuser) search() core.Node {
	stopped, exhausted := core.False, core.True
	switch f.name {
	case "notEvery":
		stopped, exhausted = exhausted, stopped
	case "some":
		exhausted = core.Null
	}
	f.each(func(item *variable) (out []core.Node) {
		switch test := f.callBack(f.args[0], item); f.name {
		case "some":
			found := f.declare("found", test, &out)
			return append(out, f.when(found, f.answer(found)))
		case "notAny":
			return []core.Node{f.when(test, f.answer(f.constant(stopped)))}
		default:
			return []core.Node{f.when(f.not(test), f.answer(f.constant(stopped)))}
		}
	})
	return f.constant(exhausted)
}
