package codegen

import (
	"sync"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/js"
)

// A hoisted function can run at any time, so how it is lowered does not depend on where it stands.
// Those at the top of a module are therefore left for last, and a large module's are dealt out to
// forks of the lowerer. A fork only reads what is known of the top level, and its functions'
// variables are no other's.

// An unfinished is a function that has its place in the tree, and no body yet.
type unfinished struct {
	node  *core.Function
	shell *js.Function
}

// forking is the state for that.
type forking struct {
	unfinished []unfinished
	topScope   *scope
	parent     *lowerer   // of a fork
	mutex      sync.Mutex // held by a fork that asks this lowerer for a variable
}

// The forks depend on the module alone, so that its output is the same on every machine.
const (
	functionsPerFork = 64
	mostForks        = 4
)

// canWait reports whether a function that is declared here may be left for last. Those on a cycle
// of tail calls share a trampoline and their steps.
func (c *lowerer) canWait() bool {
	return c.module != nil && !c.copying && c.function.topLevel && c.depth == 1 && c.present&cycleTail == 0
}

func (c *lowerer) leaveForLast(f *core.Function) *js.Function {
	shell := &js.Function{}
	c.unfinished, c.topScope = append(c.unfinished, unfinished{f, shell}), c.scope
	return shell
}

// finishFunctions lowers the functions that were left for last.
func (c *lowerer) finishFunctions() {
	if len(c.unfinished) == 0 {
		return
	}
	c.topScope.inFunction = true
	count := min(len(c.unfinished)/functionsPerFork, mostForks)
	if count < 2 {
		c.finish(c.unfinished)
		return
	}
	for i := range c.own {
		c.own[i].readOnly = c.own[i].symbol != nil
	}
	forks, panics := make([]*lowerer, count), make([]any, count)
	var running sync.WaitGroup
	for i := range forks {
		forks[i] = c.fork()
		running.Go(func() {
			defer func() { panics[i] = recover() }()
			forks[i].finish(c.unfinished[i*len(c.unfinished)/count : (i+1)*len(c.unfinished)/count])
		})
	}
	running.Wait()
	for i, fork := range forks {
		if panics[i] != nil {
			panic(panics[i])
		}
		c.needs |= fork.needs
		c.libraryUses = append(c.libraryUses, fork.libraryUses...)
	}
}

func (c *lowerer) finish(functions []unfinished) {
	c.depth++
	for _, f := range functions {
		name := f.shell.Name
		*f.shell = *c.closure(f.node, true)
		f.shell.Name = name
	}
	c.depth--
}

func (c *lowerer) fork() *lowerer {
	fork := newLowerer(c.options)
	fork.parent, fork.module, fork.mapped, fork.facts, fork.own = c, c.module, c.mapped, c.facts, c.own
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
