package typescript

import (
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
)

// A shape says how a function's outline is printed.
type shape struct {
	class    *core.Class // whose this it has
	expected bool        // its place gives the types that are not written
	lenient  bool        // it takes any number of arguments
	noResult bool
	arrow    bool
}

func (s *shadower) functionDeclaration(fn *core.Function) {
	keyword := choose(fn.Async, "async ", "") + choose(fn.Generator, "function* ", "function ")
	if s.Types.Arities[fn] != nil || overloadsOf(&s.Types, fn) != nil {
		for _, signature := range s.signatures(fn) {
			s.write(comment(fn.Doc, ""), "function ", s.names[fn.Name], signature, ";\n")
		}
	}
	s.write(comment(fn.Doc, ""), keyword)
	s.writeName(fn.Name)
	s.functionTail(fn, shape{})
	s.write("\n")
}

func (s *shadower) functionValue(fn *core.Function, expected bool) {
	outline := shape{expected: expected, lenient: !expected && !isAnnotated(&s.Types, fn), arrow: fn.Name == nil && !fn.Generator}
	if outline.arrow && fn.LexicalThis {
		outline.class = s.class
	}
	s.write("(", choose(fn.Async, "async ", ""))
	s.scoped(nil, func() {
		if !outline.arrow {
			s.write(choose(fn.Generator, "function* ", "function "))
		}
		if fn.Name != nil {
			s.bind(fn.Name)
			s.write(s.names[fn.Name])
		}
		s.functionTail(fn, outline)
	})
	s.write(")")
}

// functionTail prints all that follows a name. Several arities become as many functions in the body.
func (s *shadower) functionTail(fn *core.Function, outline shape) {
	if generics := s.Types.Parameters[fn]; generics != nil {
		text := s.text(generics)
		s.writeType("", generics, text[:len(text)-1]+",>") // without the comma, an arrow's could be markup
	}
	arities := s.Types.Arities[fn]
	if arities == nil {
		s.clause(fn, fn, outline)
		return
	}
	s.write("(...", namespace, "args: any[])", choose(outline.noResult, "", ": any"), choose(outline.arrow, " => {\n", " {\n"))
	for _, arity := range arities {
		inner := shape{arrow: !fn.Generator, noResult: outline.noResult}
		if inner.arrow {
			inner.class = outline.class
		}
		s.write("void (", choose(fn.Async, "async ", ""), choose(fn.Generator, "function* ", ""))
		s.clause(fn, arity, inner)
		s.write(");\n")
	}
	s.write("}")
}

// clause prints the parameters, the result type and the body of fn, or of one of its arities.
func (s *shadower) clause(fn, arity *core.Function, outline shape) {
	outer := s.frame
	s.frame = &frame{class: outline.class}
	s.scoped(bindingsOf(&core.ArrayPattern{Elements: arity.Params, Rest: arity.Rest}), func() {
		s.parameters(arity, outline)
		switch written := s.resultAnnotation(fn, arity); {
		case outline.noResult:
			s.result = "void"
		case written != nil:
			s.result = s.resultType(fn, arity)
			s.writeType(": ", written, s.result)
		case outline.expected && !fn.Generator:
			s.infers = true
		default:
			s.write(": ", s.resultType(fn, arity))
		}
		s.generator = fn.Generator
		s.write(choose(outline.arrow, " => ", " "))
		s.braced(arity.Body, destination(!fn.Generator && !isVoid(s.result)))
	})
	s.frame = outer
}

func (s *shadower) parameters(fn *core.Function, outline shape) {
	s.write("( ") // unlike a lone bracket, this keeps the first name from being heard for the whole
	required, annotated := s.requiredCount(fn), isAnnotated(&s.Types, fn)
	for i, param := range fn.Params {
		written := s.Types.Of[param.Target]
		s.hearIf(written != nil && param.Default != nil, param.Default)
		if param.Target == nil {
			s.write(namespace, "unused", strconv.Itoa(i))
		} else {
			s.pattern(param.Target, written != nil)
		}
		switch {
		case written != nil:
			s.write(choose(i >= required && param.Default == nil, "?", ""))
			s.writeAnnotation(": ", written)
		case annotated && (!outline.expected || isAnnotated(&s.Types, param.Target)):
			s.write(": ", s.elementType(param))
		case !outline.expected:
			s.write(": any")
		}
		if param.Default != nil {
			s.write(" = ")
			s.operand(param.Default, use{audible: written != nil, exact: written != nil})
		} else if outline.lenient {
			s.write(" = ", s.untyped())
		}
		s.write(", ")
	}
	if fn.Rest != nil {
		s.write("...")
		s.pattern(fn.Rest, false)
		s.writeType(": ", s.Types.Of[fn.Rest], s.restType(fn.Rest))
	} else if outline.lenient {
		s.write("...", namespace, "others: any[]")
	}
	s.write(")")
}

func (s *shadower) classValue(class *core.Class) {
	if s.Types.Enums[class.Name] != nil {
		s.write(s.untyped())
		return
	}
	s.scoped(nil, func() {
		if class.Name != nil {
			s.bind(class.Name)
		}
		s.write("(")
		s.classDefinition(class)
		s.write(")")
	})
}

func (s *shadower) classDefinition(class *core.Class) {
	if s.write("class "); class.Name != nil {
		s.writeName(class.Name)
	}
	s.writeAnnotation("", s.Types.Parameters[class])
	if class.Extends != nil {
		s.write(" extends (")
		s.expression(class.Extends)
		s.write(")")
		s.writeType("", s.Types.Arguments[class.Extends], s.parentArguments(class))
	}
	s.write(" {\n")
	for _, field := range s.impliedFields(class) {
		s.write(propertyName(field.name), ": ", s.impliedType(class, field), ";\n")
	}
	for _, member := range class.Members {
		s.classMember(class, member)
	}
	s.write("}")
}

func (s *shadower) classMember(class *core.Class, member core.ClassMember) {
	outer, head := s.frame, s.memberHead(member)
	s.frame = &frame{class: class}
	defer func() { s.frame = outer }()
	if head == "" {
		head = choose(member.Static, "static ", "") + "[" + s.untyped() + "]"
	}
	switch member.Kind {
	case core.StaticBlock:
		s.write("static ")
		s.braced(member.Value.(*core.Function).Body, effect)
	case core.Field:
		s.write(comment(member.Doc, ""))
		s.field(head, member)
	default:
		s.method(class, head, member)
	}
}

// field leaves to TypeScript only the type of an instance that is never replaced.
func (s *shadower) field(head string, member core.ClassMember) {
	written, otherwise := s.Types.Of[member.Key], "any"
	name, _ := keyName(member.Key)
	switch {
	case s.stores[name] != nil || primitiveOf(member.Value, nil, "") != "":
		otherwise = s.lastingType(name, member.Value)
	case is[*core.Array](member.Value):
		otherwise = "any[]"
	case is[*core.New](member.Value), is[*core.Function](member.Value):
		otherwise = ""
	}
	s.hearIf(written != nil && member.Value != nil, member.Value)
	s.write(head)
	s.typeAndValue(written, otherwise, member.Value)
	s.write(";\n")
}

func (s *shadower) method(class *core.Class, head string, member core.ClassMember) {
	fn := member.Value.(*core.Function)
	if s.Types.Arities[fn] != nil && isAnnotated(&s.Types, fn) {
		for _, signature := range s.memberSignatures(member) {
			s.write(comment(member.Doc, ""), head, signature, ";\n")
		}
	}
	if member.Static {
		s.write(comment(member.Doc, ""), "static ")
		head = head[len("static "):]
	} else {
		s.write(comment(member.Doc, ""))
	}
	s.write(choose(fn.Async, "async ", ""), choose(fn.Generator, "*", ""))
	if name, isNamed := keyName(member.Key); isNamed {
		s.writeMapped(s.spanOfName(member.Key.Position(), name), head)
	} else {
		s.write(head)
	}
	isAccessor := member.Kind == core.Getter || member.Kind == core.Setter
	s.functionTail(fn, shape{
		class: class, lenient: !isAccessor && !isAnnotated(&s.Types, fn), noResult: member.Kind == core.Constructor || member.Kind == core.Setter,
	})
	s.write("\n")
}
