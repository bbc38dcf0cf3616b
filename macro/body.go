package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/reader"
)

// An item is a form of a body on its way to becoming a node.
type item struct {
	form     *reader.Form
	stack    *expansion
	order    order
	room     order        // the gap before the next item
	last     bool         // it gives the body's value, so no code can use what it declares
	produced bool         // a macro call in this place gave it
	export   *reader.Form // the export form around it
	awaited  bool         // it is counted among its scope's awaitedCalls

	declared    bool
	node        func() core.Node // of a declaration, if it leaves any code
	postponable bool             // all its code is in functions
	shell       core.Node        // what stands for it while it is postponed
}

func (x *expander) itemsOf(forms []*reader.Form) []*item {
	store := x.scratch.items.Slice(len(forms))
	items := make([]*item, len(forms))
	for i, f := range forms {
		store[i] = item{form: f, stack: x.stack}
		items[i] = &store[i]
	}
	return items
}

// body expands forms in a scope of their own. f is the form that holds them.
func (x *expander) body(f *reader.Form, forms []*reader.Form) core.Node {
	if len(forms) == 1 && forms[0].Kind != reader.List && len(forms[0].Items) == 0 {
		return x.expr(forms[0])
	}
	if len(forms) == 0 {
		return null(f)
	}
	s := x.openBody()
	x.indexSite(f)
	if len(forms) == 1 && x.classify(&item{form: forms[0], last: true}) == expression && x.definingMacro(forms[0]) == nil {
		*s.cursor = orderStep // the commonest body needs no first pass
		return x.closeAround(f, forms[0])
	}
	items := x.itemsOf(forms)
	items[len(items)-1].last = true
	nodes := x.expandBody(x.declareBody(items))
	x.discard(nodes[:max(len(nodes)-1, 0)]...)
	x.closeScope()
	if len(nodes) == 1 && s.hoisted == nil && !isDeclaration(nodes[0]) {
		return nodes[0]
	}
	return &core.Block{At: at(f), Hoisted: s.hoisted, Body: nodes}
}

// enclosed expands an operand that has no body around it to take its declarations.
func (x *expander) enclosed(f *reader.Form) core.Node {
	x.openBody()
	return x.closeAround(f, f)
}

// closeAround expands an expression that is all of the current scope, and closes that.
func (x *expander) closeAround(whole, f *reader.Form) core.Node {
	s := x.scope
	s.running = true
	node := x.expr(f)
	x.closeScope()
	if s.hoisted == nil {
		return node
	}
	return &core.Block{At: at(whole), Hoisted: s.hoisted, Body: []core.Node{node}}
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

// declareBody makes the first pass over the items of the current scope.
func (x *expander) declareBody(items []*item) []*item {
	start := *x.scope.cursor
	for i, it := range items {
		it.order, it.room = start+order(i+1)*orderStep, orderStep
	}
	return x.declareItems(items)
}

// declareItems declares what items evidently define. Some give way to several others.
func (x *expander) declareItems(items []*item) []*item {
	outer := x.stack
	var out []*item
	for i, it := range items {
		var replacement []*item
		if it.form.Kind == reader.List && !x.halted {
			x.focus(it)
			replacement = x.declareItem(it)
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
	if x.stack = outer; out == nil {
		return items
	}
	return out
}

func (x *expander) focus(it *item) { *x.scope.cursor, x.stack = it.order, it.stack }

// inPlaceOf puts items where it stood. The longest gets most of the room, as that is where macros recurse.
func inPlaceOf(it *item, items []*item) []*item {
	longest := slices.MaxFunc(items, func(a, b *item) int { return weight(a) - weight(b) })
	share, next := min(it.room/order(len(items)), max(it.room/4096/order(len(items)), 64)), it.order
	for _, part := range items {
		part.order, part.room, part.export = next, share, it.export
		if part == longest {
			part.room = it.room - share*order(len(items)-1)
		}
		next += part.room
	}
	items[len(items)-1].last = it.last
	return items
}

// weight guesses how many items it will become.
func weight(it *item) int {
	if len(it.form.Items) == 0 || isDefiningWord(it.form.Items[0].Text) {
		return 0
	}
	return len(it.form.Items)
}

// expandBody makes the second pass over all the items of the current scope.
func (x *expander) expandBody(items []*item) []core.Node {
	nodes := x.expandItems(items, make([]core.Node, 0, len(items)))
	x.finishPostponed()
	return nodes
}

// expandItems appends the nodes of items, in source order.
func (x *expander) expandItems(items []*item, nodes []core.Node) []core.Node {
	s, outer := x.scope, x.stack
	s.running = true
	for _, it := range items {
		if !it.declared && x.ownMacro(it.form) != nil {
			it.awaited = true
			s.awaitedCalls++
		}
	}
	for _, it := range items {
		x.focus(it)
		nodes = x.expandItem(it, nodes)
		if x.halted && s == x.module.top && it.stack == nil {
			x.resume()
		}
	}
	x.stack = outer
	return nodes
}

// definingMacro returns the macro that f calls, if it could give a definition. Of the built-in
// ones only threading can, through a step.
func (x *expander) definingMacro(f *reader.Form) *denotation {
	if (x.isForm(f, "->") || x.isForm(f, "->>")) && !x.halted {
		return x.headOf(f)
	}
	return x.ownMacro(f)
}

// ownMacro returns the macro that f calls, if it is the program's.
func (x *expander) ownMacro(f *reader.Form) *denotation {
	if d := x.macroOf(f); d != nil && !d.macros[0].builtIn && !x.halted {
		return d
	}
	return nil
}

func (x *expander) expandItem(it *item, nodes []core.Node) []core.Node {
	if it.awaited {
		x.scope.awaitedCalls--
	}
	if it.declared {
		return x.expandDeclaration(it, nodes)
	}
	if d := x.definingMacro(it.form); d != nil {
		result := &item{form: x.expandCalls(it.form, d, x.definingMacro), produced: true}
		result.stack = x.stack
		return x.expandItems(x.declareItems(inPlaceOf(it, []*item{result})), nodes)
	}
	switch parts, contents := x.classifyDo(it); {
	case it.export != nil && defaultExported(it.export) != nil:
		x.exportValue(it, it.form)
		return x.expandDeclaration(it, nodes)
	case contents == allDefinitions:
		return x.splice(it, parts, nodes)
	case contents == undecided:
		return x.spliceOrEnclose(it, parts, nodes)
	case x.classify(it) == typeDefinition:
	case it.export != nil:
		return append(nodes, x.malformedExport(it.export))
	default:
		x.scope.hasExpression = true
	}
	return append(nodes, x.withScratch(func() core.Node { return x.expr(it.form) }))
}

func (x *expander) expandDeclaration(it *item, nodes []core.Node) []core.Node {
	var node core.Node
	switch {
	case it.node == nil:
	case it.postponable && x.shouldPostpone(it):
		node = x.postpone(it)
	default:
		node = x.withScratch(it.node)
	}
	switch {
	case node != nil:
		return append(nodes, node)
	case it.last || x.scope.top:
		return append(nodes, null(it.form))
	}
	return nodes
}
