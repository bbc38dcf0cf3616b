package ide

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

// A Description is what hovering over a name shows.
type Description struct {
	Text       string
	Type       string   // of the value, or of the result if it has Signatures; empty if not known
	Signatures []string // the ways to call it
	Doc        string
	Category   string // such as "macro" or `function from "./m.hql"`
}

// Code returns the signatures, or else the name, with the type.
func (d Description) Code() string {
	switch {
	case d.Type != "" && d.Signatures == nil:
		return d.Text + ":" + d.Type
	case d.Signatures == nil:
		return d.Text
	case d.Type != "":
		return strings.Join(d.Signatures, " -> "+d.Type+"\n") + " -> " + d.Type
	}
	return strings.Join(d.Signatures, "\n")
}

// Describe describes what pos touches, and returns its span.
func (f *File) Describe(pos source.Pos) (Description, source.Span, bool) {
	if c, ok := f.caseAt(pos); ok {
		return describeCase(c.enum, c.form), c.span, true
	}
	if d, span, ok := f.wordAt(pos); ok {
		return d, span, true
	}
	if name, span := f.nameAt(pos); name != nil {
		if name.IsUndefined() {
			return Description{}, span, false
		}
		return f.describe(name), span, true
	}
	return f.describeMember(pos)
}

// describeMember describes a member of a top-level class, in Class.member, in this.member or where it is defined.
func (f *File) describeMember(pos source.Pos) (Description, source.Span, bool) {
	var path string
	var span source.Span
	if nest := f.formsAt(pos); len(nest) > 0 && nest[len(nest)-1].Kind == reader.Path {
		if root, _ := f.nameAt(nest[len(nest)-1].Pos); root != nil && root.TopLevel() {
			span = nest[len(nest)-1].Span()
			path = f.slice(span)
		}
	}
	if member, ok := f.memberAt(pos); ok && path == "" {
		path, span = member.Container+"."+member.Text, f.stepSpan(pos)
	}
	for _, member := range f.allMembers() {
		if touches(member.Span, pos) {
			path, span = member.Container+"."+member.Text, member.Span
		}
	}
	if path == "" || f.index == nil {
		return Description{}, span, false
	}
	d := f.module.Expansion().Describe(path)
	if d == nil {
		return Description{}, span, false
	}
	return Description{Text: d.Name, Signatures: d.Signatures, Doc: d.Doc, Category: string(d.Kind)}, span, true
}

func describeCase(enum *macro.Name, c *reader.Form) Description {
	d := Description{Text: enum.Text + "." + c.Items[1].Text, Type: enum.Text, Category: "case of an enum"}
	if len(c.Items) == 2 {
		return d
	}
	operands := make([]string, len(c.Items)-2)
	for i, operand := range c.Items[2:] {
		operands[i] = operand.String()
	}
	if kind := c.Items[2].Kind; kind == reader.Symbol || kind == reader.Typed {
		d.Signatures = []string{"(" + d.Text + " " + strings.Join(operands, " ") + ")"}
	} else {
		d.Category += ", with the value " + operands[0]
	}
	return d
}

// describe is describeName, and also reads the bindings and parameters that f itself declares.
func (f *File) describe(name *macro.Name) Description {
	d := describeName(name)
	if name.Definition() != nil || name.Place.File != f.Source || name.Origin != nil {
		return d
	}
	nest := f.formsAt(name.Place.Pos)
	declared := len(nest) - 1
	if declared > 0 && nest[declared-1].Kind == reader.Typed {
		declared--
		d.Type = annotation(nest[declared])
	}
	if declared < 2 {
		return d
	}
	bindings, let := nest[declared-1], nest[declared-2]
	at := slices.Index(bindings.Items, nest[declared])
	isLet := slices.ContainsFunc([]string{"let", "var", "const", "def"}, let.IsCall)
	if isLet && bindings.Kind == reader.List && bindings == let.Items[1] && at%2 == 0 && at+1 < len(bindings.Items) {
		definition := &reader.Form{Kind: reader.List, Items: append(let.Items[:1:1], bindings.Items[at:at+2]...)}
		d.Signatures = macro.DescribeDefinition(definition, name.Text).Signatures
		d.Type = typeOf(definition, name.Text, d.Signatures != nil)
	}
	return d
}

func describeName(name *macro.Name) Description {
	known := name.Describe()
	d := Description{Text: name.Text, Signatures: known.Signatures, Doc: known.Doc, Category: string(known.Kind)}
	if definition := name.Definition(); definition != nil {
		d.Type = typeOf(definition, name.Resolved().Text, d.Signatures != nil)
	}
	switch name.Kind() {
	case macro.ParameterName:
		d.Category = "parameter"
	case macro.GlobalName:
		d.Category = "global of JavaScript"
	case macro.FunctionName:
		if d.Category == string(macro.DescribesVariable) {
			d.Category = "function"
		}
	case macro.EnumName:
		d.Signatures = []string{"(enum " + name.Text}
		for _, c := range casesOf(name) {
			d.Signatures = append(d.Signatures, "  "+reader.Abbreviate(c, maxCaseWidth))
		}
		d.Signatures[len(d.Signatures)-1] += ")"
	}
	if name.Specifier != "" {
		d.Category += " from " + quoted(name.Specifier)
	}
	return d
}

const maxCaseWidth = 80

func annotation(f *reader.Form) string {
	if f.Kind == reader.Typed && strings.HasPrefix(f.Text, ":") {
		return f.Text[1:]
	}
	return ""
}

// typeOf returns the type that a definition gives a name: of its result, if it is called.
func typeOf(definition *reader.Form, text string, called bool) (found string) {
	value := definition.Items[len(definition.Items)-1]
	if called {
		result := resultType(definition)
		if !isFunctionForm(definition) {
			result = resultType(value)
		}
		if result == nil {
			return ""
		}
		return strings.TrimPrefix(result.String(), ":")
	}
	if len(definition.Items) < 2 {
		return ""
	}
	walk(definition.Items[1:2], func(f *reader.Form) bool {
		if f.Kind == reader.Typed && f.Items[0].Is(text) {
			found = annotation(f)
		}
		return true
	})
	if found == "" && definition.Items[1].Is(text) && !definition.IsCall("class") {
		return literalType(value)
	}
	return found
}

// literalType returns the type that a value has on its face, or "".
func literalType(value *reader.Form) string {
	if value.IsCall("new") && len(value.Items) > 1 && value.Items[1].Kind != reader.List {
		return value.Items[1].String()
	}
	switch value.Kind {
	case reader.Number:
		return "number"
	case reader.BigInt:
		return "bigint"
	case reader.String, reader.Template, reader.Keyword:
		return "string"
	case reader.Bool:
		return "boolean"
	case reader.Vector:
		return "Array"
	case reader.Set:
		return "Set"
	case reader.Map:
		return "object"
	case reader.RegExp:
		return "RegExp"
	}
	return ""
}

// An entry is what a list shows of a name. It holds on to no expansion.
type entry struct {
	text, detail, doc string
	kind              Kind
}

func entryOf(name *macro.Name) entry { return entryFor(name, describeName(name)) }

func entryFor(name *macro.Name, d Description) entry {
	e := entry{text: name.Text, detail: d.Category, doc: d.Doc, kind: kindOf(name)}
	if e.kind != Enum && (d.Signatures != nil || d.Type != "") {
		e.detail, _, _ = strings.Cut(d.Code(), "\n")
	}
	return e
}
