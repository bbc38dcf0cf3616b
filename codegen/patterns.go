package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// bind emits the initialisation of the names in p, which may be nil, from value.
func (c *lowerer) bind(pos js.Pos, p core.Pattern, value js.Expr) {
	switch p := p.(type) {
	case nil:
		c.discard(pos, value)
		return
	case *core.ArrayPattern:
		if c.has(p, escaped) {
			c.bindItems(pos, p, value)
			return
		}
	case *core.ObjectPattern:
		if c.has(p, escaped) {
			c.bindProperties(pos, p, value)
			return
		}
	}
	if c.dead {
		return
	}
	assigns := storesIntoPlaces(p)
	core.PatternBindings(p, func(b *core.Binding) { assigns = assigns || c.variable(b).predeclared })
	if assigns {
		core.PatternBindings(p, c.predeclare)
	}
	target := c.pattern(p, assigns)
	if name, ok := target.(*js.Ident); ok {
		value = storable(name.Symbol, value)
	}
	switch {
	case assigns:
		c.emit(&js.Evaluate{Pos: pos, Value: &js.Assign{Op: "=", Target: target, Value: value}})
	case c.byRules:
		c.emit(&js.Declare{Pos: pos, Target: target, Init: value, Kind: js.Let})
	default:
		c.emit(&js.Declare{Pos: pos, Target: target, Init: value})
	}
}

// storesIntoPlaces reports whether p is part of a Destructure, and so declares nothing.
func storesIntoPlaces(p core.Pattern) bool {
	if _, isPlace := p.(*core.Place); isPlace || p == nil {
		return isPlace
	}
	elements, rest := core.PatternParts(p)
	return storesIntoPlaces(rest) || slices.ContainsFunc(elements, func(e core.Element) bool { return storesIntoPlaces(e.Target) })
}

func (c *lowerer) destructure(n *core.Destructure) js.Expr {
	value := c.value(n.Value)
	if c.dead {
		return js.Undefined
	}
	if !c.has(n.Target, escaped) {
		return &js.Assign{Op: "=", Target: c.pattern(n.Target, true), Value: value}
	}
	value = c.repeatable(value)
	c.bind(c.pos(n), n.Target, value)
	return value
}

// pattern returns p in JavaScript's own syntax, as the target of a declaration or an assignment.
func (c *lowerer) pattern(p core.Pattern, assigns bool) js.Expr {
	switch p := p.(type) {
	case nil:
		if assigns {
			return ident(c.emptyTemporary("_"))
		}
		return ident(c.temporary("_"))
	case *core.Binding:
		name := c.declared(p)
		c.initialised(p)
		return name
	case *core.Place:
		if member, ok := c.side(p.Target).(*core.Member); ok {
			place := &js.Member{Pos: c.pos(member), Object: c.expression(member.Object)}
			if member.Private {
				place.Key = c.key(member.Key, true, nil)
			} else {
				place.Key = c.expression(member.Key)
			}
			return place
		}
		return c.place(p.Target)
	}
	elements, rest := core.PatternParts(p)
	_, isObject := p.(*core.ObjectPattern)
	pattern := &js.Pattern{Object: isObject, Elements: make([]js.Element, len(elements))}
	for i, from := range elements {
		element := &pattern.Elements[i]
		element.Key, element.Default = c.expression(from.Key), c.expression(from.Default)
		if from.Target != nil || from.Default != nil || isObject {
			element.Target = c.pattern(from.Target, assigns)
		}
	}
	if rest != nil {
		pattern.Rest = c.pattern(rest, assigns)
	}
	return pattern
}

// parameterPattern is pattern for names that are bound on entry to a function, a loop or a catch clause.
func (c *lowerer) parameterPattern(p core.Pattern) js.Expr {
	outer := c.scope
	c.scope = nil
	target := c.pattern(p, false)
	c.scope = outer
	return target
}

func (c *lowerer) parameter(b *core.Binding) *js.Ident { return c.parameterPattern(b).(*js.Ident) }

// patternName suggests a name for a temporary that holds the value of p.
func patternName(p core.Pattern, fallback string) string {
	switch p := p.(type) {
	case nil:
		return "_"
	case *core.Binding:
		return core.Spelling(p.Name)
	}
	return fallback
}

// bindElement binds one part of a pattern that a jump or a suspension escapes.
func (c *lowerer) bindElement(pos js.Pos, element core.Element, value js.Expr) {
	var place js.Expr
	if p, ok := element.Target.(*core.Place); ok {
		place = c.place(p.Target)
		c.pin(place)
	}
	if element.Default != nil {
		part := c.newTemporary("part", value)
		c.applyDefault(part, element.Default)
		value = fixed(part)
	}
	if place != nil {
		c.emit(&js.Evaluate{Pos: pos, Value: &js.Assign{Op: "=", Target: place, Value: value}})
	} else {
		c.bind(pos, element.Target, value)
	}
}

func (c *lowerer) applyDefault(variable *js.Symbol, value core.Node) {
	missing := binary(ident(variable), "===", js.Undefined)
	c.branch(c.pos(value), missing, func() {
		if _, isFunction := c.side(value).(*core.Function); isFunction { // which a default names
			c.emit(evaluate(store(ident(variable), c.value(value))))
		} else {
			c.into(value, destination{variable: variable})
		}
	}, func() {})
}

func (c *lowerer) bindProperties(pos js.Pos, p *core.ObjectPattern, object js.Expr) {
	object = c.repeatable(object)
	keys := make([]js.Expr, len(p.Elements))
	for i, element := range p.Elements {
		keys[i] = c.savedKey(c.value(element.Key))
		c.bindElement(pos, element, &js.Member{Pos: pos, Object: object, Key: keys[i]})
	}
	if p.Rest != nil {
		c.bindElement(pos, core.Element{Target: p.Rest}, c.otherProperties(pos, object, keys))
	}
}

// otherProperties returns the rest of an object pattern. JavaScript's own syntax for it would read
// the properties that are left out a second time.
func (c *lowerer) otherProperties(pos js.Pos, object js.Expr, taken []js.Expr) js.Expr {
	tested, kept := c.temporary("key"), c.temporary("key")
	isOther := invoke(pos, property(&js.Object{}, "propertyIsEnumerable"), "call", object, ident(tested))
	for _, key := range taken {
		switch key.(type) {
		case js.Keyword, *js.Number, *js.BigInt:
			key = stringified(key)
		}
		isOther = binary(isOther, "&&", binary(ident(tested), "!==", key))
	}
	keys := invoke(pos, c.global("Reflect"), "ownKeys", &js.Call{Callee: c.global("Object"), Args: []js.Expr{object}})
	others := invoke(pos, keys, "filter", arrow(parameters(tested), isOther))
	entry := &js.Array{Items: []js.Expr{ident(kept), &js.Member{Object: object, Key: ident(kept)}}}
	return invoke(pos, c.global("Object"), "fromEntries", invoke(pos, others, "map", arrow(parameters(kept), entry)))
}

// bindItems takes the items one at a time from a generator that wraps their source. The
// generator knows when the source is spent, and closes it if it is not.
func (c *lowerer) bindItems(pos js.Pos, p *core.ArrayPattern, source js.Expr) {
	all, item := c.temporary("source"), c.temporary("item")
	each := &js.Loop{
		Init: []*js.Declare{{Target: ident(item)}}, Source: ident(all),
		Body: []js.Stmt{evaluate(&js.Yield{Value: ident(item)})},
	}
	wrapper := &js.Function{Generator: true, Params: parameters(all), Body: []js.Stmt{each}}
	items := fixed(c.newTemporary("items", &js.Call{Pos: pos, Callee: wrapper, Args: []js.Expr{source}}))
	if c.dead {
		return
	}
	core.PatternBindings(p, c.predeclare)
	c.cleanups++
	body := c.scoped(func() {
		for _, element := range p.Elements {
			c.bindElement(pos, element, property(invoke(pos, items, "next"), "value"))
		}
		if p.Rest != nil {
			c.bindElement(pos, core.Element{Target: p.Rest}, &js.Array{Items: []js.Expr{&js.Spread{Value: items}}})
		}
	})
	c.cleanups--
	closing := []js.Stmt{evaluate(invoke(pos, items, "return"))}
	c.attach(fragment{[]js.Stmt{&js.Try{Pos: pos, Body: body.body, Finally: closing}}, body.dead})
}
