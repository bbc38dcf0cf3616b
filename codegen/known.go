package codegen

import (
	"slices"

	"github.com/hqlc/hqlc/internal/core"
)

// A valueKind is what is known of the head of a lookup.
type valueKind uint8

const (
	unknown valueKind = iota
	callable
	collection
)

func (c *lowerer) kindOf(n core.Node) valueKind {
	switch n := c.knownValue(n).(type) {
	case *core.Function, *core.Class:
		return callable
	case *core.Array, *core.Object:
		return collection
	case *core.Ref:
		b := n.Binding.Resolved()
		if b.Kind == core.Global && isStandardFunction(b.Name) || b.Kind == core.Func && c.isSettled(b) {
			return callable
		}
	}
	return unknown
}

// knownValue returns the form that gave n its value, as far as that can be told, or else n.
func (c *lowerer) knownValue(n core.Node) core.Node {
	n = c.side(n)
	ref, ok := n.(*core.Ref)
	if !ok {
		return n
	}
	b := ref.Binding.Resolved()
	if b.Kind == core.Func || !c.isSettled(b) {
		return n
	}
	if b.IsLibrary() {
		b.Definition.Node() // which sets Init
	}
	if _, rebound := c.rebound[b]; rebound || b.Init == nil {
		return n
	}
	if frozen := c.operandOf("deepFreeze", b.Init); frozen != nil {
		return c.side(frozen)
	}
	return c.side(b.Init)
}

// operandOf returns x if n is (name x), a call of that library function, and otherwise nil.
func (c *lowerer) operandOf(name string, n core.Node) core.Node {
	if call, ok := c.side(n).(*core.Call); ok && len(call.Args) == 1 {
		if callee, ok := call.Callee.(*core.Ref); ok && callee.Binding.Name == name && callee.Binding.IsLibrary() {
			return call.Args[0]
		}
	}
	return nil
}

func (c *lowerer) isKnownArray(n core.Node) bool {
	_, ok := c.knownValue(n).(*core.Array)
	return ok
}

// firstMode returns the mode of a chain's first step, with ReadOrCall settled if the head is known
// to be an array.
func (c *lowerer) firstMode(n *core.Chain) core.StepMode {
	step := n.Steps[0]
	if step.Mode != core.ReadOrCall || step.Private || !c.isKnownArray(n.Head) {
		return step.Mode
	}
	switch step.Name {
	case "length":
		return core.Read
	case "entries", "flat", "join", "keys", "pop", "reverse", "shift", "slice", "sort", "values":
		wantsFunction := len(n.Steps) > 1 && slices.Contains([]string{"apply", "bind", "call"}, n.Steps[1].Name)
		if !wantsFunction && !c.written[step.Name] {
			return core.Invoke
		}
	}
	return step.Mode
}

// isSettled reports whether nothing but its declaration stores into b. In a Session, code that
// is yet to be compiled may store into any top-level name.
func (c *lowerer) isSettled(b *core.Binding) bool {
	open := c.session != nil && !isLibrary(b) && (b.Definition != nil || c.session.names[b] != "")
	return !open && !b.Assigned
}
