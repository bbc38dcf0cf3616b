package macro

import (
	"github.com/hqlc/hqlc/internal/arena"
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/syntaxrules"
)

// Core forms point to no syntax and no scope. So once a top-level form is expanded, most of what
// that took is garbage, and the next form gets the same memory. The uses of its own variables are
// checked at once and leave the log; the others are made to look as if they stood at the top level.
//
// Code that stores a form, a scope or a denotation for longer than that must call retain.
// TestScratchIsUnreachable has the collector check this over all the cases.

// scratch is the memory for what one top-level form needs only while it is expanded.
type scratch struct {
	scopes      arena.Of[scope]
	entries     arena.Of[entry]
	denotations arena.Of[denotation]
	items       arena.Of[item]
	patterns    arena.Of[bindingPattern]
	steps       arena.Of[core.Step]
	members     arena.Of[memberSyntax]
	matches     match.Scratch

	// These hold what macro calls make.
	expansions  arena.Of[expansion]
	transcriber syntaxrules.Transcriber

	names, syntax []arena.Arena // the two groups above
	retained      bool
	inner         function // stands in the log for any function of a finished form
}

func (s *scratch) start() {
	s.names = append(s.matches.Arenas(), &s.scopes, &s.entries, &s.denotations, &s.items, &s.patterns, &s.steps, &s.members)
	s.syntax = append(s.transcriber.Arenas(), &s.expansions)
}

// retain keeps all of the current top-level form's scratch, and its stretch of the log, as it is.
func (x *expander) retain() { x.scratch.retained = true }

// withScratch runs expand. If that is for a whole top-level form, it then takes back the scratch.
func (x *expander) withScratch(expand func() core.Node) core.Node {
	if x.scope != x.module.top {
		return expand()
	}
	release(x.scratch.names, true)
	release(x.scratch.syntax, true)
	x.scratch.retained = x.module.index != nil || x.session != nil || x.module.options.Trace != nil
	firstUse, firstBinding := len(x.uses), x.module.core.Bindings
	node := expand()
	if !x.scratch.retained && !x.halted {
		needsNames, needsSyntax := x.retireUses(firstUse, firstBinding)
		release(x.scratch.names, needsNames)
		release(x.scratch.syntax, needsSyntax || needsNames)
	}
	return node
}

func release(arenas []arena.Arena, needed bool) {
	for _, a := range arenas {
		if needed {
			a.Keep()
		} else {
			a.Reuse()
		}
	}
}

// retireUses shortens the log from first on, where the variables from firstBinding on are local to a
// finished form. It reports what the uses that stay still point to.
func (x *expander) retireUses(first int, firstBinding int32) (names, syntax bool) {
	stack, kept := x.stack, x.uses[:first]
	for i := first; i < len(x.uses); i++ {
		u := &x.uses[i]
		switch {
		case u.choseLayout || u.syntax != nil || isBackquoted(u.symbol) || u.ref != nil && x.mayBeUnbound(u.ref.Binding):
			names = true
		case u.ref == nil && isBuiltInWord(u.symbol):
			continue
		case u.ref != nil && x.isLocal(u.ref.Binding, firstBinding):
			x.checkUse(u)
			continue
		default:
			if u.scope = x.module.top; u.fn != x.fn {
				u.fn = &x.scratch.inner
			}
			if u.stack.isBuiltIn() {
				u.stack = nil
			}
			syntax = syntax || u.stack != nil || u.symbol.Mark != nil
		}
		kept = append(kept, *u)
	}
	clear(x.uses[len(kept):])
	x.stack, x.uses = stack, kept
	return names, syntax
}

func (x *expander) isLocal(b *core.Binding, firstBinding int32) bool {
	return b.Owner == x.module.core && b.Index >= firstBinding && b.Kind != core.Imported
}
