package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// These primitives stand behind match, match? and match-all. The macros in core.hql read
// the clauses; here their patterns are compiled, their names bound and the whole lowered.

// matchScope expands (%match-scope (name value) form), which holds the value being matched.
func (x *expander) matchScope(f *reader.Form) core.Node {
	name, value := f.Items[1].Items[0], x.expr(f.Items[1].Items[1])
	x.openScope()
	subject := x.bindNow(name, core.Subject).variable
	x.noteLazySubject(subject, f.Items[1].Items[1], value)
	body := x.expr(f.Items[2])
	x.closeScope()
	return scoped(f, subject, value, body)
}

func scoped(f *reader.Form, subject *core.Binding, value, body core.Node) core.Node {
	return &core.MatchScope{At: at(f), Body: sequence(f, []core.Node{core.NewLet(subject, value)}, body)}
}

// onSubject gives lower a variable that holds the first operand of f and never changes.
func (x *expander) onSubject(f *reader.Form, lower func(*core.Binding) core.Node) core.Node {
	value := x.expr(f.Items[1])
	if ref, ok := value.(*core.Ref); ok && ref.Binding.Kind == core.Subject {
		return lower(ref.Binding)
	}
	subject := x.module.core.NewBinding("match", core.Subject, f.Pos)
	x.noteLazySubject(subject, f.Items[1], value)
	return scoped(f, subject, value, lower(subject))
}

const noMatchMessage = "No matching pattern"

// firstMatch expands (%first-match value (%match-clause clause)...).
func (x *expander) firstMatch(f *reader.Form) core.Node {
	return x.onSubject(f, func(subject *core.Binding) core.Node {
		clauses := make([]match.Clause, 0, len(f.Items)-2)
		errors, exhaustive, hasDefault := x.module.errors, false, false
		for _, form := range f.Items[2:] {
			clause, checked := x.matchClause(form)
			if x.module.errors > errors {
				continue
			}
			if checked {
				x.checkReachable(clauses, clause, exhaustive)
				x.checkLazySubject(subject, clause.Pattern)
			}
			if !hasDefault {
				clauses, hasDefault = append(clauses, clause), clause.Pattern == nil
			}
			exhaustive = exhaustive || clause.Pattern == nil || clause.Guard == nil && clause.Pattern.Irrefutable()
		}
		if x.module.errors > errors {
			return undefined(f)
		}
		var otherwise core.Node
		if !hasDefault {
			x.checkMissingCases(f, f.Items[2:], clauses)
			otherwise = x.noMatch(f, subject)
		}
		return match.Lower(patternEnv{x}, subject, clauses, otherwise, x.module.options.Optimize)
	})
}

// noMatch throws. Optimised code is free to say which value it was.
func (x *expander) noMatch(f *reader.Form, subject *core.Binding) core.Node {
	throw := core.NewThrow("Error", core.NewString(f.Pos, noMatchMessage))
	if failure := throw.Value.(*core.New); x.module.options.Optimize {
		cause := core.Property{Key: core.NewString(f.Pos, "cause"), Value: core.NewRef(f.Pos, subject)}
		failure.Args = append(failure.Args, &core.Object{At: at(f), Properties: []core.Property{cause}})
	}
	return throw
}

// matchClause runs the macro that reads one clause, and says whether to check that it can be reached.
// The macro gives (case direction pattern guard? result), (default result), (otherwise result) or (invalid).
func (x *expander) matchClause(call *reader.Form) (clause match.Clause, checked bool) {
	outer, pos := x.stack, call.Items[1].Pos
	defer func() { x.stack = outer }()
	switch f := x.expandCall(call, x.headOf(call)); {
	case f.IsCall("case"):
		return x.patternClause(pos, f.Items[1:]), true
	case f.IsCall("default"), f.IsCall("otherwise"):
		return match.Clause{Pos: pos, Result: x.expr(f.Items[1])}, f.IsCall("default")
	}
	x.report(source.InvalidClause.Warnf(pos, "invalid match clause: it throws when it is reached").
		WithHint("write (case pattern result), (case pattern (if guard) result) or (default result)"))
	return match.Clause{Pos: pos, Result: core.NewThrow("Error", core.NewString(pos, "Invalid match clause"))}, false
}

func (x *expander) compilePattern(direction, pattern *reader.Form) *match.Program {
	if !x.measure(pattern) {
		return nil
	}
	errors := x.module.errors
	program, fault := x.scratch.matches.Compile(pattern, patternScope{x}, direction.Is("$r"))
	switch {
	case x.module.errors > errors: // a pattern macro failed, and any fault follows from that
		return nil
	case fault != nil:
		x.report(fault)
	}
	return program
}

// patternClause expands: direction pattern guard? result.
func (x *expander) patternClause(pos source.Pos, forms []*reader.Form) match.Clause {
	clause := match.Clause{Pos: pos, Pattern: x.compilePattern(forms[0], forms[1])}
	if clause.Pattern == nil {
		return clause
	}
	s := x.openBody()
	for _, symbol := range clause.Pattern.Names() {
		x.checkBindable(symbol)
		clause.Bindings = append(clause.Bindings, x.bindNow(symbol, core.Variable).variable)
	}
	x.indexPattern(forms[1], clause.Pattern)
	if len(forms) == 4 {
		clause.Guard = x.test(forms[2])
	}
	clause.Result = x.expr(forms[len(forms)-1])
	x.closeScope()
	// What the guard declares, the result sees, so it is stored outside both.
	x.scope.host.hoisted = append(x.scope.host.hoisted, s.hoisted...)
	return clause
}

// anyMatch expands (%any-match value direction pattern).
func (x *expander) anyMatch(f *reader.Form) core.Node {
	return x.onSubject(f, func(subject *core.Binding) core.Node {
		pattern := x.compilePattern(f.Items[2], f.Items[3])
		if pattern == nil {
			return undefined(f)
		}
		x.checkAlternatives(pattern, nil)
		x.checkLazySubject(subject, pattern)
		return match.LowerTest(patternEnv{x}, subject, pattern, f.Pos)
	})
}

// everyMatch expands (%every-match value direction pattern guard? result).
func (x *expander) everyMatch(f *reader.Form) core.Node {
	return x.onSubject(f, func(subject *core.Binding) core.Node {
		clause := x.patternClause(f.Pos, f.Items[2:])
		if clause.Pattern == nil {
			return undefined(f)
		}
		x.checkLazySubject(subject, clause.Pattern)
		return match.LowerAll(patternEnv{x}, subject, clause)
	})
}

// bareWhile expands (%while test form), a loop that break and continue in the form do not see.
func (x *expander) bareWhile(f *reader.Form) core.Node {
	return &core.While{At: at(f), Label: &core.Label{}, Test: x.expr(f.Items[1]), Body: x.enclosed(f.Items[2])}
}
