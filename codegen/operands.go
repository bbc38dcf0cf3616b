package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// operands lowers nodes from left to right. Each one that comes before some statement is
// passed through save, which pins its value down.
func (c *lowerer) operands(nodes []core.Node, save func(js.Expr) js.Expr) []js.Expr {
	return c.sequence(len(nodes),
		func(i int) js.Expr { return c.value(nodes[i]) },
		func(_ int, value js.Expr) js.Expr { return save(value) })
}

// sequence is operands for values that are each lowered and saved in a way of their own.
func (c *lowerer) sequence(count int, lower func(int) js.Expr, save func(int, js.Expr) js.Expr) []js.Expr {
	values := make([]js.Expr, count)
	saved := 0
	for i := range values {
		mark := len(c.out)
		values[i] = lower(i)
		if saved < i && len(c.out) > mark {
			later := c.detach(mark)
			for ; saved < i; saved++ {
				values[saved] = save(saved, values[saved])
			}
			c.attach(later)
		}
	}
	return values
}

// after lowers n, which comes after the value *earlier.
func (c *lowerer) after(earlier *js.Expr, n core.Node) js.Expr {
	mark := len(c.out)
	value := c.value(n)
	c.saveBefore(mark, earlier)
	return value
}

// saveBefore saves *earlier ahead of any statements emitted since mark.
func (c *lowerer) saveBefore(mark int, earlier *js.Expr) {
	if len(c.out) > mark && !isStable(*earlier) {
		later := c.detach(mark)
		*earlier = c.saved(*earlier)
		c.attach(later)
	}
}

// isStable reports whether evaluating e has no effect, and makes no difference if it is put off.
func isStable(e js.Expr) bool {
	switch e := e.(type) {
	case *js.Function, *js.RegExp, *js.TemplateStrings:
		return true
	case *js.Array:
		return len(e.Items) == 0
	case *js.Object:
		return len(e.Properties) == 0
	}
	return isRepeatable(e)
}

// hasNoEffect reports whether e can be left out if its value is not wanted. Most operators cannot,
// since they may call the valueOf of an operand.
func hasNoEffect(e js.Expr) bool {
	switch e := e.(type) {
	case *js.Unary:
		return (e.Op == "!" || e.Op == "typeof" || e.Op == "void") && hasNoEffect(e.Operand)
	case *js.Binary:
		switch e.Op {
		case "===", "!==", "&&", "||", "??", ",":
			return hasNoEffect(e.Right) && hasNoEffect(e.Left)
		case "==", "!=", "<", "<=", ">", ">=":
			return isNumeric(e.Left) && isNumeric(e.Right) && hasNoEffect(e.Right) && hasNoEffect(e.Left)
		}
	case *js.Conditional:
		return hasNoEffect(e.Test) && hasNoEffect(e.Then) && hasNoEffect(e.Else)
	}
	return isStable(e)
}

// isRepeatable reports whether e is stable, and gives the very same value each time.
func isRepeatable(e js.Expr) bool {
	switch e := e.(type) {
	case js.Keyword, *js.Number, *js.BigInt, *js.String, *js.PrivateName:
		return true
	case *js.Ident:
		return e.Fixed
	}
	return false
}

// saved returns an expression for the value that e has now, to be used once.
func (c *lowerer) saved(e js.Expr) js.Expr {
	if isStable(e) {
		return e
	}
	return c.repeatable(e)
}

// repeatable returns an expression for the value that e has now, to be used any number of times.
func (c *lowerer) repeatable(e js.Expr) js.Expr {
	if isRepeatable(e) {
		return e
	}
	return fixed(c.newTemporary(nameFor(e), e))
}

// rereadable is repeatable for uses between which no other code runs.
func (c *lowerer) rereadable(e js.Expr) js.Expr {
	if name, ok := e.(*js.Ident); ok && name.Symbol.Rank != js.Global {
		return e
	}
	return c.repeatable(e)
}

// nameFor suggests a name for a temporary that holds e.
func nameFor(e js.Expr) string {
	switch e := e.(type) {
	case *js.Ident:
		return core.Spelling(e.Symbol.Name)
	case *js.Member:
		if key, ok := e.Key.(*js.String); ok && core.IsIdentifierName(key.Text) {
			return core.Spelling(key.Text)
		}
	}
	return "value"
}

// savedOperand saves an item or an argument. A spread is iterated now.
func (c *lowerer) savedOperand(e js.Expr) js.Expr {
	if _, ok := e.(*js.Spread); ok {
		return &js.Spread{Value: fixed(c.newTemporary("items", &js.Array{Items: []js.Expr{e}}))}
	}
	return c.saved(e)
}

// savedText saves a value of a template, which becomes a string now.
func (c *lowerer) savedText(e js.Expr) js.Expr {
	if _, constant := truth(e); constant {
		return e
	}
	return fixed(c.newTemporary("text", stringified(e)))
}

func stringified(e js.Expr) js.Expr {
	return &js.Template{Strings: []string{"", ""}, Values: []js.Expr{e}}
}

// savedKey saves a computed key, which becomes a string or a symbol now.
func (c *lowerer) savedKey(e js.Expr) js.Expr {
	switch e.(type) {
	case js.Keyword, *js.Number, *js.BigInt, *js.String, *js.PrivateName, *js.Template:
		return c.saved(e)
	}
	e = c.rereadable(e)
	isSymbol := binary(&js.Unary{Op: "typeof", Operand: e}, "===", text("symbol"))
	return fixed(c.newTemporary("key", &js.Conditional{Test: isSymbol, Then: e, Else: stringified(e)}))
}

func (c *lowerer) object(n *core.Object) js.Expr {
	// Keys and values alternate.
	parts := c.sequence(2*len(n.Properties), func(i int) js.Expr {
		if i%2 == 0 {
			return c.optionalValue(n.Properties[i/2].Key)
		}
		return c.value(n.Properties[i/2].Value)
	}, func(i int, part js.Expr) js.Expr {
		switch {
		case part == nil:
			return nil
		case i%2 == 0:
			return c.savedKey(part)
		case n.Properties[i/2].Key == nil:
			return fixed(c.newTemporary("entries", &js.Object{Properties: []js.Property{{Value: part}}}))
		}
		return c.saved(part)
	})
	object := &js.Object{Properties: make([]js.Property, len(n.Properties))}
	for i := range object.Properties {
		object.Properties[i] = js.Property{Key: parts[2*i], Value: parts[2*i+1]}
	}
	return object
}

// frozenIf freezes a literal, in a way that a bundler can drop.
func (c *lowerer) frozenIf(frozen bool, literal js.Expr) js.Expr {
	if !frozen {
		return literal
	}
	return &js.Call{Callee: property(c.global("Object"), "freeze"), Args: []js.Expr{literal}, Method: true, Pure: true}
}
