package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

type importState struct {
	pending   []*link                // imports from the module's own cycle
	prologue  []core.Node            // takes the named imports out of JSON files
	jsonNames map[*core.Binding]bool // which are variables, yet read-only
	starred   []*origin              // the HQL files, JSON files and packages of export *

	jsxRuntime *origin // once an element has imported it
}

// An origin is where an import or re-export takes its names from.
type origin struct {
	specifier *reader.Form
	module    *Module // an HQL file
	pack      *pack   // a built-in package
	statement *core.Import
	json      *core.Binding // the parsed value
	keys      []string      // of a JSON file, under export *
}

// A link ties a local name to an export of an HQL file.
type link struct {
	origin     *origin
	name       *reader.Form
	denotation *denotation
}

// StaticImports returns the specifiers of the imports and re-exports that are written at top level.
func StaticImports(forms []*reader.Form) (specifiers []string) {
	for _, f := range forms {
		if specifier := specifierOf(f); specifier != nil && !isPackageSpecifier(specifier.Text) {
			specifiers = append(specifiers, specifier.Text)
		}
	}
	return specifiers
}

func specifierOf(f *reader.Form) *reader.Form {
	items, _ := cutAttributes(f)
	n := len(items)
	if n < 2 || items[n-1].Kind != reader.String || isTypeImport(f) {
		return nil
	}
	if f.IsCall("import") && n == 2 || (f.IsCall("import") || f.IsCall("export")) && n > 3 && items[n-2].Is("from") {
		return items[n-1]
	}
	return nil
}

func isPackageSpecifier(specifier string) bool {
	return strings.HasPrefix(specifier, "@hql/") || strings.HasPrefix(specifier, "@hlvm/")
}

func (x *expander) findPackage(specifier *reader.Form) *pack {
	_, name, _ := strings.Cut(specifier.Text, "/")
	p := x.library.packages()[name]
	if p == nil {
		x.report(source.UnresolvedImport.Errorf(specifier, "there is no built-in package %s", name).
			WithHint("the packages are %s", x.library.packageNames()))
	}
	return p
}

// open finds the module that an import or re-export names, and has this one load it.
func (x *expander) open(f *reader.Form) *origin {
	specifier := specifierOf(f)
	_, attributes := cutAttributes(f)
	if attributes != nil && (isPackageSpecifier(specifier.Text) || strings.HasSuffix(specifier.Text, ".hql")) {
		x.errorf(source.MalformedForm, attributes, "an HQL module takes no import attributes")
	}
	o := &origin{specifier: specifier, statement: &core.Import{Pos: specifier.Pos, Specifier: specifier.Text}}
	if isPackageSpecifier(specifier.Text) {
		o.pack = x.findPackage(specifier)
		return o
	}
	var err error
	if o.module, err = x.module.options.Importer.Import(specifier.Text); err != nil {
		x.errorf(source.UnresolvedImport, specifier, "%v", err)
	}
	if o.module != nil {
		x.module.imported = append(x.module.imported, o.module)
		if o.module.expanded {
			x.module.core.Rank = max(x.module.core.Rank, o.module.core.Rank+1)
		}
	}
	o.statement.Attributes = x.attributes(specifier, attributes)
	x.module.core.Imports = append(x.module.core.Imports, o.statement)
	return o
}

func (x *expander) declareImport(f *reader.Form) {
	if isTypeImport(f) {
		x.importTypes(f)
		return
	}
	if specifierOf(f) == nil {
		x.malformedImport(f)
		return
	}
	items, _ := cutAttributes(f)
	clause := items[1:max(1, len(items)-2)]
	if len(clause) == 3 && clause[0].Is("*") && clause[1].Is("as") {
		clause = clause[2:]
	}
	switch {
	case len(clause) == 0:
		x.open(f)
	case len(clause) == 1 && clause[0].Kind == reader.Symbol && !clause[0].Is("*"):
		o := x.open(f)
		x.declareImported(o, renaming{to: clause[0]}, x.importNamespace(o, clause[0]))
	case len(clause) == 1 && renamings(clause[0]) != nil:
		o := x.open(f)
		for _, r := range renamings(clause[0]) {
			if !x.takesType(o, r, false) {
				x.declareImported(o, r, x.importName(o, r.from, r.to))
			}
		}
	default:
		x.malformedImport(f)
	}
}

func (x *expander) malformedImport(f *reader.Form) {
	x.malformed(f, `[name, name as other] from "module") or (import name from "module") or (import "module"`)
}

func (x *expander) declareImported(o *origin, r renaming, d *denotation) {
	x.indexImport(o, r, d)
	x.checkBindable(r.to)
	d.hoisted = true
	x.declare(x.scope, r.to, r.to.Pos, d)
}

// A renaming is "from as to", or one name for both.
type renaming struct{ from, to *reader.Form }

// renamings parses the vector of an import or export. It returns nil if that is malformed.
func renamings(f *reader.Form) []renaming {
	if f.Kind != reader.Vector {
		return nil
	}
	list := make([]renaming, 0, len(f.Items))
	for rest := f.Items; len(rest) > 0; {
		r := renaming{rest[0], rest[0]}
		if rest = rest[1:]; len(rest) > 0 && rest[0].Is("as") {
			if len(rest) < 2 {
				return nil
			}
			r.to, rest = rest[1], rest[2:]
		}
		if r.from.Kind != reader.Symbol || r.to.Kind != reader.Symbol {
			return nil
		}
		list = append(list, r)
	}
	return list
}

// importName returns the denotation, not yet in any scope, of one export of o.
func (x *expander) importName(o *origin, name, local *reader.Form) *denotation {
	if o.pack != nil {
		if exported := o.pack.exports[name.Text]; exported != nil {
			d := &denotation{variable: exported.variable, macros: exported.macros, traits: exported.traits}
			if local.Text == name.Text {
				d.form = exported.form
			}
			return d
		}
		x.reportMissingExport(o, name, o.pack.names)
	}
	if o.statement.IsJSON() {
		return x.importFromJSON(o, name.Text, local)
	}
	d := x.newVariable(local, core.Imported)
	switch l := (&link{o, name, d}); {
	case o.module == nil:
		d.variable.Foreign = true
		o.statement.Names = append(o.statement.Names, core.ImportName{External: javaScriptName(name.Text), Local: d.variable})
	case o.module.expanded:
		x.link(l)
	default:
		x.pending = append(x.pending, l)
	}
	return d
}

// javaScriptName returns the export that an HQL name finds in a JavaScript module.
func javaScriptName(name string) string {
	if core.IsIdentifierName(name) {
		return name
	}
	return core.Spelling(name)
}

// importFromJSON reads a key of the parsed value, since JavaScript gives that only as the default export.
func (x *expander) importFromJSON(o *origin, name string, local *reader.Form) *denotation {
	if name == "default" && o.json == nil {
		d := x.newVariable(local, core.Imported)
		o.json = d.variable
		o.statement.Names = []core.ImportName{{External: "default", Local: o.json}}
		return d
	}
	if o.json == nil {
		x.importFromJSON(o, "default", &reader.Form{Kind: reader.Symbol, Pos: local.Pos, Text: "json"}).variable.Marked = true
	}
	d := x.newVariable(local, core.Constant)
	value := core.Node(core.NewRef(local.Pos, o.json))
	if name != "default" {
		value = core.NewMember(value, name)
	}
	x.prologue = append(x.prologue, core.NewLet(d.variable, value))
	if x.jsonNames == nil {
		x.jsonNames = map[*core.Binding]bool{}
	}
	x.jsonNames[d.variable] = true
	return d
}

func (x *expander) link(l *link) {
	from, d := l.origin.module, l.denotation
	e, certain := from.findExport(l.name.Text)
	external := externalName(l.name.Text)
	switch {
	case e == nil && certain:
		x.reportMissingExport(l.origin, l.name, from.exportNames())
	case e == nil:
		d.variable.Foreign = true
		external = javaScriptName(l.name.Text) // from an export * of JavaScript
	case e.denotation == nil:
	case e.denotation.macros != nil && !from.expanded:
		x.report(source.CircularImport.Errorf(l.name, "Circular import involving macro '%s'", l.name.Text).
			WithHint("move the macro to a file that does not import this one"))
	case e.denotation.macros != nil:
		d.variable, d.macros = nil, e.denotation.macros[len(e.denotation.macros)-1:]
		return
	case e.denotation.variable.Resolved() == d.variable:
		x.errorf(source.CircularImport, l.name, "%s is only passed round a cycle of imports, and is defined nowhere", l.name.Text)
	default:
		d.variable.Origin, d.traits, external = e.denotation.variable, e.denotation.traits, e.external
	}
	l.origin.statement.Names = append(l.origin.statement.Names, core.ImportName{External: external, Local: d.variable})
}

// linkKnownImports gives the imports from the module's cycle what can be known of them before any body is expanded.
func (x *expander) linkKnownImports() {
	for _, l := range x.pending {
		e, _ := l.origin.module.findExport(l.name.Text)
		if d := e.knownDenotation(); d != nil && d.variable != nil && d.variable.Resolved() != l.denotation.variable {
			l.denotation.variable.Origin, l.denotation.traits = d.variable, d.traits
		}
	}
}

func (x *expander) linkImports() {
	for _, l := range x.pending {
		x.link(l)
	}
	x.pending = nil
}

func (x *expander) reportMissingExport(o *origin, name *reader.Form, exported []string) {
	d := source.MissingExport.Errorf(name, "%q does not export %s", o.specifier.Text, name.Text)
	if o.module != nil && o.module.top.get(key{text: name.Text}) != nil {
		d = d.WithHint("it is defined there, so add (export [%s]) to that file", name.Text)
	} else if near := closest(name.Text, exported); near != "" {
		d = d.WithHint("did you mean %s?", near)
	}
	x.report(d)
}

func (x *expander) importDynamic(f *reader.Form) core.Node {
	if !x.operands(f, 1, 2, "specifier options?") {
		return undefined(f)
	}
	specifier := f.Items[1]
	node := &core.DynamicImport{At: at(f), Specifier: x.expr(specifier), Options: x.optional(f, 2)}
	if pattern, ok := node.Specifier.(*core.Template); ok && strings.HasSuffix(pattern.Strings[len(pattern.Strings)-1], ".hql") {
		return core.NewCall(core.NewMember(node, "then"), x.libraryRef("hqlNamespace", f.Pos))
	}
	if specifier.Kind != reader.String {
		return node
	}
	if isPackageSpecifier(specifier.Text) {
		p := x.findPackage(specifier)
		if p == nil {
			return node
		}
		return core.NewCall(core.NewMember(core.NewGlobal(f.Pos, "Promise"), "resolve"), core.NewRef(f.Pos, p.object))
	}
	isHQL, err := x.module.options.Importer.ImportLater(specifier.Text)
	if err != nil {
		return x.errorf(source.UnresolvedImport, specifier, "%v", err)
	}
	var written *reader.Form
	if node.Options != nil {
		if written = writtenAttributes(f.Items[2]); written == nil {
			return node
		}
	}
	view, attributes := "hqlNamespace", x.attributes(specifier, written)
	if node.Options = core.NewImportOptions(f.Pos, attributes...); slices.Contains(attributes, core.JSONAttribute) {
		view = "jsonNamespace"
	} else if !isHQL && !strings.HasPrefix(specifier.Text, ".") && !strings.HasSuffix(specifier.Text, ".hql") {
		return node
	}
	return core.NewCall(core.NewMember(node, "then"), x.libraryRef(view, f.Pos))
}
