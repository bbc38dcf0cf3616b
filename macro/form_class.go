package macro

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A classContext is a class whose members are being expanded.
type classContext struct {
	outer    *classContext
	derived  bool
	privates map[string]*core.ClassMember
}

// A memberSyntax is a parsed member. Members are all parsed first, to learn the private names.
type memberSyntax struct {
	core.ClassMember
	form      *reader.Form
	name      *reader.Form
	annotated *reader.Form // the name as written; nil if there is none
	fn        *core.Function
	rest      []*reader.Form // after the name
}

// typeName returns the symbol that names a class or enum, whatever type is attached, or nil.
func typeName(f *reader.Form) *reader.Form {
	if f.Kind == reader.Tag {
		return &reader.Form{Kind: reader.Symbol, Pos: f.Pos, Text: f.Text}
	}
	if f.Is("extends") {
		return nil
	}
	return plainName(f)
}

// classParts splits what follows the name of a class. A docstring may stand on either side of the parent.
func classParts(forms []*reader.Form) (doc string, parent *reader.Form, members []*reader.Form) {
	if doc, forms = cutDocstring(forms); len(forms) > 1 && forms[0].Is("extends") {
		parent, forms = forms[1], forms[2:]
	}
	if doc == "" {
		doc, forms = cutDocstring(forms)
	}
	return doc, parent, forms
}

func hasComputedParent(class *reader.Form) bool {
	_, parent, _ := classParts(class.Items[2:])
	return parent != nil && parent.Kind == reader.List
}

func (x *expander) classValue(f *reader.Form) core.Node {
	if len(f.Items) < 2 || typeName(f.Items[1]) == nil {
		return x.classOf(f, nil)
	}
	return x.namedValue(f, func(d *denotation) core.Node { return x.classOf(f, d.variable) })
}

// namedValue expands a class or enum in operand position, whose name only it can see.
func (x *expander) namedValue(f *reader.Form, build func(*denotation) core.Node) core.Node {
	symbol := typeName(f.Items[1])
	x.checkBindable(symbol)
	x.openScope()
	node := build(x.enter(x.scope, symbol, x.newVariable(symbol, core.Variable)))
	x.closeScope()
	return node
}

// classOf expands a class, which is anonymous if name is nil.
func (x *expander) classOf(f *reader.Form, name *core.Binding) core.Node {
	class, forms := &core.Class{At: at(f), Name: name}, f.Items[1:]
	if name != nil {
		x.annotateDefinition(class, forms[0])
		forms = forms[1:]
	}
	_, parent, forms := classParts(forms)
	if parent != nil {
		x.checkNamedCallee(parent)
		class.Extends = x.expr(parent)
	} else if len(forms) > 0 && forms[0].Is("extends") {
		return x.malformed(f, "Name extends Parent member...")
	}
	inner := &classContext{outer: x.class, derived: class.Extends != nil}
	members := x.parseMembers(inner, forms)
	class.Members = make([]core.ClassMember, 0, len(members))
	for _, m := range members {
		if m.name != nil && m.name.Kind == reader.Vector {
			m.Key = x.propertyKey(m.name)
		}
		x.class = inner
		x.member(m)
		x.class = inner.outer
		class.Members = append(class.Members, m.ClassMember)
	}
	return class
}

func (x *expander) parseMembers(class *classContext, forms []*reader.Form) []*memberSyntax {
	members := make([]*memberSyntax, 0, len(forms))
	hasConstructor := false
	for _, f := range forms {
		m := x.parseMember(x.expandMemberMacros(f))
		switch {
		case m == nil:
			continue
		case m.Kind == core.Constructor && hasConstructor:
			x.errorf(source.MalformedForm, f, "this class already has a constructor")
		case m.Private:
			x.declarePrivate(class, m)
		}
		hasConstructor = hasConstructor || m.Kind == core.Constructor
		members = append(members, m)
	}
	return members
}

// expandMemberMacros lets one of the program's macros stand for a member.
func (x *expander) expandMemberMacros(f *reader.Form) *reader.Form {
	if f.IsCall("static") || f.IsCall("constructor") || f.IsCall("getter") || f.IsCall("setter") {
		return f
	}
	return x.expandHead(f)
}

func (x *expander) parseMember(f *reader.Form) *memberSyntax {
	m := x.scratch.members.Put(memberSyntax{ClassMember: core.ClassMember{At: at(f)}, form: f})
	forms := f.Items
	if m.Static = f.IsCall("static"); m.Static {
		forms = forms[1:]
	}
	if f.Kind != reader.List || len(forms) == 0 {
		return x.unknownMember(f)
	}
	switch first := forms[0]; {
	case m.Static && len(forms) == 1 && first.Kind == reader.List:
		return x.staticBlock(m, x.expandHead(first))
	case first.Is("constructor") && !m.Static:
		m.Kind, m.fn, m.rest = core.Constructor, &core.Function{At: m.At}, forms[1:]
		return m
	case first.Is("fn") && !m.Static && len(forms) > 1 && forms[1].Is("constructor"):
		m.Kind, m.fn, m.rest = core.Constructor, &core.Function{At: m.At}, forms[2:]
		return m
	case first.Is("const") && len(forms) == 4 && forms[2].Kind == reader.String:
		m.Doc, _ = cutDocstring(forms[2:])
		forms = []*reader.Form{forms[1], forms[3]}
	case first.Is("var"), first.Is("let"), first.Is("const") && len(forms) == 3:
		forms = forms[1:]
	case first.Is("getter"):
		m.Kind, m.fn, forms = core.Getter, &core.Function{At: m.At}, forms[1:]
	case first.Is("setter"):
		m.Kind, m.fn, forms = core.Setter, &core.Function{At: m.At}, forms[1:]
	case first.Is("async") || isFunctionKeyword(first):
		m.Kind = core.Method
		m.fn, forms = functionHead(forms)
	case plainName(first) == nil || !strings.HasPrefix(plainName(first).Text, "#"):
		return x.unknownMember(f)
	}
	if len(forms) == 0 || m.Kind == core.Field && len(forms) > 2 || !m.setName(forms[0]) {
		return x.unknownMember(f)
	}
	m.rest = forms[1:]
	return m
}

func (x *expander) staticBlock(m *memberSyntax, block *reader.Form) *memberSyntax {
	if !block.IsCall("do") {
		return x.unknownMember(m.form)
	}
	m.Kind, m.rest = core.StaticBlock, block.Items[1:]
	return m
}

// setName reads a name, a #private name or a [computed] one.
func (m *memberSyntax) setName(f *reader.Form) bool {
	if m.name = plainName(f); m.name == nil {
		m.name = f
		return f.Kind == reader.Vector && len(f.Items) == 1
	}
	text := m.name.Text
	if m.Private = len(text) > 1 && text[0] == '#'; m.Private {
		text = text[1:]
	}
	m.Key, m.annotated = core.NewString(f.Pos, text), f
	return true
}

func (x *expander) unknownMember(f *reader.Form) *memberSyntax {
	x.report(source.MalformedForm.Errorf(f, "%s is not a class member", show(f)).
		WithHint("members are (var name value), (constructor [...] ...), (fn name [...] ...), (getter ...), (setter ...), (static fn ...) and (static (do ...))"))
	return nil
}

func (x *expander) declarePrivate(class *classContext, m *memberSyntax) {
	name := m.name.Text[1:]
	other := class.privates[name]
	switch {
	case name == "constructor":
		x.errorf(source.ReservedName, m.name, "#constructor is not allowed as a private name")
	case other == nil:
		if class.privates == nil {
			class.privates = map[string]*core.ClassMember{}
		}
		class.privates[name] = &m.ClassMember
	case other.Static == m.Static && (other.Kind == core.Getter && m.Kind == core.Setter || other.Kind == core.Setter && m.Kind == core.Getter):
		class.privates[name] = &core.ClassMember{} // the pair is complete
	default:
		x.errorf(source.DuplicateName, m.form, "this class already declares %s", m.name.Text)
	}
}

// testedKey expands the first operand of in, which may be a private name.
func (x *expander) testedKey(f *reader.Form) core.Node {
	name, private := strings.CutPrefix(f.Text, "#")
	if f.Kind != reader.Symbol || !private || name == "" || x.lookup(f) != nil {
		return x.expr(f)
	}
	x.checkPrivate(f, name)
	return &core.PrivateName{At: at(f), Name: name}
}

func (x *expander) checkPrivate(f *reader.Form, name string) {
	for class := x.class; class != nil; class = class.outer {
		if class.privates[name] != nil {
			return
		}
	}
	x.report(source.UndeclaredPrivateName.Errorf(f, "no class around this declares #%s", name).
		WithHint("a private member is declared in its class, as (var #%s value), and used only there", name))
}

func (x *expander) member(m *memberSyntax) {
	if m.annotated != nil && m.Kind == core.Field {
		x.annotate(m.Key, m.annotated)
	} else if m.annotated != nil {
		x.annotateDefinition(m.fn, m.annotated)
	}
	if m.Kind == core.Field {
		if len(m.rest) > 0 {
			outer := x.enterFunction(nil, &m.ClassMember)
			m.Value = x.enclosed(m.rest[0])
			x.context = outer
		}
		return
	}
	if m.Kind == core.StaticBlock {
		outer := x.enterFunction(nil, &m.ClassMember)
		m.Value = &core.Function{At: m.At, Body: x.body(m.form, m.rest)}
		x.context = outer
		return
	}
	name := "constructor"
	if m.name != nil {
		name = show(m.name)
	}
	errors := x.module.errors
	x.function(m.form, m.fn, &m.ClassMember, name, m.rest)
	m.Value, m.Doc = m.fn, m.fn.Doc
	switch {
	case x.module.errors > errors:
	case m.Kind == core.Getter && (len(m.fn.Params) != 0 || m.fn.Rest != nil):
		x.errorf(source.MalformedForm, m.form, "a getter takes no parameters")
	case m.Kind == core.Setter && (len(m.fn.Params) != 1 || m.fn.Rest != nil):
		x.errorf(source.MalformedForm, m.form, "a setter takes exactly one parameter")
	}
}

func (x *expander) superObject(f *reader.Form) core.Node {
	if x.receiverOwner().member == nil {
		return x.errorf(source.MisplacedForm, f, "super can be used only in a class member, and not in the method of an object made there")
	}
	return &core.Super{At: at(f)}
}

func (x *expander) superConstructor(f *reader.Form) core.Node {
	if m := x.receiverOwner().member; m == nil || m.Kind != core.Constructor || !x.class.derived {
		return x.errorf(source.MisplacedForm, f, "(super ...) can be called only in the constructor of a class that extends another")
	}
	return &core.Super{At: at(f)}
}
