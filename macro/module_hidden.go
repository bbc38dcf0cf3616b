package macro

import (
	"slices"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A template that is expanded in another file may name its own file's private variables. Files
// are compiled apart, so a module lends all that its templates name, whoever may come to use
// them: it exports each under a hidden name, and the borrower imports that.

// hiddenPrefix starts the hidden names. hqlNamespace in the library leaves them out.
const hiddenPrefix = "hql$"

type lending struct {
	lent          map[*core.Binding]lentNames
	hidden        int // how many exports are hidden
	taken         map[string]bool
	assignedNames []string // in templates
	cells         []core.Node
}

// lentNames are the exports through which a variable is read and assigned.
type lentNames struct{ value, cell string }

type borrowing struct {
	borrowed map[*core.Binding]*loan // by the lender's binding
	loans    map[*core.Binding]*loan // by the borrower's
}

// A loan is a variable of another module, as this one imports it.
type loan struct {
	names       lentNames
	value, cell *core.Binding
	statement   *core.Import
}

// lendToTemplates lends the variables that are named by templates which can leave the file.
func (x *expander) lendToTemplates() {
	m := x.module
	if len(m.exports) == 0 {
		return
	}
	lend := func(symbol *reader.Form) {
		if d := x.lookup(symbol); d != nil && d.scope == m.top && d.variable != nil && !isLibrary(d.variable) {
			m.lend(d.variable)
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
					lend(symbol)
				}
			})
		}
	}
	for _, macro := range x.topMacros {
		for _, symbol := range macro.symbols() {
			lend(symbol)
		}
	}
	// A procedural macro that a template calls can make any name in that template's stead.
	if exportsMacro && slices.ContainsFunc(x.topMacros, func(m *macro) bool { return m.procedure == nil && x.mayLeadToProcedure(m) }) {
		for _, name := range namesIn(m.top) {
			lend(&reader.Form{Kind: reader.Symbol, Text: name})
		}
	}
}

// noteAssignments records the names that f plainly assigns.
func (m *Module) noteAssignments(f *reader.Form) {
	if len(f.Items) == 3 && (f.IsCall("=") || f.IsCall("set")) && f.Items[1].Kind == reader.Symbol {
		m.assignedNames = append(m.assignedNames, f.Items[1].Text)
	}
	for _, part := range f.Items {
		m.noteAssignments(part)
	}
}

func (m *macro) symbols() []*reader.Form {
	if m.rules == nil || m.rules() == nil {
		return nil
	}
	return m.rules().Symbols()
}

// lend exports b for borrowers, unless the module is finished and so has done that already.
func (m *Module) lend(b *core.Binding) (lentNames, bool) {
	names, ok := m.lent[b]
	if ok || m.expanded {
		return names, ok
	}
	for _, e := range m.exports {
		if e.external != "" && e.denotation.variable == b {
			names.value = e.external
		}
	}
	if names.value == "" {
		names.value = m.exportHidden(b.Name, b)
	}
	// A cell costs a function its tail calls, so functions and classes get one only on evidence.
	_, isClass := b.Init.(*core.Class)
	if b.Kind == core.Variable && !isClass || (b.Kind == core.Func || isClass) && slices.Contains(m.assignedNames, b.Name) {
		names.cell = m.exportHidden(b.Name+"$cell", m.newCell(b))
	}
	if m.lent == nil {
		m.lent = map[*core.Binding]lentNames{}
	}
	m.lent[b] = names
	return names, true
}

func (m *Module) exportHidden(name string, b *core.Binding) string {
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

// borrow returns the binding through which this module gets at a variable of another.
func (x *expander) borrow(symbol *reader.Form, d *denotation) *core.Binding {
	b, lender := d.variable, d.scope.module
	if x.fn.macroBody != nil {
		return b
	}
	if l := x.borrowed[b]; l != nil {
		return l.value
	}
	names, ok := lender.lend(b)
	if !ok {
		x.report(source.MissingExport.Errorf(symbol, "%s is private to %s, and no template there names it", b.Name, lender.core.File.Path))
	}
	l := &loan{names: names, statement: &core.Import{Pos: symbol.Pos, Specifier: x.module.options.Importer.Specifier(lender)}}
	for _, statement := range x.module.core.Imports {
		if statement.Specifier == l.statement.Specifier && statement.Namespace == nil && !statement.ExportAll {
			l.statement = statement
		}
	}
	if !slices.Contains(x.module.core.Imports, l.statement) {
		x.module.core.Imports = append(x.module.core.Imports, l.statement)
	}
	l.value = x.importHidden(l, names.value, b.Name, symbol.Pos)
	l.value.Origin = b
	if x.loans == nil {
		x.loans, x.borrowed = map[*core.Binding]*loan{}, map[*core.Binding]*loan{}
	}
	x.loans[l.value], x.borrowed[b] = l, l
	return l.value
}

func (x *expander) importHidden(l *loan, external, name string, pos source.Pos) *core.Binding {
	local := x.module.core.NewBinding(name, core.Imported, pos)
	local.Marked = true
	l.statement.Names = append(l.statement.Names, core.ImportName{External: external, Local: local})
	return local
}

// assignBorrowed makes an assignment to another module's variable go through its cell.
func (x *expander) assignBorrowed(assign *core.Assign, l *loan) core.Node {
	pos := assign.Position()
	if l.names.cell == "" {
		return x.errorf(source.NotAssignable, pos, "cannot assign to %s from another file", l.value.Name)
	}
	if l.cell == nil {
		l.cell = x.importHidden(l, l.names.cell, l.value.Name+"$cell", pos)
	}
	throughCell := *assign
	throughCell.Target = core.NewMember(core.NewRef(pos, l.cell), "value")
	return &core.Phase{At: assign.At, RunTime: &throughCell, CompileTime: assign}
}
