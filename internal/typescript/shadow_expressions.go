package typescript

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A use says what is done with an operand.
type use struct {
	audible  bool // an error in its type counts
	exact    bool // it goes where an annotation says what may, so nil and {} are not any
	expected bool // its place may give a function the types of its parameters
}

var (
	quiet   = use{expected: true}
	passed  = use{audible: true, expected: true}
	checked = use{audible: true, exact: true, expected: true}
)

// operand prints a value whose type matters, and loosens that unless it is typed or is plain to see.
func (s *shadower) operand(n core.Node, u use) {
	n = bare(n)
	if spread, ok := n.(*core.Spread); ok {
		if s.write("..."); s.isTyped(spread.Value) {
			s.expression(spread.Value)
		} else {
			s.evaluate(spread.Value) // as its length is unknown
		}
		return
	}
	if isGenerated(n) || !u.exact && s.isAdaptable(n) {
		u.audible = false
	}
	s.hearIf(u.audible, n)
	switch n := n.(type) {
	case *core.Literal:
		if n.Kind <= core.Undefined && !u.exact {
			s.write(s.untyped())
			return
		}
	case *core.Array:
		s.array(n, u)
		return
	case *core.Object:
		s.object(n, u)
		return
	case *core.Function:
		s.functionValue(n, u.expected)
		return
	case *core.If:
		if u.exact {
			s.helped("exact", func() {
				s.conditional(n, func(branch core.Node) { s.operand(branch, use{exact: true, expected: true}) })
			})
			return
		}
	}
	if s.isTyped(n) || s.isPrimitive(n) {
		s.expression(n)
	} else {
		s.helped("loose", func() { s.expression(n) })
	}
}

// isAdaptable reports whether n may suit a place that its inferred type does not. A function with no annotations
// may ignore what it is given, and a collection's type is only that of its first contents, with the literals widened.
func (s *shadower) isAdaptable(n core.Node) bool {
	switch n := bare(n).(type) {
	case *core.Function:
		return !isAnnotated(&s.Types, n)
	case *core.Ref, *core.Member:
		return s.dataOf(n) != nil || s.isUnannotatedFunction(n)
	}
	return false
}

func (s *shadower) isUnannotatedFunction(n core.Node) bool {
	definition, _ := s.definitionOf(n)
	return is[*core.Function](definition) && !s.isTyped(n)
}

// isPrimitive reports whether n is a literal or a template, or a name for one.
func (s *shadower) isPrimitive(n core.Node) bool {
	if ref, ok := n.(*core.Ref); ok {
		n = s.valueOf(ref.Binding)
		return is[*core.Literal](n) && primitiveOf(n, nil, "") != ""
	}
	return is[*core.Literal](n) || is[*core.Template](n)
}

// helped prints a call of one of the library's helpers.
func (s *shadower) helped(name string, argument func()) {
	s.write(s.fromLibrary(name) + "(")
	argument()
	s.write(")")
}

// evaluate prints an expression of the type any in which the nodes, or those that are not nil, are checked.
func (s *shadower) evaluate(nodes ...core.Node) {
	s.helped("untyped", func() {
		for _, n := range nodes {
			if n != nil {
				s.operand(n, quiet)
				s.write(", ")
			}
		}
	})
}

// expression prints n so that it needs no brackets, and so that as a test it narrows.
func (s *shadower) expression(n core.Node) {
	switch n := bare(n).(type) {
	case *core.Literal:
		if text := literalText(n); text[0] == '-' {
			s.write("(", text, ")")
		} else {
			s.write(text)
		}
	case *core.Ref:
		s.reference(n)
	case *core.This:
		if s.class != nil {
			s.write("this")
		} else {
			s.write(s.untyped())
		}
	case *core.Super:
		s.write("super")
	case *core.RegExp:
		s.write("(", s.untyped(), " as ", s.global("RegExp"), ")")
	case *core.TemplateStrings:
		s.write("(", s.untyped(), " as TemplateStringsArray)")
	case *core.Template:
		s.template(n)
	case *core.Array, *core.Object, *core.Function:
		s.operand(n, use{})
	case *core.Class:
		s.classValue(n)
	case *core.Unary:
		s.unary(n)
	case *core.Binary:
		s.binary(n)
	case *core.If:
		s.conditional(n, s.expression)
	case *core.Assign:
		s.assignment(n)
	case *core.Destructure:
		s.evaluate(n.Value)
	case *core.Let:
		s.hoistedLet(n)
	case *core.Member:
		s.member(n, false)
	case *core.Chain:
		s.expression(s.unchained(n))
	case *core.Call:
		s.call(n)
	case *core.New:
		s.construction(n)
	case *core.DynamicImport:
		s.dynamicImport(n)
	case *core.Await:
		s.write("(", "await ")
		s.expression(n.Value)
		s.write(")")
	case *core.Yield:
		s.yield(n)
	case *core.Block, *core.Try, *core.Labeled, *core.Loop, *core.While, *core.Count, *core.ForOf,
		*core.Return, *core.Throw, *core.Exit, *core.Continue, *core.Recur:
		s.enclosed(n)
	default: // such as import.meta
		s.write(s.untyped())
	}
}

func (s *shadower) reference(n *core.Ref) {
	switch b := n.Binding; {
	case b.Kind == core.Global:
		s.write(s.global(b.Name))
	case b.IsLibrary():
		s.write(s.fromLibrary(b.Name))
	case s.standIns[b] != nil:
		s.expression(s.standIns[b])
	case s.names[b] == "":
		s.write(s.untyped())
	case s.changes(b) && !s.isTyped(n) && s.lets[b] == nil: // a parameter, say, whose type is that of its first value
		s.write("(", s.names[b], " as any)")
	default:
		s.writeMapped(s.spanOfName(n.Position(), b.Name), s.names[b])
	}
}

func (s *shadower) template(n *core.Template) {
	s.write("`")
	for i, text := range n.Strings {
		if s.write("${", js.Quote(text), "}"); i < len(n.Values) {
			s.write("${")
			s.expression(n.Values[i])
			s.write("}")
		}
	}
	s.write("`")
}

func (s *shadower) array(n *core.Array, u use) {
	if len(n.Items) == 0 {
		s.write(choose(u.exact, "[]", "([] as any[])"))
		return
	}
	s.write("[")
	s.operands(n.Items, u)
	s.write("]")
}

func (s *shadower) operands(nodes []core.Node, u use) {
	for i, n := range nodes {
		if i > 0 {
			s.write(", ")
		}
		s.operand(n, u)
	}
}

func (s *shadower) object(n *core.Object, u use) {
	if len(n.Properties) == 0 && !u.exact {
		s.write(s.untyped())
		return
	}
	s.write("(", "{ ")
	audible, lastSpread := u.audible, -1
	for i, p := range n.Properties {
		if p.Key == nil {
			lastSpread = i
		}
	}
	for i, p := range n.Properties {
		if u.audible = audible && i > lastSpread; p.Key == nil { // TypeScript faults a default that a spread replaces
			s.write("...")
			s.operand(p.Value, quiet)
		} else {
			s.key(p.Key, u.audible && !isGenerated(p.Value) && (u.exact || !s.isAdaptable(p.Value)))
			s.write(": ")
			s.operand(p.Value, u)
		}
		s.write(", ")
	}
	s.write("})")
}

func (s *shadower) key(key core.Node, audible bool) {
	literal, ok := key.(*core.Literal)
	if !ok {
		s.write("[")
		s.evaluate(key)
		s.write("]")
		return
	}
	if audible {
		s.hear(s.spanOfName(key.Position(), literal.Text))
	}
	s.write(memberKey(literal))
}

func (s *shadower) conditional(n *core.If, branch func(core.Node)) {
	s.write("(")
	s.expression(n.Test)
	s.write(" ? ")
	branch(n.Then)
	if s.write(" : "); n.Else == nil {
		s.write("null")
	} else {
		branch(n.Else)
	}
	s.write(")")
}

func (s *shadower) unary(n *core.Unary) {
	switch n.Op {
	case "delete":
		s.write("(", "!")
		s.evaluate(n.Operand)
	case "!", "typeof", "void":
		s.write("(", n.Op+" ")
		s.expression(n.Operand)
	default:
		s.write("(", n.Op+" ")
		s.operand(n.Operand, quiet)
	}
	s.write(")")
}

// binary leaves JavaScript's conversions to values that are not typed. An error in the whole is placed at the left operand.
func (s *shadower) binary(n *core.Binary) {
	side := s.expression
	switch s.write("("); n.Op {
	case "&&", "||", "??", "in", "instanceof":
	case "===", "!==", "==", "!=":
		s.hearIf(s.isTyped(n.Left) && !isGenerated(n.Right), n)
		if isGenerated(n.Left) && is[*core.Ref](n.Right) { // a pattern is to narrow only its subject
			s.expression(n.Left)
			s.write(" ", n.Op, " ")
			s.helped("exact", func() { s.expression(n.Right) })
			s.write(")")
			return
		}
	default:
		side = func(operand core.Node) {
			s.operand(operand, use{audible: s.isTyped(operand) || s.isPrimitive(bare(operand)) && s.isTyped(n.Right)})
		}
	}
	side(n.Left)
	s.write(" ", n.Op, " ")
	side(n.Right)
	s.write(")")
}

// assignment checks only a place that is typed, as others have the type of what they first held.
func (s *shadower) assignment(n *core.Assign) {
	target := bare(n.Target)
	if !s.isTyped(target) || isGenerated(n.Value) {
		if member, ok := target.(*core.Member); ok && !is[*core.Super](member.Object) {
			s.evaluate(member.Object, member.Key, n.Value)
		} else {
			s.evaluate(n.Value)
		}
		return
	}
	s.write("(")
	s.hear(s.spanOf(n))
	s.expression(target)
	s.write(" ", n.Op, " ")
	s.operand(n.Value, checked)
	s.write(")")
}

func (s *shadower) hoistedLet(n *core.Let) {
	if b, ok := n.Target.(*core.Binding); ok && n.Init != nil {
		s.assignment(&core.Assign{At: n.At, Op: "=", Target: core.NewRef(b.Pos, b), Value: n.Init})
	} else {
		s.evaluate(n.Init)
	}
}

func (s *shadower) dynamicImport(n *core.DynamicImport) {
	if specifier, ok := keyName(n.Specifier); ok && n.Options == nil {
		s.write("import(", js.Quote(specifier), ")")
	} else {
		s.evaluate(n.Specifier, n.Options)
	}
}

func (s *shadower) yield(n *core.Yield) {
	if !s.generator || n.Value == nil {
		s.evaluate(n.Value)
		return
	}
	s.write("(", choose(n.Delegate, "yield* ", "yield "))
	s.operand(n.Value, use{audible: s.result != "", exact: s.result != "", expected: true})
	s.write(")")
}

// enclosed prints statements where an operand must stand.
func (s *shadower) enclosed(n core.Node) {
	outer, inner := s.frame, &frame{class: s.class, function: s.function}
	if inner.function == nil {
		inner.function = outer
	}
	if s.frame = inner; awaits(n) {
		s.write("(", "await (async () => ")
	} else {
		s.write("(", "(() => ")
	}
	s.braced(n, returned)
	s.write(")())")
	s.frame = outer
}

func awaits(n core.Node) (found bool) {
	switch n := n.(type) {
	case *core.Await:
		return true
	case *core.Function:
		return false
	case *core.ForOf:
		found = n.Await
	}
	core.Children(n, func(child core.Node) { found = found || awaits(child) })
	return found
}
