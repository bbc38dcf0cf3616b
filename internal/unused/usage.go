package unused

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
)

// usage is what the core forms of a module do with its names.
type usage struct {
	module   *core.Module
	declared []*core.Binding // but for parameters, which the callers dictate
	readAt   []bool          // by position: whether a variable that is declared there is read
	traces   []trace
	within   []bool // by Index: the functions around the current node
}

// A trace is a mention of one of the module's own variables.
type trace struct {
	pos  source.Pos
	name string
}

func usageOf(module *core.Module) *usage {
	u := &usage{module: module, readAt: make([]bool, len(module.File.Text)+1), within: make([]bool, module.Bindings)}
	u.traces = make([]trace, 0, tracesPerBinding*module.Bindings)
	for _, export := range module.Exports {
		u.read(export.Local)
	}
	u.visit(module.Body)
	return u
}

// tracesPerBinding is how much room the traces start with.
const tracesPerBinding = 4

func (u *usage) read(b *core.Binding) {
	if b.Owner == u.module && !u.within[b.Index] {
		u.readAt[b.Pos] = true
	}
}

func (u *usage) visit(n core.Node) {
	switch n := n.(type) {
	case *core.Ref:
		u.trace(n.Position(), n.Binding)
		u.read(n.Binding)
		return
	case *core.Assign:
		if ref, ok := n.Target.(*core.Ref); ok && n.Op == "=" {
			u.trace(ref.Position(), ref.Binding)
			u.visit(n.Value)
			return
		}
	case *core.Let:
		if isArityParameter(n) {
			core.PatternBindings(n.Target, u.bind)
		} else {
			core.PatternBindings(n.Target, u.declare)
		}
	case *core.ForOf:
		core.PatternBindings(n.Target, u.declare)
	case *core.Count:
		if n.Var != nil {
			u.declare(n.Var)
		}
	case *core.Try:
		u.bind(n.Caught)
	case *core.Function:
		core.PatternBindings(&core.ArrayPattern{Elements: n.Params, Rest: n.Rest}, u.bind)
		if u.bind(n.Name); n.Declared {
			u.declared = append(u.declared, n.Name)
			u.within[n.Name.Index] = true
			defer func() { u.within[n.Name.Index] = false }()
		}
	}
	core.Children(n, u.visit)
}

// isArityParameter reports whether let takes an argument out of those of a function with several arities.
func isArityParameter(let *core.Let) bool {
	from := let.Init
	if call, ok := from.(*core.Call); ok {
		from = call.Callee
	}
	if member, ok := from.(*core.Member); ok {
		ref, ok := member.Object.(*core.Ref)
		return ok && ref.Binding.Kind == core.Temporary && ref.Binding.Name == "args"
	}
	return false
}

func (u *usage) declare(b *core.Binding) {
	if u.bind(b); b.Kind != core.Temporary && b.Kind != core.Subject {
		u.declared = append(u.declared, b)
	}
}

func (u *usage) bind(b *core.Binding) {
	if b != nil {
		u.trace(b.Pos, b)
	}
}

func (u *usage) trace(pos source.Pos, b *core.Binding) {
	if b.Owner != nil && !b.Owner.Library {
		u.traces = append(u.traces, trace{pos, b.Name})
	}
}
