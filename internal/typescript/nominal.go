package typescript

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// enumTypes returns "Name<T> = …" for the type of an enum's cases, and the type of the enum as a value.
func (m *module) enumTypes(name string, enum *core.Enum) (alias, value string) {
	var cases, members []string
	generics, self := m.text(enum.Parameters), name+angled(parameterNames(enum.Parameters))
	for _, c := range enum.Cases {
		key := propertyName(c.Name)
		if !enum.HasFields {
			t := m.exactType(c.Value)
			cases, members = append(cases, t), append(members, "readonly "+key+": "+t)
			continue
		}
		var fields []string
		maker := &core.Function{}
		for _, b := range c.Fields {
			maker.Params = append(maker.Params, core.Element{Target: b})
			fields = append(fields, " readonly "+propertyName(b.Name)+": "+cmp.Or(m.text(m.Types.Of[b]), "any"))
		}
		cases = append(cases, "{ readonly type: "+js.Quote(c.Name)+"; readonly values: {"+strings.Join(fields, ";")+" } }")
		if key == "new" { // which would otherwise be a construct signature
			key = js.Quote(key)
		}
		members = append(members, key+generics+m.parameterList(maker)+": "+self)
	}
	if !enum.HasFields {
		return name + " = " + strings.Join(cases, " | "), "{\n  " + strings.Join(members, ";\n  ") + ";\n}"
	}
	var tags []string
	for _, c := range enum.Cases {
		tags = append(tags, js.Quote(c.Name))
	}
	methods := "{ is<Case extends " + strings.Join(tags, " | ") + ">(type: Case): this is { readonly type: Case } }"
	members = append(members, "[Symbol.hasInstance](value: unknown): value is "+name+anyArguments(enum.Parameters))
	return name + generics + " = (\n  | " + strings.Join(cases, "\n  | ") + "\n) & " + methods, "{\n  " + strings.Join(members, ";\n  ") + ";\n}"
}

// An impliedField is one that a class assigns to this without declaring it.
type impliedField struct {
	name   string
	values []core.Node
}

func (m *module) impliedFields(class *core.Class) (fields []*impliedField) {
	var search func(n core.Node)
	store := func(target, value core.Node) {
		member, _ := target.(*core.Member)
		name, isNamed := placeOf(target).(string)
		if member == nil || !isNamed || member.Private || !is[*core.This](member.Object) || m.hasMember(class, name) {
			return
		}
		i := slices.IndexFunc(fields, func(f *impliedField) bool { return f.name == name })
		if i < 0 {
			i, fields = len(fields), append(fields, &impliedField{name: name})
		}
		fields[i].values = append(fields[i].values, value)
	}
	search = func(n core.Node) {
		switch n := n.(type) {
		case *core.Assign:
			store(n.Target, n.Value)
		case *core.Destructure:
			core.PatternNodes(n.Target, func(place core.Node) { store(place, nil) })
		case *core.Function:
			if !n.LexicalThis {
				return
			}
		case *core.Class:
			return
		}
		core.Children(n, search)
	}
	for _, member := range class.Members {
		if !member.Static && member.Kind != core.Field {
			core.Children(member.Value, search)
		}
	}
	return fields
}

func is[T core.Node](n core.Node) bool {
	_, ok := bare(n).(T)
	return ok
}

// hasMember reports whether a class, or an ancestor that is written in HQL, declares a member of its instances.
func (m *module) hasMember(class *core.Class, name string) bool {
	for seen := map[*core.Class]bool{}; class != nil && !seen[class]; {
		if slices.ContainsFunc(class.Members, func(member core.ClassMember) bool {
			key, ok := keyName(member.Key)
			return ok && key == name && !member.Static && !member.Private
		}) {
			return true
		}
		parent, _ := m.definitionOf(class.Extends)
		seen[class] = true
		class, _ = parent.(*core.Class)
	}
	return false
}

// impliedType gives a field that only ever holds a parameter of the constructor the type of that.
func (m *module) impliedType(class *core.Class, field *impliedField) string {
	if ref, ok := field.values[0].(*core.Ref); ok && len(m.stores[field.name]) == 1 && m.Types.Of[ref.Binding] != nil {
		if slices.ContainsFunc(class.Members, func(member core.ClassMember) bool {
			return member.Kind == core.Constructor && slices.ContainsFunc(member.Value.(*core.Function).Params,
				func(param core.Element) bool { return param.Target == ref.Binding })
		}) {
			return m.text(m.Types.Of[ref.Binding])
		}
	}
	return m.lastingType(field.name, field.values[0])
}

// memberHead returns the words before a member's parameters or type. It gives "" for a key that only running could tell.
func (m *module) memberHead(member core.ClassMember) string {
	var key string
	switch k := bare(member.Key).(type) {
	case nil:
		key = "constructor"
	case *core.Literal:
		if key = memberKey(k); member.Private {
			key = "#" + core.Spelling(k.Text)
		} else if key == "constructor" {
			key = `["constructor"]`
		}
	case *core.Member:
		if object, ok := k.Object.(*core.Ref); ok && object.Binding.Kind == core.Global && object.Binding.Name == "Symbol" && m.entityName(k) != "" {
			key = "[" + m.entityName(k) + "]"
		}
	}
	if key == "" {
		return ""
	}
	key = map[core.MemberKind]string{core.Getter: "get ", core.Setter: "set "}[member.Kind] + key
	if member.Static {
		return "static " + key
	}
	return key
}

// memberSignatures is signatures for a method, a constructor or an accessor.
func (m *module) memberSignatures(member core.ClassMember) (all []string) {
	fn := member.Value.(*core.Function)
	switch member.Kind {
	case core.Method:
		return m.signatures(fn)
	case core.Getter:
		return []string{"(): " + m.resultType(fn, fn)}
	case core.Setter:
		return []string{"(value: " + m.elementType(fn.Params[0]) + ")"}
	}
	for _, arity := range m.aritiesOf(fn) {
		all = append(all, m.parameterList(arity))
	}
	return all
}

// typeDeclaration returns a type, an interface or a declare, and "" for an overload.
func (m *module) typeDeclaration(d *core.TypeDeclaration) string {
	name, body := core.Spelling(d.Name)+m.text(d.Parameters), m.text(d.Type)
	switch d.Kind {
	case core.Alias:
		return "type " + name + " = " + cmp.Or(body, "any") + ";"
	case core.Interface:
		for i, parent := range d.Extends {
			name += [...]string{" extends ", ", "}[min(i, 1)] + m.text(parent)
		}
		return "interface " + name + " " + cmp.Or(body, "{ [key: string]: any }")
	case core.Ambient:
		if m.top[d.Name] == nil {
			return "declare const " + core.Spelling(d.Name) + ": " + cmp.Or(body, "any") + ";"
		}
	}
	return ""
}

// typeImport returns the statement for an import or export of a type, in three parts of which the name is the second.
func (m *module) typeImport(i core.TypeImport) (before, name, after string) {
	before, after = "import type { ", " };"
	if i.IsExport {
		before = "export type { "
	}
	if i.Specifier != "" {
		after = " } from " + js.Quote(m.rewrite(i.Specifier)) + ";"
	}
	spelling := func(name string) string {
		if name == "default" {
			return name
		}
		return core.Spelling(name)
	}
	return before, renaming(spelling(i.Name), spelling(i.As)), after
}
