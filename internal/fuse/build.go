package fuse

import (
	"math"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// A site builds forms at one position.
type site struct {
	*pass
	pos source.Pos
}

func (p *pass) at(n core.Node) site { return site{p, n.Position()} }

func (s site) here() core.At { return core.At(s.pos) }

// unlisted is the Index of the variables that the pass makes, which their module does not count.
const unlisted = math.MaxInt32

func (s site) temporary(name string) *core.Ref {
	return core.NewRef(s.pos, &core.Binding{Name: name, Kind: core.Temporary, Pos: s.pos, Owner: s.module, Index: unlisted})
}

// declare adds to out a new variable that holds value, which may be nil.
func (s site) declare(name string, value core.Node, out *[]core.Node) *core.Ref {
	v := s.temporary(name)
	*out = append(*out, core.NewLet(v.Binding, s.nameless(value)))
	return v
}

// nameless keeps an anonymous function or class, which the library would have been passed or
// returned, from taking the name of the variable that holds it instead.
func (s site) nameless(value core.Node) core.Node {
	if isAnonymous(value) {
		return s.comma(s.number(0), value)
	}
	return value
}

func isAnonymous(n core.Node) bool {
	switch n := n.(type) {
	case *core.Function:
		return n.Name == nil
	case *core.Class:
		return n.Name == nil
	case *core.Block:
		return len(n.Body) > 0 && isAnonymous(n.Body[len(n.Body)-1])
	}
	return false
}

func (s site) number(n float64) core.Node { return core.NewNumber(s.pos, n) }

func (s site) text(text string) core.Node { return core.NewString(s.pos, text) }

func (s site) constant(kind core.LiteralKind) core.Node { return core.NewConstant(s.pos, kind) }

func (s site) array(items ...core.Node) core.Node { return &core.Array{At: s.here(), Items: items} }

func (s site) global(name string) core.Node { return core.NewGlobal(s.pos, name) }

func (s site) construct(class string) core.Node {
	return &core.New{At: s.here(), Class: s.global(class)}
}

// definition returns a use of one of the library's definitions, which may be private.
func (s site) definition(name string) core.Node { return core.NewRef(s.pos, s.library.Lookup(name)) }

// helper returns a call of such a definition.
func (s site) helper(name string, args ...core.Node) *core.Call {
	return core.NewCall(s.definition(name), args...)
}

func (s site) index(object, key core.Node) core.Node {
	return &core.Member{At: s.here(), Object: object, Key: key}
}

func (s site) length(object core.Node) core.Node { return s.index(object, s.text("length")) }

func (s site) method(object core.Node, name string, args ...core.Node) core.Node {
	return core.NewCall(s.index(object, s.text(name)), args...)
}

func (s site) isArray(x core.Node) core.Node { return s.method(s.global("Array"), "isArray", x) }

func (s site) hasType(x core.Node, name string) core.Node {
	return s.binary(&core.Unary{At: s.here(), Op: "typeof", Operand: x}, "===", s.text(name))
}

func (s site) binary(left core.Node, op string, right core.Node) core.Node {
	return &core.Binary{At: s.here(), Op: op, Left: left, Right: right}
}

// comma evaluates all the forms, and has the value of the last. Unlike a block it stays an expression.
func (s site) comma(forms ...core.Node) core.Node {
	all := forms[0]
	for _, form := range forms[1:] {
		all = s.binary(all, ",", form)
	}
	return all
}

func (s site) not(test core.Node) core.Node { return &core.Unary{At: s.here(), Op: "!", Operand: test} }

// assign stores into a member, or into a variable that the pass has made.
func (s site) assign(target core.Node, op string, value core.Node) core.Node {
	if ref, ok := target.(*core.Ref); ok {
		ref.Binding.Assigned, value = true, s.nameless(value)
	}
	return &core.Assign{At: s.here(), Op: op, Target: target, Value: value}
}

func (s site) add(counter core.Node, n float64) core.Node {
	if n < 0 {
		return s.assign(counter, "-=", s.number(-n))
	}
	return s.assign(counter, "+=", s.number(n))
}

func (s site) sequence(body ...core.Node) core.Node { return core.NewBlock(s.pos, body...) }

func (s site) choose(test, then, otherwise core.Node) core.Node {
	return &core.If{At: s.here(), Test: test, Then: then, Else: otherwise}
}

func (s site) when(test core.Node, body ...core.Node) core.Node {
	return s.choose(test, s.sequence(body...), nil)
}

func (s site) exit(label *core.Label, value core.Node) core.Node {
	return &core.Exit{At: s.here(), Label: label, Value: value}
}

func numberOf(n core.Node) (value float64, known bool) {
	if literal, ok := n.(*core.Literal); ok && literal.Kind == core.Number {
		return literal.Number, true
	}
	return 0, false
}

// libraryCallOf returns the name and the arguments of n if it calls the library without a spread.
func libraryCallOf(n core.Node) (name string, args []core.Node) {
	call, ok := n.(*core.Call)
	if !ok {
		return "", nil
	}
	for _, arg := range call.Args {
		if isSpread(arg) {
			return "", nil
		}
	}
	return core.LibraryName(call.Callee), call.Args
}

// operandOf returns x if n is (name x) for one of the names, and otherwise nil.
func operandOf(n core.Node, names ...string) core.Node {
	if name, args := libraryCallOf(n); len(args) == 1 {
		for _, wanted := range names {
			if name == wanted {
				return args[0]
			}
		}
	}
	return nil
}

// eachChild is core.Children for the code that the program runs.
func eachChild(n core.Node, visit func(core.Node)) {
	if phase, ok := n.(*core.Phase); ok {
		visit(phase.RunTime)
		return
	}
	core.Children(n, visit)
}
