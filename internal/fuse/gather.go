package fuse

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// These consumers gather the items, or what they can make of them unseen, and leave the rest to the library.

// collectFirst is for a function that reads all the items before it does anything else.
func (f *fuser) collectFirst() core.Node {
	return f.helper(f.name, append(slices.Clip(f.args[:len(f.args)-1]), f.collect())...)
}

// applyToAll is collectFirst for apply. Where its function just folds numbers, the leading ones need no array.
func (f *fuser) applyToAll() core.Node {
	if name := core.LibraryName(f.args[0]); len(f.args) > 2 || name != "max" && name != "min" && name != "operatorAdd" {
		return f.collectFirst()
	}
	acc, started := f.variable("acc", f.number(0)), f.variable("started", f.constant(core.False))
	others := f.variable("others", f.constant(core.Null))
	f.eachDo(func(item *variable) core.Node {
		folded := f.choose(started, f.callBack(f.args[0], holding(acc), item), f.use(item))
		list := f.assign(others, "??=", f.choose(started, f.array(acc), f.array()))
		return f.choose(f.binary(f.hasType(f.use(item), "number"), "&&", f.not(others)),
			f.sequence(f.assign(acc, "=", folded), f.assign(started, "=", f.constant(core.True))),
			f.method(list, "push", f.use(item)))
	})
	general := f.helper("apply", f.args[0], f.binary(others, "??", f.array()))
	return f.choose(f.binary(started, "&&", f.not(others)), acc, general)
}

// joinedRun is how many strings are added up at a time. The built-in engine copies at each addition.
const joinedRun = 32

// join is collectFirst for strJoin. It joins runs of strings as they come, which is far less for the collector to keep.
func (f *fuser) join() core.Node {
	separator, ok := f.args[0].(*core.Literal)
	if !ok || separator.Kind != core.String {
		return f.collectFirst()
	}
	parts, text, count := f.variable("parts", f.array()), f.variable("text", f.text("")), f.variable("joined", f.number(0))
	flush := func(when core.Node) core.Node {
		return f.when(when, f.method(parts, "push", text), f.assign(count, "=", f.number(0)))
	}
	f.eachDo(func(item *variable) core.Node {
		longer := core.Node(text)
		if separator.Text != "" {
			longer = f.binary(text, "+", separator)
		}
		return f.choose(f.hasType(f.use(item), "string"),
			f.sequence(f.assign(text, "=", f.choose(count, f.binary(longer, "+", f.use(item)), f.use(item))),
				flush(f.binary(f.add(count, 1), "===", f.number(joinedRun)))),
			f.sequence(flush(count), f.method(parts, "push", f.use(item))))
	})
	f.out = append(f.out, flush(count))
	return f.helper("strJoin", separator, parts)
}
