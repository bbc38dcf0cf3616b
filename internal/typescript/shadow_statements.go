package typescript

import (
	"strconv"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
)

// A frame is a function of the shadow, or its top level.
type frame struct {
	class     *core.Class // whose this is in force, if any
	result    string      // the type that returned values must have, if that is written
	infers    bool        // the result's type is that of the returned values
	generator bool
	function  *frame // if this one only holds statements for an operand: the function that is around it
	targets   map[*core.Label]target
}

// A target is a loop or a Labeled.
type target struct {
	name string
	destination
}

// A destination is where the value of a statement goes.
type destination bool

const (
	effect   destination = false
	returned destination = true
)

// into prints n as statements.
func (s *shadower) into(n core.Node, d destination) {
	switch n := bare(n).(type) {
	case nil:
	case *core.Block:
		s.write("{\n")
		s.scoped(declaredIn(n), func() { s.statements(n, d) })
		s.write("}\n")
	case *core.If:
		s.ifStatement(n, d)
	case *core.Try:
		s.try(n, d)
	case *core.Labeled:
		s.labeled(n.Label, d, func() { s.braced(n.Body, d) })
	case *core.Loop:
		s.labeled(n.Label, d, func() {
			s.write("for (;;) {\n")
			s.into(n.Body, d)
			s.write("break;\n}\n")
		})
	case *core.While, *core.Count, *core.ForOf:
		s.loop(n)
		s.deliver(core.NewConstant(n.Position(), core.Null), d)
	case *core.Return, *core.Throw, *core.Exit, *core.Continue, *core.Recur:
		s.jump(n)
	default:
		s.deliver(n, d)
	}
}

func (s *shadower) braced(n core.Node, d destination) {
	s.write("{\n")
	s.into(n, d)
	s.write("}\n")
}

// statements prints a block whose names are in scope.
func (s *shadower) statements(block *core.Block, d destination) {
	for _, b := range block.Hoisted {
		s.variable(b, "let", s.Types.Of[b], "any", nil)
	}
	for i, n := range block.Body {
		last := d && i == len(block.Body)-1
		if let, ok := n.(*core.Let); ok && !let.Hoisted {
			s.let(let)
		} else if fn, ok := n.(*core.Function); ok && fn.Declared {
			s.functionDeclaration(fn)
		} else {
			s.into(n, last)
			continue
		}
		if last {
			s.write("return ", s.untyped(), ";\n")
		}
	}
	if len(block.Body) == 0 {
		s.deliver(core.NewConstant(block.Position(), core.Null), d)
	}
}

func (s *shadower) untyped() string { return s.fromLibrary("untyped") }

// deliver prints an expression as a statement.
func (s *shadower) deliver(n core.Node, d destination) {
	switch {
	case d == effect && is[*core.Literal](n):
		return
	case d == effect:
		if !is[*core.Call](n) { // only a bare call can assert, or never return
			s.write("void ")
		}
		s.expression(n)
	case s.result != "":
		s.hear(s.spanOf(n))
		s.write("return ")
		s.operand(n, checked)
	case s.infers && !is[*core.Function](n):
		s.write("return ", s.fromLibrary("result"), "(")
		s.operand(n, quiet)
		s.write(")")
	default:
		s.write("return ")
		s.operand(n, use{expected: s.infers})
	}
	s.write(";\n")
}

func (s *shadower) ifStatement(n *core.If, d destination) {
	s.write("if (")
	s.expression(n.Test)
	s.write(") ")
	s.braced(n.Then, d)
	s.write("else ")
	switch tested := testedBy(n.Test); {
	case d == returned && s.result != "" && isNil(n.Else) && tested != nil: // the tests may have left no case
		s.write("{\n")
		s.hear(s.spanOf(n))
		s.write("return ", s.fromLibrary("otherwise"), "(")
		muted := s.muted
		s.muted = true
		s.expression(tested)
		s.muted = muted
		s.write(");\n}\n")
	case n.Else == nil:
		s.braced(core.NewConstant(n.Position(), core.Null), d)
	default:
		s.braced(n.Else, d)
	}
}

func isNil(n core.Node) bool {
	literal, ok := bare(n).(*core.Literal)
	return n == nil || ok && literal.Kind == core.Null
}

// testedBy returns the value that a test asks the case of, or nil.
func testedBy(test core.Node) core.Node {
	switch test := bare(test).(type) {
	case *core.Binary:
		if test.Op == "===" || test.Op == "==" || test.Op == "instanceof" {
			if kind, ok := test.Left.(*core.Unary); ok && kind.Op == "typeof" {
				return kind.Operand
			}
			return test.Left
		}
	case *core.Call:
		if method, ok := test.Callee.(*core.Member); ok {
			return method.Object
		} else if len(test.Args) == 1 && is[*core.Ref](test.Args[0]) {
			return test.Args[0]
		}
	}
	return nil
}

func (s *shadower) try(n *core.Try, d destination) {
	s.write("try ")
	s.braced(n.Body, d)
	if n.Catch != nil {
		s.scoped(nil, func() {
			if s.write("catch "); n.Caught != nil {
				s.bind(n.Caught)
				s.write("(", s.names[n.Caught], ": any) ")
			}
			s.braced(n.Catch, d)
		})
	}
	s.write("finally ")
	s.braced(n.Finally, effect)
}

func (s *shadower) labeled(label *core.Label, d destination, print func()) {
	if s.labels++; s.targets == nil {
		s.targets = map[*core.Label]target{}
	}
	s.targets[label] = target{"label" + strconv.Itoa(s.labels), d}
	s.write(s.targets[label].name, ": ")
	print()
}

func (s *shadower) loop(n core.Node) {
	switch n := n.(type) {
	case *core.While:
		s.labeled(n.Label, effect, func() {
			s.write("while (")
			s.expression(n.Test)
			s.write(") ")
			s.braced(n.Body, effect)
		})
	case *core.Count:
		var counter core.Pattern
		if n.Var != nil {
			counter = n.Var
		}
		s.iteration(n.Label, "for", counter, n.Body, func() {
			s.evaluate(n.From, n.To, n.Step)
			s.write(" as number[]")
		})
	case *core.ForOf:
		s.iteration(n.Label, choose(n.Await, "for await", "for"), n.Target, n.Body, func() { s.operand(n.Source, use{audible: !isGenerated(n.Source)}) })
	}
}

// iteration binds each item in the body, as the head of a loop can have no annotation.
func (s *shadower) iteration(label *core.Label, keyword string, target core.Pattern, body core.Node, items func()) {
	s.labeled(label, effect, func() {
		item := namespace + s.targets[label].name
		s.write(keyword, " (const ", item, " of ")
		items()
		s.write(") {\n")
		s.scoped(bindingsOf(target), func() {
			if target != nil {
				s.write("let ")
				if b, ok := target.(*core.Binding); ok && s.Types.Of[b] != nil {
					s.hear(s.spanOfName(b.Pos, b.Name))
				}
				s.pattern(target, false)
				s.writeAnnotation(": ", s.Types.Of[target])
				s.write(" = ", item, ";\n")
			}
			s.into(body, effect)
		})
		s.write("}\n")
	})
}

func bindingsOf(p core.Pattern) (all []*core.Binding) {
	core.PatternBindings(p, func(b *core.Binding) { all = append(all, b) })
	return all
}

// jump prints one that would leave its frame as a throw.
func (s *shadower) jump(n core.Node) {
	leave := func(keyword string, label *core.Label) {
		if t, ok := s.targets[label]; ok {
			s.write(keyword, " ", t.name, ";\n")
		} else {
			s.write("throw 0;\n")
		}
	}
	switch n := n.(type) {
	case *core.Throw:
		s.write("throw ")
		s.expression(n.Value)
		s.write(";\n")
	case *core.Return:
		s.returnStatement(n)
	case *core.Continue:
		leave("continue", n.Label)
	case *core.Exit:
		value := n.Value
		if value == nil {
			value = core.NewConstant(n.Position(), core.Null)
		}
		s.into(value, s.targets[n.Label].destination)
		leave("break", n.Label)
	case *core.Recur:
		for i, b := range n.Loop.Vars {
			s.into(&core.Assign{At: core.At(n.Args[i].Position()), Op: "=", Target: core.NewRef(n.Args[i].Position(), b), Value: n.Args[i]}, effect)
		}
		leave("continue", n.Loop.Label)
	}
}

func (s *shadower) returnStatement(n *core.Return) {
	value := n.Value
	if value == nil {
		value = core.NewConstant(n.Position(), core.Undefined)
	}
	switch {
	case s.function == nil && !isVoid(s.result):
		s.into(value, returned)
	case s.function == nil:
		s.into(value, effect)
		s.write("return;\n")
	case s.function.result == "" || isVoid(s.function.result) || s.function.generator:
		s.into(value, effect)
		s.write("throw 0;\n")
	default:
		s.write("{\nconst ")
		s.hear(s.spanOf(value))
		s.write(namespace+"result", ": Awaited<", s.function.result, "> | ", "(", s.function.result, ") = ")
		s.operand(value, checked)
		s.write(";\nthrow 0;\n}\n")
	}
}

// isVoid reports whether a result type says that the value of the body is of no interest.
func isVoid(result string) bool {
	return result == "void" || result == "Promise<void>" || strings.HasPrefix(result, "asserts ")
}

func (s *shadower) let(n *core.Let) {
	b, isName := n.Target.(*core.Binding)
	class, _ := bare(n.Init).(*core.Class)
	if n.Target != nil {
		s.write(comment(n.Doc, ""))
	}
	switch {
	case n.Target == nil:
		s.into(n.Init, effect)
	case !isName:
		s.destructuring(n)
	case s.Types.Enums[b] != nil:
		alias, value := s.enumTypes(s.names[b], s.Types.Enums[b])
		s.write("type ", alias, ";\n", comment(n.Doc, ""))
		s.variable(b, "const", nil, value, nil)
		s.checkFieldTypes(s.Types.Enums[b])
	case class != nil && class.Name == b:
		s.classDefinition(class)
		s.write("\n")
	case s.changes(b):
		s.variable(b, "let", s.Types.Of[b], s.lastingType(b, n.Init), n.Init)
	case b.Kind == core.Subject && is[*core.Ref](n.Init) && s.isTyped(n.Init): // so that the clauses narrow that variable
		s.standIns[b] = n.Init
	case isCompilers(b) && !s.isTyped(n.Init) && !isGenerated(n.Init), n.Init == nil:
		s.variable(b, "const", s.Types.Of[b], "any", n.Init)
	default:
		s.variable(b, "const", s.Types.Of[b], "", n.Init)
	}
}

// checkFieldTypes repeats the annotations of an enum where they can be heard.
func (s *shadower) checkFieldTypes(enum *core.Enum) {
	s.write("{ type ", namespace, "fields", s.text(enum.Parameters), " = [")
	for _, c := range enum.Cases {
		for _, field := range c.Fields {
			if t := s.Types.Of[field]; t != nil {
				s.writeAnnotation("", t)
				s.write(", ")
			}
		}
	}
	s.write("]; }\n")
}

// variable declares b with the type written, or else the one given, or else that of init.
func (s *shadower) variable(b *core.Binding, keyword string, written *core.Type, otherwise string, init core.Node) {
	s.write(keyword, " ")
	s.hearIf(written != nil && init != nil && !isGenerated(init), bare(init))
	s.writeName(b)
	s.typeAndValue(written, otherwise, init)
	s.write(";\n")
}

func (s *shadower) typeAndValue(written *core.Type, otherwise string, init core.Node) {
	if s.writeAnnotation(": ", written); written == nil {
		s.writeType(": ", nil, otherwise)
	}
	switch s.write(" = "); {
	case init == nil:
		s.write(s.untyped())
	case written != nil && !isGenerated(init):
		s.operand(init, checked)
	case is[*core.Array](init), is[*core.Object](init), isNil(init):
		s.operand(init, use{})
	default: // bare, so that a test of the variable narrows what it was read from
		s.expression(init)
	}
}

func (s *shadower) destructuring(n *core.Let) {
	s.write("let ")
	s.pattern(n.Target, s.isTyped(n.Init))
	if isAnnotated(&s.Types, n.Target) {
		s.writeType(": ", s.Types.Of[n.Target], s.elementType(core.Element{Target: n.Target}))
	}
	if s.write(" = "); n.Init == nil {
		s.write(s.untyped())
	} else {
		s.operand(n.Init, use{})
	}
	s.write(";\n")
}

// pattern prints p, whose names are in scope. Its keys may be audible.
func (s *shadower) pattern(p core.Pattern, audible bool) {
	if b, ok := p.(*core.Binding); ok {
		s.writeName(b)
		return
	}
	elements, rest := core.PatternParts(p)
	_, isObject := p.(*core.ObjectPattern)
	brackets := choose(isObject, "{}", "[]")
	s.write(brackets[:1])
	for _, e := range elements {
		if e.Target == nil && isObject {
			continue
		}
		if isObject {
			s.key(e.Key, audible)
			s.write(": ")
		}
		if e.Target != nil {
			if s.pattern(e.Target, audible); e.Default != nil {
				s.write(" = ")
				s.operand(e.Default, use{})
			}
		}
		s.write(", ")
	}
	if rest != nil {
		s.write("...")
		s.pattern(rest, audible)
	}
	s.write(brackets[1:])
}
