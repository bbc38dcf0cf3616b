package macro

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hqlc/hqlc/internal/core"
	"github.com/hqlc/hqlc/internal/source"
	"github.com/hqlc/hqlc/match"
	"github.com/hqlc/hqlc/reader"
)

// maxComparedClauses keeps the search for unreachable clauses linear.
const maxComparedClauses = 256

// checkReachable warns of a clause, or else of its alternatives, that no value gets to.
// exhaustive says that one of the earlier clauses takes every value.
func (x *expander) checkReachable(earlier []match.Clause, clause match.Clause, exhaustive bool) {
	const message = "this clause can never be reached"
	if covering := coveringClause(earlier, clause, exhaustive); covering != nil {
		x.report(source.UnreachableClause.Warnf(clause.Pos, message).WithNote(covering.Pos, "whatever it matches, this one takes first"))
	} else if clause.Pattern != nil && clause.Pattern.Impossible() {
		x.report(matchesNothing(source.UnreachableClause.Warnf(clause.Pos, message)))
	} else if clause.Pattern != nil {
		x.checkAlternatives(clause.Pattern, earlier[:min(len(earlier), maxComparedClauses)])
	}
}

func matchesNothing(d *source.Diagnostic) *source.Diagnostic {
	return d.WithHint("it matches no value; NaN is not === to itself, so it is matched by (? Number.isNaN)")
}

func (x *expander) checkAlternatives(pattern *match.Program, earlier []match.Clause) {
	for _, dead := range pattern.DeadAlternatives(earlier) {
		d := source.UnreachableClause.Warnf(dead.Form, "this alternative can never be reached")
		if dead.Earlier == nil {
			x.report(matchesNothing(d))
		} else {
			x.report(d.WithNote(dead.Earlier, "whatever it matches, this one takes first"))
		}
	}
}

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

// checkMissingCases warns of the cases that the clauses of f leave out. calls are those that read the clauses.
func (x *expander) checkMissingCases(f *reader.Form, calls []*reader.Form, clauses []match.Clause) {
	if len(calls) == 0 || slices.ContainsFunc(calls, func(call *reader.Form) bool { return !call.Items[1].Written() }) {
		return
	}
	spelled := true
	missing := match.MissingCases(clauses, func(c *match.Case, model *reader.Form) string {
		name, ok := x.spellCase(c, model)
		spelled = spelled && ok
		return name
	})
	if len(missing) == 0 {
		return
	}
	const named = 3
	listed := strings.Join(missing[:min(named, len(missing))], " or ")
	if len(missing) > named {
		listed += ", among others"
	}
	d := source.MissingCase.Warnf(f, "no clause matches %s", listed).WithHint("add a clause for each, or a default")
	if spelled {
		last := calls[len(calls)-1].Items[1]
		separator := x.spaceBefore(last)
		var text strings.Builder
		for _, pattern := range missing {
			fmt.Fprintf(&text, `%s(case %s (throw (new Error %q)))`, separator, pattern, noMatchMessage)
		}
		d = d.WithFix("Add the missing clauses", source.Replace(last.End(), text.String()))
	}
	x.report(d)
}

// spaceBefore returns a line break and the indentation of f if that starts a line, and else a space.
func (x *expander) spaceBefore(f *reader.Form) string {
	before := x.module.core.File.Text[:f.Pos]
	if line := strings.TrimRight(before, " \t"); strings.HasSuffix(line, "\n") {
		return "\n" + before[len(line):]
	}
	return " "
}

// spellCase names c as model names a case of its enum, and reports whether that name would mean c here.
func (x *expander) spellCase(c *match.Case, model *reader.Form) (string, bool) {
	selector := "." + c.Name
	spellings := []string{selector}
	if model.Kind == reader.Path {
		owner, _ := cutLastStep(model)
		spellings = []string{owner.String() + selector, selector}
	} else if enum, fault := x.enumWithCase(model); fault == nil {
		spellings = append(spellings, enum.symbol.Text+selector)
	}
	for _, spelling := range spellings {
		if found, _ := (patternScope{x}).Case(reader.Atom(spelling, model.Pos)); found == c {
			return spelling, true
		}
	}
	return spellings[0], false
}

// noteLazySubject records that the value of a match, which subject holds, is a lazy sequence.
func (x *expander) noteLazySubject(subject *core.Binding, f *reader.Form, value core.Node) {
	if !f.Written() || !isLazy(value) {
		return
	}
	if x.lazySubjects == nil {
		x.lazySubjects = map[*core.Binding]lazyUse{}
	}
	x.lazySubjects[subject] = lazyUse{value, source.LazySubject.Warnf(f, "this gives a lazy sequence, which no array pattern matches").
		WithHint("match it with (seq a b & more), or make an array of it with (vec …)")}
}

func givesLazySequence(n core.Node) bool {
	call, ok := n.(*core.Call)
	return ok && (core.GivesSequence(n) || slices.Contains([]string{"rest", "seq", "next"}, core.LibraryName(call.Callee)))
}

func (x *expander) checkLazySubject(subject *core.Binding, pattern *match.Program) {
	if use, ok := x.lazySubjects[subject]; ok && pattern != nil && pattern.NeedsArray() {
		delete(x.lazySubjects, subject)
		x.lazyUses = append(x.lazyUses, use)
	}
}
