// Package unparse writes core forms as HQL again, which is how "hqlc expand" shows a program.
//
// The result is a program with no macros that does what the original does. Hygiene becomes
// visible: a name that a macro introduced gets a number, and so does one of the user's if it
// would hide a name that an expansion needs.
package unparse

import (
	"slices"
	"strconv"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/macro"
	"github.com/hqlc/hqlc/reader"
)

type form = reader.Form

type writer struct {
	symbols    map[*core.Binding]*form // shared by all uses, so a late renaming reaches them all
	visible    map[string][]*core.Binding
	taken      map[string]bool
	numbered   map[string]int
	private    []*core.Binding // library definitions that programs cannot name, so are written out
	declared   []*core.Binding // in the open scopes
	scopeStart int
	jumps
}

func newWriter() *writer {
	return &writer{
		symbols: map[*core.Binding]*form{}, visible: map[string][]*core.Binding{},
		taken: map[string]bool{}, numbered: map[string]int{},
		jumps: jumps{labels: map[*core.Label]*label{}},
	}
}

// Excerpt returns the forms of some nodes that stand one after another. They may use variables and labels from around them.
func Excerpt(nodes []core.Node) []*reader.Form {
	w, block := newWriter(), &core.Block{Body: nodes}
	w.reserveNames(block)
	w.declareAll(block)
	return w.statements(nodes, false)
}

// Module returns the forms of m.
func Module(m *core.Module) []*reader.Form {
	w := newWriter()
	w.reserveNames(m.Body)
	forms := texts(m.Directives)
	for _, statement := range m.Imports {
		forms = append(forms, w.imports(statement)...)
	}
	w.declareAll(m.Body)
	body := w.statements(m.Body.Body, false)
	body = slices.DeleteFunc(body, func(f *form) bool { return f.Kind == reader.Nil })
	if exports := w.exports(m.Exports); exports != nil {
		body = append(body, exports)
	}
	return slices.Concat(forms, w.privateDefinitions(), body)
}

func (w *writer) reserveNames(n core.Node) {
	if ref, ok := n.(*core.Ref); ok {
		w.taken[ref.Binding.Name] = true
	}
	if phase, ok := n.(*core.Phase); ok {
		w.reserveNames(phase.RunTime)
		return
	}
	core.Children(n, w.reserveNames)
}

func (w *writer) privateDefinitions() (forms []*form) {
	written := map[*core.Binding]*form{}
	for i := 0; i < len(w.private); i++ {
		written[w.private[i]] = w.privateDefinition(w.private[i])
	}
	slices.SortFunc(w.private, func(a, b *core.Binding) int { return a.Definition.Order - b.Definition.Order })
	for _, b := range w.private {
		forms = append(forms, written[b])
	}
	return forms
}

// privateDefinition imports b if a package has it: written out, it would have its calls' arguments counted.
func (w *writer) privateDefinition(b *core.Binding) *form {
	if specifier, name := macro.PackageExport(b); name != "" {
		return call("import", vector(symbol(name), symbol("as"), w.symbols[b]), symbol("from"), text(specifier))
	}
	return w.node(b.Definition.Node(), false)
}

func (w *writer) imports(statement *core.Import) (forms []*form) {
	from := []*form{symbol("from"), text(statement.Specifier)}
	if len(statement.Attributes) > 0 {
		options := core.NewImportOptions(statement.Pos, statement.Attributes...).(*core.Object)
		from = append(from, symbol("with"), w.expr(options.Properties[0].Value))
	}
	if statement.Namespace != nil {
		forms = append(forms, call("import", append([]*form{w.declare(statement.Namespace)}, from...)...))
	}
	if statement.ExportAll {
		forms = append(forms, call("export", append([]*form{symbol("*")}, from...)...))
	}
	names := vector()
	for _, name := range statement.Names {
		local, external := w.declare(name.Local), name.External
		if origin := name.Local.Origin; origin != nil && core.Spelling(origin.Name) == external {
			external = origin.Name
		}
		if local.Text != external {
			names.Items = append(names.Items, symbol(external), symbol("as"))
		}
		names.Items = append(names.Items, local)
	}
	switch {
	case names.Items != nil:
		return append(forms, call("import", append([]*form{names}, from...)...))
	case forms == nil:
		return []*form{call("import", from[1:]...)}
	}
	return forms
}

func (w *writer) exports(exports []core.Export) *form {
	names := vector()
	for _, e := range exports {
		local, external := w.use(e.Local), e.External
		if core.Spelling(e.Local.Name) == external {
			external = e.Local.Name
		}
		if names.Items = append(names.Items, local); local.Text != external {
			names.Items = append(names.Items, symbol("as"), symbol(external))
		}
	}
	if names.Items == nil {
		return nil
	}
	return call("export", names)
}

// fresh returns a numbered name that nothing else has.
func (w *writer) fresh(name string) string {
	for {
		candidate := name + "_" + strconv.Itoa(w.numbered[name])
		if w.numbered[name]++; !w.taken[candidate] {
			w.taken[candidate] = true
			return candidate
		}
	}
}

// declare makes b visible until the enclosing call of scoped ends.
func (w *writer) declare(b *core.Binding) *form {
	if known := w.symbols[b]; known != nil {
		return known
	}
	w.symbols[b] = symbol(b.Name)
	stack := w.visible[b.Name]
	switch {
	case b.Marked || b.Kind == core.Temporary || b.Kind == core.Subject || isWrittenHead(b.Name),
		len(stack) > 0 && slices.Contains(w.declared[w.scopeStart:], stack[len(stack)-1]):
		w.symbols[b].Text = w.fresh(b.Name)
	default:
		w.visible[b.Name], w.declared = append(stack, b), append(w.declared, b)
	}
	return w.symbols[b]
}

// isWrittenHead lists the forms that this package writes and that a binding could hide.
func isWrittenHead(name string) bool {
	return slices.Contains([]string{"while", "for", "for-of", "for-await-of", "label", "import-dynamic"}, name)
}

func (w *writer) declareAll(block *core.Block) {
	for _, b := range block.Hoisted {
		w.declare(b)
	}
	for _, n := range block.Body {
		switch n := n.(type) {
		case *core.Let:
			core.PatternBindings(n.Target, func(b *core.Binding) { w.declare(b) })
		case *core.Function:
			if n.Declared {
				w.declare(n.Name)
			}
		}
	}
}

func (w *writer) scoped(write func()) {
	outer := w.scopeStart
	w.scopeStart = len(w.declared)
	write()
	for _, b := range w.declared[w.scopeStart:] {
		w.visible[b.Name] = w.visible[b.Name][:len(w.visible[b.Name])-1]
	}
	w.declared, w.scopeStart = w.declared[:w.scopeStart], outer
}

// use returns the name of b, after renaming whatever would hide it.
func (w *writer) use(b *core.Binding) *form {
	switch {
	case b.Kind == core.Global && (len(w.visible[b.Name]) > 0 || macro.IsBuiltIn(b.Name) || b.Name == "self"):
		return &form{Kind: reader.Global, Text: b.Name}
	case b.Kind == core.Global:
		return symbol(b.Name)
	case w.symbols[b] != nil:
	case b.Owner.Library && b.Definition != nil && macro.PublicName(b) != "":
		w.symbols[b] = symbol(macro.PublicName(b))
	case b.Owner.Library && b.Definition != nil:
		w.symbols[b], w.private = symbol("%"+b.Name), append(w.private, b)
	default:
		w.symbols[b] = symbol(b.Name) // from an earlier input of a REPL
	}
	name := w.symbols[b]
	for _, other := range slices.Backward(w.visible[name.Text]) {
		if other == b {
			break
		}
		if w.symbols[other].Text == other.Name {
			w.symbols[other].Text = w.fresh(other.Name)
		}
	}
	return name
}

func symbol(name string) *form { return &form{Kind: reader.Symbol, Text: name} }

func text(value string) *form { return &form{Kind: reader.String, Text: value} }

// list leaves out the items that are absent.
func list(items ...*form) *form {
	return &form{Kind: reader.List, Items: slices.DeleteFunc(items, func(f *form) bool { return f == nil })}
}

func vector(items ...*form) *form { return &form{Kind: reader.Vector, Items: items} }

// call returns (head operands...), leaving out operands that are absent.
func call(head string, operands ...*form) *form {
	return list(append([]*form{symbol(head)}, operands...)...)
}
