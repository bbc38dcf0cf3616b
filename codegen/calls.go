package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// The library functions that generated code calls.
const (
	callOrLookUp   = "callOrLookUp"
	readOrCall     = "readOrCall"
	callIfFunction = "callIfFunction"
)

func (c *lowerer) member(n *core.Member) *js.Member {
	member := &js.Member{Pos: c.pos(n), Object: c.value(n.Object)}
	member.Key = c.key(n.Key, n.Private, &member.Object)
	return member
}

// key lowers the key of a member, which comes after the value *earlier.
func (c *lowerer) key(n core.Node, private bool, earlier *js.Expr) js.Expr {
	if private {
		return c.private.spell(n.(*core.Literal).Text)
	}
	return c.after(earlier, n)
}

func (c *lowerer) call(n *core.Call) js.Expr {
	callee, pos := c.side(n.Callee), c.pos(n)
	switch callee := callee.(type) {
	case *core.Super:
		return c.callSuper(n)
	case *core.Ref:
		if callee.Binding.Kind != core.Func {
			break
		}
		if c.has(n, selfTail) {
			c.callSelf(n)
			return js.Undefined
		} else if c.has(n, cycleTail) {
			c.returnToTrampoline(n)
			return js.Undefined
		}
	case *core.Member:
		if !n.Lookup {
			method := c.member(callee)
			return c.callMethod(pos, method, c.arguments(n.Args), c.methodKind(callee))
		}
	}
	function := c.value(callee)
	mark := len(c.out)
	args := c.operands(n.Args, c.savedOperand)
	c.saveBefore(mark, &function)
	if n.Lookup {
		switch c.kindOf(callee) {
		case collection:
			return &js.Member{Pos: pos, Object: function, Key: args[0]}
		case unknown:
			return c.support(pos, callOrLookUp, function, args[0])
		}
	}
	return &js.Call{Pos: pos, Callee: function, Args: args}
}

// pendingArguments are arguments with the statements that must run before them.
type pendingArguments struct {
	fragment
	values []js.Expr
}

func (c *lowerer) arguments(nodes []core.Node) pendingArguments {
	mark := len(c.out)
	values := c.operands(nodes, c.savedOperand)
	return pendingArguments{c.detach(mark), values}
}

// A methodKind says how a method is found.
type methodKind uint8

const (
	ordinaryMethod methodKind = iota
	standardMethod            // the host's own, which no argument will replace
	superMethod
)

func (c *lowerer) methodKind(n *core.Member) methodKind {
	object := c.side(n.Object)
	if _, ok := object.(*core.Super); ok {
		return superMethod
	}
	key, named := n.Key.(*core.Literal)
	if !named || key.Kind != core.String || n.Private || c.written[key.Text] {
		return ordinaryMethod
	}
	if ref, ok := object.(*core.Ref); ok && ref.Binding.Kind == core.Global && isStandardGlobal(ref.Binding.Name) {
		return standardMethod
	}
	if c.isKnownArray(object) {
		return standardMethod
	}
	return ordinaryMethod
}

// callMethod calls method on its object. Both are read before any statement of the arguments runs.
func (c *lowerer) callMethod(pos js.Pos, method *js.Member, args pendingArguments, kind methodKind) js.Expr {
	if len(args.body) > 0 {
		method.Object = c.repeatable(method.Object)
	}
	if len(args.body) > 0 && kind != standardMethod || kind == superMethod && method.Object != js.Super {
		var function js.Expr = method
		if len(args.body) > 0 {
			function = c.saved(method)
		}
		return c.callOn(pos, function, c.receiverOf(method, kind), args)
	}
	c.attach(args.fragment)
	return &js.Call{Pos: pos, Callee: method, Args: args.values, Method: true}
}

func (c *lowerer) receiverOf(method *js.Member, kind methodKind) js.Expr {
	if kind == superMethod {
		return c.thisValue()
	}
	return method.Object
}

func (c *lowerer) callOn(pos js.Pos, function, receiver js.Expr, args pendingArguments) js.Expr {
	c.attach(args.fragment)
	return invoke(pos, function, "call", append([]js.Expr{receiver}, args.values...)...)
}

func (c *lowerer) construct(n *core.New) js.Expr {
	result := &js.New{Pos: c.pos(n), Class: c.value(n.Class)}
	mark := len(c.out)
	result.Args = c.operands(n.Args, c.savedOperand)
	c.saveBefore(mark, &result.Class)
	return result
}

func (c *lowerer) dynamicImport(n *core.DynamicImport) js.Expr {
	c.needs |= DynamicImport
	args := []js.Expr{c.importedSpecifier(c.value(n.Specifier))}
	if n.Options != nil {
		options := c.after(&args[0], n.Options)
		args = append(args, options)
	}
	return &js.Call{Pos: c.pos(n), Callee: js.ImportCall, Args: args}
}
