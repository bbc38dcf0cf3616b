package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// unwrapped returns n without the blocks around it that add nothing.
func (c *lowerer) unwrapped(n core.Node) core.Node {
	for {
		n = c.side(n)
		block, ok := n.(*core.Block)
		if !ok || len(block.Body) != 1 || len(block.Hoisted) > 0 || c.declaredFunction(block.Body[0]) != nil {
			return n
		}
		n = block.Body[0]
	}
}

// declaredFunction returns n if it is a hoisted function, and otherwise nil.
func (c *lowerer) declaredFunction(n core.Node) *core.Function {
	if f, ok := c.side(n).(*core.Function); ok && f.Declared {
		return f
	}
	return nil
}

func (c *lowerer) declaresFunction(b *core.Block) bool {
	return slices.ContainsFunc(b.Body, func(n core.Node) bool { return c.declaredFunction(n) != nil })
}

// needsBraces reports whether b declares a function or a class, whose name would show it if a
// clash in the scope around b changed it.
func (c *lowerer) needsBraces(b *core.Block) bool {
	return slices.ContainsFunc(b.Body, func(n core.Node) bool {
		if let, ok := c.side(n).(*core.Let); ok {
			_, isClass := c.side(let.Init).(*core.Class)
			return isClass
		}
		return c.declaredFunction(n) != nil
	})
}

// declaresOwnName reports whether b declares a name that somebody wrote.
func (c *lowerer) declaresOwnName(b *core.Block) bool {
	return len(b.Hoisted) > 0 || slices.ContainsFunc(b.Body, func(n core.Node) bool {
		let, ok := c.side(n).(*core.Let)
		if !ok || let.Target == nil {
			return false
		}
		name, ok := let.Target.(*core.Binding)
		return !ok || name.Kind != core.Temporary && name.Kind != core.Subject
	})
}

func (c *lowerer) block(b *core.Block, d destination) {
	// Nothing follows a block that ends in a jump, so its names can hide nothing.
	if !c.needsBraces(b) && (d.jumps() || !c.declaresOwnName(b)) {
		c.blockBody(b, d)
		return
	}
	c.attachScope(c.scoped(func() { c.blockBody(b, d) }))
}

// blockBody lowers b into the current JavaScript scope.
func (c *lowerer) blockBody(b *core.Block, d destination) {
	c.forms(b, func(last core.Node) { c.into(last, d) })
}

// blockValue is blockBody for the value.
func (c *lowerer) blockValue(b *core.Block) js.Expr {
	var value js.Expr
	c.forms(b, func(last core.Node) { value = c.value(last) })
	return value
}

// forms opens b's scope and lowers its forms. It leaves the one that gives its value to finish.
func (c *lowerer) forms(b *core.Block, finish func(last core.Node)) {
	outer := c.scope
	c.depth, c.scope = c.depth+1, nil
	for _, name := range b.Hoisted {
		c.predeclare(name)
	}
	c.hoistFunctions(b)
	if len(b.Body) == 0 {
		finish(nil)
	}
	for i, n := range b.Body {
		last := i == len(b.Body)-1
		if f := c.declaredFunction(n); f != nil {
			if !c.inherits(f) {
				c.declareFunction(f)
			}
			if last {
				finish(core.NewRef(f.Position(), f.Name))
			}
			continue
		}
		if last {
			finish(n)
		} else {
			c.into(n, effect)
		}
		if let, ok := c.side(n).(*core.Let); ok && c.dead && !let.Hoisted {
			core.PatternBindings(let.Target, c.declareUnreached)
		}
	}
	c.depth, c.scope = c.depth-1, outer
}

// declareUnreached declares b, whose Let is never finished, if live code refers to it all the same.
func (c *lowerer) declareUnreached(b *core.Binding) {
	if v := c.variable(b); !v.declared && (c.isCaptured(b) || v.exported) {
		c.out = append(c.out, &js.Declare{Target: c.declared(b)})
	}
}

// let lowers a declaration and, if that is wanted, returns its value.
func (c *lowerer) let(n *core.Let, wanted bool) js.Expr {
	pos, init := c.pos(n), c.side(n.Init)
	b, isName := n.Target.(*core.Binding)
	switch {
	case n.Target == nil && init != nil && !wanted:
		c.into(init, effect)
		return js.Undefined
	case !isName:
		var value js.Expr = js.Undefined
		if init != nil {
			value = c.value(init)
		}
		if wanted {
			value = c.repeatable(value)
		}
		if c.bind(pos, n.Target, value); wanted {
			return value
		}
		return js.Undefined
	}
	v := c.variable(b)
	class, isClass := init.(*core.Class)
	switch {
	case v.predeclared && init == nil:
		return store(c.declared(b), js.Undefined)
	case v.predeclared:
		return store(c.declared(b), c.namedAfter(b, c.value(init)))
	case c.isNeedless(b, init):
		v.sameAs = init.(*core.Ref).Binding
	case isClass && class.Name == b:
		c.declareClass(class)
	case init == nil:
		c.emit(&js.Declare{Pos: pos, Target: c.declared(b)})
	case c.prefersDestination(init) && !c.isCaptured(b):
		c.emit(&js.Declare{Pos: pos, Target: c.declared(b)})
		c.into(init, destination{variable: v.symbol})
	case c.shakable && b.IsLibrary():
		c.bind(pos, b, pure(c.expression(init)))
	default:
		value := c.value(init)
		if lowered, ok := value.(*js.Class); ok && isUnnamed(init) && c.options.ForBundler && !c.copying {
			keepName(lowered, core.Spelling(b.Name))
		}
		_, rebound := c.rebound[b]
		v.number = !rebound && isNumeric(value)
		c.bind(pos, b, value)
	}
	c.document(b, n.Doc)
	if isUnnamed(init) && !isClass {
		c.keepFunctionName(b)
	}
	if c.initialised(b); !wanted {
		return js.Undefined
	}
	return c.ref(b, pos)
}

// document puts a docstring on the declaration of b, which has just been emitted.
func (c *lowerer) document(b *core.Binding, doc string) {
	if c.doc(doc) == "" {
		return
	}
	for _, s := range slices.Backward(c.out) {
		if class, ok := s.(*js.Class); ok && class.Name == c.variable(b).symbol {
			class.Doc = doc
			return
		}
		if declaration, ok := s.(*js.Declare); ok && isUseOf(declaration.Target, c.variable(b).symbol) {
			declaration.Doc = doc
			return
		}
	}
}

// isUnnamed reports whether n is a function or class that takes the name of the variable that it initialises.
func isUnnamed(n core.Node) bool {
	switch n := n.(type) {
	case *core.Function:
		return n.Name == nil
	case *core.Class:
		return n.Name == nil
	}
	return false
}

// isNeedless reports whether b is a temporary that only copies a variable which keeps its value.
func (c *lowerer) isNeedless(b *core.Binding, init core.Node) bool {
	original, ok := init.(*core.Ref)
	if !ok || b.Kind != core.Temporary && (b.Kind != core.Subject || !c.optimize) || b.Assigned || c.isCaptured(b) {
		return false
	}
	_, rebound := c.rebound[b]
	return !rebound && c.ref(original.Binding, 0).Fixed
}

// namedAfter gives an anonymous function or class the name that it would get from b, were b not
// shared under another.
func (c *lowerer) namedAfter(b *core.Binding, value js.Expr) js.Expr {
	if f, ok := value.(*js.Function); ok && f.Name == nil && c.variable(b).shared {
		f.Name, f.Arrow = c.newSymbol(b), false // at top level no arrow has a this to keep
	}
	if class, ok := value.(*js.Class); ok && class.Name == nil && c.variable(b).shared {
		class.Name = c.newSymbol(b)
	}
	return value
}
