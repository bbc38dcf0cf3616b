package fuse

import "github.com/hqlc/hqlc/internal/core"

// A consumer builds the code of a call that reads its last operand.
type consumer func(f *fuser, args []core.Node) core.Node

// consumerOf returns the consumer for a call of the named function, or nil if there is none.
func consumerOf(name string, args []core.Node) consumer {
	switch n := len(args); {
	case (name == "vec" || name == "doall") && n == 1, name == "into" && n == 2 && isEmptyArray(args[0]):
		return (*fuser).collect
	case name == "count" && n == 1:
		return (*fuser).count
	case name == "first" && n == 1:
		return (*fuser).first
	case name == "reduce" && n == 3:
		return (*fuser).reduce
	case name == "reduce" && n == 2:
		return (*fuser).reduceFromFirst
	case name == "some" && n == 2:
		return (*fuser).some
	case name == "every" && n == 2:
		return (*fuser).every
	case name == "runBang" && n == 2:
		return (*fuser).runEach
	}
	return nil
}

func isEmptyArray(node core.Node) bool {
	array, ok := node.(*core.Array)
	return ok && len(array.Items) == 0
}

func (f *fuser) collect(args []core.Node) core.Node {
	all := f.bind("all", &core.Array{At: f.at})
	return f.run(args[len(args)-1], func(item *variable) []core.Node {
		return []core.Node{core.NewCall(core.NewMember(f.ref(all), "push"), f.ref(item))}
	}, f.ref(all))
}

func (f *fuser) count(args []core.Node) core.Node {
	total := f.bind("total", f.number(0))
	return f.run(args[0], func(*variable) []core.Node {
		return []core.Node{f.assign(total, "+=", f.number(1))}
	}, f.ref(total))
}

func (f *fuser) runEach(args []core.Node) core.Node {
	action := f.callback("runBang", args[0])
	return f.run(args[1], func(item *variable) []core.Node {
		return []core.Node{action(item)}
	}, f.constant(core.Null))
}

func (f *fuser) reduce(args []core.Node) core.Node {
	step := f.callback("reduce", args[0])
	acc := f.bind("acc", args[1])
	return f.run(args[2], func(item *variable) []core.Node {
		return f.accumulate(acc, step(acc, item))
	}, f.ref(acc))
}

func (f *fuser) reduceFromFirst(args []core.Node) core.Node {
	step := f.reusableCallback("reduce", args[0])
	acc, started := f.bind("acc", nil), f.bind("started", f.constant(core.False))
	return f.run(args[1], func(item *variable) []core.Node {
		choice := f.when(f.ref(started), f.accumulate(acc, step(acc, item))...)
		choice.Else = f.block(f.assign(acc, "=", f.ref(item)), f.assign(started, "=", f.constant(core.True)))
		return []core.Node{choice}
	}, &core.If{At: f.at, Test: f.ref(started), Then: f.ref(acc), Else: step()})
}

func (f *fuser) accumulate(acc *variable, value core.Node) []core.Node {
	store := f.assign(acc, "=", f.nameless(value))
	if !mayBeReduced(value) {
		return []core.Node{store}
	}
	unwrap := f.assign(acc, "=", f.library("unreduced", f.ref(acc)))
	return []core.Node{store, f.when(f.library("isReduced", f.ref(acc)), unwrap, f.stop())}
}

// mayBeReduced reports whether the value of node might be a wrapper that ends a reduce.
func mayBeReduced(node core.Node) bool {
	switch n := node.(type) {
	case nil, *core.Literal, *core.Template, *core.Unary, *core.Array:
		return false
	case *core.Binary:
		return n.Op == "&&" || n.Op == "||" || n.Op == "??"
	case *core.If:
		return mayBeReduced(n.Then) || mayBeReduced(n.Else)
	case *core.Phase:
		return mayBeReduced(n.RunTime)
	case *core.Block:
		return len(n.Body) > 0 && mayBeReduced(n.Body[len(n.Body)-1])
	}
	return true
}

// search feeds coll to a sink that may give an answer. If it gives none, the value is fallback.
func (f *fuser) search(coll core.Node, fallback core.LiteralKind, take sink) core.Node {
	f.whole = &core.Label{}
	return &core.Labeled{At: f.at, Label: f.whole, Body: f.run(coll, take, f.constant(fallback))}
}

func (f *fuser) answer(value core.Node) core.Node {
	return &core.Exit{At: f.at, Label: f.whole, Value: value}
}

func (f *fuser) first(args []core.Node) core.Node {
	return f.search(args[0], core.Undefined, func(item *variable) []core.Node {
		return []core.Node{f.answer(f.ref(item))}
	})
}

func (f *fuser) some(args []core.Node) core.Node {
	test := f.callback("some", args[0])
	return f.search(args[1], core.Null, func(item *variable) []core.Node {
		found := f.temporary("found")
		return []core.Node{core.NewLet(found.binding, f.nameless(test(item))), f.when(f.ref(found), f.answer(f.ref(found)))}
	})
}

func (f *fuser) every(args []core.Node) core.Node {
	test := f.callback("every", args[0])
	return f.search(args[1], core.True, func(item *variable) []core.Node {
		return []core.Node{f.when(f.not(test(item)), f.answer(f.constant(core.False)))}
	})
}
