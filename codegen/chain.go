package codegen

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A link is a step of a chain with its arguments lowered.
type link struct {
	core.Step
	args pendingArguments
	kind methodKind
	// native says that this step and all after it are plain JavaScript steps, so that ?. can skip them.
	native bool
}

func (c *lowerer) chain(n *core.Chain) js.Expr {
	head := c.value(n.Head)
	links := make([]link, len(n.Steps))
	for i, step := range n.Steps {
		links[i] = link{Step: step, args: c.arguments(step.Args)}
	}
	if len(links) > 0 {
		if links[0].Mode = c.firstMode(n); c.isSuper(n.Head) {
			links[0].kind, links[0].Optional = superMethod, false
		}
	}
	native := true
	for i := len(links) - 1; i >= 0; i-- {
		l := &links[i]
		native = native && len(l.args.body) == 0 && l.kind != superMethod &&
			(l.Mode == core.Invoke || l.Mode == core.CallValue || l.Mode == core.Read && !l.OptionalMember)
		l.native = native
	}
	return c.links(head, links)
}

func (c *lowerer) isSuper(n core.Node) bool {
	_, ok := c.side(n).(*core.Super)
	return ok
}

// links applies steps to r.
func (c *lowerer) links(r js.Expr, links []link) js.Expr {
	for len(links) > 0 {
		l, rest := &links[0], links[1:]
		switch {
		case l.native:
			return c.nativeLinks(r, links)
		case l.Optional:
			l.Optional = false
			return c.unlessNil(r, func(r js.Expr) js.Expr { return c.links(r, links) })
		case l.OptionalMember:
			method := c.stepMember(c.repeatable(r), l)
			return c.unlessNil(method, func(value js.Expr) js.Expr {
				return c.links(c.applyTo(value, c.receiverOf(method, l.kind), l, rest), rest)
			})
		}
		r, links = c.step(r, l, rest), rest
	}
	return r
}

// unlessNil is undefined if value is nil, and otherwise what rest makes of it.
func (c *lowerer) unlessNil(value js.Expr, rest func(js.Expr) js.Expr) js.Expr {
	value = c.rereadable(value)
	return c.choose(0, isNil(value), pending{value: js.Undefined}, c.aside(func() js.Expr { return rest(value) }))
}

func (c *lowerer) nativeLinks(r js.Expr, links []link) js.Expr {
	optional := false
	for i := range links {
		l := &links[i]
		if optional = optional || l.Optional || l.OptionalMember; l.Mode == core.CallValue {
			r = &js.Call{Pos: c.at(l.Position()), Callee: r, Args: l.args.values, Optional: l.Optional}
			continue
		}
		member := c.stepMember(r, l)
		member.Optional = l.Optional
		if r = member; l.Mode == core.Invoke {
			r = &js.Call{Pos: member.Pos, Callee: member, Args: l.args.values, Method: true, Optional: l.OptionalMember}
		}
	}
	if optional {
		return &js.Chain{Value: r}
	}
	return r
}

func (c *lowerer) stepMember(r js.Expr, l *link) *js.Member {
	member := &js.Member{Pos: c.at(l.Position()), Object: r, Key: text(l.Name)}
	if l.Private {
		member.Key = c.private.spell(l.Name)
	}
	return member
}

// step applies a step that skips nothing.
func (c *lowerer) step(r js.Expr, l *link, rest []link) js.Expr {
	member := c.stepMember(r, l)
	switch {
	case l.Mode == core.CallValue:
		if len(l.args.body) > 0 {
			r = c.saved(r)
		}
		c.attach(l.args.fragment)
		return &js.Call{Pos: member.Pos, Callee: r, Args: l.args.values}
	case l.Mode == core.Invoke:
		return c.callMethod(member.Pos, member, l.args, l.kind)
	case l.Mode == core.Read:
		return member
	case stepSupport(l.Step, l.kind == superMethod) == readOrCall:
		return c.support(member.Pos, readOrCall, withNextName(rest, r, member.Key)...)
	}
	member.Object = c.rereadable(r)
	return c.applyTo(member, c.receiverOf(member, l.kind), l, rest)
}

// applyTo finishes a step whose property has the given value.
func (c *lowerer) applyTo(value, receiver js.Expr, l *link, rest []link) js.Expr {
	switch pos := c.at(l.Position()); l.Mode {
	case core.Invoke:
		return c.callOn(pos, value, receiver, l.args)
	case core.ReadOrCall:
		return c.support(pos, callIfFunction, withNextName(rest, receiver, value)...)
	}
	return value
}

// withNextName adds to args the name of the step that follows, if there is one that a function could have.
func withNextName(rest []link, args ...js.Expr) []js.Expr {
	if len(rest) > 0 && !rest[0].Private {
		return append(args, text(rest[0].Name))
	}
	return args
}

// stepSupport returns the library function that a ReadOrCall step needs.
func stepSupport(step core.Step, onSuper bool) string {
	if step.Private || step.OptionalMember || onSuper {
		return callIfFunction
	}
	return readOrCall
}
