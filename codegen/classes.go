package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A receiver says how to get at this, super and new.target. They are JavaScript's own except in a generator
// that inherits them, which no arrow can be, and in a function whose tail calls reset this.
type receiver struct {
	lazy bool // in a constructor that has no this until it calls super
	// The body of that constructor, until a call of super directly in it has been passed.
	unbuilt core.Node
	aliased bool
	// The aliases, each made when it is first used.
	self, parent, construct, target *js.Symbol
}

func (c *lowerer) alias(s **js.Symbol, name string) *js.Ident {
	if *s == nil {
		*s = c.temporary(name)
	}
	return fixed(*s)
}

func (c *lowerer) thisValue() js.Expr {
	switch {
	case c.this == nil:
		return js.Undefined
	case c.this.unbuilt != nil:
		return c.global(string(js.This)) // like any global, it may throw now and have a value later
	case !c.this.aliased:
		return js.This
	case c.this.lazy:
		return &js.Call{Callee: c.alias(&c.this.self, "self")}
	}
	return c.alias(&c.this.self, "self")
}

func (c *lowerer) superObject() js.Expr {
	if c.this == nil || !c.this.aliased {
		return js.Super
	}
	return c.alias(&c.this.parent, "parent")
}

func (c *lowerer) newTargetValue() js.Expr {
	if !c.this.aliased {
		return js.NewTarget
	}
	return c.alias(&c.this.target, "target")
}

func (c *lowerer) callSuper(n *core.Call) js.Expr {
	call := &js.Call{Pos: c.pos(n), Callee: c.superConstructor(), Args: c.operands(n.Args, c.savedOperand)}
	if c.this != nil {
		if body, ok := c.this.unbuilt.(*core.Block); ok && slices.Contains(body.Body, core.Node(n)) {
			c.this.unbuilt = nil
		}
	}
	return call
}

func (c *lowerer) superConstructor() js.Expr {
	if c.this == nil || !c.this.aliased {
		return js.Super
	}
	return c.alias(&c.this.construct, "construct")
}

// declareAliases defines those that were used, where this and super still mean the right thing.
func (c *lowerer) declareAliases(r *receiver) {
	define := func(alias *js.Symbol, value js.Expr) { c.emit(&js.Declare{Target: ident(alias), Init: value}) }
	if r.self != nil && r.lazy {
		define(r.self, arrow(js.Pattern{}, js.This))
	} else if r.self != nil {
		define(r.self, js.This)
	}
	if r.target != nil {
		define(r.target, js.NewTarget)
	}
	if r.parent != nil {
		readKey, writeKey, value := c.temporary("key"), c.temporary("key"), c.temporary("value")
		write := &js.Assign{Op: "=", Target: &js.Member{Object: js.Super, Key: ident(writeKey)}, Value: ident(value)}
		handler := &js.Object{Properties: []js.Property{
			{Key: text("get"), Value: arrow(parameters(c.temporary("_"), readKey), &js.Member{Object: js.Super, Key: ident(readKey)})},
			{Key: text("set"), Value: arrow(parameters(c.temporary("_"), writeKey, value), binary(write, ",", js.True))},
		}}
		define(r.parent, &js.New{Class: c.global("Proxy"), Args: []js.Expr{&js.Object{}, handler}})
	}
	if r.construct != nil {
		args := ident(c.temporary("args"))
		define(r.construct, arrow(js.Pattern{Rest: args}, &js.Call{Callee: js.Super, Args: []js.Expr{&js.Spread{Value: args}}}))
	}
}

// declareClass declares the name of n.
func (c *lowerer) declareClass(n *core.Class) {
	if c.shakable && n.Name.IsLibrary() && !c.isInert(n) {
		c.bind(0, n.Name, pure(c.expression(n)))
		return
	}
	name := c.className(n)
	if n.Name.Assigned {
		c.assignableClass(n, name)
		return
	}
	class := c.class(n)
	class.Name = name.Symbol
	c.emit(class)
	c.variable(n.Name).declared = !c.dead
}

func (c *lowerer) className(n *core.Class) *js.Ident {
	name := c.declared(n.Name)
	if name.Symbol.Rank == js.Variable {
		name.Symbol.Rank = js.Named
	}
	return name
}

// assignableClass declares a class whose members must see what is later assigned to its name. They
// would not in a named JavaScript class. The name is set before any static code runs.
func (c *lowerer) assignableClass(n *core.Class, name *js.Ident) {
	c.emit(&js.Declare{Pos: c.pos(n), Target: name})
	class := c.class(n)
	if slices.ContainsFunc(class.Members, func(m js.ClassMember) bool { return m.Static && m.Kind == js.Field || m.Kind == js.StaticBlock }) {
		first := &js.Function{Body: []js.Stmt{assignment(0, name.Symbol, js.This)}}
		class.Members = slices.Insert(class.Members, 0, js.ClassMember{Kind: js.StaticBlock, Static: true, Value: first})
	}
	c.emit(&js.Evaluate{Pos: c.pos(n), Value: &js.Assign{Op: "=", Target: name, Value: class}})
}

func (c *lowerer) classValue(n *core.Class) js.Expr {
	if n.Name == nil {
		return c.class(n)
	}
	defer c.renewed(n.Name)()
	name := c.className(n)
	if n.Name.Assigned {
		c.assignableClass(n, name)
		return name
	}
	mark := len(c.out)
	class := c.class(n)
	if class.Name = name.Symbol; len(c.out) == mark {
		return class
	}
	// The statements of its head may hold closures that use the name.
	c.out = append(c.out, class)
	return fixed(name.Symbol)
}

// class lowers n, and leaves it to the caller to name it.
func (c *lowerer) class(n *core.Class) *js.Class {
	// The parent and then the keys are operands.
	head := c.sequence(1+len(n.Members), func(i int) js.Expr {
		if i == 0 {
			return c.optionalValue(n.Extends)
		}
		member := n.Members[i-1]
		if member.Private {
			return c.key(member.Key, true, nil)
		}
		return c.optionalValue(member.Key)
	}, func(i int, value js.Expr) js.Expr {
		switch {
		case value == nil:
			return nil
		case i == 0:
			return c.saved(value)
		}
		return c.savedKey(value)
	})
	class := &js.Class{Pos: c.pos(n), Extends: head[0]}
	if c.dead {
		return &js.Class{}
	}
	class.Members = make([]js.ClassMember, 0, len(n.Members))
	for i, from := range n.Members {
		member := js.ClassMember{Pos: c.at(from.Position()), Static: from.Static, Key: head[i+1], Doc: c.doc(from.Doc)}
		this, d := &receiver{}, returned
		switch from.Kind {
		case core.Field:
			member.Kind, member.Value = js.Field, c.initialiser(from.Value)
		case core.Method:
			member.Kind = js.Method
		case core.Getter:
			member.Kind = js.Getter
		case core.Setter:
			member.Kind, d = js.Setter, effect
		case core.StaticBlock:
			member.Kind, d = js.StaticBlock, effect
		case core.Constructor:
			if member.Kind, d = js.Constructor, effect; n.Extends != nil {
				this.lazy, this.unbuilt = true, from.Value.(*core.Function).Body
			}
		}
		if from.Kind != core.Field {
			member.Value = c.lowerFunction(from.Value.(*core.Function), this, d)
		}
		class.Members = append(class.Members, member)
	}
	if c.options.ForBundler && n.Name != nil && !isLibrary(n.Name) {
		keepName(class, core.Spelling(n.Name.Name))
	}
	return class
}

// keepName gives class a name that survives a bundler's renaming, unless it has a member for that.
func keepName(class *js.Class, name string) {
	if !slices.ContainsFunc(class.Members, func(member js.ClassMember) bool {
		key, ok := member.Key.(*js.String)
		return member.Static && ok && key.Text == "name"
	}) {
		getter := &js.Function{Body: []js.Stmt{&js.Return{Value: text(name)}}}
		class.Members = append(class.Members, js.ClassMember{Kind: js.Getter, Static: true, Key: text("name"), Value: getter})
	}
}

// initialiser lowers the value of a field, which may be nil.
func (c *lowerer) initialiser(n core.Node) js.Expr {
	outer := c.context
	c.context = context{function: &function{}, this: &receiver{}}
	value := c.expression(n)
	c.context = outer
	return value
}
