package macro

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
)

// A pair is a pattern and its initialiser, which may be nil.
type pair struct {
	target bindingPattern
	init   *reader.Form
}

func letKind(f *reader.Form) core.BindingKind {
	if f.IsCall("const") || f.IsCall("def") {
		return core.Constant
	}
	return core.Variable
}

// letHasBody reports whether f binds pairs for a body, rather than declaring in the scope around
// it. namesUsable says whether any code could use what it declared.
func (x *expander) letHasBody(f *reader.Form, namesUsable bool) bool {
	if len(f.Items) < 3 {
		return false
	}
	switch first := f.Items[1]; {
	case first.Kind == reader.List:
		return true
	case first.Kind != reader.Vector:
		return false
	case len(f.Items) > 3:
		return true
	case len(first.Items)%2 == 1 || len(first.Items) == 0 || slices.ContainsFunc(first.Items, isPatternSyntax):
		return false
	default:
		t, d := x.parseBindingPattern(first)
		return d != nil || repeatedName(&t) != nil || slices.ContainsFunc(t.parts, looksLikeValue) || !namesUsable
	}
}

func isPatternSyntax(f *reader.Form) bool {
	return isRestMarker(f) || f.Is("=") || isSpread(f) || f.IsCall("=") && len(f.Items) == 2
}

// looksLikeValue reports whether t holds [], {} or a spread, which are far likelier in an initialiser.
func looksLikeValue(t bindingPattern) bool {
	return !t.isName() && (len(t.form.Items) == 0 || slices.ContainsFunc(t.form.Items, isSpread) ||
		slices.ContainsFunc(t.parts, looksLikeValue))
}

func isBracketed(f *reader.Form) bool { return f.Kind == reader.List || f.Kind == reader.Vector }

// pairs parses bindings. After an error it still gives the names, to spare the body further ones.
func (x *expander) pairs(f *reader.Form) []pair {
	forms := f.Items
	if len(forms) > 0 && !slices.ContainsFunc(forms, isNotSchemePair) {
		x.report(source.MalformedForm.Errorf(f, "bindings are not bracketed in pairs").WithHint("write them in one list, as in (a 1 b 2)"))
		forms = nil
		for _, bracketed := range f.Items {
			forms = append(forms, bracketed.Items...)
		}
	}
	if last := len(forms) - 1; last%2 == 0 {
		x.errorf(source.MalformedForm, f, "bindings come in pairs of a name and a value, but %s has no value", show(forms[last]))
		if plainName(forms[last]) == nil {
			return nil
		}
		forms = append(slices.Clip(forms), &reader.Form{Kind: reader.Nil, Pos: f.Pos})
	}
	pairs := make([]pair, len(forms)/2)
	for i := range pairs {
		pairs[i] = pair{x.bindingPattern(forms[2*i]), forms[2*i+1]}
	}
	return pairs
}

func isNotSchemePair(f *reader.Form) bool { return f.Kind != reader.List || len(f.Items) != 2 }

// declaredPairs parses a let that has no body.
func (x *expander) declaredPairs(f *reader.Form) []pair {
	switch {
	case len(f.Items) == 3 || isDocumentedConstant(f):
		return []pair{{x.bindingPattern(f.Items[1]), f.Items[len(f.Items)-1]}}
	case len(f.Items) == 2 && isBracketed(f.Items[1]):
		return x.pairs(f.Items[1])
	case len(f.Items) == 2 && letKind(f) == core.Variable && f.Items[1].Kind != reader.Map:
		return []pair{{target: x.bindingPattern(f.Items[1])}}
	}
	x.malformed(f, "name value) or ("+f.Items[0].Text+" (name value ...) body...")
	if len(f.Items) > 1 && plainName(f.Items[1]) != nil {
		return []pair{{target: x.bindingPattern(f.Items[1])}}
	}
	return nil
}

// declareVariables declares a let that is a form of a body. Each pair becomes an item.
func (x *expander) declareVariables(it *item) []*item {
	pairs := x.declaredPairs(it.form)
	items := []*item{it}
	if len(pairs) > 1 {
		items = make([]*item, len(pairs))
		for i := range items {
			items[i] = &item{form: it.form, stack: it.stack, declared: true}
		}
		inPlaceOf(it, items)
	}
	for i, p := range pairs {
		x.focus(items[i])
		var names []*denotation
		p.target.eachName(func(symbol *reader.Form) {
			// A name that the pattern repeats has had its error.
			if d := x.scope.get(boundName(symbol)); d != nil && slices.Contains(names, d) {
				names = append(names, d)
			} else {
				names = append(names, x.declareName(it, symbol, letKind(it.form)))
			}
		})
		noteCollection(p, names)
		if len(pairs) == 1 && p.target.isName() && p.init != nil && (p.init.IsCall("fn") || p.init.IsCall("=>") || p.init.IsCall("async")) {
			it.postponable, it.shell = true, &core.Let{}
		}
		x.define(items[i], names, func() core.Node { return x.initialise(it.form, p, names).known() })
	}
	if len(pairs) > 1 {
		return items
	}
	return nil
}

// noteCollection records a name that is declared with a collection, as calling it then looks an item up.
func noteCollection(p pair, names []*denotation) {
	if noteAliases(p, names); p.init == nil || !p.target.isName() || len(names) == 0 {
		return
	}
	names[0].collection = isCollection(p.init)
	if (p.init.IsCall("new") || p.init.IsCall("js-new")) && len(p.init.Items) > 1 {
		class := p.init.Items[1]
		names[0].collection = (class.Kind == reader.Symbol || class.Kind == reader.Global) &&
			(class.Text == "Array" || class.Text == "Map" || class.Text == "Set")
	}
}

// noteAliases records what a lone name, or each name of a plain {a b}, is another name for.
func noteAliases(p pair, names []*denotation) {
	if p.init == nil || p.init.Kind != reader.Symbol && p.init.Kind != reader.Path || len(names) == 0 {
		return
	}
	if p.target.isName() {
		names[0].alias = p.init
		return
	}
	keys := p.target.form.Items
	if p.init.Kind == reader.Symbol && p.target.form.Kind == reader.Map && len(keys) == len(names) {
		for i, key := range keys {
			if key.Kind == reader.Symbol {
				names[i].alias = &reader.Form{Kind: reader.Path, Pos: key.Pos, Text: "." + key.Text, Items: []*reader.Form{p.init}}
			}
		}
	}
}

func isCollection(f *reader.Form) bool {
	return f.Kind == reader.Vector || f.Kind == reader.Map || f.Kind == reader.Set
}

// A declaration is a Let under construction.
type declaration struct{ *core.Let }

// known records the value of a lone name, for a Let that always runs before the name is read.
func (d declaration) known() *core.Let {
	if b, ok := d.Target.(*core.Binding); ok {
		b.Init = d.Init
	}
	return d.Let
}

// initialise expands a pair whose names are declared, in order, as names.
func (x *expander) initialise(f *reader.Form, p pair, names []*denotation) declaration {
	firstUse := len(x.uses)
	init := x.initialiser(&p)
	x.checkDestructuring(f, &p.target, names, x.uses[firstUse:])
	return declaration{x.complete(f, &core.Let{At: at(f), Doc: declarationDoc(f), Init: init, Target: x.pattern(&p.target, func(*reader.Form) core.Pattern {
		d := names[0]
		names, d.bound = names[1:], true
		return d.variable
	})})}
}

// complete finishes a declaration of the form f, once its target and value are expanded.
func (x *expander) complete(f *reader.Form, let *core.Let) *core.Let {
	if noteForeign(let.Target, let.Init); letKind(f) == core.Constant {
		x.freezeLater(let)
	}
	return let
}

// let expands a let that is not a declaration among the forms of a body.
func (x *expander) let(f *reader.Form) core.Node {
	if !x.letHasBody(f, false) {
		return x.declareOperand(f)
	}
	s := x.openBody()
	lets := x.bindPairs(f, x.pairs(f.Items[1]))
	for _, let := range lets {
		declaration{let.(*core.Let)}.known()
	}
	block := sequence(f, lets, x.body(f, f.Items[2:]))
	x.closeScope()
	block.Hoisted = append(block.Hoisted, s.hoisted...)
	return block
}

// bindPairs binds pairs one after another in the current scope.
func (x *expander) bindPairs(f *reader.Form, pairs []pair) []core.Node {
	kind := letKind(f)
	for i := range pairs {
		x.predeclare(&pairs[i].target, kind)
	}
	lets := make([]core.Node, len(pairs), len(pairs)+1)
	for i := range pairs {
		p := &pairs[i]
		let := &core.Let{At: at(p.target.form), Init: x.initialiser(p)}
		let.Target = x.bindLocal(&p.target, kind)
		if p.target.isName() && !p.target.discards() {
			d := x.scope.get(boundName(p.target.form))
			noteCollection(*p, []*denotation{d})
			if kind == core.Constant {
				d.definition = f
			}
		}
		lets[i] = x.complete(f, let)
	}
	return lets
}

// declareOperand expands a let that declares in the nearest scope from within an expression.
func (x *expander) declareOperand(f *reader.Form) core.Node {
	host := x.scope.host
	var lets []core.Node
	for _, p := range x.declaredPairs(f) {
		var names []*denotation
		p.target.eachName(func(symbol *reader.Form) {
			d := x.declare(host, symbol, f.Pos, x.newVariable(symbol, letKind(f)))
			host.hoisted = append(host.hoisted, d.variable)
			names = append(names, d)
		})
		noteCollection(p, names)
		let := x.initialise(f, p, names).Let
		let.Hoisted = true
		lets = append(lets, let)
	}
	if len(lets) == 1 {
		return lets[0]
	}
	return core.NewBlock(f.Pos, lets...)
}

// bareLet expands (%let (target value) form), with which built-in macros hold a value. The
// value does not see the names, and form stays an operand of the scope around it.
func (x *expander) bareLet(f *reader.Form) core.Node {
	p := pair{x.bindingPattern(f.Items[1].Items[0]), f.Items[1].Items[1]}
	let := &core.Let{At: at(f), Init: x.expr(p.init)}
	x.openScope()
	let.Target = x.bindLocal(&p.target, core.Variable)
	noteForeign(let.Target, let.Init)
	body := x.expr(f.Items[2])
	x.closeScope()
	return sequence(f, []core.Node{declaration{let}.known()}, body)
}
