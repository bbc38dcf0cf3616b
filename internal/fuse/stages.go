package fuse

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
)

// A sink gives the statements that take one item. It is used once.
type sink func(item *variable) []core.Node

// maxWindow is the most items that a fused partition holds, each in a variable.
const maxWindow = 8

// isStage reports whether n makes a lazy sequence in a way that feed knows.
func isStage(n core.Node) bool {
	switch name, args := libraryCallOf(n); name {
	case "cons", "drop", "dropWhile", "filter", "iterate", "keep", "keepIndexed", "mapIndexed", "mapcat", "remove", "take", "takeWhile":
		return len(args) == 2
	case "distinct", "repeatedly", "repeating":
		return len(args) == 1
	case "map":
		return len(args) == 2 || len(args) == 3
	case "range":
		return len(args) <= 3
	case "concat":
		return true
	case "partition":
		return (len(args) == 2 || len(args) == 3) && isWindowSize(args[0]) && isWindowSize(args[len(args)-2])
	}
	return false
}

func isWindowSize(n core.Node) bool {
	size, _ := numberOf(n)
	return 1 <= size && size <= maxWindow && size == math.Trunc(size)
}

// feed returns the statements that give next the items of a settled pipeline. Their loop has the
// label, by which a stage that is done leaves it before another item is read.
func (p *pass) feed(pipeline core.Node, loop *core.Label, next sink) (out []core.Node) {
	s := p.at(pipeline)
	name, args := libraryCallOf(pipeline)
	switch name {
	case "":
		return s.walk(pipeline, loop, next)
	case "range", "iterate", "repeating", "repeatedly":
		return s.generate(name, args, loop, next)
	case "concat":
		colls := s.declare("colls", s.array(args...), &out)
		return append(out, s.walk(colls, loop, func(coll *variable) []core.Node { return s.feedFrom(s.use(coll), next) })...)
	case "take":
		return s.take(args[0], args[1], loop, next)
	case "map":
		if len(args) == 3 {
			next = s.zipping(args[0], args[2], loop, next, &out)
			return append(out, p.feed(args[1], loop, next)...)
		}
	}
	next = s.stage(name, args, loop, next, &out)
	return append(out, p.feed(args[len(args)-1], loop, next)...)
}

// feedFrom is feed for a collection that is still to be settled, in a loop of its own.
func (p *pass) feedFrom(coll core.Node, next sink) (out []core.Node) {
	pipeline := p.settle(coll, consumed, &out)
	return append(out, p.feed(pipeline, &core.Label{}, next)...)
}

// stage returns the sink that does the work of (name args...) and passes the results to next. It
// adds the variables that it needs to state.
func (s site) stage(name string, args []core.Node, loop *core.Label, next sink, state *[]core.Node) sink {
	apply := func(item *variable) core.Node { return s.callBack(args[0], item) }
	if name == "mapIndexed" || name == "keepIndexed" {
		index := s.declare("index", s.number(-1), state)
		apply = func(item *variable) core.Node {
			return s.sequence(s.add(index, 1), s.callBack(args[0], holding(index), item))
		}
	}
	switch name {
	case "map", "mapIndexed":
		return s.mapping(apply, next)
	case "keep", "keepIndexed":
		isSome := func(item *variable) core.Node { return s.binary(s.use(item), "!=", s.constant(core.Null)) }
		return s.mapping(apply, s.passing(isSome, next))
	case "mapcat":
		return func(item *variable) []core.Node { return s.feedFrom(s.applied(args[0], item), next) }
	case "filter":
		return s.passing(apply, next)
	case "remove":
		return s.passing(func(item *variable) core.Node { return s.not(apply(item)) }, next)
	case "takeWhile":
		return func(item *variable) []core.Node {
			return append([]core.Node{s.when(s.not(apply(item)), s.exit(loop, nil))}, next(item)...)
		}
	case "dropWhile":
		isOpen := s.declare("isOpen", s.constant(core.False), state)
		return s.passing(func(item *variable) core.Node { return s.assign(isOpen, "||=", s.not(apply(item))) }, next)
	case "drop":
		unwanted := s.declare("unwanted", args[0], state)
		return func(item *variable) []core.Node {
			return []core.Node{s.choose(s.binary(unwanted, ">", s.number(0)), s.add(unwanted, -1), s.sequence(next(item)...))}
		}
	case "distinct":
		seen := s.declare("seen", s.construct("Set"), state)
		return func(item *variable) []core.Node {
			rest := next(item)
			return []core.Node{s.when(s.not(s.method(seen, "has", s.use(item))),
				append([]core.Node{s.method(seen, "add", s.use(item))}, rest...)...)}
		}
	default: // partition
		size, _ := numberOf(args[0])
		return s.windows(int(size), args[len(args)-2], next, state)
	}
}

func (s site) mapping(apply func(*variable) core.Node, next sink) sink {
	return func(item *variable) []core.Node { return s.yield(apply(item), next) }
}

// yield gives next the value of a form as an item.
func (s site) yield(value core.Node, next sink) []core.Node {
	item := &variable{}
	rest := next(item)
	if item.binding != nil {
		value = core.NewLet(item.binding, s.nameless(value))
	}
	return append([]core.Node{value}, rest...)
}

func (s site) passing(test func(*variable) core.Node, next sink) sink {
	return func(item *variable) []core.Node { return []core.Node{s.when(test(item), next(item)...)} }
}

func (s site) take(n, source core.Node, loop *core.Label, next sink) (out []core.Node) {
	wanted := s.declare("wanted", n, &out)
	taking := s.feed(source, loop, func(item *variable) []core.Node {
		return append(next(item), s.when(s.binary(s.add(wanted, -1), "<=", s.number(0)), s.exit(loop, nil)))
	})
	if value, _ := numberOf(n); value > 0 {
		return append(out, taking...)
	}
	return append(out, s.when(s.binary(wanted, ">", s.number(0)), taking...))
}

// zipping is the stage of (map f _ other).
func (s site) zipping(f, other core.Node, loop *core.Label, next sink, state *[]core.Node) sink {
	w := s.newWalker(other, state)
	*state = append(*state, w.open())
	return func(item *variable) []core.Node {
		partner := &variable{}
		rest := s.yield(s.callBack(f, item, partner), next)
		return append([]core.Node{s.when(s.not(w.advance()), s.exit(loop, nil)), core.NewLet(s.use(partner).Binding, w.item())}, rest...)
	}
}

// windows is the stage of partition. The latest items are shifted along a row of variables.
func (s site) windows(size int, step core.Node, next sink, state *[]core.Node) sink {
	row := make([]core.Node, size)
	for i := range row {
		row[i] = s.declare("held", nil, state)
	}
	missing := s.declare("missing", s.number(float64(size)), state)
	return func(item *variable) (out []core.Node) {
		for i, later := range append(row[1:size:size], s.use(item)) {
			out = append(out, s.assign(row[i], "=", later))
		}
		emit := append([]core.Node{s.assign(missing, "=", step)}, s.yield(s.array(row...), next)...)
		return append(out, s.when(s.binary(s.add(missing, -1), "===", s.number(0)), emit...))
	}
}

// generate returns the loop of a source that computes its items.
func (s site) generate(name string, args []core.Node, loop *core.Label, next sink) (out []core.Node) {
	var pass []core.Node
	switch name {
	case "range":
		item := &variable{}
		body := s.sequence(next(item)...)
		start, end, step := s.bounds(args)
		return []core.Node{&core.Count{At: s.here(), Label: loop, Var: item.binding, From: start, To: end, Step: step, Body: body}}
	case "iterate":
		latest := s.declare("latest", args[1], &out)
		pass = append(s.yield(latest, next), s.assign(latest, "=", s.callBack(args[0], holding(latest))))
	case "repeating":
		pass = s.yield(args[0], next)
	default:
		pass = s.yield(s.callBack(args[0]), next)
	}
	return append(out, &core.While{At: s.here(), Label: loop, Test: s.constant(core.True), Body: s.sequence(pass...)})
}

// walk returns the loop over the collection in the temporary run.
func (s site) walk(run core.Node, loop *core.Label, next sink) (out []core.Node) {
	w := s.newWalker(run, &out)
	return append(out, w.open(), &core.While{At: s.here(), Label: loop, Test: w.advance(), Body: s.sequence(s.yield(w.item(), next)...)})
}

// A walker goes through a collection of any kind as fast as a loop goes through an array. An array is
// walked by index, and anything else comes from a reader through an array of one item. It does not
// use for…of, which V8 leaves in code that is ten times slower about half the time.
type walker struct {
	site
	run, read, index core.Node
}

// newWalker takes over the temporary run, which holds the collection.
func (s site) newWalker(run core.Node, state *[]core.Node) walker {
	return walker{s, run, s.declare("read", s.constant(core.Null), state), s.declare("i", s.number(-1), state)}
}

func (w walker) open() core.Node {
	return w.choose(w.not(w.isArray(w.run)),
		w.comma(w.assign(w.read, "=", w.helper("reader", w.run)), w.assign(w.run, "=", w.array())), nil)
}

// advance moves to the next item, and is truthy if there is one. After that it must not run again.
func (w walker) advance() core.Node {
	refill := w.assign(w.site.index(w.run, w.assign(w.index, "=", w.number(0))), "=", core.NewCall(w.read))
	return w.binary(w.binary(w.add(w.index, 1), "<", w.length(w.run)), "||",
		w.binary(w.read, "&&", w.binary(refill, "!==", w.definition("END"))))
}

func (w walker) item() core.Node { return w.site.index(w.run, w.index) }
