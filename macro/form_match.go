package macro

import (
	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// These primitives stand behind match, match? and match-all. The macros in core.hql read
// the clauses; here their patterns are compiled, their names bound and the whole lowered.

// lowering offers the expander to the packages that build core nodes themselves.
type lowering struct{ x *expander }

func (l lowering) Expr(f *reader.Form) core.Node { return l.x.expr(f) }

func (l lowering) Temporary(name string, pos source.Pos) *core.Binding {
	return l.x.temporary(name, pos)
}

func (l lowering) Library(name string, pos source.Pos) core.Node { return l.x.libraryRef(name, pos) }

func (l lowering) Bound(symbol *reader.Form) bool {
	d := l.x.lookup(symbol)
	return d != nil && d.variable != nil && !isLibrary(d.variable)
}

// matchScope expands (%match-scope (name value) form), which holds the value being matched.
func (x *expander) matchScope(f *reader.Form) core.Node {
	name, value := f.Items[1].Items[0], x.expr(f.Items[1].Items[1])
	x.openScope()
	subject := x.bindNow(name, core.Subject).variable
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
	return scoped(f, subject, value, lower(subject))
}

// firstMatch expands (%first-match value (%match-clause clause)...).
func (x *expander) firstMatch(f *reader.Form) core.Node {
	return x.onSubject(f, func(subject *core.Binding) core.Node {
		var clauses []match.Clause
		errors, exhaustive := x.module.errors, false
		for _, form := range f.Items[2:] {
			clause, valid := x.matchClause(form)
			if x.module.errors > errors {
				continue
			}
			if earlier := coveringClause(clauses, clause, exhaustive); earlier != nil && valid {
				x.report(source.UnreachableClause.Warnf(clause.Pos, "this clause can never be reached").
					WithNote(earlier.Pos, "whatever it matches, this one takes first"))
			}
			if n := len(clauses); n == 0 || clauses[n-1].Pattern != nil {
				clauses = append(clauses, clause)
			}
			exhaustive = exhaustive || clause.Pattern == nil || clause.Guard == nil && clause.Pattern.Irrefutable()
		}
		if x.module.errors > errors {
			return undefined(f)
		}
		var otherwise core.Node
		if n := len(clauses); n == 0 || clauses[n-1].Pattern != nil {
			otherwise = core.NewThrow("Error", core.NewString(f.Pos, "No matching pattern"))
		}
		return match.Lower(lowering{x}, subject, clauses, otherwise, x.module.options.Optimize)
	})
}

// maxComparedClauses keeps the search for unreachable clauses linear.
const maxComparedClauses = 256

func coveringClause(earlier []match.Clause, clause match.Clause, exhaustive bool) *match.Clause {
	for i := range earlier {
		switch c := &earlier[i]; {
		case i == maxComparedClauses:
			if exhaustive {
				return &earlier[len(earlier)-1]
			}
			return nil
		case c.Guard != nil:
		case c.Pattern == nil || c.Pattern.Irrefutable(), clause.Pattern != nil && c.Pattern.Covers(clause.Pattern):
			return c
		}
	}
	return nil
}

// matchClause runs the macro that reads one clause. That gives (case direction pattern guard? result),
// (default result) or (invalid).
func (x *expander) matchClause(call *reader.Form) (clause match.Clause, valid bool) {
	outer, pos := x.stack, call.Items[1].Pos
	defer func() { x.stack = outer }()
	switch f := x.expandCall(call, x.headOf(call)); {
	case f.IsCall("case"):
		return x.patternClause(pos, f.Items[1:]), true
	case f.IsCall("default"):
		return match.Clause{Pos: pos, Result: x.expr(f.Items[1])}, true
	}
	x.report(source.InvalidClause.Warnf(pos, "invalid match clause: it throws when it is reached").
		WithHint("write (case pattern result), (case pattern (if guard) result) or (default result)"))
	return match.Clause{Pos: pos, Result: core.NewThrow("Error", core.NewString(pos, "Invalid match clause"))}, false
}

func (x *expander) compilePattern(direction, pattern *reader.Form) *match.Program {
	if !x.measure(pattern) {
		return nil
	}
	program, fault := match.Compile(pattern, direction.Is("$r"))
	if fault != nil {
		x.report(fault)
		return nil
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
	if len(forms) == 4 {
		clause.Guard = x.expr(forms[2])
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
		return match.LowerTest(lowering{x}, subject, pattern, f.Pos)
	})
}

// everyMatch expands (%every-match value direction pattern guard? result).
func (x *expander) everyMatch(f *reader.Form) core.Node {
	return x.onSubject(f, func(subject *core.Binding) core.Node {
		clause := x.patternClause(f.Pos, f.Items[2:])
		if clause.Pattern == nil {
			return undefined(f)
		}
		return match.LowerAll(lowering{x}, subject, clause)
	})
}
