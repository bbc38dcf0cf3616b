package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A function that calls itself in tail position becomes a loop. Functions that call each other
// around a cycle are each split in two: a step, which returns a TailCall in place of making the
// call, and the function proper, which runs steps on a trampoline until one returns anything else.

// A tailCall is a direct call of a named function in tail position.
type tailCall struct {
	call   *core.Call
	callee *core.Binding
	region int
}

func (a *analyser) noteCall(n *core.Call, tail bool) {
	if !tail || a.caller == nil {
		return
	}
	if ref, ok := a.side(n.Callee).(*core.Ref); ok && ref.Binding.Kind == core.Func && ref.Binding.Owner == a.caller.Owner {
		a.calls[a.caller] = append(a.calls[a.caller], tailCall{n, ref.Binding, a.region})
	}
}

// markJump records that a call of f's is a jump, which no expression around it can hold.
func (a *analyser) markJump(f *core.Function, call tailCall, kind traits) {
	a.note(f, kind)
	a.note(call.call, kind)
	for at := call.region; at > 0; {
		r := &a.regions[at-1]
		a.note(r.node, needsStatements|escaped)
		at, r.parent = r.parent, 0 // the rest of the way is marked once
	}
}

func (a *analyser) findSelfCalls(f *core.Function) {
	for _, call := range a.calls[f.Name] {
		if call.callee == f.Name {
			a.markJump(f, call, selfTail)
		}
	}
}

// findCycles marks the tail calls that lie on a cycle of the functions that b declares, by
// Tarjan's algorithm for strongly connected components.
func (a *analyser) findCycles(b *core.Block) {
	type vertex struct {
		function              *core.Function
		order, low, component int
	}
	var vertices map[*core.Binding]*vertex
	for _, n := range b.Body {
		if f := a.declaredFunction(n); f != nil && len(a.calls[f.Name]) > 0 {
			if vertices == nil {
				vertices = map[*core.Binding]*vertex{}
			}
			vertices[f.Name] = &vertex{function: f}
		}
	}
	var stack []*vertex
	var visit func(v *vertex)
	visited := 0
	visit = func(v *vertex) {
		visited++
		v.order, v.low = visited, visited
		base := len(stack)
		stack = append(stack, v)
		for _, call := range a.calls[v.function.Name] {
			if next := vertices[call.callee]; next != nil {
				if next.order == 0 {
					visit(next)
				}
				if next.component == 0 {
					v.low = min(v.low, next.low)
				}
			}
		}
		if v.low == v.order {
			for _, member := range stack[base:] {
				member.component = v.order
			}
			stack = stack[:base]
		}
	}
	for _, v := range vertices {
		if v.order == 0 {
			visit(v)
		}
		for _, call := range a.calls[v.function.Name] {
			if next := vertices[call.callee]; next != nil && next != v && next.component == v.component {
				a.markJump(v.function, call, cycleTail)
			}
		}
	}
}

// callSelf starts the current function again with the arguments of n.
func (c *lowerer) callSelf(n *core.Call) {
	f, pos := c.function.node, c.pos(n)
	count := len(f.Params)
	undefined := core.NewConstant(n.Position(), core.Undefined)
	args := slices.Clone(n.Args)
	if slices.ContainsFunc(args, c.isSpread) || len(args) > count && f.Rest == nil {
		// Which argument goes where is settled at run time.
		list := &core.Binding{Name: "args", Kind: core.Temporary}
		c.bind(pos, list, &js.Array{Items: c.operands(n.Args, c.savedOperand)})
		all := core.NewRef(n.Position(), list)
		args = nil
		for i := range count {
			args = append(args, &core.Member{At: n.At, Object: all, Key: core.NewNumber(n.Position(), float64(i))})
		}
		if f.Rest != nil {
			args = append(args, core.NewCall(core.NewMember(all, "slice"), core.NewNumber(n.Position(), float64(count))))
		}
	} else {
		for len(args) < count {
			args = append(args, undefined)
		}
		if f.Rest != nil {
			args = append(args[:count:count], &core.Array{At: n.At, Items: args[count:]})
		}
	}
	if len(args) < len(c.function.loop.slots) {
		args = append(args, undefined) // for this
	}
	c.restart(pos, c.function.loop, args)
}

func (c *lowerer) isSpread(n core.Node) bool {
	_, ok := c.side(n).(*core.Spread)
	return ok
}

// returnToTrampoline hands the call n to the trampoline, for it to make.
func (c *lowerer) returnToTrampoline(n *core.Call) {
	callee := c.side(n.Callee).(*core.Ref).Binding
	var step js.Expr = ident(c.stepOf(callee))
	if v := c.variable(callee); v.shared {
		// A later script may have redefined it.
		unchanged := binary(ident(v.symbol), "===", ident(c.originalOf(callee)))
		step = &js.Conditional{Test: unchanged, Then: step, Else: ident(v.symbol)}
	}
	args := &js.Array{Items: c.operands(n.Args, c.savedOperand)}
	c.declareTrampoline()
	c.deliver(c.pos(n), &js.New{Pos: c.pos(n), Class: ident(c.tailCaller), Args: []js.Expr{step, args}}, returned)
}

func (c *lowerer) stepOf(b *core.Binding) *js.Symbol {
	step := c.steps[b]
	if step == nil {
		step = c.temporary(core.Spelling(b.Name) + "_step")
		step.Original, step.Pos, c.steps[b] = b.Name, c.at(b.Pos), step
	}
	return step
}

// trampolineEntry returns the function proper of f, which runs its step on the trampoline.
func (c *lowerer) trampolineEntry(f *core.Function, step *js.Function) *js.Function {
	names := make([]*js.Symbol, len(f.Params))
	call := &js.Call{Pos: step.Pos, Callee: ident(c.stepOf(f.Name))}
	if f.UsesThis && !f.LexicalThis {
		call.Callee, call.Method, call.Args = property(call.Callee, "call"), true, []js.Expr{js.This}
	}
	for i, param := range f.Params {
		names[i] = c.temporary(patternName(param.Target, "arg"))
		call.Args = append(call.Args, ident(names[i]))
	}
	params := plainParameters(f, names)
	if f.Rest != nil {
		params.Rest = ident(c.temporary(patternName(f.Rest, "rest")))
		call.Args = append(call.Args, &js.Spread{Value: params.Rest})
	}
	c.declareTrampoline()
	run := &js.Call{Pos: step.Pos, Callee: ident(c.trampoline), Args: []js.Expr{call}}
	return &js.Function{Pos: step.Pos, Params: params, Body: []js.Stmt{&js.Return{Pos: step.Pos, Value: run}}}
}

// declareTrampoline adds the two helpers to the output. They are hoisted, as the functions that need them are.
func (c *lowerer) declareTrampoline() {
	if c.trampoline != nil {
		return
	}
	c.trampoline, c.tailCaller = c.temporary("trampoline"), c.temporary("TailCall")
	step, args, result := c.temporary("step"), c.temporary("args"), c.temporary("result")
	keep := func(field *js.Symbol) js.Stmt {
		return evaluate(&js.Assign{Op: "=", Target: property(js.This, field.Name), Value: ident(field)})
	}
	next := invoke(0, property(ident(result), "step"), "apply", js.Undefined, property(ident(result), "args"))
	c.helpers = append(c.helpers,
		&js.Function{Name: c.tailCaller, Params: parameters(step, args), Body: []js.Stmt{keep(step), keep(args)}},
		&js.Function{Name: c.trampoline, Params: parameters(result), Body: []js.Stmt{
			&js.Loop{Test: binary(ident(result), "instanceof", ident(c.tailCaller)), Body: []js.Stmt{assignment(0, result, next)}},
			&js.Return{Value: ident(result)},
		}})
}
