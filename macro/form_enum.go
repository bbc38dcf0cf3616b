package macro

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// caseForms returns the cases of an enum, after any raw type.
func caseForms(enum *reader.Form) []*reader.Form {
	_, forms := cutDocstring(enum.Items[2:])
	if len(forms) > 1 && forms[0].Is(":") {
		return forms[2:]
	}
	if len(forms) > 0 && (plainName(forms[0]) != nil || forms[0].Kind == reader.Keyword) {
		return forms[1:]
	}
	return forms
}

func isCase(f *reader.Form) bool {
	return f.IsCall("case") && len(f.Items) > 1 && f.Items[1].Kind == reader.Symbol
}

func hasFields(c *reader.Form) bool { return len(c.Items) > 2 && isField(c.Items[2]) }

func isField(f *reader.Form) bool {
	return plainName(f) != nil && !f.Is("null") && !f.Is("undefined")
}

func (x *expander) declareEnum(it *item) {
	d := x.declareType(it, x.enumOf)
	d.enum = describeEnum(it.form)
	if x.retain(); x.enums == nil {
		x.enums = map[string][]enumName{}
	}
	for _, c := range caseForms(it.form) {
		if isCase(c) {
			selector := "." + c.Items[1].Text
			x.enums[selector] = append(x.enums[selector], enumName{typeName(it.form.Items[1]), d})
		}
	}
}

// describeEnum returns what patterns need to know. It skips what enumOf will refuse.
func describeEnum(f *reader.Form) *match.Enum {
	enum, constants := &match.Enum{}, map[string]*match.Case{}
	for _, form := range caseForms(f) {
		if !isCase(form) {
			continue
		}
		c := &match.Case{Enum: enum, Name: form.Items[1].Text}
		enum.Cases = append(enum.Cases, c)
		for _, field := range form.Items[2:] {
			if isField(field) {
				c.Fields, enum.HasFields = append(c.Fields, plainName(field).Text), true
			} else if field.Kind != reader.List && len(field.Items) == 0 {
				c.Alias = constants[field.String()]
				constants[field.String()] = cmp.Or(c.Alias, c)
			}
		}
	}
	return enum
}

// An enumName is an enum, and the name that it has here.
type enumName struct {
	symbol     *reader.Form
	denotation *denotation
}

// enumsWithCase returns the enums in scope that have the case that selector names.
func (x *expander) enumsWithCase(selector *reader.Form) (enums []enumName) {
	for _, enum := range x.enums[selector.Text] {
		d := enum.denotation
		if x.scope.within(d.scope) && d.scope.get(boundName(enum.symbol)) == d && !x.isHiddenByEnum(enum) &&
			!slices.ContainsFunc(enums, func(other enumName) bool { return other.denotation == d }) {
			enums = append(enums, enum)
		}
	}
	return enums
}

func (x *expander) isHiddenByEnum(enum enumName) bool {
	d := x.lookup(enum.symbol)
	return d != nil && d != enum.denotation && d.enum != nil
}

// topEnumsWithCase returns the enums with that case which m declares at its top level, or else imports by name.
func topEnumsWithCase(m *Module, selector *reader.Form) (enums []enumName) {
	m.top.each(func(k key, d *denotation) {
		if d.enum.Case(selector.Text[1:]) != nil {
			enums = append(enums, enumName{&reader.Form{Kind: reader.Symbol, Text: k.text, Mark: k.mark}, d})
		}
	})
	isImported := func(enum enumName) bool { return enum.denotation.variable.Kind == core.Imported }
	if own := slices.DeleteFunc(slices.Clone(enums), isImported); len(own) > 0 {
		enums = own
	}
	slices.SortFunc(enums, func(a, b enumName) int { return cmp.Compare(a.denotation.pos, b.denotation.pos) })
	return slices.CompactFunc(enums, func(a, b enumName) bool { return a.denotation.enum == b.denotation.enum })
}

// templateEnumsWithCase is topEnumsWithCase for the file of the macro that wrote selector, if that is another.
func (x *expander) templateEnumsWithCase(selector *reader.Form) (enums []enumName) {
	for mark := selector.Mark; mark != nil && enums == nil; mark = mark.Prev {
		if e, ok := mark.Origin.(*expansion); ok && !e.macro.builtIn && e.macro.scope.module != x.module {
			enums = topEnumsWithCase(e.macro.scope.module, selector)
		}
	}
	return enums
}

// enumWithCase returns the one enum that a selector can mean. The file's own come first, except for
// a selector in a pattern macro; then those of the template that wrote it; then imported ones.
func (x *expander) enumWithCase(selector *reader.Form) (enumName, *source.Diagnostic) {
	enums := x.enumsWithCase(selector)
	if home := x.templateEnumsWithCase(selector); home != nil && (enums == nil || isFromPatternMacro(selector)) {
		enums = home
	}
	if enums == nil {
		enums = topEnumsWithCase(x.module, selector)
	}
	switch len(enums) {
	case 0:
		return enumName{}, source.UnknownCase.Errorf(selector, "%s is not a case of any enum in scope", selector.Text).
			WithHint("to call a method, write (%s object argument...); to read a property, (.-%s object)", selector.Text, strings.TrimLeft(selector.Text, ".-"))
	case 1:
		return enums[0], nil
	}
	first, second := enums[0].symbol.Text, enums[1].symbol.Text
	return enumName{}, source.AmbiguousCase.Errorf(selector, "%s is a case of both %s and %s", selector.Text, first, second).
		WithHint("write %s%s or %s%s", first, selector.Text, second, selector.Text)
}

func isFromPatternMacro(f *reader.Form) bool {
	e, ok := f.Mark.Origin.(*expansion)
	return ok && e.macro.isPattern
}

// enumReference returns a use of the enum that selector implies.
func (x *expander) enumReference(enum enumName, selector *reader.Form) core.Node {
	return x.reference(&reader.Form{Kind: reader.Symbol, Pos: selector.Pos, Text: enum.symbol.Text, Mark: enum.symbol.Mark}, enum.denotation)
}

// enumCase expands a selector in operand position.
func (x *expander) enumCase(selector *reader.Form) core.Node {
	enum, fault := x.enumWithCase(selector)
	if fault != nil {
		return x.fail(fault)
	}
	return core.NewMember(x.enumReference(enum, selector), selector.Text[1:])
}

func (x *expander) enumValue(f *reader.Form) core.Node {
	if len(f.Items) < 2 || typeName(f.Items[1]) == nil {
		return x.malformed(f, "Name (case name)...")
	}
	return x.namedValue(f, func(d *denotation) core.Node {
		value := x.enumOf(f, d.variable)
		if _, isClass := value.(*core.Class); isClass || !d.variable.Captured {
			return value
		}
		return core.NewBlock(f.Pos, core.NewLet(d.variable, value))
	})
}

func (x *expander) enumOf(f *reader.Form, name *core.Binding) core.Node {
	forms := caseForms(f)
	if len(forms) == 0 {
		return x.errorf(source.MalformedForm, f, "an enum needs at least one (case name)")
	}
	var cases []*reader.Form
	seen := map[string]bool{}
	for _, c := range forms {
		switch {
		case !isCase(c) || len(c.Items) > 3 && !hasFields(c):
			x.errorf(source.MalformedForm, c, "an enum case is written (case name), (case name value) or (case name field...)")
		case seen[c.Items[1].Text]:
			x.errorf(source.DuplicateName, c, "this enum already has the case %s", c.Items[1].Text)
		default:
			cases, seen[c.Items[1].Text] = append(cases, c), true
		}
	}
	if slices.ContainsFunc(cases, hasFields) {
		return x.enumClass(f, name, cases)
	}
	object, written := &core.Object{At: at(f)}, &core.Enum{}
	x.noteEnum(f, name, written)
	for _, c := range cases {
		value := x.optional(c, 2)
		if value == nil {
			value = writtenKey(c.Items[1])
		}
		object.Properties = append(object.Properties, core.Property{Key: writtenKey(c.Items[1]), Value: value})
		written.Cases = append(written.Cases, core.EnumCase{Name: c.Items[1].Text, Value: value})
	}
	return freeze(object)
}

func freeze(n core.Node) core.Node {
	return core.NewCall(core.NewMember(core.NewGlobal(n.Position(), "Object"), "freeze"), n)
}

// enumClass builds the class of an enum whose cases carry fields.
func (x *expander) enumClass(f *reader.Form, name *core.Binding, cases []*reader.Form) core.Node {
	pos := f.Pos
	this := func() core.Node { return &core.This{At: at(f)} }
	store := func(b *core.Binding) core.Node {
		return &core.Assign{At: at(f), Op: "=", Target: core.NewMember(this(), b.Name), Value: core.NewRef(pos, b)}
	}
	method := func(body core.Node, params ...*core.Binding) *core.Function {
		fn := &core.Function{At: at(f), Body: body, UsesThis: true}
		for _, b := range params {
			fn.Params = append(fn.Params, core.Element{Target: b})
		}
		return fn
	}
	kind, values, asked := x.temporary("type", pos), x.temporary("values", pos), x.temporary("type", pos)
	class := &core.Class{At: at(f), Name: name, Members: []core.ClassMember{
		{At: at(f), Kind: core.Constructor, Value: method(core.NewBlock(pos, store(kind), store(values), freeze(this())), kind, values)},
		{At: at(f), Kind: core.Method, Key: core.NewString(pos, "is"),
			Value: method(core.NewBinary(core.NewMember(this(), "type"), "===", core.NewRef(pos, asked)), asked)},
	}}
	name.Captured = true
	written := &core.Enum{HasFields: true}
	x.noteEnum(f, name, written)
	for _, c := range cases {
		fields := x.enumFields(c)
		written.Cases = append(written.Cases, core.EnumCase{Name: c.Items[1].Text, Fields: fields})
		object := &core.Object{At: at(c)}
		for _, b := range fields {
			object.Properties = append(object.Properties, core.Property{Key: core.NewString(b.Pos, b.Name), Value: core.NewRef(b.Pos, b)})
		}
		instance := &core.New{At: at(c), Class: core.NewRef(c.Pos, name), Args: []core.Node{writtenKey(c.Items[1]), object}}
		class.Members = append(class.Members,
			core.ClassMember{At: at(c), Kind: core.Method, Static: true, Key: writtenKey(c.Items[1]), Value: method(instance, fields...)})
	}
	return class
}

func (x *expander) enumFields(c *reader.Form) (fields []*core.Binding) {
	if c.Items[1].Is("prototype") {
		x.errorf(source.ReservedName, c, "an enum with fields is a class, so it cannot have a case called prototype")
	}
	for _, f := range c.Items[2:] {
		switch {
		case !isField(f):
			x.errorf(source.MalformedForm, c, "in an enum with fields, a case has only field names after its own")
		case slices.ContainsFunc(fields, func(b *core.Binding) bool { return b.Name == plainName(f).Text }):
			x.errorf(source.DuplicateName, f, "this case already has the field %s", plainName(f).Text)
		default:
			fields = append(fields, x.module.core.NewBinding(plainName(f).Text, core.Variable, f.Pos))
			x.annotate(fields[len(fields)-1], f)
		}
	}
	return fields
}
