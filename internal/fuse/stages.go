package fuse

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

// isStage reports whether node makes a lazy sequence in a way that stage knows.
func isStage(node core.Node) bool {
	switch libraryCall(node) {
	case "map", "mapIndexed", "keep", "filter", "remove", "take", "takeWhile", "drop", "dropWhile":
		return len(node.(*core.Call).Args) == 2
	}
	return false
}

func isRange(node core.Node) bool {
	return libraryCall(node) == "range" && len(node.(*core.Call).Args) <= 3
}

// feed returns the loop that gives take the items of coll.
func (f *fuser) feed(coll core.Node, take sink) core.Node {
	for isStage(coll) {
		call := coll.(*core.Call)
		take = f.stage(libraryName(call.Callee), call.Args[0], take)
		coll = call.Args[1]
	}
	item := &variable{}
	body := take(item)
	if isRange(coll) {
		loop := f.counting(coll.(*core.Call).Args)
		loop.Var, loop.Body = item.binding, f.block(body...)
		return loop
	}
	if len(f.checks) > 0 || f.guard != nil {
		coll = f.ref(f.bind("coll", coll))
	}
	return f.walking(coll, item, body)
}

// walking returns the loop that runs body for each item of coll. It indexes arrays rather than
// iterate over them, as V8 leaves a long for…of in code that is ten times slower about half the time.
func (f *fuser) walking(coll core.Node, item *variable, body []core.Node) core.Node {
	run, index := f.temporary("run"), f.temporary("i")
	advance := []core.Node{
		core.NewLet(f.binding(item), &core.Member{At: f.at, Object: f.ref(run), Key: f.ref(index)}),
		f.assign(index, "+=", f.number(1)),
	}
	inner := &core.While{
		At:    f.at,
		Label: &core.Label{},
		Test:  core.NewBinary(f.ref(index), "<", core.NewMember(f.ref(run), "length")),
		Body:  f.block(append(advance, body...)...),
	}
	return &core.ForOf{
		At:     f.at,
		Label:  f.loop,
		Target: run.binding,
		Source: f.library("runsOf", coll),
		Body:   f.block(core.NewLet(index.binding, f.number(0)), inner),
	}
}

// stage returns the sink that does the work of (name operand coll), and passes the results to next.
func (f *fuser) stage(name string, operand core.Node, next sink) sink {
	switch name {
	case "take":
		return f.take(operand, next)
	case "drop":
		return f.drop(operand, next)
	}
	apply := f.callback(name, operand)
	switch name {
	case "map":
		return f.mapping(apply, next)
	case "mapIndexed":
		index := f.bind("index", f.number(0))
		return f.mapping(func(item ...*variable) core.Node { return apply(index, item[0]) },
			func(mapped *variable) []core.Node {
				return append(next(mapped), f.assign(index, "+=", f.number(1)))
			})
	case "keep":
		return f.mapping(apply, f.passing(func(mapped *variable) core.Node {
			return core.NewBinary(f.ref(mapped), "!=", f.constant(core.Null))
		}, next))
	case "filter":
		return f.passing(func(item *variable) core.Node { return apply(item) }, next)
	case "remove":
		return f.passing(func(item *variable) core.Node { return f.not(apply(item)) }, next)
	case "dropWhile":
		isOpen := f.bind("isOpen", f.constant(core.False))
		return f.passing(func(item *variable) core.Node { return f.assign(isOpen, "||=", f.not(apply(item))) }, next)
	default: // takeWhile
		return func(item *variable) []core.Node {
			return append([]core.Node{f.when(f.not(apply(item)), f.stop())}, next(item)...)
		}
	}
}

func (f *fuser) mapping(apply callback, next sink) sink {
	return func(item *variable) []core.Node {
		value, mapped := apply(item), &variable{}
		rest := next(mapped)
		if mapped.binding != nil {
			value = core.NewLet(mapped.binding, f.nameless(value))
		}
		return append([]core.Node{value}, rest...)
	}
}

func (f *fuser) passing(test func(item *variable) core.Node, next sink) sink {
	return func(item *variable) []core.Node {
		return []core.Node{f.when(test(item), next(item)...)}
	}
}

func (f *fuser) take(n core.Node, next sink) sink {
	wanted := f.amount("take", "wanted", n)
	if value, known := numberOf(n); !known || !(value > 0) {
		wantsAny := core.NewBinary(f.ref(wanted), ">", f.number(0))
		if f.guard != nil {
			wantsAny = core.NewBinary(f.guard, "&&", wantsAny)
		}
		f.guard = wantsAny
	}
	return func(item *variable) []core.Node {
		isDone := core.NewBinary(f.assign(wanted, "-=", f.number(1)), "<=", f.number(0))
		return append(next(item), f.when(isDone, f.stop()))
	}
}

func (f *fuser) drop(n core.Node, next sink) sink {
	unwanted := f.amount("drop", "unwanted", n)
	return func(item *variable) []core.Node {
		choice := f.when(core.NewBinary(f.ref(unwanted), ">", f.number(0)), f.assign(unwanted, "-=", f.number(1)))
		choice.Else = f.block(next(item)...)
		return []core.Node{choice}
	}
}

// amount evaluates an operand of caller that must be a number.
func (f *fuser) amount(caller, name string, n core.Node) *variable {
	b := f.bind(name, n)
	if _, known := numberOf(n); !known {
		f.check("checkNumber", core.NewString(f.pos(), caller), f.ref(b))
	}
	return b
}

// counting returns the loop for (range args...), without its variable and body.
func (f *fuser) counting(args []core.Node) *core.Count {
	const start, end, step = 0, 1, 2
	bounds := [...]core.Node{f.number(0), f.number(math.Inf(1)), f.number(1)}
	if len(args) == 1 {
		bounds[end] = args[0]
	} else {
		copy(bounds[:], args)
	}
	var again [len(bounds)]core.Node
	isValid := true
	for i, name := range [...]string{"start", "end", "step"} {
		value, known := numberOf(bounds[i])
		isFinite := !math.IsInf(value, 0) && !math.IsNaN(value)
		isValid = isValid && known && (i == end || isFinite) && (i != step || value != 0)
		if known {
			again[i] = f.number(value)
		} else {
			b := f.bind(name, bounds[i])
			bounds[i], again[i] = f.ref(b), f.ref(b)
		}
	}
	if !isValid {
		f.check("checkRange", again[:]...)
	}
	return &core.Count{At: f.at, Label: f.loop, From: bounds[start], To: bounds[end], Step: bounds[step]}
}

func numberOf(node core.Node) (value float64, known bool) {
	if literal, ok := node.(*core.Literal); ok && literal.Kind == core.Number {
		return literal.Number, true
	}
	return 0, false
}
