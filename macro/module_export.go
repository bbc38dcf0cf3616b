package macro

import (
	"fmt"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

type exportTable struct {
	exports      []*export
	exportByName map[string]*export
	stars        []*Module // of export * from an HQL file
	openEnded    bool      // it has an export * from JavaScript, so any name may be there
}

// An export is a name that a module offers.
type export struct {
	name       string
	pos        source.Pos
	module     *Module
	local      *reader.Form // what to look up for the denotation, once the file is expanded
	denotation *denotation
	indexed    *Name  // what importers refer to, if there is an index
	external   string // the name in JavaScript; empty for a macro
}

// knownDenotation is for exports whose module may be unfinished. It accepts nil.
func (e *export) knownDenotation() *denotation {
	switch {
	case e == nil:
		return nil
	case e.denotation != nil:
		return e.denotation
	}
	return e.module.top.get(boundName(e.local))
}

func externalName(name string) string {
	if name == "default" {
		return name
	}
	return core.Spelling(name)
}

// withStars returns m and all the modules whose exports it passes on.
func (m *Module) withStars() []*Module {
	all := []*Module{m}
	for i := 0; i < len(all); i++ {
		for _, star := range all[i].stars {
			if !slices.Contains(all, star) {
				all = append(all, star)
			}
		}
	}
	return all
}

// findExport returns the export of that name. If there is none, certain says whether it is surely missing.
func (m *Module) findExport(name string) (e *export, certain bool) {
	if e := m.exportByName[name]; e != nil || name == "default" {
		return e, !m.broken
	}
	certain = true
	for _, star := range m.withStars() {
		if e := star.exportByName[name]; e != nil {
			return e, true
		}
		certain = certain && !star.openEnded && !star.broken
	}
	return nil, certain
}

// visibleExports returns m's own exports, then those that it passes on.
func (m *Module) visibleExports() (list []*export) {
	for _, star := range m.withStars() {
		for _, e := range star.exports {
			if found, _ := m.findExport(e.name); found == e {
				list = append(list, e)
			}
		}
	}
	return list
}

func (m *Module) exportNames() (names []string) {
	for _, e := range m.visibleExports() {
		names = append(names, e.name)
	}
	return names
}

// An Export is a name that an importer can ask for.
type Export struct {
	Name     string
	Macro    bool
	Traits   string  // what else importers assume of it, for comparing only
	Home     *Module // the file that defines it; nil for JavaScript and the library
	HomeName string
}

// Exports lists what an expanded module offers, in a fixed order.
func (m *Module) Exports() (list []Export) {
	var owners map[*core.Module]*Module
	parts := foreignParts{}
	for _, e := range m.visibleExports() {
		entry := Export{Name: e.name}
		if d := e.denotation; d != nil {
			entry.Traits = fmt.Sprint(d.function, d.collection, d.isPattern(), d.enum)
			if d.variable != nil {
				ref := core.NewRef(0, d.variable)
				entry.Traits += fmt.Sprint(isForeign(ref), isOwnClass(ref, false), needsNoHelper(ref), isSpreadOfFrozen(ref), parts.of(ref), parts.ofCall(ref))
			}
		}
		switch d := e.denotation; {
		case d == nil:
		case d.macros != nil:
			last := d.macros[len(d.macros)-1]
			entry.Macro, entry.Home, entry.HomeName = true, last.scope.module, last.name
		case d.variable.Resolved().Owner == m.core:
			entry.Home, entry.HomeName = m, d.variable.Resolved().Name
		default:
			if owners == nil {
				owners = m.owners()
			}
			entry.Home, entry.HomeName = owners[d.variable.Resolved().Owner], d.variable.Resolved().Name
		}
		list = append(list, entry)
	}
	for _, name := range m.typeNames() {
		list = append(list, Export{Name: name, Traits: "type"})
	}
	return list
}

func (x *expander) addExport(name *reader.Form, e *export) {
	m := x.module
	e.name, e.pos, e.module = name.Text, name.Pos, m
	if other := m.exportByName[e.name]; other != nil && x.session == nil {
		x.errorf(source.DuplicateExport, max(name.Pos, other.pos), "%s is exported twice", e.name)
		return
	}
	if m.exportByName == nil {
		m.exportByName = map[string]*export{}
	}
	x.indexExport(name, e)
	m.exports, m.exportByName[e.name] = append(m.exports, e), e
}

func defaultName(f *reader.Form) *reader.Form {
	if f.IsCall("export") {
		return f.Items[1]
	}
	return &reader.Form{Kind: reader.Symbol, Pos: f.Pos, Text: "default"}
}

// defaultExported returns the e of (export default e) or (export-default e), or nil.
func defaultExported(f *reader.Form) *reader.Form {
	if f.IsCall("export-default") && len(f.Items) == 2 || f.IsCall("export") && len(f.Items) == 3 && f.Items[1].Is("default") {
		return f.Items[len(f.Items)-1]
	}
	return nil
}

// exportDefined exports a name that it defines, if it stands in an export.
func (x *expander) exportDefined(it *item, symbol *reader.Form) {
	switch {
	case it.export == nil:
	case it.produced && boundName(symbol).mark != nil && boundName(symbol).mark != boundName(it.export.Items[0]).mark:
		// A name that the macro made for itself stays private.
	case defaultExported(it.export) != nil:
		x.addExport(defaultName(it.export), &export{local: symbol})
	default:
		x.addExport(symbol, &export{local: symbol})
	}
}

// declareExport handles an export form, and returns the definition in it, if there is one.
func (x *expander) declareExport(it *item) []*item {
	f := it.form
	if value := defaultExported(f); value != nil {
		return x.declareDefault(it, value)
	}
	switch items, _ := cutAttributes(f); {
	case f.IsCall("export-default"):
		x.malformed(f, "value")
	case isTypeImport(f):
		x.importTypes(f)
	case specifierOf(f) != nil && len(items) == 4:
		x.reexport(f)
	case specifierOf(f) != nil && len(items) == 6 && items[1].Is("*") && items[2].Is("as") && items[3].Kind == reader.Symbol:
		x.exportUnbound(items[3], x.importNamespace(x.open(f), items[3]))
	case len(f.Items) != 2:
		x.malformedExport(f)
	case f.Items[1].Kind == reader.Symbol:
		x.addExport(f.Items[1], &export{local: f.Items[1]})
	case f.Items[1].Kind == reader.List:
		return x.declareExported(it, f.Items[1])
	case renamings(f.Items[1]) == nil:
		x.malformedExport(f)
	default:
		for _, r := range renamings(f.Items[1]) {
			x.addExport(r.to, &export{local: r.from})
		}
	}
	return nil
}

func (x *expander) malformedExport(f *reader.Form) core.Node {
	return x.malformed(f, `[name, name as other]) or (export definition) or (export default value) or (export [name] from "module"`)
}

func (x *expander) declareExported(it *item, definition *reader.Form) []*item {
	inner := &item{form: definition, stack: it.stack, order: it.order, room: it.room, export: it.form}
	return x.declareItems([]*item{inner})
}

// declareDefault leaves a macro call for the second pass, as it may give a definition.
func (x *expander) declareDefault(it *item, value *reader.Form) []*item {
	switch x.classify(&item{form: value}) {
	case functionDefinition, classDefinition, macroDefinition:
		return x.declareExported(it, value)
	case expression:
		if value.Kind == reader.List && x.ownMacro(value) != nil {
			return x.declareExported(it, value)
		}
	}
	it.export = it.form
	x.exportValue(it, value)
	return nil
}

// exportValue makes it the declaration of a default export that has no name.
func (x *expander) exportValue(it *item, value *reader.Form) {
	d := &denotation{variable: x.module.core.NewBinding("defaultExport", core.Variable, value.Pos), scope: x.module.top, fn: x.fn}
	d.variable.Marked = true
	x.addExport(defaultName(it.export), &export{denotation: d})
	x.define(it, []*denotation{d}, func() core.Node {
		if enum := x.enumNamed(value); enum != nil && enum.HasFields {
			d.enum = enum
		}
		return declaration{core.NewLet(d.variable, x.expr(value))}.known()
	})
}

func (x *expander) reexport(f *reader.Form) {
	names := renamings(f.Items[1])
	if names == nil && !f.Items[1].Is("*") {
		x.malformedExport(f)
		return
	}
	o := x.open(f)
	switch {
	case names != nil:
	case o.pack != nil:
		x.starred = append(x.starred, o)
	case o.statement.IsJSON():
		var err error
		if o.keys, err = x.module.options.Importer.Keys(o.specifier.Text); err != nil {
			x.errorf(source.UnresolvedImport, o.specifier, "%v", err)
		}
		x.starred = append(x.starred, o)
	case o.module != nil:
		o.statement.ExportAll, x.module.stars = true, append(x.module.stars, o.module)
		x.starred = append(x.starred, o)
	default:
		o.statement.ExportAll, x.module.openEnded = true, true
	}
	for _, r := range names {
		if !x.takesType(o, r, true) {
			x.passOn(o, r)
		}
	}
}

func (x *expander) passOn(o *origin, r renaming) {
	d := x.importName(o, r.from, r.to)
	x.indexImport(o, r, d)
	x.exportUnbound(r.to, d)
}

// exportUnbound exports an import that has no name in this file.
func (x *expander) exportUnbound(name *reader.Form, d *denotation) {
	d.scope, d.fn = x.module.top, x.fn
	if d.variable != nil && d.variable.Owner == x.module.core {
		d.variable.Marked = true
	}
	x.addExport(name, &export{denotation: d})
}

// resolveExports finds what each export names, and chooses its name in JavaScript.
func (x *expander) resolveExports() {
	m := x.module
	x.passOnStarred()
	m.exports = slices.DeleteFunc(m.exports, x.exportsType)
	spellings := make(map[string]int, len(m.exports))
	for _, e := range m.exports {
		if e.denotation == nil {
			e.denotation = x.exportedDenotation(e.local)
		}
		if e.denotation != nil && e.denotation.variable != nil {
			e.external = externalName(e.name)
			spellings[e.external]++
		}
	}
	for _, e := range m.exports {
		if spellings[e.external] > 1 {
			e.external = e.name
		}
	}
}

// passOnStarred names the exports that a JavaScript export * cannot pass on: those of built-in
// packages and JSON files, and those whose spelling another export has too.
func (x *expander) passOnStarred() {
	if x.starred == nil {
		return
	}
	spellings := map[string]int{}
	for _, name := range x.module.exportNames() {
		spellings[externalName(name)]++
	}
	for _, o := range x.starred {
		var names []string
		switch {
		case o.pack != nil:
			names = slices.DeleteFunc(slices.Clone(o.pack.names), x.yieldsToStarred)
		case o.statement.IsJSON():
			names = o.keys
		case o.module.expanded:
			names = slices.DeleteFunc(o.module.exportNames(), func(name string) bool { return spellings[externalName(name)] < 2 })
		}
		for _, name := range names {
			if name != "default" && x.module.exportByName[name] == nil {
				symbol := &reader.Form{Kind: reader.Symbol, Pos: o.specifier.Pos, Text: name}
				x.passOn(o, renaming{symbol, symbol})
			}
		}
	}
	x.module.core.Body.Body = x.afterPrologue(x.module.core.Body.Body)
}

func (x *expander) exportedDenotation(local *reader.Form) *denotation {
	if d := x.resolve(local.Text, local.Mark, x.scope, false); d != nil && d.scope == x.scope {
		return d
	}
	fault := source.UndefinedExport.Errorf(local, "cannot export %s: this file neither defines nor imports it", local.Text)
	if near := closest(local.Text, namesIn(x.scope)); near != "" {
		fault = fault.WithHint("did you mean %s?", near)
	}
	x.report(fault)
	return nil
}

func (x *expander) publishExports() {
	for _, e := range x.module.exports {
		if e.external != "" {
			x.module.core.Exports = append(x.module.core.Exports, core.Export{External: e.external, Local: e.denotation.variable})
		}
	}
	x.exportForTemplates()
	if m := x.module; m.cells != nil {
		m.core.Body.Body = append(m.cells, m.core.Body.Body...)
	}
}
