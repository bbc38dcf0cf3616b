package fuse

import "github.com/hqlc/hqlc/internal/core"

// A pipeline that is read several times has to remember its items. But if its first reader is sure
// to run, and to read them all, that one can be fused and put them in an array for the others:
//
//	(let xs (filter p ys))
//	(/ (reduce + 0 xs) (count xs))

// firstReader returns that use of the variable which let declares, or nil. The forms after let follow.
func (p *pass) firstReader(let *core.Let, after []core.Node) *core.Ref {
	b := let.Target.(*core.Binding)
	if b.Captured || !p.isPipeline(let.Init) || p.mayBeRange(let.Init) {
		return nil
	}
	u := p.usageOf(b)
	if u == nil || u.uses < 2 {
		return nil
	}
	r := &readers{variable: b, missing: u.uses}
	for _, form := range after {
		r.walk(form, true, shared, false)
	}
	if r.missing > 0 {
		return nil
	}
	return r.first
}

// record declares the array in place of the pipeline, and has the first reader fill it.
func (p *pass) record(let *core.Let, first *core.Ref, out *[]core.Node) {
	s, b := p.at(let), let.Target.(*core.Binding)
	pipeline, item := p.settle(let.Init, consumed, out), s.temporary("item")
	*out = append(*out, core.NewLet(b, s.array()))
	keep := &core.Function{At: let.At, Params: []core.Element{{Target: item.Binding}}, Arrow: true, LexicalThis: true,
		Body: s.sequence(s.method(core.NewRef(s.pos, b), "push", item), item)}
	recording := s.helper("map", keep, pipeline)
	p.recordings[first], p.settled[recording] = recording, p.settled[pipeline]+1
}

// readers is a search for the uses of a variable, in the order in which they run.
type readers struct {
	variable *core.Binding
	missing  int32
	first    *core.Ref
	failed   bool // some use could tell an array from a sequence, or the first may leave items unread
}

// walk searches n. isSure says that n runs, once, before any use that comes after it. r is the reading
// of its value, and isWhole says that this goes to the end.
func (s *readers) walk(n core.Node, isSure bool, r reading, isWhole bool) {
	if s.missing == 0 || s.failed {
		return
	}
	part := func(child core.Node) { s.walk(child, isSure, shared, false) }
	maybe := func(child core.Node) { s.walk(child, false, shared, false) }
	switch n := n.(type) {
	case nil:
	case *core.Ref:
		if n.Binding != s.variable {
			return
		}
		if s.failed = r == shared || s.first == nil && (!isSure || !isWhole); !s.failed {
			s.missing--
		}
		if s.first == nil {
			s.first = n
		}
	case *core.Call:
		name, args := libraryCallOf(n)
		if name == "" || name == "doall" { // which would hand out the array itself
			eachChild(n, part)
			return
		}
		for i, arg := range args {
			s.walk(arg, isSure, readingByLibrary(n, i, shared), i == len(args)-1 && readsAll(name, args, isWhole))
		}
	case *core.ForOf:
		s.walk(loopSource(n), false, consumed, false)
		maybe(n.Body)
	case *core.If:
		part(n.Test)
		maybe(n.Then)
		maybe(n.Else)
	case *core.Binary:
		part(n.Left)
		s.walk(n.Right, isSure && n.Op != "&&" && n.Op != "||" && n.Op != "??", shared, false)
	case *core.Let:
		part(n.Init)
	case *core.Block, *core.Array, *core.Object, *core.Template, *core.Unary, *core.Return:
		eachChild(n, part)
	default:
		eachChild(n, maybe)
	}
}

// readsAll reports whether a call reads its last argument to the end. isWhole says the same of its result.
func readsAll(name string, args []core.Node, isWhole bool) bool {
	switch name {
	case "apply", "count", "frequencies", "groupBy", "last", "reverse", "runBang", "sort", "sortBy", "strJoin", "toSet", "vec":
		return true
	case "reduce":
		if f, ok := args[0].(*core.Function); ok {
			return isJustItsBody(f) && !mayBeReduced(f.Body)
		}
		callback := core.LibraryName(args[0])
		return binaryOperators[callback] != "" || callback == "max" || callback == "min"
	case "distinct", "filter", "keep", "keepIndexed", "map", "mapIndexed", "mapcat", "remove":
		return isWhole && len(args) <= 2
	}
	return false
}
