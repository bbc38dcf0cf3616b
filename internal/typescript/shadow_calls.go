package typescript

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// unchained returns a chain as members and calls, and notes their steps.
func (s *shadower) unchained(chain *core.Chain) core.Node {
	n, isOptional := chain.Head, false
	for _, step := range chain.Steps {
		isOptional = isOptional || step.Optional || step.OptionalMember
		if step.Optional = isOptional; step.Mode != core.CallValue {
			n = &core.Member{At: step.At, Object: n, Key: core.NewString(step.Position(), step.Name), Private: step.Private}
			s.steps[n] = step
		}
		if step.Mode != core.Read {
			n = &core.Call{At: chain.At, Callee: n, Args: step.Args}
			s.steps[n] = step
		}
	}
	return n
}

func (s *shadower) member(n *core.Member, isCalled bool) {
	name, isNamed := keyName(n.Key)
	object, typed := bare(n.Object), s.isTyped(n.Object)
	switch {
	case typed:
		s.hearIf(!is[*core.Literal](object), object)
		s.expression(object)
	case is[*core.Super](object), is[*core.This](object), s.isModule(object), isGenerated(object):
		s.expression(object)
	case isNamed && s.stores[name] != nil && s.dataOf(object) != nil: // it may no longer have the type of its literal
		s.evaluate(object)
	default:
		s.helped("loose", func() { s.expression(object) })
	}
	optional := typed && s.steps[n].Optional
	if !isNamed {
		s.write(choose(optional, "?.[", "["))
		s.operand(n.Key, use{audible: typed})
		s.write("]")
		return
	}
	before, text, after := choose(optional, "?.", "."), name, ""
	if n.Private {
		text = "#" + core.Spelling(name)
	} else if !core.IsIdentifierName(name) {
		before, text, after = choose(optional, "?.[", "["), js.Quote(name), "]"
	}
	span := s.spanOfName(n.Position(), name)
	if s.write(before); typed || s.mustExist(n, name, isCalled) {
		s.hear(span)
	}
	s.writeMapped(span, text)
	s.write(after)
}

// isModule reports whether n is an import from JavaScript or a namespace, whose type needs no loosening.
func (s *shadower) isModule(n core.Node) bool {
	ref, ok := n.(*core.Ref)
	return ok && ref.Binding.Resolved().Kind == core.Imported
}

// mustExist reports whether it is a fault for an object that is not typed to lack a member.
func (s *shadower) mustExist(n *core.Member, name string, isCalled bool) bool {
	if s.stores[name] != nil || s.derived[name] || s.steps[n].OptionalMember || isGenerated(n) {
		return false
	}
	switch object := bare(n.Object).(type) {
	case *core.Ref:
		switch object.Binding.Name {
		case "globalThis", "window", "self", "global":
			return object.Binding.Kind != core.Global
		}
	case *core.This:
		return s.class != nil && !s.isExported(s.class) // its subclasses may be anywhere
	}
	return isCalled || !is[*core.Object](s.dataOf(n.Object))
}

func (s *shadower) isExported(class *core.Class) bool {
	for _, export := range s.Exports {
		if s.valueOf(export.Local) == class {
			return true
		}
	}
	return false
}

func (s *shadower) call(n *core.Call) {
	step, callee := s.steps[n], bare(n.Callee)
	method, isMethod := callee.(*core.Member)
	u := s.useOfArguments(callee)
	switch {
	case step.Mode == core.ReadOrCall && step.Dotted:
		s.helped("through", func() { s.member(method, false) })
		return
	case step.Mode == core.ReadOrCall:
		root, isName := rootOf(method).(*core.Ref)
		s.hearIf(isName && (root.Binding.Kind == core.Global || s.isModule(root)), n) // other methods may miss their this
		s.helped("callable", func() { s.member(method, true) })
	case n.Lookup:
		s.helped("indexable", func() { s.expression(callee) })
	case isMethod:
		s.member(method, true)
	default:
		s.callee(callee, u)
	}
	if step.OptionalMember || step.Mode == core.CallValue && step.Optional {
		s.write("?.")
	}
	s.writeAnnotation("", s.Types.Arguments[n.Callee])
	s.write("(")
	s.operands(n.Args, u)
	s.write(")")
}

// callee is audible for the sake of too few arguments, except that a global may be one that TypeScript does not know.
func (s *shadower) callee(n core.Node, u use) {
	ref, isName := n.(*core.Ref)
	switch {
	case is[*core.Super](n), isName && ref.Binding.Kind == core.Global:
		s.expression(n)
	case isName && (s.isTyped(n) || s.isModule(n) || ref.Binding.IsLibrary()):
		s.hearIf(u.audible, n)
		s.expression(n)
	default: // a parameter such as a promise's resolve may be called with less than its type says
		s.hearIf(u.audible && (!isName || s.lets[ref.Binding] != nil), n)
		s.helped("loose", func() { s.expression(n) })
	}
}

// useOfArguments keeps quiet those of what takes anything: a function with no annotations, or a collection with none.
func (s *shadower) useOfArguments(callee core.Node) use {
	method, isMethod := callee.(*core.Member)
	switch {
	case s.isTyped(callee):
		return checked
	case isGenerated(callee), s.isUnannotatedFunction(callee), isMethod && (s.dataOf(method.Object) != nil || addsItems(method)):
		return quiet
	}
	return passed
}

// addsItems reports whether a method may be one by which an array comes to hold items of another type.
func addsItems(method *core.Member) bool {
	name, _ := keyName(method.Key)
	return slices.Contains([]string{"push", "unshift", "concat", "splice", "fill"}, name)
}

func (s *shadower) construction(n *core.New) {
	class, u := bare(n.Class), s.useOfArguments(bare(n.Class))
	s.write("(")
	global, isName := class.(*core.Ref)
	s.hearIf(u.audible && isName && global.Binding.Kind != core.Global, n)
	s.write("new (")
	s.expression(class)
	s.write(")")
	if s.holdsAnything(n) {
		s.write(standardClasses[global.Binding.Name])
		u = quiet
	}
	s.writeAnnotation("", s.Types.Arguments[n.Class])
	s.write("(")
	s.operands(n.Args, u)
	s.write("))")
}
