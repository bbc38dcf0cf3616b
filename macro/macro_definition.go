package macro

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/syntaxrules"
)

// A macro is one definition by syntax-rules or by macro.
type macro struct {
	name      string
	scope     *scope // where the names in its templates are looked up
	order     order
	builtIn   bool
	isPattern bool // it rewrites patterns, and not code
	operands  operandSyntax

	rules      func() *syntaxrules.Rules // gives nil if they are faulty
	procedure  *procedure
	definition *reader.Form
}

// macroInForce picks the nearest definition above the current code, or else the first.
func (x *expander) macroInForce(d *denotation) *macro {
	if d.scope.module != x.module || len(d.macros) == 1 {
		return d.macros[len(d.macros)-1]
	}
	for _, m := range slices.Backward(d.macros) {
		if m.order <= *d.scope.cursor && !m.isBeingDefined() {
			return m
		}
	}
	return d.macros[0]
}

// isBeingDefined reports whether the expander is inside m's own body, where its name means the definition above.
func (m *macro) isBeingDefined() bool {
	return m.procedure != nil && m.procedure.body.run == nil && m.procedure.body.node == nil
}

func (x *expander) declareMacro(it *item) {
	f := withoutDocstring(it.form)
	if len(f.Items) < 3 || f.Items[1].Kind != reader.Symbol {
		x.malformedMacro(f)
		return
	}
	symbol := f.Items[1]
	m := &macro{name: symbol.Text, scope: x.scope, order: it.order, definition: it.form, isPattern: f.IsCall("define-pattern")}
	switch {
	case f.IsCall("macro") && isParameterList(f.Items[2]):
		m.procedure, it.postponable = x.newProcedure(f), true
		it.node = func() core.Node {
			m.procedure.body.expand()
			return nil
		}
	case !f.IsCall("macro") && len(f.Items) == 3:
		m.rules = x.compileRules(f.Items[2])
	default:
		x.malformedMacro(f)
		m.rules = func() *syntaxrules.Rules { return nil }
	}
	x.checkMacroName(symbol, m)
	if x.scope.top {
		x.topMacros = append(x.topMacros, m)
	}
	made := it.produced && x.stack.macro.procedure != nil
	x.declareMacros(symbol, &denotation{macros: []*macro{m}, pos: f.Pos, hoisted: true, fromProcedure: made})
	x.exportDefined(it, symbol)
}

// declareMacros declares fresh, or adds its definitions to those that the name already has in this scope.
func (x *expander) declareMacros(symbol *reader.Form, fresh *denotation) {
	d := x.scope.get(boundName(symbol))
	if d == nil || d.macros == nil || d.macros[0].scope.module != x.module || d.isPattern() != fresh.isPattern() {
		x.declare(x.scope, symbol, fresh.pos, fresh)
		return
	}
	x.indexRedefinition(symbol, d)
	d.macros = append(d.macros, fresh.macros...)
	slices.SortStableFunc(d.macros, func(a, b *macro) int { return cmp.Compare(a.order, b.order) })
}

func (x *expander) malformedMacro(f *reader.Form) {
	if f.IsCall("macro") {
		x.malformed(f, "name [parameters] body...")
	} else {
		x.malformed(f, "name (syntax-rules (literal...) (pattern template)...)")
	}
}

func (x *expander) checkMacroName(symbol *reader.Form, m *macro) {
	if d := x.unbindable(symbol); d != nil {
		x.report(d)
	} else if x.library.fixed[symbol.Text] != nil && !m.isPattern {
		x.report(source.ShadowedMacro.Warnf(symbol, "this macro is never used: at the head of a list, %s always means the core form", symbol.Text))
	}
}

// compileRules compiles a syntax-rules form, which may itself come from a macro.
func (x *expander) compileRules(spec *reader.Form) func() *syntaxrules.Rules {
	var rules *syntaxrules.Rules
	fault := source.BadMacro.Errorf(spec, "expected (syntax-rules (literal...) (pattern template)...)")
	if spec = x.expandHead(spec); spec.IsCall("syntax-rules") && x.measure(spec) {
		rules, fault = syntaxrules.Compile(spec)
	}
	if fault != nil {
		x.report(fault)
		rules = nil
	}
	x.indexRules(spec, rules)
	return func() *syntaxrules.Rules { return rules }
}

// expandHead runs the program's macros until none heads f.
func (x *expander) expandHead(f *reader.Form) *reader.Form {
	outer := x.stack
	if d := x.ownMacro(f); d != nil {
		f = x.expandCalls(f, d, x.ownMacro)
	}
	x.stack = outer
	return f
}

// macroAsOperand defines a macro in the nearest scope, from here on.
func (x *expander) macroAsOperand(f *reader.Form) core.Node {
	inner := x.scope
	x.scope = inner.host
	it := &item{form: f, stack: x.stack, order: *x.scope.cursor}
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
		m := &macro{name: symbol.Text, scope: home, rules: x.compileRules(binding.Items[1])}
		x.checkMacroName(symbol, m)
		x.declare(s, symbol, binding.Pos, &denotation{macros: []*macro{m}, hoisted: true})
	}
	body := x.body(f, f.Items[2:])
	x.closeScope()
	return body
}

func (x *expander) misplacedRules(f *reader.Form) core.Node {
	return x.errorf(source.MisplacedForm, f, "syntax-rules can stand only in define-syntax, let-syntax or letrec-syntax")
}

func (x *expander) syntaxError(f *reader.Form) core.Node {
	if len(f.Items) < 2 || f.Items[1].Kind != reader.String {
		return x.malformed(f, `"message" form...`)
	}
	words := []string{f.Items[1].Text}
	for _, irritant := range f.Items[2:min(len(f.Items), 12)] {
		words = append(words, show(irritant))
	}
	return x.errorf(source.SyntaxError, f, "%s", strings.Join(words, " "))
}
