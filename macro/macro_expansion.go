package macro

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/reader"
	"github.com/hqlc/hqlc/syntaxrules"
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

// expandCall runs the macro that heads call, and returns the result. It leaves the expansion
// on x.stack, for the caller to expand the result under and then take off.
func (x *expander) expandCall(call *reader.Form, d *denotation) *reader.Form {
	x.indexSite(call)
	x.indexHead(call, d)
	m := x.macroInForce(d)
	e := x.scratch.expansions.Put(expansion{outer: x.stack, macro: m, pos: call.Pos, depth: 1})
	e.mark.Origin = e
	if e.outer != nil {
		e.depth, e.budget = e.outer.depth+1, e.outer.budget
	} else {
		e.budget = budgetFor(call)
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
	x.indexStep(call, result)
	if trace := x.module.options.Trace; trace != nil {
		trace(call, result, m.builtIn)
	}
	return result
}

// expandCalls is expandCall, repeated while next finds a macro at the head of the result. Such
// a tail call takes the place of the one before: it costs work, and no depth.
func (x *expander) expandCalls(call *reader.Form, d *denotation, next func(*reader.Form) *denotation) *reader.Form {
	for {
		x.logSyntax(call.Items[0])
		call = x.expandCall(call, d)
		if d = next(call); d == nil {
			return call
		}
		x.stack.depth--
		x.stack.budget.Spend(workPerTailCall) // the call finds out if that was too much
	}
}

// macroOf returns the macro that f calls, or nil.
func (x *expander) macroOf(f *reader.Form) *denotation {
	if d := x.headOf(f); d != nil && d.macros != nil {
		return d
	}
	return nil
}

func (x *expander) run(e *expansion, call *reader.Form) (*reader.Form, *source.Diagnostic) {
	m := e.macro
	if !m.builtIn {
		x.module.use(m.scope.module)
	}
	switch {
	case x.stopped() || x.runaways[m]:
		return nil, nil
	case e.depth > maxNestedExpansions:
		x.halt(call.Pos, fmt.Sprintf("nests more than %d expansions", maxNestedExpansions))
		return nil, nil
	case m.isPattern && !x.inPattern:
		return nil, source.MisplacedForm.Errorf(call, "%s is a pattern, so it can stand only in one", m.name).
			WithHint("to test a value, write (match? value %s)", show(call))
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
		if x.module.index != nil {
			use.Copied = func(symbol, model *reader.Form) { x.indexCopy(symbol, model, m.scope.module) }
		}
	}
	return x.scratch.transcriber.Expand(rules, use)
}

// isBuiltIn reports whether none of the program's macros is on the stack e, which may be empty.
func (e *expansion) isBuiltIn() bool {
	for e != nil && e.macro.builtIn {
		e = e.outer
	}
	return e == nil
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
