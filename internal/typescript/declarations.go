package typescript

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
	"github.com/hqlc/hqlc/internal/source"
)

// DeclarationsPath returns where TypeScript looks for the declarations of a JavaScript file.
func DeclarationsPath(path string) string {
	for extension, declared := range map[string]string{".js": ".d.ts", ".mjs": ".d.mts", ".cjs": ".d.cts"} {
		if stem, found := strings.CutSuffix(path, extension); found {
			return stem + declared
		}
	}
	return ""
}

// hiddenPrefix starts the names of the exports that only macros use.
const hiddenPrefix = "hql$"

// A declarer writes a .d.ts file.
type declarer struct {
	*module
	inPlace  map[*core.Binding]bool // exported by the word before their declarations
	declared map[*core.Binding]bool
	entries  []entry
}

// An entry is a declaration, and where the source has it.
type entry struct {
	pos  source.Pos
	text string
}

// Declarations returns the .d.ts file for the JavaScript of m, whose specifiers rewrite gives.
func Declarations(m *core.Module, rewrite func(specifier string) string) string {
	d := &declarer{module: newModule(m, rewrite), inPlace: map[*core.Binding]bool{}, declared: map[*core.Binding]bool{}}
	var exports []string
	for _, export := range m.Exports {
		b := export.Local
		switch {
		case strings.HasPrefix(export.External, hiddenPrefix):
		case d.exportedName(b) == export.External && b.Kind != core.Imported:
			d.inPlace[b] = true
		default:
			exports = append(exports, " "+renaming(d.names[b], export.External))
		}
	}
	for _, t := range m.Types.Declarations {
		if text := d.typeDeclaration(t); text != "" && !t.Local {
			if t.Kind != core.Ambient {
				text = "export " + text
			}
			d.entries = append(d.entries, entry{t.Pos, comment(t.Doc, "") + text + "\n"})
		}
	}
	for i := 0; i < len(d.needed); i++ {
		if b := d.needed[i]; !d.declared[b] {
			if d.declared[b] = true; b.Kind != core.Imported {
				d.entries = append(d.entries, entry{b.Pos, d.declaration(b)})
			}
		}
	}
	slices.SortStableFunc(d.entries, func(a, b entry) int { return cmp.Compare(a.pos, b.pos) })
	var out strings.Builder
	out.WriteString(d.imports())
	for _, e := range d.entries {
		out.WriteString(e.text)
	}
	out.WriteString(d.libraryTypes())
	// Without this statement, even if it is empty, all declarations would count as exported.
	if exports != nil {
		return out.String() + "export {" + strings.Join(exports, ",") + " };\n"
	}
	return out.String() + "export {};\n"
}

// exportedName needs b, which may be the library's.
func (m *module) exportedName(b *core.Binding) string {
	if m.names[b] == "" {
		m.declare(b)
	}
	return m.need(b)
}

func (d *declarer) imports() string {
	var out strings.Builder
	line := func(specifier, text string) {
		if strings.HasPrefix(specifier, ".") && !strings.HasSuffix(specifier, ".hql") {
			out.WriteString("// @ts-ignore: this file may have no declarations\n")
		}
		out.WriteString(text + "\n")
	}
	for _, imported := range d.Imports {
		from := " from " + js.Quote(d.rewrite(imported.Specifier)) + ";"
		var names []string
		for _, name := range imported.Names {
			if d.declared[name.Local] {
				names = append(names, renaming(name.External, d.names[name.Local]))
			}
		}
		if names != nil {
			line(imported.Specifier, "import { "+strings.Join(names, ", ")+" }"+from)
		}
		if d.declared[imported.Namespace] {
			line(imported.Specifier, "import * as "+d.names[imported.Namespace]+from)
		}
		if imported.ExportAll {
			line(imported.Specifier, "export *"+from)
		}
	}
	for _, imported := range d.Types.Imports {
		before, name, after := d.typeImport(imported)
		line(imported.Specifier, before+name+after)
	}
	return out.String()
}

func (d *declarer) declaration(b *core.Binding) string {
	name, export, doc := d.names[b], "", ""
	if d.inPlace[b] {
		export = "export "
	}
	var init core.Node
	if let := d.lets[b]; let != nil {
		init, doc = let.Init, let.Doc
	}
	variable := func(keyword, t string) string {
		return comment(doc, "") + export + "declare " + keyword + " " + name + ": " + t + ";\n"
	}
	written, keyword := d.text(d.Types.Of[b]), "const"
	if d.changes(b) {
		keyword = "let"
	}
	if enum := d.Types.Enums[b]; enum != nil {
		alias, value := d.enumTypes(name, enum)
		return comment(doc, "") + export + "type " + alias + ";\n" + variable(keyword, value)
	}
	switch {
	case b.IsLibrary():
		return variable(keyword, "typeof "+d.fromLibrary(b.Name))
	case written != "":
		return variable(keyword, written)
	case d.changes(b):
		return variable(keyword, d.lastingType(b, init))
	}
	switch value := d.valueOf(b).(type) {
	case *core.Function:
		var text string
		for _, signature := range d.signatures(value) {
			text += comment(cmp.Or(doc, value.Doc), "") + export + "declare function " + name + signature + ";\n"
		}
		return text
	case *core.Class:
		base, heritage := d.heritage(name, value)
		return base + comment(doc, "") + export + "declare class " + name + d.text(d.Types.Parameters[value]) + heritage + " {\n" + d.members(value) + "}\n"
	}
	if b.Kind == core.Constant {
		return variable(keyword, d.exactType(init))
	}
	return variable(keyword, d.literalType(init))
}

// heritage returns the extends clause of a class, and a declaration that stands for a parent that has no name.
func (d *declarer) heritage(name string, class *core.Class) (base, clause string) {
	if class.Extends == nil {
		return "", ""
	}
	parent := d.entityName(class.Extends)
	if parent == "" {
		return "declare const " + name + "$parent: " + anyClass + ";\n", " extends " + name + "$parent"
	}
	return "", " extends " + parent + d.parentArguments(class)
}

// parentArguments returns the type arguments of a class's parent, which are any if they are needed and not written.
func (m *module) parentArguments(class *core.Class) string {
	if parent, types := m.definitionOf(class.Extends); parent != nil && m.Types.Arguments[class.Extends] == nil {
		return anyArguments(types.Parameters[parent])
	}
	return m.text(m.Types.Arguments[class.Extends])
}

func (d *declarer) members(class *core.Class) string {
	const indent = "  "
	var out strings.Builder
	if slices.ContainsFunc(class.Members, func(member core.ClassMember) bool { return member.Private }) {
		out.WriteString(indent + "#private;\n")
	}
	for _, field := range d.impliedFields(class) {
		out.WriteString(indent + propertyName(field.name) + ": " + d.impliedType(class, field) + ";\n")
	}
	last := map[string]int{} // of members with one name, the last counts
	for i, member := range class.Members {
		if head := d.memberHead(member); head != "" && !member.Private && member.Kind != core.StaticBlock {
			last[head] = i
		}
	}
	for _, i := range slices.Sorted(maps.Values(last)) {
		member := class.Members[i]
		start := comment(member.Doc, indent) + indent + d.memberHead(member)
		if member.Kind == core.Field {
			out.WriteString(start + ": " + d.fieldType(member) + ";\n")
			continue
		}
		for _, signature := range d.memberSignatures(member) {
			out.WriteString(start + signature + ";\n")
		}
	}
	return out.String()
}

func (m *module) fieldType(field core.ClassMember) string {
	if t := m.Types.Of[field.Key]; t != nil {
		return m.text(t)
	}
	if name, _ := keyName(field.Key); m.stores[name] != nil {
		return m.lastingType(name, field.Value)
	}
	return m.literalType(field.Value)
}
