package macro

import (
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/syntaxrules"
)

// The expander reports to its index through the methods here, each of which does nothing if there is none.

// A recorder is what an Index needs only until its module is expanded.
type recorder struct {
	builtIns map[key]*Name // with the globals, whose key has a mark of its own
	refs     []*core.Ref   // of each use, if it has one
	moved    map[*core.Ref]*Name
	imports  []indexedImport
	exports  []indexedExport
	paths    []indexedPath
	rules    []indexedRules
}

type indexedImport struct {
	origin *origin
	from   *reader.Form // nil for a namespace
	local  *Name
}

type indexedExport struct {
	symbol *reader.Form
	*export
}

type indexedPath struct {
	path      *reader.Form
	namespace *namespace
	guessed   bool
}

type indexedRules struct {
	spec  *reader.Form
	rules *syntaxrules.Rules
	scope *scope
}

// How much room an index starts with, by the size of the source.
const (
	bytesPerIndexedUse = 7
	bytesPerSite       = 5
)

func newIndex(m *Module) *Index {
	size := min(len(m.core.File.Text), maxExpectedUses)
	return &Index{
		module: m, copies: map[*reader.Form]Place{},
		Uses: make([]Use, 0, size/bytesPerIndexedUse), sites: make([]site, 0, size/bytesPerSite),
		recorder: recorder{builtIns: map[key]*Name{}, moved: map[*core.Ref]*Name{}, refs: make([]*core.Ref, 0, size/bytesPerIndexedUse)},
	}
}

// placeOf returns where a symbol of this module's code is written.
func (ix *Index) placeOf(symbol *reader.Form) Place {
	if symbol.Written() {
		return Place{ix.module.core.File, symbol.Span()}
	}
	return ix.copies[symbol]
}

func (ix *Index) add(u Use, ref *core.Ref) {
	ix.Uses, ix.refs = append(ix.Uses, u), append(ix.refs, ref)
}

func (ix *Index) use(symbol *reader.Form, name *Name) Use {
	return Use{Name: name, Place: ix.placeOf(symbol), Pos: symbol.Pos}
}

func (ix *Index) declare(symbol *reader.Form, name *Name) {
	u := ix.use(symbol, name)
	u.Declares = true
	ix.add(u, nil)
}

func (ix *Index) newName(symbol *reader.Form, d *denotation) *Name {
	return &Name{Text: symbol.Text, Place: ix.placeOf(symbol), File: ix.module.core.File, Pos: symbol.Pos, denotation: d}
}

func (ix *Index) declareNew(symbol *reader.Form, d *denotation) *Name {
	name := ix.newName(symbol, d)
	ix.declare(symbol, name)
	return name
}

var globalMark reader.Mark

// nameOf returns the Name of d, or of the global with this spelling if d is nil.
func (ix *Index) nameOf(text string, d *denotation) *Name {
	if d != nil && d.name != nil {
		return d.name
	}
	k := key{text: text}
	if d == nil {
		k.mark = &globalMark
	}
	name := ix.builtIns[k]
	if name == nil {
		name = &Name{Text: text, kind: GlobalName, denotation: d}
		ix.builtIns[k] = name
	}
	return name
}

// indexSite records the scope in which f is expanded.
func (x *expander) indexSite(f *reader.Form) {
	if ix := x.module.index; ix != nil && f.Written() {
		ix.sites = append(ix.sites, site{f.Span(), x.scope, x.fn})
	}
}

func (x *expander) indexDeclaration(symbol *reader.Form, d *denotation) {
	if ix := x.module.index; ix != nil && d.name == nil && !isFromBuiltInMacro(symbol) {
		d.name = ix.declareNew(symbol, d)
	}
}

func isFromBuiltInMacro(symbol *reader.Form) bool {
	if symbol.Mark == nil {
		return false
	}
	e, ok := symbol.Mark.Origin.(*expansion)
	return ok && e.macro.builtIn
}

// indexRedefinition records a further definition of the macro d.
func (x *expander) indexRedefinition(symbol *reader.Form, d *denotation) {
	if ix := x.module.index; ix != nil && d.name != nil {
		ix.declare(symbol, d.name)
	}
}

// indexUse records that symbol means d. ref, unless nil, is the node that it became.
func (x *expander) indexUse(symbol *reader.Form, d *denotation, ref *core.Ref) {
	ix := x.module.index
	if ix == nil {
		return
	}
	if u := ix.use(symbol, ix.nameOf(symbol.Text, d)); u.Place.File != nil || d != nil && d.name != nil {
		ix.add(u, ref)
		x.indexSite(symbol)
	}
}

// indexLateUse records that u has turned out to mean d.
func (x *expander) indexLateUse(u *use, d *denotation) {
	if ix := x.module.index; ix != nil {
		ix.moved[u.ref] = ix.nameOf(u.symbol.Text, d)
	}
}

// indexKey records that f, if it is a symbol, is the name of a property.
func (x *expander) indexKey(f *reader.Form) {
	if ix := x.module.index; ix != nil && f.Kind == reader.Symbol {
		ix.Keys = append(ix.Keys, ix.placeOf(f))
	}
}

// indexPattern records the repeats of a pattern's names, which are bound in the current scope, and its keys.
func (x *expander) indexPattern(pattern *reader.Form, program *match.Program) {
	ix := x.module.index
	if ix == nil {
		return
	}
	for _, symbol := range program.Repeats() {
		ix.declare(symbol, ix.nameOf(symbol.Text, x.lookup(symbol)))
	}
	var keys func(f *reader.Form)
	keys = func(f *reader.Form) {
		for i, part := range f.Items {
			if f.Kind == reader.Map && (i == 0 || !isRestMarker(f.Items[i-1])) || isTextKey(f, i) {
				x.indexKey(part)
			}
			keys(part)
		}
	}
	keys(pattern)
}

// indexHead records the head of a list that is a use of the macro or core form d.
func (x *expander) indexHead(call *reader.Form, d *denotation) {
	if x.module.index == nil {
		return
	}
	if head := call.Items[0]; head.Kind == reader.Path {
		x.indexUse(head.Items[0], x.lookup(head.Items[0]), nil)
		x.indexPath(head, false)
	} else {
		x.indexUse(head, d, nil)
	}
}

func (x *expander) indexStep(call, result *reader.Form) {
	if ix := x.module.index; ix != nil && call.Written() {
		ix.Steps = append(ix.Steps, Step{call, result})
	}
}

// indexPath records the steps of a path that are exports of a namespace.
func (x *expander) indexPath(path *reader.Form, guessed bool) {
	if ix := x.module.index; ix != nil {
		if d := x.lookup(path.Items[0]); d != nil && d.namespace != nil {
			ix.paths = append(ix.paths, indexedPath{path, d.namespace, guessed})
		}
	}
}

// indexCopy records that symbol is a copy of model, which is in a template of the module home.
func (x *expander) indexCopy(symbol, model *reader.Form, home *Module) {
	if ix := x.module.index; ix != nil && home.index != nil && symbol.Kind == reader.Symbol {
		ix.copies[symbol] = home.index.placeOf(model)
	}
}

// indexImport records the variable or macro d, which has r.to as its name here.
func (x *expander) indexImport(o *origin, r renaming, d *denotation) {
	if ix := x.module.index; ix != nil {
		d.name = ix.declareNew(r.to, d)
		d.name.Specifier = o.specifier.Text
		ix.imports = append(ix.imports, indexedImport{o, r.from, d.name})
	}
}

func (x *expander) indexExport(symbol *reader.Form, e *export) {
	if ix := x.module.index; ix != nil {
		ix.exports = append(ix.exports, indexedExport{symbol, e})
	}
}

func (x *expander) indexRules(spec *reader.Form, rules *syntaxrules.Rules) {
	if ix := x.module.index; ix != nil && rules != nil {
		ix.rules = append(ix.rules, indexedRules{spec, rules, x.scope})
	}
}

// finishIndexes links the indexes of a group of expanded modules to one another and to their imports.
func finishIndexes(group []*expander) {
	for _, x := range group {
		if ix := x.module.index; ix != nil {
			x.indexTemplates()
			ix.nameExports()
		}
	}
	for _, x := range group {
		if ix := x.module.index; ix != nil {
			ix.linkImports()
		}
	}
	for _, x := range group {
		if ix := x.module.index; ix != nil {
			ix.linkPaths()
			for i, ref := range ix.refs {
				if name := ix.moved[ref]; name != nil {
					ix.Uses[i].Name = name
				}
			}
			ix.recorder = recorder{}
		}
	}
}

// nameExports gives each export the Name that it passes on, or one of its own if it renames that.
func (ix *Index) nameExports() {
	for _, e := range ix.exports {
		if e.denotation == nil {
			continue
		}
		local := e.denotation.name
		if e.local != nil && local != nil && local.Place != ix.placeOf(e.local) {
			ix.add(ix.use(e.local, local), nil)
		}
		if e.indexed = local; local == nil || local.Text != e.name {
			e.indexed = ix.declareNew(e.symbol, e.denotation)
			e.indexed.Origin = local
		}
	}
}

func (ix *Index) linkImports() {
	for _, imported := range ix.imports {
		if imported.from == nil {
			continue
		}
		from := namespace{imported.origin.module, imported.origin.pack}
		if name := from.indexedMember(imported.from.Text); name != nil && name.Resolved() != imported.local {
			imported.local.Origin = name
			ix.add(ix.use(imported.from, name), nil)
		}
	}
}

func (ix *Index) linkPaths() {
	for _, p := range ix.paths {
		place, ns, rest := ix.placeOf(p.path.Items[0]), p.namespace, p.path.Text
		for _, step := range reader.Steps(p.path.Text) {
			name := ns.indexedMember(step.Name)
			if name == nil {
				break
			}
			before, after, _ := strings.Cut(rest, step.Name)
			place.Pos, rest = place.End+source.Pos(len(before)), after
			place.End = place.Pos + source.Pos(len(step.Name))
			u := Use{Name: name, Pos: p.path.Pos, Guessed: p.guessed}
			if place.holds(step.Name) { // unless a macro joined the path from parts
				u.Place = place
			}
			if u.Place.File != nil || !u.Guessed {
				ix.add(u, nil)
			}
			if ns = name.denotation.namespace; ns == nil {
				break
			}
		}
	}
}

func (p Place) holds(text string) bool {
	return p.File != nil && int(p.End) <= len(p.File.Text) && p.File.Text[p.Pos:p.End] == text
}

func (ns *namespace) indexedMember(text string) *Name {
	switch {
	case ns.pack != nil && ns.pack.exports[text] != nil:
		return builtInName(text, ns.pack.exports[text])
	case ns.module != nil:
		if e, _ := ns.module.findExport(text); e != nil {
			return e.indexed
		}
	}
	return nil
}
