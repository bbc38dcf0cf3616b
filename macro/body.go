package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// An item is a form of a body on its way to becoming a node.
type item struct {
	form     *reader.Form
	trail    *expansion
	order    order
	room     order        // the gap before the next item
	last     bool         // it gives the body's value, so no code can use what it declares
	produced bool         // a macro call in this place gave it
	export   *reader.Form // the export form around it
	parts    []*item      // the forms of a do, if their heads are expanded already
	spliced  bool         // parts are all definitions, and stand in its place

	declared bool
	node     func() core.Node // of a declaration, if it leaves any code
}

func (x *expander) itemsOf(forms []*reader.Form) []*item {
	store := make([]item, len(forms))
	items := make([]*item, len(forms))
	for i, f := range forms {
		store[i] = item{form: f, trail: x.trail}
		items[i] = &store[i]
	}
	return items
}

// body expands forms in a scope of their own. f is the form that holds them.
func (x *expander) body(f *reader.Form, forms []*reader.Form) core.Node {
	if len(forms) == 1 && forms[0].Kind != reader.List && len(forms[0].Items) == 0 {
		return x.expr(forms[0])
	}
	return x.block(f, x.itemsOf(forms))
}

func (x *expander) block(f *reader.Form, items []*item) core.Node {
	if len(items) == 0 {
		return null(f)
	}
	items[len(items)-1].last = true
	s := x.openBody()
	nodes := x.expandItems(x.declareBody(items), make([]core.Node, 0, len(items)))
	x.closeScope()
	if len(nodes) == 1 && s.hoisted == nil && !isDeclaration(nodes[0]) {
		return nodes[0]
	}
	return &core.Block{At: at(f), Hoisted: s.hoisted, Body: nodes}
}

// enclosed expands an operand that has no body around it to take its declarations.
func (x *expander) enclosed(f *reader.Form) core.Node {
	s := x.openBody()
	s.running = true
	node := x.expr(f)
	x.closeScope()
	if s.hoisted == nil {
		return node
	}
	return &core.Block{At: at(f), Hoisted: s.hoisted, Body: []core.Node{node}}
}

func isDeclaration(n core.Node) bool {
	switch n := n.(type) {
	case *core.Let:
		return !n.Hoisted
	case *core.Function:
		return n.Declared
	}
	return false
}

// sequence returns a block of setup followed by body, with no needless nesting.
func sequence(f *reader.Form, setup []core.Node, body core.Node) *core.Block {
	if inner, ok := body.(*core.Block); ok && len(inner.Body) > 0 && len(inner.Body) <= maxMergedNodes {
		return &core.Block{At: at(f), Hoisted: inner.Hoisted, Body: append(setup, inner.Body...)}
	}
	return &core.Block{At: at(f), Body: append(setup, body)}
}

// maxMergedNodes keeps deeply nested scopes from being recopied at every level.
const maxMergedNodes = 64

func (x *expander) do(f *reader.Form) core.Node { return x.body(f, f.Items[1:]) }

// declareBody makes the first two passes over the items of the current scope.
func (x *expander) declareBody(items []*item) []*item {
	outer, start := x.trail, x.scope.cursor
	for i, it := range items {
		it.order, it.room = start+order(i+1)*orderStep, orderStep
	}
	items = x.rewriteItems(items, x.declareItem)
	items = x.rewriteItems(items, x.runRules)
	x.trail = outer
	return items
}

// rewriteItems replaces each undeclared item with what step gives, unless that is nil.
func (x *expander) rewriteItems(items []*item, step func(*item) []*item) []*item {
	var out []*item
	for i, it := range items {
		var replacement []*item
		if !it.declared && it.form.Kind == reader.List && it.parts == nil && !x.halted {
			x.focus(it)
			replacement = step(it)
		}
		switch {
		case replacement != nil && out == nil:
			out = append(slices.Clip(items[:i]), replacement...)
		case replacement != nil:
			out = append(out, replacement...)
		case out != nil:
			out = append(out, it)
		}
	}
	if out == nil {
		return items
	}
	return out
}

func (x *expander) focus(it *item) { x.scope.cursor, x.trail = it.order, it.trail }

// runRules expands an item that is headed by one of the program's syntax-rules macros.
func (x *expander) runRules(it *item) []*item {
	d := x.headOf(it.form)
	if d == nil || d.macros == nil {
		return nil
	}
	if m := x.macroInForce(d); m.procedure != nil || m.builtIn {
		return nil
	}
	return x.rewriteItems(x.replaceCall(it, d), x.runRules)
}

// replaceCall expands the macro call it once, and declares what that defines.
func (x *expander) replaceCall(it *item, d *denotation) []*item {
	x.logSyntax(it.form.Items[0])
	result := *it
	result.form, result.produced = x.expandCall(it.form, d), true
	result.trail = x.trail
	items := []*item{&result}
	if result.form.IsCall("do") {
		if definitions, ok := x.splice(&result); ok && len(definitions) > 0 {
			items = inPlaceOf(it, definitions)
		}
	}
	return x.rewriteItems(items, x.declareItem)
}

// inPlaceOf puts items where it stood.
func inPlaceOf(it *item, items []*item) []*item {
	room := it.room / order(len(items))
	for i, part := range items {
		part.order, part.room, part.export = it.order+order(i)*room, room, it.export
	}
	items[len(items)-1].last = it.last
	return items
}

// splice takes apart a do that a macro gave, if it holds nothing but definitions. Finding
// that out runs the macros that head its forms, so their results are kept in it.parts.
func (x *expander) splice(it *item) (definitions []*item, ok bool) {
	x.trail = it.trail
	if !x.descend(it.form) {
		return nil, false
	}
	defer func() { x.depth-- }()
	parts := x.itemsOf(it.form.Items[1:])
	var variables, macros []key
	for i, part := range parts {
		part.last = i == len(parts)-1
		switch kind := x.classify(part); {
		case kind == macroDefinition:
			macros = appendDefinedName(macros, part.form)
		case kind != expression:
			variables = appendDefinedName(variables, part.form)
		case part.form.Kind != reader.List:
			return nil, false
		}
	}
	it.parts = parts
	for _, part := range parts {
		for !callsOneOf(part.form, variables) && !callsOneOf(part.form, macros) && x.expandHead(part) {
		}
		switch {
		case part.form.IsCall("do") && part.produced:
			inner, ok := x.splice(part)
			if !ok {
				return nil, false
			}
			if len(inner) > 0 {
				part.parts, part.spliced = inner, true
			}
			definitions = append(definitions, inner...)
		case x.classify(part) != expression, callsOneOf(part.form, macros):
			definitions = append(definitions, part)
		default:
			return nil, false
		}
	}
	return definitions, true
}

// expandHead runs the macro that heads it, and reports whether there was one that could give a definition.
func (x *expander) expandHead(it *item) bool {
	d := x.headOf(it.form)
	if d == nil || d.macros == nil || x.macroInForce(d).builtIn {
		return false
	}
	x.trail = it.trail
	it.form, it.produced = x.expandCall(it.form, d), true
	it.trail = x.trail
	return true
}

func appendDefinedName(names []key, definition *reader.Form) []key {
	if len(definition.Items) > 1 && definition.Items[1].Kind == reader.Symbol {
		return append(names, boundName(definition.Items[1]))
	}
	return names
}

func callsOneOf(f *reader.Form, names []key) bool {
	return f.Kind == reader.List && len(f.Items) > 0 && f.Items[0].Kind == reader.Symbol &&
		slices.Contains(names, boundName(f.Items[0]))
}

// keptParts returns the forms of a do that was not spliced, with the inner ones that were.
func keptParts(it *item) []*item {
	var items []*item
	for _, part := range it.parts {
		if part.spliced {
			items = append(items, part.parts...)
		} else {
			items = append(items, part)
		}
	}
	for _, part := range items {
		part.last = false
	}
	return items
}

// expandItems makes the third pass, appending to nodes.
func (x *expander) expandItems(items []*item, nodes []core.Node) []core.Node {
	outer := x.trail
	x.scope.running = true
	for _, it := range items {
		x.focus(it)
		nodes = x.expandItem(it, nodes)
	}
	x.trail = outer
	return nodes
}

func (x *expander) expandItem(it *item, nodes []core.Node) []core.Node {
	if it.declared {
		if it.node != nil {
			if node := it.node(); node != nil {
				return append(nodes, node)
			}
		}
		if it.last || x.scope.isTop() {
			nodes = append(nodes, null(it.form))
		}
		return nodes
	}
	if it.parts == nil {
		if d := x.headOf(it.form); d != nil && d.macros != nil && !x.macroInForce(d).builtIn && !x.halted {
			return x.expandItems(x.replaceCall(it, d), nodes)
		}
	}
	switch {
	case it.export != nil:
		return append(nodes, x.malformedExport(it.export))
	case it.parts != nil:
		return append(nodes, x.block(it.form, keptParts(it)))
	}
	return append(nodes, x.expr(it.form))
}
