package macro

import (
	"slices"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A template that is expanded in another file may name its own file's private variables. Files
// are compiled apart, so a module exports all that its templates name, whoever may come to use
// them. Each has a hidden name, which the file that calls the macro imports.

// hiddenPrefix starts the hidden names. hqlNamespace in the library leaves them out.
const hiddenPrefix = "hql$"

type hiddenExports struct {
	hiddenByBinding map[*core.Binding]hiddenNames
	hidden          int // how many exports are hidden
	taken           map[string]bool
	assignedNames   []string // in templates
	cells           []core.Node
}

// hiddenNames are the exports through which a variable is read and assigned.
type hiddenNames struct{ value, cell string }

type hiddenImports struct {
	hiddenByOrigin map[*core.Binding]*hiddenImport // by the binding in its own module
	hiddenByLocal  map[*core.Binding]*hiddenImport // by the one in this module
}

// A hiddenImport is a variable of another module, as this one imports it.
type hiddenImport struct {
	names       hiddenNames
	value, cell *core.Binding
	statement   *core.Import
}

// exportForTemplates exports the variables that are named by templates which can leave the file.
func (x *expander) exportForTemplates() {
	m := x.module
	if len(m.exports) == 0 {
		return
	}
	offer := func(symbol *reader.Form) {
		if symbol.Kind == reader.Selector {
			for _, enum := range topEnumsWithCase(m, symbol) {
				m.exportHidden(enum.denotation.variable)
			}
		}
		if d := x.lookup(symbol); d != nil && d.scope == m.top && d.variable != nil && !d.variable.IsLibrary() {
			m.exportHidden(d.variable)
		}
	}
	exportsMacro := false
	for _, e := range m.exports {
		exportsMacro = exportsMacro || e.denotation != nil && e.denotation.macros != nil
	}
	if !exportsMacro && len(m.templates) == 0 {
		return
	}
	for _, macro := range x.topMacros {
		if macro.symbols() != nil {
			m.noteAssignments(macro.definition)
		}
	}
	for _, t := range m.templates {
		if t.inProgram || exportsMacro {
			m.noteAssignments(t.root.form)
			t.root.eachSymbol(func(symbol *reader.Form) {
				if t.resolved || isGenerated(symbol) {
					offer(symbol)
				}
			})
		}
	}
	for _, macro := range x.topMacros {
		for _, symbol := range macro.symbols() {
			offer(symbol)
		}
	}
	// A procedural macro that a template calls can make any name in that template's stead.
	if exportsMacro && slices.ContainsFunc(x.topMacros, func(m *macro) bool { return m.procedure == nil && x.mayLeadToProcedure(m) }) {
		for _, name := range namesIn(m.top) {
			offer(&reader.Form{Kind: reader.Symbol, Text: name})
		}
	}
}

// noteAssignments records the names that f plainly assigns.
func (m *Module) noteAssignments(f *reader.Form) {
	if len(f.Items) == 3 && (f.IsCall("=") || f.IsCall("set")) {
		m.notePlaces(f.Items[1])
	}
	for _, part := range f.Items {
		m.noteAssignments(part)
	}
}

func (m *Module) notePlaces(f *reader.Form) {
	if f.Kind == reader.Symbol {
		m.assignedNames = append(m.assignedNames, f.Text)
	} else if isDestructuring(f) || f.Kind == reader.Entry || f.Kind == reader.Spread {
		for _, part := range f.Items {
			m.notePlaces(part)
		}
	}
}

func (m *macro) symbols() []*reader.Form {
	if m.rules == nil || m.rules() == nil {
		return nil
	}
	return m.rules().Symbols()
}

// exportHidden exports b for the callers of macros, unless the module is finished and so has done that already.
func (m *Module) exportHidden(b *core.Binding) (hiddenNames, bool) {
	names, ok := m.hiddenByBinding[b]
	if ok || m.expanded {
		return names, ok
	}
	for _, e := range m.exports {
		if e.external != "" && e.denotation.variable == b {
			names.value = e.external
		}
	}
	if names.value == "" {
		names.value = m.addHiddenExport(b.Name, b)
	}
	// A cell costs a function its tail calls, so functions and classes get one only on evidence.
	_, isClass := b.Init.(*core.Class)
	if b.Kind == core.Variable && !isClass || (b.Kind == core.Func || isClass) && slices.Contains(m.assignedNames, b.Name) {
		names.cell = m.addHiddenExport(b.Name+"$cell", m.newCell(b))
	}
	if m.hiddenByBinding == nil {
		m.hiddenByBinding = map[*core.Binding]hiddenNames{}
	}
	m.hiddenByBinding[b] = names
	return names, true
}

func (m *Module) addHiddenExport(name string, b *core.Binding) string {
	external := hiddenPrefix + core.Spelling(name)
	for m.taken[external] || m.exportByName[external] != nil {
		external += "$" + strconv.Itoa(m.hidden)
	}
	if m.taken == nil {
		m.taken = map[string]bool{}
	}
	m.taken[external] = true
	m.hidden++
	m.core.Exports = append(m.core.Exports, core.Export{External: external, Local: b})
	return external
}

// newCell declares a class whose static property value is b, as an import cannot be assigned.
func (m *Module) newCell(b *core.Binding) *core.Binding {
	b.Assigned, b.Captured = true, true
	at := core.At(b.Pos)
	cell, next := m.core.NewBinding(b.Name+"$cell", core.Temporary, b.Pos), m.core.NewBinding("value", core.Temporary, b.Pos)
	accessor := func(kind core.MemberKind, body core.Node, params ...core.Element) core.ClassMember {
		return core.ClassMember{At: at, Kind: kind, Static: true, Key: core.NewString(b.Pos, "value"),
			Value: &core.Function{At: at, Params: params, Body: body}}
	}
	store := &core.Assign{At: at, Op: "=", Target: core.NewRef(b.Pos, b), Value: core.NewRef(b.Pos, next)}
	m.cells = append(m.cells, core.NewLet(cell, &core.Class{At: at, Name: cell, Members: []core.ClassMember{
		accessor(core.Getter, core.NewRef(b.Pos, b)),
		accessor(core.Setter, store, core.Element{Target: next}),
	}}))
	return cell
}

// importHidden returns the binding through which this module gets at a variable of another.
func (x *expander) importHidden(symbol *reader.Form, d *denotation) *core.Binding {
	b, home := d.variable, d.scope.module
	if x.fn.macroBody != nil {
		return b
	}
	if l := x.hiddenByOrigin[b]; l != nil {
		return l.value
	}
	names, ok := home.exportHidden(b)
	if !ok {
		x.report(source.MissingExport.Errorf(symbol, "%s is private to %s, and no template there names it", b.Name, home.core.File.Path))
	}
	l := &hiddenImport{names: names, statement: &core.Import{Pos: symbol.Pos, Specifier: x.module.options.Importer.Specifier(home)}}
	for _, statement := range x.module.core.Imports {
		if statement.Specifier == l.statement.Specifier && statement.Namespace == nil && !statement.ExportAll {
			l.statement = statement
		}
	}
	if !slices.Contains(x.module.core.Imports, l.statement) {
		x.module.core.Imports = append(x.module.core.Imports, l.statement)
	}
	l.value = x.addHiddenImport(l, names.value, b.Name, symbol.Pos)
	l.value.Origin = b
	if x.hiddenByLocal == nil {
		x.hiddenByLocal, x.hiddenByOrigin = map[*core.Binding]*hiddenImport{}, map[*core.Binding]*hiddenImport{}
	}
	x.hiddenByLocal[l.value], x.hiddenByOrigin[b] = l, l
	return l.value
}

func (x *expander) addHiddenImport(l *hiddenImport, external, name string, pos source.Pos) *core.Binding {
	local := x.module.core.NewBinding(name, core.Imported, pos)
	local.Marked = true
	l.statement.Names = append(l.statement.Names, core.ImportName{External: external, Local: local})
	return local
}

// throughCell returns the place by which the assignment f stores into another module's variable.
func (x *expander) throughCell(variable *core.Ref, l *hiddenImport, f *reader.Form) core.Node {
	if l.names.cell == "" {
		return x.errorf(source.NotAssignable, f, "cannot assign to %s from another file", l.value.Name)
	}
	if l.cell == nil {
		l.cell = x.addHiddenImport(l, l.names.cell, l.value.Name+"$cell", f.Pos)
	}
	return &core.Phase{At: variable.At, RunTime: core.NewMember(core.NewRef(f.Pos, l.cell), "value"), CompileTime: variable}
}
