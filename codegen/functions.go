package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A function is one that is being lowered, a field's initialiser, or the top level.
type function struct {
	node     *core.Function // nil unless it is a function
	loop     *jumpTarget    // that its tail calls to itself restart
	topLevel bool
}

func (f *function) isAsyncGenerator() bool { return f.node != nil && f.node.Async && f.node.Generator }

// inherits reports whether f needs the this around it.
func (c *lowerer) inherits(f *core.Function) bool {
	return f.LexicalThis && f.UsesThis && c.this != nil
}

// hoistFunctions makes the functions that b declares callable. Those that inherit this are
// defined here, since JavaScript hoists neither arrows nor the aliases that a generator needs.
func (c *lowerer) hoistFunctions(b *core.Block) {
	if !c.declaresFunction(b) {
		return
	}
	for _, n := range b.Body {
		if f := c.declaredFunction(n); f != nil {
			name := c.declared(f.Name)
			if c.initialised(f.Name); c.variable(f.Name).shared {
				c.emit(assignment(0, name.Symbol, ident(c.originalOf(f.Name))))
			}
			c.keepFunctionName(f.Name)
		}
	}
	c.scope = &scope{opened: c.clock}
	for _, n := range b.Body {
		if f := c.declaredFunction(n); f != nil && c.inherits(f) {
			c.declareFunction(f)
		}
	}
}

// originalOf returns the symbol under which the function b is declared.
func (c *lowerer) originalOf(b *core.Binding) *js.Symbol {
	v := c.variable(b)
	if !v.shared {
		return v.symbol
	}
	if c.originals[b] == nil {
		c.originals[b] = c.newSymbol(b)
	}
	return c.originals[b]
}

// declareFunction emits a hoisted function, even after a jump.
func (c *lowerer) declareFunction(f *core.Function) {
	dead := c.dead
	c.dead, c.scope.inFunction = false, true
	if lowered := c.closure(f, true); c.has(f, cycleTail) {
		entry := c.trampolineEntry(f, lowered)
		entry.Doc, entry.Directives, lowered.Doc, lowered.Directives = lowered.Doc, lowered.Directives, "", nil
		c.emitFunction(c.originalOf(f.Name), entry)
		c.emitFunction(c.stepOf(f.Name), lowered)
	} else {
		c.emitFunction(c.originalOf(f.Name), lowered)
	}
	c.dead, c.scope.inFunction = dead, false
}

func (c *lowerer) emitFunction(name *js.Symbol, f *js.Function) {
	if f.Arrow {
		c.emit(&js.Declare{Pos: f.Pos, Target: &js.Ident{Symbol: name, Pos: name.Pos}, Init: f, Doc: f.Doc})
		return
	}
	f.Name = name
	c.emit(f)
}

func (c *lowerer) functionValue(f *core.Function) js.Expr {
	if f.Name == nil {
		return c.closure(f, false)
	}
	defer c.renewed(f.Name)()
	name := c.parameter(f.Name)
	lowered := c.closure(f, true)
	if !lowered.Arrow && !f.Name.Assigned {
		lowered.Name = name.Symbol
		return lowered
	}
	// An arrow has no name of its own, and that of a function expression cannot be assigned.
	c.emit(&js.Declare{Pos: lowered.Pos, Target: name, Init: lowered})
	return c.ref(f.Name, lowered.Pos)
}

// closure lowers a function that is no class member, and leaves it to the caller to name it.
func (c *lowerer) closure(f *core.Function, named bool) *js.Function {
	switch {
	case !f.LexicalThis:
		return c.lowerFunction(f, &receiver{}, returned)
	case f.Generator && c.inherits(f) && !c.this.aliased:
		this := &receiver{aliased: true, lazy: c.this.lazy}
		lowered := c.lowerFunction(f, this, returned)
		c.declareAliases(this)
		return lowered
	}
	lowered := c.lowerFunction(f, c.this, returned)
	lowered.Arrow = !f.Generator && (f.Arrow && !named || c.inherits(f))
	lowered.Concise = true
	return lowered
}

// lowerFunction lowers f, whose body has the given this and delivers its value to d.
func (c *lowerer) lowerFunction(f *core.Function, this *receiver, d destination) *js.Function {
	if f.Async && f.Generator {
		c.needs |= AsyncGenerator
	}
	lowered := &js.Function{Pos: c.pos(f), Async: f.Async, Generator: f.Generator, Directives: f.Directives, Doc: c.doc(f.Doc)}
	if !c.leaveForLast(unfinished{node: f, shell: lowered, this: this, result: d}) {
		c.fill(lowered, f, this, d)
	}
	return lowered
}

// fill gives lowered the parameters and the body of f.
func (c *lowerer) fill(lowered *js.Function, f *core.Function, this *receiver, d destination) {
	outer, outerScope := c.context, c.scope
	c.context, c.scope = context{function: &function{node: f}, this: this}, nil
	c.depth++
	lowered.Body = c.scoped(func() {
		switch {
		case f.Name != nil && c.has(f, selfTail):
			c.loopingBody(f, lowered)
		case c.parametersAreEscaped(f):
			c.bindParameters(f, c.openParameters(f, lowered, false))
			c.into(f.Body, d)
		default:
			c.nativeParameters(f, lowered)
			c.into(f.Body, d)
		}
	}).body
	if last := len(lowered.Body) - 1; last >= 0 {
		if end, ok := lowered.Body[last].(*js.Return); ok && end.Value == nil {
			lowered.Body = lowered.Body[:last]
		}
	}
	c.depth--
	c.context, c.scope = outer, outerScope
}

func (c *lowerer) nativeParameters(f *core.Function, lowered *js.Function) {
	lowered.Params.Elements = make([]js.Element, len(f.Params))
	for i, param := range f.Params {
		lowered.Params.Elements[i] = js.Element{Default: c.expression(param.Default), Target: c.pattern(param.Target, false)}
	}
	if f.Rest != nil {
		lowered.Params.Rest = c.pattern(f.Rest, false)
	}
}

func (c *lowerer) parametersAreEscaped(f *core.Function) bool {
	return f.Rest != nil && c.has(f.Rest, escaped) || slices.ContainsFunc(f.Params, func(param core.Element) bool {
		_, isName := param.Target.(*core.Binding)
		return param.Default != nil && c.has(param.Default, escaped) || !isName && c.has(param.Target, escaped)
	})
}

// allParameters returns the parameters of f, with the rest parameter last.
func allParameters(f *core.Function) []core.Element {
	if f.Rest == nil {
		return f.Params
	}
	return append(slices.Clip(f.Params), core.Element{Target: f.Rest})
}

// openParameters gives lowered one plain name for each parameter, leaving defaults and patterns
// to bindParameters. If the body loops, a captured parameter is copied on each pass.
func (c *lowerer) openParameters(f *core.Function, lowered *js.Function, loops bool) []slot {
	var slots []slot
	var names []*js.Symbol
	for _, param := range allParameters(f) {
		s := slot{copied: true}
		if s.binding, _ = param.Target.(*core.Binding); s.binding != nil && (!loops || !s.binding.Captured) {
			s.symbol, s.copied = c.declared(s.binding).Symbol, false
		} else if s.binding != nil {
			s.symbol = c.temporary(s.nextName())
		} else {
			s.symbol = c.temporary(patternName(param.Target, "arg"))
		}
		slots, names = append(slots, s), append(names, s.symbol)
	}
	if lowered.Params = plainParameters(f, names[:len(f.Params)]); f.Rest != nil {
		lowered.Params.Rest = ident(names[len(f.Params)])
	}
	return slots
}

// plainParameters returns names as a parameter list with the same length property as f's.
func plainParameters(f *core.Function, names []*js.Symbol) js.Pattern {
	list := parameters(names...)
	if first := slices.IndexFunc(f.Params, func(param core.Element) bool { return param.Default != nil }); first >= 0 {
		list.Elements[first].Default = js.Undefined
	}
	return list
}

func (c *lowerer) bindParameters(f *core.Function, slots []slot) {
	for i, param := range allParameters(f) {
		s := slots[i]
		if param.Default != nil {
			c.applyDefault(s.symbol, param.Default)
		}
		if s.copied {
			c.bind(c.pos(f), param.Target, fixed(s.symbol))
		} else {
			c.initialised(s.binding)
		}
		if c.dead {
			core.PatternBindings(param.Target, c.declareUnreached)
		}
	}
}

// loopingBody lowers a function that calls itself in tail position.
func (c *lowerer) loopingBody(f *core.Function, lowered *js.Function) {
	t := c.newTarget(nil, "call", returned)
	t.slots, c.function.loop = c.openParameters(f, lowered, true), t
	var nextThis *js.Symbol
	if f.UsesThis && !f.LexicalThis {
		nextThis = c.newTemporary("next_this", js.This)
		t.slots = append(t.slots, slot{symbol: nextThis, copied: true})
	}
	c.passes(c.pos(f), t, f.Body, func() {
		if nextThis != nil {
			c.this = &receiver{aliased: true, self: c.newTemporary("self", ident(nextThis))}
		}
		c.bindParameters(f, t.slots)
	})
}

// keepFunctionName pins the name of the top-level function b, if a bundler would change it to make
// room for the library or for a global that the library uses.
func (c *lowerer) keepFunctionName(b *core.Binding) {
	if !c.options.ForBundler || b.Definition == nil || c.copying {
		return
	}
	if name := core.Spelling(b.Name); isStandardGlobal(name) || c.options.Library.Defines(b.Name) {
		descriptor := &js.Object{Properties: []js.Property{{Key: text("value"), Value: text(name)}}}
		c.emit(evaluate(invoke(0, c.global("Object"), "defineProperty", c.ref(b, 0), text("name"), descriptor)))
	}
}
