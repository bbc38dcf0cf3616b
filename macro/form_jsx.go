package macro

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// Markup is expanded as any expression is. Then the arrays that stand for elements become calls
// of the automatic JSX runtime. So an element is found through whatever macros lie around it,
// while a vector that is an argument, or the value of a prop, stays data.

const defaultJSXSource = "react"

// markup is one use of jsx.
type markup struct {
	*expander
	vectors  map[*core.Array]*reader.Form // all that it holds
	elements int
}

func (x *expander) jsx(f *reader.Form) core.Node {
	m, outer := &markup{expander: x, vectors: map[*core.Array]*reader.Form{}}, x.vectors
	x.vectors = m.vectors
	errors := x.module.errors
	node := x.expr(f.Items[1])
	x.vectors = outer
	if m.child(&node); m.elements == 0 && x.module.errors == errors {
		return m.notAnElement(f.Items[1])
	}
	return node
}

func (m *markup) notAnElement(f *reader.Form) core.Node {
	return m.fail(source.MalformedForm.Errorf(f, "%s is not an element", show(f)).
		WithHint("write [:tag props? child…], [Component props? child…] or [:<> child…]"))
}

// child converts an expression whose value is to be rendered. A vector written right there is an element.
func (m *markup) child(slot *core.Node) {
	if array, ok := (*slot).(*core.Array); ok && m.vectors[array] != nil && !isListOfChildren(array) {
		*slot = m.element(array)
		return
	}
	eachResult(slot, m.result)
}

func isListOfChildren(array *core.Array) bool {
	if len(array.Items) == 0 {
		return true
	}
	switch array.Items[0].(type) {
	case *core.Array, *core.Spread:
		return true
	}
	return false
}

// result converts a value that a child may have.
func (m *markup) result(slot *core.Node) {
	switch n := (*slot).(type) {
	case *core.Literal, *core.Template, *core.Function, *core.Unary, *core.Binary, *core.If, *core.Block:
	case *core.Spread:
		m.mappedItems(n.Value)
	case *core.Array:
		if m.looksLikeElement(n) {
			*slot = m.element(n)
			return
		}
		for i := range n.Items {
			eachResult(&n.Items[i], m.result)
		}
	case *core.ForOf:
		m.checkLoop(n, n.Body)
	case *core.Count:
		m.checkLoop(n, n.Body)
	default:
		m.mappedItems(n)
		// React takes any iterable, and other libraries only arrays.
		if core.GivesSequence(n) {
			*slot = core.NewCall(m.libraryRef("vec", n.Position()), n)
		} else if m.source() != defaultJSXSource && !m.isRuntimeCall(n) {
			*slot = core.NewCall(m.libraryRef("jsxChild", n.Position()), n)
		}
	}
}

// looksLikeElement tells an element from an array of children, where either could stand.
func (m *markup) looksLikeElement(array *core.Array) bool {
	f := m.vectors[array]
	if f == nil || len(f.Items) == 0 {
		return false
	}
	name := f.Items[0].Text
	switch head := array.Items[0].(type) {
	case *core.Ref:
		if head.Binding.Resolved().Kind == core.Func {
			return true
		}
	case *core.Member:
		name = name[strings.LastIndexByte(name, '.')+1:]
	default:
		return f.Items[0].Kind == reader.Keyword
	}
	isCapital := strings.IndexFunc(name, unicode.IsUpper) == 0
	return isCapital || len(f.Items) > 1 && f.Items[1].Kind == reader.Map
}

// mappedItems converts the results of the function in a call such as (map f items) or (.map items f).
func (m *markup) mappedItems(n core.Node) {
	var name string
	var args []core.Node
	switch n := n.(type) {
	case *core.Call:
		name, args = cmp.Or(core.LibraryName(n.Callee), memberName(n.Callee)), n.Args
	case *core.Chain:
		last := n.Steps[len(n.Steps)-1]
		name, args = last.Name, last.Args
	}
	if len(args) == 0 {
		return
	}
	switch name {
	case "map", "mapIndexed", "mapcat", "keep", "keepIndexed", "flatMap":
		if fn, ok := args[0].(*core.Function); ok {
			eachReturned(fn, m.result)
		}
	case "interpose":
		eachResult(&args[0], m.result)
		fallthrough
	case "vec", "doall", "reverse", "take", "drop":
		m.mappedItems(args[len(args)-1])
	case "concat":
		for _, arg := range args {
			m.mappedItems(arg)
		}
	}
}

// memberName returns the name of the property that n reads, or "".
func memberName(n core.Node) string {
	if member, ok := n.(*core.Member); ok {
		if key, ok := member.Key.(*core.Literal); ok {
			return key.Text
		}
	}
	return ""
}

// checkLoop refuses what other Lisps' for would collect.
func (m *markup) checkLoop(loop, body core.Node) {
	eachResult(&body, func(result *core.Node) {
		if array, ok := (*result).(*core.Array); ok && m.looksLikeElement(array) {
			m.report(source.MisplacedForm.Errorf(loop.Position(), "a loop gives nil, so its elements would be lost").
				WithHint("write (map (fn [item] [:li item]) items)"))
		}
	})
}

// element returns jsx(type, props, key), or jsxs if there are several children.
func (m *markup) element(array *core.Array) core.Node {
	m.elements++
	f, kind, children := m.vectors[array], array.Items[0], array.Items[1:]
	props := &core.Object{At: array.At}
	if len(children) > 0 && f.Items[1].Kind == reader.Map {
		props, children = children[0].(*core.Object), children[1:]
	}
	var classes string
	switch head := f.Items[0]; {
	case head.Kind == reader.Keyword && head.Text == "<>":
		kind = m.runtime("Fragment", head.Pos)
	case head.Kind == reader.Keyword:
		kind, classes = m.tag(head, props)
	case head.Kind != reader.String && (core.IsLiteral(kind) || head.Kind == reader.Map):
		return m.notAnElement(f)
	}
	key, mayHaveOther := takeKey(props)

	for i := range children {
		m.child(&children[i])
	}
	function := "jsx"
	if len(children) > 0 {
		value := children[0]
		if _, isSpread := value.(*core.Spread); isSpread || len(children) > 1 {
			function, value = "jsxs", &core.Array{At: array.At, Items: children}
		}
		props.Properties = append(props.Properties, core.Property{Key: core.NewString(f.Pos, "children"), Value: value})
	}

	args := []core.Node{kind, m.withClasses(props, classes)}
	if mayHaveOther {
		args[1] = core.NewCall(m.libraryRef("jsxWithoutKey", f.Pos), args[1])
	}
	if key != nil {
		args = append(args, key)
	}
	return &core.Call{At: array.At, Callee: m.runtime(function, f.Pos), Args: args}
}

// tag takes apart a keyword such as :div#top.wide.dark, and puts its id before the other props.
func (m *markup) tag(f *reader.Form, props *core.Object) (name core.Node, classes string) {
	parts := strings.Split(strings.ReplaceAll(f.Text, "#", ".#"), ".")
	if slices.Contains(parts[1:], "") || slices.Contains(parts, "#") || strings.Count(f.Text, "#") > 1 || parts[0] == "<>" {
		m.report(source.MalformedForm.Errorf(f, "malformed tag %s", show(f)).WithHint("write a name, then any classes and one id: :div.wide#top"))
	}
	var names []string
	for _, part := range parts[1:] {
		if id, isID := strings.CutPrefix(part, "#"); isID {
			props.Properties = slices.Insert(props.Properties, 0, core.Property{Key: core.NewString(f.Pos, "id"), Value: core.NewString(f.Pos, id)})
		} else {
			names = append(names, part)
		}
	}
	return core.NewString(f.Pos, cmp.Or(parts[0], "div")), strings.Join(names, " ")
}

// writtenName returns the name of a prop, or "" for a spread or a computed key, which could be any.
func writtenName(p core.Property) string {
	if key, ok := p.Key.(*core.Literal); ok {
		return key.Text
	}
	return ""
}

// takeKey removes the key from props. The runtime would prefer one that an earlier spread brings.
func takeKey(props *core.Object) (key core.Node, mayHaveOther bool) {
	i := slices.IndexFunc(props.Properties, func(p core.Property) bool { return writtenName(p) == "key" })
	if i < 0 {
		return nil, false
	}
	key, mayHaveOther = props.Properties[i].Value, slices.ContainsFunc(props.Properties[:i], func(p core.Property) bool { return p.Key == nil })
	props.Properties = slices.Delete(props.Properties, i, i+1)
	return key, mayHaveOther
}

// withClasses adds a tag's classes to those that its props give: at run time only if it must.
func (m *markup) withClasses(props *core.Object, classes string) core.Node {
	pos := props.Position()
	if classes == "" {
		return props
	}
	var written []*core.Literal
	for _, p := range props.Properties {
		switch value, _ := p.Value.(*core.Literal); writtenName(p) {
		case "class", "className":
			if value != nil && value.Kind == core.String {
				written = append(written, value)
				continue
			}
			fallthrough
		case "":
			return core.NewCall(m.libraryRef("jsxWithClasses", pos), props, core.NewString(pos, classes))
		}
	}
	for _, value := range written {
		value.Text = strings.TrimSpace(classes + " " + value.Text)
	}
	if written == nil {
		props.Properties = slices.Insert(props.Properties, 0, core.Property{Key: core.NewString(pos, "className"), Value: core.NewString(pos, classes)})
	}
	return props
}

func (m *markup) source() string { return cmp.Or(m.module.options.JSXImportSource, defaultJSXSource) }

// runtimeImport returns the import that an earlier element made, or nil.
func (m *markup) runtimeImport() *origin {
	if o := m.jsxRuntime; o != nil && slices.Contains(m.module.core.Imports, o.statement) { // a session may have forgotten it
		return o
	}
	return nil
}

func (m *markup) isRuntimeCall(n core.Node) bool {
	call, isCall := n.(*core.Call)
	if !isCall || m.runtimeImport() == nil {
		return false
	}
	callee, isRef := call.Callee.(*core.Ref)
	return isRef && slices.ContainsFunc(m.jsxRuntime.statement.Names, func(name core.ImportName) bool { return name.Local == callee.Binding })
}

// runtime refers to an export of the JSX runtime, which the file imports from then on.
func (m *markup) runtime(name string, pos source.Pos) core.Node {
	b := m.runtimeBinding(name, pos)
	switch {
	case b == nil:
		return m.errorf(source.SyntaxAsValue, pos, "%s must be a value in the JSX runtime, and is a macro", name)
	case m.session != nil:
		return m.session.live(core.NewRef(pos, b))
	}
	return core.NewRef(pos, b)
}

func (m *markup) runtimeBinding(name string, pos source.Pos) *core.Binding {
	if m.runtimeImport() == nil {
		specifier := &reader.Form{Kind: reader.String, Pos: pos, Text: m.source() + "/jsx-runtime"}
		m.jsxRuntime = m.open(&reader.Form{Kind: reader.List, Pos: pos, Items: []*reader.Form{reader.Atom("import", pos), specifier}})
	}
	for _, imported := range m.jsxRuntime.statement.Names {
		if imported.External == name {
			return imported.Local
		}
	}
	symbol := reader.Atom(name, pos)
	b := m.importName(m.jsxRuntime, symbol, symbol).variable
	if b != nil {
		b.Marked, b.Captured = true, true
	}
	return b
}
