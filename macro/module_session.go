package macro

import (
	"maps"
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A Session is a module that grows by one input at a time, as in a REPL. Its names may be
// declared again, and its imports are loaded by the input that holds them.
type Session struct {
	x       *expander
	loaded  map[*core.Import]*loadedImport
	forward []*core.Binding // declared by this input, and used by earlier ones when they were unbound
}

// A loadedImport is the variable that holds an imported module.
type loadedImport struct {
	namespace *core.Binding
	started   bool
	names     int // how many of the import's names earlier inputs have read
}

// NewSession returns a session in which nothing is declared.
func NewSession(options Options) *Session {
	s := &Session{x: newExpander(NewModule(nil, nil, options)), loaded: map[*core.Import]*loadedImport{}}
	s.x.session, s.x.scope.index = s, newNameIndex(0)
	return s
}

// An Input is the expansion of some forms.
type Input struct {
	Imports *core.Block  // loads what they import, and must run first
	Module  *core.Module // its Body is theirs alone
	Forget  func()       // puts the session back as it was before them
}

// Expand expands what was read from the latest part of file. If that has errors, the input is
// nil and already forgotten.
func (s *Session) Expand(file *source.File, tree *reader.Tree) (*Input, []*source.Diagnostic) {
	x, m, forms := s.x, s.x.module, tree.Forms
	forget := s.snapshot()
	m.core.File, m.forms, m.diagnostics, m.errors, s.forward = file, slices.Concat(m.forms, forms), nil, 0, nil
	x.halted, x.reported, x.scope.running, x.scope.hoisted = false, nil, false, nil

	m.options.Syntax = tree
	x.reportSyntax(tree)
	body := x.topLevel(x.declareBody(x.itemsOf(forms)))
	x.freezeConstants()
	x.checkIndexSyntax()
	x.checkUses()
	x.sortDiagnostics()
	*x.scope.cursor += orderStep
	if m.Failed() {
		forget()
		return nil, m.diagnostics
	}
	imports := &core.Block{Body: s.loadImports()}
	body.Body = append(s.publishForwardNames(), body.Body...)
	return &Input{imports, &core.Module{File: file, Bindings: m.core.Bindings, Body: body}, forget}, m.diagnostics
}

func (s *Session) snapshot() (restore func()) {
	x := s.x
	index, hiddenByOrigin, imports := x.scope.index.clone(), maps.Clone(x.hiddenByOrigin), x.module.core.Imports
	denotations, loaded, kinds := map[*denotation]denotation{}, map[*core.Import]loadedImport{}, map[*core.Binding]core.Binding{}
	x.scope.each(func(_ key, d *denotation) {
		if denotations[d] = *d; d.variable != nil && d.variable.Owner == x.module.core {
			kinds[d.variable] = *d.variable
		}
	})
	for statement, l := range s.loaded {
		loaded[statement] = *l
	}
	return func() {
		x.scope.index, x.module.core.Imports = index, slices.Clip(imports)
		maps.DeleteFunc(x.hiddenByOrigin, func(b *core.Binding, _ *hiddenImport) bool { return hiddenByOrigin[b] == nil })
		for d, was := range denotations {
			*d = was
		}
		for b, was := range kinds {
			*b = was
		}
		for statement, was := range loaded {
			*s.loaded[statement] = was
		}
	}
}

// Names returns the names that are visible at the prompt, apart from globals.
func (s *Session) Names() []string {
	return slices.Concat(namesIn(s.x.module.top), namesIn(s.x.library.public))
}

// redefine lets a declaration take over the variable of an old one, so that the functions
// that use the name see the new value.
func (s *Session) redefine(symbol *reader.Form, old, fresh *denotation) {
	x, b := s.x, fresh.variable
	if b == nil || b.Owner != x.module.core || b.Kind == core.Imported {
		return
	}
	switch {
	case old != nil && old.variable != nil && old.variable.Owner == b.Owner && old.variable.Kind != core.Imported:
		old.variable.Kind = b.Kind
		fresh.variable, fresh.hoisted = old.variable, true
		x.engine = nil // it may hold the old definition
	case x.globals[symbol.Text] != nil && !b.Marked && !isKnownGlobal(core.Spelling(b.Name)):
		s.forward = append(s.forward, b)
	}
	fresh.variable.Assigned, fresh.variable.Captured = true, true
}

// publishForwardNames makes the globals that earlier inputs took these names for lead to them.
func (s *Session) publishForwardNames() (nodes []core.Node) {
	for _, b := range s.forward {
		descriptor := &core.Object{At: core.At(b.Pos), Properties: []core.Property{
			{Key: core.NewString(b.Pos, "configurable"), Value: core.NewConstant(b.Pos, core.True)},
			{Key: core.NewString(b.Pos, "get"), Value: &core.Function{At: core.At(b.Pos), Body: core.NewRef(b.Pos, b)}},
		}}
		nodes = append(nodes, core.NewCall(core.NewMember(core.NewGlobal(b.Pos, "Object"), "defineProperty"),
			core.NewGlobal(b.Pos, "globalThis"), core.NewString(b.Pos, core.Spelling(b.Name)), descriptor))
	}
	return nodes
}

func (s *Session) namespaceOf(statement *core.Import) *loadedImport {
	if s.loaded[statement] == nil {
		namespace := statement.Namespace
		if namespace == nil {
			namespace = s.x.temporary("module", statement.Pos)
		}
		s.loaded[statement] = &loadedImport{namespace: namespace}
	}
	return s.loaded[statement]
}

// live reads an imported name from its module each time, since a script has no import bindings.
func (s *Session) live(ref *core.Ref) core.Node {
	for _, statement := range s.x.module.core.Imports {
		for _, name := range statement.Names {
			if name.Local == ref.Binding {
				pos := ref.Position()
				member := core.NewMember(core.NewRef(pos, s.namespaceOf(statement).namespace), name.External)
				return &core.Phase{At: ref.At, RunTime: core.NewBlock(pos, member), CompileTime: ref}
			}
		}
	}
	return ref
}

func (s *Session) loadImports() (nodes []core.Node) {
	for _, statement := range s.x.module.core.Imports {
		l, at := s.namespaceOf(statement), core.At(statement.Pos)
		if !l.started {
			load := &core.DynamicImport{At: at, Specifier: core.NewString(statement.Pos, statement.Specifier)}
			load.Options = core.NewImportOptions(statement.Pos, statement.Attributes...)
			nodes = append(nodes, core.NewLet(l.namespace, &core.Await{At: at, Value: load}))
		}
		for _, name := range statement.Names[l.names:] {
			if name.Local.Origin == nil { // JSON and cells are used without going through live
				nodes = append(nodes, core.NewLet(name.Local, core.NewMember(core.NewRef(statement.Pos, l.namespace), name.External)))
			}
		}
		l.started, l.names = true, len(statement.Names)
	}
	return nodes
}

// Variable returns the variable that a name means at the prompt, or nil.
func (s *Session) Variable(name string) *core.Binding {
	if d := s.x.module.top.get(key{text: name}); d != nil {
		return d.variable
	}
	return nil
}
