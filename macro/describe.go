package macro

import (
	_ "embed" // for forms.txt
	"slices"
	"strings"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/stdlib"
)

// A Description is what an editor or the REPL shows of a name.
type Description struct {
	Name       string
	Kind       DescriptionKind
	Signatures []string // the ways to call it, such as (map f coll & more)
	Doc        string
}

// A DescriptionKind says what a name stands for, in a word for people.
type DescriptionKind string

// The kinds of description.
const (
	DescribesCoreForm DescriptionKind = "core form"
	DescribesMacro    DescriptionKind = "macro"
	DescribesFunction DescriptionKind = "function"
	DescribesMethod   DescriptionKind = "method"
	DescribesProperty DescriptionKind = "property"
	DescribesClass    DescriptionKind = "class"
	DescribesEnum     DescriptionKind = "enum"
	DescribesConstant DescriptionKind = "constant"
	DescribesVariable DescriptionKind = "variable"
	DescribesImport   DescriptionKind = "import" // of a namespace, or from JavaScript
)

// String returns the name and kind, the signatures and the docstring, on lines of their own.
func (d *Description) String() string {
	var text strings.Builder
	text.WriteString(d.Name + ": " + string(d.Kind) + "\n")
	for _, signature := range d.Signatures {
		text.WriteString("  " + signature + "\n")
	}
	if d.Doc != "" {
		text.WriteString(d.Doc + "\n")
	}
	return text.String()
}

// DescribeBuiltIn describes a core form, built-in macro or library function. It returns nil for any other name.
func DescribeBuiltIn(name string) *Description { return describeIn(loadLibrary().public, name) }

// Describe describes a name as the top level of m sees it, or returns nil. It may be a path
// through namespaces, and may end in a member of a class, as in shapes.Point.area.
func (m *Module) Describe(name string) *Description { return describeIn(m.top, name) }

// Describe is Module.Describe at the prompt.
func (s *Session) Describe(name string) *Description { return s.x.module.Describe(name) }

func describeIn(s *scope, name string) *Description {
	find := func(name string) *denotation {
		for at := s; at != nil; at = at.parent {
			if d := at.get(key{text: name}); d != nil {
				return d
			}
		}
		return nil
	}
	if d := find(name); d != nil {
		return d.describe(name)
	}
	steps := strings.Split(name, ".")
	d := find(steps[0])
	for steps = steps[1:]; d != nil && d.namespace != nil && len(steps) > 0; steps = steps[1:] {
		d = d.namespace.member(steps[0])
	}
	switch {
	case d != nil && len(steps) == 0:
		return d.describe(name)
	case d != nil && len(steps) == 1 && d.definition != nil && d.definition.IsCall("class"):
		return describeMember(d.definition, steps[0], name)
	}
	return nil
}

// describe describes d, which is known by this name.
func (d *denotation) describe(name string) *Description {
	definition := d.definition
	form, inLibrary := d.libraryForm()
	if inLibrary {
		definition = readLibraryForm(form.Text)
	} else if d.macros != nil {
		definition = d.macros[len(d.macros)-1].definition
	}
	description := DescribeDefinition(definition, name)
	if d.macros != nil {
		description.Kind = DescribesMacro
	} else if d.namespace != nil || definition == nil && d.variable != nil && d.variable.Kind == core.Imported {
		description.Kind = DescribesImport
	}
	if text, ok := coreFormDocs()[name]; ok && d.form != nil {
		description.Kind, description.Doc = DescribesCoreForm, text
		description.takeSignatures()
	} else if strings.HasPrefix(description.Doc, "(_") && inLibrary {
		if description.takeSignatures(); d.macros == nil {
			description.Kind = DescribesFunction
		}
	}
	return description
}

// takeSignatures moves the lines that open d.Doc, and show calls with _ for the name, to d.Signatures.
func (d *Description) takeSignatures() {
	for d.Signatures = nil; strings.HasPrefix(d.Doc, "("); {
		var line string
		line, d.Doc, _ = strings.Cut(d.Doc, "\n")
		d.Signatures = append(d.Signatures, strings.Replace(line, "_", d.Name, 1))
	}
}

// DescribePackage describes the exports of a built-in package, such as "string".
func DescribePackage(title string) (exports []*Description) {
	if p := loadLibrary().packages()[title]; p != nil {
		for _, name := range p.names {
			exports = append(exports, p.exports[name].describe(name))
		}
	}
	return exports
}

// DescribeDefinition describes a name by the form that defines it, which may be nil.
func DescribeDefinition(f *reader.Form, name string) *Description {
	d := &Description{Name: name, Kind: DescribesVariable}
	if f == nil {
		return d
	}
	var rest []*reader.Form
	switch {
	case functionName(f) != nil:
		_, rest = functionHead(f.Items)
		d.Kind = DescribesFunction
		d.Doc, rest = cutDocstring(rest[1:])
		d.Signatures = signatures(name, rest)
	case f.IsCall("macro"):
		d.Doc, rest = cutDocstring(f.Items[2:])
		d.Signatures = signatures(name, rest)
	case f.IsCall("class"):
		d.Kind, d.Doc = DescribesClass, declarationDoc(f)
		if constructor := describeMember(f, "constructor", "new "+name); constructor != nil {
			d.Signatures = constructor.Signatures
		}
	case f.IsCall("enum"):
		d.Kind, d.Doc = DescribesEnum, declarationDoc(f)
	case len(f.Items) > 2 && strings.HasPrefix(f.Items[0].Text, "define-"):
		d.Doc, rest = cutDocstring(f.Items[2:])
		d.Signatures = ruleSignatures(name, rest)
	default:
		describeVariable(d, f)
	}
	return d
}

func describeVariable(d *Description, f *reader.Form) {
	if letKind(f) == core.Constant {
		d.Kind = DescribesConstant
	}
	if len(f.Items) < 3 || plainName(f.Items[1]) == nil {
		return
	}
	if len(f.Items) == 4 {
		d.Doc, _ = cutDocstring(f.Items[2:])
	}
	if value := f.Items[len(f.Items)-1]; value.IsCall("=>") && len(value.Items) > 2 && value.Items[1].Kind == reader.Vector {
		d.Signatures = signatures(d.Name, value.Items[1:])
	} else if value.Kind == reader.List && len(value.Items) > 1 && functionName(value) == nil {
		_, rest := functionHead(value.Items)
		d.Signatures = signatures(d.Name, rest)
	}
}

// describeMember describes one member of a class form under a name, or returns nil.
func describeMember(class *reader.Form, member, name string) *Description {
	_, _, members := classParts(class.Items[2:])
	for _, f := range members {
		words := f.Items
		for len(words) > 0 && (words[0].Is("static") || words[0].Is("async")) {
			words = words[1:]
		}
		if len(words) > 0 && words[0].Is("constructor") {
			words = slices.Concat(words[:1], words) // it is its own name
		}
		if len(words) < 2 || plainName(words[1]) == nil || plainName(words[1]).Text != member {
			continue
		}
		d := &Description{Name: name, Kind: DescribesProperty}
		doc, rest := cutDocstring(words[2:])
		if len(rest) > 0 {
			d.Doc = doc
		}
		if isFunctionKeyword(words[0]) || words[0].Is("constructor") {
			d.Kind, d.Signatures = DescribesMethod, signatures(name, rest)
		}
		return d
	}
	return nil
}

const maxSignatureWidth = 200

// signature writes a call of name with the given operands.
func signature(name string, operands []*reader.Form) string {
	words := []string{name}
	for _, operand := range operands {
		if !operand.Is("&form") && !operand.Is("&env") {
			words = append(words, reader.Abbreviate(operand, maxSignatureWidth))
		}
	}
	return "(" + strings.Join(words, " ") + ")"
}

// signatures shows the parameters, or the arities, that forms start with.
func signatures(name string, forms []*reader.Form) (list []string) {
	switch {
	case len(forms) == 0 || !isParameterList(forms[0]):
	case forms[0].Kind == reader.Map:
		list = append(list, signature(name, forms[:1]))
	case slices.ContainsFunc(forms, isNotArity):
		list = append(list, signature(name, forms[0].Items))
	default:
		for _, arity := range forms {
			list = append(list, signature(name, arity.Items[0].Items))
		}
	}
	return list
}

// ruleSignatures shows the patterns of the syntax-rules that forms start with, but for those that report an error.
func ruleSignatures(name string, forms []*reader.Form) (list []string) {
	if len(forms) == 0 || !forms[0].IsCall("syntax-rules") {
		return nil
	}
	rules := forms[0].Items[1:]
	literals := slices.IndexFunc(rules, isBracketed)
	for _, rule := range rules[literals+1:] {
		if len(rule.Items) == 2 && len(rule.Items[0].Items) > 0 && !rule.Items[1].IsCall("syntax-error") {
			list = append(list, signature(name, rule.Items[0].Items[1:]))
		}
	}
	return list
}

var libraryForms = sync.OnceValue(func() map[string]stdlib.Form {
	forms := map[string]stdlib.Form{}
	for form := range stdlib.Forms() {
		if form.Head == "define-pattern" {
			forms["pattern "+form.Name] = form // a macro may have the name too
		} else {
			forms[form.Name] = form
		}
	}
	return forms
})

// libraryForm returns the form that defines d, if it is the library's.
func (d *denotation) libraryForm() (form stdlib.Form, found bool) {
	switch {
	case d.isPattern() && d.macros[0].builtIn:
		form, found = libraryForms()["pattern "+d.macros[0].name]
	case d.macros != nil && d.macros[0].builtIn:
		form, found = libraryForms()[d.macros[0].name]
	case d.macros == nil && d.variable != nil && d.variable.Resolved().IsLibrary():
		form, found = libraryForms()[d.variable.Resolved().Name]
	}
	return form, found
}

// formsText has a paragraph for each core form: its names, its signatures with _ for the name, and what it means.
//
//go:embed forms.txt
var formsText string

var coreFormDocs = sync.OnceValue(func() map[string]string {
	docs := map[string]string{}
	for paragraph := range strings.SplitSeq(strings.TrimSpace(formsText), "\n\n") {
		names, text, _ := strings.Cut(paragraph, "\n")
		for name := range strings.FieldsSeq(names) {
			docs[name] = text
		}
	}
	return docs
})
