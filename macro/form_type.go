package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/annotation"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// Types are parsed where they are met, and kept in the module's core.Types. One that is
// malformed gets a warning, and counts as absent.

func (x *expander) types() *core.Types { return &x.module.core.Types }

// note adds an entry to a table of core.Types, unless there is nothing to note.
func note[K comparable, V any](table *map[K]*V, key K, value *V) {
	if value == nil {
		return
	}
	if *table == nil {
		*table = map[K]*V{}
	}
	(*table)[key] = value
}

func (x *expander) parseType(at source.Span, text string, goal annotation.Goal, isSource bool) *core.Type {
	t, err := annotation.Parse(text, goal, isSource)
	if err != nil {
		shown := reader.Abbreviate(&reader.Form{Kind: reader.Symbol, Text: strings.Join(strings.Fields(text), " ")}, 60)
		x.report(source.MalformedType.Warnf(at, "malformed type %s: %v", shown, err))
		return nil
	}
	t.Span = at
	for _, part := range t.Parts {
		if part.Kind == core.TypeSpecifier {
			x.reachTypes(at, part.Text)
		}
	}
	return t
}

// reachTypes has an HQL file that only types refer to checked and built along with this one.
func (x *expander) reachTypes(at source.Span, specifier string) {
	if !strings.HasSuffix(specifier, ".hql") {
		return
	}
	if _, err := x.module.options.Importer.ImportLater(specifier); err != nil {
		x.report(source.MalformedType.Warnf(at, "%v", err))
	}
}

// typeOfForm parses a form that stands for a type. A string holds one in TypeScript's syntax.
func (x *expander) typeOfForm(f *reader.Form, goal annotation.Goal) *core.Type {
	switch file := x.module.core.File; {
	case f.Kind == reader.Keyword, f.Kind == reader.String && !isLiteralType(f.Text):
		return x.parseType(f.Span(), f.Text, goal, false)
	case len(f.Items) > 0 && f.Kind != reader.Typed && f.Written() && file != nil && f.Pos >= file.Base:
		return x.parseType(f.Span(), file.Text[file.Offset(f.Pos):file.Offset(f.End())], goal, true)
	}
	return x.parseType(f.Span(), f.String(), goal, false)
}

// isLiteralType reports whether a string is one word, such as "fast", that names no primitive type.
func isLiteralType(text string) bool {
	return !annotation.IsKeyword(text) && !strings.ContainsAny(text, " \n<[{(|&'\"`")
}

// attachedTypes parses the <…> and the :Type of a name. Either may be absent, and f may be any form.
func (x *expander) attachedTypes(f *reader.Form, angled, after annotation.Goal) (generics, t *core.Type) {
	if f.Kind != reader.Typed {
		return nil, nil
	}
	span := func(from, to int) source.Span {
		if !f.Written() {
			return f.Span()
		}
		start := f.End() - source.Pos(len(f.Text))
		return source.Span{Pos: start + source.Pos(from), End: start + source.Pos(to)}
	}
	colon := reader.TypeParametersLength(f.Text)
	if colon > 0 {
		generics = x.parseType(span(0, colon), f.Text[:colon], angled, false)
	}
	if colon < len(f.Text) {
		t = x.parseType(span(colon+1, len(f.Text)), f.Text[colon+1:], after, false)
	}
	return generics, t
}

// annotate notes the type of a variable or a field, which f names, or that of a pattern, which f follows.
func (x *expander) annotate(key any, f *reader.Form) {
	if f.Kind == reader.Keyword {
		note(&x.types().Of, key, x.typeOfForm(f, annotation.Type))
		return
	}
	_, t := x.attachedTypes(f, annotation.Parameters, annotation.Type)
	note(&x.types().Of, key, t)
}

// annotateDefinition notes what the name of a function or a class carries.
func (x *expander) annotateDefinition(definition core.Node, name *reader.Form) {
	generics, result := x.attachedTypes(name, annotation.Parameters, annotation.Result)
	note[any](&x.types().Parameters, definition, generics)
	note[any](&x.types().Of, definition, result)
}

// instantiated expands a name with type arguments, as in (new Map<K, V>).
func (x *expander) instantiated(f *reader.Form) core.Node {
	node := x.expr(f.Items[0])
	arguments, _ := x.attachedTypes(f, annotation.Arguments, annotation.Type)
	note[any](&x.types().Arguments, node, arguments)
	return node
}

// cutResultType takes :Type or -> Type off the front of the body of fn.
func (x *expander) cutResultType(fn *core.Function, body []*reader.Form) []*reader.Form {
	switch {
	case len(body) > 1 && body[0].Kind == reader.Keyword:
	case len(body) == 0 || !body[0].Is("->"):
		return body
	case len(body) < 3:
		x.errorf(source.MalformedForm, body[0], "-> needs a result type and then the body")
		return nil
	default:
		body = body[1:]
	}
	note[any](&x.types().Of, fn, x.typeOfForm(body[0], annotation.Result))
	return body[1:]
}

func (x *expander) noteArity(fn, arity *core.Function) {
	if x.types().Arities == nil {
		x.types().Arities = map[*core.Function][]*core.Function{}
	}
	x.types().Arities[fn] = append(x.types().Arities[fn], arity)
}

func (x *expander) noteEnum(f *reader.Form, name *core.Binding, enum *core.Enum) {
	enum.Parameters, _ = x.attachedTypes(f.Items[1], annotation.Parameters, annotation.Type)
	note(&x.types().Enums, name, enum)
}

func (x *expander) typeDeclaration(f *reader.Form) core.Node {
	d := &core.TypeDeclaration{Local: !x.scope.top}
	if (f.IsCall("type") || f.IsCall("deftype") || f.IsCall("interface")) && len(f.Items) > 3 {
		d.Doc, _ = cutDocstring(f.Items[2:])
		f = withoutDocstring(f)
	}
	switch {
	case f.IsCall("fn-overload"):
		if x.operands(f, 2, 3, `name "parameters" :Type`) {
			x.overload(d, f)
		}
	case f.IsCall("interface") && len(f.Items) > 2 && f.Items[2].Is("extends"):
		if x.operands(f, 3, unlimited, "Name extends Parent... Type") {
			x.interfaceOf(d, f, f.Items[3:])
		}
	case !x.operands(f, 2, 2, "Name Type"):
	case f.IsCall("interface"):
		x.interfaceOf(d, f, f.Items[2:])
	case f.IsCall("declare"):
		x.ambient(d, f)
	default:
		d.Type = x.typeOfForm(f.Items[2], annotation.Type)
		x.addTypeDeclaration(d, f.Items[1])
	}
	return null(f)
}

// addTypeDeclaration gives d its name. A type that is malformed is still declared, as any.
func (x *expander) addTypeDeclaration(d *core.TypeDeclaration, name *reader.Form) {
	if name.Kind == reader.String {
		name = reader.Atom(name.Text, name.Pos)
	}
	symbol := plainName(name)
	if symbol == nil || annotation.IsKeyword(symbol.Text) && d.Kind <= core.Interface {
		x.report(source.MalformedType.Warnf(name, "%s cannot be the name of a type", show(name)))
		return
	}
	d.Name, d.Pos = symbol.Text, symbol.Pos
	d.Parameters, _ = x.attachedTypes(name, annotation.Parameters, annotation.Type)
	x.types().Declarations = append(x.types().Declarations, d)
}

// interfaceOf reads the parents of an interface and then its members, which may be left out.
func (x *expander) interfaceOf(d *core.TypeDeclaration, f *reader.Form, forms []*reader.Form) {
	d.Kind, d.Type = core.Interface, &core.Type{Parts: []core.TypePart{{Text: "{}"}}}
	if last := forms[len(forms)-1]; last.Kind == reader.Map || last.Kind == reader.String || !f.Items[2].Is("extends") {
		d.Type, forms = x.typeOfForm(last, annotation.Object), forms[:len(forms)-1]
	}
	for _, parent := range forms {
		if t := x.typeOfForm(parent, annotation.Type); t != nil {
			d.Extends = append(d.Extends, t)
		}
	}
	x.addTypeDeclaration(d, f.Items[1])
}

func (x *expander) overload(d *core.TypeDeclaration, f *reader.Form) {
	signature := "(" + f.Items[2].Text + ")"
	if f.Items[2].Kind != reader.String {
		signature = "(" + strings.TrimSuffix(strings.TrimPrefix(f.Items[2].String(), "["), "]") + ")"
	}
	if result := f.Items[len(f.Items)-1]; len(f.Items) == 4 && (result.Kind == reader.Keyword || result.Kind == reader.String) {
		signature += ": " + result.Text
	} else if len(f.Items) == 4 {
		signature += ": " + result.String()
	}
	if d.Kind, d.Type = core.Overload, x.parseType(f.Span(), signature, annotation.Signature, false); d.Type != nil {
		x.addTypeDeclaration(d, f.Items[1])
	}
}

// ambient reads (declare name Type), or (declare function "name(x: T): U") and its like.
func (x *expander) ambient(d *core.TypeDeclaration, f *reader.Form) {
	name, written := f.Items[1], f.Items[2]
	if d.Kind = core.Ambient; written.Kind != reader.String || !slices.ContainsFunc([]string{"function", "const", "let", "var"}, name.Is) {
		d.Type = x.typeOfForm(written, annotation.Type)
	} else if d.Type = x.parseType(written.Span(), written.Text, annotation.Member, false); d.Type != nil {
		name, d.Type.Parts = reader.Atom(d.Type.Parts[0].Text, written.Pos), d.Type.Parts[1:]
	}
	x.addTypeDeclaration(d, name)
}

func (x *expander) declaresGlobal(name string) bool {
	return slices.ContainsFunc(x.types().Declarations, func(d *core.TypeDeclaration) bool { return d.Kind == core.Ambient && d.Name == name })
}

// isTypeImport reports whether f is (import type [name…] from "module"), or the same export.
func isTypeImport(f *reader.Form) bool {
	return len(f.Items) == 5 && f.Items[1].Is("type") && renamings(f.Items[2]) != nil && f.Items[3].Is("from") && f.Items[4].Kind == reader.String
}

func (x *expander) importTypes(f *reader.Form) {
	x.reachTypes(f.Items[4].Span(), f.Items[4].Text)
	for _, r := range renamings(f.Items[2]) {
		x.addTypeImport(f.Items[4].Text, r, f.IsCall("export"))
	}
}

func (x *expander) addTypeImport(specifier string, r renaming, isExport bool) {
	x.types().Imports = append(x.types().Imports,
		core.TypeImport{Pos: r.from.Pos, Specifier: specifier, Name: r.from.Text, As: r.to.Text, IsExport: isExport})
}

// takesType handles one name of an ordinary import or re-export, if its HQL module has that only as a type.
func (x *expander) takesType(o *origin, r renaming, isExport bool) bool {
	if o.module == nil || !o.module.expanded {
		return false
	}
	if e, _ := o.module.findExport(r.from.Text); e != nil || !slices.Contains(o.module.typeNames(), r.from.Text) {
		return false
	}
	x.addTypeImport(o.specifier.Text, r, isExport)
	return true
}

// typeNames lists the types that m offers: all that it declares at the top level, and those that it passes on.
func (m *Module) typeNames() (names []string) {
	for _, star := range m.withStars() {
		for _, d := range star.core.Types.Declarations {
			if d.Kind <= core.Interface && !d.Local {
				names = append(names, d.Name)
			}
		}
		for _, imported := range star.core.Types.Imports {
			if imported.IsExport {
				names = append(names, imported.As)
			}
		}
	}
	return names
}

// exportsType handles an export that names no value, if it names a type.
func (x *expander) exportsType(e *export) bool {
	if e.local == nil || len(x.types().Declarations)+len(x.types().Imports) == 0 || x.scope.get(boundName(e.local)) != nil {
		return false
	}
	name := e.local.Text
	isDeclared := slices.ContainsFunc(x.types().Declarations, func(d *core.TypeDeclaration) bool {
		return d.Name == name && d.Kind <= core.Interface && !d.Local
	})
	if !isDeclared && !slices.ContainsFunc(x.types().Imports, func(i core.TypeImport) bool { return i.As == name && !i.IsExport }) {
		return false
	}
	if !isDeclared || e.name != name {
		x.types().Imports = append(x.types().Imports, core.TypeImport{Pos: e.pos, Name: name, As: e.name, IsExport: true})
	}
	delete(x.module.exportByName, e.name)
	return true
}
