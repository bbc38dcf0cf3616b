package macro

import (
	"fmt"
	"strings"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// Depth protects the stack, of this stage and of the later ones.
const (
	maxDepth = 200_000 // of the core forms; see descend and flat
	// maxNestedExpansions stops endless recursion long before maxDepth would, as each step is costly.
	maxNestedExpansions = 10_000
)

// Work bounds time and memory, and is counted so that the result is the same on every machine.
const (
	workPerCall       = 40_000_000       // for a call in the source, with all that is nested in it
	workPerSourceByte = 200              // added to that, up to as much again, so that a large honest argument fits
	workPerForm       = 24               // what expanding one form costs; a matching step costs 1
	workPerTailCall   = 100              // each one stays on the expansion stack
	maxEngineTime     = 10 * time.Second // the steps of JavaScript cannot be counted
)

// A budget is shared by nested expansions. Otherwise macros that repeat their arguments
// would multiply it by nesting.
type budget struct {
	match.Budget
	engineTime time.Duration
}

func budgetFor(call *reader.Form) *budget {
	size := int(call.End() - call.Pos)
	return &budget{Budget: match.Budget{Left: workPerCall + min(workPerSourceByte*size, workPerCall)}}
}

// stopped reports whether the expansion has halted, and halts it if it has been cancelled.
func (x *expander) stopped() bool {
	if cancelled := x.module.options.Cancelled; cancelled != nil && cancelled.Load() {
		x.halted = true
	}
	return x.halted
}

// descend accounts for one step into a form. If it returns true the caller lowers x.depth afterwards.
func (x *expander) descend(f *reader.Form) bool {
	switch {
	case x.stopped():
	case x.stack != nil && !x.stack.budget.Spend(workPerForm+len(f.Text)/2):
		x.halt(f.Pos, "does too much work")
	case x.depth >= maxDepth:
		x.haltTooDeep(f)
	default:
		x.depth++
		return true
	}
	return false
}

// flat expands a form that is no macro call, unless it is too long.
func (x *expander) flat(f *reader.Form, expand coreForm) core.Node {
	links := chainLength(f)
	if x.depth+links > maxDepth {
		x.haltTooDeep(f)
		return undefined(f)
	}
	x.depth += links
	node := expand(x, f)
	x.depth -= links
	return node
}

// chainLength bounds how deep a flat form becomes: each operand, clause or step may nest in the next.
func chainLength(f *reader.Form) (links int) {
	switch f.Kind {
	case reader.Path, reader.Selector:
		return strings.Count(f.Text, ".")
	case reader.Tagged:
		return chainLength(f.Items[0])
	case reader.List:
		for _, item := range f.Items {
			if links++; item.Kind == reader.Path || item.Kind == reader.Selector {
				links += chainLength(item) - 1
			}
		}
	}
	return links
}

func (x *expander) haltTooDeep(f *reader.Form) {
	x.halt(f.Pos, fmt.Sprintf("has more than %d operands, steps and nested forms", maxDepth))
}

// halt gives up on the file, blaming the outermost call of one of the program's own macros.
func (x *expander) halt(pos source.Pos, problem string) {
	var culprit *expansion
	for e := x.stack; e != nil; e = e.outer {
		if culprit == nil || !e.macro.builtIn {
			culprit = e
		}
	}
	d := source.LimitExceeded.Errorf(pos, "this form %s", problem)
	if culprit != nil {
		d = source.RunawayMacro.Errorf(culprit.pos, "the expansion of %s %s", culprit.macro.name, problem).
			WithHint("check that the macro has a case that ends its recursion, and that it does not keep growing its input")
	}
	x.report(d)
	if x.halted = true; culprit != nil {
		x.haltFor(culprit.macro)
	}
}

// haltFor halts because of a call of m.
func (x *expander) haltFor(m *macro) {
	if x.halted = true; x.module.index != nil && !m.builtIn {
		if x.runaways == nil {
			x.runaways = map[*macro]bool{}
		}
		x.runaways[m], x.resumable = true, true
	}
}

// resume goes on with the next top-level form, if an editor wants that and a macro was at fault.
func (x *expander) resume() {
	x.halted, x.resumable = !x.resumable || x.module.errors >= maxErrors, false
}

// measure charges for all of a form that a macro made, before it goes to code that walks it unchecked.
func (x *expander) measure(f *reader.Form) bool {
	if x.stack == nil {
		return true
	}
	if !x.descend(f) {
		return false
	}
	for _, part := range f.Items {
		if !x.measure(part) {
			break
		}
	}
	x.depth--
	return !x.halted
}
