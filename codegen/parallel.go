package codegen

import (
	"maps"
	"math"
	"sync"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
	"github.com/hqlc/hqlc/internal/parallel"
)

// Most of a module is in the functions and methods that its top level declares. All that one of those
// needs to know of its place is which variables have their values by then. So they are left for last,
// and dealt out to forks of the lowerer. A fork only reads what is known of the top level, and its
// functions' variables are no other's.

// An unfinished is a function that has its place in the tree, and no body yet.
type unfinished struct {
	node    *core.Function
	shell   *js.Function
	this    *receiver
	result  destination
	depth   int32
	horizon int32
}

// forking is the state for that.
type forking struct {
	canWait    map[*core.Function]bool
	unfinished []unfinished
	horizon    int32      // what the top level initialises after this, by the clock, may have no value yet
	parent     *lowerer   // of a fork
	mutex      sync.Mutex // held by a fork that asks this lowerer for a variable, or rewrites a specifier
}

const noHorizon = math.MaxInt32

// findWaiting notes the functions of a module's body that may be left for last. Those on a cycle of tail
// calls may not, as they share a trampoline and their steps.
func (c *lowerer) findWaiting(body *core.Block) {
	if c.present&cycleTail != 0 {
		return
	}
	c.canWait = make(map[*core.Function]bool, len(body.Body))
	for _, form := range body.Body {
		core.DefinedFunctions(form, func(f *core.Function) { c.canWait[f] = true })
	}
	c.unfinished = make([]unfinished, 0, len(c.canWait))
}

// leaveForLast takes over the lowering of f, and reports whether it could.
func (c *lowerer) leaveForLast(f unfinished) bool {
	if !c.function.topLevel || c.dead || !c.canWait[f.node] {
		return false
	}
	if f.depth, f.horizon = c.depth, c.clock; f.node.Declared {
		f.horizon = c.scope.opened
	}
	c.unfinished = append(c.unfinished, f)
	return true
}

// finishFunctions lowers the functions that were left for last.
func (c *lowerer) finishFunctions() {
	for i := range c.own {
		c.own[i].readOnly = c.own[i].symbol != nil
	}
	for _, fork := range parallel.Shares(c.unfinished, c.finishInFork) {
		c.needs |= fork.needs
		c.libraryUses = append(c.libraryUses, fork.libraryUses...)
	}
}

func (c *lowerer) finishInFork(functions []unfinished) *lowerer {
	fork := newLowerer(c.options)
	fork.parent, fork.module, fork.mapped, fork.facts, fork.own = c, c.module, c.mapped, c.facts, c.own
	fork.private = privateNames{maps.Clone(c.private.byName), maps.Clone(c.private.taken)}
	for _, f := range functions {
		fork.depth, fork.horizon = f.depth, f.horizon
		fork.fill(f.shell, f.node, f.this, f.result)
	}
	return fork
}

// newForeign starts the entry for a variable that has none in the module's table. One that is
// declared outside a fork's functions must have the same symbol in every fork.
func (c *lowerer) newForeign(b *core.Binding) *variable {
	if c.parent == nil {
		return &variable{}
	}
	c.parent.mutex.Lock()
	defer c.parent.mutex.Unlock()
	if !b.IsLibrary() && c.parent.foreign[b] == nil {
		return &variable{}
	}
	return new(*c.parent.variable(b))
}
