package macro

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/syntaxrules"
)

// The limits on expansion.
const (
	maxNestedExpansions = 10_000
	maxDepth            = 50_000     // of forms within forms, once expanded
	maxLinks            = 150_000    // see chainLength
	workPerCall         = 40_000_000 // for a call in the source, with all that is nested in it
	workPerSourceByte   = 200        // added to that, up to as much again, so that a large honest argument fits
	workPerForm         = 24         // what expanding one form costs; a matching step costs 1
	maxEngineTime       = 10 * time.Second
)

// An expansion is one macro call. Each links to the one whose result it stands in.
type expansion struct {
	outer  *expansion
	macro  *macro
	pos    source.Pos
	depth  int
	budget *budget

	mark    reader.Mark
	remarks []*reader.Mark // for template symbols that had a mark already
	binds   bool           // some binding has one of these marks
}

// A budget is shared by nested expansions. Otherwise macros that repeat their arguments
// would multiply it by nesting.
type budget struct {
	match.Budget
	engineTime time.Duration
}

// expandCall runs the macro that heads call, and returns the result. It leaves the expansion
// on x.stack, for the caller to expand the result under and then take off.
func (x *expander) expandCall(call *reader.Form, d *denotation) *reader.Form {
	m := x.macroInForce(d)
	e := &expansion{outer: x.stack, macro: m, pos: call.Pos, depth: 1}
	e.mark.Origin = e
	if e.outer != nil {
		e.depth, e.budget = e.outer.depth+1, e.outer.budget
	} else {
		e.budget = &budget{Budget: match.Budget{Left: workPerCall + min(workPerSourceByte*sourceSize(call), workPerCall)}}
	}
	result, fault := x.run(e, call)
	if e.budget.Left < 0 {
		x.stack = e
		x.halt(call.Pos, "does too much work")
	} else if fault != nil {
		x.report(fault)
	}
	x.stack = e
	if result == nil || x.halted {
		return &reader.Form{Kind: reader.Nil, Pos: call.Pos}
	}
	if trace := x.module.options.Trace; trace != nil {
		trace(call, result, m.builtIn)
	}
	return result
}

func (x *expander) run(e *expansion, call *reader.Form) (*reader.Form, *source.Diagnostic) {
	m := e.macro
	if !m.builtIn {
		x.module.use(m.scope.module)
	}
	switch {
	case x.stopped():
		return nil, nil
	case e.depth > maxNestedExpansions:
		x.halt(call.Pos, fmt.Sprintf("nests more than %d expansions", maxNestedExpansions))
		return nil, nil
	case m.procedure != nil:
		return x.runProcedure(e, call)
	}
	rules := m.rules()
	if rules == nil {
		x.module.errors++ // its definition has the message
		return nil, nil
	}
	use := syntaxrules.Use{Call: call, Budget: &e.budget.Budget, Mark: e.markFor, MatchesLiteral: sameSpelling}
	if !m.builtIn {
		use.MatchesLiteral = func(literal, input *reader.Form) bool { return x.sameBinding(m, literal, input) }
	}
	return rules.Expand(use)
}

// sourceSize estimates how many bytes of source the call spans, without walking it.
func sourceSize(call *reader.Form) int {
	last := call
	for len(last.Items) > 0 && last.Items[len(last.Items)-1].Pos > last.Pos {
		last = last.Items[len(last.Items)-1]
	}
	return int(last.Pos-call.Pos) + len(last.Text)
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
		x.halt(f.Pos, fmt.Sprintf("nests forms more than %d deep", maxDepth))
	default:
		x.depth++
		return true
	}
	return false
}

// flat expands a form that is no macro call, unless it is too long.
func (x *expander) flat(f *reader.Form, expand coreForm) core.Node {
	links := chainLength(f)
	if x.links+links > maxLinks {
		x.halt(f.Pos, fmt.Sprintf("has more than %d operands and steps", maxLinks))
		return undefined(f)
	}
	x.links += links
	node := expand(x, f)
	x.links -= links
	return node
}

// chainLength bounds how deep a flat form becomes: each operand, clause or step may nest in the next.
func chainLength(f *reader.Form) (links int) {
	switch f.Kind {
	case reader.Path, reader.Selector:
		return strings.Count(f.Text, ".")
	case reader.List:
		for _, item := range f.Items {
			if links++; item.Kind == reader.Path || item.Kind == reader.Selector {
				links += chainLength(item) - 1
			}
		}
	}
	return links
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
	x.halted = true
}

const maxDescribedMacros = 5

// describe lists, briefly, the program's macros that the current code came through.
func (e *expansion) describe() string {
	type run struct {
		name  string
		count int
	}
	var runs []run
	for ; e != nil; e = e.outer {
		switch last := len(runs) - 1; {
		case e.macro.builtIn:
		case last >= 0 && runs[last].name == e.macro.name:
			runs[last].count++
		default:
			runs = append(runs, run{e.macro.name, 1})
		}
	}
	if runs == nil {
		return ""
	}
	slices.Reverse(runs)
	if extra := len(runs) - maxDescribedMacros; extra > 0 {
		runs = slices.Replace(runs, 2, 3+extra, run{fmt.Sprintf("%d more", extra+1), 1})
	}
	names := make([]string, len(runs))
	for i, r := range runs {
		if names[i] = r.name; r.count > 1 {
			names[i] = fmt.Sprintf("%s (%d times)", r.name, r.count)
		}
	}
	return "in the expansion of " + strings.Join(names, ", then ")
}
