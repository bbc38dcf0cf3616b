package macro

import (
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/syntaxrules"
)

// A macro is one definition by syntax-rules or by macro.
type macro struct {
	name    string
	scope   *scope // where the names in its templates are looked up
	order   order
	builtIn bool

	rules     func() *syntaxrules.Rules // gives nil if they are faulty
	procedure *procedure
}

// macroInForce picks the nearest definition above the current code, or else the first.
func (x *expander) macroInForce(d *denotation) *macro {
	if d.scope.module != x.module || len(d.macros) == 1 {
		return d.macros[len(d.macros)-1]
	}
	for _, m := range slices.Backward(d.macros) {
		if m.order <= d.scope.cursor {
			return m
		}
	}
	return d.macros[0]
}

func (x *expander) declareMacro(it *item) {
	f := it.form
	if len(f.Items) < 3 || f.Items[1].Kind != reader.Symbol {
		x.malformedMacro(f)
		return
	}
	symbol := f.Items[1]
	m := &macro{name: symbol.Text, scope: x.scope, order: it.order}
	switch {
	case f.IsCall("macro") && isBracketed(f.Items[2]):
		m.procedure = x.newProcedure(f)
		it.node = func() core.Node {
			m.procedure.body.expand()
			return nil
		}
	case f.IsCall("define-syntax") && len(f.Items) == 3:
		m.rules = x.compileRules(f.Items[2])
	default:
		x.malformedMacro(f)
		m.rules = func() *syntaxrules.Rules { return nil }
	}
	x.checkMacroName(symbol)
	if x.scope.isTop() {
		x.topMacros = append(x.topMacros, m)
	}
	if d := x.scope.get(boundName(symbol)); d != nil && d.macros != nil && d.macros[0].scope == x.scope {
		place, _ := slices.BinarySearchFunc(d.macros, m.order+1, func(m *macro, o order) int { return int(min(max(m.order-o, -1), 1)) })
		d.macros = slices.Insert(d.macros, place, m)
	} else {
		x.declare(x.scope, symbol, f.Pos, &denotation{macros: []*macro{m}, hoisted: true})
	}
	x.exportDefined(it, symbol)
}

func (x *expander) malformedMacro(f *reader.Form) {
	if f.IsCall("macro") {
		x.malformed(f, "name [parameters] body...")
	} else {
		x.malformed(f, "name (syntax-rules (literal...) (pattern template)...)")
	}
}

func (x *expander) checkMacroName(symbol *reader.Form) {
	if d := x.unbindable(symbol); d != nil {
		x.report(d)
	} else if x.library.fixed[symbol.Text] != nil {
		x.warn(source.Errorf(symbol.Pos, "this macro is never used: at the head of a list, %s always means the core form", symbol.Text))
	}
}

// compileRules compiles a syntax-rules form, which may itself come from a macro.
func (x *expander) compileRules(spec *reader.Form) func() *syntaxrules.Rules {
	outer := x.trail
	it := item{form: spec, trail: outer}
	for x.expandHead(&it) {
	}
	x.trail = outer

	var rules *syntaxrules.Rules
	fault := source.Errorf(spec.Pos, "expected (syntax-rules (literal...) (pattern template)...)")
	if it.form.IsCall("syntax-rules") && x.measure(it.form) {
		rules, fault = syntaxrules.Compile(it.form)
	}
	if fault != nil {
		x.report(fault)
		rules = nil
	}
	return func() *syntaxrules.Rules { return rules }
}

// measure charges for all of a form that a macro made, before it goes to code that walks it unchecked.
func (x *expander) measure(f *reader.Form) bool {
	if x.trail == nil {
		return true
	}
	if !x.descend(f) {
		return false
	}
	for _, part := range f.Items {
		if !x.measure(part) {
			break
		}
	}
	x.depth--
	return !x.halted
}

// macroAsOperand defines a macro in the nearest scope, from here on.
func (x *expander) macroAsOperand(f *reader.Form) core.Node {
	inner := x.scope
	x.scope = inner.host
	it := &item{form: f, trail: x.trail, order: x.scope.cursor}
	x.declareMacro(it)
	x.scope = inner
	if it.node != nil {
		it.node()
	}
	return null(f)
}

func (x *expander) letSyntax(f *reader.Form) core.Node {
	const shape = "((name (syntax-rules ...))...) body..."
	if len(f.Items) < 2 || !isBracketed(f.Items[1]) {
		return x.malformed(f, shape)
	}
	home := x.scope
	s := x.openScope()
	if f.IsCall("letrec-syntax") {
		home = s
	}
	for _, binding := range f.Items[1].Items {
		if !isBracketed(binding) || len(binding.Items) != 2 || binding.Items[0].Kind != reader.Symbol {
			x.malformed(f, shape)
			continue
		}
		symbol := binding.Items[0]
		x.checkMacroName(symbol)
		m := &macro{name: symbol.Text, scope: home, rules: x.compileRules(binding.Items[1])}
		x.declare(s, symbol, binding.Pos, &denotation{macros: []*macro{m}, hoisted: true})
	}
	body := x.body(f, f.Items[2:])
	x.closeScope()
	return body
}

func (x *expander) misplacedRules(f *reader.Form) core.Node {
	return x.errorf(f.Pos, "syntax-rules can stand only in define-syntax, let-syntax or letrec-syntax")
}

func (x *expander) syntaxError(f *reader.Form) core.Node {
	if len(f.Items) < 2 || f.Items[1].Kind != reader.String {
		return x.malformed(f, `"message" form...`)
	}
	words := []string{f.Items[1].Text}
	for _, irritant := range f.Items[2:min(len(f.Items), 12)] {
		words = append(words, show(irritant))
	}
	return x.errorf(f.Pos, "%s", strings.Join(words, " "))
}
